"""The paper's approximate solution (10–15), for a slug of constant length."""

import math
from dataclasses import dataclass

import numpy as np

from milkflow_core.physics.arrays import Array
from milkflow_core.slug import equations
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


def paper_series(slug: SlugInputs, friction: float, until: float = math.inf) -> PaperSeries:
    """The series with Darcy's factor ``friction``, up to the time ``until`` (s).

    >>> round(float(paper_series(SlugInputs(), 0.025).speed[-1]), 2)
    2.79
    """
    head, length, momentum = slug.head, slug.slug_length, slug.momentum_coefficient
    steady = float(equations.steady_speed(head, length, slug.bore, slug.angle, friction))
    scale = float(equations.time_scale(head, length, slug.bore, slug.angle, friction, momentum))
    lifts = not math.isnan(steady)

    pieces, complete = [np.zeros((3, 1))], True
    for stage in stages(slug):
        if stage.start >= until:
            break
        _, entry_speed, entry_distance = pieces[-1][:, -1]
        t = np.linspace(0, min(stage.duration, until - stage.start), 31)[1:]
        if stage.name == "I":
            gained = equations.series_rise(t, head, length, slug.angle, stage.duration, momentum)
        elif stage.name == "II":
            gained = equations.series_hold(t, entry_speed, steady, scale)
        else:
            gained = equations.series_fall(t, entry_speed, head, length, stage.duration, momentum)
        if stage.name != "I" and (not lifts or np.isnan(gained.speed).any()):
            complete = False
            break
        pieces.append(np.array([stage.start + t, gained.speed, entry_distance + gained.distance]))
    time, speed, distance = np.concatenate(pieces, axis=1)
    if not lifts:
        return PaperSeries(time, speed, distance, complete, None, None)
    return PaperSeries(time, speed, distance, complete, steady, scale)
