"""From the claw outlet to the teat, and the limits that a hose is held to. All of it is ours.

The hose model stops at the claw outlet. The cluster, the outlet, the milkline's inlet and an
ordinary droop of hose lose more, and that loss is known only as a range until it is measured.
"""

from typing import NamedTuple

import numpy as np

from milkflow_core.base.checks import Margin
from milkflow_core.hose._limits import GAUGE_TOLERANCE, system_vacuum_margin
from milkflow_core.hose.march import Hoses
from milkflow_core.physics.arrays import Floats
from milkflow_core.reference.practice import TEAT_VACUUM_BAND, UNIT_ALLOWANCE, VENT_AIR_BAND


class TeatVacuum(NamedTuple):
    """In Pa. The range is not a confidence interval."""

    low: Floats
    likely: Floats
    high: Floats


def share_of_peak(peak_flow: Floats, flow: Floats) -> Floats:
    return flow / np.where(peak_flow > 0, peak_flow, np.inf)


def unit_losses(hoses: Hoses, flow: Floats | None = None) -> list[Floats]:
    """The least, likely and most vacuum (Pa) lost in the unit, at peak flow or at ``flow``."""
    flow = hoses.milk_flow if flow is None else flow
    if hoses.unit_loss is not None:
        return [hoses.unit_loss * share_of_peak(hoses.milk_flow, flow)] * 3
    return [allowance * flow for allowance in UNIT_ALLOWANCE]


def losses_to_teat(hoses: Hoses, flow: Floats | None = None) -> list[Floats]:
    """The same with any meter. Off the peak, each loss is taken in proportion to the flow."""
    share = share_of_peak(hoses.milk_flow, hoses.milk_flow if flow is None else flow)
    return [loss + share * hoses.meter_loss for loss in unit_losses(hoses, flow)]


def teat_vacuum(hoses: Hoses, claw_vacuum: Floats, flow: Floats | None = None) -> TeatVacuum:
    """At peak flow, or at ``flow`` (m³/s)."""
    high, likely, low = (
        np.maximum(claw_vacuum - loss, 0.0) for loss in losses_to_teat(hoses, flow)
    )
    return TeatVacuum(low, likely, high)


def peak_margin(animal: str, teat: TeatVacuum) -> Margin | None:
    """It holds if the likely value is in the band, and the range within a gauge's tolerance of it.

    None for goats and sheep, for which no band was found.
    """
    if animal != "cow":
        return None
    whole = Margin.in_band(teat.low, teat.high, TEAT_VACUUM_BAND)
    likely = Margin.in_band(teat.likely, teat.likely, TEAT_VACUUM_BAND)
    return Margin(np.minimum(likely.worst, whole.worst + GAUGE_TOLERANCE), whole.best)


def low_flow_margin(hoses: Hoses) -> Margin:
    """As flow stops the teat feels the whole system vacuum."""
    return system_vacuum_margin(hoses.animal, hoses.line_vacuum, hoses.lift - hoses.descent_drop)


def margins(hoses: Hoses, claw_vacuum: Floats, vent_air: Floats) -> dict[str, Margin | None]:
    """Each check on a hose, by name. Every tool and every search for a fix reads these."""
    return {
        "claw": peak_margin(hoses.animal, teat_vacuum(hoses, claw_vacuum)),
        "teat": low_flow_margin(hoses),
        "vent": Margin.in_band(vent_air, vent_air, VENT_AIR_BAND),
    }
