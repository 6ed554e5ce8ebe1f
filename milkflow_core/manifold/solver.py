"""Newton's method on many manifolds at once, as one tridiagonal system.

The balance between neighbouring orifices is arranged as two sums of positive terms and solved in
logarithms, where it is nearly linear even if the flow falls by many powers of ten. Arrays have a
row for each manifold and a column for each orifice.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.lapack import dgtsv

from milkflow_core.manifold import march
from milkflow_core.manifold.case import SLOWEST_JET, Case, Profile
from milkflow_core.manifold.orifice import Orifice, jet_pressure, published_junction_loss
from milkflow_core.manifold.pipe import Pipe, friction_and_energy
from milkflow_core.physics.arrays import Array

_TOLERANCE = 1e-10
_MOST_STEPS = 25
_NUDGE = 1e-6
_AND_NUDGED = np.array([1, 1 + _NUDGE]).reshape(2, 1, 1)


class _Batch(NamedTuple):
    pipe: Pipe
    orifices: Orifice
    openings: Array
    friction_scale: Array
    goal: Array  # inlet pressure or inlet speed
    by_pressure: bool
    recovery: bool


def _batch(cases: Sequence[Case]) -> _Batch:
    first = cases[0]
    rows = [
        (
            *case.pipe[2:],
            case.density / 2,
            case.inertial_loss,
            case.viscous_loss,
            case.friction_scale,
            case.inlet_pressure or case.mass_flow / case.mass_per_speed,
        )
        for case in cases
    ]
    *pipe, half_density, a, b, friction_scale, goal = np.array(rows).T[:, :, None]
    unit_reynolds = np.array([case.orifices.unit_reynolds for case in cases])
    return _Batch(
        Pipe(first.flow_index, first.yield_stress > 0, *pipe),
        Orifice(first.flow_index, first.published, half_density, unit_reynolds, a, b),
        np.array([case.openings for case in cases]),
        friction_scale,
        goal,
        first.inlet_pressure is not None,
        first.recovery,
    )


def _losses(batch: _Batch, speeds: Array, draws: Array) -> tuple[Any, Any, Any]:
    """Friction before each orifice, the loss at its junction, and half its recovery, in Pa."""
    friction, energy = friction_and_energy(batch.pipe, speeds)
    half_density = batch.orifices.half_density
    junction = 0.0
    if batch.orifices.published:
        reynolds = batch.pipe.unit_reynolds * speeds ** (2 - batch.pipe.flow_index)
        junction = published_junction_loss(reynolds) * half_density * draws * draws
    recovered = (half_density * batch.recovery) * draws * (2 * speeds - draws) / energy
    return batch.friction_scale * friction * speeds * speeds, junction, recovered


def even_flow_pressures(case: Case, mass_flow: float) -> Array:
    """The pressure at each orifice, less that at the first, if all passed the same flow."""
    count = case.diameters.size
    draw = mass_flow / case.mass_per_speed / count
    speeds = draw * np.arange(count, 0, -1.0)[None]
    friction, junction, recovered = _losses(_batch([case]), speeds, np.full_like(speeds, draw))
    rises = recovered[0, 1:] + recovered[0, :-1] - (friction + junction)[0, 1:]
    return np.concatenate([[0], np.cumsum(rises)])


def _first_guess(batch: _Batch) -> Array:
    """Draws along a ladder of equal linear resistances, which fall away as a cosh."""
    count = batch.openings.shape[1]
    shares = batch.openings / batch.openings.sum(axis=1, keepdims=True)
    inlet = batch.goal
    if batch.by_pressure:
        jet = np.ones_like(shares)
        for _ in range(4):
            pressure, slope = jet_pressure(batch.orifices, jet)
            jet = jet * (batch.goal / pressure) ** (1 / np.maximum(slope, batch.pipe.flow_index))
        first = (jet * batch.openings)[:, :1]
        inlet = first / shares[:, :1]
    from_end = np.arange(count - 0.5, 0, -1)
    draws = inlet * shares
    for _ in range(2):
        pressure, slope = jet_pressure(batch.orifices, draws / batch.openings)
        friction, junction, _ = _losses(batch, inlet, draws[:, :1])
        stiffness = (pressure * np.maximum(slope, 0.5))[:, :1]
        decay = np.log1p(np.sqrt((friction + junction) * draws[:, :1] / inlet / stiffness))
        shape = shares * np.exp(decay * (from_end - count)) * (1 + np.exp(-2 * decay * from_end))
        draws = shape * (first / shape[:, :1] if batch.by_pressure else inlet / _total(shape))
        inlet = _total(draws)
    return draws


def _total(draws: Array) -> Array:
    return draws.sum(axis=1, keepdims=True)


def _newton(batch: _Batch, draws: Array) -> tuple[Array, Array, Any]:
    """Draws, pressures and which rows converged. Orifices whose draw is zero stay dry."""
    dry = draws == 0
    lost = np.zeros(len(draws), dtype=bool)
    for _ in range(_MOST_STEPS):
        if not batch.by_pressure:
            draws = draws * (batch.goal / _total(draws))
        speeds = np.cumsum(draws[:, ::-1], axis=1)[:, ::-1] + dry
        running = draws + dry  # stand-ins keep the dry cells finite
        pressure, slope = jet_pressure(batch.orifices, running / batch.openings)
        friction, junction, recovered = _losses(batch, speeds * _AND_NUDGED, running)
        loss = friction + junction
        before, after = pressure + recovered[0], pressure + loss[0]
        gained = before[:, :-1] + recovered[0, :, 1:]
        miss = np.empty_like(draws)
        miss[:, 0] = np.log(batch.goal[:, 0] / pressure[:, 0]) if batch.by_pressure else 0
        miss[:, 1:] = np.log(after[:, 1:] / gained)
        miss[dry] = 0
        worst = np.abs(miss).max(axis=1)
        lost |= ~np.isfinite(worst)
        if (lost | (worst < _TOLERANCE)).all():
            break

        # Each term depends on ln u here and at the next orifice, as the draw is their difference.
        own = speeds / running
        onward = 1 - own
        jet_rate = pressure * slope
        loss_rate = jet_rate + 2 * junction[0] if batch.orifices.published else jet_rate
        recovery_rate = recovered[0] * (1 - 1 / (2 * own - 1))
        loss_here = loss_rate * own + (loss[1] - loss[0]) / _NUDGE
        recovery_here = recovery_rate * own + (recovered[1] - recovered[0]) / _NUDGE
        recovery_next = recovery_rate * onward
        lower, middle, upper = bands = np.zeros((3, *draws.shape))
        lower[:, 1:] = (jet_rate * own + recovery_here)[:, :-1] / gained
        middle[:, 1:] = (
            (jet_rate * onward + recovery_next)[:, :-1] + recovery_here[:, 1:]
        ) / gained
        middle[:, 1:] -= (loss_here / after)[:, 1:]
        upper[:, 1:] = recovery_next[:, 1:] / gained - (loss_rate * onward / after)[:, 1:]
        if batch.by_pressure:
            middle[:, 0], upper[:, 0] = slope[:, 0] * own[:, 0], slope[:, 0] * onward[:, 0]
        else:
            middle[:, 0] = 1
        lost |= ~np.isfinite(bands).all(axis=(0, 2))
        idle = dry | lost[:, None]
        lower[idle], middle[idle], upper[idle], miss[idle] = 0, 1, 0, 0

        # One spare equation, as LAPACK's wrapper needs at least two.
        change = dgtsv(
            np.append(lower.ravel()[1:], 0), np.append(middle, 1), upper.ravel(), np.append(miss, 0)
        )[3]
        step = own * change[:-1].reshape(own.shape) + onward * change[1:].reshape(own.shape)
        draws = draws * np.exp(np.clip(step, -6, 6))
    return draws, pressure * ~dry, ~lost & (worst < _TOLERANCE)


def _start(batch: _Batch, cases: Sequence[Case]) -> Array:
    """The first guess, with zeros where the liquid seems not to reach."""
    draws = _first_guess(batch)
    jets = draws / batch.openings
    tail_pressures = jet_pressure(batch.orifices, jets)[0][:, -1]
    for row, case in enumerate(cases):
        # The longer the pipe, the more a fading guess can overstate the tail.
        fading = not jets[row, -1] > (case.diameters.size / 1000) ** 2 * jets[row, 0]
        if fading or tail_pressures[row] < case.yield_drop * case.diameters.size:
            wet = march.dry_tail_guess(case)
            if wet and min(wet) > 0:
                draws[row] = 0
                draws[row, : len(wet)] = wet
    return draws


def _tail_is_dry(case: Case, draws: Array, pressures: Array) -> bool:
    """Whether the last running orifice really leaves too little pressure to reach the next."""
    last = np.count_nonzero(draws) - 1
    if last == draws.size - 1 or draws[last] < SLOWEST_JET**0.5 * draws[0]:
        return True
    energy = friction_and_energy(case.pipe, float(draws[last]))[1]
    recovered = case.recovery * case.density * draws[last] ** 2 / (2 * energy)
    return bool(pressures[last] + recovered <= case.yield_drop)


def solve_cases(cases: Sequence[Case]) -> list[Profile]:
    """Solve manifolds together, for little more than the cost of one.

    They may differ in sizes, flow or pressure, consistency and constants, but must share the
    count, flow index, yield stress, fits, recovery and the kind of drive.
    """
    count = cases[0].diameters.size
    profiles = [Profile(case, np.zeros(count), np.zeros(count)) for case in cases]
    driven = {
        index: case
        for index, case in enumerate(cases)
        if (case.mass_flow if case.inlet_pressure is None else case.inlet_pressure) > 0
    }
    if not driven:
        return profiles
    batch = _batch(list(driven.values()))
    # A row that overflows is marked as lost and goes to the bracketed march.
    with np.errstate(all="ignore"):
        draws, pressures, converged = _newton(batch, _start(batch, list(driven.values())))
    for row, (index, case) in enumerate(driven.items()):
        moving = draws[row, 0] > SLOWEST_JET * case.openings[0]
        if converged[row] and moving and _tail_is_dry(case, draws[row], pressures[row]):
            profiles[index] = Profile(case, draws[row] * case.mass_per_speed, pressures[row])
        else:
            profiles[index] = march.shoot(case)
    return profiles
