"""The order of a flow curve's readings: ramps up and down, and a spell at one rate before them."""

from itertools import groupby

import numpy as np

from milkflow_core.physics.arrays import Array, Mask

_SAME_RATE = 0.02  # Rates this close, as a share, count as one.
_LEAST_HELD = 4


def directions(rate: Array) -> tuple[Mask, Mask]:
    """Which readings were taken on the way up, and which on the way down. Rates are above 0.

    A ramp ends at its turning point. A reading there belongs to both, unless each has its own.

    >>> [ramp.astype(int).tolist() for ramp in directions(np.array([1.0, 3, 9, 9, 3, 1]))]
    [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]
    """
    up, down = np.zeros((2, len(rate)), dtype=bool)
    logs = np.log(rate).tolist()
    start, extreme, heading = 0, 0, 0
    for index, log in enumerate(logs):
        step = log - logs[extreme]
        if heading * step > 0 or (not heading and abs(step) > _SAME_RATE):
            heading, extreme = heading or (1 if step > 0 else -1), index
        elif -heading * step > _SAME_RATE:
            held = [i for i in range(start, index) if abs(logs[i] - logs[extreme]) <= _SAME_RATE]
            turn = held[len(held) // 2]
            (up if heading > 0 else down)[start : turn + (len(held) == 1)] = True
            start, extreme, heading = turn, index, -heading
    (down if heading < 0 else up)[start:] = True
    return up, down


def hysteresis(rate: Array, stress: Array) -> float | None:
    """The mean of ln(stress down / stress up) where the ramps overlap; None without two ramps."""
    up, down = directions(rate)
    turns = np.count_nonzero(np.diff(up.astype(int)))
    # Readings in no order turn at every other step.
    if min(up.sum(), down.sum()) < 3 or 3 * turns > len(rate):
        return None
    shared = down & (rate >= rate[up].min()) & (rate <= rate[up].max())
    if not shared.any():
        return None
    order = np.argsort(rate[up])
    going_up = np.interp(np.log(rate[shared]), np.log(rate[up][order]), np.log(stress[up][order]))
    return float(np.mean(np.log(stress[shared]) - going_up))


def held_at_first(rate: Array) -> int:
    """How many readings open the run at one rate, if far more than repeat at any other; else 0."""
    is_new = np.abs(np.diff(np.log(rate), prepend=np.log(rate[:1]))) > _SAME_RATE
    first, *others = [len(list(run)) for _, run in groupby(np.cumsum(is_new))] or [0]
    return first if others and first >= max(_LEAST_HELD, 2 * max(others)) else 0
