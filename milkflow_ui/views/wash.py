"""The wash slug page."""

import numpy as np

from milkflow_core import slug
from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, LENGTH, SMALL_LENGTH, SPEED, TIME, VACUUM, VOLUME
from milkflow_core.design import wash
from milkflow_core.design.wash import WashResult
from milkflow_core.reference.site import testers_atmosphere
from milkflow_ui.charts.model import Axis, Band, Chart, Series
from milkflow_ui.views.model import Action, Figure, Listing, Step, View, tex


def _figures(result: WashResult) -> list[Figure]:
    line = result.inputs
    return [
        Figure("Water", VOLUME(result.water), "for one slug"),
        Figure("Free air", AIR_FLOW(result.air), say("for {}", SPEED(line.target_speed))),
        Figure(
            "Starting length",
            LENGTH(result.start_length),
            say("arrives {} long", LENGTH(line.arrival_length)),
        ),
        Figure("Travel time", TIME(result.travel_time, 2), "from rest"),
    ]


def _along_line(result: WashResult) -> Axis:
    return Axis("Distance along the line", LENGTH, (0, 1.03 * result.inputs.line_length))


def _length_chart(result: WashResult) -> Chart:
    line, motion = result.inputs, result.unthrottled
    return Chart(
        _along_line(result),
        Axis("Slug length", LENGTH),
        [
            Series("Slug length", motion.distance, motion.length),
            Series("At the receiver", [line.line_length], [line.arrival_length], "you"),
        ],
        [Band("y", 0, line.bore, "Breaks up", "red")],
        caption="The slug shortens as it leaves a film on the wall.",
    )


def _speed_chart(result: WashResult) -> Chart:
    line, motion = result.inputs, result.unthrottled
    return Chart(
        _along_line(result),
        Axis("Slug speed", SPEED),
        [
            Series("With your air", motion.distance, result.speed),
            Series("With unlimited air", motion.distance, motion.speed, "dash", "orange"),
            Series("At the receiver", [line.line_length], [result.speed[-1]], "you"),
        ],
        [Band("y", line.target_speed, line.target_speed, "Wanted")],
        caption="Vacuum sets how fast the slug could go; the air let in holds it to the target. "
        "Computed for a straight, level line and not tested against measurements.",
    )


def _air_chart(result: WashResult) -> Chart:
    line = result.inputs
    bores = np.linspace(0, max(0.1, 1.1 * line.bore), 50)
    air = wash.wash_air(bores, line.line_vacuum, line.target_speed, line.altitude)
    return Chart(
        Axis("Milkline bore", SMALL_LENGTH),
        Axis("Free air", AIR_FLOW),
        [
            Series("Air needed", bores, np.asarray(air)),
            Series("Your line", [line.bore], [result.air], "you"),
        ],
        caption="Twice the bore takes four times the air, which the vacuum pump must remove.",
    )


def _actions(result: WashResult) -> list[Action]:
    values = wash.slug_of(result.inputs).to_keys()
    return [Action("Follow this slug, with unlimited air", "slug", values, go=True)]


def air_step(bore: float, speed: float, vacuum: float, altitude: float) -> Step:
    atmosphere = tex(VACUUM.keyed(float(testers_atmosphere(altitude))))
    air = float(wash.wash_air(bore, vacuum, speed, altitude))
    return Step(
        "Free air that the pump removes ahead of a wash slug, in m³/s",
        r"Q = \frac{\pi d^2}{4}\,V\,\frac{p_{atm} - p_{vac}}{p_{atm}}",
        rf"\frac{{\pi \cdot {tex(bore)}^2}}{{4}} \cdot {tex(speed)} \cdot "
        rf"\frac{{{atmosphere} - {tex(VACUUM.keyed(vacuum))}}}{{{atmosphere}}} = {tex(air)}",
    )


def _working(result: WashResult) -> list[Step]:
    line = result.inputs
    d, speed, start = tex(line.bore), tex(line.target_speed), tex(result.start_length)
    area, length = rf"\frac{{\pi \cdot {d}^2}}{{4}}", tex(line.line_length)
    steps = [
        Step(
            "Starting length, in m",
            r"\ell_0 = c\,L + \ell_{end}",
            rf"{tex(line.length_loss)} \cdot {length} + {tex(line.arrival_length)} = {start}",
        ),
        Step(
            "Water, in m³",
            r"W = \frac{\pi d^2}{4}\,\ell_0",
            rf"{area} \cdot {start} = {tex(result.water)}",
        ),
        air_step(line.bore, line.target_speed, line.line_vacuum, line.altitude),
        Step(
            "Vacuum that holds the starting slug at speed, in Pa",
            r"\Delta p = \lambda\,\frac{\ell_0}{d}\,\frac{\rho V^2}{2}",
            rf"{tex(result.friction)} \cdot \frac{{{start}}}{{{d}}} \cdot "
            rf"\frac{{{tex(wash.WATER_DENSITY)} \cdot {speed}^2}}{{2}}"
            rf" = {tex(result.vacuum_needed)}",
        ),
    ]
    if result.run_up is not None:
        steps.append(
            Step(
                "Travel time, in s, with the run-up from the slug's equation of motion",
                r"t = t_{up} + \frac{L - S_{up}}{V}",
                rf"{tex(result.run_up_time)} + \frac{{{length} - {tex(result.run_up)}}}{{{speed}}}"
                rf" = {tex(result.travel_time)}",
            )
        )
    return steps


VIEW = View(
    tool="wash",
    title="Wash slug",
    question="How much water and air does it take to wash the line?",
    listing=Listing(
        "Decide", "water_drop", "milkline", "How much water and air does washing take?"
    ),
    main=("bore_mm", "line_length_m", "line_vacuum_kpa", "target_speed_m_s"),
    figures=_figures,
    charts={"Length": _length_chart, "Speed": _speed_chart, "Air": _air_chart},
    working=_working,
    actions=_actions,
    how="""
Only a slug that fills the pipe scrubs its top. It leaves a film behind as it goes, so it must start
longer than it needs to arrive. The air let in behind it sets its speed.

The vacuum must also beat the slug's friction, which grows with its length. We check that with the
slug's equation of motion, for cold water in a straight, level line. This check is our extension,
and it is a best case: it leaves out bends, water lying in the line and the air's own losses.

**Tested:** the loss of length was measured in a 2 in line only. The speed is the one that New
Zealand machine testers use. The length on arrival is our assumption. Check that your pump can
remove the air shown while it holds the vacuum.
""",
    sources=(slug.SOURCE, *wash.SOURCES),
    terms=("Slug", "Free air", "Friction factor"),
)
