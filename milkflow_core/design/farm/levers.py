"""The ways that a farm can be changed, each listed from the smallest step up."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from milkflow_core.base.specs import within
from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, LENGTH, PERCENT, SMALL_LENGTH, TIME, VACUUM
from milkflow_core.design.farm.changes import Effort, Step
from milkflow_core.design.farm.inputs import Farm, hose_span
from milkflow_core.design.farm.load import Load, least_pace
from milkflow_core.design.farm.load_words import smaller_tube_might_do
from milkflow_core.hose.inputs import length_to_span
from milkflow_core.reference.animals import highest_vacuum, usual_vacuum
from milkflow_core.reference.barns import BARNS
from milkflow_core.reference.practice import (
    GENTLEST_SLOPE,
    HIGHEST_LINE,
    HOSES,
    INCH_TUBES,
    METRIC_TUBES,
    STEEPEST_SLOPE,
    TEAT_VACUUM_BAND,
    VENT_AIR_BAND,
)

_SHORTEST_HOSE = 1.0  # m; assumed


@dataclass(frozen=True, eq=False)
class Lever:
    """Keyed changes, nearest first, and the order that each is. Few are ever put into words."""

    effort: Effort
    moves: Sequence[Mapping[str, Any]]
    word: Callable[[Mapping[str, Any]], str]

    def step(self, move: Mapping[str, Any]) -> Step:
        return Step(self.word(move), move, self.effort)


def _one_key(effort: Effort, key: str, values: Sequence[Any], word: Callable[[Any], str]) -> Lever:
    return Lever(effort, [{key: value} for value in values], lambda move: word(move[key]))


def _round_values(now: float, end: float, step: float) -> list[float]:
    """Multiples of ``step`` after ``now``, as far as ``end``."""
    sign = 1 if end > now else -1
    first, last = math.floor(sign * now / step + 1e-6) + 1, math.floor(sign * end / step + 1e-6)
    return [round(sign * count * step, 9) + 0.0 for count in range(first, last + 1)]


def _larger(effort: Effort, key: str, now: float, catalogue: Mapping[str, float]) -> Lever:
    names = {bore: name for name, bore in catalogue.items()}
    bores = sorted(bore for bore in names if bore > SMALL_LENGTH.keyed(now) + 1e-3)
    return _one_key(effort, key, bores, lambda bore: f"Fit {names[bore]}")


def tubes_like(farm: Farm) -> Mapping[str, float]:
    """The series, inch or metric, that the farm's tube belongs to."""
    return METRIC_TUBES if SMALL_LENGTH.keyed(farm.bore) in METRIC_TUBES.values() else INCH_TUBES


def larger_tube(farm: Farm) -> Lever:
    return _larger(Effort.NEW_PLANT, "bore_mm", farm.bore, tubes_like(farm))


def lifted(farm: Farm, rise: float) -> dict[str, float] | None:
    """The changes as the line's high point rises by this much (m); None if it would be too high."""
    if rise <= 1e-9:
        return {}
    height = math.ceil((farm.line_height + rise) * 1e3 - 1e-6) / 1e3
    if height > HIGHEST_LINE:
        return None
    span = float(hose_span(height, farm.hose_sag))
    longer = {"hose_length_m": length_to_span(span)} if span > farm.hose_length else {}
    return {"line_height_m": height} | longer


def resloped(farm: Farm, slope: float) -> dict[str, float] | None:
    """The changes for this slope with the receiver held; None if the line would be too high."""
    if farm.slope_length is not None:
        raised = lifted(farm, (slope - farm.slope) * farm.slope_length)
    else:  # It rises by an amount that we cannot tell.
        raised = None if slope > farm.slope and farm.line_height >= HIGHEST_LINE else {}
    return None if raised is None else {"slope_pct": PERCENT.keyed(slope)} | raised


def more_slope(farm: Farm) -> Lever:
    start = max(farm.slope, GENTLEST_SLOPE - 1e-4)
    slopes = _round_values(start, max(start, STEEPEST_SLOPE), 0.001)
    return Lever(
        Effort.REHANGING,
        [move for slope in slopes if (move := resloped(farm, slope))],
        lambda move: say("Raise the slope to {}", PERCENT(PERCENT.si(move["slope_pct"]))),
    )


def loop(farm: Farm) -> Lever:
    layouts = ["looped"] if farm.slopes == 1 else []
    return _one_key(Effort.NEW_PLANT, "layout", layouts, lambda _: "Make the line a loop")


def slower_pace(farm: Farm, loads: Sequence[Load]) -> Lever:
    """No slower than this kind of barn is ever assumed to be: milkers would not keep to it."""
    pace = least_pace(farm, loads, BARNS[farm.barn].pace[1], most_air=True)
    return _one_key(
        Effort.SETTING,
        "attach_interval_s",
        [float(pace)] if farm.animal == "cow" and pace and pace > farm.pace_range[0] else [],
        lambda seconds: say("Attach units at least {} apart", TIME(seconds)),
    )


def wider_hose(farm: Farm) -> Lever:
    return _larger(Effort.HOSE, "hose_bore_mm", farm.hose_bore, HOSES)


def shorter_hose(farm: Farm) -> Lever:
    shortest = max(
        _SHORTEST_HOSE, length_to_span(float(hose_span(farm.line_height, farm.hose_sag)))
    )
    return _one_key(
        Effort.HOSE,
        "hose_length_m",
        _round_values(farm.hose_length, min(farm.hose_length, shortest), 0.1),
        lambda length: say("Shorten the hose to {}", LENGTH.at_most(length)),
    )


def no_sag(farm: Farm) -> Lever:
    sags = [0.0] if farm.hose_sag else []
    return _one_key(
        Effort.HOSE, "hose_sag_m", sags, lambda _: "Support the hose so it does not sag"
    )


def lower_line(farm: Farm) -> Lever:
    heights = _round_values(farm.line_height, min(farm.line_height, 0), 0.1)
    return _one_key(
        Effort.REHANGING,
        "line_height_m",
        [height for height in heights if height <= HIGHEST_LINE],
        lambda height: say("Lower the line to {} above the claw", LENGTH.at_most(height)),
    )


def regulator_setting(vacuum: float, animal: str, line_height: float, *, up: bool) -> str:
    """Rounded the way that the regulator is turned, but never past a limit that it has reached."""
    low, high = map(float, usual_vacuum(animal, line_height))
    if any(math.isclose(vacuum, end) for end in ((high, highest_vacuum(animal)) if up else (low,))):
        return VACUUM.at_most(vacuum, 4) if up else VACUUM.at_least(vacuum, 4)
    return VACUUM.at_least(vacuum) if up else VACUUM.at_most(vacuum)


def regulator(farm: Farm, *, up: bool) -> Lever:
    """Settings that are usual for the line come first."""
    now, usual = farm.line_vacuum, usual_vacuum(farm.animal, farm.line_height)
    end = max(now, highest_vacuum(farm.animal)) if up else min(now, TEAT_VACUUM_BAND[0])
    vacuums = sorted(
        _round_values(now, end, VACUUM.si(0.5)),
        key=lambda vacuum: not within(vacuum, (float(usual[0]), float(usual[1]))),
    )

    def word(keyed: float) -> str:
        setting = regulator_setting(VACUUM.si(keyed), farm.animal, farm.line_height, up=up)
        if up:
            return say("Raise the vacuum at the regulator to {}", setting)
        return say("Lower the vacuum at the regulator to {}", setting)

    return _one_key(Effort.SETTING, "line_vacuum_kpa", [VACUUM.keyed(v) for v in vacuums], word)


def vent_setting(air: float) -> str:
    """Rounded inward at an end of the usual range, so that typing it passes."""
    if math.isclose(air, VENT_AIR_BAND[0]):
        return AIR_FLOW.at_least(air)
    return AIR_FLOW.at_most(air) if math.isclose(air, VENT_AIR_BAND[1]) else AIR_FLOW(air)


def vent(farm: Farm) -> Lever:
    now, (least, most) = AIR_FLOW.keyed(farm.vent_air), AIR_FLOW.keyed_range(VENT_AIR_BAND)
    airs = [air for air in _round_values(least - 1, most, 1) if not math.isclose(air, now)]
    return _one_key(
        Effort.SETTING,
        "vent_air_lpm",
        sorted(airs, key=lambda air: abs(air - now)),
        lambda air: say("Set the vent air to {}", vent_setting(AIR_FLOW.si(air))),
    )


def with_tube_remark(steps: Sequence[Step], after: Farm, loads: Sequence[Load]) -> tuple[Step, ...]:
    """The steps, with any that buys tube saying when a smaller one might do."""
    return tuple(
        replace(step, remark=smaller_tube_might_do(after, tubes_like(after), loads))
        if "bore_mm" in step.changes
        else step
        for step in steps
    )
