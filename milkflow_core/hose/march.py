"""Design mode: march the pressure from the milkline down to the claw, for many hoses at once."""

import math
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from milkflow_core.base.units import MILK_FLOW
from milkflow_core.base.work import spend
from milkflow_core.hose import equations
from milkflow_core.hose.inputs import HoseSetup
from milkflow_core.physics.arrays import Array, Floats, Mask
from milkflow_core.physics.atmosphere import pressure_share
from milkflow_core.physics.constants import (
    AIR_GAS_CONSTANT,
    AIR_VISCOSITY,
    ATMOSPHERE,
    FREE_AIR_DENSITY,
    GRAVITY,
)
from milkflow_core.physics.friction import churchill
from milkflow_core.physics.geometry import circle_area

# The correlations diverge as milk flow vanishes. Below this flow we blend to air alone.
TRICKLE = MILK_FLOW.si(0.1)
_LEAST_PRESSURE = 2000.0
_LEAST_SINE = 1e-3
# A descent's loss would jump as it changes to plug flow. We blend from this share of the way.
_BLEND_FROM = 0.7


def _any(values: Any) -> bool:
    """``np.any`` costs more than several of the equations."""
    return bool(np.count_nonzero(values))


@dataclass(frozen=True, eq=False)
class Hoses:
    """A ``HoseSetup`` in which the sizes, flows and vacuum may be arrays."""

    bore: Any
    lift: Any
    rise_length: Any
    milk_flow: Any
    line_vacuum: Any
    vent: Any
    vent_air: Any
    descent_length: Any
    descent_drop: Any
    fittings: Any
    density: float
    viscosity: float
    temperature: float
    animal: str
    meter_loss: Any
    unit_loss: Any
    altitude: float
    drift_flux: Any = False

    @classmethod
    def like(cls, setup: HoseSetup, **varied: Any) -> Self:
        names = [item.name for item in fields(cls) if item.name != "drift_flux"]
        return cls(**{name: getattr(setup, name) for name in names} | varied)

    @property
    def atmosphere(self) -> float:
        return float(ATMOSPHERE * pressure_share(self.altitude))

    @property
    def free_air_density(self) -> float:
        """Free air is measured at the farm's own air pressure."""
        return float(FREE_AIR_DENSITY * pressure_share(self.altitude))

    def vent_mass_flow(self, claw_vacuum: Floats) -> Floats:
        if self.vent_air is not None:
            return self.vent_air * self.free_air_density
        ratio = np.clip(1 - claw_vacuum / self.atmosphere, equations.CHOKED_RATIO, 1)
        return equations.vent_mass_flow(self.vent, ratio, self.atmosphere, self.free_air_density)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Milk and air in plug flow at one pressure. ``friction`` is in Pa/m."""

    air_density: Floats
    speed: Floats
    beta: Floats
    froude: Floats
    void: Floats
    density: Floats
    friction: Floats


@dataclass(frozen=True)
class MixtureState:
    """Every figure of one hose's mixture at one place, in SI, for showing the working."""

    milk_flow: float
    air_flow: float
    speed: float
    beta: float
    froude: float
    self_similar_froude: float
    void_coefficient: float
    void: float
    density: float
    flowing_density: float
    multiplier: float
    reynolds: float
    friction_factor: float


@dataclass(frozen=True, eq=False)
class Losses:
    """Vacuum lost (Pa) in each way. ``claw_vacuum`` is negative where the hose cannot carry it."""

    claw_vacuum: Array
    gravity: Array
    friction: Array
    fittings: Array
    descent: Array
    air_mass_flow: Array
    descent_plug_share: Array  # 0 while it drains freely, 1 in plug flow, and our blend between
    descent_void: Array

    @property
    def carried(self) -> Mask:
        return self.claw_vacuum > 0


class Stream:
    """Hoses with a known air flow."""

    def __init__(self, hoses: Hoses, air_mass_flow: Floats) -> None:
        self.hoses, self.air_mass_flow = hoses, air_mass_flow
        self.area = circle_area(hoses.bore)
        self.milk_flow = np.maximum(hoses.milk_flow, TRICKLE)
        self.wet = hoses.milk_flow / self.milk_flow
        self.viscosity_ratio = AIR_VISCOSITY / hoses.viscosity
        # Both mass flows are constant along the hose, so the Reynolds number is too.
        air_reynolds = 4 * air_mass_flow / (math.pi * hoses.bore * AIR_VISCOSITY) + 1e-30
        milk_reynolds = (
            4 * self.milk_flow * hoses.density / (math.pi * hoses.bore * hoses.viscosity)
        )
        self.reynolds = milk_reynolds + air_reynolds
        self.friction_factor = churchill(self.reynolds)
        self._dry_factor = churchill(air_reynolds) if _any(self.wet < 1) else None
        self._any_drift_flux = _any(hoses.drift_flux)

    def mixture(self, pressure: Floats) -> Mixture:
        hoses = self.hoses
        air_density = np.maximum(pressure, _LEAST_PRESSURE) / (AIR_GAS_CONSTANT * hoses.temperature)
        air_flow = self.air_mass_flow / air_density
        flow = self.milk_flow + air_flow
        speed, beta = flow / self.area, air_flow / flow
        froude = speed**2 / (GRAVITY * hoses.bore)
        void = equations.plug_void(beta, froude, self.viscosity_ratio)
        if self._any_drift_flux:
            drift = equations.drift_flux_void(beta, speed, hoses.bore)
            void = np.where(hoses.drift_flux, drift, void)
        multiplier = equations.friction_multiplier(beta, froude, air_density / hoses.density)
        flowing = equations.mixture_density(beta, hoses.density, air_density)
        friction = equations.friction_loss(
            multiplier, self.friction_factor, 1.0, hoses.bore, flowing, speed
        )
        if self._dry_factor is not None:
            dry = self._dry_factor * air_density * (air_flow / self.area) ** 2 / (2 * hoses.bore)
            friction = self.wet * friction + (1 - self.wet) * dry
            void = 1 - self.wet * (1 - void)
        return Mixture(
            air_density,
            speed,
            beta,
            froude,
            void,
            equations.mixture_density(void, hoses.density, air_density),
            friction,
        )

    def state(self, pressure: float) -> MixtureState:
        here, density = self.mixture(pressure), self.hoses.density
        multiplier = equations.friction_multiplier(
            here.beta, here.froude, here.air_density / density
        )
        return MixtureState(
            milk_flow=float(self.milk_flow),
            air_flow=float(self.air_mass_flow / here.air_density),
            speed=float(here.speed),
            beta=float(here.beta),
            froude=float(here.froude),
            self_similar_froude=float(equations.self_similar_froude(self.viscosity_ratio)),
            void_coefficient=float(equations.void_coefficient(self.viscosity_ratio)),
            void=float(here.void),
            density=float(here.density),
            flowing_density=float(equations.mixture_density(here.beta, density, here.air_density)),
            multiplier=float(multiplier),
            reynolds=float(self.reynolds),
            friction_factor=float(self.friction_factor),
        )

    def plug_losses(
        self, pressure: Floats, length: Floats, height: Floats
    ) -> tuple[Floats, Floats]:
        """Gravity and friction (Pa) over a part whose line end is at this pressure."""
        whole = self._step(pressure, length, height)
        steep = (whole[1] > 0.3 * pressure) & (whole[1] < ATMOSPHERE)
        if not _any(steep):
            return whole
        upper = self._step(pressure, length / 2, height / 2)
        lower = self._step(pressure + sum(upper), length / 2, height / 2)
        gravity, friction = (np.where(steep, upper[i] + lower[i], whole[i]) for i in (0, 1))
        return gravity, friction

    def _step(self, pressure: Floats, length: Floats, height: Floats) -> tuple[Floats, Floats]:
        """One Runge–Kutta step in (p + friction)², nearly linear as friction goes as 1/p."""
        pressure = np.maximum(pressure, _LEAST_PRESSURE)
        start = pressure**2
        gravity: Floats = 0.0
        growth = lifted = slope = gravity
        for ahead, share in ((0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1, 1 / 6)):
            rubbed = np.sqrt(start + ahead * slope)
            mixture = self.mixture(rubbed + ahead * lifted)
            lifted = equations.gravity_loss(mixture.density, height)
            slope = 2 * length * rubbed * mixture.friction
            gravity, growth = gravity + share * lifted, growth + share * slope
        return gravity, growth / (np.sqrt(start + growth) + pressure)

    def losses(self) -> Losses:
        hoses = self.hoses
        line_pressure = hoses.atmosphere - hoses.line_vacuum
        fittings: Floats = 0.0
        if _any(hoses.fittings):
            outlet = self.mixture(line_pressure)
            fittings = equations.fittings_loss(hoses.fittings, outlet.density, outlet.speed)
        gravity, friction = self.plug_losses(
            line_pressure + fittings, hoses.rise_length, hoses.lift
        )
        above = fittings + gravity + friction
        descent: Floats = 0.0
        plug_share: Floats = 0.0
        void: Floats = 1.0
        if _any(hoses.descent_length):
            descent, plug_share, void = self._descent(line_pressure + above)
        claw_vacuum = hoses.line_vacuum - above - descent
        parts = (gravity, friction, fittings, descent, self.air_mass_flow, plug_share, void)
        # Every part bears on the claw vacuum, so that has the shape of them all.
        return Losses(*(np.full(np.shape(claw_vacuum), part) for part in (claw_vacuum, *parts)))

    def _descent(self, pressure: Floats) -> tuple[Floats, Floats, Floats]:
        hoses, mixture = self.hoses, self.mixture(pressure)
        sine = np.maximum(hoses.descent_drop / np.maximum(hoses.descent_length, 1e-9), _LEAST_SINE)
        milk_diameter, slope_group = equations.free_stream(
            self.milk_flow, sine, hoses.viscosity / hoses.density
        )
        void = equations.stratified_void(mixture.beta, mixture.froude, slope_group)
        limit = equations.stratified_froude_limit(mixture.beta, slope_group)
        stratified = (mixture.froude < limit) & (void > 0.01) & (milk_diameter < hoses.bore)

        air_diameter = np.sqrt(np.where(stratified, hoses.bore**2 - milk_diameter**2, 1.0))
        air_speed = mixture.beta * mixture.speed / np.maximum(void, 0.01)
        reynolds = mixture.air_density * air_speed * air_diameter / AIR_VISCOSITY + 1e-30
        resistance = churchill(reynolds) * hoses.descent_length / air_diameter
        loss = resistance * mixture.air_density * air_speed**2 / 2
        nearness = np.maximum(mixture.froude / limit, (milk_diameter / hoses.bore) ** 5)
        plug_share = np.where(stratified, np.interp(nearness, [_BLEND_FROM, 1], [0, 1]), 1.0)
        if _any(plug_share):
            plugged = sum(self.plug_losses(pressure, hoses.descent_length, -hoses.descent_drop))
            loss = (1 - plug_share) * loss + plug_share * plugged
        void = np.where(stratified, 1 - self.wet * (1 - void), mixture.void)
        return loss, plug_share * (hoses.descent_length > 0), void


def losses_at(hoses: Hoses, claw_vacuum: Floats) -> Losses:
    """The losses if the vent saw this claw vacuum."""
    losses = Stream(hoses, hoses.vent_mass_flow(claw_vacuum)).losses()
    spend(1 + losses.claw_vacuum.size / 1000)
    return losses


def solve_hoses(hoses: Hoses) -> Losses:
    """The losses at the claw vacuum that agrees with the air its vent lets in."""
    if hoses.vent_air is not None:
        return losses_at(hoses, 0.0)

    # A weak claw vacuum draws little air and so loses more, which can give a second, unstable
    # root. A coarse scan brackets the highest one.
    shape = np.broadcast_shapes(*(np.shape(value) for value in vars(hoses).values()))
    ceiling = np.broadcast_to(
        hoses.line_vacuum + hoses.density * GRAVITY * hoses.descent_drop, shape
    )
    trials = np.multiply.outer(np.linspace(1, 0, 13) ** 1.5, ceiling + 1)
    excess = losses_at(hoses, trials).claw_vacuum - trials
    first = np.argmax(excess > 0, axis=0)[None]
    low, low_excess = (np.take_along_axis(a, first, 0)[0] for a in (trials, excess))
    high, high_excess = (np.take_along_axis(a, first - 1, 0)[0] for a in (trials, excess))
    bracketed = low_excess > 0

    # Anderson–Björck steps: scipy's array root finder needs twice as many marches.
    for _ in range(25):
        gap = np.where(bracketed & (low_excess != high_excess), low_excess - high_excess, np.inf)
        trial = np.where(bracketed, low + (high - low) * low_excess / gap, 0.0)
        losses = losses_at(hoses, trial)
        found = losses.claw_vacuum - trial
        if np.all(~bracketed | (np.abs(found) < 0.05) | (np.abs(high - low) < 0.05)):
            break
        crossed = found * low_excess < 0
        high = np.where(crossed, low, high)
        shrink = 1 - found / np.where(low_excess == 0, np.inf, low_excess)
        high_excess = np.where(crossed, low_excess, high_excess * np.where(shrink > 0, shrink, 0.5))
        low, low_excess = trial, found
    return losses
