"""Every step of some levers, tried at once, to find the few worth running in full."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from milkflow_core.base.checks import Margin
from milkflow_core.base.work import spend
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Step
from milkflow_core.design.farm.inputs import hose_span
from milkflow_core.design.farm.levers import Lever
from milkflow_core.design.system.checks import sweep_margins
from milkflow_core.physics.arrays import Array

Group = tuple[Lever, ...]
# A shortfall that grows by less than this share is not counted as worse.
TRIFLING = 0.05
# These change the herd's flow, which is not swept as an array.
_ONE_AT_A_TIME = ("layout", "attach_interval_s")
_FIELDS = {spec.key: name for name, spec in Farm.specs().items()}


@dataclass(frozen=True, eq=False)
class Trial:
    """One move of each lever in a group. ``size`` adds up the shares of their reach."""

    group: Group
    moves: tuple[Mapping[str, Any], ...]
    size: float

    @property
    def changes(self) -> dict[str, Any]:
        return {key: value for move in self.moves for key, value in move.items()}

    @property
    def steps(self) -> tuple[Step, ...]:
        steps = map(Lever.step, self.group, self.moves)
        return tuple(sorted(steps, key=lambda step: step.effort))


@dataclass(frozen=True)
class Promising:
    """Trials that harm no other check, in the order to try them.

    The check holds over its whole range with ``plain`` and ``uneasy`` ones, but the latter leave
    another check less sure than it was. With ``partial`` ones it holds over only part of it.
    """

    plain: list[Trial]
    uneasy: list[Trial]
    partial: list[Trial]


def search(farm: Farm, check: str, groups: Sequence[Group]) -> Promising:
    trials = sorted((t for group in groups for t in _trials(group)), key=lambda trial: trial.size)
    if not trials:
        return Promising([], [], [])
    spend(1 + 0.02 * len(trials))
    margins, reaches = _sweep(farm, [{}, *(trial.changes for trial in trials)])
    harmless, as_sure = reaches[1:], np.ones(len(trials), dtype=bool)
    for name, (worst, best) in margins.items():
        if name != check:
            harmless &= best[1:] >= min(best[0], 0.0) * (1 + TRIFLING)
            as_sure &= (worst[1:] >= 0) | (worst[0] < 0)
    worst, best = margins[check][:, 1:]
    holds = harmless & (worst >= 0)
    partial = np.flatnonzero(harmless & (worst < 0) & (best >= 0))
    return Promising(
        plain=[trials[i] for i in np.flatnonzero(holds & as_sure)],
        uneasy=[trials[i] for i in np.flatnonzero(holds & ~as_sure)],
        partial=[trials[i] for i in partial[np.argsort(-worst[partial], kind="stable")]],
    )


def _trials(group: Group) -> Iterator[Trial]:
    ranked = [
        [(move, place / len(lever.moves)) for place, move in enumerate(lever.moves, 1)]
        for lever in group
    ]
    for chosen in product(*ranked):
        moves, shares = zip(*chosen, strict=True)
        yield Trial(group, moves, sum(shares))


def _sweep(farm: Farm, changes: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Array], Any]:
    """Each check's worst and best margin for each set of changes, and whether its hose reaches."""
    batches = defaultdict(list)
    for index, change in enumerate(changes):
        batches[tuple((key, change[key]) for key in _ONE_AT_A_TIME if key in change)].append(index)
    margins: dict[str, Array] = defaultdict(lambda: np.empty((2, len(changes))))
    reaches = np.empty(len(changes), dtype=bool)
    now = farm.to_keys()
    for fixed, indexes in batches.items():
        keys = {key for index in indexes for key in changes[index]}.difference(_ONE_AT_A_TIME)
        columns = {key: np.array([changes[i].get(key, now[key]) for i in indexes]) for key in keys}
        keyed = columns | dict(fixed)
        farms = farm.varied(**{_FIELDS[key]: farm.spec(key).to_si(keyed[key]) for key in keyed})
        reaches[indexes] = hose_span(farms.line_height, farms.hose_sag) <= farms.hose_length + 1e-9
        for name, margin in sweep_margins(farms).items():
            margin = margin or Margin(np.inf, np.inf)  # What is not checked cannot be harmed.
            margins[name][0, indexes], margins[name][1, indexes] = margin.worst, margin.best
    return margins, reaches
