"""The airline, the reserve for milking and the air for washing, each judged and put into words."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from milkflow_core.base.checks import Check, Margin, Turn, spare
from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, LENGTH, SMALL_LENGTH, VACUUM
from milkflow_core.base.validity import Level
from milkflow_core.design.farm import Farm
from milkflow_core.design.vacuum_supply.demand import (
    Demand,
    demand_of,
    expected_reserve,
    smallest_airline,
)
from milkflow_core.design.vacuum_supply.equations import GOOD_DROP, MOST_DROP

# In the order to mend them: a wider airline may make the pump enough.
SUPPLY_CHECKS = ("airline", "reserve", "wash")
# Ours: a measured reserve under this share of what the nameplate should leave is a fault.
FAR_BELOW = 0.75
_RATING_RESTS_ON = (
    "units",
    "line_vacuum_kpa",
    "pulsator_air_lpm",
    "cluster_removers",
    "milk_meters",
    "altitude_m",
)


@dataclass(frozen=True)
class _Duty:
    """One thing that the pump must do: leave ``spare_air`` over, and so move ``pumped`` in all."""

    name: str
    title: str
    title_as_rating: str
    spare_air: Callable[[Demand], float]
    pumped: Callable[[Demand], float]
    rests_on: tuple[str, ...]
    findings: tuple[str, str]  # enough, and too little
    needs: str
    measured: str
    rated: str


_DUTIES = (
    _Duty(
        "reserve",
        "Reserve for milking",
        "Pump needed to milk",
        lambda demand: demand.reserve,
        lambda demand: demand.milking,
        ("units", "auto_shut_off"),
        ("There is reserve enough for milking.", "The pump has too little reserve for milking."),
        "Milking needs {} in reserve, which takes a pump rated {}.",
        "Milking needs {} in reserve; {} was measured.",
        "Milking takes a pump rated {}; this one is rated {}.",
    ),
    _Duty(
        "wash",
        "Washing air",
        "Pump needed to wash",
        lambda demand: demand.slug_air,
        lambda demand: demand.washing,
        ("bore_mm", "line_vacuum_kpa"),
        ("There is air enough to wash.", "There is too little air to wash."),
        "Washing needs {} of air, which takes a pump rated {}.",
        "Washing needs {} of air; the measured reserve is {}.",
        "Washing takes a pump rated {}; this one is rated {}.",
    ),
)


def supply_checks(farm: Farm, demand: Demand) -> dict[str, Check]:
    checks = {"airline": _airline(farm, demand)}
    checks |= {duty.name: _pump(farm, demand, duty) for duty in _DUTIES}
    if fault := _lost_reserve(farm, demand):
        reserve = checks["reserve"]
        level: Level = "fail" if reserve.level == "fail" else "caution"
        checks["reserve"] = replace(reserve, level=level, warnings=(fault,))
    return checks


def loses_reserve(farm: Farm, demand: Demand) -> bool:
    """Whether the measured reserve is far below what the nameplate should leave."""
    expected = expected_reserve(farm, demand)
    return (
        expected is not None and farm.pump_air is not None and farm.pump_air < FAR_BELOW * expected
    )


def _lost_reserve(farm: Farm, demand: Demand) -> str:
    if not loses_reserve(farm, demand):
        return ""
    template = (
        "A pump of this rating should leave {} in reserve, but only {} was measured. Look for "
        "leaks, a faulty regulator or a worn pump."
    )
    return say(
        template, AIR_FLOW(expected_reserve(farm, demand) or 0), AIR_FLOW(farm.pump_air or 0)
    )


def _pump(farm: Farm, demand: Demand, duty: _Duty) -> Check:
    """A measured reserve outranks the nameplate."""
    spare_air, rating = duty.spare_air(demand), demand.rating_for(duty.pumped(demand))
    check = Check(
        name=duty.name,
        title=duty.title,
        level="info",
        finding="The pump is not checked.",
        sentence="No pump could hold this vacuum, with what the airline loses on top of it.",
        quantity=AIR_FLOW,
        value=spare_air,
        margin=None,
        rests_on=(*duty.rests_on, *(_RATING_RESTS_ON if farm.pump_air is None else ())),
    )
    if farm.pump_air is not None:
        margin = Margin(*[spare(farm.pump_air, spare_air)] * 2)
        sentence = say(duty.measured, *AIR_FLOW.apart(spare_air, farm.pump_air))
        return _judged(replace(check, sentence=sentence, limits=(farm.pump_air,)), margin, duty)
    if math.isinf(rating):
        failed = replace(check, level="fail", finding=duty.findings[1], value=None)
        return check if farm.pump_rated is None else failed
    if farm.pump_rated is None:
        return replace(
            check, sentence=say(duty.needs, AIR_FLOW(spare_air), AIR_FLOW.at_least(rating))
        )
    return _by_nameplate(farm, farm.pump_rated, duty, check)


def _by_nameplate(farm: Farm, rated: float, duty: _Duty, check: Check) -> Check:
    def rating(pulsator_air: float) -> float:
        demand = demand_of(farm, pulsator_air)
        return demand.rating_for(duty.pumped(demand))

    least, most = map(rating, farm.pulsator_range)
    digits = AIR_FLOW.digits_apart(least, most, rated)
    # A pump that is enough reads as the advice to buy it does.
    has = AIR_FLOW.at_least(rated, digits) if rated > most else AIR_FLOW(rated, digits)
    check = replace(
        check,
        sentence=say(duty.rated, AIR_FLOW.between(least, most, digits), has),
        title=duty.title_as_rating,
        value=most,
        span=(least, most),
        limits=(rated,),
    )
    margin = Margin(spare(rated, most), spare(rated, least))
    if not margin.is_open:
        return _judged(check, margin, duty)
    lowest, highest = map(round, AIR_FLOW.keyed_range(farm.pulsator_range))
    airs = [AIR_FLOW.si(air) for air in range(lowest, highest + 1)]
    air = airs[bisect_left(airs, True, key=lambda air: bool(spare(rated, rating(air)) < 0)) - 1]
    template = "It copes if each pulsator uses {} or less. Have the reserve measured."
    return replace(
        _judged(check, margin, duty),
        finding="The pump may be too small.",
        measure=say(template, AIR_FLOW.at_most(air)),
        turns=(Turn("pulsator_air_lpm", AIR_FLOW, air),),
    )


def _judged(check: Check, margin: Margin, duty: _Duty) -> Check:
    return replace(check, level=margin.level(), finding=duty.findings[margin.fails], margin=margin)


def _airline(farm: Farm, demand: Demand) -> Check:
    template = "A main airline {} long needs a bore of {}."
    needed = SMALL_LENGTH.at_least(smallest_airline(farm, demand))
    check = Check(
        name="airline",
        title="Main airline",
        level="info",
        finding="The airline is not checked.",
        sentence=say(template, LENGTH(farm.airline_length), needed),
        quantity=VACUUM,
        value=demand.drop,
        margin=None,
        limits=(GOOD_DROP, MOST_DROP),
        rests_on=("airline_length_m", "units", "bore_mm", "pulsator_air_lpm"),
    )
    if demand.drop is None:
        return check
    margin = Margin(spare(GOOD_DROP, demand.drop), spare(MOST_DROP, demand.drop))
    sentence = say(
        "The airline loses {}; up to {} is good, and {} is the limit.",
        *VACUUM.apart(demand.drop, GOOD_DROP, MOST_DROP),
    )
    finding = (
        "The airline is wide enough." if margin.holds else "The airline is on the narrow side."
    )
    return replace(
        check,
        level=margin.level(),
        finding="The airline is too narrow." if margin.fails else finding,
        sentence=sentence,
        margin=Margin(margin.best, margin.best),
        warnings=(sentence,) if margin.is_open else (),
    )


def distinct(checks: Iterable[Check]) -> list[Check]:
    """The pump has two checks. Where both are listed, the one with less to spare speaks for it."""
    found = {check.name: check for check in checks}
    if not found.keys() >= {"reserve", "wash"}:
        return list(found.values())
    tighter, other = sorted(
        (found["reserve"], found["wash"]),
        key=lambda check: check.margin.worst if check.margin else 0,
    )
    if other.level == "fail":
        found[tighter.name] = replace(
            tighter, finding="The pump falls short in milking and washing."
        )
    return [check for name, check in found.items() if name != other.name]
