"""The list to quote for. Where we have no method, it gives the duty and leaves the size open."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from milkflow_core.base.text import Text, join, say
from milkflow_core.base.units import (
    AIR_FLOW,
    LENGTH,
    LIQUID_FLOW,
    MILK_FLOW,
    SMALL_LENGTH,
    TEMPERATURE,
    TIME,
    VACUUM,
    VOLUME,
    Quantity,
    Unit,
)
from milkflow_core.design import wash
from milkflow_core.design.installation._inputs import HOUR, InstallationInputs
from milkflow_core.design.installation._layout import WIDEST_SUPPORTS
from milkflow_core.design.installation._line import Line, design_flows
from milkflow_core.design.installation._plant import (
    HOSE_BORE_MM,
    PULSATOR_DROP,
    Plant,
    pulsator_airline,
)
from milkflow_core.design.vacuum_supply._airline import airline_to_buy
from milkflow_core.design.vacuum_supply._pump_words import us_rule_for
from milkflow_core.design.vacuum_supply.equations import GOOD_DROP
from milkflow_core.design.wash.solve import CLUSTER_FLOW, cycle_water
from milkflow_core.design.wash.verdict import SCRUBBING_SPEED
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference._trade import (
    POWER,
    RATING_A_WATT,
    hoses_for,
    on_a_tape,
    pump_size,
    slope_to_hang,
)
from milkflow_core.reference.animals import ANIMALS

ENERGY = Quantity(Unit("kWh", 3.6e6), Unit("kWh", 3.6e6))
_WATER_HEAT = 4186.0  # J/(kg·K)
# The water comes in cold and is heated; the main wash must start and end at least this hot.
_COLD, _HEATED, _STARTS, _ENDS = map(TEMPERATURE.si, (10, 77, 71, 49))
_RATED_AT = Text("50 kPa", "15 inHg")
_ALIKE = VACUUM.si(0.3)  # Stalls that differ by less would read the same in inHg.
_BY_THE_SUPPLIER = "The supplier sizes it"


@dataclass(frozen=True)
class Item:
    name: str
    wanted: str
    remark: str = ""


def to_buy(length: float) -> Text:
    """A length (m) rounded up to whole metres or feet.

    >>> to_buy(20.6), to_buy(20.6).us
    ('21 m', '68 ft')
    """
    units = LENGTH.metric, LENGTH.us
    return Text(*(unit.after(str(math.ceil(round(unit.from_si(length), 6)))) for unit in units))


def wash_water(line: Line) -> tuple[float, float]:
    """The least and most (m³) for one cycle, with every loop."""
    volume = circle_area(SMALL_LENGTH.si(line.bore_mm)) * line.layout.length
    return cycle_water(line.layout.units, float(volume))


def wash_heat(line: Line) -> tuple[float, float]:
    """To heat that water (J)."""
    least, most = (
        volume * wash.WATER_DENSITY * _WATER_HEAT * (_HEATED - _COLD) for volume in wash_water(line)
    )
    return least, most


def quote_for(inputs: InstallationInputs, line: Line, plant: Plant, supports: int) -> list[Item]:
    """``supports`` are those of one side, with both its ends."""
    return [
        *_milkline(inputs, line, supports),
        *_units(inputs, line, plant),
        *_vacuum_supply(inputs, line, plant),
        *_washing(line, plant),
        *_milk_handling(inputs, line),
    ]


def _milkline(inputs: InstallationInputs, line: Line, supports: int) -> list[Item]:
    layout = line.layout
    shape = "One loop, at {slope}. Add for offcuts, and for the wash line."
    bends = Item("Bends", say("{count} of 90°", count=4 * layout.loops), "Add any to clear posts.")
    inlets = Item("Milk inlets", str(layout.units), "One for each unit.")
    if layout.loops > 1:
        shape = "Two loops, at {slope}. Add for offcuts, and for the wash line."
    if inputs.barn == "rotary":
        ring = on_a_tape(2 * layout.ring_radius)
        bends = Item("Bends", "2 of 90°", say("The ring is rolled to {ring} across.", ring=ring))
    if inputs.barn == "tie_stall":
        count = 2 * layout.loops * math.ceil(layout.stalls / 2)
        inlets = Item("Milk inlets", str(count), "One for each two stalls, with its pulsator tap.")
    return [
        Item(
            "Milkline",
            say("{length} of {tube}", length=to_buy(layout.length), tube=line.tube),
            say(shape, slope=slope_to_hang(line.slope)),
        ),
        bends,
        inlets,
        Item(
            "Supports",
            str(layout.loops * (2 * supports - 1)),  # Two sides share the high point.
            say("At most {gap} apart, as in the hanging table.", gap=on_a_tape(WIDEST_SUPPORTS)),
        ),
    ]


def _units(inputs: InstallationInputs, line: Line, plant: Plant) -> list[Item]:
    units, length = line.layout.units, plant.farm.hose_length
    names = {bore: name for name, bore in hoses_for(0, inputs.tube_series).items()}
    extras = {
        (False, False): "Each with a pulsator and automatic shut-off.",
        (True, False): "Each with a pulsator, automatic shut-off and a cluster remover.",
        (False, True): "Each with a pulsator, automatic shut-off and a milk meter.",
        (True, True): "Each with a pulsator, automatic shut-off, a remover and a milk meter.",
    }
    template, remark = "{units} × {length} of {hose}", "Cut each so that it does not sag."
    if inputs.animal != "cow":
        template, remark = "{units} × {length}", "The supplier chooses the bore."
    return [
        Item("Milking units", str(units), extras[inputs.cluster_removers, inputs.milk_meters]),
        Item(
            "Milk hose",
            say(template, units=units, length=on_a_tape(length), hose=names[HOSE_BORE_MM]),
            remark,
        ),
    ]


def _regulator(plant: Plant) -> Item:
    setting = say("Set to {vacuum}", vacuum=VACUUM(plant.farm.line_vacuum))
    if plant.vacuum.teats is None:
        return Item("Regulator", setting, "The usual one for these animals. Check it at the claw.")
    high, low = plant.vacuum.teats
    template = "At peak flow the teat gets {high} at the highest stall and {low} at the lowest."
    if abs(high - low) < _ALIKE:
        template = "At peak flow the teat gets about {high} at every stall."
    return Item("Regulator", setting, say(template, high=VACUUM(high), low=VACUUM(low)))


def _main_airline(plant: Plant, rule: float | None) -> Item:
    """The pump may be bought larger, as by the US ``rule``, and can then outgrow this pipe."""
    farm, drop = plant.farm, VACUUM(GOOD_DROP, 2)
    assert plant.pump
    pipe, template = plant.main_airline, "It loses at most {drop} with a pump of {rating}."
    if rule and rule > plant.pump:
        pipe = airline_to_buy(farm.varied(pump_rated=rule), plant.demand)[0]
    if pipe != plant.main_airline:
        template = "It loses at most {drop} with a pump of {rating}. The US rule's needs {pipe}."
    return Item(
        "Main airline",
        say("{length} of {pipe}", length=to_buy(farm.airline_length), pipe=plant.main_airline),
        say(template, drop=drop, rating=pump_size(plant.pump), pipe=pipe),
    )


def _vacuum_supply(inputs: InstallationInputs, line: Line, plant: Plant) -> list[Item]:
    assert plant.pump
    rule = us_rule_for(plant.farm)
    rated = say("Rated at {vacuum} and sea level, with 10 % for wear.", vacuum=_RATED_AT)
    beside = say("The US rule of thumb asks for {rule}.", rule=pump_size(rule)) if rule else ""
    pulsators = _BY_THE_SUPPLIER
    if pipe := pulsator_airline(inputs, plant):
        pulsators = say("{length} of {pipe}", length=to_buy(line.layout.length), pipe=pipe)
    return [
        Item(
            "Vacuum pump",
            say("{rating} or more", rating=pump_size(plant.pump)),
            join([rated, beside]),
        ),
        Item(
            "Its motor",
            POWER.span(plant.pump / RATING_A_WATT[1], plant.pump / RATING_A_WATT[0], 2),
            "A guide to the power supply, from six pumps of one maker.",
        ),
        _regulator(plant),
        _main_airline(plant, rule),
        Item(
            "Pulsator airline",
            pulsators,
            say(
                "It carries {air}, and may lose {drop}.",
                air=pump_size(plant.demand.pulsators),
                drop=VACUUM(PULSATOR_DROP, 2),
            ),
        ),
    ]


@lru_cache(maxsize=256)
def _injector(bore: float, length: float, vacuum: float, altitude: float) -> Item:
    loop = wash.WashInputs(bore=bore, line_length=length, line_vacuum=vacuum, altitude=altitude)
    slug = wash.solve(loop)
    if slug.journey.mean_speed < SCRUBBING_SPEED[0]:
        return Item("Air injector", _BY_THE_SUPPLIER, "One slug is too slow to scrub this loop.")
    air = say("{air} for {time}", air=AIR_FLOW(slug.injector), time=TIME(slug.travel_time, 2))
    recipe = say("Start each slug with {water} of water.", water=VOLUME(slug.water, 2))
    return Item("Air injector", air, join([recipe, *slug.warnings]))


def _washing(line: Line, plant: Plant) -> list[Item]:
    farm = plant.farm
    injector = _injector(farm.bore, farm.line_length, farm.line_vacuum, farm.altitude)
    if line.layout.loops > 1:
        remark = join(["One for each of the two loops, which are washed in turn.", injector.remark])
        injector = replace(injector, remark=remark)
    template = (
        "From {cold} to {heated}. The main wash starts at {starts} and ends at {ends} or more."
    )
    cold, heated, starts, ends = (TEMPERATURE(each, 2) for each in (_COLD, _HEATED, _STARTS, _ENDS))
    return [
        Item(
            "Wash water",
            say("{water} a cycle", water=VOLUME.span(*wash_water(line), 2)),
            say("The clusters take {flow} in all.", flow=LIQUID_FLOW(farm.units * CLUSTER_FLOW, 2)),
        ),
        injector,
        Item(
            "Water heating",
            say("{heat} a hot cycle", heat=ENERGY.span(*wash_heat(line), 2)),
            say(template, cold=cold, heated=heated, starts=starts, ends=ends),
        ),
    ]


def _milk_handling(inputs: InstallationInputs, line: Line) -> list[Item]:
    flow = MILK_FLOW.at_least(design_flows(inputs, line.layout.units)[1], 2)
    receiver = say(
        "It takes {count} ends of {tube}, and up to {flow} of milk.",
        count=2 * line.layout.loops,
        tube=line.tube,
        flow=flow,
    )
    template, layout = (
        "Milk peaks at up to {flow}. Give the supplier the herd's yield.",
        line.layout,
    )
    if time := inputs.time_with(layout.units):
        template = (
            "Milk peaks at up to {flow}, from about {count} {animals} an hour. Give the supplier "
            "their yield."
        )
    count = round(layout.herd * HOUR / time) if time else None
    pumped = say(template, flow=flow, count=count, animals=ANIMALS[inputs.animal].plural)
    return [
        Item("Receiver", _BY_THE_SUPPLIER, receiver),
        Item("Milk pump and cooling", "The supplier sizes them", pumped),
    ]
