"""Milkline fill and the change from stratified to slug flow, as SI functions on arrays.

The paper's fits are dimensional: d is the bore in mm, S the slope in %, and flows are in L/min on
one slope, air as free air. These functions take SI and convert. Equation numbers are the paper's.

Source: D. J. Reinemann and G. A. Mein, Transactions of the ASAE 38(3):975–978, 1995.
"""

import numpy as np

from milkflow_core.physics.arrays import Array, ArrayLike, Floats, as_arrays
from milkflow_core.physics.constants import ATMOSPHERE
from milkflow_core.physics.geometry import circle_area, wetted_angle
from milkflow_core.physics.roots import rising_root

__all__ = [
    "STEADY_AIR_RATIO",
    "TESTED_BORE",
    "TESTED_FILL",
    "TESTED_SLOPE",
    "TESTED_STEADY_AIR_RATIO",
    "design_air_ratio",
    "fill_fraction",
    "flow_at_fill",
    "least_slope",
    "manning_flow",
    "max_milk_flow",
    "most_transient_air",
    "superficial_air_speed",
    "total_air",
    "transition_air",
    "transition_air_speed",
    "transition_air_speed_fitted",
]

STEADY_AIR_RATIO = 2.2
# The paper's 48 mm is nominal 2 in tube, whose bore is 47.5 mm.
TESTED_BORE = (0.0475, 0.098)
TESTED_SLOPE = (0.005, 0.02)
TESTED_FILL = (0.2, 0.7)
TESTED_STEADY_AIR_RATIO = (1.5, 3.0)

_LITRE_A_MINUTE = 1e-3 / 60
_NEARLY_FULL = 1 - 1e-9


def _transition_product(bore: Array, slope: Floats) -> Array:
    """Milk flow times total free air at the transition, in (m³/s)²."""
    return 8.9e-6 * (np.maximum(slope, 0.0) * 100) * (bore * 1e3) ** 5 * _LITRE_A_MINUTE**2


def _gravity_term(bore: Array, slope: Array) -> Array:
    """What multiplies F^(8/3) in (6), in (m³/s)²."""
    return 2.4e-6 * (np.maximum(slope, 0.0) * 100) * (bore * 1e3) ** (16 / 3) * _LITRE_A_MINUTE**2


def _air_term(fill: Array) -> Array:
    """What multiplies Qs² in (6)."""
    return 0.014 * fill ** (4 / 3) / (1 - fill) ** 2


def design_air_ratio(vent_ratio: ArrayLike) -> Floats:
    """The steady air ratio to size a line with, given how much air the vents let in.

        r = 2.2 up to a vent ratio of 3, the vent ratio itself from 4, and a straight line between

    Args:
        vent_ratio: one unit's vent air over one animal's peak flow (-).

    Returns:
        r, for ``max_milk_flow`` (-).

    Tested: ratios of 1.5 to 3, over which the transition hardly moved. Nothing above 3.
    Source: our extension of Reinemann and Mein 1995.

    >>> design_air_ratio([2.4, 3.5, 8 / 1.3]).round(2)
    array([2.2 , 3.1 , 6.15])
    """
    (ratio,) = as_arrays(vent_ratio)
    tested = TESTED_STEADY_AIR_RATIO[1]
    return np.where(ratio < 4, np.interp(ratio, [tested, 4], [STEADY_AIR_RATIO, 4]), ratio)[()]


def total_air(
    milk_flow: ArrayLike, transient_air: ArrayLike, steady_air_ratio: ArrayLike = STEADY_AIR_RATIO
) -> Floats:
    """All the free air on one slope.

        Qa = Qt + r Qm

    Args:
        milk_flow: Qm, the milk on the slope (m³/s).
        transient_air: Qt, the burst as a unit is attached, slips or falls off (m³/s).
        steady_air_ratio: r, vent air and leaks over milk (-). The paper's is 2.2.

    Returns:
        Qa (m³/s).

    Tested: r of 1.5 to 3.
    Source: Reinemann and Mein 1995, equation 10.

    >>> round(float(total_air(72 / 60_000, 100 / 60_000)) * 60_000)
    258
    """
    milk_flow, transient_air, ratio = as_arrays(milk_flow, transient_air, steady_air_ratio)
    return transient_air + ratio * milk_flow


def transition_air(bore: ArrayLike, slope: ArrayLike, milk_flow: ArrayLike) -> Floats:
    """The total free air at which this milk flow starts to slug. This is the design equation.

        Qa = 8.9e-6 S d⁵ / Qm

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m). A level or rising line gives 0.
        milk_flow: Qm, above zero (m³/s).

    Returns:
        Qa (m³/s).

    Tested: bores of 48 to 98 mm and slopes of 0.5 to 2 %; 33 points, R² 0.98.
    Source: Reinemann and Mein 1995, equation 9.

    >>> round(float(transition_air(0.073, 0.01, 71.63 / 60_000)) * 60_000)
    258
    """
    bore, slope, milk_flow = as_arrays(bore, slope, milk_flow)
    return _transition_product(bore, slope) / milk_flow


def max_milk_flow(
    bore: ArrayLike,
    slope: ArrayLike,
    transient_air: ArrayLike,
    steady_air_ratio: ArrayLike = STEADY_AIR_RATIO,
) -> Floats:
    """The most milk that one slope carries without slugging.

        Qm = (√(Qt² + 4 r · 8.9e-6 S d⁵) − Qt) / (2 r)

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m). A level or rising line gives 0.
        transient_air: Qt, as free air (m³/s).
        steady_air_ratio: r, above zero (-). The measured transition moved under 5 % from 1.5 to 3,
            less than this equation does, so keep the paper's 2.2 within that range.

    Returns:
        Qm (m³/s).

    Tested: bores of 48 to 98 mm and slopes of 0.5 to 2 %.
    Source: Reinemann and Mein 1995, equations 9 and 10 solved together; its Table I.

    >>> (max_milk_flow(0.073, [0.005, 0.01, 0.02], 100 / 60_000) * 60_000).round()
    array([ 46.,  72., 109.])
    """
    bore, slope, air, ratio = as_arrays(bore, slope, transient_air, steady_air_ratio)
    return (np.sqrt(air**2 + 4 * ratio * _transition_product(bore, slope)) - air) / (2 * ratio)


def least_slope(
    bore: ArrayLike,
    milk_flow: ArrayLike,
    transient_air: ArrayLike,
    steady_air_ratio: ArrayLike = STEADY_AIR_RATIO,
) -> Floats:
    """The slope at which this flow is just stratified.

        S = Qm (Qt + r Qm) / (8.9e-6 d⁵)

    Args:
        bore: the line's inside diameter (m).
        milk_flow: Qm (m³/s).
        transient_air: Qt, as free air (m³/s).
        steady_air_ratio: r (-). The paper's is 2.2.

    Returns:
        The fall per length (m/m).

    Tested: bores of 48 to 98 mm, and answers of 0.5 to 2 %.
    Source: Reinemann and Mein 1995, equations 9 and 10 solved for S.

    >>> round(float(least_slope(0.073, 71.63 / 60_000, 100 / 60_000)), 4)
    0.01
    """
    bore, milk_flow = as_arrays(bore, milk_flow)
    air = total_air(milk_flow, transient_air, steady_air_ratio)
    return milk_flow * air / _transition_product(bore, 1.0)


def most_transient_air(
    bore: ArrayLike,
    slope: ArrayLike,
    milk_flow: ArrayLike,
    steady_air_ratio: ArrayLike = STEADY_AIR_RATIO,
) -> Floats:
    """The largest burst of air that this flow can take without slugging.

        Qt = 8.9e-6 S d⁵ / Qm − r Qm

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m).
        milk_flow: Qm, above zero (m³/s).
        steady_air_ratio: r (-). The paper's is 2.2.

    Returns:
        Qt, as free air (m³/s); negative if the line slugs with none.

    Tested: bores of 48 to 98 mm and slopes of 0.5 to 2 %.
    Source: Reinemann and Mein 1995, equations 9 and 10 solved for Qt.

    >>> round(float(most_transient_air(0.073, 0.01, 71.63 / 60_000)) * 60_000)
    100
    """
    return transition_air(bore, slope, milk_flow) - total_air(milk_flow, 0.0, steady_air_ratio)


def fill_fraction(
    bore: ArrayLike, slope: ArrayLike, milk_flow: ArrayLike, steady_air: ArrayLike
) -> Floats:
    """The share of the cross-section's area that milk fills, just after the last inlet.

        Qm² = 2.4e-6 S d^(16/3) F^(8/3) + 0.014 Qs² F^(4/3) / (1 − F)²

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m).
        milk_flow: Qm (m³/s).
        steady_air: Qs, as free air (m³/s); usually 2.2 Qm.

    Returns:
        F (-); 1 if the line runs full. It means nothing past ``max_milk_flow``.

    Tested: bores of 48 to 98 mm, slopes of 0.5 to 2 % and F of 0.2 to 0.7; 171 points, R² 0.93.
    Source: Reinemann and Mein 1995, equation 6, with d in mm where it prints m.

    >>> fill_fraction(0.073, 0.01, 40 / 60_000, [88 / 60_000, 0]).round(4)
    array([0.3754, 0.3822])
    """
    bore, slope, milk_flow, steady_air = as_arrays(bore, slope, milk_flow, steady_air)

    def excess(fill: Array, gravity: Array, air_squared: Array, milk_squared: Array) -> Array:
        return gravity * fill ** (8 / 3) + air_squared * _air_term(fill) - milk_squared

    fill = rising_root(
        excess, 0.0, _NEARLY_FULL, _gravity_term(bore, slope), steady_air**2, milk_flow**2
    )
    return np.where(fill >= _NEARLY_FULL, 1.0, fill)[()]


def flow_at_fill(
    bore: ArrayLike,
    slope: ArrayLike,
    fill: ArrayLike,
    steady_air_ratio: ArrayLike = STEADY_AIR_RATIO,
) -> Floats:
    """The milk flow that gives this fill, with steady air in proportion to the milk.

        Qm² = 2.4e-6 S d^(16/3) F^(8/3) / (1 − 0.014 r² F^(4/3) / (1 − F)²)

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m).
        fill: F, the filled share of the area, below 1 (-).
        steady_air_ratio: r = Qs/Qm (-). The paper's is 2.2.

    Returns:
        Qm (m³/s); NaN for a fill that no flow reaches, which is about 0.78 for r = 2.2.

    Tested: bores of 48 to 98 mm, slopes of 0.5 to 2 %, F of 0.2 to 0.7 and r of 1.5 to 3.
    Source: Reinemann and Mein 1995, equation 6 with Qs = r Qm.

    >>> round(float(flow_at_fill(0.073, 0.01, 0.3754)) * 60_000, 1)
    40.0
    """
    bore, slope, fill, ratio = as_arrays(bore, slope, fill, steady_air_ratio)
    left_to_gravity = 1 - ratio**2 * _air_term(fill)
    left_to_gravity = np.where(left_to_gravity > 0, left_to_gravity, np.nan)
    return np.sqrt(_gravity_term(bore, slope) * fill ** (8 / 3) / left_to_gravity)


def manning_flow(
    bore: ArrayLike, slope: ArrayLike, fill: ArrayLike, roughness: ArrayLike = 0.011
) -> Floats:
    """Open-channel flow in a partly filled pipe, for comparison only.

        Q = A R^(2/3) √s / n

    Args:
        bore: the line's inside diameter (m).
        slope: s, its fall toward the receiver (m/m).
        fill: the filled share of the area, above zero (-).
        roughness: Manning's n (s/m^(1/3)). The paper's average is 0.011, once in SI.

    Returns:
        Q (m³/s).

    Tested: on the same 171 points as ``fill_fraction``, which it explains poorly (R² 0.13).
    Source: Reinemann and Mein 1995, equation 1.

    >>> round(float(manning_flow(0.073, 0.01, 0.5)) * 60_000, 1)
    79.1
    """
    bore, slope, fill, roughness = as_arrays(bore, slope, fill, roughness)
    area = fill * circle_area(bore)
    hydraulic_radius = area / (wetted_angle(fill) * bore / 2)
    return area * hydraulic_radius ** (2 / 3) * np.sqrt(np.maximum(slope, 0.0)) / roughness


def superficial_air_speed(bore: ArrayLike, free_air: ArrayLike, vacuum: ArrayLike) -> Floats:
    """The speed that the air would have alone in the pipe, once expanded to the line's vacuum.

        Vsa = Qa · p_atm / (p_atm − vacuum) / A

    Args:
        bore: the line's inside diameter (m).
        free_air: Qa, measured at sea-level pressure (m³/s).
        vacuum: in the line (Pa).

    Returns:
        Vsa (m/s).

    Tested: a definition, which holds for any ideal gas at constant temperature.
    Source: Reinemann and Mein 1995, as used in equations 7 and 8.

    >>> round(float(superficial_air_speed(0.073, 258 / 60_000, 50e3)), 2)
    2.03
    """
    bore, free_air, vacuum = as_arrays(bore, free_air, vacuum)
    return free_air * ATMOSPHERE / (ATMOSPHERE - vacuum) / circle_area(bore)


def transition_air_speed_fitted(bore: ArrayLike, slope: ArrayLike, milk_speed: ArrayLike) -> Floats:
    """The superficial air speed at the transition, with every exponent fitted.

        Vsa = 0.016 S^1.03 d^0.83 / Vsm^0.92

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m).
        milk_speed: Vsm, the milk flow over the whole bore's area, above zero (m/s).

    Returns:
        Vsa, for air at the line's vacuum (m/s).

    Tested: bores of 48 to 98 mm and slopes of 0.5 to 2 %; R² 0.88.
    Source: Reinemann and Mein 1995, equation 7.

    >>> round(float(transition_air_speed_fitted(0.073, 0.01, 0.285)), 2)
    1.79
    """
    bore, slope, milk_speed = as_arrays(bore, slope, milk_speed)
    return 0.016 * (np.maximum(slope, 0.0) * 100) ** 1.03 * (bore * 1e3) ** 0.83 / milk_speed**0.92


def transition_air_speed(bore: ArrayLike, slope: ArrayLike, milk_speed: ArrayLike) -> Floats:
    """The superficial air speed at the transition, with the exponents rounded to 1.

        Vsa = 0.007 S d / Vsm

    Args:
        bore: the line's inside diameter (m).
        slope: its fall toward the receiver (m/m).
        milk_speed: Vsm, the milk flow over the whole bore's area, above zero (m/s).

    Returns:
        Vsa, for air at the line's vacuum (m/s).

    Tested: bores of 48 to 98 mm and slopes of 0.5 to 2 %; R² 0.86.
    Source: Reinemann and Mein 1995, equation 8.

    >>> round(float(transition_air_speed(0.073, 0.01, 0.285)), 2)
    1.79
    """
    bore, slope, milk_speed = as_arrays(bore, slope, milk_speed)
    return 0.007 * (np.maximum(slope, 0.0) * 100) * (bore * 1e3) / milk_speed
