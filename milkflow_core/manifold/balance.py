"""The pressure balance between neighbouring orifices, for both solvers and for the working.

    p(i−1) + r(i−1)/2 + r(i)/2 + tilt = p(i) + friction(i) + junction(i)

``speed`` is the pipe's just before orifice i, and ``draw`` is how much it falls there. An orifice
feels the mean of the pressures on its two sides, so half of its recovery r lies on each.
"""

from dataclasses import dataclass
from typing import Generic, NamedTuple

from milkflow_core.manifold._nozzle import added_heads
from milkflow_core.manifold.case import Case, Profile
from milkflow_core.manifold.orifice import (
    lowest_published_reynolds,
    published_coefficient,
    published_junction_loss,
    recommended_coefficient,
)
from milkflow_core.manifold.pipe import (
    Pipe,
    friction_and_energy,
    friction_loss,
    plug_factor,
    reynolds_at,
)
from milkflow_core.physics.arrays import Values


class Stream(NamedTuple, Generic[Values]):
    """The liquid along the pipe, and which terms count. Arrays have a row for each manifold."""

    pipe: Pipe[Values]
    density: Values
    friction_scale: Values
    has_junction_loss: bool
    has_recovery: bool
    tilt_gain: Values | float = 0.0


@dataclass(slots=True)
class Terms(Generic[Values]):
    """What one orifice adds to the balance, in Pa."""

    loss: Values  # the friction on the way to it, and its junction loss
    junction: Values
    half_recovery: Values


def stream_of(case: Case) -> Stream[float]:
    return Stream(
        pipe=case.pipe,
        density=case.density,
        friction_scale=case.friction_scale,
        has_junction_loss=case.published,
        has_recovery=case.recovery,
        tilt_gain=case.tilt_gain,
    )


def junction_loss(density: Values, reynolds: Values, draw: Values) -> Values:
    """The thesis's loss (Pa) where a jet leaves the pipe."""
    return published_junction_loss(reynolds) * (density / 2) * draw * draw


def half_recovery(density: Values, speed: Values, draw: Values, energy: Values | float) -> Values:
    """Half of r = ρ Δ(u²)/α, in Pa. Δ(u²) is factored, so that a tiny draw keeps its digits."""
    return density / 2 * draw * (2 * speed - draw) / energy


def terms_from(
    stream: Stream[Values],
    speed: Values,
    draw: Values,
    friction_factor: Values,
    energy: Values | float,
) -> Terms[Values]:
    """The terms at one orifice, where the friction factor and α at ``speed`` are known."""
    loss = friction_loss(stream.friction_scale, friction_factor, speed)
    junction = recovered = 0.0 * speed
    if stream.has_junction_loss:
        reynolds = reynolds_at(stream.pipe.unit_reynolds, speed, stream.pipe.flow_index)
        junction = junction_loss(stream.density, reynolds, draw)
        loss = loss + junction
    if stream.has_recovery:
        recovered = half_recovery(stream.density, speed, draw, energy)
    return Terms(loss, junction, recovered)


def terms_at(stream: Stream[Values], speed: Values, draw: Values) -> Terms[Values]:
    """The terms at one orifice."""
    friction_factor, energy = friction_and_energy(stream.pipe, speed)
    return terms_from(stream, speed, draw, friction_factor, energy)


def sides(
    upstream: Values | float, pressure: Values | float, terms: Terms[Values]
) -> tuple[Values, Values]:
    """The pressure supplied to an orifice and the pressure spent, equal when they balance.

    ``upstream`` is the pressure just past the orifice before: its own, plus half its recovery.
    """
    return upstream + terms.half_recovery, pressure + terms.loss


@dataclass(frozen=True)
class Stretch:
    """The pipe from the first orifice to the second. ``plug_factor`` is None unless laminar."""

    speed: float
    reynolds: float
    plug_factor: float | None
    friction_factor: float
    friction_loss: float
    junction_loss: float
    recovery: float


@dataclass(frozen=True)
class Balance:
    """``law_holds`` is False where the jet is too slow for the thesis's fit."""

    jet_speed: float
    jet_reynolds: float
    coefficient: float
    law_holds: bool
    stretch: Stretch | None
    nozzle_heads: float = 0.0  # the velocity heads that a nozzle adds


def first_balance(profile: Profile) -> Balance | None:
    """The figures at the inlet end, to show the working. None if the first orifice is dry."""
    if profile.halves:
        return first_balance(profile.halves[-1])
    case = profile.case
    if not profile.flows[0]:
        return None
    reynolds = float(profile.orifice_reynolds[0])
    if case.published:
        coefficient = published_coefficient(reynolds)
    else:
        coefficient = recommended_coefficient(reynolds, case.inertial_loss, case.viscous_loss)
    jet_speed, nozzle = float(profile.jet_speeds[0]), case.each_orifice[0].nozzle
    return Balance(
        jet_speed=jet_speed,
        nozzle_heads=added_heads(nozzle, jet_speed) if nozzle else 0.0,
        jet_reynolds=reynolds,
        coefficient=coefficient,
        law_holds=not case.published or reynolds >= lowest_published_reynolds(case.flow_index),
        stretch=_stretch(profile) if profile.flows[1:].any() else None,
    )


def _stretch(profile: Profile) -> Stretch:
    case, stream = profile.case, stream_of(profile.case)
    speeds: list[float] = [*profile.pipe_speeds[:3].tolist(), 0.0]  # still past the last orifice
    inlet_speed, speed, onward_speed = speeds[:3]
    friction_factor, energy = friction_and_energy(case.pipe, speed)
    first = terms_at(stream, inlet_speed, inlet_speed - speed)
    second = terms_from(stream, speed, speed - onward_speed, friction_factor, energy)
    reynolds = case.reynolds(case.bore, speed)
    laminar = reynolds <= case.pipe.critical_reynolds
    # The multiplier is empirical, so the plug is that of the friction without it.
    plug = case.pipe.unit_yield_friction * case.friction_multiplier / (friction_factor * speed**2)
    return Stretch(
        speed=speed,
        reynolds=reynolds,
        plug_factor=plug_factor(min(plug, 1), case.flow_index) if laminar else None,
        friction_factor=friction_factor,
        friction_loss=friction_loss(stream.friction_scale, friction_factor, speed),
        junction_loss=second.junction,
        recovery=first.half_recovery + second.half_recovery,
    )
