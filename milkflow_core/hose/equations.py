"""The gas–liquid correlations of the hose paper. Every function takes arrays, in SI.

``beta`` is air's share of the volume flow, ``froude`` is U²/(gD), and ``viscosity_ratio`` is air's
viscosity over milk's.
"""

import math
from typing import Any

import numpy as np

from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.friction import churchill
from milkflow_core.physics.geometry import circle_area

HEAT_RATIO = 1.4
CHOKED_RATIO = 0.5283
RISE_ANNULAR_CONSTANT = 0.82
DESCENT_ANNULAR_CONSTANT = 2.2


def vent_mass_flow(vent: Any, pressure_ratio: Any, pressure: float, density: float) -> Any:
    """Air (kg/s) through a vent from still air at this pressure and density, with no choking."""
    k = HEAT_RATIO
    expansion = np.maximum(pressure_ratio ** (2 / k) - pressure_ratio ** ((k + 1) / k), 0)
    return 0.62 * circle_area(vent) * np.sqrt(2 * k / (k - 1) * pressure * density * expansion)


def self_similar_froude(viscosity_ratio: float) -> float:
    """Fr_a, above which the void no longer depends on speed."""
    return 9.8 * viscosity_ratio**0.1 if viscosity_ratio > 1e-3 else 1150 * viscosity_ratio**0.79


def void_coefficient(viscosity_ratio: float) -> float:
    """κ. The paper's own is illegible; this is the usual form of the same school."""
    return min(0.35 + 1.4 * viscosity_ratio**0.25, 0.8)


def plug_void(beta: Any, froude: Any, viscosity_ratio: float) -> Any:
    approach = 1 - np.exp(-4.4 * np.sqrt(froude / self_similar_froude(viscosity_ratio)))
    return void_coefficient(viscosity_ratio) * beta * approach


def drift_flux_void(beta: Any, speed: Any, bore: Any) -> Any:
    return beta * speed / (1.2 * speed + 0.35 * np.sqrt(GRAVITY * bore))


def friction_multiplier(beta: Any, froude: Any, density_ratio: Any) -> Any:
    """ψ, for air density over milk density."""
    speed_term = 0.78 * (1 - np.exp(-2.2 * np.sqrt(froude)))
    density_term = 0.22 * (1 - np.exp(-15 * density_ratio))
    return (1 - beta * (speed_term + density_term)) / (1 - beta)


def annular_number(speed: Any, density: float, air_density: Any, tension: float) -> Any:
    """W*."""
    buoyancy = ((density - air_density) / (GRAVITY * tension)) ** 0.25
    return speed * buoyancy * np.sqrt(air_density / density)


def annular_limit(constant: float, beta: Any, viscosity_ratio: float) -> Any:
    """The W* above which the flow is annular."""
    exponent = (5.3 + 115 * viscosity_ratio) * (1 - beta)
    return (constant - 0.0017 * viscosity_ratio**-0.6) * 10**exponent


def free_stream(milk_flow: Any, sine: Any, kinematic_viscosity: float) -> tuple[Any, Any]:
    """D₁ and 2 sin α / λ₁ of milk running freely down a slope with this sine."""
    factor = 0.03
    for _ in range(14):  # D₁ goes as the fifth root of λ₁, so this contracts quickly.
        diameter = (8 * factor * milk_flow**2 / (math.pi**2 * GRAVITY * sine)) ** 0.2
        factor = churchill(4 * milk_flow / (math.pi * diameter * kinematic_viscosity))
    return diameter, 2 * sine / factor


def stratified_froude_limit(beta: Any, slope_group: Any) -> Any:
    """Fr*, for ``slope_group`` = 2 sin α / λ₁."""
    return (0.2 + slope_group) * np.exp(-2.5 * beta) / (1 - beta) ** 2


def stratified_void(beta: Any, froude: Any, slope_group: Any) -> Any:
    chi = (1 - beta) ** 2 * froude / slope_group
    return np.where(chi <= 0.18, 1 - chi**0.4, 0.615 * (1 - chi))
