"""What a milkline works under: the worst, the likely and the best of what was not entered."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from milkflow_core.base.specs import within
from milkflow_core.milkline import equations
from milkflow_core.physics.arrays import Floats
from milkflow_core.reference import herd

if TYPE_CHECKING:
    from milkflow_core.design.farm.inputs import Farm

# Ours: outside the experiments, a line is a plain pass only with this share of capacity to spare.
SPARE_WHEN_UNTESTED = 0.2
# Ours: past this much vent air for the milk, a line is outside the experiments.
MOST_VENT_RATIO = 4.0


@dataclass(frozen=True)
class Conditions:
    """One value of each, in SI. ``air`` is the transient air on one slope."""

    slope: Floats
    peak_flow: float
    pace: float
    air: float
    vent_air: Floats

    @property
    def vent_ratio(self) -> Floats:
        return self.vent_air / self.peak_flow

    @property
    def steady_air_ratio(self) -> Floats:
        return equations.design_air_ratio(self.vent_ratio)

    def flow(self, units: int) -> float:
        """The highest milk flow (m³/s) from this many units on one slope."""
        return self.peak_flow * herd.animals_at_peak(self.pace, units)

    def capacity(self, bore: Floats) -> Floats:
        figures = bore, self.slope, self.air, self.vent_ratio
        is_swept = any(isinstance(figure, np.ndarray) for figure in figures)
        return _capacity(*figures) if is_swept else _remembered_capacity(*figures)

    def least_slope(self, bore: Floats, flow: Floats) -> Floats:
        return equations.least_slope(bore, flow, self.air, self.steady_air_ratio)


def _capacity(bore: Floats, slope: Floats, air: float, vent_ratio: Floats) -> Floats:
    return equations.max_milk_flow(bore, slope, air, equations.design_air_ratio(vent_ratio))


# Most edits and most fixes leave the line as it was.
_remembered_capacity: Callable[..., Floats] = lru_cache(maxsize=1024)(_capacity)


def worst_of(farm: "Farm") -> Conditions:
    return Conditions(
        farm.slope_range[0],
        farm.peak_range[1],
        farm.pace_range[0],
        farm.air_range[1],
        farm.vent_range[1],
    )


def likely_of(farm: "Farm") -> Conditions:
    air = farm.transient_air * farm.air_share
    return Conditions(farm.slope, farm.peak_flow, farm.pace, air, farm.vent_air)


def best_of(farm: "Farm") -> Conditions:
    return Conditions(
        farm.slope_range[1],
        farm.peak_range[0],
        farm.pace_range[1],
        farm.air_range[0],
        farm.vent_range[0],
    )


def usable_share(animal: str, bore: Floats, conditions: Conditions) -> Floats:
    """The share of its capacity that a line may use and still be a plain pass. Takes arrays."""
    tested = (
        within(bore, equations.TESTED_BORE)
        & (conditions.slope <= equations.TESTED_SLOPE[1] * (1 + 1e-9))
        & (conditions.vent_ratio <= MOST_VENT_RATIO * (1 + 1e-9))
        & (animal == "cow")
    )
    return np.where(tested, 1.0, 1 - SPARE_WHEN_UNTESTED)[()]


def slope_needed(farm: "Farm", bore: float) -> float:
    """The least slope at which this bore (m) is a plain pass, whatever else was not entered."""
    worst = worst_of(farm)
    flow = worst.flow(farm.units_per_slope)
    for slope in (equations.TESTED_SLOPE[0], np.inf):  # A steep answer is itself untested.
        at_that_slope = Conditions(**vars(worst) | {"slope": slope})
        needed = float(
            worst.least_slope(bore, flow / usable_share(farm.animal, bore, at_that_slope))
        )
        if needed <= equations.TESTED_SLOPE[1]:
            break
    return needed
