"""A manifold redesigned, and solved again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from milkflow_core import manifold
from milkflow_core.base.validity import Result
from milkflow_core.design.manifold_design import search, verdict
from milkflow_core.design.manifold_design.inputs import ManifoldDesignInputs
from milkflow_core.design.manifold_design.search import Changes
from milkflow_core.manifold import ManifoldResult
from milkflow_core.manifold.solve import interpret


@dataclass(frozen=True, kw_only=True, eq=False)
class ManifoldDesignResult(Result):
    """``answer`` is the manifold with the keyed ``changes`` made, solved again.

    ``tubes`` are the smallest trade sizes (bore in mm) that also meet the target.
    """

    inputs: ManifoldDesignInputs
    present: ManifoldResult
    answer: ManifoldResult | None = None
    changes: Changes = field(default_factory=Changes)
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
    found = search.find(inputs)
    if found.estimates is None or not found.estimates.best.flowing:
        return ManifoldDesignResult(
            inputs=inputs,
            present=present,
            verdict=verdict.failure(inputs, found),
            warnings=present.warnings,
        )

    changed = ManifoldDesignInputs.from_keys({**inputs.to_keys(), **found.changes})
    answer = interpret(changed, found.estimates)
    judgement = verdict.judge(inputs, found, answer)
    with_tubes = inputs.solve_for == "pipe" and judgement.level != "fail"
    return ManifoldDesignResult(
        inputs=inputs,
        present=present,
        answer=answer,
        changes=found.changes,
        tubes=search.trade_tubes(inputs, found.changes["bore_mm"]) if with_tubes else {},
        verdict=judgement,
        warnings=answer.warnings,
        notes=verdict.notes(inputs, found, present, answer),
    )
