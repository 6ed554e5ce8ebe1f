"""A sketch of the milking system, coloured by its checks."""

import numpy as np

from milkflow_core.base.checks import gravest
from milkflow_core.base.text import plural, say
from milkflow_core.base.units import AIR_FLOW, PERCENT, SMALL_LENGTH, VACUUM
from milkflow_core.base.validity import Level
from milkflow_core.design.system import SystemResult
from milkflow_core.milkline.inputs import BORE
from milkflow_core.physics.arrays import Array
from milkflow_ui.charts.model import Axis, Chart, Colour, Label, Series
from milkflow_ui.views.checks import result_word

_COLOURS: dict[Level, Colour] = {
    "pass": "green",
    "caution": "orange",
    "fail": "red",
    "info": "grey",
}
_MOST_UNITS_DRAWN = 10


def _box(x: float, y: float, width: float, height: float, colour: Colour) -> Series:
    across, up = np.array([-1, 1, 1, -1, -1]) / 2, np.array([-1, -1, 1, 1, -1]) / 2
    return Series("", x + width * across, y + height * up, "shape", colour)


def _strokes(paths: list[tuple[Array, Array]], colour: Colour) -> Series:
    """Many lines as one series, as the browser pays for each series it draws."""
    x, y = (np.concatenate([[*path[axis], np.nan] for path in paths]) for axis in (0, 1))
    return Series("", x, y, "line", colour)


def schematic(result: SystemResult) -> Chart:
    system, found = result.inputs, result.assessment
    colour = {name: _COLOURS[check.level] for name, check in found.checks.items()}
    word = {name: result_word(check) for name, check in found.checks.items()}
    pump = gravest([found.checks["reserve"], found.checks["wash"]])
    low_line = system.line_height < 0
    claw_y = 2.8 if low_line else 0.9
    end_y = 1.4 if low_line else 1.4 + 0.6 * min(system.line_height, 2.2)
    fall = 0.4 * float(np.clip(system.slope / 0.015, -1, 1))

    def line_y(x: float) -> float:
        return end_y + fall * (7.8 - x) / 7.5

    series = [Series("", [0.3, 7.8], [line_y(0.3), end_y], "pipe", colour["milkline"])]
    if system.slopes == 2:
        far_y = [line_y(0.3), line_y(0.3) + 0.3, end_y + 0.3]
        series.insert(0, Series("", [0.3, 0.6, 7.8], far_y, "line", colour["milkline"]))
    places = np.linspace(0.6, 7.4, min(system.units_per_slope, _MOST_UNITS_DRAWN) + 2)[1:-1]
    along = np.linspace(0, 1, 12)
    sag = 0.0 if low_line else 0.35 * np.sin(np.pi * along)
    hoses = [
        (x - 0.4 * (1 - along) ** 2, claw_y + (line_y(x) - claw_y) * along**2 - sag) for x in places
    ]
    cups = [
        (x + np.array([-0.53, -0.4, -0.27]), claw_y + np.array([0.28, 0, 0.28])) for x in places
    ]
    series += [
        _strokes(hoses, colour["claw"]),
        _strokes(cups, "ink"),
        Series("", places - 0.4, [claw_y] * len(places), "points", colour["vent"]),
        Series(
            "",
            [8.2, 8.2, 9.4, 9.4],
            [end_y, end_y + 0.8, end_y + 0.8, 0.9],
            "line",
            colour["airline"],
        ),
        _box(8.2, end_y, 0.8, 0.9, "sky"),
        _box(9.4, 0.9, 0.9, 0.55, _COLOURS[pump.level]),
    ]

    tube = BORE.pick_name(SMALL_LENGTH.keyed(system.bore)) or SMALL_LENGTH(system.bore)
    units = plural(system.units_per_slope, "unit") + (" a side" if system.slopes == 2 else "")
    span = found.checks["claw"].span
    claw = VACUUM.between(*span) if span else "none"
    line_text = say(
        "Milkline: {}\n{} at {}, {}", word["milkline"], tube, PERCENT(system.slope), units
    )
    claw_text = say(
        "Teat {}: {}\nVent air {}: {}",
        claw,
        word["claw"],
        AIR_FLOW(system.vent_air),
        word["vent"],
    )
    top_y = (claw_y if low_line else end_y + 0.4) + 0.8
    return Chart(
        Axis(range=(0, 10.2)),
        Axis(range=(-0.25, top_y + 0.45)),
        series,
        labels=[
            Label(0.2, top_y, claw_text if low_line else line_text, "left"),
            Label(0.2, 0.2, line_text if low_line else claw_text, "left"),
            Label(8.7, end_y - 0.65, "Receiver", "right"),
            Label(
                10.1, end_y + 1.0, say("{}: {}", VACUUM(system.line_vacuum), word["teat"]), "right"
            ),
            Label(10.1, 0.15, f"Airline: {word['airline']}\nPump: {result_word(pump)}", "right"),
        ],
        caption="A sketch, not to scale.",
        drawing=True,
        height=290,
    )
