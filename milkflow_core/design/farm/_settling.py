"""What would settle a milkline that may or may not flood: what to ask for, and the figure to beat.

Each answer holds with every other condition at its worst.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from milkflow_core.base.checks import Turn, spare
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, NUMBER, PERCENT, TIME, Quantity
from milkflow_core.design.farm._conditions import Conditions, best_of, usable_share, worst_of
from milkflow_core.design.farm.inputs import Farm
from milkflow_core.reference.barns import BARNS


@dataclass(frozen=True)
class _Condition:
    """A field of ``Conditions``, the key that enters it, and the keyed step that it is given in."""

    field: str
    key: str
    quantity: Quantity
    step: float


_CONDITIONS = (
    _Condition("pace", "attach_interval_s", TIME, 1),
    _Condition("peak_flow", "peak_flow_lpm", MILK_FLOW, 0.1),
    _Condition("slope", "slope_pct", PERCENT, 0.05),
    _Condition("air", "transient_air_lpm", AIR_FLOW, 1),
    _Condition("vent_air", "vent_air_lpm", AIR_FLOW, 1),
)
# Shares of the way from worst to best, finer than any condition's step.
_SHARES = np.linspace(0, 1, 257).tolist()


class Stretches:
    """A farm's line as stretches, each with its units and its slope. None is the farm's slope."""

    def __init__(self, farm: Farm, units: Sequence[int], slopes: Sequence[float] | None) -> None:
        self.farm, self.worst, self.best = farm, worst_of(farm), best_of(farm)
        self._units = list(units)
        if slopes is not None:
            # Of the stretches with as many units, only the gentlest matters.
            gentlest = dict(sorted(zip(units, slopes, strict=True), reverse=True))
            self._units, known = list(gentlest), np.array(list(gentlest.values()))
            self.worst, self.best = (replace(each, slope=known) for each in (self.worst, self.best))

    def margin(self, conditions: Conditions, *, plain: bool = True) -> float:
        """The least capacity to spare (m³/s) on any stretch.

        A ``plain`` one leaves out what an untested line must keep in hand.
        """
        flows = np.array([conditions.flow(units) for units in self._units])
        share = usable_share(self.farm.animal, self.farm.bore, conditions) if plain else 1.0
        return float(np.min(spare(share * conditions.capacity(self.farm.bore), flows)))

    def turns(self) -> tuple[Turn, ...]:
        """The fewest conditions that settle it, led by the one that moves the margin most.

        They make it a plain pass if any can, and otherwise just stop it flooding.
        """
        worst, best = vars(self.worst), vars(self.best)
        unknown = [c for c in _CONDITIONS if np.any(worst[c.field] != best[c.field])]
        unknown.sort(key=lambda condition: -self.margin(self._eased([condition], 1)))
        for plain, count in product((True, False), range(1, len(unknown) + 1)):
            if (enough := self._least_easing(unknown[:count], plain=plain)) is not None:
                return tuple(self._turn(each, enough) for each in unknown[:count])
        return ()

    def _least_easing(self, conditions: Sequence[_Condition], *, plain: bool) -> Conditions | None:
        def holds(share: float) -> bool:
            return self.margin(self._eased(conditions, share), plain=plain) >= 0

        if not holds(1):
            return None
        return self._eased(conditions, _SHARES[bisect_left(_SHARES, True, key=holds)])

    def _eased(self, conditions: Sequence[_Condition], share: float) -> Conditions:
        """The worst case, with these moved a share of the way to their best, by whole steps."""
        moved: dict[str, Any] = {}
        for each in conditions:
            worst, best = getattr(self.worst, each.field), getattr(self.best, each.field)
            step = each.quantity.si(each.step) * self._share_on_a_slope(each)
            steps = round((worst + share * (best - worst)) / step, 6)
            if best > worst:
                moved[each.field] = min(math.ceil(steps) * step, best)
            else:
                moved[each.field] = max(math.floor(steps) * step, best)
        return replace(self.worst, **moved)

    def _share_on_a_slope(self, condition: _Condition) -> float:
        return self.farm.air_share if condition.field == "air" else 1.0

    def _turn(self, condition: _Condition, enough: Conditions) -> Turn:
        value = getattr(enough, condition.field) / self._share_on_a_slope(condition)
        one_milker_is_slow_enough = value <= BARNS[self.farm.barn].pace[0]
        if condition.field == "pace" and self.farm.milkers is None and one_milker_is_slow_enough:
            return Turn("milkers_per_side", NUMBER, 1)  # A farmer can answer that with no watch.
        return Turn(condition.key, condition.quantity, value)
