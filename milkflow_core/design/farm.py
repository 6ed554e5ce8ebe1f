"""A milkline in the farm's terms, and the flow that the herd puts on one slope of it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Choice, Flag, Number, Spec
from milkflow_core.base.text import Text, plural, say
from milkflow_core.base.units import MILK_FLOW, TIME
from milkflow_core.milkline import MilklineInputs, MilklineResult
from milkflow_core.milkline.inputs import BORE, SLOPE, TRANSIENT_AIR
from milkflow_core.physics.arrays import Array
from milkflow_core.reference import herd

# Our judgement of the most slope worth suggesting.
STEEPEST_SLOPE = 0.03
_SOLVABLE = ("tube", "slope", "units", "air")


def _unless_solving_for(answer: str, spec: Spec) -> Spec:
    return replace(spec, when=("solve_for", tuple(name for name in _SOLVABLE if name != answer)))


@dataclass(frozen=True, kw_only=True)
class HerdOnTube(Inputs):
    SECTION = "farm"

    bore: float = declare(
        _unless_solving_for(
            "tube",
            replace(BORE, default=47.5, source="Assumed: 2 in tube."),
        )
    )
    peak_flow: float = declare(
        Number(
            "peak_flow_lpm",
            "Cows' peak milk flow",
            MILK_FLOW,
            default=4.2,
            limits=(0.5, 12),
            slider=(2, 9, 0.1),
            picks={"Average cows": 4.2, "Fast cows": 5.5, "Very fast cows": 7.5},
            help="What one cow gives at her fastest.",
            source="Ambord and Bruckmaier 2010: 4.29 kg/min.",
        )
    )
    interval: float = declare(
        Number(
            "attach_interval_s",
            "Time between attaching units",
            TIME,
            default=30,
            limits=(0, 600),
            slider=(0, 120, 5),
            help="On one slope. With 0, every cow is at her peak at once.",
            source="Assumed.",
        )
    )
    transient_air: float = declare(_unless_solving_for("air", TRANSIENT_AIR))


@dataclass(frozen=True, kw_only=True)
class FarmLine(HerdOnTube):
    SECTION = "farm"

    units: int = declare(
        _unless_solving_for(
            "units",
            Number(
                "units",
                "Milking units",
                default=6,
                limits=(1, herd.MOST_UNITS),
                slider=(1, 40, 1),
                whole=True,
                help="On the whole line, both sides of a loop together.",
                source="Assumed.",
            ),
        )
    )
    layout: str = declare(
        Choice(
            "layout",
            "Line layout",
            default="looped",
            options={"looped": "Looped", "dead_end": "Dead-ended"},
            help="A loop falls to the receiver on both sides, so two slopes share the milk.",
        )
    )
    slope: float = declare(_unless_solving_for("slope", SLOPE))
    share_air: bool = declare(
        Flag(
            "share_transient_air",
            "Both sides of the loop share that air",
            default=False,
            when=("layout", ("looped",)),
            help="Off is the cautious choice: each slope must take the whole burst.",
        )
    )

    @property
    def slopes(self) -> int:
        return 2 if self.layout == "looped" else 1

    @property
    def units_per_slope(self) -> int:
        return math.ceil(self.units / self.slopes)

    @property
    def air_share(self) -> float:
        """The share of the transient air that one slope must take."""
        return 1 / self.slopes if self.share_air else 1.0

    @property
    def flow_per_slope(self) -> float:
        return float(herd.peak_flows(self.peak_flow, self.interval, self.units_per_slope)[-1])


def busiest_slope(farm: FarmLine) -> MilklineResult:
    """The milkline model, run on the slope with the most units."""
    return slope_with(farm, farm.units_per_slope)


def slope_with(farm: FarmLine, units: int) -> MilklineResult:
    """The milkline model, run on a slope with this many units."""
    return milkline.solve(
        MilklineInputs(
            bore=farm.bore,
            slope=farm.slope,
            milk_flow=float(herd.peak_flows(farm.peak_flow, farm.interval, units)[-1]),
            transient_air=farm.transient_air * farm.air_share,
        )
    )


def flows_by_units(farm: FarmLine) -> tuple[Array, Array]:
    """Units on a slope, from none to well past the farm's own, and their highest flow."""
    most = min(max(16, farm.units_per_slope * 3 // 2), herd.MOST_UNITS)
    return np.arange(most + 1.0), herd.peak_flows(farm.peak_flow, farm.interval, most)


def load_sentence(farm: FarmLine, line: MilklineResult) -> Text:
    return say(
        "{} carries {}; its {} up to {}.",
        "Each side of the loop" if farm.slopes == 2 else "The line",
        MILK_FLOW(line.max_milk_flow),
        plural(farm.units_per_slope, "unit") + (" gives" if farm.units_per_slope == 1 else " give"),
        MILK_FLOW(line.inputs.milk_flow),
    )


def stagger_notes(farm: FarmLine, line: MilklineResult) -> list[str]:
    """A note if the line passes only because the cows peak at different times."""
    together = farm.units_per_slope * farm.peak_flow
    if line.regime == "slug" or together <= line.max_milk_flow:
        return []
    template = "The line copes only because units go on {} apart: all at peak would give {}."
    return [say(template, TIME(farm.interval), MILK_FLOW(together))]
