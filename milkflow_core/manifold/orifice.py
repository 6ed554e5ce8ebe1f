"""The pressure that drives a jet: the recommended law and the thesis's fits."""

from typing import Any, NamedTuple

import numpy as np

_FIT_SCALE, _FIT_POWER, _FIT_OFFSET = 0.905, 0.093, 0.7742
_GAP_POWER = 0.05


class Orifice(NamedTuple):
    """One liquid in one orifice. The last four fields may be arrays."""

    flow_index: float
    published: bool
    half_density: Any
    unit_reynolds: Any  # at 1 m/s
    inertial_loss: Any  # a
    viscous_loss: Any  # b


def recommended_coefficient(reynolds: Any, inertial_loss: float, viscous_loss: float) -> Any:
    """The discharge coefficient C, from 1/C² = a + b/Re."""
    return (inertial_loss + viscous_loss / reynolds) ** -0.5


def published_coefficient(reynolds: Any) -> Any:
    """C′ of (43). Negative below Re = 0.187 and above 1 past 1392."""
    return _FIT_SCALE * reynolds**_FIT_POWER - _FIT_OFFSET


def published_junction_loss(reynolds: Any) -> Any:
    """k_f of (42), at the pipe's Reynolds number."""
    return 281.2 * reynolds**-0.97 + 148.4


def lowest_published_reynolds(n: float) -> float:
    """Below this, (43) would need more pressure to pass less liquid."""
    return (_FIT_OFFSET / _FIT_SCALE / (1 - _FIT_POWER * (2 - n))) ** (1 / _FIT_POWER)


def jet_pressure(orifice: Orifice, speed: Any) -> tuple[Any, Any]:
    """The pressure (Pa) behind a jet of this speed, above zero, and d ln p / d ln v."""
    n = orifice.flow_index
    head = orifice.half_density * speed * speed
    reynolds = orifice.unit_reynolds * speed ** (2 - n)
    if not orifice.published:
        viscous = orifice.viscous_loss / reynolds
        loss = orifice.inertial_loss + viscous
        return head * loss, 2 - (2 - n) * viscous / loss
    # Under the fit's turning point the pressure follows v^0.05, so the orifice is almost dry.
    lowest = lowest_published_reynolds(n)
    held = (np.maximum if isinstance(speed, np.ndarray) else max)(reynolds, lowest)
    coefficient = published_coefficient(held)
    pressure = head / coefficient**2 * (held / reynolds) ** ((2 - _GAP_POWER) / (2 - n))
    slope = 2 - 2 * (2 - n) * _FIT_POWER * (1 + _FIT_OFFSET / coefficient)
    return pressure, slope + _GAP_POWER * (reynolds <= lowest)
