"""A wash slug driven by a limited air supply. Applying the slug's equation this way is ours.

The pump holds the vacuum ahead of the slug. The air behind it obeys p·A·x = pa·(air let in), with
the air that was there at the start neglected. The injector lets in its full flow, except at first,
while the slug is too slow to draw that much and has the whole atmosphere behind it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from milkflow_core.design.wash.inputs import WASH_SPEED, WashInputs
from milkflow_core.physics.arrays import Array, Floats, Values
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference.site import testers_atmosphere
from milkflow_core.slug import SlugInputs, kernels
from milkflow_core.slug.motion import friction_law

# Cold water, which drags more than a hot wash.
WATER_DENSITY, _WATER_VISCOSITY = 1000.0, 1e-3
# Longer (s) than any slug within the limits takes to arrive with unlimited air.
_VALVE_OPEN = 600.0
_SAMPLES = 120


def wash_air(
    bore: Floats, vacuum: Floats, speed: Floats = WASH_SPEED, altitude: Floats = 0.0
) -> Floats:
    """Free air (m³/s) that the pump removes ahead of a slug at ``speed``. All in SI.

    >>> round(wash_air(0.073, 44e3) * 60_000)
    1125
    """
    atmosphere = testers_atmosphere(altitude)
    return np.pi / 4 * bore**2 * speed * (atmosphere - vacuum) / atmosphere


def start_length(wash: WashInputs, line_length: Values) -> Values:
    """The slug (m) that arrives at the wanted length after this much line (m)."""
    return wash.arrival_length + wash.length_loss * line_length


def slug_of(wash: WashInputs) -> SlugInputs:
    """The wash slug in a level line, with the whole vacuum across it and no limit on the air.

    Its film keeps its momentum. A film left at rest would push the slug on, a help that nobody
    has measured.
    """
    return SlugInputs(
        bore=wash.bore,
        slug_length=start_length(wash, wash.line_length),
        head=wash.line_vacuum / (WATER_DENSITY * GRAVITY),
        angle=0.0,
        length_loss=wash.length_loss,
        tube_length=wash.line_length,
        rise=0.0,
        hold=_VALVE_OPEN,
        fall=0.0,
        friction_law="blasius",
        density=WATER_DENSITY,
        viscosity=_WATER_VISCOSITY,
        film_speed=1.0,
    )


@dataclass(frozen=True, eq=False)
class Journey:
    """Samples in SI from rest to the receiver. ``admitted`` is free air; ``behind`` is absolute."""

    time: Array
    distance: Array
    speed: Array
    admitted: Array
    behind: Array

    @property
    def travel_time(self) -> float:
        return float(self.time[-1])

    @property
    def mean_speed(self) -> float:
        return float(self.distance[-1]) / self.travel_time


class _Line:
    """The state is the slug's speed, its distance, and the free air let in so far."""

    def __init__(self, wash: WashInputs) -> None:
        self.wash, self.area = wash, circle_area(wash.bore)
        self.atmosphere = float(testers_atmosphere(wash.altitude))
        self.friction = friction_law(slug_of(wash))

    def acceleration(self, behind: float, speed: float, distance: float) -> float:
        wash = self.wash
        length = start_length(wash, max(wash.line_length - distance, 0.0))
        head = (behind - (self.atmosphere - wash.line_vacuum)) / (WATER_DENSITY * GRAVITY)
        level, no_recoil, flat_profile = 0.0, 0.0, 1.0
        return kernels.acceleration(
            head, speed, length, wash.bore, level, self.friction(speed), no_recoil, flat_profile
        )

    def behind(self, distance: Floats, admitted: Floats) -> Floats:
        return self.atmosphere * admitted / (self.area * distance)

    def phases(self, injector: float, *, dense: bool = False) -> list[Any]:
        """The solver's results: with the atmosphere behind, then with the injector at its limit."""

        def drawing_freely(_: float, state: Array) -> tuple[float, float, float]:
            speed, distance, _ = state.tolist()
            return self.acceleration(self.atmosphere, speed, distance), speed, self.area * speed

        def throttled(_: float, state: Array) -> tuple[float, float, float]:
            speed, distance, admitted = state.tolist()
            behind = float(self.behind(distance, admitted))
            return self.acceleration(behind, speed, distance), speed, injector

        arrives = _terminal(lambda _, state: state[1] - self.wash.line_length)
        at_limit = _terminal(lambda _, state: self.area * state[0] - injector)
        options = {"dense_output": dense, "rtol": 1e-4, "atol": 1e-10}
        first = solve_ivp(
            drawing_freely, (0, np.inf), [0, 0, 0], events=[arrives, at_limit], **options
        )
        if first.t_events[0].size:
            return [first]
        start = (first.t[-1], np.inf)
        return [first, solve_ivp(throttled, start, first.y[:, -1], events=arrives, **options)]


def _terminal(event: Callable[[float, Array], float]) -> Callable[[float, Array], float]:
    event.terminal = True  # type: ignore[attr-defined]
    return event


def journey(wash: WashInputs, injector: float) -> Journey:
    """With an injector that lets in this much free air (m³/s)."""
    line = _Line(wash)
    phases = line.phases(injector, dense=True)
    even = np.linspace(0, phases[-1].t[-1], _SAMPLES)
    times = [_sample_times(phase.t, even) for phase in phases]
    speed, distance, admitted = np.hstack([p.sol(t) for p, t in zip(phases, times, strict=True)])
    behind = np.append(line.atmosphere, line.behind(distance[1:], admitted[1:]))
    return Journey(np.concatenate(times), distance, speed, admitted, behind)


def _sample_times(own: Array, even: Array) -> Array:
    """Even times, and some of the solver's own, which are dense where things change."""
    kept = np.append(own[:: 1 + own.size // _SAMPLES], own[-1])
    return np.union1d(even[(even > own[0]) & (even < own[-1])], kept)


def injector_for(wash: WashInputs, most: float) -> float:
    """The injector's flow (m³/s) for the mean speed wanted. With ``most``, air is no limit."""
    line = _Line(wash)

    @cache
    def excess_speed(injector: float) -> float:
        return float(wash.line_length / line.phases(injector)[-1].t[-1] - wash.target_speed)

    # The air behind is mostly denser than that ahead, and never denser than the atmosphere.
    least = float(wash_air(wash.bore, wash.line_vacuum, wash.target_speed, wash.altitude))
    while excess_speed(least) > 0:  # A slug that overshoots can coast in on less.
        least /= 2
    for enough in (min(line.area * wash.target_speed, most), most):
        if excess_speed(enough) >= 0:
            return float(brentq(excess_speed, least, enough, rtol=1e-3, xtol=1e-12))
    return most  # Only just reachable, within the solver's error.
