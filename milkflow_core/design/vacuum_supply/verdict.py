"""The supply's checks, put into one verdict."""

from collections.abc import Mapping

from milkflow_core.base.checks import Check, gravest
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, VACUUM
from milkflow_core.base.validity import Verdict
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.changes import Fix
from milkflow_core.design.vacuum_supply.checks import distinct
from milkflow_core.design.vacuum_supply.demand import Demand
from milkflow_core.design.vacuum_supply.equations import MOST_DROP
from milkflow_core.design.vacuum_supply.steps import pump_to_buy


def judge(checks: Mapping[str, Check], demand: Demand, fix: Fix | None) -> Verdict:
    airline = checks["airline"]
    (pump,) = distinct([checks["reserve"], checks["wash"]])
    lead = gravest([pump, checks["reserve"], checks["wash"], airline])
    unchecked = [check.finding for check in (pump, airline) if check.level == "info"]
    if lead.level == "fail":
        return Verdict("fail", lead.finding, join([lead.sentence, fix.advice if fix else ""]))
    if lead.level == "caution":
        if lead.name == "reserve" and lead.warnings:
            return Verdict(
                "caution", "The pump copes for now, but air is being lost.", lead.warnings[0]
            )
        if lead.turns:  # Its detail is long, and its finding short.
            findings = join([lead.finding, *unchecked])
            return Verdict("caution", findings, join([lead.sentence, lead.measure]))
        return Verdict("caution", lead.finding, join([lead.sentence, *unchecked]))
    if pump.level == "info":
        rating = pump_to_buy(demand)
        if rating is None:
            return Verdict("fail", "No one pump is enough.", pump.sentence)
        need = say("You need a pump rated {}.", AIR_FLOW.at_least(rating))
        return Verdict("info", need, join([airline.sentence, "Your pump is not checked."]))
    if unchecked:
        headline = "The pump is big enough. The airline is not checked."
        return Verdict("pass", headline, join([pump.sentence, airline.sentence]))
    headline = "The pump and the airline are big enough."
    return Verdict("pass", headline, join([pump.sentence, airline.sentence]))


def notes(farm: Farm, demand: Demand) -> tuple[str, ...]:
    found: list[str] = [
        say(
            "A rating is the free air that a pump moves at {} of vacuum, at sea level. These "
            "figures are second-hand, and are not a test to any standard.",
            VACUUM(VACUUM.si(50)),
        )
    ]
    if demand.drop is None:
        found.append(say("Until the airline is entered, we allow {} for it.", VACUUM(MOST_DROP)))
    if farm.pump_air is not None and farm.pump_rated is not None:
        found.append("The measured reserve decides the verdict, not the nameplate.")
    return tuple(found)
