"""The terms of the balance at the inlet end of a solved manifold, for showing the working."""

from dataclasses import dataclass

from milkflow_core.manifold.case import Profile
from milkflow_core.manifold.orifice import (
    lowest_published_reynolds,
    published_coefficient,
    published_junction_loss,
    recommended_coefficient,
)
from milkflow_core.manifold.pipe import friction_and_energy, plug_factor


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


def first_balance(profile: Profile) -> Balance | None:
    """None if the first orifice passes nothing."""
    case = profile.case
    if not profile.flows[0]:
        return None
    reynolds = float(profile.orifice_reynolds[0])
    return Balance(
        float(profile.jet_speeds[0]),
        reynolds,
        published_coefficient(reynolds)
        if case.published
        else recommended_coefficient(reynolds, case.inertial_loss, case.viscous_loss),
        not case.published or reynolds >= lowest_published_reynolds(case.flow_index),
        _stretch(profile) if profile.flows[1:].any() else None,
    )


def _stretch(profile: Profile) -> Stretch:
    case = profile.case
    first, second, third = [*profile.pipe_speeds[:3].tolist(), 0.0][:3]
    friction, energy = friction_and_energy(case.pipe, second)
    recovered = (first**2 - second**2) / friction_and_energy(case.pipe, first)[1]
    recovered += (second**2 - third**2) / energy
    reynolds = float(case.reynolds(case.bore, second))
    laminar = reynolds <= case.pipe.critical_reynolds
    plug = case.pipe.plasticity * case.friction_multiplier / (friction * second**2)
    junction = published_junction_loss(reynolds) * case.density * (second - third) ** 2 / 2
    return Stretch(
        second,
        reynolds,
        plug_factor(min(plug, 1), case.flow_index) if laminar else None,
        friction,
        case.friction_scale * friction * second**2,
        junction if case.published else 0.0,
        case.density * recovered / 2 if case.recovery else 0.0,
    )
