"""Solve a manifold twice, as best and as cautiously as we can, and say what it means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core.base.specs import Number
from milkflow_core.base.text import Text, format_number, say
from milkflow_core.base.units import MASS_FLOW, PERCENT, PRESSURE
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.manifold.case import Case, Profile
from milkflow_core.manifold.inputs import ORIFICE, ManifoldInputs
from milkflow_core.manifold.orifice import lowest_published_reynolds, published_coefficient
from milkflow_core.manifold.runs import Run, matching_run
from milkflow_core.manifold.solver import solve_cases

CAUTIOUS_MULTIPLIER = 1.75
TESTED_PIPE_REYNOLDS = 800
TESTED_ORIFICE_REYNOLDS = 620
REAL_MANIFOLDS = (
    "Measured manifolds were mostly less even than the model, and in the wider pipes less even "
    "than the cautious estimate too. Leave a margin, and test what you build."
)


@dataclass(frozen=True, eq=False)
class Estimates:
    """The chosen model's answer, and the same with more laminar friction.

    ``cautious`` is ``best`` itself with the thesis's fits, or if the friction is already raised.
    """

    best: Profile
    cautious: Profile

    @property
    def has_cautious(self) -> bool:
        return self.cautious is not self.best

    @property
    def lowest_uniformity(self) -> float:
        return min(self.best.uniformity, self.cautious.uniformity)


def estimate(cases: Sequence[Case]) -> list[Estimates]:
    """Both estimates of each case. The cases must be alike as ``solve_cases`` asks."""
    if cases[0].published or cases[0].friction_multiplier >= CAUTIOUS_MULTIPLIER:
        return [Estimates(profile, profile) for profile in solve_cases(cases)]
    cautious = [replace(case, friction_multiplier=CAUTIOUS_MULTIPLIER) for case in cases]
    profiles = solve_cases([*cases, *cautious])
    return [Estimates(*pair) for pair in zip(profiles, profiles[len(cases) :], strict=False)]


def evenness(uniformity: float) -> Text:
    """Word a uniformity, rounded down so that a near miss never reads as the target."""
    return PERCENT(np.floor(uniformity * 1000 + 1e-9) / 1000, 4)


def cautious_aside(estimates: Estimates) -> str:
    """The cautious uniformity in brackets, unless it reads the same as the best one."""
    best, cautious = evenness(estimates.best.uniformity), evenness(estimates.cautious.uniformity)
    differs = estimates.cautious.flowing and cautious != best
    return say(" ({} on the cautious estimate)", cautious) if differs else ""


@dataclass(frozen=True, kw_only=True, eq=False)
class ManifoldResult(Result):
    """``run`` is the measured run that the inputs describe, if any."""

    inputs: ManifoldInputs
    estimates: Estimates
    run: Run | None

    @property
    def best(self) -> Profile:
        return self.estimates.best

    @property
    def cautious(self) -> Profile | None:
        found = self.estimates.has_cautious and self.estimates.cautious.flowing
        return self.estimates.cautious if found else None

    def outputs(self) -> dict[str, Any]:
        best, cautious = self.best, self.cautious
        settled = _settled_outputs(best)
        shares = _share_outputs(best) if best.flowing else dict.fromkeys(_SHARE_KEYS)
        return {
            **(settled if best.settled else dict.fromkeys(settled)),
            **shares,
            "in_range": best.in_range,
            "cautious_uniformity_pct": PERCENT.keyed(cautious.uniformity) if cautious else None,
            "cautious_inlet_pressure_kpa": (
                PRESSURE.keyed(cautious.inlet_pressure) if cautious else None
            ),
            "cautious_orifice_flows_kg_s": cautious.flows.tolist() if cautious else None,
        }


def _settled_outputs(profile: Profile) -> dict[str, Any]:
    return {
        "orifice_flows_kg_s": profile.flows.tolist(),
        "orifice_pressures_kpa": PRESSURE.metric.from_si(profile.pressures).tolist(),
        "mass_flow_kg_s": MASS_FLOW.keyed(profile.mass_flow),
        "inlet_pressure_kpa": PRESSURE.keyed(profile.inlet_pressure),
        "dry_orifices": profile.dry_count,
    }


_SHARE_KEYS = (
    "uniformity_pct",
    "coefficient_of_variation_pct",
    "first_to_last_ratio",
    "last_to_first_ratio",
    "first_share_pct",
    "last_share_pct",
    "pipe_reynolds",
    "regime",
)


def _share_outputs(profile: Profile) -> dict[str, Any]:
    first, last = float(profile.flows[0]), float(profile.flows[-1])
    values = (
        PERCENT.keyed(profile.uniformity),
        PERCENT.keyed(profile.variation),
        first / last if last > 1e-12 * first else None,
        last / first if first > 1e-12 * last else None,
        PERCENT.keyed(first / profile.mass_flow),
        PERCENT.keyed(last / profile.mass_flow),
        profile.pipe_reynolds,
        profile.regime,
    )
    return dict(zip(_SHARE_KEYS, values, strict=True))


def solve(inputs: ManifoldInputs) -> ManifoldResult:
    """The flow and pressure at each orifice.

    >>> best = solve(ManifoldInputs()).best
    >>> round(best.uniformity, 2), round(best.inlet_pressure)
    (0.36, 19381)
    """
    return interpret(inputs, estimate([inputs.case()])[0])


def interpret(inputs: ManifoldInputs, estimates: Estimates) -> ManifoldResult:
    """The result for inputs whose estimates are already known."""
    warnings = [*_flow_warnings(estimates.best), *_input_warnings(inputs)]
    run = matching_run(inputs)
    return ManifoldResult(
        inputs=inputs,
        estimates=estimates,
        run=run,
        verdict=_verdict(estimates, inputs.target_uniformity, warnings),
        warnings=tuple(warnings),
        notes=tuple(_notes(estimates, run)),
    )


def _input_warnings(inputs: ManifoldInputs) -> list[str]:
    diameters = inputs.diameters
    values = {name: getattr(inputs, name) for name in ManifoldInputs.specs()}
    values |= {"orifices": diameters.size, "orifice": float(diameters.min())}
    found: list[str | None] = [
        spec.range_warning(values[name])
        for name, spec in ManifoldInputs.specs().items()
        if isinstance(spec, Number)
    ]
    if diameters.max() > diameters.min():
        found.append(ORIFICE.range_warning(float(diameters.max())))
        found.append("The experiments had orifices of one size only.")
    warnings: list[str] = [warning for warning in dict.fromkeys(found) if warning]
    if inputs.yield_stress > 0:
        warnings.append(
            "No liquid with a yield stress was tested. The model counts it in the pipe but not "
            "in the orifices, so the true pressure may be higher and weak orifices may stop."
        )
    if inputs.fits == "published" and warnings:
        warnings.append(_PUBLISHED_WARNING)
    return warnings


_PUBLISHED_WARNING = (
    "The thesis's fits can be far wrong outside the tested range. Use the recommended model."
)


def _flow_warnings(profile: Profile) -> list[str]:
    if not profile.settled:
        return ["Out of range: the equations have no steady answer for these inputs."]
    if not profile.flowing:
        return []
    case, warnings = profile.case, []
    if profile.starved:
        warnings.append(
            "Out of range: the pressure at some orifices is near or below atmospheric while the "
            "stream rushes past. They may draw in air, which the model does not cover."
        )
    inlet_head = case.density * profile.pipe_speeds[0] ** 2 / 2
    if case.inlet_pressure and case.recovery and inlet_head > case.inlet_pressure:
        warnings.append(
            "The stream is so fast that a quite different flow could give the same pressure at "
            "the first orifice. Set the flow instead."
        )
    jets = profile.orifice_reynolds
    beyond = [
        f"The {place} Reynolds number is {format_number(value)}; the experiments reached {most}."
        for place, value, most in (
            ("pipe's", profile.pipe_reynolds, TESTED_PIPE_REYNOLDS),
            ("largest orifice", jets.max(), TESTED_ORIFICE_REYNOLDS),
        )
        if value > most
    ]
    warnings += beyond
    if case.published and published_coefficient(jets.max()) > 1:
        warnings.append("The thesis's fit gives a discharge coefficient above 1: impossible.")
    elif case.published and beyond:
        warnings.append("The thesis's fits do not hold at such Reynolds numbers.")
    if case.published and jets.min() < lowest_published_reynolds(case.flow_index):
        warnings.append(
            "Some jets are too slow for the thesis's fit, which has no answer there. "
            "They are taken as almost dry."
        )
    return warnings


def _notes(estimates: Estimates, run: Run | None) -> list[str]:
    notes = []
    if estimates.best.flowing and estimates.best.flows.size > 1:
        notes.append(REAL_MANIFOLDS)
    if run:
        notes.append("These inputs match one of the thesis's runs; its readings are drawn too.")
        if not run.pressures_plausible:
            notes.append("That run's printed pressures are implausible, so they are not drawn.")
    return notes


def _verdict(estimates: Estimates, target: float, warnings: list[str]) -> Verdict:
    best, cautious = estimates.best, estimates.cautious
    if not best.settled:
        advice = "Set the flow, not the pressure, or use" if best.case.inlet_pressure else "Use"
        detail = f"No steady flow fits these inputs. {advice} a wider pipe or smaller orifices."
        return Verdict("fail", "Out of range: no steady flow.", detail)
    if not best.flowing:
        return Verdict("info", "Nothing is flowing.", "Raise the inlet flow or pressure.")
    if best.starved:
        return Verdict(
            "fail",
            "Out of range: some orifices are starved.",
            "The stream rushes past them too fast. Use a wider pipe, or fewer or smaller orifices.",
        )
    count = best.flows.size
    if count == 1:
        detail = say(
            "It passes {} at {}.", MASS_FLOW(best.mass_flow), PRESSURE(best.inlet_pressure)
        )
        return Verdict("info", "One orifice takes all the flow.", detail)
    if best.dry_count:
        return Verdict(
            "fail",
            f"{best.dry_count} of the {count} orifices run{'s' * (best.dry_count == 1)} dry.",
            "Too little pressure reaches them. Use a wider pipe, or fewer or smaller orifices.",
        )
    detail = say(
        "The weakest orifice passes {} as much as the strongest{}; you want {}.",
        evenness(best.uniformity),
        cautious_aside(estimates),
        PERCENT(target),
    )
    if best.uniformity < target:
        strongest = int(best.flows.argmax())
        place = {0: "the first orifice", count - 1: "the last orifice"}.get(strongest)
        return Verdict("fail", f"Uneven: {place or f'orifice {strongest + 1}'} gets most.", detail)
    if cautious.uniformity < target:
        return Verdict("caution", "Perhaps even enough, but not surely.", detail)
    return Verdict(passing(warnings), "Even: the orifices share the flow well.", detail)
