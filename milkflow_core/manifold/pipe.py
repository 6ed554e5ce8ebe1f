"""Friction and kinetic energy of a Herschel–Bulkley liquid in a smooth pipe.

Equation numbers are the thesis's, and the friction factor is Fanning's. ``plug`` is ξ, the yield
stress over the wall stress. Speeds may be floats, which the march needs to be quick, or arrays.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq


class Pipe(NamedTuple):
    """One liquid in one pipe. The last four fields may be columns, a row for each pipe."""

    flow_index: float
    has_yield_stress: bool
    unit_reynolds: Any  # at 1 m/s
    critical_reynolds: Any
    plasticity: Any  # 2τ0/ρ
    laminar_multiplier: Any


def _profile_shape(plug: Any, n: float) -> Any:
    sheared = 1 - plug
    return sheared * (sheared + plug * (2 + 6 * n) / (1 + 2 * n)) + plug**2 * (1 + 3 * n) / (1 + n)


def plug_factor(plug: Any, n: float) -> Any:
    """ψ of (10), by which a plug lowers the effective Reynolds number."""
    return (1 - plug) ** (1 + n) * _profile_shape(plug, n) ** n


def laminar_energy_factor(plug: Any, n: float) -> Any:
    """α of (20): the kinetic energy per unit mass is u²/α.

    >>> laminar_energy_factor(0, 1), laminar_energy_factor(1, 1)
    (1.0, 2.0)
    """
    p = 1 + 3 * n + 2 * n * n + plug * (2 * n + 2 * n * n + plug * (2 * n * n))
    s0 = 18 + n * (105 + n * (243 + n * (279 + n * (159 + n * 36))))
    s1 = n * (66 + n * (306 + n * (522 + n * (390 + n * 108))))
    s2 = n * n * (85 + n * (350 + n * (477 + n * 216)))
    scale = 2 * (2 + 3 * n) * (3 + 5 * n) * (3 + 4 * n) / ((1 + 2 * n) * (1 + 3 * n)) ** 2
    return scale * p * p * p / (s0 + plug * (s1 + plug * s2))


def hedstrom(
    density: float, bore: float, consistency: float, n: float, yield_stress: float
) -> float:
    """The Hedström number (13)."""
    return density * bore**2 / consistency * (yield_stress / consistency) ** (2 / n - 1)


def critical_flow(n: float, hedstrom_number: float) -> tuple[float, float]:
    """The Reynolds number (14) at which laminar flow ends, and the plug there (15).

    >>> round(critical_flow(1, 0)[0])
    2099
    """
    stability = 3232 * (2 + n) ** ((2 + n) / (1 + n))
    odds = 0.0  # ξ/(1 − ξ), which stays accurate as the plug fills the pipe
    if hedstrom_number > 1e-100:
        goal = math.log(n * hedstrom_number / stability)
        odds = math.exp(
            brentq(lambda x: (2 / n - 1) * x + 2 * math.log1p(math.exp(x)) - goal, -800, 300)
        )
    plug = odds / (1 + odds)
    growth = _profile_shape(plug, n) ** (2 - n) * (1 + odds) ** n
    return 2 * n * stability / (1 + 3 * n) ** 2 * growth, plug


def _laminar_excess(ratio: Any, n: float) -> Any:
    """(τw − τ0)/τ0 at which ψ/ξ equals ``ratio``, which is (8) and (11) together."""
    cross, core = (2 + 6 * n) / (1 + 2 * n), (1 + 3 * n) / (1 + n)
    linear, square = cross - 2, 1 - cross + core
    excess = ratio + (ratio / core**n) ** (1 / (1 + n))
    # In logarithms the slope stays between 1 and 1 + n, so three Newton steps reach 1e-12.
    for _ in range(3):
        plug = 1 / (1 + excess)
        sheared = excess * plug
        shape = 1 + plug * (linear + square * plug)
        slope = 1 + n * plug * (1 - sheared * (linear + 2 * square * plug) / shape)
        excess = excess * (ratio / (excess * (sheared * shape) ** n)) ** (1 / slope)
    return excess


def turbulent_friction(reynolds: Any, n: float, yield_friction: Any = 0.0) -> Any:
    """The smooth-pipe factor of the thesis's program. ``yield_friction`` is 2τ0/(ρu²)."""
    scalar = not isinstance(reynolds, np.ndarray)
    maths: Any = math if scalar else np
    gain = 1.97 / n
    offset = 0.45 - 2.75 / n + gain * maths.log(reynolds * ((1 + 3 * n) / (4 * n)) ** n)
    excess = 0.07 * n**0.7 * reynolds**-0.24  # f − 2τ0/(ρu²); a first guess of Blasius's form
    for _ in range(40):
        friction = excess + yield_friction
        root = friction**-0.5
        miss = offset + gain * maths.log(excess * root**n) - root
        step = miss / (gain + excess / friction * (root - gain * n) / 2)
        excess = excess * maths.exp(-step)
        if not (abs(step) > 1e-6 if scalar else (abs(step) > 1e-6).any()):
            break
    return excess + yield_friction


def friction_and_energy(pipe: Pipe, speed: Any) -> tuple[Any, Any]:
    """The friction factor and α at a speed above zero, blended from Re_c to 2 Re_c."""
    n = pipe.flow_index
    reynolds = pipe.unit_reynolds * speed ** (2 - n)
    friction, plug, yield_friction = 16 / reynolds, 0.0, 0.0
    if pipe.has_yield_stress:
        yield_friction = pipe.plasticity / (speed * speed)
        wall_over_yield = 1 + _laminar_excess(friction / yield_friction, n)
        friction, plug = yield_friction * wall_over_yield, 1 / wall_over_yield
    friction, energy = friction * pipe.laminar_multiplier, laminar_energy_factor(plug, n)

    weight = reynolds / pipe.critical_reynolds - 1
    if isinstance(weight, np.ndarray):
        past = weight > 0
        if not past.any():
            return friction, energy
        weight, turbulent = np.clip(weight, 0, 1), friction.copy()
        yielding = np.broadcast_to(yield_friction, past.shape)[past]
        turbulent[past] = turbulent_friction(reynolds[past], n, yielding)
    elif weight > 0:
        weight, turbulent = min(weight, 1), turbulent_friction(reynolds, n, yield_friction)
    else:
        return friction, energy
    return friction + weight * (turbulent - friction), energy + weight * (2 - energy)
