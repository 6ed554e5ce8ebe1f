"""What to do about a supply check. Smaller tube is never advised to suit a pump."""

import math

from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, SMALL_LENGTH
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Effort, Step
from milkflow_core.design.farm.load_words import tube_name
from milkflow_core.design.farm.supply_inputs import PUMP_RATED
from milkflow_core.design.vacuum_supply.checks import loses_reserve
from milkflow_core.design.vacuum_supply.demand import (
    Demand,
    demand_of,
    smallest_airline,
)

_PUMP_STEP = 50  # L/min


def pump_to_buy(demand: Demand) -> float | None:
    """The rating needed (m³/s), rounded up to a whole step; None if no pump would do."""
    if not AIR_FLOW.keyed(demand.rating) <= PUMP_RATED.limits[1]:
        return None
    return AIR_FLOW.si(math.ceil(AIR_FLOW.keyed(demand.rating) / _PUMP_STEP) * _PUMP_STEP)


def supply_steps(farm: Farm, check: str) -> list[Step]:
    demand = demand_of(farm)
    if check == "airline":
        bore = smallest_airline(farm, demand)
        action = say("Fit a main airline of {} bore or more", SMALL_LENGTH.at_least(bore))
        return [Step(action, {"airline_bore_mm": SMALL_LENGTH.keyed(bore)}, Effort.NEW_PLANT)]
    # Either way the old measurement no longer applies, so the nameplate speaks until a new one.
    remeasure = {} if farm.pump_air is None else {"pump_air_lpm": None}
    service = Step("Find the leaks, and service the regulator and pump", remeasure, Effort.SETTING)
    rating = pump_to_buy(demand)
    if remeasure and farm.pump_rated is not None and farm.pump_rated >= demand.rating:
        return [service]
    if rating is None:
        return []
    action = say("Fit a pump rated {} or more", AIR_FLOW.at_least(rating))
    pump = Step(action, {"pump_rated_lpm": AIR_FLOW.keyed(rating)} | remeasure, Effort.NEW_PLANT)
    return [service, pump] if loses_reserve(farm, demand) else [pump]


def wash_pump_sentence(farm: Farm) -> str:
    """What a wider milkline asks of the pump."""
    demand = demand_of(farm)
    rating = demand.rating_for(demand.washing)
    if math.isinf(rating):
        return ""
    return say("Washing {} takes a pump rated {}.", tube_name(farm), AIR_FLOW.at_least(rating))
