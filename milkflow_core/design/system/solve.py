"""From a farm to its checks, fixes and verdict."""

from dataclasses import dataclass
from typing import Any

from milkflow_core.base.units import AIR_FLOW, VACUUM
from milkflow_core.base.validity import Result
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Fix
from milkflow_core.design.farm.load import load_outputs
from milkflow_core.design.farm.load_words import stagger_notes
from milkflow_core.design.system import verdict
from milkflow_core.design.system.checks import Assessment, assess
from milkflow_core.design.system.fixes import find_fixes, find_plan
from milkflow_core.design.vacuum_supply.solve import need_outputs
from milkflow_core.hose.solve import teat_outputs

Fixes = dict[str, tuple[Fix, ...]]  # by the name of the check


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemResult(Result):
    """``fixes`` has an entry for each failed check, empty where nothing we try is enough.

    ``plan`` mends them together, where several fail. ``safeguards`` are for the open checks: they
    would hold whatever a measurement showed.
    """

    inputs: Farm
    assessment: Assessment
    fixes: Fixes
    plan: Fix | None
    safeguards: Fixes

    def outputs(self) -> dict[str, Any]:
        found = self.assessment
        return {
            **load_outputs(found.load),
            "claw_vacuum_kpa": VACUUM.keyed_or_none(found.hose.claw_vacuum),
            **teat_outputs(found.hose.teat),
            "wash_air_lpm": AIR_FLOW.keyed(found.demand.slug_air),
            **need_outputs(self.inputs, found.demand),
            "checks": {name: check.outputs() for name, check in found.checks.items()},
            "fixes": _fix_outputs(self.fixes),
            "plan": self.plan.outputs() if self.plan else None,
            "safeguards": _fix_outputs(self.safeguards),
        }


def _fix_outputs(fixes: Fixes) -> dict[str, Any]:
    return {name: [fix.outputs() for fix in found] for name, found in fixes.items()}


def _supply_asks(found: Assessment) -> tuple[str, ...]:
    always = ("pump_rated_lpm", "pump_air_lpm", "airline_bore_mm")
    return always if found.farm.airline_bore is None else (*always, "airline_length_m")


def solve(inputs: Farm) -> SystemResult:
    """Judge the milkline, the vacuum at the teat, the vent air and the vacuum supply.

    >>> barn = {"barn": "tie_stall", "units": 12, "slope_pct": 0.8, "peak_flow_lpm": 5.5}
    >>> solve(Farm.from_keys(barn)).fixes["milkline"][0].action
    'Fit 2.5 in tube'
    """
    found = assess(inputs)
    fixes = {check.name: find_fixes(found, check.name) for check in found.failures}
    plan = find_plan(found, fixes) if len(found.faults) > 1 else None
    # What fails comes first: its fix may well settle what is open.
    unsettled = [] if fixes else found.open_checks
    safeguards = {check.name: find_fixes(found, check.name) for check in unsettled}
    asks = [turn.key for check in found.open_checks for turn in check.turns]
    return SystemResult(
        inputs=inputs,
        assessment=found,
        fixes=fixes,
        plan=plan,
        safeguards=safeguards,
        verdict=verdict.judge(found, fixes),
        warnings=tuple(warning for check in found.checks.values() for warning in check.warnings),
        notes=(*stagger_notes(inputs, found.load), *found.hose.estimate_notes),
        rests_on=verdict.rests_on(found),
        asks=(*asks, *_supply_asks(found)),
    )
