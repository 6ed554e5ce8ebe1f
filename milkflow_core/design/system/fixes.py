"""The smallest changes that mend a failed check without failing another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from operator import itemgetter
from typing import Any

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.text import Text, join, shown
from milkflow_core.base.validity import Level, passing
from milkflow_core.design.farm import stagger_notes
from milkflow_core.design.system.checks import (
    Assessment,
    SystemInputs,
    assess,
    band_margin,
    hose_of,
    hose_route,
)
from milkflow_core.design.system.levers import HOSE_SLACK, Lever, levers
from milkflow_core.design.wash import wash_air
from milkflow_core.hose.march import Hoses, solve_hoses
from milkflow_core.reference.practice import (
    CLAW_VACUUM_BAND,
    HIGHEST_SYSTEM_VACUUM,
    VENT_AIR_BAND,
    usual_system_vacuum,
)

_HOSE = ("wider hose", "shorter hose", "less lift")
# For each failure: the levers that act on it, then those that only undo a side effect.
_LEVERS = {
    "milkline": (("larger tube", "more slope", "loop"), ("pump",)),
    "low claw": ((*_HOSE, "more vacuum", "vent"), ()),
    "high claw": (("less vacuum",), ("pump",)),
    "teat": (("less vacuum",), (*_HOSE, "vent", "pump")),
    "vent": (("vent",), (*_HOSE, "more vacuum", "less vacuum")),
    "wash": (("pump", "smaller tube"), ("more slope", "loop")),
}
_MOST_PAIRS = 3
TRIFLING = 0.05  # A shortfall that grows by less than this share is not counted as worse.
_Changes = Sequence[tuple[Lever, Any]]


@dataclass(frozen=True)
class Fix:
    """``changes`` holds keyed values. ``effect`` and ``warnings`` come from running them."""

    changes: dict[str, Any]
    action: str
    effect: str
    level: Level
    warnings: tuple[str, ...]


def find_fixes(system: SystemInputs, now: Assessment, failed: str) -> tuple[Fix, ...]:
    """Each lever's smallest step that is enough; if none is a plain pass, the smallest pairs."""
    too_high = (now.hose.claw_vacuum or 0) > CLAW_VACUUM_BAND[1]
    problem = ("high claw" if too_high else "low claw") if failed == "claw" else failed
    available = levers(system)
    if now.checks["milkline"].level == "fail":
        available["smaller tube"] = replace(available["smaller tube"], values=())
    direct, helping = ([available[name] for name in names] for names in _LEVERS[problem])
    pairs = [
        (first, second)
        for first, second in (*combinations(direct, 2), *product(direct, helping))
        if first.field != second.field
    ]
    fixes = _smallest(system, now, failed, [(lever,) for lever in direct])
    if all(fix.warnings for fix in fixes):
        found = _smallest(system, now, failed, pairs, _MOST_PAIRS)
        fixes += [pair for pair in found if not (fixes and pair.warnings)]
    return tuple(sorted(fixes, key=lambda fix: fix.level != "pass"))


def _smallest(
    system: SystemInputs,
    now: Assessment,
    failed: str,
    groups: Iterable[Sequence[Lever]],
    most: int | None = None,
) -> list[Fix]:
    """Screen every step of every group in one sweep, then run the winners through the models."""
    sized = [(size, group, changes) for group in groups for size, changes in _steps(group)]
    if not sized:
        return []
    _, groups_of, trials = zip(*sorted(sized, key=itemgetter(0)), strict=True)
    found: dict[Sequence[Lever], Fix] = {}
    for index in np.flatnonzero(_screen(system, trials, _floors(now, failed))):
        group = groups_of[index]
        if group not in found and (fix := _verified(system, now, failed, trials[index])):
            found[group] = fix
        if len(found) == most:
            break
    return list(found.values())


def _steps(group: Sequence[Lever]) -> Iterable[tuple[float, _Changes]]:
    """Each way to move these levers, with its size: the shares of their reach, added up."""
    shares = [[n / len(lever.values) for n in range(1, len(lever.values) + 1)] for lever in group]
    moves = [[(lever, value) for value in lever.values] for lever in group]
    return zip(map(sum, product(*shares)), product(*moves), strict=True)


def _floors(now: Assessment, failed: str) -> dict[str, float]:
    """The least margin a fix may leave: none may fail, and other failures may not get worse."""
    floors = {}
    for name, check in now.checks.items():
        margin = -np.inf if check.margin is None else check.margin
        floor = 0.0 if name == failed else min(margin, 0.0) * (1 + TRIFLING)
        floors[name] = floor - 1e-9 * check.quantity.si(1)
    return floors


def _screen(system: SystemInputs, trials: Sequence[_Changes], floors: dict[str, float]) -> Any:
    """Which trials look able to keep those margins. ``assess`` has the last word."""

    changed: dict[str, dict[int, Any]] = {}
    for index, changes in enumerate(trials):
        for lever, value in changes:
            changed.setdefault(lever.field, {})[index] = value

    def column(field: str) -> Any:
        """One value for each trial, or a single value if no trial changes it."""
        now = getattr(system, field)
        if field not in changed:
            return now
        return np.array([changed[field].get(index, now) for index in range(len(trials))])

    bore, vacuum, vent = column("bore"), column("line_vacuum"), column("vent_air")
    height, length = column("line_height"), column("hose_length")
    looped, loop = column("layout") == "looped", replace(system, layout="looped")
    flow = np.where(looped, loop.flow_per_slope, system.flow_per_slope)
    air = system.transient_air * np.where(looped, loop.air_share, 1.0)
    hoses = Hoses.like(
        hose_of(system),
        bore=column("hose_bore"),
        line_vacuum=vacuum,
        vent_air=vent,
        **hose_route(height, length),
    )
    margins = {
        "milkline": milkline.equations.max_milk_flow(bore, column("slope"), air) - flow,
        "claw": band_margin(solve_hoses(hoses).claw_vacuum, CLAW_VACUUM_BAND),
        "teat": HIGHEST_SYSTEM_VACUUM - vacuum,
        "vent": band_margin(vent, VENT_AIR_BAND),
        "wash": column("pump_air") - wash_air(bore, vacuum),
    }
    reaches = (length == system.hose_length) | (abs(height) + HOSE_SLACK <= length + 1e-9)
    # More vacuum also reaches the teat at low flow, so it stops at the usual for the height.
    usual = np.array([usual_system_vacuum(lift)[2] for lift in np.atleast_1d(height).tolist()])
    gentle = vacuum <= np.maximum(usual, system.line_vacuum)
    kept = (margins[name] >= floor for name, floor in floors.items())
    return np.logical_and.reduce(np.broadcast_arrays(reaches, gentle, *kept))


def _verified(system: SystemInputs, now: Assessment, failed: str, changes: _Changes) -> Fix | None:
    specs = SystemInputs.specs()
    keyed = {specs[lever.field].key: specs[lever.field].to_keyed(value) for lever, value in changes}
    changed = SystemInputs.from_keys(system.to_keys() | keyed)
    after = assess(changed)
    if any(c.name == failed or now.checks[c.name].level != "fail" for c in after.failures):
        return None
    warnings = tuple(
        warning
        for name, check in after.checks.items()
        for warning in check.warnings
        if name == failed or warning not in now.checks[name].warnings
    )
    effects = [after.checks[failed].sentence]
    if failed == "milkline":
        effects += stagger_notes(changed, after.line)
    if after.checks["teat"].level == "pass" and keyed.get("line_vacuum_kpa") and failed != "teat":
        effects.append(after.checks["teat"].sentence)
    if failed != "wash" and ("bore_mm" in keyed or "pump_air_lpm" in keyed):
        effects.append(after.checks["wash"].sentence)
    first, *rest = (lever.word(value) for lever, value in changes)
    action = join([first, *map(_lower_first, rest)], " and ")
    return Fix(
        keyed,
        action,
        join(effect for effect in effects if effect not in warnings),
        passing(warnings),
        warnings,
    )


def _lower_first(text: str) -> Text:
    metric, us = (words[0].lower() + words[1:] for words in (text, shown(text, "us")))
    return Text(metric, us)
