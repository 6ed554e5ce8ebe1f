"""The milkline's equations run backwards, at the quickest pace and with the most air."""

import math
from typing import Any

import numpy as np

from milkflow_core.base.units import AIR_FLOW, PERCENT, SMALL_LENGTH
from milkflow_core.design.farm.levers import resloped
from milkflow_core.design.farm.load import load_on
from milkflow_core.design.sizing.inputs import SizingInputs
from milkflow_core.milkline import equations
from milkflow_core.milkline.inputs import TRANSIENT_AIR
from milkflow_core.physics.arrays import Floats
from milkflow_core.reference import herd
from milkflow_core.reference.practice import GENTLEST_SLOPE, HIGHEST_LINE, STEEPEST_SLOPE

TABLE_SLOPES = (0.005, 0.008, 0.01, 0.0125, 0.015, 0.02)
MOST_AIR_LPM = TRANSIENT_AIR.limits[1]


def best_try(farm: SizingInputs) -> dict[str, Any]:
    """The keyed changes that answer ``solve_for``, or where nothing does, that come nearest."""
    return {"tube": _tube, "slope": _slope, "units": _units, "air": _air}[farm.solve_for](farm)


def _tube(farm: SizingInputs) -> dict[str, Any]:
    bores = np.array(list(farm.tubes.values()))
    holds = (
        np.asarray(load_on(farm.varied(bore=SMALL_LENGTH.metric.to_si(bores))).margin.worst) >= 0
    )
    return {"bore_mm": float(bores[holds][0] if holds.any() else bores[-1])}


def slope_needed(farm: SizingInputs) -> float:
    """Rounded up to 0.01 %, whether or not it can be built."""
    flow, air = load_on(farm).flow_range[1], farm.air_range[1]
    return math.ceil(equations.least_slope(farm.bore, flow, air, farm.steady_air_ratio) * 1e4) / 1e4


def steepest_buildable(farm: SizingInputs) -> float:
    if farm.slope_length is None:
        return STEEPEST_SLOPE
    headroom = max(HIGHEST_LINE - farm.line_height, 0.0)
    slope = math.floor((farm.slope + headroom / farm.slope_length) * 1e4 + 1e-6) / 1e4
    return min(max(slope, GENTLEST_SLOPE), STEEPEST_SLOPE)


def _slope(farm: SizingInputs) -> dict[str, Any]:
    slope = min(max(slope_needed(farm), GENTLEST_SLOPE), steepest_buildable(farm))
    return resloped(farm, slope) or {"slope_pct": PERCENT.keyed(slope)}


def most_per_slope(farm: SizingInputs, capacity: Floats, interval: float) -> Any:
    flows = herd.peak_flows(farm.peak_flow, interval, herd.MOST_UNITS)
    return np.searchsorted(np.maximum.accumulate(flows), capacity, side="right") - 1


def _units(farm: SizingInputs) -> dict[str, Any]:
    per_slope = int(most_per_slope(farm, load_on(farm).capacity_range[0], farm.pace_range[0]))
    return {"units": min(max(per_slope * farm.slopes, 1), herd.MOST_UNITS)}


def _air(farm: SizingInputs) -> dict[str, Any]:
    flow = load_on(farm).flow_range[1]
    most = equations.most_transient_air(farm.bore, farm.slope, flow, farm.steady_air_ratio)
    whole = math.floor(AIR_FLOW.metric.from_si(float(most)) / farm.air_share)
    return {"transient_air_lpm": float(min(max(whole, 0), MOST_AIR_LPM))}


def units_table(farm: SizingInputs) -> dict[str, list[int]]:
    """Most units on one slope, by tube and ``TABLE_SLOPES``. ``MOST_UNITS`` means that or more."""
    bores = SMALL_LENGTH.metric.to_si(np.array(list(farm.tubes.values())))
    air, ratio = farm.air_range[1], farm.steady_air_ratio
    capacity = equations.max_milk_flow(bores[:, None], TABLE_SLOPES, air, ratio)
    counts = most_per_slope(farm, capacity, farm.pace_range[0])
    return dict(zip(farm.tubes, counts.tolist(), strict=True))
