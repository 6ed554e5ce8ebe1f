"""The textbook limit of stratified flow, to set beside the milkline's own fit."""

import math

import numpy as np

from milkflow_core.physics.arrays import Array
from milkflow_core.physics.constants import (
    AIR_VISCOSITY,
    ATMOSPHERE,
    FREE_AIR_DENSITY,
    GRAVITY,
    MILK_DENSITY,
)
from milkflow_core.physics.geometry import circle_area, fill_of_angle

SOURCE = (
    "Y. Taitel and A. E. Dukler, A model for predicting flow regime transitions in horizontal and "
    "near horizontal gas-liquid flow, AIChE Journal 22(1):47–55, 1976."
)
MILK_VISCOSITY = 1.34e-3  # Raw milk at 35 °C.
# Fanning's factor is the larger of 16/Re and 0.046/Re^0.2, as coefficient and power.
_FRICTION_LAWS = ((16.0, 1.0), (0.046, 0.2))


def _shear_coefficients(
    density: float, viscosity: float, hydraulic_diameter: Array
) -> list[tuple[Array, float]]:
    """For each law, ``a`` and ``b`` in wall shear = a · speed^b."""
    return [
        (factor * density / 2 * (viscosity / (density * hydraulic_diameter)) ** power, 2 - power)
        for factor, power in _FRICTION_LAWS
    ]


def boundary(bore: float, slope: float, vacuum: float) -> tuple[Array, Array]:
    """Superficial milk and air speeds (m/s, air at line vacuum) where stratified flow ends.

    Bore in m, vacuum in Pa, and ``slope`` the fall per unit length. The points run from shallow
    milk and fast air to a nearly full pipe. At each depth, the air speed is the one at which a
    wave grows, and the milk speed the one that balances the two layers' momentum at that depth.
    Depths at which the air cannot push milk up a rising line are left out.

    >>> milk, air = boundary(0.073, 0.01, 50e3)
    >>> round(float(np.interp(0.3, milk, air)), 1)
    10.9
    """
    depth = np.linspace(0.02, 0.85, 80)
    angle = 2 * np.arccos(1 - 2 * depth)
    fill = fill_of_angle(angle)
    milk_area, air_area = fill * circle_area(bore), (1 - fill) * circle_area(bore)
    milk_wall, air_wall = angle * bore / 2, (2 * math.pi - angle) * bore / 2
    surface = bore * np.sin(angle / 2)
    air_density = FREE_AIR_DENSITY * (1 - vacuum / ATMOSPHERE)
    weight, tilt = (MILK_DENSITY - air_density) * GRAVITY, math.atan(slope)

    air_speed = (1 - depth) * np.sqrt(weight * math.cos(tilt) * air_area / (air_density * surface))
    air_laws = _shear_coefficients(air_density, AIR_VISCOSITY, 4 * air_area / (air_wall + surface))
    # The theory takes the shear on the milk's surface to equal the air's shear on the wall.
    air_shear = np.max([a * air_speed**b for a, b in air_laws], axis=0)
    drive = air_shear * ((air_wall + surface) / air_area + surface / milk_area)
    milk_shear = np.maximum(drive + weight * math.sin(tilt), 0) * milk_area / milk_wall
    milk_laws = _shear_coefficients(MILK_DENSITY, MILK_VISCOSITY, 4 * milk_area / milk_wall)
    milk_speed = np.min([(milk_shear / a) ** (1 / b) for a, b in milk_laws], axis=0)

    moving = milk_speed > 0
    return (milk_speed * fill)[moving], (air_speed * (1 - fill))[moving]
