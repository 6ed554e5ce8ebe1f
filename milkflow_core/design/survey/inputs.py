"""What a survey holds, besides the farm."""

from dataclasses import dataclass
from itertools import pairwise

from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Choice, Number
from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.text import say
from milkflow_core.base.units import LENGTH, SMALL_LENGTH
from milkflow_core.base.validity import InputError
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.load import LINE_KEYS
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
HEIGHT = Number("height_mm", "Height", SMALL_LENGTH, limits=(-20_000, 20_000))


@dataclass(frozen=True, kw_only=True)
class SurveyInputs(Farm):
    SECTION = "survey"
    # The points give the slope and the length.
    UNUSED = (*Farm.all_but(*LINE_KEYS), "slope_pct", "line_length_m")

    points: Rows = declare(
        Table(
            "points",
            "Survey points",
            default=EXAMPLE,
            max_rows=500,
            columns=(
                Number("distance_m", "Distance", LENGTH, limits=(0, 1000)),
                HEIGHT,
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
                template = "Survey rows {} and {} are both at {}. Merge them into one."
                raise InputError(say(template, first, second, LENGTH(near)), "points")

    @property
    def downstream(self) -> Rows:
        """The points in the order that milk passes them."""
        return tuple(sorted(self.points, reverse=self.measured_from == "receiver"))

    @property
    def surveyed_units(self) -> int:
        return int(sum(units for *_, units in self.points))

    @property
    def length(self) -> float:
        first, *_, last = self.downstream
        return abs(last[0] - first[0])

    @property
    def fall(self) -> float:
        """From the far end to the receiver (m); negative if the line climbs."""
        first, *_, last = self.downstream
        return first[1] - last[1]
