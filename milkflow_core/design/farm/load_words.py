"""A slope's load, put into words. The system check, sizing and the survey share them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from milkflow_core.base.checks import Check, Turn
from milkflow_core.base.specs import Range, within
from milkflow_core.base.text import Text, plural, say
from milkflow_core.base.units import AIR_FLOW, LENGTH, MILK_FLOW, NUMBER, SMALL_LENGTH, TIME
from milkflow_core.base.untested import in_one_warning
from milkflow_core.design.farm.inputs import Farm
from milkflow_core.design.farm.load import LOAD_KEYS, Load, loads_on, turns_of
from milkflow_core.milkline.equations import TESTED_STEADY_AIR_RATIO
from milkflow_core.milkline.inputs import BORE, SLOPE
from milkflow_core.reference.animals import ANIMALS

NO_FALL = "A level or rising line carries no milk smoothly."
# By the inputs on which the answer turns.
_PACE, _AIR = ("attach_interval_s",), ("transient_air_lpm",)
_COPES_IF: dict[tuple[str, ...], str] = {
    _PACE: "It copes if units go on at least {} apart. Time your milkers.",
    _AIR: "It copes if at most {} of air gets in as a unit goes on. Have that air measured.",
    _PACE + _AIR: "It copes if units go on at least {} apart and let in at most {} of air. "
    "Time your milkers first.",
}
_MIGHT_DO_IF: dict[tuple[str, ...], str] = {
    _PACE: "The smaller {1} might do if units go on at least {0} apart.",
    _AIR: "The smaller {1} might do if units let in at most {0} of air.",
    _PACE + _AIR: "The smaller {2} might do if units go on at least {0} apart and let in at most "
    "{1} of air.",
}


def line_doubts(farm: Farm, slope: float | None = None) -> tuple[str, ...]:
    """What lies outside the experiments: the bore, the slope if given, the air and the animal."""
    doubts = in_one_warning([BORE.untested(farm.bore), SLOPE.untested(slope)])
    ratio, tested = float(farm.vent_ratio), TESTED_STEADY_AIR_RATIO[1]
    if not within(ratio, (0, tested)):
        template = (
            "The vents let in {} times as much air as milk; the experiments went up to {}. We "
            "lower the line's capacity for it."
        )
        doubts.append(say(template, *NUMBER.apart(ratio, tested)))
    if farm.animal != "cow":
        template = "No paper tested {}. We take every animal to be at her peak at once."
        doubts.append(say(template, ANIMALS[farm.animal].plural))
    return tuple(doubts)


def tube_name(farm: Farm) -> str:
    return BORE.pick_name(SMALL_LENGTH.keyed(farm.bore)) or say(
        "tube of {} bore", SMALL_LENGTH(farm.bore)
    )


def _flows_shown(load: Load) -> Range:
    """A range under 1 % wide reads as its top, unless the answer turns within it."""
    low, high = load.flow_range
    return (low, high) if high > 1.01 * low or load.margin.is_open else (high, high)


def load_sentence(farm: Farm, load: Load) -> Text:
    room, flows = [float(end) for end in load.capacity_range], _flows_shown(load)
    digits = MILK_FLOW.digits_apart(*room, *flows)
    template = "The line's capacity is {}; its load from {} peaks at {}."
    if farm.slopes == 2:
        template = "Each side's capacity is {}; its load from {} peaks at {}."
    return say(
        template,
        MILK_FLOW.between(room[0], room[1], digits),
        plural(load.units, "unit"),
        MILK_FLOW.between(*flows, digits),
    )


def open_finding(turns: Sequence[Turn]) -> str:
    if len(turns) > 1:
        return "The milkline may flood. It depends on pace and air."
    if turns[0].key == "attach_interval_s":
        return "The milkline may flood. It depends on the pace."
    return "The milkline may flood. It depends on the air let in."


def condition(turns: Sequence[Turn]) -> Text:
    """The value at which the answer turns, and what to measure."""
    return _worded(_COPES_IF, turns)


def _worded(templates: Mapping[tuple[str, ...], str], turns: Sequence[Turn], *more: str) -> Text:
    figures = (
        TIME.at_least(turn.value) if turn.key in _PACE else AIR_FLOW.at_most(turn.value)
        for turn in turns
    )
    return say(templates[tuple(turn.key for turn in turns)], *figures, *more)


def line_check(farm: Farm, load: Load) -> Check:
    margin, doubts = load.margin, line_doubts(farm, load.slope)
    check = Check(
        name="milkline",
        title="Milkline load",
        level=margin.level(doubts),
        finding="The milkline will flood." if margin.fails else "The milkline is big enough.",
        sentence=load_sentence(farm, load) if load.slope > 0 else NO_FALL,
        quantity=MILK_FLOW,
        value=load.flow_range[1],
        span=_flows_shown(load),
        limits=tuple(map(float, load.capacity_range)),
        margin=margin,
        rests_on=LOAD_KEYS if load.slope > 0 else ("slope_pct",),
        warnings=doubts,
    )
    if not margin.is_open:
        return check
    turns = turns_of(farm, [load])
    return replace(check, finding=open_finding(turns), measure=condition(turns), turns=turns)


def smaller_tube_might_do(farm: Farm, tubes: Mapping[str, float], loads: Sequence[Load]) -> str:
    """So that nobody buys the farm's tube only for a pace or an air flow that we assumed."""
    units, slopes = [load.units for load in loads], [load.slope for load in loads]
    for name, bore in tubes.items():
        if SMALL_LENGTH.si(bore) >= farm.bore:
            continue
        smaller = farm.varied(bore=SMALL_LENGTH.si(bore))
        tried = loads_on(smaller, units, slopes)
        if not any(load.margin.fails for load in tried):
            if all(load.margin.holds for load in tried):
                return ""
            return _worded(_MIGHT_DO_IF, turns_of(smaller, tried), name)
    return ""


def stagger_notes(farm: Farm, load: Load) -> list[str]:
    """The flow with every cow at her peak, beside the staggered one."""
    if load.all_at_peak <= load.flow_range[1] * (1 + 1e-9) or load.margin.fails:
        return []
    room, together = MILK_FLOW.apart(float(load.capacity_range[0]), load.all_at_peak)
    if load.all_at_peak <= load.capacity_range[0]:
        template = "The line would cope even with every cow at her peak at once, a load of {}."
        return [say(template, together)]
    template = (
        "With every cow at her peak at once the load would be {}, over the capacity of {}. "
        "So the answer rests on units going on {} apart."
    )
    return [say(template, together, room, TIME.between(*farm.pace_range))]


def fall_sentence(farm: Farm, slope: float) -> str:
    """A slope as total fall, if the line's length was entered."""
    if farm.slope_length is None:
        return ""
    template = "That is a fall of {} over the line's {}."
    if farm.slopes == 2:
        template = "That is a fall of {} over each side's {}."
    return say(
        template, SMALL_LENGTH.at_least(slope * farm.slope_length), LENGTH(farm.slope_length)
    )
