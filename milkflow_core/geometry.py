"""Full and partly filled circles."""

import math

import numpy as np
from scipy.optimize import brentq

from milkflow_core.units import Array, Values


def circle_area(diameter: Values) -> Values:
    return math.pi / 4 * diameter**2


def fill_of_angle(angle: Array) -> Array:
    """The filled share of a circle's area when the wetted wall spans this angle (rad)."""
    return (angle - np.sin(angle)) / (2 * math.pi)


def wetted_angle(fill: float) -> float:
    """The angle (rad) that the wetted wall spans at this share of the area."""
    return float(brentq(lambda a: a - math.sin(a) - 2 * math.pi * fill, -1e-9, 2 * math.pi + 1e-3))


def depth_fraction(fill: float) -> float:
    """Liquid depth over diameter at this share of the area.

    >>> round(depth_fraction(0.5), 3), round(depth_fraction(0.2), 3)
    (0.5, 0.254)
    """
    return (1 - math.cos(wetted_angle(fill) / 2)) / 2
