"""A manifold's flows and pressures, from its inputs."""

from dataclasses import dataclass
from typing import Any

from milkflow_core.base.units import LIQUID_FLOW, MASS_FLOW, PERCENT, PRESSURE, WEIGHT
from milkflow_core.base.validity import Result
from milkflow_core.manifold import _plant, _plant_words, verdict
from milkflow_core.manifold._plant import Cups, Levelling
from milkflow_core.manifold.case import Profile
from milkflow_core.manifold.estimates import Estimates, estimate
from milkflow_core.manifold.inputs import ManifoldInputs
from milkflow_core.manifold.runs import Run, matching_run


@dataclass(frozen=True, kw_only=True, eq=False)
class ManifoldResult(Result):
    """``run`` is the measured run that the inputs describe, if any.

    ``cups`` needs a filling time. ``levelling`` needs a target that is met, and a tilt that counts.
    """

    inputs: ManifoldInputs
    estimates: Estimates
    run: Run | None
    cups: Cups | None = None
    levelling: Levelling | None = None

    @property
    def best(self) -> Profile:
        return self.estimates.best

    @property
    def cautious(self) -> Profile | None:
        found = self.estimates.has_cautious and self.estimates.cautious.flowing
        return self.estimates.cautious if found else None

    @property
    def pump_pressure(self) -> float:
        """At the manifold (Pa), on whichever estimate needs more."""
        return _plant.pump_pressure(self.estimates)

    @property
    def cleaning_flow(self) -> float:
        return _plant.cleaning_flow(self.inputs.bore)

    @property
    def level_tolerance(self) -> float | None:
        """How far off its slope the pipe may hang and still meet the target."""
        return self.levelling.tolerance if self.levelling else None

    def outputs(self) -> dict[str, Any]:
        best, cautious, cups = self.best, self.cautious, self.cups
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
            "pump_pressure_kpa": PRESSURE.keyed(self.pump_pressure) if best.settled else None,
            "level_tolerance_pct": PERCENT.keyed_or_none(self.level_tolerance),
            "cleaning_flow_lpm": LIQUID_FLOW.keyed(self.cleaning_flow),
            "cup_weights_g": WEIGHT.metric.from_si(cups.weights).tolist() if cups else None,
            "cups_out_of_tolerance": int(cups.misses.sum()) if cups else None,
            "best_fill_time_s": cups.best_time if cups else None,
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
    cups, levelling = _plant.cups_of(inputs, estimates.best), _plant.levelling_of(inputs, estimates)
    return ManifoldResult(
        inputs=inputs,
        estimates=estimates,
        run=run,
        cups=cups,
        levelling=levelling,
        verdict=verdict.judge(estimates, inputs.needed_uniformity, warnings, cups, levelling),
        warnings=warnings,
        notes=(*verdict.notes(estimates.best, run), *_plant_words.notes(inputs, estimates)),
    )
