"""A surveyed milkline, stretch by stretch.

Applying the paper's equations to each stretch's own slope is our extension: the experiments used
evenly sloped lines.
"""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any, Literal

from milkflow_core import milkline
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Choice, Number, within
from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.text import join, say
from milkflow_core.base.units import LENGTH, MILK_FLOW, PERCENT, SMALL_LENGTH
from milkflow_core.base.validity import InputError, Result, Verdict, passing
from milkflow_core.design.farm import STEEPEST_SLOPE, HerdOnTube
from milkflow_core.reference import herd

EXAMPLE = (
    (0, 1950, 1),
    (3, 1915, 1),
    (6, 1880, 0),
    (9, 1835, 1),
    (12, 1838, 0),
    (15, 1790, 0),
    (18, 1750, 0),
)
_HEIGHT = Number("height_mm", "Height", SMALL_LENGTH, limits=(-20_000, 20_000))
_EXTENSION = "Using each stretch's own slope is our extension; the paper tested even slopes."
State = Literal["smooth", "slugs", "flat", "rising"]


@dataclass(frozen=True, kw_only=True)
class SurveyInputs(HerdOnTube):
    SECTION = "survey"

    points: Rows = declare(
        Table(
            "points",
            "Survey points",
            default=EXAMPLE,
            max_rows=500,
            columns=(
                Number("distance_m", "Distance", LENGTH, limits=(0, 1000)),
                _HEIGHT,
                Number(
                    "units",
                    "Units attached",
                    short_label="Units",
                    default=0,
                    limits=(0, 100),
                    whole=True,
                ),
            ),
            help="One slope of the line. Measure height upward from any level mark.",
            source="A made-up line with one sag.",
        )
    )
    measured_from: str = declare(
        Choice(
            "measured_from",
            "Distance is measured from the",
            default="far_end",
            options={"far_end": "Far end", "receiver": "Receiver"},
        )
    )

    def check_together(self) -> None:
        if len(self.points) < 2:
            raise InputError("A survey needs at least 2 points.", "points")
        if sum(units for *_, units in self.points) > herd.MOST_UNITS:
            raise InputError(f"A survey may have at most {herd.MOST_UNITS} units.", "points")
        rows = sorted((row[0], number) for number, row in enumerate(self.points, 1))
        for (near, first), (far, second) in pairwise(rows):
            if far - near < 0.01:
                problem = say("Survey rows {} and {} are both at {}.", first, second, LENGTH(near))
                raise InputError(say("{} Merge them into one.", problem), "points")

    @property
    def downstream(self) -> Rows:
        """The points in the order that milk passes them."""
        return tuple(sorted(self.points, reverse=self.measured_from == "receiver"))


@dataclass(frozen=True)
class Stretch:
    """The line between two points, in SI. ``fill`` is None unless it runs smoothly."""

    start: float
    end: float
    slope: float
    units: int
    milk_flow: float
    capacity: float
    fill: float | None
    state: State

    @property
    def margin(self) -> float:
        return self.capacity - self.milk_flow


@dataclass(frozen=True, kw_only=True, eq=False)
class SurveyResult(Result):
    """``raises`` pairs a distance with how far to raise that point; ``regraded`` has them made."""

    inputs: SurveyInputs
    stretches: tuple[Stretch, ...]
    raises: tuple[tuple[float, float], ...]
    regraded: SurveyInputs | None
    regraded_warnings: tuple[str, ...]

    @property
    def tightest(self) -> Stretch:
        return min(self.stretches, key=lambda stretch: stretch.margin)

    @property
    def overall_slope(self) -> float:
        first, *_, last = self.inputs.downstream
        return (first[1] - last[1]) / abs(last[0] - first[0])

    def outputs(self) -> dict[str, Any]:
        return {
            "segments": [
                {
                    "from_m": stretch.start,
                    "to_m": stretch.end,
                    "slope_pct": PERCENT.keyed(stretch.slope),
                    "units": stretch.units,
                    "milk_flow_lpm": MILK_FLOW.keyed(stretch.milk_flow),
                    "margin_lpm": MILK_FLOW.keyed(stretch.margin),
                    "fill_fraction": stretch.fill,
                    "state": stretch.state,
                }
                for stretch in self.stretches
            ],
            "raises": [
                {"distance_m": distance, "raise_mm": SMALL_LENGTH.keyed(amount)}
                for distance, amount in self.raises
            ],
        }


def solve(inputs: SurveyInputs) -> SurveyResult:
    """Judge each stretch, and regrade the line if any fails.

    >>> solve(SurveyInputs()).verdict.headline
    '1 of 6 stretches needs attention.'
    """
    stretches = _stretches(inputs)
    faulty = [stretch for stretch in stretches if stretch.state != "smooth"]
    regraded = _regrade(inputs, stretches) if faulty else None
    raises = tuple(
        (old[0], new[1] - old[1])
        for old, new in zip(inputs.downstream, (regraded or inputs).downstream, strict=True)
        if new[1] - old[1] > 1e-6
    )
    warnings = _warnings(inputs, stretches)
    notes: list[str] = [_EXTENSION]
    if inputs.downstream[-1][2]:
        notes.append("Units at the last point enter at the receiver, so they load no stretch.")
    return SurveyResult(
        inputs=inputs,
        stretches=stretches,
        raises=raises,
        regraded=regraded,
        regraded_warnings=tuple(_warnings(regraded, _stretches(regraded))) if regraded else (),
        verdict=_verdict(inputs, stretches, faulty, raises, warnings),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _stretches(survey: SurveyInputs) -> tuple[Stretch, ...]:
    points = survey.downstream
    upstream_units = list(accumulate(int(units) for *_, units in points))
    flows = herd.peak_flows(survey.peak_flow, survey.interval, upstream_units[-1])
    stretches = []
    for (start, end), units in zip(pairwise(points), upstream_units, strict=False):
        slope, flow = (start[1] - end[1]) / abs(end[0] - start[0]), float(flows[units])
        capacity = float(milkline.equations.max_milk_flow(survey.bore, slope, survey.transient_air))
        state: State = "smooth" if flow <= capacity else "slugs"
        if slope < 1e-9:
            state = "rising" if slope < -1e-9 else "flat"
        fill = None
        if state == "smooth":
            steady_air = milkline.equations.STEADY_AIR_RATIO * flow
            fill = float(milkline.equations.fill_fraction(survey.bore, slope, flow, steady_air))
        stretches.append(Stretch(start[0], end[0], slope, units, flow, capacity, fill, state))
    return tuple(stretches)


def _regrade(survey: SurveyInputs, stretches: tuple[Stretch, ...]) -> SurveyInputs | None:
    """Hold the receiver end and work upstream, raising each point by whole millimetres."""
    points = survey.downstream
    raised = [points[-1]]
    for (distance, height, units), stretch in zip(points[-2::-1], stretches[::-1], strict=True):
        least = milkline.equations.least_slope(survey.bore, stretch.milk_flow, survey.transient_air)
        if least > STEEPEST_SLOPE and stretch.state != "smooth":
            return None
        # Aim for a tested slope, but do not disturb a gentler stretch that works.
        floor = milkline.equations.TESTED_SLOPE[0]
        slope = max(least, min(floor, stretch.slope) if stretch.state == "smooth" else floor)
        short = raised[-1][1] + slope * abs(stretch.end - stretch.start) - height
        height += max(math.ceil(short * 1e3 - 1e-9), 0) / 1e3
        if not within(SMALL_LENGTH.keyed(height), _HEIGHT.limits):
            return None
        raised.append((distance, height, units))
    return replace(survey, points=tuple(sorted(raised)))


def _warnings(survey: SurveyInputs, stretches: tuple[Stretch, ...]) -> list[str]:
    warnings = survey.range_warnings()
    untested = [
        stretch
        for stretch in stretches
        if stretch.state == "smooth"
        and stretch.units
        and not within(stretch.slope, milkline.equations.TESTED_SLOPE)
    ]
    if untested:
        places = join((LENGTH.span(stretch.start, stretch.end) for stretch in untested[:3]), ", ")
        warnings.append(
            say(
                "The slope at {}{} is outside the {} that the experiments covered.",
                places,
                f" and {len(untested) - 3} more" if len(untested) > 3 else "",
                PERCENT.span(*milkline.equations.TESTED_SLOPE),
            )
        )
    if not stretches[-1].units:
        warnings.append("No units are attached, so only the direction of fall was checked.")
    return warnings


def _verdict(
    survey: SurveyInputs,
    stretches: tuple[Stretch, ...],
    faulty: list[Stretch],
    raises: tuple[tuple[float, float], ...],
    warnings: list[str],
) -> Verdict:
    if not faulty:
        tightest = min(stretches, key=lambda stretch: stretch.margin)
        detail = say(
            "The tightest, at {}, has {} to spare.",
            LENGTH.span(tightest.start, tightest.end),
            MILK_FLOW(tightest.margin),
        )
        return Verdict(passing(warnings), "Every stretch runs smoothly.", detail)
    if survey.downstream[0][1] < survey.downstream[-1][1]:
        hint = "Check which end distance is measured from, and that heights are measured upward."
        return Verdict("fail", "The line climbs toward the receiver.", hint)
    headline = (
        f"{len(faulty)} of {len(stretches)} stretches need{'s' * (len(faulty) == 1)} attention."
    )
    if not raises:
        detail = say("No slope up to {} is enough. Use a larger tube.", PERCENT(STEEPEST_SLOPE))
    elif len(raises) > 3:
        most = SMALL_LENGTH(max(amount for _, amount in raises))
        detail = say("Raise {} points, by up to {}: see the table.", len(raises), most)
    else:
        moves = (say("at {} by {}", LENGTH(where), SMALL_LENGTH(up)) for where, up in raises)
        detail = say("Raise the line {}.", join(moves, ", and "))
    return Verdict("fail", headline, detail)
