"""A survey's stretches, put into words."""

from collections.abc import Sequence

from milkflow_core.base.checks import Turn
from milkflow_core.base.specs import within
from milkflow_core.base.text import join, plural, say
from milkflow_core.base.units import LENGTH, MILK_FLOW, PERCENT, SMALL_LENGTH
from milkflow_core.base.validity import Verdict, passing
from milkflow_core.design.farm.changes import Fix
from milkflow_core.design.farm.load_words import condition, line_doubts, open_finding
from milkflow_core.design.survey.inputs import SurveyInputs
from milkflow_core.design.survey.stretches import Stretch, tightest_of, uses_the_farms_units
from milkflow_core.milkline.equations import TESTED_SLOPE

_MOST_PLACES = 3
_LEVEL = 1e-9  # m: less fall than this is the rounding of a unit conversion


def judge(
    survey: SurveyInputs,
    stretches: Sequence[Stretch],
    turns: Sequence[Turn],
    fixes: Sequence[Fix],
    warnings: Sequence[str],
) -> Verdict:
    extent = _extent(survey)
    if faulty := sum(stretch.fails for stretch in stretches):
        advice = fixes[0].advice if fixes else "No slope or tube that we would advise is enough."
        if survey.fall < -_LEVEL:
            return Verdict("fail", "The line climbs toward the receiver.", join([extent, advice]))
        headline = f"{faulty} of {len(stretches)} stretches need attention."
        if faulty == 1:
            headline = f"1 of {plural(len(stretches), 'stretch', 'stretches')} needs attention."
        return Verdict("fail", headline, join([advice, extent]))
    if turns:
        return Verdict("caution", open_finding(turns), join([condition(turns), extent]))
    tightest = tightest_of(stretches)
    detail = say(
        "The tightest stretch, at {}, has {} to spare.",
        LENGTH.span(tightest.start, tightest.end),
        MILK_FLOW(tightest.margin),
    )
    return Verdict(passing(warnings), "Every stretch runs smoothly.", join([extent, detail]))


def _extent(survey: SurveyInputs) -> str:
    """The whole line as it was understood, so that a misread sheet shows at once."""
    template = "The line is level over {0}, with the receiver at the {2} end."
    if survey.fall > _LEVEL:
        template = "The line falls {1} over {0}, to the receiver at the {2} end."
    elif survey.fall < -_LEVEL:
        template = "It rises {1} over {0}, to the receiver at the {2} end, so milk cannot drain."
    receiver = survey.downstream[-1][0]
    return say(template, LENGTH(survey.length), SMALL_LENGTH(abs(survey.fall)), LENGTH(receiver))


def doubts(survey: SurveyInputs, stretches: Sequence[Stretch]) -> tuple[str, ...]:
    warnings = list(line_doubts(survey))
    if not survey.is_in_order:
        warnings.append(
            "The rows are not in order of distance, and were sorted. If each distance runs from "
            "the point before, choose that; otherwise put the rows in order."
        )
    if survey.downstream[-1][2] and not survey.downstream[0][2]:
        warnings.append(
            "There are units at the receiver's end and none at the far end. Check which end "
            "distance is measured from."
        )
    untested = [
        LENGTH.span(stretch.start, stretch.end)
        for stretch in stretches
        if not stretch.fails and stretch.load.units and not within(stretch.slope, TESTED_SLOPE)
    ]
    if untested:
        template = "The slope at {0} is outside the {2} that the experiments covered."
        if len(untested) > _MOST_PLACES:
            template = (
                "The slope at {0} and {1} more is outside the {2} that the experiments covered."
            )
        places, more = join(untested[:_MOST_PLACES], ", "), len(untested) - _MOST_PLACES
        warnings.append(say(template, places, more, PERCENT.span(*TESTED_SLOPE)))
    if not stretches[-1].load.units:
        warnings.append(
            "No units are attached, so only the direction of fall was checked. Enter the farm's "
            "milking units, or those at each point."
        )
    elif (
        "units" not in survey.assumed and 0 < survey.surveyed_units < survey.units // survey.slopes
    ):
        warnings.append(
            f"The survey has {plural(survey.surveyed_units, 'unit')}, but the farm has "
            f"{survey.units_per_slope} on a slope. Only the survey's were counted."
        )
    return tuple(warnings)


def notes(survey: SurveyInputs) -> tuple[str, ...]:
    found = ["Using each stretch's own slope is our extension; the paper tested even slopes."]
    if uses_the_farms_units(survey):
        found.append(
            f"The survey lists no units, so the farm's {survey.units_per_slope} on a slope are "
            "spread evenly along it."
        )
    if survey.downstream[-1][2]:
        found.append("Units at the last point enter at the receiver, so they load no stretch.")
    if survey.heights == "down":
        found.append("A larger reading is taken as a lower pipe, so heights are shown below zero.")
    if survey.fall < -_LEVEL:
        found.append(
            "If the line really falls, check which end distance is measured from, and whether a "
            "larger reading means a higher or a lower pipe."
        )
    return tuple(found)
