"""Darcy friction factors of a smooth pipe."""

import numpy as np

from milkflow_core.physics.arrays import Values


def blasius(reynolds: Values) -> Values:
    """Turbulent flow, Re 4e3 to 1e5.

    >>> round(blasius(1e4), 5)
    0.03164
    """
    return 0.3164 * reynolds**-0.25


def churchill(reynolds: Values) -> Values:
    """Churchill (1977): laminar to turbulent with no jump.

    >>> round(float(churchill(100.0)), 4), round(float(churchill(1e5)), 4)
    (0.64, 0.0179)
    """
    # Below Re 100 the formula equals 64/Re, and its powers would overflow near zero.
    bounded = np.maximum(reynolds, 100.0)
    turbulent = (2.457 * 0.9 * np.log(bounded / 7)) ** 16 + (37530 / bounded) ** 16
    return 8 * ((8 / bounded) ** 12 + turbulent**-1.5) ** (1 / 12) * bounded / reynolds
