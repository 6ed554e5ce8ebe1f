"""A manifold's pipe and orifices, as SI functions on arrays.

The liquid follows τ = τ0 + K γ̇ⁿ, pressures are gauge, and the friction factor is Fanning's.
Equation numbers are the thesis's; what is ours says so. The arithmetic is in ``pipe``, ``orifice``
and ``balance``, which the solvers call too.

Source: W. F. Salas Valerio, Flow Distribution of Non-Newtonian Fluids from a Manifold System,
MSc thesis, Michigan State University, 1988.
"""

import math

import numpy as np

from milkflow_core.manifold import balance, orifice, pipe
from milkflow_core.manifold.case import FASTEST_JET, SLOWEST_JET
from milkflow_core.physics import rheology
from milkflow_core.physics.arrays import Array, ArrayLike, Floats, as_arrays
from milkflow_core.physics.geometry import circle_area
from milkflow_core.physics.roots import rising_root

__all__ = [
    "RECOMMENDED_INERTIAL_LOSS",
    "RECOMMENDED_VISCOUS_LOSS",
    "TESTED_BORE",
    "TESTED_CONSISTENCY",
    "TESTED_COUNT",
    "TESTED_FLOW_INDEX",
    "TESTED_ORIFICE",
    "TESTED_ORIFICE_REYNOLDS",
    "TESTED_PIPE_REYNOLDS",
    "TESTED_SPACING",
    "critical_plug",
    "critical_reynolds",
    "friction_loss",
    "generalised_reynolds",
    "hedstrom",
    "junction_loss",
    "junction_loss_coefficient",
    "laminar_energy_factor",
    "laminar_friction",
    "orifice_flow",
    "orifice_pressure",
    "plug_factor",
    "pressure_recovery",
    "published_coefficient",
    "recommended_coefficient",
    "recommended_orifice_flow",
    "turbulent_friction",
    "turbulent_share",
    "yield_friction_factor",
]

# Ours: a rounded choice guided by the thesis's data, not an optimum.
RECOMMENDED_INERTIAL_LOSS = 2.3
RECOMMENDED_VISCOUS_LOSS = 75

TESTED_BORE = (0.0158, 0.0525)
# The thesis's 3.18 mm is a 1/8 in drill.
TESTED_ORIFICE = (0.003175, 0.00794)
TESTED_COUNT = (10, 10)
TESTED_SPACING = (0.1, 0.1)
TESTED_CONSISTENCY = (0.105, 4.5)
TESTED_FLOW_INDEX = (0.68, 0.8)
# Only the upper ends of these two are limits of the experiments.
TESTED_PIPE_REYNOLDS = (0, 800)
TESTED_ORIFICE_REYNOLDS = (0, 620)


def _critical_flow(flow_index: ArrayLike, hedstrom_number: ArrayLike) -> tuple[Array, Array]:
    """Re_c and the plug there, case by case, as each needs its own root."""
    flow_index, hedstrom_number = np.broadcast_arrays(*as_arrays(flow_index, hedstrom_number))
    reynolds, plug = np.full(flow_index.shape, np.nan), np.full(flow_index.shape, np.nan)
    for place in np.ndindex(flow_index.shape):
        n, number = float(flow_index[place]), float(hedstrom_number[place])
        if math.isfinite(n + number):
            reynolds[place], plug[place] = pipe.critical_flow(n, number)
    return reynolds[()], plug[()]


def _jet_speed(density: Array, diameter: Array, mass_flow: Array | float) -> Array:
    return mass_flow / density / circle_area(diameter)


def generalised_reynolds(
    density: ArrayLike,
    diameter: ArrayLike,
    speed: ArrayLike,
    consistency: ArrayLike,
    flow_index: ArrayLike,
) -> Floats:
    """The Reynolds number of a power-law liquid, in the pipe or in an orifice.

        Re = ρ Dⁿ u^(2−n) [4n/(1+3n)]ⁿ / (8^(n−1) K)

    Args:
        density: ρ (kg/m³).
        diameter: D, the pipe's bore or the orifice's size (m).
        speed: u, the mean speed there (m/s).
        consistency: K (Pa·sⁿ).
        flow_index: n (-).

    Returns:
        Re (-), which is ρuD/μ for n = 1.

    Tested: a definition. The runs reach 800 in the pipe and 620 in the orifices.
    Source: Salas Valerio 1988, equations 9 and 37.

    >>> round(float(generalised_reynolds(1021, 0.0158, 0.82829, 1.3, 0.77)), 1)
    39.0
    """
    density, diameter, speed, consistency, flow_index = as_arrays(
        density, diameter, speed, consistency, flow_index
    )
    return rheology.generalised_reynolds(density, diameter, speed, consistency, flow_index)


def hedstrom(
    density: ArrayLike,
    bore: ArrayLike,
    consistency: ArrayLike,
    flow_index: ArrayLike,
    yield_stress: ArrayLike,
) -> Floats:
    """The Hedström number, which says how far a yield stress delays turbulence.

        He = (ρD²/K) (τ0/K)^(2/n − 1)

    Args:
        density: ρ (kg/m³).
        bore: D, the pipe's inside diameter (m).
        consistency: K (Pa·sⁿ).
        flow_index: n, below 2 (-).
        yield_stress: τ0 (Pa).

    Returns:
        He (-); 0 with no yield stress.

    Tested: a definition. No run had a yield stress.
    Source: Salas Valerio 1988, equation 13.

    >>> hedstrom(1000, 0.05, 0.5, 1, [0, 10]).round()
    array([  0., 100.])
    """
    density, bore, consistency, flow_index, yield_stress = as_arrays(
        density, bore, consistency, flow_index, yield_stress
    )
    return pipe.hedstrom(density, bore, consistency, flow_index, yield_stress)


def yield_friction_factor(density: ArrayLike, speed: ArrayLike, yield_stress: ArrayLike) -> Floats:
    """The friction factor that the yield stress alone would give. Over f, it is the plug ξ.

        f ξ = 2τ0 / (ρu²)

    Args:
        density: ρ (kg/m³).
        speed: u, the mean speed in the pipe, above zero (m/s).
        yield_stress: τ0 (Pa).

    Returns:
        f ξ (-).

    Tested: a definition. No run had a yield stress.
    Source: Salas Valerio 1988, equation 11.

    >>> float(yield_friction_factor(1000, 0.5, 10))
    0.08
    """
    density, speed, yield_stress = as_arrays(density, speed, yield_stress)
    return pipe.yield_friction_factor(density, speed, yield_stress)


def plug_factor(plug: ArrayLike, flow_index: ArrayLike) -> Floats:
    """The factor by which an unsheared core lowers the Reynolds number in laminar friction.

        ψ = (1−ξ)^(1+n) [(1−ξ)² + 2ξ(1−ξ)(1+3n)/(1+2n) + ξ²(1+3n)/(1+n)]ⁿ

    Args:
        plug: ξ, the yield stress over the wall stress, from 0 to 1 (-).
        flow_index: n (-).

    Returns:
        ψ (-); 1 with no plug.

    Tested: against the integrated velocity profile. No run had a yield stress.
    Source: Salas Valerio 1988, equation 10.

    >>> plug_factor([0, 0.3], 0.5).round(4)
    array([1.    , 0.6321])
    """
    plug, flow_index = as_arrays(plug, flow_index)
    return pipe.plug_factor(plug, flow_index)


def laminar_friction(
    reynolds: ArrayLike, flow_index: ArrayLike, yield_friction: ArrayLike = 0.0
) -> Floats:
    """The friction factor of laminar flow, solved together with the plug that it implies.

        f = 16 / (ψ(ξ) Re), with f ξ = 2τ0 / (ρu²)

    Args:
        reynolds: Re, the pipe's generalised number, above zero (-).
        flow_index: n (-).
        yield_friction: f ξ, from ``yield_friction_factor``; 0 with no yield stress (-).

    Returns:
        Fanning's f (-).

    Tested: Re under 800 and n of 0.68 to 0.8, with no yield stress.
    Source: Salas Valerio 1988, equations 8, 10 and 11.

    >>> round(float(laminar_friction(38.998, 0.77)), 5)
    0.41028
    """
    reynolds, flow_index, yield_friction = as_arrays(reynolds, flow_index, yield_friction)
    no_plug = yield_friction == 0
    yielding = np.where(no_plug, 1.0, yield_friction)  # a stand-in, as the solution divides by it
    with_plug = yielding * pipe.wall_over_yield(reynolds, flow_index, yielding)
    return np.where(no_plug, pipe.friction_without_plug(reynolds), with_plug)[()]


def turbulent_friction(
    reynolds: ArrayLike, flow_index: ArrayLike, yield_friction: ArrayLike = 0.0
) -> Floats:
    """The friction factor of turbulent flow in a smooth pipe.

        1/√f = 0.45 − 2.75/n + (1.97/n) ln{(1−ξ) Re [(1+3n)/(4n)]ⁿ f^(1−n/2)}

    Args:
        reynolds: Re, the pipe's generalised number, above the critical one (-).
        flow_index: n (-).
        yield_friction: f ξ, from ``yield_friction_factor``; 0 with no yield stress (-).

    Returns:
        Fanning's f (-).

    Tested: by no measurement, as every run was laminar.
    Source: Salas Valerio 1988, lines 3950 to 3980 of the program, with equation 11.

    >>> turbulent_friction([1e5, 1e4], [1, 0.5]).round(6)
    array([0.004421, 0.00417 ])
    """
    reynolds, flow_index, yield_friction = as_arrays(reynolds, flow_index, yield_friction)
    return pipe.turbulent_friction(reynolds, flow_index, yield_friction)


def laminar_energy_factor(plug: ArrayLike, flow_index: ArrayLike) -> Floats:
    """The factor α in laminar flow's kinetic energy per unit mass, u²/α. Turbulent flow has 2.

        α = 2 P³ (2+3n)(3+5n)(3+4n) / [(1+2n)² (1+3n)² S]
        P = 1 + 3n + 2n² + 2nξ + 2n²ξ + 2n²ξ²
        S = 18 + n(105 + 66ξ) + n²(243 + 306ξ + 85ξ²) + n³(279 + 522ξ + 350ξ²)
            + n⁴(159 + 390ξ + 477ξ²) + n⁵(36 + 108ξ + 216ξ²)

    Args:
        plug: ξ, the yield stress over the wall stress, from 0 to 1 (-).
        flow_index: n (-).

    Returns:
        α (-); 1 for a Newtonian liquid, and 2 for a plug that fills the pipe.

    Tested: against the integrated velocity profile, not by measurement.
    Source: Salas Valerio 1988, equation 20, with +66ξ where it prints −66ξ.

    >>> laminar_energy_factor([0, 0.5, 1], 1).round(4)
    array([1.    , 1.3137, 2.    ])
    """
    plug, flow_index = as_arrays(plug, flow_index)
    return pipe.laminar_energy_factor(plug, flow_index)


def critical_plug(flow_index: ArrayLike, hedstrom_number: ArrayLike) -> Floats:
    """The plug at which laminar flow ends.

        ξc^(2/n − 1) / (1 − ξc)^(2/n + 1) = n He / [3232 (2+n)^((2+n)/(1+n))]

    Args:
        flow_index: n, below 2 (-).
        hedstrom_number: He, from ``hedstrom`` (-).

    Returns:
        ξc, the yield stress over the wall stress (-).

    Tested: by no measurement, as every run was laminar.
    Source: Salas Valerio 1988, equation 15, with its garbled exponent restored.

    >>> round(float(critical_plug(1, 1e5)), 4)
    0.5484
    """
    _, plug = _critical_flow(flow_index, hedstrom_number)
    return plug


def critical_reynolds(flow_index: ArrayLike, hedstrom_number: ArrayLike = 0.0) -> Floats:
    """The Reynolds number at which laminar flow ends.

        Re_c = 6464 n (2+n)^((2+n)/(1+n)) ψ(ξc)^(2/n − 1) / [(1+3n)² (1 − ξc)^(2/n + 1)]

    Args:
        flow_index: n, below 2 (-).
        hedstrom_number: He, from ``hedstrom``; 0 with no yield stress (-).

    Returns:
        Re_c (-).

    Tested: by no measurement, as every run was laminar.
    Source: Salas Valerio 1988, equations 14 to 16, with their garbled exponents restored.

    >>> critical_reynolds(1, [0, 1e5]).round()
    array([2099., 6814.])
    """
    reynolds, _ = _critical_flow(flow_index, hedstrom_number)
    return reynolds


def turbulent_share(reynolds: ArrayLike, critical: ArrayLike) -> Floats:
    """How far f and α are moved from their laminar values to their turbulent ones. Ours.

        w = Re/Re_c − 1, held between 0 and 1

    Args:
        reynolds: Re, the pipe's generalised number (-).
        critical: Re_c, from ``critical_reynolds`` (-).

    Returns:
        w (-), for use as f = (1 − w) f_laminar + w f_turbulent.

    Tested: by no measurement. It is a numerical device: a jump in f can leave no balanced flow.
    Source: ours, not the thesis's.

    >>> turbulent_share([1000, 3150, 9000], 2100)
    array([0. , 0.5, 1. ])
    """
    reynolds, critical = as_arrays(reynolds, critical)
    return np.clip(pipe.past_transition(reynolds, critical), 0, 1)


def published_coefficient(reynolds: ArrayLike) -> Floats:
    """An orifice's discharge coefficient, by the thesis's fit.

        C = 0.905 Re_o^0.093 − 0.7742

    Args:
        reynolds: Re_o, the orifice's generalised number (-).

    Returns:
        C (-), as fitted: negative below Re_o = 0.187, and above 1 past 1392.

    Tested: three starch solutions, orifices of 3.18 to 7.94 mm, and Re_o up to 620.
    Source: Salas Valerio 1988, equation 43.

    >>> round(float(published_coefficient(19.56)), 4)
    0.4191
    """
    (reynolds,) = as_arrays(reynolds)
    return orifice.published_coefficient(reynolds)


def recommended_coefficient(
    reynolds: ArrayLike,
    inertial_loss: ArrayLike = RECOMMENDED_INERTIAL_LOSS,
    viscous_loss: ArrayLike = RECOMMENDED_VISCOUS_LOSS,
) -> Floats:
    """An orifice's discharge coefficient, by the law that we recommend. Ours.

        1/C² = a + b/Re_o

    Args:
        reynolds: Re_o, the orifice's generalised number, above zero (-).
        inertial_loss: a, the loss of a fast jet (-). Ours is 2.3, so C tends to 0.66.
        viscous_loss: b, the loss of a slow, thick jet (-). Ours is 75.

    Returns:
        C (-).

    Tested: three starch solutions, orifices of 3.18 to 7.94 mm in a 1.7 mm wall, Re_o up to 620.
    Source: ours, not the thesis's; a and b are a rounded choice guided by its data.

    >>> round(float(recommended_coefficient(19.56)), 4)
    0.4038
    """
    reynolds, inertial_loss, viscous_loss = as_arrays(reynolds, inertial_loss, viscous_loss)
    return orifice.recommended_coefficient(reynolds, inertial_loss, viscous_loss)


def orifice_pressure(
    density: ArrayLike, diameter: ArrayLike, mass_flow: ArrayLike, coefficient: ArrayLike
) -> Floats:
    """The pressure that drives this flow through an orifice.

        p = ρv² / (2C²), with v = q / (ρ A_o)

    Args:
        density: ρ (kg/m³).
        diameter: the orifice's size, whose area is A_o (m).
        mass_flow: q, through this orifice (kg/s).
        coefficient: C at this flow, above zero (-).

    Returns:
        p, the gauge pressure in the pipe (Pa).

    Tested: it defines C, and so holds wherever the C given does.
    Source: Salas Valerio 1988, equation 38 solved for p.

    >>> round(float(orifice_pressure(1021, 0.00476, 0.0182, 0.5109)))
    1962
    """
    density, diameter, mass_flow, coefficient = as_arrays(density, diameter, mass_flow, coefficient)
    return orifice.driving_pressure(density, _jet_speed(density, diameter, mass_flow), coefficient)


def orifice_flow(
    density: ArrayLike, diameter: ArrayLike, pressure: ArrayLike, coefficient: ArrayLike
) -> Floats:
    """The flow through an orifice whose discharge coefficient is known.

        q = ρ A_o C √(2p/ρ)

    Args:
        density: ρ (kg/m³).
        diameter: the orifice's size, whose area is A_o (m).
        pressure: p, the gauge pressure in the pipe (Pa). Zero or less gives 0.
        coefficient: C (-).

    Returns:
        q (kg/s).

    Tested: it defines C, and so holds wherever the C given does.
    Source: Salas Valerio 1988, equation 38.

    >>> round(float(orifice_flow(1021, 0.00476, 1962.3, 0.5109)), 4)
    0.0182
    """
    pressure, coefficient = as_arrays(pressure, coefficient)
    for_unit_flow = orifice_pressure(density, diameter, mass_flow=1.0, coefficient=1.0)
    return coefficient * np.sqrt(np.maximum(pressure, 0.0) / for_unit_flow)


def recommended_orifice_flow(
    density: ArrayLike,
    diameter: ArrayLike,
    pressure: ArrayLike,
    consistency: ArrayLike,
    flow_index: ArrayLike,
    inertial_loss: ArrayLike = RECOMMENDED_INERTIAL_LOSS,
    viscous_loss: ArrayLike = RECOMMENDED_VISCOUS_LOSS,
) -> Floats:
    """The flow through an orifice, solved together with the C that it implies. Ours.

        p = (ρv²/2) (a + b/Re_o), with q = ρ A_o v

    Args:
        density: ρ (kg/m³).
        diameter: the orifice's size, whose area is A_o (m).
        pressure: p, the gauge pressure in the pipe (Pa). Zero or less gives 0.
        consistency: K (Pa·sⁿ).
        flow_index: n (-).
        inertial_loss: a (-). Ours is 2.3.
        viscous_loss: b (-). Ours is 75.

    Returns:
        q (kg/s). The law takes no account of a yield stress.

    Tested: three starch solutions, orifices of 3.18 to 7.94 mm in a 1.7 mm wall, Re_o up to 620.
    Source: ours, not the thesis's; ``recommended_coefficient`` in its equations 37 and 38.

    >>> recommended_orifice_flow(1021, 0.00318, [19381, 4648], 1.3, 0.77).round(5)
    array([0.02666, 0.00952])
    """
    density, diameter, pressure, consistency, flow_index, inertial_loss, viscous_loss = as_arrays(
        density, diameter, pressure, consistency, flow_index, inertial_loss, viscous_loss
    )
    log_pressure = np.log(np.maximum(pressure, np.finfo(float).tiny))

    def excess(log_speed: Array) -> Array:
        speed = np.exp(log_speed)
        reynolds = rheology.generalised_reynolds(density, diameter, speed, consistency, flow_index)
        coefficient = orifice.recommended_coefficient(reynolds, inertial_loss, viscous_loss)
        return np.log(orifice.driving_pressure(density, speed, coefficient)) - log_pressure

    slowest = math.log(SLOWEST_JET)
    log_speed = rising_root(excess, slowest, math.log(FASTEST_JET))
    speed = np.where(log_speed <= slowest, 0.0, np.exp(log_speed))
    return speed / _jet_speed(density, diameter, mass_flow=1.0)


def friction_loss(
    density: ArrayLike,
    bore: ArrayLike,
    length: ArrayLike,
    speed: ArrayLike,
    friction_factor: ArrayLike,
) -> Floats:
    """The pressure lost to the wall along a stretch of pipe.

        Δp = 2ρ f e u² / D

    Args:
        density: ρ (kg/m³).
        bore: D, the pipe's inside diameter (m).
        length: e, such as the spacing of the orifices (m).
        speed: u, the mean speed along it (m/s).
        friction_factor: Fanning's f at that speed (-).

    Returns:
        Δp (Pa).

    Tested: it defines f. The runs had bores of 15.8 to 52.5 mm and a spacing of 0.1 m.
    Source: Salas Valerio 1988, equations 7, 17 and 25.

    >>> round(float(friction_loss(1021, 0.0158, 0.1, 0.82829, 0.41028)))
    3638
    """
    density, bore, length, speed, friction_factor = as_arrays(
        density, bore, length, speed, friction_factor
    )
    return pipe.friction_loss(pipe.friction_scale(density, bore, length), friction_factor, speed)


def junction_loss_coefficient(reynolds: ArrayLike) -> Floats:
    """The thesis's loss coefficient where a jet leaves the pipe. Our model has no such loss.

        k_f = 281.2 Re^−0.97 + 148.4

    Args:
        reynolds: Re, the pipe's generalised number just before the orifice, above zero (-).

    Returns:
        k_f (-).

    Tested: Re under 800. The thesis's own tabulated values do not support the constant 148.4.
    Source: Salas Valerio 1988, equation 42.

    >>> round(float(junction_loss_coefficient(38.998)), 2)
    156.45
    """
    (reynolds,) = as_arrays(reynolds)
    return orifice.published_junction_loss(reynolds)


def junction_loss(
    density: ArrayLike, speed_before: ArrayLike, speed_after: ArrayLike, reynolds: ArrayLike
) -> Floats:
    """The thesis's loss of pressure where a jet leaves the pipe. Our model has no such loss.

        Δp = k_f ρ (u₁ − u₂)² / 2

    Args:
        density: ρ (kg/m³).
        speed_before: u₁, in the pipe just before the orifice (m/s).
        speed_after: u₂, just past it (m/s).
        reynolds: Re, the pipe's generalised number at u₁, above zero (-).

    Returns:
        Δp (Pa).

    Tested: Re under 800. It is far too large for water.
    Source: Salas Valerio 1988, equations 7, 17 and 25, with k_f from equation 42.

    >>> round(float(junction_loss(1021, 0.8, 0.7, 38.998)))
    799
    """
    density, before, after, reynolds = as_arrays(density, speed_before, speed_after, reynolds)
    return balance.junction_loss(density, reynolds, before - after)


def pressure_recovery(
    density: ArrayLike, speed_before: ArrayLike, speed_after: ArrayLike, energy_factor: ArrayLike
) -> Floats:
    """The rise in pressure as the stream slows past an orifice, which feels half of it. Ours.

        r = ρ (u₁² − u₂²) / α

    Args:
        density: ρ (kg/m³).
        speed_before: u₁, in the pipe just before the orifice (m/s).
        speed_after: u₂, just past it (m/s).
        energy_factor: α at u₁: ``laminar_energy_factor``, or 2 in turbulent flow (-).

    Returns:
        r (Pa).

    Tested: only as part of the whole model, and only on laminar runs.
    Source: ours; it restores the kinetic terms of the thesis's equation 5, which its 21 drops.

    >>> float(pressure_recovery(1000, 1.0, 0.5, 2))
    375.0
    """
    density, before, after, energy = as_arrays(density, speed_before, speed_after, energy_factor)
    return 2 * balance.half_recovery(density, before, before - after, energy)
