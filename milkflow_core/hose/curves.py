"""Sweeps of one hose, for its charts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from milkflow_core.base.units import MILK_FLOW
from milkflow_core.hose.march import TRICKLE, Hoses, Losses, Stream, solve_hoses
from milkflow_core.hose.published import published_state
from milkflow_core.hose.solve import HoseResult
from milkflow_core.hose.teat import TeatVacuum, teat_vacuum
from milkflow_core.hose.verdict import ORDINARY_MILK_FLOW
from milkflow_core.physics.arrays import Array

LOSSES = ("gravity", "friction", "fittings", "descent")


@dataclass(frozen=True, eq=False)
class FlowCurve:
    """Against milk flow, as far as the hose carries it. The published mode has no teat."""

    milk_flow: Array
    claw_vacuum: Array
    teat: TeatVacuum | None
    losses: dict[str, Array]


def carried_vacuum(losses: Losses) -> Array:
    """Claw vacuum with gaps (NaN) where the hose cannot carry the flow."""
    return np.where(losses.carried, losses.claw_vacuum, np.nan)


def flow_curve(result: HoseResult, points: int = 40) -> FlowCurve:
    hose = result.inputs
    lowest = min(MILK_FLOW.si(0.5), max(hose.milk_flow, TRICKLE))
    flows = np.linspace(lowest, max(ORDINARY_MILK_FLOW, 1.2 * hose.milk_flow), points)
    if result.published and result.claw_vacuum is not None:
        states = [published_state(hose, result.claw_vacuum, flow) for flow in flows]
        parts = {name: np.array([getattr(state, name) for state in states]) for name in LOSSES}
        return FlowCurve(flows, np.full(points, result.claw_vacuum), None, parts)
    losses = solve_hoses(Hoses.like(hose, milk_flow=flows))
    flows, claw = flows[losses.carried], losses.claw_vacuum[losses.carried]
    parts = {name: getattr(losses, name)[losses.carried] for name in LOSSES}
    return FlowCurve(flows, claw, teat_vacuum(Hoses.like(hose), claw, flows), parts)


def vacuum_profile(result: HoseResult) -> tuple[Array, Array]:
    """Distance from the claw (m) and the vacuum there (Pa). The descent is drawn straight."""
    hose, top = result.inputs, result.line_vacuum - result.fittings_loss
    share = np.linspace(1, 0, 13)
    if result.published:
        lost: Any = share * (result.gravity_loss + result.friction_loss)
    else:
        hoses = Hoses.like(hose)
        stream = Stream(hoses, result.vent_air * hoses.free_air_density)
        lost = sum(
            stream.plug_losses(hoses.atmosphere - top, share * hose.rise_length, share * hose.lift)
        )
    length = hose.descent_length + hose.rise_length
    distance = np.concatenate([[0], length - share * hose.rise_length, [length]])
    claw = result.line_vacuum - result.total_loss
    return distance, np.concatenate([[claw], top - lost, [result.line_vacuum]])
