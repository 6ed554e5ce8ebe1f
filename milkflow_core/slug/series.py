"""The paper's approximate solution (10–15), for a slug of constant length."""

import math
from dataclasses import dataclass

import numpy as np

from milkflow_core.physics.arrays import Array
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.slug.inputs import SlugInputs
from milkflow_core.slug.motion import stages


@dataclass(frozen=True, eq=False)
class PaperSeries:
    """Samples in SI. They stop after stage I unless ``complete``.

    ``steady_speed`` and ``time_scale`` are the paper's N and M, None if the push cannot lift.
    """

    time: Array
    speed: Array
    distance: Array
    complete: bool
    steady_speed: float | None
    time_scale: float | None


def _log_cosh(value: Array) -> Array:
    return np.logaddexp(value, -value) - math.log(2)


def paper_series(slug: SlugInputs, friction: float, until: float = math.inf) -> PaperSeries:
    """The series with Darcy's factor ``friction``, up to the time ``until`` (s).

    >>> round(float(paper_series(SlugInputs(), 0.025).speed[-1]), 2)
    2.79
    """
    drive = GRAVITY * slug.head / (slug.momentum_coefficient * slug.slug_length)
    weight = GRAVITY * math.sin(slug.angle) / slug.momentum_coefficient
    steady = scale = None
    if drive > weight:
        steady = math.sqrt(2 * slug.bore * slug.momentum_coefficient * (drive - weight) / friction)
        scale = steady / (2 * (drive - weight))

    pieces, complete = [np.zeros((3, 1))], True
    for stage in stages(slug):
        if stage.start >= until:
            break
        _, entry_speed, entry_distance = pieces[-1][:, -1]
        t = np.linspace(0, min(stage.duration, until - stage.start), 31)[1:]
        if stage.name == "I":
            jerk = drive / stage.duration
            speed, distance = jerk * t**2 / 2 - weight * t, jerk * t**3 / 6 - weight * t**2 / 2
        elif steady is None or scale is None or (stage.name == "II" and abs(entry_speed) >= steady):
            complete = False
            break
        elif stage.name == "II":
            entry = np.arctanh(entry_speed / steady)
            phase = entry + t / (2 * scale)
            speed = steady * np.tanh(phase)
            distance = 2 * scale * steady * (_log_cosh(phase) - _log_cosh(entry))
        else:
            jerk = drive / stage.duration
            speed, distance = entry_speed - jerk * t**2 / 2, entry_speed * t - jerk * t**3 / 6
        pieces.append(np.array([stage.start + t, speed, entry_distance + distance]))
    time, speed, distance = np.concatenate(pieces, axis=1)
    return PaperSeries(time, speed, distance, complete, steady, scale)
