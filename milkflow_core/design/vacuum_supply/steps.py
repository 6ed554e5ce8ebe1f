"""What to do about a supply check. Smaller tube is never advised to suit a pump."""

import math
from dataclasses import replace

from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Effort, Step
from milkflow_core.design.farm.load_words import tube_name
from milkflow_core.design.farm.supply_inputs import PUMP_RATED
from milkflow_core.design.vacuum_supply._airline import airline_to_buy
from milkflow_core.design.vacuum_supply._pump import rating_range
from milkflow_core.design.vacuum_supply.checks import loses_reserve
from milkflow_core.design.vacuum_supply.demand import Demand, demand_of
from milkflow_core.design.vacuum_supply.equations import (
    GOOD_DROP,
    share_of_rating,
    us_rule_of_thumb,
)
from milkflow_core.reference._trade import pump_size

_PUMP_STEP = 50  # L/min
_SERVICE = "Find and mend the leaks, clean the regulator and tighten the belts"


def pump_to_buy(demand: Demand) -> float | None:
    """The rating needed (m³/s), rounded up to a whole step; None if no pump would do."""
    return _in_whole_steps(demand.rating)


def _in_whole_steps(rating: float) -> float | None:
    if not AIR_FLOW.keyed(rating) <= PUMP_RATED.limits[1]:
        return None
    return AIR_FLOW.si(math.ceil(AIR_FLOW.keyed(rating) / _PUMP_STEP) * _PUMP_STEP)


def supply_steps(farm: Farm, check: str, *, outgrown: bool = False) -> list[Step]:
    """A pump is ``outgrown`` if it was enough until another change, so no leak is to blame."""
    demand = demand_of(farm)
    if check == "airline":
        name, bore = airline_to_buy(farm, demand)
        action = say("Fit a main airline of {pipe}", pipe=name)
        return [Step(action, {"airline_bore_mm": bore}, Effort.NEW_PLANT)]
    if (demand.drop or 0) > GOOD_DROP:  # A new pump comes with an airline that is wide enough.
        demand = replace(demand, share=share_of_rating(farm.line_vacuum + GOOD_DROP, farm.altitude))
    rating, ratings = pump_to_buy(demand), rating_range(farm)
    if farm.pump_air is None:
        return [_new_pump(farm, rating)] if rating else []
    # Either way the old measurement no longer applies, so the nameplate speaks until a new one.
    service = Step(_SERVICE, {"pump_air_lpm": None}, Effort.SETTING)
    least_needed = demand_of(farm, farm.pulsator_range[0]).rating
    too_small = ratings[1] < least_needed if ratings else outgrown
    if too_small and rating:
        pump = _new_pump(farm, rating)
        return [pump] if outgrown and not loses_reserve(farm, demand) else [service, pump]
    if ratings or not rating:
        return [service]
    template = (
        "Measure the reserve again. Buy a pump only if it is still short, and the nameplate is "
        "under {rating}."
    )
    caution = say(template, rating=pump_size(rating))
    return [Step(_SERVICE, service.changes, Effort.SETTING, caution=caution)]


def _new_pump(farm: Farm, rating: float) -> Step:
    template, rule = "Fit a pump rated {rating} or more", us_rule_of_thumb(farm.units) or 0.0
    if rule > rating:
        template = "Fit a pump rated {rating} or more (the US rule of thumb asks for {rule})"
    outdated = {"pump_air_lpm": farm.pump_air, "pump_motor_kw": farm.pump_motor}
    return Step(
        say(template, rating=pump_size(rating), rule=pump_size(rule)),
        {"pump_rated_lpm": AIR_FLOW.keyed(rating)} | {k: None for k in outdated if outdated[k]},
        Effort.NEW_PLANT,
    )


def wash_pump_sentence(farm: Farm) -> str:
    """What a wider milkline asks of the pump."""
    demand = demand_of(farm)
    rating = _in_whole_steps(demand.rating_for(demand.washing))
    if rating is None:
        return ""
    template = "Washing {tube} takes a pump rated {rating}."
    return say(template, tube=tube_name(farm), rating=pump_size(rating))
