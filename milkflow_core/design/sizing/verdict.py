"""A sizing answer, put into words."""

from milkflow_core.base.checks import Check
from milkflow_core.base.text import join, plural, say
from milkflow_core.base.units import AIR_FLOW, LENGTH, PERCENT, TIME
from milkflow_core.base.validity import Verdict
from milkflow_core.design.farm.load import Load
from milkflow_core.design.farm.load_words import (
    NO_FALL,
    fall_sentence,
    smaller_tube_might_do,
    tube_name,
)
from milkflow_core.design.sizing import search
from milkflow_core.design.sizing.inputs import SizingInputs
from milkflow_core.reference import herd
from milkflow_core.reference.practice import GENTLEST_SLOPE, HIGHEST_LINE, STEEPEST_SLOPE


def judge(asked: SizingInputs, sized: SizingInputs, load: Load, check: Check) -> Verdict:
    """``check`` is the system check's own, on the ``sized`` farm."""
    if check.level == "fail":
        headline, advice = _no_answer(asked)
        if sized.slope <= 0:
            return Verdict("fail", headline, f"{NO_FALL} Give it a slope first.")
        if asked.solve_for == "slope":  # Its advice has the figures that decide.
            return Verdict("fail", headline, advice)
        return Verdict("fail", headline, join([check.sentence, advice]))
    headline, remark = _answer(asked, sized, load)
    if check.turns:
        return Verdict("caution", check.finding, join([_nearest(sized), check.measure]))
    return Verdict(check.level, headline, join([check.sentence, remark]))


def _no_answer(farm: SizingInputs) -> tuple[str, str]:
    if farm.solve_for == "tube":
        return "No tube is big enough.", "Add slope, or split the units between lines."
    if farm.solve_for == "units":
        return "Not even one unit fits.", "Add slope or use a larger tube."
    if farm.solve_for == "air":
        return "The line floods even with no air let in.", "Add slope or use a larger tube."
    needed, steepest = search.slope_needed(farm), search.steepest_buildable(farm)
    template = "This tube would need a slope of {}; we suggest nothing over {}. Use a larger tube."
    if steepest < STEEPEST_SLOPE:
        template = (
            "This tube would need a slope of {}. Over {}, the line would be more than {} above the "
            "claw. Use a larger tube."
        )
    advice = say(template, *PERCENT.apart(needed, steepest), LENGTH(HIGHEST_LINE))
    return "No practical slope is enough.", advice


def _nearest(farm: SizingInputs) -> str:
    """Where no answer holds over the whole range."""
    return {
        "tube": say("Even {} is not sure to be enough.", tube_name(farm)),
        "slope": say("Even a slope of {} is not sure to be enough.", PERCENT(farm.slope)),
        "units": "Even one unit is not sure to fit.",
        "air": "Even with no extra air it is not sure to cope.",
    }[farm.solve_for]


def _answer(asked: SizingInputs, farm: SizingInputs, load: Load) -> tuple[str, str]:
    if farm.solve_for == "tube":
        headline = say("Use {} or larger.", tube_name(farm))
        return headline, smaller_tube_might_do(farm, farm.tubes, [load])
    if farm.solve_for == "slope":
        floor = search.slope_needed(asked) < GENTLEST_SLOPE
        remarks = [fall_sentence(farm, farm.slope), "We never advise less slope." if floor else ""]
        return say("Use a slope of {} or more.", PERCENT(farm.slope)), join(remarks)
    if farm.solve_for == "air":
        capped = AIR_FLOW.keyed(farm.transient_air) >= search.MOST_AIR_LPM
        template = (
            "At least {} of air may be let in." if capped else "Up to {} of air may be let in."
        )
        return say(template, AIR_FLOW.at_most(farm.transient_air)), ""
    if farm.units < herd.MOST_UNITS:
        return f"The line can take up to {plural(farm.units, 'unit')}.", _more_units_might_fit(
            farm, load
        )
    saturation = herd.saturation(farm.pace_range[0])
    if saturation and farm.units_per_slope >= saturation:
        return say(
            "Any number of units fits, if put on {} apart or more.", TIME(farm.pace_range[0])
        ), ""
    return f"The line can take at least {farm.units} units.", ""


def _more_units_might_fit(farm: SizingInputs, load: Load) -> str:
    quickest, slowest = farm.pace_range
    if search.most_per_slope(farm, load.capacity_range[0], slowest) <= load.units:
        return ""
    return say("More would fit if units go on over {} apart.", TIME(quickest))


def saturation_notes(farm: SizingInputs, saturation: int | None) -> list[str]:
    if not saturation or farm.units_per_slope < saturation:
        return []
    template = (
        "Attached {} apart, units beyond {} on a slope add no flow: the first cows finish as fast "
        "as new ones start."
    )
    return [say(template, TIME(farm.pace_range[0]), saturation)]
