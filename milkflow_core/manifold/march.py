"""March from the closed end to the inlet: slower than Newton's method, but always bracketed."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from milkflow_core.manifold.case import SLOWEST_JET, Case, Profile
from milkflow_core.manifold.orifice import Orifice, jet_pressure, published_junction_loss
from milkflow_core.manifold.pipe import friction_and_energy

_FASTEST_JET = 1e9  # m/s; more than any inputs within the limits can ask for
_OVERSHOOT = 1e3


class _Trace(NamedTuple):
    """From the closed end. ``reach`` is the inlet flow or pressure over the one asked for."""

    draws: list[float]
    pressures: list[float]
    reach: float


def _jet_speed(
    orifice: Orifice, available: float, linear: float, square: float, guess: float
) -> float:
    """The v at which p(v) + linear v + square v² is the available pressure."""
    speed, low, high = guess, 0.0, math.inf
    for _ in range(100):
        pressure, slope = jet_pressure(orifice, speed)
        first, second = linear * speed, square * speed * speed
        needed = pressure + first + second
        miss = math.log(available / needed)
        step = miss * needed / (pressure * slope + first + 2 * second + 1e-9 * needed)
        if abs(step) < 1e-7:
            return speed * math.exp(step)
        low, high = (speed, high) if miss > 0 else (low, speed)
        if high < SLOWEST_JET**2:
            break
        speed *= math.exp(-15 if step < -15 else 15 if step > 15 else step)
        if not low < speed < high:
            speed = math.sqrt(low * high)
    return speed


def _trace(case: Case, wet: int, last_jet: float, stop_at: float, passes: int = 30) -> _Trace:
    """March from orifice ``wet`` toward the inlet, stopping early if ``reach`` is ``stop_at``."""
    pipe, law, density = case.pipe, case.orifices, case.density
    friction_scale, inlet_speed = case.friction_scale, case.mass_flow / case.mass_per_speed
    openings, unit_reynolds = case.openings.tolist(), law.unit_reynolds.tolist()
    half_recovery = density / 2 if case.recovery else 0.0
    draws: list[float] = []
    pressures: list[float] = []
    speed, jet, energy, available, reach = 0.0, last_jet, 1.0, 0.0, 0.0
    for index in range(wet - 1, -1, -1):
        opening = openings[index]
        orifice = Orifice(*law[:3], unit_reynolds[index], *law[4:])
        starved = bool(draws) and available <= 0
        # α belongs to the speed before the orifice, which depends on the jet being solved for.
        for _ in range(passes):
            if draws and not starved:
                gain = half_recovery * opening / energy
                jet = _jet_speed(orifice, available, 2 * gain * speed, gain * opening, jet)
            draw, assumed = 0.0 if starved else jet * opening, energy
            friction, energy = friction_and_energy(pipe, speed + draw)
            if abs(energy - assumed) * half_recovery * draw * speed <= 1e-11 * abs(available):
                break
        pressure = available if starved else jet_pressure(orifice, jet)[0]
        recovered = half_recovery * draw * (2 * speed + draw) / energy
        speed += draw
        available = pressure - recovered + friction_scale * friction * speed * speed
        if case.published:
            reynolds = pipe.unit_reynolds * speed ** (2 - pipe.flow_index)
            available += published_junction_loss(reynolds) * density * draw * draw / 2
        draws.append(draw)
        pressures.append(pressure)
        reach = pressure / case.inlet_pressure if case.inlet_pressure else speed / inlet_speed
        if reach >= stop_at or jet > _FASTEST_JET:
            break
    return _Trace(draws, pressures, reach)


def dry_tail_guess(case: Case) -> list[float] | None:
    """Rough draws of the orifices that run, from the inlet; None if the tail is far from dry.

    Equal orifices look the same wherever the flow ends, so one march from no flow counts them.
    """
    count = case.diameters.size

    def from_dry(end: int) -> _Trace:
        return _trace(case, end, SLOWEST_JET, stop_at=1, passes=1)

    trace = from_dry(count)
    if trace.reach >= 1 and case.diameters.min() < case.diameters.max():
        wet = bisect_left(range(1, count), True, key=lambda end: from_dry(end).reach >= 1)
        draws = from_dry(wet + 1).draws[:0:-1]
        return draws[:1] * (wet - len(draws)) + draws
    if trace.reach >= 1:
        return trace.draws[:0:-1]
    nearly_dry = trace.reach > 0.3 and len(trace.draws) == count > 1
    return [*trace.draws[:0:-1], trace.draws[1] / 2] if nearly_dry else None


def shoot(case: Case) -> Profile:
    """Find the last jet that gives the inlet flow or pressure, leaving out a dry tail."""
    count = case.diameters.size
    flows, pressures = np.zeros(count), np.zeros(count)

    def too_many(wet: int) -> bool:
        return _trace(case, wet, SLOWEST_JET, stop_at=1).reach >= 1

    wet = bisect_left(range(1, count), True, key=too_many) if too_many(count) else count
    if wet == 0:
        return Profile(case, flows, pressures)

    def miss(log_jet: float) -> float:
        stop_at = math.inf if case.inlet_pressure else _OVERSHOOT
        return math.log(max(_trace(case, wet, math.exp(log_jet), stop_at).reach, 1e-300))

    low, high = math.log(SLOWEST_JET), math.log(1e-3)
    while miss(high) < 0:
        low, high = high, high + 2
        if high > math.log(_FASTEST_JET):
            return Profile(case, flows, pressures, settled=False)
    last_jet = math.exp(brentq(miss, low, high, xtol=1e-12, disp=False))
    trace = _trace(case, wet, last_jet, math.inf)
    if len(trace.draws) < wet or abs(trace.reach - 1) > 1e-7:
        return Profile(case, flows, pressures, settled=False)
    flows[:wet] = np.array(trace.draws[::-1]) * case.mass_per_speed
    pressures[:wet] = trace.pressures[::-1]
    return Profile(case, flows, pressures)
