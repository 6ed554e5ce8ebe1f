"""The search for sizes that make a manifold even. It finds numbers, and words none of them."""

import math
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Literal, TypedDict

import numpy as np

from milkflow_core.base.tables import Rows
from milkflow_core.base.units import SMALL_LENGTH
from milkflow_core.design.manifold_design._stock import NOZZLES
from milkflow_core.design.manifold_design.inputs import ManifoldDesignInputs
from milkflow_core.manifold import sizing
from milkflow_core.manifold._plant import is_hopeless, pump_pressure
from milkflow_core.manifold.estimates import Estimates, estimate
from milkflow_core.manifold.inputs import BORE, ORIFICE
from milkflow_core.manifold.solver import solve_cases
from milkflow_core.physics.arrays import Array
from milkflow_core.reference.practice import INCH_TUBES, METRIC_TUBES

_MM = SMALL_LENGTH.si(1)
# The orifices' area over the pipe's at which a search starts: seldom even, but not yet starved.
_FIRST_AREA_RATIO = 1.8
# Where the largest hole may fall before rounding, in drill steps from its drill.
_ROUNDING_TRIALS = np.linspace(0.42, -0.42, 7)

Obstacle = Literal[
    "unequal_orifices",
    "no_pipe_wide_enough",
    "no_orifice_small_enough",
    "too_little_pressure",
    "holes_too_small",
    "steps_too_coarse",
    "no_nozzle_long_enough",
    "no_nozzles_in_the_fits",
    "too_much_tilt",
]


class Changes(TypedDict, total=False):
    """The keyed values that turn the present manifold into the answer."""

    bore_mm: float
    sizing: str
    orifices: int
    orifice_mm: float
    orifice_sizes: Rows
    nozzle_length_m: float
    feed: str
    fill_time_s: float


@dataclass(frozen=True, eq=False)
class Trial:
    """A bore, an orifice size or a nozzle length (m), put through the model."""

    size: float
    estimates: Estimates


@dataclass(frozen=True, eq=False)
class Found:
    """Changes and their estimates, or the obstacle. Drill sizes that fall short have both.

    ``miss`` is the nearest size that fails: the next one past the answer, or with no answer the
    most even one that there is.
    """

    changes: Changes = field(default_factory=Changes)
    estimates: Estimates | None = None
    obstacle: Obstacle | None = None
    miss: Trial | None = None


def find(inputs: ManifoldDesignInputs) -> Found:
    """Search for what ``solve_for`` asks."""
    searches = {
        "pipe": _smallest_pipe,
        "orifice": _largest_orifice,
        "drills": _drill_sizes,
        "nozzle": _shortest_nozzle,
    }
    return searches[inputs.solve_for](inputs)


def judged(inputs: ManifoldDesignInputs, estimates: Estimates) -> float:
    """The uniformity that has to meet the target."""
    both = inputs.hold_cautious and inputs.solve_for != "drills"
    if not estimates.best.in_range:
        return 0.0
    return estimates.lowest_uniformity if both else estimates.best.uniformity


def drill_set(inputs: ManifoldDesignInputs) -> Array:
    """Every drill (m) that fits the pipe, from the smallest."""
    step = SMALL_LENGTH.keyed(inputs.drill_step)
    least, most = ORIFICE.limits[0], min(ORIFICE.limits[1], SMALL_LENGTH.keyed(inputs.bore))
    multiples = np.arange(math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9) + 1)
    return np.minimum(multiples * step, most) * _MM


def _smallest_pipe(inputs: ManifoldDesignInputs) -> Found:
    case = inputs.case()
    least = max(BORE.limits[0], math.ceil(SMALL_LENGTH.keyed(case.diameters.max())))
    bores = np.arange(least, BORE.limits[1] + 1) * _MM
    index, tried = sizing.search(
        bores,
        float(np.linalg.norm(case.diameters)) / math.sqrt(_FIRST_AREA_RATIO),
        lambda bore: replace(case, bore=bore),
        lambda estimates: judged(inputs, estimates),
        inputs.needed_uniformity,
    )
    widest = Trial(bores[-1], tried[bores.size - 1])
    widest_fails = judged(inputs, widest.estimates) < inputs.needed_uniformity
    if widest_fails and case.diameters.max() > case.diameters.min():
        return Found(obstacle="unequal_orifices")
    if widest_fails and case.fall:
        (level,) = estimate([replace(case, bore=bores[-1], fall=0)])
        if judged(inputs, level) >= inputs.needed_uniformity:
            return Found(obstacle="too_much_tilt", miss=widest)
    if index is None or widest_fails:
        return Found(obstacle="no_pipe_wide_enough", miss=widest)
    changes = Changes(bore_mm=SMALL_LENGTH.keyed(bores[index]))
    return Found(changes, tried[index], miss=_next_size(bores, index, tried))


def _largest_orifice(inputs: ManifoldDesignInputs) -> Found:
    case, drills = inputs.case(), drill_set(inputs)[::-1]
    count = case.diameters.size
    index, tried = sizing.search(
        drills,
        inputs.bore * math.sqrt(_FIRST_AREA_RATIO / count),
        lambda size: replace(case, diameters=np.full(count, size)),
        lambda estimates: judged(inputs, estimates),
        inputs.needed_uniformity,
    )
    if index is None:
        smallest = Trial(drills[-1], tried[drills.size - 1])
        return Found(obstacle="no_orifice_small_enough", miss=smallest)
    changes = Changes(sizing="equal", orifices=count, orifice_mm=SMALL_LENGTH.keyed(drills[index]))
    return Found(changes, tried[index], miss=_next_size(drills, index, tried))


def _shortest_nozzle(inputs: ManifoldDesignInputs) -> Found:
    case = inputs.case()
    if case.published:
        return Found(obstacle="no_nozzles_in_the_fits")
    lengths = np.array([0, *NOZZLES])
    cases = [replace(case, nozzle_length=length) for length in lengths.tolist()]
    # Of the lengths that are plainly too short, only the last is solved, to say how it falls short.
    too_short = takewhile(lambda each: is_hopeless(each, inputs.needed_uniformity), cases)
    first = max(len(list(too_short)) - 1, 0)
    tried = dict(enumerate(estimate(cases[first:]), first))
    passes = (i for i in tried if judged(inputs, tried[i]) >= inputs.needed_uniformity)
    if (index := next(passes, None)) is None:
        longest = Trial(lengths[-1], tried[lengths.size - 1])
        return Found(obstacle="no_nozzle_long_enough", miss=longest)
    changes = Changes(nozzle_length_m=float(lengths[index]))
    return Found(changes, tried[index], miss=_next_size(lengths, index, tried))


def _next_size(sizes: Array, index: int, tried: dict[int, Estimates]) -> Trial | None:
    """None if the answer is the last size that fits."""
    return Trial(sizes[index - 1], tried[index - 1]) if index - 1 in tried else None


def _drill_sizes(inputs: ManifoldDesignInputs) -> Found:
    case, drills, step = inputs.case(), drill_set(inputs), inputs.drill_step
    top = int(np.abs(drills - case.diameters.max()).argmin())
    flow = sizing.even_flow(case, drills[top])
    if flow is None:
        return Found(obstacle="too_little_pressure")
    exact = sizing.even_diameters(case, flow, drills[top] + step * _ROUNDING_TRIALS)
    nearest = np.clip(np.rint((exact - drills[0]) / step), 0, top).astype(int)
    trials = solve_cases([replace(case, diameters=sizes) for sizes in drills[nearest]])
    chosen = int(np.argmax([trial.uniformity for trial in trials]))
    drilled = trials[chosen].case
    (estimates,) = estimate([drilled])
    rows = tuple((SMALL_LENGTH.keyed(size),) for size in drilled.diameters)
    changes = Changes(sizing="listed", orifice_sizes=rows)
    if estimates.best.uniformity >= inputs.needed_uniformity:
        return Found(changes, estimates)
    too_small = exact[chosen].min() < drills[0] - step / 2
    return Found(changes, estimates, "holes_too_small" if too_small else "steps_too_coarse")


def trade_tubes(inputs: ManifoldDesignInputs, bore_mm: float) -> dict[str, float]:
    """The next inch and metric tubes up, each put through the model."""
    next_up = (
        next(((name, bore) for name, bore in series.items() if bore >= bore_mm), None)
        for series in (INCH_TUBES, METRIC_TUBES)
    )
    tubes = sorted((tube for tube in next_up if tube), key=lambda tube: tube[1])
    case = inputs.case()
    checks = estimate([replace(case, bore=bore * _MM) for _, bore in tubes]) if tubes else []
    return {
        name: bore
        for (name, bore), check in zip(tubes, checks, strict=True)
        if judged(inputs, check) >= inputs.needed_uniformity
        and pressure_needed(check) <= inputs.max_pressure
    }


def pressure_needed(estimates: Estimates) -> float:
    """On either estimate, less a hair so that a pressure set at the limit passes."""
    return pump_pressure(estimates) * (1 - 1e-9)
