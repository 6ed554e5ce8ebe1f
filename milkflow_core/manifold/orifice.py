"""The pressure that drives a jet: the recommended law and the thesis's fits.

Like those in ``pipe``, these are kernels on floats or arrays, which ``equations`` wraps.
"""

from typing import Generic, NamedTuple

import numpy as np

from milkflow_core.manifold._nozzle import Nozzle, with_nozzle
from milkflow_core.manifold.pipe import reynolds_at
from milkflow_core.physics.arrays import Values

_FIT_SCALE, _FIT_POWER, _FIT_OFFSET = 0.905, 0.093, 0.7742
_GAP_POWER = 0.05


class Orifice(NamedTuple, Generic[Values]):
    """One liquid in one orifice, or in an array of them."""

    flow_index: float
    published: bool
    density: Values | float
    unit_reynolds: Values  # at 1 m/s
    inertial_loss: Values | float  # a
    viscous_loss: Values | float  # b
    nozzle: Nozzle[Values] | None = None  # only with the recommended law


def velocity_head(density: Values | float, speed: Values) -> Values:
    """ρv²/2, in Pa."""
    return density / 2 * speed * speed


def driving_pressure(density: Values | float, speed: Values, coefficient: Values) -> Values:
    """(38) solved for the pressure (Pa)."""
    return velocity_head(density, speed) / coefficient**2


def recommended_heads(
    reynolds: Values, inertial_loss: Values | float, viscous_loss: Values | float
) -> Values:
    """Our law for the velocity heads that a jet takes: 1/C² = a + b/Re."""
    return inertial_loss + viscous_loss / reynolds


def recommended_coefficient(
    reynolds: Values, inertial_loss: Values | float, viscous_loss: Values | float
) -> Values:
    """The discharge coefficient C of our law."""
    return recommended_heads(reynolds, inertial_loss, viscous_loss) ** -0.5


def published_coefficient(reynolds: Values) -> Values:
    """C′ of (43). Negative below Re = 0.187 and above 1 past 1392."""
    return _FIT_SCALE * reynolds**_FIT_POWER - _FIT_OFFSET


def published_junction_loss(reynolds: Values) -> Values:
    """k_f of (42), at the pipe's Reynolds number."""
    return 281.2 * reynolds**-0.97 + 148.4


def lowest_published_reynolds(n: Values) -> Values:
    """Below this, (43) would need more pressure to pass less liquid."""
    return (_FIT_OFFSET / _FIT_SCALE / (1 - _FIT_POWER * (2 - n))) ** (1 / _FIT_POWER)


def jet_pressure(orifice: Orifice[Values], speed: Values) -> tuple[Values, Values]:
    """The pressure (Pa) behind a jet of this speed, above zero, and d ln p / d ln v."""
    n = orifice.flow_index
    reynolds = reynolds_at(orifice.unit_reynolds, speed, n)
    if not orifice.published:
        heads = recommended_heads(reynolds, orifice.inertial_loss, orifice.viscous_loss)
        # The pressure rises as v², less so the larger the viscous part, which rises as vⁿ.
        slope = 2 - (2 - n) * (orifice.viscous_loss / reynolds) / heads
        if orifice.nozzle:
            heads, slope = with_nozzle(orifice.nozzle, speed, heads, slope)
        return velocity_head(orifice.density, speed) * heads, slope
    # Under the fit's turning point the pressure follows v^0.05, so the orifice is almost dry.
    lowest = lowest_published_reynolds(n)
    if isinstance(reynolds, np.ndarray):
        held = np.maximum(reynolds, lowest)
    else:
        held = lowest if reynolds < lowest else reynolds
    coefficient = published_coefficient(held)
    gap_factor = (held / reynolds) ** ((2 - _GAP_POWER) / (2 - n))  # 1 above the turning point
    pressure = driving_pressure(orifice.density, speed, coefficient) * gap_factor
    slope = 2 - 2 * (2 - n) * _FIT_POWER * (1 + _FIT_OFFSET / coefficient)
    return pressure, slope + _GAP_POWER * (reynolds <= lowest)
