"""The checks on the vacuum supply, and the change that mends each."""

import math

from milkflow_core.base.checks import Check, Margin, spare
from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Effort, Step
from milkflow_core.design.wash import wash_air

SUPPLY_CHECKS = ("wash",)
_PUMP_STEP = 50


def supply_checks(farm: Farm) -> dict[str, Check]:
    needed = float(wash_air(farm.bore, farm.line_vacuum, altitude=farm.altitude))
    margin, finding = None, "The pump is not checked."
    sentence = say("Washing needs {} of air. Enter the pump to check it.", AIR_FLOW(needed))
    if farm.pump_air is not None:
        margin = Margin(*[spare(farm.pump_air, needed)] * 2)
        finding = (
            "There is air enough to wash." if margin.holds else "There is too little air to wash."
        )
        template = "Washing needs {} of air; the pump gives {}."
        sentence = say(template, *AIR_FLOW.apart(needed, farm.pump_air))
    check = Check(
        name="wash",
        title="Washing air",
        level=margin.level() if margin else "info",
        finding=finding,
        sentence=sentence,
        quantity=AIR_FLOW,
        value=needed,
        margin=margin,
        rests_on=("bore_mm", "line_vacuum_kpa"),
    )
    return {"wash": check}


def supply_steps(farm: Farm, check: Check) -> list[Step]:
    """A larger pump: smaller tube is never advised to suit the one there is."""
    needed = math.ceil(AIR_FLOW.keyed(check.value or 0) / _PUMP_STEP) * _PUMP_STEP
    action = say("Provide {} of air for washing", AIR_FLOW.at_least(AIR_FLOW.si(needed)))
    return [Step(action, {"pump_air_lpm": float(needed)}, Effort.NEW_PLANT)]
