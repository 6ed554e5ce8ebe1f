"""A manifold's flows and pressures, from its inputs."""

from dataclasses import dataclass
from typing import Any

from milkflow_core.base.units import MASS_FLOW, PERCENT, PRESSURE
from milkflow_core.base.validity import Result
from milkflow_core.manifold import verdict
from milkflow_core.manifold.case import Profile
from milkflow_core.manifold.estimates import Estimates, estimate
from milkflow_core.manifold.inputs import ManifoldInputs
from milkflow_core.manifold.runs import Run, matching_run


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


def _settled_outputs(profile: Profile) -> dict[str, float | list[float]]:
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


def _share_outputs(profile: Profile) -> dict[str, float | str | None]:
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
    warnings = verdict.doubts(inputs, estimates.best)
    run = matching_run(inputs)
    return ManifoldResult(
        inputs=inputs,
        estimates=estimates,
        run=run,
        verdict=verdict.judge(estimates, inputs.target_uniformity, warnings),
        warnings=warnings,
        notes=verdict.notes(estimates.best, run),
    )
