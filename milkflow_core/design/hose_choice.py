"""Choosing a hose, its vent air and the system vacuum for a target claw vacuum."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core import hose
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Number, within
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, SMALL_LENGTH, VACUUM
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.hose import HoseResult
from milkflow_core.hose.curves import carried_vacuum
from milkflow_core.hose.inputs import LINE_VACUUM, HoseSetup
from milkflow_core.hose.march import Hoses, losses_at, solve_hoses
from milkflow_core.hose.solve import solve_together
from milkflow_core.physics.arrays import Array
from milkflow_core.reference import herd
from milkflow_core.reference.practice import (
    CLAW_VACUUM_BAND,
    HIGHEST_SYSTEM_VACUUM,
    HOSES,
    VENT_AIR_BAND,
    usual_system_vacuum,
)

_HOSE_BORES = SMALL_LENGTH.metric.to_si(np.array(list(HOSES.values())))
_VENT_AIRS = AIR_FLOW.metric.to_si(np.arange(0.5, 20.1, 0.25))
_VACUUMS = np.arange(VACUUM.si(LINE_VACUUM.limits[0]), VACUUM.si(LINE_VACUUM.limits[1]) + 1, 100)


@dataclass(frozen=True, kw_only=True)
class HoseChoiceInputs(HoseSetup):
    SECTION = "hose_choice"

    target: float = declare(
        Number(
            "target_claw_vacuum_kpa",
            "Target claw vacuum",
            VACUUM,
            default=36,
            limits=(20, 50),
            slider=(30, 44, 0.5),
            help="At peak flow.",
            source="Some advisers want 36 to 42 kPa; 32 to 42 kPa is the common range.",
        )
    )


@dataclass(frozen=True)
class Option:
    """One keyed change, and the forward model's result with it made."""

    changes: dict[str, float]
    outcome: HoseResult
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class HoseChoiceResult(Result):
    """Each option changes one thing, and is None where no such change can do it."""

    inputs: HoseChoiceInputs
    now: HoseResult
    vacuum: Option | None
    narrowest: Option | None
    vent: Option | None
    vent_curve: tuple[Array, Array]

    def outputs(self) -> dict[str, Any]:
        options = {
            "needed_line_vacuum_kpa": self.vacuum,
            "narrowest_bore_mm": self.narrowest,
            "best_vent_air_lpm": self.vent,
        }
        return {
            "claw_vacuum_kpa": VACUUM.keyed_or_none(self.now.claw_vacuum),
            **{
                key: option and next(iter(option.changes.values()))
                for key, option in options.items()
            },
            "option_warnings": {key: option.warnings for key, option in options.items() if option},
        }


def solve(inputs: HoseChoiceInputs) -> HoseChoiceResult:
    """The system vacuum and the hose that reach the target, and the vent air that loses least."""
    # At the target the vent's flow is known, so these two sweeps need no iteration.
    by_vacuum = losses_at(Hoses.like(inputs, line_vacuum=_VACUUMS), inputs.target).claw_vacuum
    by_bore = losses_at(Hoses.like(inputs, bore=_HOSE_BORES), inputs.target).claw_vacuum
    by_air = carried_vacuum(solve_hoses(Hoses.like(inputs, vent_air=_VENT_AIRS)))
    vent = None
    if inputs.milk_flow > 0 and not np.all(np.isnan(by_air)):
        best = replace(inputs, vent_air=float(_VENT_AIRS[np.nanargmax(by_air)]))
        vent = _option(inputs, "vent_air", hose.solve(best))
    # The first two of each, in case the first sits on the target and the full model just misses.
    trials = [
        (field, replace(inputs, **{field: float(value)}))
        for field, values, reached in (
            ("line_vacuum", _VACUUMS, by_vacuum),
            ("bore", _HOSE_BORES, by_bore),
        )
        for value in values[reached >= inputs.target][:2]
    ]
    now, *outcomes = solve_together([inputs, *(trial for _, trial in trials)])
    reaching: dict[str, Option] = {}
    for (field, _), outcome in zip(trials, outcomes, strict=True):
        if field not in reaching and (outcome.claw_vacuum or 0) >= inputs.target:
            reaching[field] = _option(inputs, field, outcome)
    vacuum, narrowest = reaching.get("line_vacuum"), reaching.get("bore")

    warnings = list(now.warnings)
    if not within(inputs.target, CLAW_VACUUM_BAND):
        band = VACUUM.span(*CLAW_VACUUM_BAND)
        warnings.append(say("The target is outside the commonly recommended {}.", band))
    return HoseChoiceResult(
        inputs=inputs,
        now=now,
        vacuum=vacuum,
        narrowest=narrowest,
        vent=vent,
        vent_curve=(_VENT_AIRS, by_air),
        verdict=_verdict(inputs, now, vacuum, warnings),
        warnings=tuple(warnings),
        notes=now.notes,
    )


def _option(inputs: HoseChoiceInputs, field: str, outcome: HoseResult) -> Option:
    value, spec = getattr(outcome.inputs, field), inputs.specs()[field]
    warnings = list(outcome.warnings)
    kind, _, usual = usual_system_vacuum(inputs.lift)
    if field == "line_vacuum" and not within(value, (0, usual)):
        template = "Over {} is unusual on a {}: the teat feels nearly all of it at low flow."
        warnings.append(say(template, VACUUM(usual), kind))
    if field == "vent_air" and not within(value, VENT_AIR_BAND):
        warnings.append(say("Vent air is usually {}.", AIR_FLOW.span(*VENT_AIR_BAND)))
    if (outcome.claw_vacuum or 0) > CLAW_VACUUM_BAND[1] + 100:
        warnings.append(say("That is above the usual {}.", VACUUM.span(*CLAW_VACUUM_BAND)))
    return Option({spec.key: spec.to_keyed(value)}, outcome, tuple(warnings))


def _verdict(
    inputs: HoseChoiceInputs, now: HoseResult, vacuum: Option | None, warnings: list[str]
) -> Verdict:
    target, limit = VACUUM(inputs.target), VACUUM(HIGHEST_SYSTEM_VACUUM)
    if vacuum is None:
        need = say("No system vacuum gives {}: this hose loses too much.", target)
    elif vacuum.outcome.line_vacuum > HIGHEST_SYSTEM_VACUUM:
        needed = VACUUM(vacuum.outcome.line_vacuum)
        need = say(
            "To get {} takes {} in the line, over the usual limit of {}.", target, needed, limit
        )
    else:
        need = say("To get {} takes {} in the line.", target, VACUUM(vacuum.outcome.line_vacuum))
    if now.claw_vacuum is None:
        return Verdict("fail", now.verdict.headline, need)
    detail = join([say("The claw gets {}.", VACUUM(now.claw_vacuum)), need])
    if now.claw_vacuum < inputs.target:
        return Verdict("fail", "This hose misses the target.", detail)
    if not within(now.claw_vacuum, (0, CLAW_VACUUM_BAND[1])):
        return Verdict("caution", "Over the target, and above the usual range.", detail)
    if not within(inputs.line_vacuum, (0, HIGHEST_SYSTEM_VACUUM)):
        return Verdict("caution", "On target, but hard on teats at low flow.", detail)
    return Verdict(passing(warnings), "This hose reaches the target.", detail)


def lift_curves(inputs: HoseSetup) -> tuple[Array, dict[str, Array]]:
    """Lifts, and claw vacuum at them for each trade hose. The rise keeps its spare length."""
    lifts = np.linspace(0, max(2.4, inputs.lift), 7)
    lengths = lifts + inputs.rise_length - inputs.lift
    hoses = Hoses.like(inputs, bore=_HOSE_BORES[:, None], lift=lifts, rise_length=lengths)
    return lifts, dict(zip(HOSES, carried_vacuum(solve_hoses(hoses)), strict=True))


def milking_curve(inputs: HoseSetup) -> tuple[Array, Array]:
    """Time (s) and claw vacuum through one cow's milking, each moment taken as steady."""
    time = np.union1d(np.linspace(0, herd.MILKING_TIME, 56), herd.CORNERS)
    flows = herd.cow_flow(inputs.milk_flow, time)
    return time, carried_vacuum(solve_hoses(Hoses.like(inputs, milk_flow=flows)))
