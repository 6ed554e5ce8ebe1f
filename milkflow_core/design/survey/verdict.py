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
from milkflow_core.design.survey.stretches import Stretch, uses_the_farms_units
from milkflow_core.milkline.equations import TESTED_SLOPE

_MOST_PLACES = 3


def judge(
    survey: SurveyInputs,
    stretches: Sequence[Stretch],
    turns: Sequence[Turn],
    fixes: Sequence[Fix],
    warnings: Sequence[str],
) -> Verdict:
    if faulty := sum(stretch.fails for stretch in stretches):
        advice = fixes[0].advice if fixes else "No slope or tube that we would advise is enough."
        if survey.fall < 0:
            climb = say(
                "It rises {} over {}, so milk cannot drain.",
                SMALL_LENGTH(-survey.fall),
                LENGTH(survey.length),
            )
            return Verdict("fail", "The line climbs toward the receiver.", join([climb, advice]))
        headline = f"{faulty} of {len(stretches)} stretches need attention."
        if faulty == 1:
            headline = f"1 of {plural(len(stretches), 'stretch', 'stretches')} needs attention."
        return Verdict("fail", headline, advice)
    if turns:
        return Verdict("caution", open_finding(turns), condition(turns))
    tightest = min(stretches, key=lambda stretch: stretch.margin)
    detail = say(
        "The tightest, at {}, has {} to spare.",
        LENGTH.span(tightest.start, tightest.end),
        MILK_FLOW(tightest.margin),
    )
    return Verdict(passing(warnings), "Every stretch runs smoothly.", detail)


def doubts(survey: SurveyInputs, stretches: Sequence[Stretch]) -> tuple[str, ...]:
    warnings = list(line_doubts(survey))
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
    if survey.fall < 0:
        found.append(
            "If the line really falls, check which end distance is measured from, and that "
            "heights are measured upward."
        )
    return tuple(found)
