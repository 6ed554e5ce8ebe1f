"""The changes that can be made to a system, each listed from the smallest step up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, LENGTH, PERCENT, SMALL_LENGTH, VACUUM, Quantity
from milkflow_core.design.farm import STEEPEST_SLOPE
from milkflow_core.design.system.checks import PUMP_AIR, SystemInputs
from milkflow_core.design.wash import wash_air
from milkflow_core.reference.practice import (
    CLAW_VACUUM_BAND,
    HIGHEST_SYSTEM_VACUUM,
    HOSES,
    INCH_TUBES,
    METRIC_TUBES,
    VENT_AIR_BAND,
)

# Assumed: a hose must be this much longer than the height it spans, and never under a metre.
HOSE_SLACK = 0.3
_SHORTEST_HOSE = 1.0
_PUMP_STEP = AIR_FLOW.si(50)
_LARGEST_PUMP = AIR_FLOW.si(PUMP_AIR.limits[1])


@dataclass(frozen=True, eq=False)
class Lever:
    """The SI values that one field of the system could take, nearest first."""

    field: str
    values: Sequence[Any]
    word: Callable[[Any], str]


def _steps(now: float, end: float, step: float) -> list[float]:
    """Round values after ``now``, as far as ``end``."""
    sign = 1 if end > now else -1
    first, last = math.floor(sign * now / step + 1e-6) + 1, math.floor(sign * end / step + 1e-6)
    return [sign * count * step + 0.0 for count in range(first, last + 1)]


def _worded(template: str, quantity: Quantity) -> Callable[[float], str]:
    return lambda value: say(template, quantity(value))


def _sizes(field: str, now: float, catalogue: dict[str, float], larger: bool) -> Lever:
    names = {SMALL_LENGTH.si(bore): name for name, bore in catalogue.items()}
    bores = [bore for bore in names if (bore - now) * (1 if larger else -1) > 1e-6]
    return Lever(field, sorted(bores, reverse=not larger), lambda bore: f"Fit {names[bore]}")


def levers(system: SystemInputs) -> dict[str, Lever]:
    metric = SMALL_LENGTH.keyed(system.bore) in METRIC_TUBES.values()
    tubes = METRIC_TUBES if metric else INCH_TUBES
    slope, height, length = system.slope, system.line_height, system.hose_length
    vacuum, vent, pump = system.line_vacuum, system.vent_air, system.pump_air
    vents = np.linspace(*VENT_AIR_BAND, 9).tolist()
    bores = np.array([system.bore, *map(SMALL_LENGTH.si, tubes.values())])
    pumps = np.unique(np.ceil(wash_air(bores, vacuum) / _PUMP_STEP) * _PUMP_STEP).tolist()
    return {
        "larger tube": _sizes("bore", system.bore, tubes, larger=True),
        "smaller tube": _sizes("bore", system.bore, tubes, larger=False),
        "more slope": Lever(
            "slope",
            _steps(max(slope, 0), max(slope, STEEPEST_SLOPE), 0.001),
            _worded("Raise the slope to {}", PERCENT),
        ),
        "loop": Lever(
            "layout", ["looped"] if system.slopes == 1 else [], lambda _: "Make the line a loop"
        ),
        "wider hose": _sizes("hose_bore", system.hose_bore, HOSES, larger=True),
        "shorter hose": Lever(
            "hose_length",
            _steps(length, min(length, _SHORTEST_HOSE), 0.1),
            _worded("Shorten the hose to {}", LENGTH),
        ),
        "less lift": Lever(
            "line_height",
            _steps(height, min(height, 0), 0.1),
            _worded("Lower the line to {} above the claw", LENGTH),
        ),
        "more vacuum": Lever(
            "line_vacuum",
            _steps(vacuum, max(vacuum, HIGHEST_SYSTEM_VACUUM), 500),
            _worded("Raise the vacuum to {}", VACUUM),
        ),
        "less vacuum": Lever(
            "line_vacuum",
            _steps(vacuum, min(vacuum, CLAW_VACUUM_BAND[0]), 500),
            _worded("Lower the vacuum to {}", VACUUM),
        ),
        "vent": Lever(
            "vent_air",
            sorted(
                (air for air in vents if not math.isclose(air, vent)), key=lambda a: abs(a - vent)
            ),
            _worded("Set the vent air to {}", AIR_FLOW),
        ),
        "pump": Lever(
            "pump_air",
            [air for air in pumps if pump < air <= _LARGEST_PUMP],
            _worded("Provide {} of air for washing", AIR_FLOW),
        ),
    }
