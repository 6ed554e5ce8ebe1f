"""A whole milking system's inputs, and the checks made on it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core import hose
from milkflow_core.base.inputs import Preset, declare
from milkflow_core.base.specs import Number, Range, within
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, LENGTH, MILK_FLOW, VACUUM, Quantity
from milkflow_core.base.validity import Level, passing
from milkflow_core.design.farm import FarmLine, busiest_slope, load_sentence
from milkflow_core.design.wash import wash_air
from milkflow_core.hose import HoseInputs, HoseResult
from milkflow_core.hose import inputs as hose_inputs
from milkflow_core.milkline import MilklineResult
from milkflow_core.reference.practice import (
    CLAW_VACUUM_BAND,
    HIGHEST_SYSTEM_VACUUM,
    VENT_AIR_BAND,
    usual_system_vacuum,
)

_THIN_CLAW_MARGIN = VACUUM.si(1)
PUMP_AIR = Number(
    "pump_air_lpm",
    "Air the pump gives for washing",
    AIR_FLOW,
    default=1000,
    limits=(50, 20_000),
    slider=(200, 4000, 50),
    help="Free air at the system vacuum, less whatever else runs during the wash.",
    source="Assumed: enter the farm's own.",
)


@dataclass(frozen=True, kw_only=True)
class SystemInputs(FarmLine):
    SECTION = "system"

    line_height: float = declare(
        Number(
            "line_height_m",
            "Line height above the claw",
            LENGTH,
            default=1.8,
            limits=(-1.5, 4),
            slider=(-1, 2.5, 0.05),
            help="Negative for a low line, below the claw.",
            source="Usual for a high line.",
        )
    )
    hose_bore: float = declare(
        replace(hose_inputs.BORE, key="hose_bore_mm", default=16, source="Assumed: 5/8 in hose.")
    )
    hose_length: float = declare(
        Number(
            "hose_length_m",
            "Hose length",
            LENGTH,
            default=2.5,
            limits=(0.3, 5),
            slider=(0.5, 4, 0.1),
            help="From the claw to the milkline.",
            source="Assumed.",
        )
    )
    vent_air: float = declare(hose_inputs.VENT_AIR)
    line_vacuum: float = declare(hose_inputs.LINE_VACUUM)
    pump_air: float = declare(PUMP_AIR)

    def check_together(self) -> None:
        height = abs(self.line_height)
        hose_inputs.check_hose_spans(self.hose_length, height, "hose_length_m", "The hose")


def _barn(name: str, height: float, length: float, vacuum: float, **line: float) -> Preset:
    hose_values = {"line_height_m": height, "hose_length_m": length, "line_vacuum_kpa": vacuum}
    source = "Usual height and vacuum; the rest, the pump included, is assumed."
    return Preset(name, hose_values | line, source)


# Units, tube and slope are left alone: they are the farm's own, whatever the kind of barn.
BARNS = (
    _barn("Tie-stall high line", 1.8, 2.5, 48, attach_interval_s=30),
    _barn("Mid-line swing-over", 1.2, 2.0, 45, attach_interval_s=15),
    _barn("Low-line parlour", -0.5, 1.0, 40, attach_interval_s=10),
)


@dataclass(frozen=True, kw_only=True)
class Check:
    """``margin`` is the distance to the nearest limit: negative on a failure, None if unknown."""

    name: str
    title: str
    level: Level
    finding: str
    sentence: str
    quantity: Quantity
    value: float | None
    margin: float | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Assessment:
    line: MilklineResult
    hose: HoseResult
    wash_air: float
    checks: dict[str, Check]

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks.values() if check.level == "fail"]


def hose_route(height: Any, length: Any) -> dict[str, Any]:
    """The whole hose as a rise, or as a descent to a low line. Takes arrays."""
    return {
        "lift": np.maximum(height, 0.0),
        "rise_length": length * (height >= 0),
        "descent_drop": np.maximum(-height, 0.0),
        "descent_length": length * (height < 0),
    }


def hose_of(system: SystemInputs) -> HoseInputs:
    route = hose_route(system.line_height, system.hose_length)
    return HoseInputs(
        bore=system.hose_bore,
        milk_flow=system.peak_flow,
        line_vacuum=system.line_vacuum,
        vent_air=system.vent_air,
        **route,
    )


def assess(system: SystemInputs) -> Assessment:
    """Run the models on a system and judge each result."""
    line, claw = busiest_slope(system), hose.solve(hose_of(system))
    air = float(wash_air(system.bore, system.line_vacuum))
    checks = (
        _milkline(system, line),
        _claw(claw),
        _teat(system),
        _vent(system),
        _wash(system, air),
    )
    return Assessment(line, claw, air, {check.name: check for check in checks})


def _milkline(system: SystemInputs, line: MilklineResult) -> Check:
    smooth, level_line = line.regime == "stratified", "It has no fall toward the receiver."
    return Check(
        name="milkline",
        title="Milkline",
        level=passing(line.doubts) if smooth else "fail",
        finding="The milkline is big enough" if smooth else "The milkline will flood",
        sentence=load_sentence(system, line) if system.slope > 0 else level_line,
        quantity=MILK_FLOW,
        value=line.inputs.milk_flow,
        margin=line.margin,
        warnings=line.doubts,
    )


def band_margin(value: Any, band: Range) -> Any:
    """How far inside the band a value is. Takes arrays."""
    return np.minimum(value - band[0], band[1] - value)


def _banded(
    name: str,
    title: str,
    value: float,
    band: Range,
    quantity: Quantity,
    template: str,
    warnings: tuple[str, ...] = (),
) -> Check:
    inside, margin = within(value, band), float(band_margin(value, band))
    state = "in range" if inside else "too low" if value < band[0] else "too high"
    return Check(
        name=name,
        title=title,
        level=passing(warnings) if inside else "fail",
        finding=f"{title} is {state}",
        sentence=say(template, quantity(value), quantity.span(*band)),
        quantity=quantity,
        value=value,
        margin=0.0 if inside and margin < 1e-9 * value else margin,
        warnings=warnings,
    )


def _claw(result: HoseResult) -> Check:
    vacuum, template = result.claw_vacuum, "The claw gets {} at peak flow; {} is usual."
    check = _banded(
        "claw", "Claw vacuum", vacuum or 0, CLAW_VACUUM_BAND, VACUUM, template, result.warnings
    )
    if vacuum is None:
        finding, sentence = "The hose cannot carry the milk", result.verdict.detail
        return replace(check, finding=finding, sentence=sentence, value=None, margin=None)
    if check.level != "fail" and (check.margin or 0) < _THIN_CLAW_MARGIN:
        hint = "That is near the limit, so confirm it with a gauge."
        return replace(check, sentence=join([check.sentence, hint]))
    return check


def _vent(system: SystemInputs) -> Check:
    template = "Each claw lets in {}; {} is usual."
    return _banded("vent", "Vent air", system.vent_air, VENT_AIR_BAND, AIR_FLOW, template)


def _teat(system: SystemInputs) -> Check:
    vacuum = system.line_vacuum
    kind, low, high = usual_system_vacuum(system.line_height)
    sentence = say(
        "As flow stops, the teat feels nearly the full {}; {} is usual on a {}, and {} the most.",
        VACUUM(vacuum),
        VACUUM.span(low, high),
        kind,
        VACUUM(HIGHEST_SYSTEM_VACUUM),
    )
    level: Level = "pass"
    state = "usual"
    if not within(vacuum, (0, HIGHEST_SYSTEM_VACUUM)):
        level, state = "fail", "too high"
    elif not within(vacuum, (0, high)):
        level, state = "caution", "above the usual"
    return Check(
        name="teat",
        title="Teat at low flow",
        level=level,
        finding=f"Vacuum on the teat is {state}",
        sentence=sentence,
        quantity=VACUUM,
        value=vacuum,
        margin=HIGHEST_SYSTEM_VACUUM - vacuum,
        warnings=(sentence,) if level == "caution" else (),
    )


def _wash(system: SystemInputs, needed: float) -> Check:
    enough = needed <= system.pump_air
    assumed = AIR_FLOW.keyed(system.pump_air) == PUMP_AIR.default
    return Check(
        name="wash",
        title="Washing air",
        level="pass" if enough else "fail",
        finding="There is air enough to wash" if enough else "There is too little air to wash",
        sentence=say(
            "Washing needs {} of air; the pump {} {}.",
            AIR_FLOW(needed),
            "is assumed to give" if assumed else "gives",
            AIR_FLOW(system.pump_air),
        ),
        quantity=AIR_FLOW,
        value=needed,
        margin=system.pump_air - needed,
    )
