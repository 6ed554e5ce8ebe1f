"""A manifold as the solvers take it, and the profile that they return."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from milkflow_core.manifold.orifice import Orifice
from milkflow_core.manifold.pipe import (
    Pipe,
    critical_flow,
    friction_scale,
    hedstrom,
    past_transition,
    yield_friction_factor,
)
from milkflow_core.physics.arrays import Array, Mask, Values
from milkflow_core.physics.rheology import generalised_reynolds

SLOWEST_JET = 1e-30  # m/s. An orifice that would be slower is left out of the equations.
FASTEST_JET = 1e9  # m/s; more than any inputs within the limits can ask for
DRY_SHARE = 0.001  # of the strongest orifice's flow; our own definition
STARVED_SHARE = 0.05  # of the highest pressure further along; also ours


@dataclass(frozen=True, kw_only=True, eq=False)
class Case:
    """Unchecked, in SI. ``inlet_pressure``, if given, drives the flow in place of ``mass_flow``."""

    bore: float
    diameters: Array
    spacing: float
    mass_flow: float
    inlet_pressure: float | None
    density: float
    consistency: float
    flow_index: float
    yield_stress: float
    published: bool
    inertial_loss: float
    viscous_loss: float
    friction_multiplier: float
    recovery: bool

    def reynolds(self, diameter: Values, speed: Values | float) -> Values:
        return generalised_reynolds(
            self.density, diameter, speed, self.consistency, self.flow_index
        )

    @cached_property
    def pipe(self) -> Pipe[float]:
        n = self.flow_index
        number = hedstrom(self.density, self.bore, self.consistency, n, self.yield_stress)
        critical_reynolds, _ = critical_flow(n, number)
        return Pipe(
            flow_index=n,
            has_yield_stress=self.yield_stress > 0,
            unit_reynolds=self.reynolds(self.bore, 1.0),
            critical_reynolds=critical_reynolds,
            unit_yield_friction=yield_friction_factor(self.density, 1.0, self.yield_stress),
            laminar_multiplier=self.friction_multiplier,
        )

    def orifice_of(self, diameter: Values) -> Orifice[Values]:
        """This liquid and this orifice law, in holes of any size."""
        return Orifice(
            flow_index=self.flow_index,
            published=self.published,
            density=self.density,
            unit_reynolds=self.reynolds(diameter, 1.0),
            inertial_loss=self.inertial_loss,
            viscous_loss=self.viscous_loss,
        )

    @cached_property
    def orifices(self) -> Orifice[Array]:
        """All of them at once, for Newton's method."""
        return self.orifice_of(self.diameters)

    @cached_property
    def each_orifice(self) -> list[Orifice[float]]:
        """One by one from the inlet, for the march."""
        sizes: list[float] = self.diameters.tolist()
        by_size = {size: self.orifice_of(size) for size in set(sizes)}
        return [by_size[size] for size in sizes]

    @cached_property
    def openings(self) -> Array:
        """Each orifice's area over the pipe's. Times its jet speed, it is the orifice's *draw*."""
        return (self.diameters / self.bore) ** 2

    @property
    def mass_per_speed(self) -> float:
        return self.density * np.pi / 4 * self.bore**2

    @property
    def friction_scale(self) -> float:
        """Times f u², the friction loss (Pa) from one orifice to the next."""
        return friction_scale(self.density, self.bore, self.spacing)

    @property
    def yield_drop(self) -> float:
        """The pressure (Pa) it takes to move the liquid at all from one orifice to the next."""
        return 4 * self.friction_multiplier * self.yield_stress * self.spacing / self.bore


@dataclass(frozen=True, eq=False)
class Profile:
    """Mass flow (kg/s) and gauge pressure (Pa) at each orifice, from the inlet.

    ``settled`` is False when the equations have no steady answer; the figures then mean nothing.
    """

    case: Case
    flows: Array
    pressures: Array
    settled: bool = True

    @cached_property
    def mass_flow(self) -> float:
        return float(self.flows.sum())

    @property
    def flowing(self) -> bool:
        return self.mass_flow > 0

    @property
    def inlet_pressure(self) -> float:
        """The pressure at the first orifice, which is where the thesis measured it."""
        return float(self.pressures[0])

    @property
    def uniformity(self) -> float:
        """The weakest orifice's flow over the strongest's; 0 when nothing flows."""
        return float(self.flows.min() / self.flows.max()) if self.flowing else 0.0

    @property
    def variation(self) -> float:
        """The coefficient of variation of the flows."""
        return float(self.flows.std() / self.flows.mean()) if self.flowing else 0.0

    @property
    def wet(self) -> Mask:
        return self.flows > DRY_SHARE * self.flows.max()

    @property
    def dry_count(self) -> int:
        return int((~self.wet).sum())

    @property
    def starved(self) -> bool:
        """Whether the stream rushes past an orifice so fast that it leaves almost no pressure."""
        highest_beyond = np.maximum.accumulate(self.pressures[::-1])[::-1]
        return bool((self.pressures < STARVED_SHARE * highest_beyond).any())

    @property
    def in_range(self) -> bool:
        return self.settled and not self.starved

    @property
    def pipe_speeds(self) -> Array:
        """The mean speed (m/s) in the pipe just before each orifice."""
        return np.cumsum(self.flows[::-1])[::-1] / self.case.mass_per_speed

    @property
    def jet_speeds(self) -> Array:
        return self.flows / self.case.mass_per_speed / self.case.openings

    @property
    def pipe_reynolds(self) -> float:
        """At the inlet."""
        return float(self.case.reynolds(self.case.bore, self.mass_flow / self.case.mass_per_speed))

    @property
    def orifice_reynolds(self) -> Array:
        return self.case.reynolds(self.case.diameters, self.jet_speeds)

    @property
    def regime(self) -> Literal["laminar", "transitional", "turbulent"]:
        """At the inlet."""
        past = past_transition(self.pipe_reynolds, self.case.pipe.critical_reynolds)
        return "laminar" if past <= 0 else "transitional" if past < 1 else "turbulent"
