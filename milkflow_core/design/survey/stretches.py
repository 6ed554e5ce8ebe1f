"""A surveyed line, stretch by stretch. Using each stretch's own slope is our extension."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np

from milkflow_core.design.farm.load import Load, loads_on
from milkflow_core.design.survey.inputs import SurveyInputs
from milkflow_core.milkline.equations import fill_fraction

State = Literal["smooth", "depends", "slugs", "flat", "rising"]


@dataclass(frozen=True)
class Stretch:
    """The line between two points, in SI. ``with_fills`` gives a smooth one its ``fill``."""

    start: float
    end: float
    load: Load
    state: State
    fill: float | None = None

    @property
    def slope(self) -> float:
        return self.load.slope

    @property
    def margin(self) -> float:
        """At the quickest pace and with the most air."""
        return float(self.load.margin.worst)

    @property
    def fails(self) -> bool:
        return self.state not in ("smooth", "depends")


def tightest_of(stretches: Sequence[Stretch]) -> Stretch:
    return min(stretches, key=lambda stretch: stretch.margin)


def uses_the_farms_units(survey: SurveyInputs) -> bool:
    """A survey of heights alone takes its units from the farm, if they were entered there."""
    return not survey.surveyed_units and "units" not in survey.assumed


def _units_upstream(survey: SurveyInputs) -> list[int]:
    """The units whose milk passes through each stretch."""
    points = survey.downstream
    if uses_the_farms_units(survey):
        length = survey.length
        shares = (abs(point[0] - points[0][0]) / length for point in points[1:])
        return [math.ceil(survey.units_per_slope * share - 1e-9) for share in shares]
    return list(accumulate(int(units) for *_, units in points[:-1]))


def stretches_of(survey: SurveyInputs) -> tuple[Stretch, ...]:
    ends = list(pairwise(survey.downstream))
    slopes = [(start[1] - end[1]) / abs(end[0] - start[0]) for start, end in ends]
    loads = loads_on(survey, _units_upstream(survey), slopes)
    return tuple(
        Stretch(start[0], end[0], load, _state(load))
        for (start, end), load in zip(ends, loads, strict=True)
    )


def with_fills(survey: SurveyInputs, stretches: Sequence[Stretch]) -> tuple[Stretch, ...]:
    """A search for fixes has no use for the fills, which cost more than all the rest."""
    slopes = [stretch.slope for stretch in stretches]
    flows = np.array([stretch.load.flow for stretch in stretches])
    fills = np.asarray(fill_fraction(survey.bore, slopes, flows, survey.steady_air_ratio * flows))
    return tuple(
        replace(stretch, fill=fill) if stretch.state == "smooth" else stretch
        for stretch, fill in zip(stretches, fills.tolist(), strict=True)
    )


def _state(load: Load) -> State:
    if load.slope < 1e-9:
        return "rising" if load.slope < -1e-9 else "flat"
    margin = load.margin
    return "smooth" if margin.holds else "slugs" if margin.fails else "depends"
