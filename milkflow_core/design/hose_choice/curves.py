"""Sweeps of one hose, for choosing and for the charts. Each gives the vacuum at the teat."""

import numpy as np

from milkflow_core.base.units import AIR_FLOW, SMALL_LENGTH
from milkflow_core.hose.curves import carried_vacuum
from milkflow_core.hose.inputs import HoseSetup
from milkflow_core.hose.march import Hoses, solve_hoses
from milkflow_core.hose.teat import TeatVacuum, teat_vacuum
from milkflow_core.physics.arrays import Array
from milkflow_core.reference import herd
from milkflow_core.reference.practice import HOSES

HOSE_BORES = SMALL_LENGTH.metric.to_si(np.array(list(HOSES.values())))
VENT_AIRS = AIR_FLOW.metric.to_si(np.arange(0.5, 20.1, 0.25))


def _teat(inputs: HoseSetup, **varied: Array) -> TeatVacuum:
    """NaN where the hose cannot carry the flow."""
    claw = carried_vacuum(solve_hoses(Hoses.like(inputs, **varied)))
    return teat_vacuum(Hoses.like(inputs), claw, varied.get("milk_flow"))


def vent_curve(inputs: HoseSetup) -> TeatVacuum:
    """At each of ``VENT_AIRS``."""
    return _teat(inputs, vent_air=VENT_AIRS)


def lift_curves(inputs: HoseSetup) -> tuple[Array, dict[str, Array]]:
    """Lifts, and the likely vacuum at them for each trade hose. The rise keeps its spare length."""
    lifts = np.linspace(0, max(2.4, inputs.lift), 7)
    lengths = lifts + inputs.rise_length - inputs.lift
    teat = _teat(inputs, bore=HOSE_BORES[:, None], lift=lifts, rise_length=lengths)
    return lifts, dict(zip(HOSES, np.asarray(teat.likely), strict=True))


def milking_curve(inputs: HoseSetup) -> tuple[Array, TeatVacuum]:
    """Time (s) and vacuum through one cow's milking, each moment taken as steady."""
    time = np.union1d(np.linspace(0, herd.MILKING_TIME, 56), herd.CORNERS)
    return time, _teat(inputs, milk_flow=herd.cow_flow(inputs.milk_flow, time))
