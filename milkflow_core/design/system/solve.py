"""From a system's inputs to its checks, fixes and verdict."""

from dataclasses import dataclass
from typing import Any

from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, VACUUM
from milkflow_core.base.validity import Result, Verdict
from milkflow_core.design.farm import stagger_notes
from milkflow_core.design.system.checks import Assessment, SystemInputs, assess
from milkflow_core.design.system.fixes import Fix, find_fixes

NO_FIX = "No one or two of the changes we try are enough."


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemResult(Result):
    """``fixes`` has an entry for each failed check, empty where nothing we try is enough."""

    inputs: SystemInputs
    assessment: Assessment
    fixes: dict[str, tuple[Fix, ...]]

    def outputs(self) -> dict[str, Any]:
        found = self.assessment
        return {
            "flow_per_slope_lpm": MILK_FLOW.keyed(found.line.inputs.milk_flow),
            "max_milk_flow_lpm": MILK_FLOW.keyed(found.line.max_milk_flow),
            "claw_vacuum_kpa": VACUUM.keyed_or_none(found.hose.claw_vacuum),
            "wash_air_lpm": AIR_FLOW.keyed(found.wash_air),
            "checks": {
                name: {
                    "level": check.level,
                    "text": f"{check.finding}. {check.sentence}",
                    "margin": check.quantity.keyed_or_none(check.margin),
                    "unit": check.quantity.metric.symbol,
                }
                for name, check in found.checks.items()
            },
            "fixes": {name: [vars(fix) for fix in fixes] for name, fixes in self.fixes.items()},
        }


def solve(inputs: SystemInputs) -> SystemResult:
    """Judge the milkline, claw vacuum, teat vacuum, vent air and washing air.

    >>> barn = {"units": 12, "slope_pct": 0.8, "peak_flow_lpm": 5.5}
    >>> solve(SystemInputs.from_keys(barn)).fixes["milkline"][0].action
    'Fit 2.5 in tube'
    """
    found = assess(inputs)
    fixes = {check.name: find_fixes(inputs, found, check.name) for check in found.failures}
    return SystemResult(
        inputs=inputs,
        assessment=found,
        fixes=fixes,
        verdict=_verdict(found, fixes),
        warnings=tuple(warning for check in found.checks.values() for warning in check.warnings),
        notes=(*stagger_notes(inputs, found.line), *found.hose.notes),
    )


def _verdict(found: Assessment, fixes: dict[str, tuple[Fix, ...]]) -> Verdict:
    if len(fixes) > 1:
        findings = join(f"{check.finding}." for check in found.failures)
        return Verdict("fail", f"{len(fixes)} things need changing.", findings)
    if fixes:
        (check,) = found.failures
        advice: str = NO_FIX
        if fixes[check.name]:
            best = fixes[check.name][0]
            advice = say("{}{}.", best.action, ", with a caution" if best.warnings else "")
        return Verdict("fail", f"{check.finding}.", join([check.sentence, advice]))
    doubtful = [check.title.lower() for check in found.checks.values() if check.level == "caution"]
    if doubtful:
        detail = f"Read the warning on: {', '.join(doubtful)}."
        return Verdict("caution", "Nothing fails, but take care.", detail)
    return Verdict("pass", "This system looks all right.", found.checks["milkline"].sentence)
