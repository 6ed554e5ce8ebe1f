"""The gas–liquid correlations of the hose paper, as SI functions on arrays.

Subscript 1 is milk and 2 is air, and pressures are absolute. The Froude number is U²/(gD), squared.
The hose falls from the claw (the descent), then rises to the milkline (the rise). Most formulas are
garbled in the paper's scan; these are rebuilt, and checked against its Tables 1 and 2.

Source: Agricultural Science Euro-North-East 21(5):614–624, 2020 (in Russian),
doi 10.30766/2072-9081.2020.21.5.614-624.
"""

import math
from typing import NamedTuple

import numpy as np

from milkflow_core.physics.arrays import Array, ArrayLike, Floats, Mask
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.friction import churchill
from milkflow_core.physics.geometry import circle_area

__all__ = [
    "CHOKED_RATIO",
    "DESCENT_ANNULAR_CONSTANT",
    "HEAT_RATIO",
    "RISE_ANNULAR_CONSTANT",
    "TESTED_MILK_FLOW",
    "VALID_VISCOSITY_RATIO",
    "FreeStream",
    "annular_limit",
    "annular_number",
    "drift_flux_void",
    "fittings_loss",
    "free_stream",
    "friction_loss",
    "friction_multiplier",
    "gravity_loss",
    "mixture_density",
    "plug_void",
    "self_similar_froude",
    "stratified_froude_limit",
    "stratified_void",
    "vent_mass_flow",
    "void_coefficient",
]

HEAT_RATIO = 1.4
CHOKED_RATIO = 0.5283
RISE_ANNULAR_CONSTANT = 0.82
DESCENT_ANNULAR_CONSTANT = 2.2
TESTED_MILK_FLOW = (0.5 / 60_000, 5 / 60_000)
VALID_VISCOSITY_RATIO = (1e-4, 0.02)


class FreeStream(NamedTuple):
    """Milk running freely down a slope: D₁ (m), and 2 sin α / λ₁ (-)."""

    diameter: Floats
    slope_group: Floats


def _floats(value: ArrayLike) -> Array:
    """Like ``as_arrays``, but a number stays a numpy scalar, on which the march runs far faster."""
    if isinstance(value, float):
        return np.float64(value)
    return np.asarray(value, dtype=float)


def _where(condition: Mask, chosen: Floats, otherwise: Floats) -> Floats:
    """``np.where``, without its cost for a single number."""
    if condition.ndim:
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def vent_mass_flow(
    vent: ArrayLike, pressure_ratio: ArrayLike, pressure: ArrayLike, density: ArrayLike
) -> Floats:
    """The air that a vent lets into the claw from still air, with no choking.

        G = 0.62 (π d²/4) √[2k/(k − 1) · p₀ρ₀ · (r^(2/k) − r^((k+1)/k))],  k = 1.4

    Args:
        vent: d, the hole's diameter (m).
        pressure_ratio: r, the claw's pressure over p₀ (-). A real vent chokes, so pass no less
            than ``CHOKED_RATIO``.
        pressure: p₀, of the air outside (Pa).
        density: ρ₀, of the air outside (kg/m³).

    Returns:
        G (kg/s); 0 where r is 1 or more.

    Tested: one hose, with a 0.8 mm vent.
    Source: Agricultural Science Euro-North-East 2020, the air through the claw's vent.

    >>> round(float(vent_mass_flow(0.0008, CHOKED_RATIO, 101_325, 1.204)) / 1.204 * 60_000, 1)
    3.7
    """
    vent, ratio, pressure, density = map(_floats, (vent, pressure_ratio, pressure, density))
    k = HEAT_RATIO
    expansion = np.maximum(ratio ** (2 / k) - ratio ** ((k + 1) / k), 0)
    return 0.62 * circle_area(vent) * np.sqrt(2 * k / (k - 1) * pressure * density * expansion)


def self_similar_froude(viscosity_ratio: ArrayLike) -> Floats:
    """The Froude number above which the void no longer depends on speed.

        Fr_a = 9.8 m^0.1 for m > 0.001, else 1150 m^0.79

    Args:
        viscosity_ratio: m, air's dynamic viscosity over milk's (-).

    Returns:
        Fr_a (-).

    Tested: given as valid for m of 0.0001 to 0.02.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow.

    >>> self_similar_froude([0.0005, 0.01]).round(2)
    array([2.84, 6.18])
    """
    ratio = _floats(viscosity_ratio)
    return _where(ratio > 1e-3, 9.8 * ratio**0.1, 1150 * ratio**0.79)


def void_coefficient(viscosity_ratio: ArrayLike) -> Floats:
    """The void over air's share of the flow, in fast plug flow.

        κ = min(0.35 + 1.4 m^0.25, 0.8)

    Args:
        viscosity_ratio: m, air's dynamic viscosity over milk's (-).

    Returns:
        κ (-).

    Tested: against the paper's tables, where it gives 2 % more than they imply.
    Source: our choice, the usual form of the Mamaev school. The paper's own κ is illegible.

    >>> void_coefficient([0.0001, 0.01, 0.02]).round(3)
    array([0.49 , 0.793, 0.8  ])
    """
    uncapped = 0.35 + 1.4 * _floats(viscosity_ratio) ** 0.25
    return _where(uncapped > 0.8, 0.8, uncapped)


def plug_void(beta: ArrayLike, froude: ArrayLike, viscosity_ratio: ArrayLike) -> Floats:
    """The share of the hose's volume that air takes in plug flow.

        φ = κ β (1 − exp(−4.4 √(Fr/Fr_a)))

    Args:
        beta: β, air's share of the volume flow (-).
        froude: Fr = U²/(gD), of the mixture (-).
        viscosity_ratio: m, air's dynamic viscosity over milk's, which sets κ and Fr_a (-).

    Returns:
        φ (-).

    Tested: one hose with a 2.5 m rise, at 0.5 to 5 L/min of milk.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow, with our κ.

    >>> round(float(plug_void(0.93, 4.41, 0.0056)), 2)
    0.67
    """
    beta, froude = _floats(beta), _floats(froude)
    approach = 1 - np.exp(-4.4 * np.sqrt(froude / self_similar_froude(viscosity_ratio)))
    return void_coefficient(viscosity_ratio) * beta * approach


def drift_flux_void(beta: ArrayLike, speed: ArrayLike, bore: ArrayLike) -> Floats:
    """A second estimate of the void in the rise, to set beside ``plug_void``.

        φ = β U / (1.2 U + 0.35 √(gD))

    Args:
        beta: β, air's share of the volume flow (-).
        speed: U, milk and air together over the bore's area (m/s).
        bore: D, the hose's inside diameter (m).

    Returns:
        φ (-).

    Tested: not against the paper's measurements.
    Source: our addition, the drift-flux form. It is not in the paper.

    >>> round(float(drift_flux_void(0.93, 0.78, 0.014)), 2)
    0.68
    """
    beta, speed, bore = _floats(beta), _floats(speed), _floats(bore)
    return beta * speed / (1.2 * speed + 0.35 * np.sqrt(GRAVITY * bore))


def mixture_density(air_share: ArrayLike, density: ArrayLike, air_density: ArrayLike) -> Floats:
    """The density of milk and air together, as they lie in the hose or as they flow.

        ρ_φ = (1 − φ) ρ₁ + φ ρ₂,  ρ_β = (1 − β) ρ₁ + β ρ₂

    Args:
        air_share: the void φ for ρ_φ, or air's share of the flow β for ρ_β (-).
        density: ρ₁, of the milk (kg/m³).
        air_density: ρ₂, at the hose's pressure (kg/m³).

    Returns:
        ρ_φ or ρ_β (kg/m³).

    Tested: a definition, which holds for any mixture.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow.

    >>> mixture_density([0, 0.5, 1], 1029, 0.6).round(1).tolist()
    [1029.0, 514.8, 0.6]
    """
    share, density, air_density = _floats(air_share), _floats(density), _floats(air_density)
    return density - share * (density - air_density)


def friction_multiplier(beta: ArrayLike, froude: ArrayLike, density_ratio: ArrayLike) -> Floats:
    """Friction in plug flow over that of an even mixture at the same speed.

        ψ = [1 − 0.78 β (1 − e^(−2.2√Fr)) − 0.22 β (1 − e^(−15 ρ₂/ρ₁))] / (1 − β)

    Args:
        beta: β, air's share of the volume flow, below 1 (-).
        froude: Fr = U²/(gD), of the mixture (-).
        density_ratio: ρ₂/ρ₁, air's density over milk's (-).

    Returns:
        ψ (-).

    Tested: one hose at 0.5 to 5 L/min of milk; its printed friction cannot be reproduced.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow.

    >>> friction_multiplier([0, 0.93], 4.41, 0.0006).round(1)
    array([1., 4.])
    """
    beta, froude, density_ratio = _floats(beta), _floats(froude), _floats(density_ratio)
    speed_term = 0.78 * (1 - np.exp(-2.2 * np.sqrt(froude)))
    density_term = 0.22 * (1 - np.exp(-15 * density_ratio))
    return (1 - beta * (speed_term + density_term)) / (1 - beta)


def gravity_loss(density: ArrayLike, height: ArrayLike) -> Floats:
    """The vacuum spent on lifting the mixture, over a stretch where its density is even.

        Δp = ρ_φ g Δz

    Args:
        density: ρ_φ, the ``mixture_density`` at the void (kg/m³).
        height: Δz, negative for a fall (m).

    Returns:
        Δp (Pa).

    Tested: one hose at 0.5 to 5 L/min of milk; run as published, 1 to 4 % below its tables.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow.

    >>> round(float(gravity_loss(350, 1.9)))
    6524
    """
    return _floats(density) * GRAVITY * _floats(height)


def friction_loss(
    multiplier: ArrayLike,
    friction_factor: ArrayLike,
    length: ArrayLike,
    bore: ArrayLike,
    flowing_density: ArrayLike,
    speed: ArrayLike,
) -> Floats:
    """The vacuum lost to the wall in plug flow, over a stretch where the speed is even.

        Δp = ψ λ (l/D) ρ_β U²/2

    Args:
        multiplier: ψ, from ``friction_multiplier`` (-).
        friction_factor: λ, Darcy's factor at the mixture's Reynolds number (-).
        length: l, along the hose (m).
        bore: D, the hose's inside diameter (m).
        flowing_density: ρ_β, the ``mixture_density`` at air's share of the flow (kg/m³).
        speed: U, milk and air together over the bore's area (m/s).

    Returns:
        Δp (Pa).

    Tested: one hose at 0.5 to 5 L/min of milk; its printed friction cannot be reproduced.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow. Taking ρ_β is our
        reading: ρ_φ, which the text suggests, overshoots the paper's totals by 7 to 31 %.

    >>> round(float(friction_loss(4, 0.06, 2.5, 0.014, 73, 0.78)))
    952
    """
    multiplier, factor, length = _floats(multiplier), _floats(friction_factor), _floats(length)
    bore, density, speed = _floats(bore), _floats(flowing_density), _floats(speed)
    return multiplier * factor * density * speed**2 * (length / (2 * bore))


def fittings_loss(fittings: ArrayLike, density: ArrayLike, speed: ArrayLike) -> Floats:
    """The vacuum lost in bends, valves and meters.

        Δp = Σξ ρ_φ U²/2

    Args:
        fittings: Σξ, the sum of their loss coefficients (-).
        density: ρ_φ, the ``mixture_density`` at the void (kg/m³).
        speed: U, milk and air together over the bore's area (m/s).

    Returns:
        Δp (Pa).

    Tested: not on its own; the paper's tables have no column for it.
    Source: Agricultural Science Euro-North-East 2020, the rise in plug flow.

    >>> round(float(fittings_loss(2, 350, 0.78)))
    213
    """
    return _floats(fittings) * _floats(density) * _floats(speed) ** 2 / 2


def annular_number(
    speed: ArrayLike, density: ArrayLike, air_density: ArrayLike, tension: ArrayLike
) -> Floats:
    """The mixture's speed in the form that decides whether its flow is annular.

        W* = U ((ρ₁ − ρ₂)/(gσ))^0.25 (ρ₂/ρ₁)^0.5

    Args:
        speed: U, milk and air together over the bore's area (m/s).
        density: ρ₁, of the milk (kg/m³).
        air_density: ρ₂, at the hose's pressure (kg/m³).
        tension: σ, milk's surface tension (N/m).

    Returns:
        W* (-), to compare with ``annular_limit``.

    Tested: one hose, where it gives 0.14 to 0.21 and the paper prints 0.23 to 0.37.
    Source: Agricultural Science Euro-North-East 2020, the limit of annular flow.

    >>> round(float(annular_number(0.78, 1029, 0.64, 0.05)), 2)
    0.13
    """
    speed, density, air_density, tension = map(_floats, (speed, density, air_density, tension))
    buoyancy = ((density - air_density) / (GRAVITY * tension)) ** 0.25
    return speed * buoyancy * np.sqrt(air_density / density)


def annular_limit(constant: ArrayLike, beta: ArrayLike, viscosity_ratio: ArrayLike) -> Floats:
    """The ``annular_number`` above which the flow is annular.

        W = (w − 0.0017 m^(−0.6)) · 10^((5.3 + 115 m)(1 − β))

    Args:
        constant: w, ``RISE_ANNULAR_CONSTANT`` or ``DESCENT_ANNULAR_CONSTANT`` (-).
        beta: β, air's share of the volume flow (-).
        viscosity_ratio: m, air's dynamic viscosity over milk's, above zero (-).

    Returns:
        W (-).

    Tested: one hose, which stayed below it; within 2 % of its tables for the rise.
    Source: Agricultural Science Euro-North-East 2020, the limit of annular flow.

    >>> round(float(annular_limit(RISE_ANNULAR_CONSTANT, 0.93, 0.0056)), 1)
    2.0
    """
    constant, beta, ratio = _floats(constant), _floats(beta), _floats(viscosity_ratio)
    exponent = (5.3 + 115 * ratio) * (1 - beta)
    return (constant - 0.0017 * ratio**-0.6) * 10**exponent


def free_stream(
    milk_flow: ArrayLike, sine: ArrayLike, kinematic_viscosity: ArrayLike
) -> FreeStream:
    """The stream that milk forms as it runs freely down the descent.

        λ₁ U₁²/(2 g D₁) = sin α,  D₁ = √(4 Q₁/(π U₁)),  λ₁ = λ(U₁ D₁/ν₁)

    Args:
        milk_flow: Q₁, above zero (m³/s).
        sine: sin α, the descent's drop over its length, above zero (m/m).
        kinematic_viscosity: ν₁, of the milk (m²/s).

    Returns:
        ``diameter``, D₁ (m), and ``slope_group``, 2 sin α / λ₁ (-).

    Tested: one hose with a 0.5 m descent, whose tables imply a group of 20.42 at every flow.
    Source: Agricultural Science Euro-North-East 2020, the descent. Churchill's λ is our choice.

    >>> round(float(free_stream(2.5 / 60_000, 0.5, 1.75e-6).diameter), 4)
    0.0064
    """
    milk_flow, sine, viscosity = _floats(milk_flow), _floats(sine), _floats(kinematic_viscosity)
    factor = _floats(0.03)
    for _ in range(14):  # D₁ goes as the fifth root of λ₁, so this contracts quickly.
        diameter = (8 * factor * milk_flow**2 / (math.pi**2 * GRAVITY * sine)) ** 0.2
        factor = churchill(4 * milk_flow / (math.pi * diameter * viscosity))
    return FreeStream(diameter, 2 * sine / factor)


def stratified_froude_limit(beta: ArrayLike, slope_group: ArrayLike) -> Floats:
    """The Froude number below which the descent is stratified, and above which it has plugs.

        Fr* = (0.2 + 2 sin α/λ₁) e^(−2.5β) / (1 − β)²

    Args:
        beta: β, air's share of the volume flow, below 1 (-).
        slope_group: 2 sin α / λ₁, from ``free_stream`` (-).

    Returns:
        Fr* (-).

    Tested: one hose with a 0.5 m descent, at 0.5 to 5 L/min of milk; within 1.5 % of its tables.
    Source: Agricultural Science Euro-North-East 2020, the descent.

    >>> round(float(stratified_froude_limit(0.93, 20.42)))
    411
    """
    beta, slope_group = _floats(beta), _floats(slope_group)
    return (0.2 + slope_group) * np.exp(-2.5 * beta) / (1 - beta) ** 2


def stratified_void(beta: ArrayLike, froude: ArrayLike, slope_group: ArrayLike) -> Floats:
    """The share of the descent's volume that air takes in stratified flow.

        φ = 1 − χ^0.4 for χ ≤ 0.18, else 0.615 (1 − χ);  χ = λ₁ (1 − β)² Fr/(2 sin α)

    Args:
        beta: β, air's share of the volume flow (-).
        froude: Fr = U²/(gD), of the mixture (-).
        slope_group: 2 sin α / λ₁, from ``free_stream`` (-).

    Returns:
        φ (-). It means nothing past ``stratified_froude_limit``, and may be negative there.

    Tested: one hose with a 0.5 m descent, at 0.5 to 5 L/min of milk; within 0.01 of its tables.
    Source: Agricultural Science Euro-North-East 2020, the descent.

    >>> round(float(stratified_void(0.93, 4.41, 20.42)), 2)
    0.94
    """
    beta, froude, slope_group = _floats(beta), _floats(froude), _floats(slope_group)
    chi = (1 - beta) ** 2 * froude / slope_group
    return _where(chi <= 0.18, 1 - chi**0.4, 0.615 * (1 - chi))
