"""The farm as b02bf3c had it: one value for each input, where today's has a range."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.inputs import Inputs, Preset, declare
from milkflow_core.base.specs import Number, Range
from milkflow_core.base.text import Text, say
from milkflow_core.base.units import (
    AIR_FLOW,
    LENGTH,
    MILK_FLOW,
    PERCENT,
    SMALL_LENGTH,
    TIME,
    VACUUM,
)
from milkflow_core.design import sizing
from milkflow_core.design.farm import Farm, supply_inputs
from milkflow_core.design.farm.levers import Lever
from milkflow_core.design.system import checks, fixes
from milkflow_core.design.wash import wash_air
from milkflow_core.hose import HoseInputs
from milkflow_core.milkline import MilklineInputs, MilklineResult
from milkflow_core.physics.arrays import Array
from milkflow_core.reference import herd, practice

HIGHEST_SYSTEM_VACUUM = VACUUM.si(50)
PUMP_AIR: Number = replace(supply_inputs.PUMP_AIR, default=1000, optional=False)
BARNS = tuple(
    Preset(
        name,
        {
            "line_height_m": height,
            "hose_length_m": length,
            "line_vacuum_kpa": vacuum,
            "attach_interval_s": interval,
        },
        "Usual height and vacuum; the rest, the pump included, is assumed.",
    )
    for name, height, length, vacuum, interval in (
        ("Tie-stall high line", 1.8, 2.5, 48, 30),
        ("Mid-line swing-over", 1.2, 2.0, 45, 15),
        ("Low-line parlour", -0.5, 1.0, 40, 10),
    )
)


@dataclass(frozen=True, kw_only=True)
class HerdOnTube(Inputs):
    SECTION = "farm"

    bore: float = declare(Farm.spec("bore_mm"))
    peak_flow: float = declare(Farm.spec("peak_flow_lpm"))
    interval: float = declare(Farm.spec("attach_interval_s"))
    transient_air: float = declare(Farm.spec("transient_air_lpm"))


def flow_per_slope(farm: Any) -> float:
    return float(herd.peak_flows(farm.peak_flow, farm.interval, farm.units_per_slope)[-1])


@dataclass(frozen=True, kw_only=True)
class FarmLine(HerdOnTube):
    SECTION = "farm"

    units: int = declare(Farm.spec("units"))
    layout: str = declare(Farm.spec("layout"))
    slope: float = declare(Farm.spec("slope_pct"))
    share_air: bool = declare(Farm.spec("share_transient_air"))

    slopes = vars(Farm)["slopes"]
    units_per_slope = vars(Farm)["units_per_slope"]
    air_share = vars(Farm)["air_share"]
    flow_per_slope = property(flow_per_slope)


def slope_with(farm: FarmLine | Farm, units: int) -> MilklineResult:
    flow = float(herd.peak_flows(farm.peak_flow, farm.interval, units)[-1])
    air = farm.transient_air * farm.air_share
    return milkline.solve(
        MilklineInputs(bore=farm.bore, slope=farm.slope, milk_flow=flow, transient_air=air)
    )


def busiest_slope(farm: FarmLine | Farm) -> MilklineResult:
    return slope_with(farm, farm.units_per_slope)


def flows_by_units(farm: FarmLine) -> tuple[Array, Array]:
    most = min(max(16, farm.units_per_slope * 3 // 2), herd.MOST_UNITS)
    return np.arange(most + 1.0), herd.peak_flows(farm.peak_flow, farm.interval, most)


def flow_over_time(farm: Any, units: int) -> tuple[Array, Array]:
    return sizing.flow_over_time(farm, units, farm.interval)


def load_sentence(farm: FarmLine, line: MilklineResult) -> Text:
    template = {
        (1, True): "The line carries {room}; its {units} unit gives up to {flow}.",
        (1, False): "The line carries {room}; its {units} units give up to {flow}.",
        (2, True): "Each side of the loop carries {room}; its {units} unit gives up to {flow}.",
        (2, False): "Each side of the loop carries {room}; its {units} units give up to {flow}.",
    }[farm.slopes, farm.units_per_slope == 1]
    room, flow = MILK_FLOW(line.max_milk_flow), MILK_FLOW(line.inputs.milk_flow)
    return say(template, room=room, units=farm.units_per_slope, flow=flow)


def stagger_notes(farm: FarmLine, line: MilklineResult) -> list[str]:
    together = farm.units_per_slope * farm.peak_flow
    if line.regime == "slug" or together <= line.max_milk_flow:
        return []
    template = (
        "The line copes only because units go on {pace} apart: all at peak would give {flow}."
    )
    return [say(template, pace=TIME(farm.interval), flow=MILK_FLOW(together))]


def usual_system_vacuum(lift: float) -> tuple[str, float, float]:
    if lift < 0.6:
        return "low line", VACUUM.si(38), VACUUM.si(42)
    if lift < 1.5:
        return "mid line", VACUUM.si(44), VACUUM.si(45)
    return "high line", VACUUM.si(46), VACUUM.si(49)


def band_margin(value: Any, band: Range) -> Any:
    return np.minimum(value - band[0], band[1] - value)


def hose_route(height: Any, length: Any) -> dict[str, Any]:
    return {
        "lift": np.maximum(height, 0.0),
        "rise_length": length * (height >= 0),
        "descent_drop": np.maximum(-height, 0.0),
        "descent_length": length * (height < 0),
    }


def hose_of(system: Farm) -> HoseInputs:
    return HoseInputs(
        bore=system.hose_bore,
        milk_flow=system.peak_flow,
        line_vacuum=system.line_vacuum,
        vent_air=system.vent_air,
        **hose_route(system.line_height, system.hose_length),
    )


def assess(system: Farm) -> checks.Assessment:
    return checks.assess(system)


def find_fixes(system: Farm, now: checks.Assessment, failed: str) -> tuple[Any, ...]:
    return fixes.find_fixes(now, failed)


def init_lever(self: Any, field: str, values: Any, word: Callable[[Any], str]) -> None:
    vars(self).update(field=field, values=values, word=word, effort=None, moves=())


def lever_field(lever: Lever) -> str | None:
    """The first field that it moves, if it can move at all."""
    keys = list(lever.moves[0])[:1] if lever.moves else []
    return next((name for name, spec in Farm.specs().items() if spec.key in keys), None)


def lever_values(lever: Lever) -> list[Any]:
    if (name := lever_field(lever)) is None:
        return []
    spec = Farm.specs()[name]
    return [spec.to_si(move[spec.key]) for move in lever.moves]


def levers(system: Farm) -> dict[str, Lever]:
    def lever(field: str, values: list[Any], word: Callable[[Any], str]) -> Lever:
        init_lever(made := object.__new__(Lever), field, values, word)
        return made

    def sizes(field: str, catalogue: dict[str, float], sign: int) -> Lever:
        names = {SMALL_LENGTH.si(bore): name for name, bore in catalogue.items()}
        bores = [bore for bore in names if sign * (bore - getattr(system, field)) > 1e-6]
        return lever(field, sorted(bores, reverse=sign < 0), lambda bore: f"Fit {names[bore]}")

    def steps(field: str, start: float, end: float, step: float, order: str, unit: Any) -> Lever:
        """Round values after `start`, as far as `end`. The step's sign gives the direction."""
        counts = range(math.floor(start / step + 1e-6) + 1, math.floor(end / step + 1e-6) + 1)
        return figures(field, [count * step + 0.0 for count in counts], order, unit)

    def figures(field: str, values: list[float], order: str, unit: Any) -> Lever:
        return lever(field, values, lambda value: say(order, unit(value)))

    is_metric = SMALL_LENGTH.keyed(system.bore) in practice.METRIC_TUBES.values()
    tubes = practice.METRIC_TUBES if is_metric else practice.INCH_TUBES
    slope, vacuum, vent = max(system.slope, 0), system.line_vacuum, system.vent_air
    vents = np.linspace(*practice.VENT_AIR_BAND, 9).tolist()
    vents = sorted(
        (air for air in vents if not math.isclose(air, vent)), key=lambda a: abs(a - vent)
    )
    needed = wash_air(np.array([system.bore, *map(SMALL_LENGTH.si, tubes.values())]), vacuum)
    pumps = np.unique(np.ceil(needed / AIR_FLOW.si(50)) * AIR_FLOW.si(50)).tolist()
    pump, largest = system.pump_air or AIR_FLOW.si(1000), AIR_FLOW.si(PUMP_AIR.limits[1])
    pumps = [air for air in pumps if pump < air <= largest]
    least_vacuum, steepest = practice.TEAT_VACUUM_BAND[0], practice.STEEPEST_SLOPE
    loops = ["looped"] if system.slopes == 1 else []
    return {
        "larger tube": sizes("bore", tubes, 1),
        "smaller tube": sizes("bore", tubes, -1),
        "more slope": steps("slope", slope, steepest, 0.001, "Raise the slope to {}", PERCENT),
        "loop": lever("layout", loops, lambda _: "Make the line a loop"),
        "wider hose": sizes("hose_bore", practice.HOSES, 1),
        "shorter hose": steps(
            "hose_length", system.hose_length, 1.0, -0.1, "Shorten the hose to {}", LENGTH
        ),
        "less lift": steps(
            "line_height",
            system.line_height,
            0,
            -0.1,
            "Lower the line to {} above the claw",
            LENGTH,
        ),
        "more vacuum": steps(
            "line_vacuum", vacuum, HIGHEST_SYSTEM_VACUUM, 500, "Raise the vacuum to {}", VACUUM
        ),
        "less vacuum": steps(
            "line_vacuum", vacuum, least_vacuum, -500, "Lower the vacuum to {}", VACUUM
        ),
        "vent": figures("vent_air", vents, "Set the vent air to {}", AIR_FLOW),
        "pump": figures("pump_air", pumps, "Provide {} of air for washing", AIR_FLOW),
    }
