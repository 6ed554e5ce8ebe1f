"""The motion of one rigid slug under a pressure pulse, as SI functions on arrays.

A head is a pressure difference as a height of the liquid, Δp/(ρg). Speeds and distances are
positive along the tube, which rises at the angle β. Equation numbers are the paper's. It has one
experiment: a 0.25 m slug in a 14 mm tube with sin β = 0.72, under a 3.8 m head.

Source: Yu. Tsoy, V. Kirsanov and R. Baisheva, AgroSMART 2019 (Knowledge E).
"""

import math
from typing import NamedTuple

import numpy as np

from milkflow_core.physics.arrays import Array, ArrayLike, Floats, as_arrays
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.slug import kernels

__all__ = [
    "PAPER_FAT_DAMAGE",
    "TESTED_ANGLE",
    "TESTED_BORE",
    "TESTED_FALL",
    "TESTED_HEAD",
    "TESTED_HOLD",
    "TESTED_RISE",
    "TESTED_SLUG_LENGTH",
    "Progress",
    "acceleration",
    "dissipation",
    "drive_acceleration",
    "length_after_loss",
    "lifting_head",
    "pulse_head",
    "series_fall",
    "series_hold",
    "series_rise",
    "steady_speed",
    "time_scale",
    "wall_shear",
]

# The share of the fat that the paper found destabilised in its own case. It gives no formula.
PAPER_FAT_DAMAGE = (0.06, 0.10)
# The paper calculates with 14 mm, and gives its filmed tube as about 15.
TESTED_BORE = (0.014, 0.015)
TESTED_SLUG_LENGTH = (0.25, 0.25)
TESTED_HEAD = (3.8, 3.8)
# Either side of the paper's sine of 0.72.
TESTED_ANGLE = (math.radians(46), math.radians(46.1))
TESTED_RISE = (0.12, 0.12)
TESTED_HOLD = (0.08, 0.08)
TESTED_FALL = (0.12, 0.12)


class Progress(NamedTuple):
    """The slug's speed (m/s), and its distance (m) since the stage began."""

    speed: Floats
    distance: Floats


def _net_drive(head: ArrayLike, slug_length: ArrayLike, angle: ArrayLike) -> Array:
    """g H′/ℓ, the push less the weight (m/s²); NaN where the push cannot lift the slug."""
    net = drive_acceleration(head, slug_length) - GRAVITY * np.sin(angle)
    return np.where(net > 0, net, np.nan)


def _ramp_gain(
    time: Array, head: ArrayLike, slug_length: ArrayLike, duration: Array, momentum: Array
) -> Progress:
    """The terms in a₂ of (10) and (15)."""
    jerk = drive_acceleration(head, slug_length) / (momentum * duration)
    return Progress(jerk * time**2 / 2, jerk * time**3 / 6)


def _log_cosh(value: Array) -> Array:
    # Written so that a long hold cannot overflow it.
    size = np.abs(value)
    return size + np.log1p(np.exp(-2 * size)) - math.log(2)


def pulse_head(
    time: ArrayLike, head: ArrayLike, rise: ArrayLike, hold: ArrayLike, fall: ArrayLike
) -> Floats:
    """The head across the slug during a pulse that builds up, holds and fades.

        H = H₀ t/t₁ in stage I,  H₀ in stage II,  H₀ (1 − (t − t₁ − t₂)/t₃) in stage III

    Args:
        time: t, since the pulse began (s).
        head: H₀, at the top of the pulse (m).
        rise: t₁, the build-up; 0 for a step (s).
        hold: t₂ (s).
        fall: t₃, the fade; 0 for a step (s).

    Returns:
        H (m); 0 before and after the pulse.

    Tested: one pulse, of 3.8 m and 0.12, 0.08 and 0.12 s.
    Source: Tsoy, Kirsanov and Baisheva 2019, the forcing in equation 3.

    >>> pulse_head([0.06, 0.15, 0.29, 0.4], 3.8, 0.12, 0.08, 0.12).round(2)
    array([1.9 , 3.8 , 0.95, 0.  ])
    """
    time, head, rise, hold, fall = as_arrays(time, head, rise, hold, fall)
    faded = time - (rise + hold)
    # A stage that lasts no time is never chosen below, but must not divide by zero.
    building = kernels.ramp(0.0, head, time, np.where(rise == 0, 1.0, rise))
    fading = kernels.ramp(head, 0.0, faded, np.where(fall == 0, 1.0, fall))
    during = np.where(time < rise, building, np.where(faded <= 0, head, fading))
    return np.where((time < 0) | (faded > fall), 0.0, during)[()]


def lifting_head(slug_length: ArrayLike, angle: ArrayLike) -> Floats:
    """The head that just holds the slug's weight. Under less, it slips back.

        H = ℓ sin β

    Args:
        slug_length: ℓ (m).
        angle: β, the tube's rise above level (rad).

    Returns:
        H (m); negative in a falling tube.

    Tested: hydrostatics, which holds at any angle.
    Source: Tsoy, Kirsanov and Baisheva 2019, equation 3 at rest.

    >>> round(float(lifting_head(0.25, np.arcsin(0.72))), 3)
    0.18
    """
    slug_length, angle = as_arrays(slug_length, angle)
    return slug_length * np.sin(angle)


def drive_acceleration(head: ArrayLike, slug_length: ArrayLike) -> Floats:
    """What the push alone would give the slug, with no friction or weight.

        a = g H / ℓ

    Args:
        head: H (m).
        slug_length: ℓ, above zero (m).

    Returns:
        a (m/s²).

    Tested: one experiment, for which the paper prints 150 m/s².
    Source: Tsoy, Kirsanov and Baisheva 2019, the first term of equation 3.

    >>> round(float(drive_acceleration(3.8, 0.25)))
    149
    """
    head, slug_length = as_arrays(head, slug_length)
    return GRAVITY * head / slug_length


def acceleration(
    head: ArrayLike,
    speed: ArrayLike,
    slug_length: ArrayLike,
    bore: ArrayLike,
    angle: ArrayLike,
    friction: ArrayLike,
    length_loss: ArrayLike = 0.0,
    film_speed: ArrayLike = 0.0,
    momentum_coefficient: ArrayLike = 1.0,
) -> Floats:
    """The slug's equation of motion. The last term acts only while it advances.

        α dV/dt = g H/ℓ − g sin β − λ V|V|/(2d) + c V (V − u₁)/ℓ

    Args:
        head: H, at this moment (m).
        speed: V, negative as the slug slips back (m/s).
        slug_length: ℓ, at this moment and above zero (m).
        bore: d, the tube's inside diameter (m).
        angle: β, the tube's rise above level (rad).
        friction: λ, Darcy's factor (-). The paper gives none.
        length_loss: c, the length lost per length travelled (m/m). 0 gives equation 3.
        film_speed: u₁/V, the film's speed as a share of the slug's (-). We assume it is at rest.
        momentum_coefficient: α (-). The paper's is 1.

    Returns:
        dV/dt (m/s²).

    Tested: one experiment, with c = 0. The mass loss was not tested.
    Source: Tsoy, Kirsanov and Baisheva 2019, equations 3 and 18.

    >>> acceleration(3.8, [0, 6.992], 0.25, 0.014, np.arcsin(0.72), 0.025).round()
    array([142.,  98.])
    """
    head, speed, length, bore, angle = as_arrays(head, speed, slug_length, bore, angle)
    friction, loss, film, momentum = as_arrays(
        friction, length_loss, film_speed, momentum_coefficient
    )
    recoil = kernels.recoil(loss, film)
    return kernels.acceleration(
        head, speed, length, bore, np.sin(angle), friction, recoil, momentum
    )


def length_after_loss(
    slug_length: ArrayLike, length_loss: ArrayLike, farthest: ArrayLike, bore: ArrayLike
) -> Floats:
    """What is left of a slug that lays a film on the wall.

        ℓ = ℓ₀ − c S

    Args:
        slug_length: ℓ₀, at the start (m).
        length_loss: c, about 4h/d for a film of thickness h (m/m). The paper gives no value.
        farthest: S, the farthest the slug has been past its start (m).
        bore: d, the tube's inside diameter (m).

    Returns:
        ℓ (m); never more than ℓ₀, nor less than d, where we take the slug to break up.

    Tested: not against measurements.
    Source: Tsoy, Kirsanov and Baisheva 2019, equations 16 to 18. The two limits are ours.

    >>> length_after_loss(0.25, 0.05, [-1, 2.96, 10], 0.014).round(3)
    array([0.25 , 0.102, 0.014])
    """
    slug_length, length_loss, farthest, bore = as_arrays(slug_length, length_loss, farthest, bore)
    return kernels.length_left(slug_length, length_loss, farthest, bore, np.maximum)


def steady_speed(
    head: ArrayLike, slug_length: ArrayLike, bore: ArrayLike, angle: ArrayLike, friction: ArrayLike
) -> Floats:
    """The speed at which friction and weight balance a steady push.

        N = √(2 g d H′/(λ ℓ)),  H′ = H₀ − ℓ sin β

    Args:
        head: H₀ (m).
        slug_length: ℓ, above zero (m).
        bore: d, the tube's inside diameter (m).
        angle: β, the tube's rise above level (rad).
        friction: λ, Darcy's factor, above zero (-). The paper gives none.

    Returns:
        N (m/s); NaN if the push cannot lift the slug.

    Tested: one experiment, whose pulse ended before the slug reached N.
    Source: Tsoy, Kirsanov and Baisheva 2019, equation 5.

    >>> round(float(steady_speed(3.8, 0.25, 0.014, np.arcsin(0.72), 0.025)), 3)
    12.613
    """
    bore, friction = as_arrays(bore, friction)
    return np.sqrt(2 * bore * _net_drive(head, slug_length, angle) / friction)


def time_scale(
    head: ArrayLike,
    slug_length: ArrayLike,
    bore: ArrayLike,
    angle: ArrayLike,
    friction: ArrayLike,
    momentum_coefficient: ArrayLike = 1.0,
) -> Floats:
    """How quickly the slug settles to its steady speed.

        M = α ℓ d / √(2 ℓ λ d g H′),  H′ = H₀ − ℓ sin β

    Args:
        head: H₀ (m).
        slug_length: ℓ, above zero (m).
        bore: d, the tube's inside diameter (m).
        angle: β, the tube's rise above level (rad).
        friction: λ, Darcy's factor, above zero (-). The paper gives none.
        momentum_coefficient: α (-). The paper's is 1.

    Returns:
        M (s); NaN if the push cannot lift the slug.

    Tested: one experiment, as part of the series.
    Source: Tsoy, Kirsanov and Baisheva 2019, equation 5.

    >>> round(float(time_scale(3.8, 0.25, 0.014, np.arcsin(0.72), 0.025)), 4)
    0.0444
    """
    bore, friction, momentum = as_arrays(bore, friction, momentum_coefficient)
    return momentum * np.sqrt(bore / (2 * friction * _net_drive(head, slug_length, angle)))


def series_rise(
    time: ArrayLike,
    head: ArrayLike,
    slug_length: ArrayLike,
    angle: ArrayLike,
    rise: ArrayLike,
    momentum_coefficient: ArrayLike = 1.0,
) -> Progress:
    """Stage I of the paper's approximate solution, from rest. It ignores friction.

        V = a₂t²/2 − c₀t,  S = a₂t³/6 − c₀t²/2,  a₂ = g H₀/(α ℓ t₁),  c₀ = g sin β/α

    Args:
        time: t, since the stage began (s).
        head: H₀, at the top of the pulse (m).
        slug_length: ℓ, above zero (m).
        angle: β, the tube's rise above level (rad).
        rise: t₁, how long the stage lasts, above zero (s).
        momentum_coefficient: α (-). The paper's is 1.

    Returns:
        ``speed``, V (m/s), and ``distance``, S (m).

    Tested: one experiment; the series was within 15 % of the filmed distance on average.
    Source: Tsoy, Kirsanov and Baisheva 2019, equation 10.

    >>> np.round(series_rise(0.12, 3.8, 0.25, np.arcsin(0.72), 0.12), 3)
    array([8.099, 0.307])
    """
    time, angle, rise, momentum = as_arrays(time, angle, rise, momentum_coefficient)
    gain = _ramp_gain(time, head, slug_length, rise, momentum)
    weight = GRAVITY * np.sin(angle) / momentum
    return Progress(gain.speed - weight * time, gain.distance - weight * time**2 / 2)


def series_hold(
    time: ArrayLike, entry_speed: ArrayLike, steady: ArrayLike, scale: ArrayLike
) -> Progress:
    """Stage II of the paper's approximate solution, under a steady push.

        V = N tanh((t + t_f)/(2M)),  t_f = M ln((N + V_I)/(N − V_I))
        S = 2MN ln cosh((t + t_f)/(2M)), less its value at t = 0

    Args:
        time: t, since the stage began (s).
        entry_speed: V_I, at the end of stage I (m/s).
        steady: N, from ``steady_speed`` (m/s).
        scale: M, from ``time_scale`` (s).

    Returns:
        ``speed``, V (m/s), and ``distance``, S (m); both NaN unless |V_I| is below N.

    Tested: one experiment; the series was within 15 % of the filmed distance on average.
    Source: Tsoy, Kirsanov and Baisheva 2019, equations 5, 11 and 12, with misprints corrected.

    >>> np.round(series_hold(0.08, 8.099, 12.613, 0.0444), 2)
    array([11.74,  0.83])
    """
    time, entry_speed, steady, scale = as_arrays(time, entry_speed, steady, scale)
    entry = np.arctanh(np.where(np.abs(entry_speed) < steady, entry_speed, np.nan) / steady)
    phase = entry + time / (2 * scale)
    distance = 2 * scale * steady * (_log_cosh(phase) - _log_cosh(entry))
    return Progress(steady * np.tanh(phase), distance)


def series_fall(
    time: ArrayLike,
    entry_speed: ArrayLike,
    head: ArrayLike,
    slug_length: ArrayLike,
    fall: ArrayLike,
    momentum_coefficient: ArrayLike = 1.0,
) -> Progress:
    """Stage III of the paper's approximate solution. Friction does not ease, so it ends too slow.

        V = V_II − a₂t²/2,  S = V_II t − a₂t³/6,  a₂ = g H₀/(α ℓ t₃)

    Args:
        time: t, since the stage began (s).
        entry_speed: V_II, at the end of stage II (m/s).
        head: H₀, at the top of the pulse (m).
        slug_length: ℓ, above zero (m).
        fall: t₃, how long the stage lasts, above zero (s).
        momentum_coefficient: α (-). The paper's is 1.

    Returns:
        ``speed``, V (m/s), and ``distance``, S (m).

    Tested: one experiment; the series was within 15 % of the filmed distance on average.
    Source: Tsoy, Kirsanov and Baisheva 2019, equation 15.

    >>> np.round(series_fall(0.12, 11.738, 3.8, 0.25, 0.12), 2)
    array([2.79, 1.05])
    """
    time, entry_speed, fall, momentum = as_arrays(time, entry_speed, fall, momentum_coefficient)
    lost = _ramp_gain(time, head, slug_length, fall, momentum)
    return Progress(entry_speed - lost.speed, entry_speed * time - lost.distance)


def wall_shear(speed: ArrayLike, density: ArrayLike, friction: ArrayLike) -> Floats:
    """The stress between the slug and the wall, as a sign of fat damage.

        τ = λ ρ V²/8

    Args:
        speed: V, either way (m/s).
        density: ρ (kg/m³).
        friction: λ, Darcy's factor (-).

    Returns:
        τ (Pa).

    Tested: not against fat damage, for which the paper gives no formula.
    Source: ours, from the definition of Darcy's factor.

    >>> round(float(wall_shear(11.665, 1029, 0.025)))
    438
    """
    speed, density, friction = as_arrays(speed, density, friction)
    return friction * density * speed**2 / 8


def dissipation(speed: ArrayLike, bore: ArrayLike, friction: ArrayLike) -> Floats:
    """The power that friction takes from each kilogram of the slug, as a sign of fat damage.

        ε = λ |V|³/(2d)

    Args:
        speed: V, either way (m/s).
        bore: d, the tube's inside diameter (m).
        friction: λ, Darcy's factor (-).

    Returns:
        ε (W/kg).

    Tested: not against fat damage, for which the paper gives no formula.
    Source: ours, the friction term of equation 3 times the speed.

    >>> round(float(dissipation(11.665, 0.014, 0.025)))
    1417
    """
    speed, bore, friction = as_arrays(speed, bore, friction)
    return friction * np.abs(speed) ** 3 / (2 * bore)
