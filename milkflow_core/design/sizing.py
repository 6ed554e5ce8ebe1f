"""Milkline sizing: the smallest tube, least slope, most units or most transient air."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Choice
from milkflow_core.base.text import join, plural, say
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, PERCENT, SMALL_LENGTH, TIME
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.design.farm import (
    STEEPEST_SLOPE,
    FarmLine,
    busiest_slope,
    load_sentence,
    stagger_notes,
)
from milkflow_core.milkline import MilklineResult
from milkflow_core.milkline.inputs import TRANSIENT_AIR
from milkflow_core.physics.arrays import Array
from milkflow_core.reference import herd
from milkflow_core.reference.practice import INCH_TUBES, METRIC_TUBES

TABLE_SLOPES = (0.005, 0.008, 0.01, 0.0125, 0.015, 0.02)
_NO_FALL = "A level or rising line carries no milk smoothly. Give it a slope first."


@dataclass(frozen=True, kw_only=True)
class SizingInputs(FarmLine):
    SECTION = "sizing"

    solve_for: str = declare(
        Choice(
            "solve_for",
            "Find the",
            default="tube",
            options={
                "tube": "Smallest tube",
                "slope": "Least slope",
                "units": "Most units",
                "air": "Most air let in",
            },
        )
    )
    tube_series: str = declare(
        Choice(
            "tube_series",
            "Tube sizes on sale",
            default="inch",
            options={"inch": "Inch", "metric": "Metric"},
        )
    )

    @property
    def tubes(self) -> dict[str, float]:
        return INCH_TUBES if self.tube_series == "inch" else METRIC_TUBES


@dataclass(frozen=True, kw_only=True, eq=False)
class SizingResult(Result):
    """``nearest`` holds the answer, or else the best try. ``line`` is the model run on it."""

    inputs: SizingInputs
    nearest: SizingInputs
    solved: bool
    line: MilklineResult
    saturation: int | None

    @property
    def sized(self) -> SizingInputs | None:
        return self.nearest if self.solved else None

    @property
    def answer_key(self) -> str:
        keys = {"tube": "bore_mm", "slope": "slope_pct", "air": "transient_air_lpm"}
        return keys.get(self.inputs.solve_for, "units")

    @property
    def answer(self) -> float | None:
        """In the unit that ``answer_key`` names."""
        return self.sized.to_keys()[self.answer_key] if self.sized else None

    def outputs(self) -> dict[str, Any]:
        return {
            self.answer_key: self.answer,
            "flow_per_slope_lpm": MILK_FLOW.keyed(self.line.inputs.milk_flow),
            "max_milk_flow_lpm": MILK_FLOW.keyed(self.line.max_milk_flow),
            "flow_stops_growing_at_units": self.saturation,
            "table_slopes_pct": [PERCENT.keyed(slope) for slope in TABLE_SLOPES],
            "units_per_slope": units_table(self.inputs),
        }


@dataclass(frozen=True)
class _Answer:
    farm: SizingInputs
    headline: str
    reason: str = ""  # Given only when there is no answer.


def solve(inputs: SizingInputs) -> SizingResult:
    """Solve for the input that ``solve_for`` names.

    >>> solve(SizingInputs.from_keys({"units": 12, "peak_flow_lpm": 5.5})).answer
    60.2
    """
    solvers = {"tube": _tube, "slope": _slope, "units": _units, "air": _air}
    answer = solvers[inputs.solve_for](inputs)
    line, saturation = busiest_slope(answer.farm), herd.saturation(inputs.interval)
    stagger = ""
    if saturation and answer.farm.units_per_slope >= saturation:
        stagger = say(
            "Attached {} apart, units beyond {} on a slope add no flow: the first cows finish as "
            "fast as new ones start.",
            TIME(inputs.interval),
            saturation,
        )
    if answer.reason:
        verdict = Verdict("fail", answer.headline, answer.reason)
    else:
        load = load_sentence(answer.farm, line)
        if answer.farm.units == herd.MOST_UNITS and stagger:
            load = say(
                "A slope carries {} and the herd never gives it more than {}.",
                MILK_FLOW(line.max_milk_flow),
                MILK_FLOW(line.inputs.milk_flow),
            )
        verdict = Verdict(passing(line.doubts), answer.headline, join([load, stagger]))
    return SizingResult(
        inputs=inputs,
        nearest=answer.farm,
        solved=not answer.reason,
        line=line,
        saturation=saturation,
        verdict=verdict,
        warnings=line.doubts,
        notes=() if stagger else tuple(stagger_notes(answer.farm, line)),
    )


def _tube(farm: SizingInputs) -> _Answer:
    for name, bore in farm.tubes.items():
        trial = replace(farm, bore=SMALL_LENGTH.si(bore))
        line = busiest_slope(trial)
        if line.regime == "stratified":
            return _Answer(trial, f"Use {name} or larger.")
    reason = say(
        "Even {} carries only {} of the {} needed. Add slope, or split the units between lines.",
        name,
        MILK_FLOW(line.max_milk_flow),
        MILK_FLOW(line.inputs.milk_flow),
    )
    return _Answer(trial, "No tube is big enough.", reason if farm.slope > 0 else _NO_FALL)


def _slope(farm: SizingInputs) -> _Answer:
    air = farm.transient_air * farm.air_share
    slope = (
        math.ceil(milkline.equations.least_slope(farm.bore, farm.flow_per_slope, air) * 1e4) / 1e4
    )
    if slope > STEEPEST_SLOPE:
        reason = say(
            "This tube would need {}; we suggest nothing over {}. Use a larger tube.",
            PERCENT(slope),
            PERCENT(STEEPEST_SLOPE),
        )
        return _Answer(replace(farm, slope=STEEPEST_SLOPE), "No practical slope is enough.", reason)
    return _Answer(replace(farm, slope=slope), say("Use a slope of {} or more.", PERCENT(slope)))


def _units(farm: SizingInputs) -> _Answer:
    capacity = milkline.equations.max_milk_flow(
        farm.bore, farm.slope, farm.transient_air * farm.air_share
    )
    per_slope = int(_most_per_slope(farm, capacity))
    if per_slope == 0:
        reason = say(
            "The line carries {}, and one cow gives {}.",
            MILK_FLOW(float(capacity)),
            MILK_FLOW(farm.peak_flow),
        )
        headline = "Not even one unit fits."
        return _Answer(replace(farm, units=1), headline, reason if farm.slope > 0 else _NO_FALL)
    units = min(per_slope * farm.slopes, herd.MOST_UNITS)
    headline = f"Up to {plural(units, 'unit')}."
    if per_slope == herd.MOST_UNITS and herd.saturation(farm.interval):
        headline = "Any number of units, at this pace."
    elif units == herd.MOST_UNITS:
        headline = f"At least {units} units."
    return _Answer(replace(farm, units=units), headline)


def _air(farm: SizingInputs) -> _Answer:
    most = (
        milkline.equations.most_transient_air(farm.bore, farm.slope, farm.flow_per_slope)
        / farm.air_share
    )
    if most < 0:
        reason = "The milk and its steady air are already too much. Add slope or use a larger tube."
        headline = "It slugs with no extra air at all."
        return _Answer(replace(farm, transient_air=0), headline, reason)
    whole = math.floor(AIR_FLOW.metric.from_si(float(most)))
    limit = TRANSIENT_AIR.limits[1]
    air = AIR_FLOW.si(min(whole, limit))
    headline = say(
        "{} {} of air may be let in.", "Over" if whole > limit else "Up to", AIR_FLOW(air)
    )
    return _Answer(replace(farm, transient_air=air), headline)


def _most_per_slope(farm: FarmLine, capacity: Any) -> Any:
    flows = herd.peak_flows(farm.peak_flow, farm.interval, herd.MOST_UNITS)
    return np.searchsorted(np.maximum.accumulate(flows), capacity, side="right") - 1


def units_table(farm: SizingInputs) -> dict[str, list[int]]:
    """Most units on one slope, by tube and ``TABLE_SLOPES``. ``MOST_UNITS`` means that or more."""
    bores = SMALL_LENGTH.metric.to_si(np.array(list(farm.tubes.values())))
    air = farm.transient_air * farm.air_share
    capacity = milkline.equations.max_milk_flow(bores[:, None], np.array(TABLE_SLOPES), air)
    return dict(zip(farm.tubes, _most_per_slope(farm, capacity).tolist(), strict=True))


def flow_over_time(farm: FarmLine, units: int) -> tuple[Array, Array]:
    """Time (s) from the first attachment, and the flow on a slope with this many units."""
    time = np.unique(np.add.outer(herd.CORNERS, farm.interval * np.arange(units)))
    return time, herd.summed_flow(farm.peak_flow, farm.interval, units, time)
