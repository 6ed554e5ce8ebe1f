"""A manifold solved twice: as best we can, and with more friction, to be cautious."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from milkflow_core.manifold.case import Case, Profile
from milkflow_core.manifold.solver import solve_cases

CAUTIOUS_MULTIPLIER = 1.75  # Ours: fitted to the thesis's runs.


@dataclass(frozen=True, eq=False)
class Estimates:
    """The chosen model's answer, and the same with more laminar friction.

    ``cautious`` is ``best`` itself with the thesis's fits, or if the friction is already raised.
    """

    best: Profile
    cautious: Profile

    @property
    def has_cautious(self) -> bool:
        return self.cautious is not self.best

    @property
    def lowest_uniformity(self) -> float:
        return min(self.best.uniformity, self.cautious.uniformity)


def estimate(cases: Sequence[Case]) -> list[Estimates]:
    """Both estimates of each case. The cases must be alike as ``solve_cases`` asks."""
    if cases[0].published or cases[0].friction_multiplier >= CAUTIOUS_MULTIPLIER:
        return [Estimates(profile, profile) for profile in solve_cases(cases)]
    cautious = [replace(case, friction_multiplier=CAUTIOUS_MULTIPLIER) for case in cases]
    profiles = solve_cases([*cases, *cautious])
    pairs = zip(profiles[: len(cases)], profiles[len(cases) :], strict=True)
    return [Estimates(best, cautious) for best, cautious in pairs]
