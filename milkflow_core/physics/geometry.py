"""Full and partly filled circles."""

import math

import numpy as np

from milkflow_core.physics.arrays import Array, Floats, Values
from milkflow_core.physics.roots import rising_root


def circle_area(diameter: Values) -> Values:
    return math.pi / 4 * diameter**2


def fill_of_angle(angle: Array) -> Array:
    """The filled share of a circle's area when the wetted wall spans this angle (rad)."""
    return (angle - np.sin(angle)) / (2 * math.pi)


def wetted_angle(fill: Floats) -> Array:
    """The angle (rad) that the wetted wall spans at this share of the area."""
    return rising_root(
        lambda angle, wanted: fill_of_angle(angle) - wanted, 0.0, 2 * math.pi, np.asarray(fill)
    )


def depth_fraction(fill: float) -> float:
    """Liquid depth over diameter at this share of the area.

    >>> round(depth_fraction(0.5), 3), round(depth_fraction(0.2), 3)
    (0.5, 0.254)
    """
    return (1 - math.cos(wetted_angle(fill) / 2)) / 2
