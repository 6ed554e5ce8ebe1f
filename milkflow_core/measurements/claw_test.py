"""Claw vacuum measured on a farm, beside what its hose should give."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core import hose
from milkflow_core.base.checks import Check, gravest
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Number
from milkflow_core.base.tables import Rows, Table, array_of
from milkflow_core.base.text import join, say
from milkflow_core.base.units import MILK_FLOW, VACUUM
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.hose import HoseResult
from milkflow_core.hose.checks import peak_check
from milkflow_core.hose.inputs import METER_LOSS, UNIT_LOSS, HoseSetup
from milkflow_core.hose.march import Hoses, solve_hoses
from milkflow_core.hose.solve import teat_outputs
from milkflow_core.hose.teat import TeatVacuum, peak_margin, share_of_peak, unit_losses
from milkflow_core.physics.arrays import Array

# Measured claw vacuums from the hose paper's tables.
EXAMPLE = ((0.5, 41.283), (1.5, 40.075), (2.5, 35.553), (3.5, 34.1), (4.5, 32.3), (5.0, 30.2))
# Our judgement of "well above": the paper's own barn reads 3.4 kPa low at high flow.
TOLERATED_GAP = VACUUM.si(4)
_MOST_SOLVED_FLOWS = 400
# Ours: readings speak for the teat at peak flow if the high ones reach this share of it.
_NEAR_PEAK = 0.75


@dataclass(frozen=True, kw_only=True)
class ClawTestInputs(HoseSetup):
    SECTION = "claw_test"

    readings: Rows = declare(
        Table(
            "readings",
            "Claw vacuum readings",
            default=(),
            max_rows=50_000,
            columns=(
                Number("milk_flow_lpm", "Milk flow", MILK_FLOW, limits=(0, 30)),
                Number("claw_vacuum_kpa", "Claw vacuum", VACUUM, limits=(0, 70)),
            ),
            help="Mean claw vacuum at each steady flow. The example is from the hose paper's barn.",
        )
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class ClawTestResult(Result):
    """Bias is measured less predicted claw vacuum (Pa), so extra loss makes it negative.

    ``teat`` is estimated from the readings at high flow.
    """

    inputs: ClawTestInputs
    at_top_flow: HoseResult
    flows: Array
    measured: Array
    predicted: Array
    bias: float | None = None
    high_flow_bias: float | None = None
    scatter: float | None = None
    teat: TeatVacuum | None = None

    @property
    def gaps(self) -> Array:
        """Measured less predicted; NaN where the model has no claw vacuum."""
        return np.where(self.predicted > 0, self.measured - self.predicted, np.nan)

    def outputs(self) -> dict[str, Any]:
        return {
            "readings": len(self.flows),
            "bias_kpa": VACUUM.keyed_or_none(self.bias),
            "high_flow_bias_kpa": VACUUM.keyed_or_none(self.high_flow_bias),
            "scatter_kpa": VACUUM.keyed_or_none(self.scatter),
            **teat_outputs(self.teat),
            "predicted_claw_vacuum_kpa": [
                VACUUM.keyed(vacuum) if vacuum > 0 else None for vacuum in self.predicted
            ],
        }


def solve(inputs: ClawTestInputs) -> ClawTestResult:
    """Compare the readings with the prediction, overall and over the top third of the flows."""
    flows, measured = array_of(inputs.readings, 2).T
    at_top_flow = hose.solve(_at_flow(inputs, float(flows.max(initial=0))))
    predicted = _predict(inputs, flows)
    base = ClawTestResult(
        inputs=inputs,
        at_top_flow=at_top_flow,
        flows=flows,
        measured=measured,
        predicted=predicted,
        verdict=Verdict("info", "No readings yet.", "Bring in claw vacuum against milk flow."),
        notes=at_top_flow.estimate_notes,
    )
    if not len(flows):
        return base
    warnings, carried = list(at_top_flow.warnings), predicted > 0
    if not carried.any():
        detail = "The model says it cannot carry these flows. Check its bore, lift and vacuum."
        verdict = Verdict("fail", "These readings do not fit this hose.", detail)
        return replace(base, verdict=verdict, warnings=tuple(warnings))
    if not carried.all():
        warnings.append(
            f"The model has no claw vacuum for {np.sum(~carried)} of the readings, which are drawn "
            "but not scored."
        )
    if above := int(np.sum(measured > inputs.line_vacuum + VACUUM.si(1))):
        warnings.append(f"The system vacuum entered is below {above} of the readings. Check it.")

    flows, measured, gap = flows[carried], measured[carried], base.gaps[carried]
    high = flows >= flows.max() - np.ptp(flows) / 3
    bias, high_flow_bias = float(gap.mean()), float(gap[high].mean())
    high_flow = _at_flow(inputs, float(flows[high].mean()))
    teat = _teat_from(high_flow, float(measured[high].mean()), high_flow_bias)
    checks = None
    if high_flow.milk_flow >= _NEAR_PEAK * inputs.milk_flow:
        peak = peak_check(Hoses.like(high_flow), teat, peak_margin(inputs.animal, teat), ())
        checks = (peak, at_top_flow.checks["teat"])
    return replace(
        base,
        teat=teat,
        rests_on=at_top_flow.checks["claw"].rests_on,
        asks=tuple(turn.key for turn in checks[0].turns) if checks else (),
        bias=bias,
        high_flow_bias=high_flow_bias,
        scatter=float(gap.std(ddof=1)) if len(gap) > 1 else None,
        verdict=_verdict(bias, high_flow_bias, checks, warnings),
        warnings=tuple(warnings),
    )


def _at_flow(inputs: ClawTestInputs, flow: float) -> ClawTestInputs:
    """The same unit with this as its peak flow, and the entered losses scaled to match."""
    share = float(share_of_peak(inputs.milk_flow, flow))
    unit_loss = inputs.unit_loss and min(share * inputs.unit_loss, VACUUM.si(UNIT_LOSS.limits[1]))
    meter_loss = min(share * inputs.meter_loss, VACUUM.si(METER_LOSS.limits[1]))
    return replace(inputs, milk_flow=flow, unit_loss=unit_loss, meter_loss=meter_loss)


def _teat_from(inputs: ClawTestInputs, measured: float, bias: float) -> TeatVacuum:
    """A gauge at the claw already shows part of the unit's loss, which must not count twice."""
    shown = max(-bias, 0.0)
    high, likely, low = (
        max(measured - max(float(loss) - shown, 0.0), 0.0)
        for loss in unit_losses(Hoses.like(inputs))
    )
    return TeatVacuum(low, likely, high)


def _predict(inputs: ClawTestInputs, flows: Array) -> Array:
    solved = np.unique(flows)
    if not len(solved):
        return solved
    if len(solved) > _MOST_SOLVED_FLOWS:  # A logger's file: interpolate between its quantiles.
        solved = np.unique(np.quantile(solved, np.linspace(0, 1, _MOST_SOLVED_FLOWS)))
    claw = np.interp(flows, solved, solve_hoses(Hoses.like(inputs, milk_flow=solved)).claw_vacuum)
    return claw - inputs.meter_loss * share_of_peak(inputs.milk_flow, flows)


def _verdict(
    bias: float, high_flow_bias: float, checks: tuple[Check, Check] | None, warnings: list[str]
) -> Verdict:
    """``checks`` are the teat's at peak and at low flow; None if no reading is near the peak."""
    digits = VACUUM.digits_apart(max(abs(bias), abs(high_flow_bias)), TOLERATED_GAP, least=2)
    detail = say(
        "Measured less predicted is {} on average, and {} at high flow.",
        VACUUM(bias, digits),
        VACUUM(high_flow_bias, digits),
    )
    if min(bias, high_flow_bias) < -TOLERATED_GAP:
        advice = "Look for a blocked vent, a kink or loop, a narrow fitting or a flooding line."
        return Verdict("fail", "More is lost than this hose should lose.", join([detail, advice]))
    worst = gravest(checks) if checks else None
    if worst and worst.level == "fail":
        return Verdict("fail", worst.finding, join([worst.sentence, detail]))
    if max(bias, high_flow_bias) > TOLERATED_GAP:
        advice = "Check the hose and system vacuum entered here, and the gauge."
        return Verdict("caution", "Less is lost than predicted.", join([detail, advice]))
    if worst and worst.level == "caution":
        return Verdict("caution", worst.finding, join([worst.sentence, worst.measure, detail]))
    headline = "The loss is what this hose should cause."
    if worst is None or worst.level == "info":
        headline = "The loss is as predicted. The teat at peak flow is not checked."
    return Verdict(passing(warnings), headline, detail)
