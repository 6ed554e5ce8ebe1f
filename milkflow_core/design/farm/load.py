"""The milk that a herd puts on one slope, against what the slope can take."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.checks import Margin, Turn, spare
from milkflow_core.base.specs import Range
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, TIME
from milkflow_core.base.work import spend
from milkflow_core.design.farm.inputs import Farm
from milkflow_core.milkline import MilklineInputs, MilklineResult
from milkflow_core.milkline.equations import (
    TESTED_STEADY_AIR_RATIO,
    max_milk_flow,
    most_transient_air,
)
from milkflow_core.physics.arrays import Array, Floats
from milkflow_core.reference import herd

LOAD_KEYS = (
    "units",
    "bore_mm",
    "slope_pct",
    "peak_flow_lpm",
    "layout",
    "attach_interval_s",
    "transient_air_lpm",
)
# All that a tool about the milkline alone reads.
LINE_KEYS = (
    *LOAD_KEYS,
    "barn",
    "animal",
    "share_transient_air",
    "vent_air_lpm",
    "line_length_m",
    "line_height_m",
)


@dataclass(frozen=True)
class Load:
    """Flows in m³/s. Each range runs from least to most, over what was not entered."""

    units: int
    slope: float
    flow: float
    flow_range: Range
    all_at_peak: float
    capacity: Floats
    capacity_range: tuple[Floats, Floats]

    @property
    def margin(self) -> Margin:
        (least_flow, most_flow), (least_room, most_room) = self.flow_range, self.capacity_range
        return Margin(spare(least_room, most_flow), spare(most_room, least_flow))


def herd_flow(farm: Farm, units: int, interval: float) -> float:
    return farm.peak_flow * herd.animals_at_peak(interval, units)


def _capacities(farm: Farm, slope: Floats) -> tuple[Floats, Floats, Floats]:
    """The likely, least and most."""
    (least_air, most_air), ratio = farm.air_range, farm.steady_air_ratio
    likely, least, most = (
        max_milk_flow(farm.bore, slope, air, ratio)
        for air in (farm.transient_air * farm.air_share, most_air, least_air)
    )
    return likely, least, most


def _load(farm: Farm, units: int, slope: float, paces: Range, room: Sequence[Floats]) -> Load:
    (quickest, slowest), (likely, least, most) = paces, room
    return Load(
        units=units,
        slope=slope,
        flow=herd_flow(farm, units, farm.pace),
        flow_range=(herd_flow(farm, units, slowest), herd_flow(farm, units, quickest)),
        all_at_peak=units * farm.peak_flow,
        capacity=likely,
        capacity_range=(least, most),
    )


def load_on(farm: Farm, *, units: int | None = None) -> Load:
    """On the busiest slope, or on one like it with other units."""
    units = farm.units_per_slope if units is None else units
    return _load(farm, units, farm.slope, farm.pace_range, _capacities(farm, farm.slope))


def loads_on(farm: Farm, units: Sequence[int], slopes: Sequence[float]) -> list[Load]:
    """On stretches with their own units and slopes."""
    spend(0.2 + 0.02 * len(units))
    rooms, paces = np.array(_capacities(farm, np.array(slopes))).T.tolist(), farm.pace_range
    return [
        _load(farm, count, slope, paces, room)
        for count, slope, room in zip(units, slopes, rooms, strict=True)
    ]


def worst_case(farm: Farm, load: Load) -> MilklineResult:
    """The milkline model at the quickest pace and the most air."""
    return milkline.solve(worst_case_inputs(farm, load))


def worst_case_inputs(farm: Farm, load: Load) -> MilklineInputs:
    heavy = farm.vent_ratio > TESTED_STEADY_AIR_RATIO[1]
    return MilklineInputs(
        bore=farm.bore,
        slope=load.slope,
        milk_flow=load.flow_range[1],
        transient_air=farm.air_range[1],
        vent_ratio=float(farm.vent_ratio) if heavy else None,
        line_vacuum=farm.line_vacuum,
    )


def least_pace(farm: Farm, loads: Sequence[Load], slowest: float, *, most_air: bool) -> int | None:
    """The fewest whole seconds between units at which every load fits; None past ``slowest``."""
    side = 0 if most_air else 1
    # Of the stretches with as many units, only the weakest matters.
    room: dict[int, float] = {}
    for load in loads:
        room[load.units] = min(room.get(load.units, math.inf), float(load.capacity_range[side]))

    def fits(seconds: int) -> bool:
        return all(spare(room[units], herd_flow(farm, units, seconds)) >= 0 for units in room)

    paces = range(math.floor(slowest) + 1)
    found = bisect_left(paces, True, key=fits)
    return found if found in paces else None


def turns_of(farm: Farm, loads: Sequence[Load]) -> tuple[Turn, ...]:
    """What settles loads that are open: the pace, the air, or failing either alone, both."""
    slowest = farm.pace_range[1]
    pace = least_pace(farm, loads, slowest, most_air=True)
    if pace is not None:
        return (Turn("attach_interval_s", TIME, pace),)
    most = min(
        float(most_transient_air(farm.bore, load.slope, load.flow_range[1], farm.steady_air_ratio))
        for load in loads
        if load.units
    )
    if spare(most, farm.air_range[0]) >= 0:
        whole = math.floor(AIR_FLOW.keyed(most / farm.air_share))
        return (Turn("transient_air_lpm", AIR_FLOW, AIR_FLOW.si(whole)),)
    pace = least_pace(farm, loads, slowest, most_air=False)
    return (
        Turn("attach_interval_s", TIME, slowest if pace is None else pace),
        Turn("transient_air_lpm", AIR_FLOW, farm.air_range[0] / farm.air_share),
    )


def flows_by_units(farm: Farm, interval: float) -> tuple[Array, Array]:
    """Units on a slope, from none to well past the farm's own, and their highest flow."""
    most = min(max(16, farm.units_per_slope * 3 // 2), herd.MOST_UNITS)
    return np.arange(most + 1.0), herd.peak_flows(farm.peak_flow, interval, most)


def load_outputs(load: Load) -> dict[str, Any]:
    return {
        "flow_per_slope_lpm": MILK_FLOW.keyed(load.flow),
        "flow_per_slope_range_lpm": list(MILK_FLOW.keyed_range(load.flow_range)),
        "all_at_peak_lpm": MILK_FLOW.keyed(load.all_at_peak),
        "max_milk_flow_lpm": MILK_FLOW.keyed(float(load.capacity)),
        "max_milk_flow_range_lpm": [MILK_FLOW.keyed(float(end)) for end in load.capacity_range],
    }
