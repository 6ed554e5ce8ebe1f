"""Changes that mend a check over its whole range without failing another, and a joint plan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product

from milkflow_core.base.checks import Check, severity
from milkflow_core.base.text import join, say
from milkflow_core.base.units import LENGTH
from milkflow_core.base.validity import Level
from milkflow_core.design.farm import levers
from milkflow_core.design.farm.changes import Fix, Step, merged
from milkflow_core.design.farm.levers import Lever
from milkflow_core.design.farm.load_words import fall_sentence
from milkflow_core.design.system.checks import Assessment, assess
from milkflow_core.design.system.search import MOST_RUNS, Group, Trial, search
from milkflow_core.design.vacuum_supply.checks import SUPPLY_CHECKS
from milkflow_core.design.vacuum_supply.steps import supply_steps, wash_pump_sentence
from milkflow_core.reference.animals import usual_vacuum
from milkflow_core.reference.practice import TEAT_VACUUM_BAND

_MOST_PAIRS = 3


def find_fixes(now: Assessment, name: str) -> tuple[Fix, ...]:
    """Each lever's smallest step that is enough; if none is a plain pass, the smallest pairs.

    If no change holds over the whole range, the one that comes nearest is offered as a caution.
    """
    if name in SUPPLY_CHECKS:
        fix = _run(now, name, supply_steps(now.farm, name))
        return (fix,) if fix else ()
    direct, helping = _levers(now, name)
    singles = search(now.farm, name, [(lever,) for lever in direct])
    fixes = _first_of_each(now, name, [*singles.plain, *singles.uneasy])
    partial = singles.partial
    if not any(fix.level == "pass" for fix in fixes):
        pairs = search(now.farm, name, [*combinations(direct, 2), *product(direct, helping)])
        tried = pairs.plain if fixes else [*pairs.plain, *pairs.uneasy]
        found = _first_of_each(now, name, tried, _MOST_PAIRS)
        fixes += [pair for pair in found if pair.level == "pass" or not fixes]
        partial = pairs.partial or partial
    if not fixes and now.checks[name].level == "fail":
        fixes = _first_of_each(now, name, partial, most=1)
    return tuple(sorted(fixes, key=lambda fix: fix.rank))


def find_plan(now: Assessment, fixes: dict[str, tuple[Fix, ...]]) -> Fix | None:
    """One set of steps for every failure: the first fix of each, on the farm as it then is."""
    steps: list[Step] = []
    after, options = now, iter(fixes.values())
    for _ in now.checks:
        fix = next((found[0] for found in options if found), None)
        if fix is None:
            break
        # A later step may move the same value again, and then takes the earlier one's place.
        steps = [s for s in steps if not _superseded(s, fix)] + [*fix.steps]
        steps.sort(key=lambda step: step.effort)
        after = assess(now.farm.with_entries(merged(steps)))
        options = _fixes_of_each_failure(after)
    if not steps:
        return None
    remarks: list[str] = [join([check.finding, check.sentence]) for check in after.failures]
    remarks += _cautions(now, after, [check.name for check in now.failures])
    level: Level = "fail" if after.failures else "caution" if remarks else "pass"
    effect = "This mends only part of it." if after.failures else "Then nothing fails."
    return Fix(tuple(steps), join([effect, *_side_effects(after, steps)]), level, tuple(remarks))


def _superseded(step: Step, fix: Fix) -> bool:
    return any(
        step.effort == new.effort and step.changes.keys() <= new.changes.keys() for new in fix.steps
    )


def _fixes_of_each_failure(found: Assessment) -> Iterator[tuple[Fix, ...]]:
    return (find_fixes(found, check.name) for check in found.failures)


def _levers(now: Assessment, name: str) -> tuple[list[Lever], list[Lever]]:
    """The levers that act on a check, then those that only undo a side effect."""
    farm, check = now.farm, now.checks[name]
    vent, up, down = levers.vent(farm), *(levers.regulator(farm, up=up) for up in (True, False))
    hose = [
        levers.no_sag(farm),
        levers.shorter_hose(farm),
        levers.wider_hose(farm),
        levers.lower_line(farm),
    ]
    if name == "milkline":
        pace = levers.slower_pace(farm, [now.load])
        return [
            pace,
            vent,
            levers.more_slope(farm),
            levers.larger_tube(farm),
            levers.loop(farm),
        ], []
    if name == "claw":
        too_high = check.span is not None and check.span[0] >= TEAT_VACUUM_BAND[0]
        return ([down], []) if too_high else ([up, vent, *hose], [])
    if name == "teat":
        too_low = farm.line_vacuum < usual_vacuum(farm.animal, farm.line_height)[0]
        return [up if too_low else down], [vent, *hose]
    return [vent], [up, down, *hose]


def _first_of_each(
    now: Assessment, name: str, trials: Iterable[Trial], most: int | None = None
) -> list[Fix]:
    """For each group of levers, the first trial that stands up to the full models."""
    found: dict[Group, Fix] = {}
    runs: Counter[Group] = Counter()
    for trial in trials:
        if trial.group in found or runs[trial.group] == MOST_RUNS:
            continue
        runs[trial.group] += 1
        if fix := _run(now, name, trial.steps):
            found[trial.group] = fix
        if len(found) == most:
            break
    return list(found.values())


def _run(now: Assessment, name: str, steps: Sequence[Step]) -> Fix | None:
    """Put the steps through the models, with any larger pump or airline that they call for."""
    if not steps:
        return None
    after = assess(now.farm.with_entries(merged(steps)))
    for supply in SUPPLY_CHECKS:
        if after.checks[supply].level == "fail" and now.checks[supply].level != "fail":
            steps = [*steps, *supply_steps(after.farm, supply)]
            after = assess(now.farm.with_entries(merged(steps)))
    if any(c.name == name or now.checks[c.name].level != "fail" for c in after.failures):
        return None
    steps = levers.with_tube_remark(steps, after.farm, [after.load])
    cautions = _cautions(now, after, [name])
    mended = after.checks[name]
    effects: list[str] = [] if name == "teat" and cautions else [mended.sentence]
    effects += _side_effects(after, steps)
    return Fix(tuple(steps), join(effects), "caution" if cautions else "pass", tuple(cautions))


def _cautions(now: Assessment, after: Assessment, mended: Sequence[str]) -> list[str]:
    """Why the mended checks, or any that the change made less sure, are not plain passes."""
    doubtful = (
        check
        for name, check in after.checks.items()
        if check.level == "caution"
        and (name in mended or severity(now.checks[name].level) < severity("caution"))
    )
    return [remark for check in doubtful for remark in _remarks(check)]


def _remarks(check: Check) -> tuple[str, ...]:
    return (
        (join([check.finding, check.measure]), *check.warnings) if check.turns else check.warnings
    )


def _side_effects(after: Assessment, steps: Sequence[Step]) -> list[str]:
    """What else the farmer should know before doing it."""
    changed, farm = merged(steps), after.farm
    effects: list[str] = []
    if "slope_pct" in changed and "line_height_m" in changed:
        height = say("Its high point rises to {} above the claw.", LENGTH(farm.line_height))
        effects += [fall_sentence(farm, farm.slope), height, after.checks["claw"].sentence]
    elif "slope_pct" in changed:
        effects.append("Its far end must rise: enter the line's length to check the teat there.")
    effects += [step.remark for step in steps]
    if "bore_mm" in changed and "pump_rated_lpm" not in changed:
        effects.append(wash_pump_sentence(farm))
    if "pump_air_lpm" in changed:
        effects.append("Have the reserve measured again afterwards.")
    return effects
