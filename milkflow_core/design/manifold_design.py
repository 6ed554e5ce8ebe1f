"""The smallest pipe, the largest orifice or the drill sizes that make a manifold even."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from milkflow_core import manifold
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Choice, Flag, Number
from milkflow_core.base.text import join, say
from milkflow_core.base.units import MASS_FLOW, PERCENT, PRESSURE, SMALL_LENGTH
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.manifold import Estimates, ManifoldInputs, ManifoldResult, sizing
from milkflow_core.manifold.inputs import BORE, ORIFICE
from milkflow_core.manifold.solve import (
    REAL_MANIFOLDS,
    cautious_aside,
    estimate,
    evenness,
    interpret,
)
from milkflow_core.manifold.solver import solve_cases
from milkflow_core.physics.arrays import Array
from milkflow_core.reference.practice import INCH_TUBES, METRIC_TUBES

_MM = SMALL_LENGTH.si(1)
# The orifices' area over the pipe's at which a search starts: seldom even, but not yet starved.
_FIRST_AREA_RATIO = 1.8
# Where the largest hole may fall before rounding, in drill steps from its drill.
_ROUNDING_TRIALS = np.linspace(0.42, -0.42, 7)


@dataclass(frozen=True, kw_only=True)
class ManifoldDesignInputs(ManifoldInputs):
    SECTION = "manifold_design"

    solve_for: str = declare(
        Choice(
            "solve_for",
            "Find",
            default="pipe",
            options={
                "pipe": "Smallest pipe",
                "orifice": "Largest orifice",
                "drills": "A size for each orifice",
            },
            help="Everything else stays as it is. When each orifice gets its own size, the "
            "largest keeps the present size.",
        )
    )
    hold_cautious: bool = declare(
        Flag(
            "hold_cautious",
            "Pass the cautious estimate too",
            default=True,
            help="Real manifolds were mostly less even than the best estimate.",
            source="Our advice.",
            when=("solve_for", ("pipe", "orifice")),
        )
    )
    drill_step: float = declare(
        Number(
            "drill_step_mm",
            "Drill step",
            SMALL_LENGTH,
            default=0.1,
            limits=(0.01, 2),
            slider=(0.05, 1, 0.05),
            picks={"0.05 mm": 0.05, "0.1 mm": 0.1, "1/64 in": 0.396875, "0.5 mm": 0.5},
            help="Your drills are taken to be the whole multiples of this.",
            source="Assumed: a metric drill set.",
            when=("solve_for", ("orifice", "drills")),
        )
    )
    max_pressure: float = declare(
        Number(
            "max_pressure_kpa",
            "Most pressure available",
            PRESSURE,
            default=400,
            limits=(0.1, 5000),
            slider=(10, 1000, 10),
            help="What the pump can give at the first orifice. Small holes even out the flow, "
            "but need pressure.",
            source="Assumed.",
        )
    )


@dataclass(frozen=True, eq=False)
class _Found:
    """Keyed changes to the manifold and their estimates, or why there are none."""

    changes: Mapping[str, Any] = field(default_factory=dict)
    estimates: Estimates | None = None
    headline: str = ""
    remark: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class ManifoldDesignResult(Result):
    """``answer`` is the manifold with the keyed ``changes`` made, solved again.

    ``tubes`` are the smallest trade sizes (bore in mm) that also meet the target.
    """

    inputs: ManifoldDesignInputs
    present: ManifoldResult
    answer: ManifoldResult | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    tubes: Mapping[str, float] = field(default_factory=dict)

    def outputs(self) -> dict[str, Any]:
        present = self.present.outputs()
        answer = self.answer.outputs() if self.answer else {}
        sizes = self.changes.get("orifice_sizes")
        figures = (
            "uniformity_pct",
            "cautious_uniformity_pct",
            "inlet_pressure_kpa",
            "mass_flow_kg_s",
        )
        return {
            "target_met": self.verdict.level in ("pass", "caution"),
            "smallest_bore_mm": self.changes.get("bore_mm"),
            "tubes": list(self.tubes),
            "largest_orifice_mm": self.changes.get("orifice_mm"),
            "orifice_sizes_mm": [size for (size,) in sizes] if sizes else None,
            **{key: answer.get(key) for key in figures},
            **{f"present_{key}": present[key] for key in figures},
        }


def _judged(inputs: ManifoldDesignInputs, estimates: Estimates) -> float:
    """The uniformity that has to meet the target."""
    both = inputs.hold_cautious and inputs.solve_for != "drills"
    if not estimates.best.in_range:
        return 0.0
    return estimates.lowest_uniformity if both else estimates.best.uniformity


def _drills(inputs: ManifoldDesignInputs) -> Array:
    """Every drill (m) that fits the pipe, from the smallest."""
    step = SMALL_LENGTH.keyed(inputs.drill_step)
    least, most = ORIFICE.limits[0], min(ORIFICE.limits[1], SMALL_LENGTH.keyed(inputs.bore))
    multiples = np.arange(math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9) + 1)
    return np.minimum(multiples * step, most) * _MM


def _smallest_pipe(inputs: ManifoldDesignInputs) -> _Found:
    case = inputs.case()
    least = max(BORE.limits[0], math.ceil(SMALL_LENGTH.keyed(case.diameters.max())))
    bores = np.arange(least, BORE.limits[1] + 1) * _MM
    index, tried = sizing.search(
        bores,
        float(np.linalg.norm(case.diameters)) / math.sqrt(_FIRST_AREA_RATIO),
        lambda bore: replace(case, bore=bore),
        lambda estimates: _judged(inputs, estimates),
        inputs.target_uniformity,
    )
    widest = _judged(inputs, tried[bores.size - 1])
    if widest < inputs.target_uniformity and case.diameters.max() > case.diameters.min():
        why = "The orifices differ in size, so a wider pipe is no surer. Make them all the same."
        return _Found(headline="A wide pipe cannot even these out.", remark=why)
    if index is None or widest < inputs.target_uniformity:
        why = say(
            "Even a {} bore gives only {}, because the orifices hold back too little pressure. "
            "Use smaller or fewer of them.",
            SMALL_LENGTH(bores[-1]),
            evenness(widest),
        )
        return _Found(headline="No pipe is wide enough.", remark=why)
    return _Found(
        {"bore_mm": SMALL_LENGTH.keyed(bores[index])},
        tried[index],
        say("Use a bore of {} or more.", SMALL_LENGTH(bores[index])),
        _next_size(inputs, bores, index, tried),
    )


def _largest_orifice(inputs: ManifoldDesignInputs) -> _Found:
    case, drills = inputs.case(), _drills(inputs)[::-1]
    count = case.diameters.size
    index, tried = sizing.search(
        drills,
        inputs.bore * math.sqrt(_FIRST_AREA_RATIO / count),
        lambda size: replace(case, diameters=np.full(count, size)),
        lambda estimates: _judged(inputs, estimates),
        inputs.target_uniformity,
    )
    if index is None:
        why = say(
            "Even {} holes give only {}, because too much pressure is lost along the pipe. "
            "Use a wider or shorter one.",
            SMALL_LENGTH(drills[-1]),
            evenness(_judged(inputs, tried[drills.size - 1])),
        )
        return _Found(headline="No orifice is small enough.", remark=why)
    return _Found(
        {"sizing": "equal", "orifices": count, "orifice_mm": SMALL_LENGTH.keyed(drills[index])},
        tried[index],
        say("Use orifices of {} or less.", SMALL_LENGTH(drills[index])),
        _next_size(inputs, drills, index, tried),
    )


def _next_size(
    inputs: ManifoldDesignInputs, sizes: Array, index: int, tried: Mapping[int, Estimates]
) -> str:
    if index == 0:
        return "The answer is at the limit of the sizes that fit, not of the uniformity."
    missed = tried[index - 1]
    return say(
        "The next size, {}, falls short with {}{}.",
        SMALL_LENGTH(sizes[index - 1]),
        evenness(missed.best.uniformity),
        cautious_aside(missed),
    )


def _drill_sizes(inputs: ManifoldDesignInputs) -> _Found:
    case, drills, step = inputs.case(), _drills(inputs), inputs.drill_step
    top = int(np.abs(drills - case.diameters.max()).argmin())
    flow = sizing.even_flow(case, drills[top])
    if flow is None:
        why = "The pressure cannot push the liquid to the far end. Raise it or widen the pipe."
        return _Found(headline="No orifice sizes can do it.", remark=why)
    exact = sizing.even_diameters(case, flow, drills[top] + step * _ROUNDING_TRIALS)
    rounded = drills[np.clip(np.rint((exact - drills[0]) / step), 0, top).astype(int)]
    trials = solve_cases([replace(case, diameters=sizes) for sizes in rounded])
    chosen = int(np.argmax([trial.uniformity for trial in trials]))
    sizes, (estimates,) = rounded[chosen], estimate([trials[chosen].case])
    reached = estimates.best.uniformity
    changes = {
        "sizing": "listed",
        "orifice_sizes": tuple((SMALL_LENGTH.keyed(size),) for size in sizes),
    }
    if reached >= inputs.target_uniformity:
        span = SMALL_LENGTH.span(sizes.min(), sizes.max())
        if sizes.min() == sizes.max():
            span = SMALL_LENGTH(sizes[0])
        return _Found(changes, estimates, say("Drill holes of {}.", span))
    if exact[chosen].min() < drills[0] - step / 2:
        why = say(
            "Some holes would be smaller than the smallest drill, {}. Widen the pipe.",
            SMALL_LENGTH(drills[0]),
        )
        return _Found(changes, estimates, "The holes would be too small to drill.", why)
    why = say(
        "Rounding to steps of {} leaves {}; you want {}. Use finer steps or a wider pipe.",
        SMALL_LENGTH(step),
        evenness(reached),
        PERCENT(inputs.target_uniformity),
    )
    return _Found(changes, estimates, "The drill steps are too coarse.", why)


def _tubes(inputs: ManifoldDesignInputs, bore_mm: float) -> dict[str, float]:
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
        if _judged(inputs, check) >= inputs.target_uniformity
        and _pressure_needed(check) <= inputs.max_pressure
    }


def _pressure_needed(estimates: Estimates) -> float:
    return max(estimates.best.inlet_pressure, estimates.cautious.inlet_pressure) * (1 - 1e-9)


def solve(inputs: ManifoldDesignInputs) -> ManifoldDesignResult:
    """Find what ``solve_for`` asks, and solve the changed manifold again.

    >>> solve(ManifoldDesignInputs()).changes
    {'bore_mm': 41.0}
    """
    present = manifold.solve(inputs)
    if inputs.diameters.size == 1 or (present.best.settled and not present.best.flowing):
        return ManifoldDesignResult(
            inputs=inputs, present=present, verdict=present.verdict, warnings=present.warnings
        )
    find = {"pipe": _smallest_pipe, "orifice": _largest_orifice, "drills": _drill_sizes}
    found = find[inputs.solve_for](inputs)
    if found.estimates is None or not found.estimates.best.flowing:
        verdict = Verdict("fail", found.headline, found.remark)
        return ManifoldDesignResult(
            inputs=inputs, present=present, verdict=verdict, warnings=present.warnings
        )

    changed = ManifoldDesignInputs.from_keys(inputs.to_keys() | dict(found.changes))
    answer = interpret(changed, found.estimates)
    verdict = _verdict(inputs, found, answer)
    notes = [found.remark] if found.remark and verdict.detail != found.remark else []
    if _judged(inputs, present.estimates) >= inputs.target_uniformity:
        notes.append("Your present manifold already meets the target.")
    if inputs.solve_for == "drills":
        notes.append("Sizes drilled for one flow and one liquid are less even with any other.")
    if inputs.sizing == "listed":
        notes.append('The orifices are listed one by one. To undo that, change "Orifice sizes".')
    notes.append(REAL_MANIFOLDS)
    with_tubes = inputs.solve_for == "pipe" and verdict.level != "fail"
    return ManifoldDesignResult(
        inputs=inputs,
        present=present,
        answer=answer,
        changes=found.changes,
        tubes=_tubes(inputs, found.changes["bore_mm"]) if with_tubes else {},
        verdict=verdict,
        warnings=answer.warnings,
        notes=tuple(notes),
    )


def _verdict(inputs: ManifoldDesignInputs, found: _Found, answer: ManifoldResult) -> Verdict:
    best, estimates, target = answer.best, answer.estimates, inputs.target_uniformity
    if not best.in_range:
        return answer.verdict
    if best.uniformity < target:
        return Verdict("fail", found.headline, found.remark)
    if _pressure_needed(estimates) > inputs.max_pressure:
        advice = "Use more or larger orifices." if inputs.solve_for == "pipe" else "Widen the pipe."
        detail = say(
            "A uniformity of {} would need up to {}; you have {}. {}",
            PERCENT(target),
            PRESSURE(_pressure_needed(estimates)),
            PRESSURE(inputs.max_pressure),
            advice if inputs.inlet_pressure is None else "Set a lower inlet pressure.",
        )
        return Verdict("fail", "It would take too much pressure.", detail)
    cautious = estimates.cautious.uniformity
    detail = join(
        [
            say("Uniformity is then {}{},", evenness(best.uniformity), cautious_aside(estimates)),
            say("with {} at {}.", MASS_FLOW(best.mass_flow), PRESSURE(best.inlet_pressure)),
            "It may fall short: a wider pipe is surer." if cautious < target else "",
        ]
    )
    level = "caution" if cautious < target else passing(answer.warnings)
    return Verdict(level, found.headline, detail)
