"""A system's checks and fixes, put into one verdict."""

from collections.abc import Mapping

from milkflow_core.base.checks import Check
from milkflow_core.base.text import join
from milkflow_core.base.validity import Verdict
from milkflow_core.design.farm.changes import Fix
from milkflow_core.design.system.checks import Assessment

NO_FIX = "No one or two of the changes we try are enough."
_SUBJECTS = {"claw": "teat at peak flow", "reserve": "pump", "airline": "airline"}
_SO_FAR: dict[tuple[str, ...], str] = {
    ("pump",): "All right so far. The pump is not checked.",
    ("airline",): "All right so far. The airline is not checked.",
    ("pump", "airline"): "All right so far. Pump and airline are not checked.",
}
# What a farmer knows, and so what a verdict with no one deciding check is said to rest on.
_KNOWN_TO_THE_FARMER = (
    "barn",
    "units",
    "bore_mm",
    "slope_pct",
    "line_vacuum_kpa",
    "peak_flow_lpm",
    "layout",
)


def judge(found: Assessment, fixes: Mapping[str, tuple[Fix, ...]]) -> Verdict:
    failures = found.faults
    if len(failures) > 1:
        findings = join(check.finding for check in failures)
        return Verdict("fail", f"{len(failures)} things need changing.", findings)
    if failures:
        (check,) = failures
        advice = fixes[check.name][0].advice if fixes[check.name] else NO_FIX
        return Verdict("fail", check.finding, join([check.sentence, advice]))

    unchecked = [name for name, check in found.checks.items() if check.level == "info"]
    subjects = [subject for name, subject in _SUBJECTS.items() if name in unchecked]
    left_out = f"Not checked: {', '.join(subjects)}." if subjects else ""
    if found.open_checks:
        first, *others = found.open_checks
        detail = join([first.measure, *(check.finding for check in others), left_out])
        return Verdict("caution", first.finding, detail)
    if doubtful := [check for check in found.checks.values() if check.level == "caution"]:
        detail = join([doubtful[0].warnings[0], left_out])
        return Verdict("caution", "Nothing fails, but take care.", detail)
    headline = "This system looks all right."
    if unchecked:
        headline = _SO_FAR.get(tuple(subjects), f"All right so far. {left_out}")
    return Verdict("pass", headline, found.checks["milkline"].sentence)


def rests_on(found: Assessment) -> tuple[str, ...]:
    deciding: list[Check] = found.faults or found.open_checks[:1]
    keys = [key for check in deciding for key in check.rests_on]
    return tuple(dict.fromkeys(keys)) if keys else _KNOWN_TO_THE_FARMER
