"""The milkline sizing page."""

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.specs import within
from milkflow_core.base.text import plural, say
from milkflow_core.base.units import MILK_FLOW, MINUTES, PERCENT, SMALL_LENGTH
from milkflow_core.design import sizing
from milkflow_core.design.farm import FarmLine, flows_by_units, slope_with
from milkflow_core.design.sizing import SizingResult
from milkflow_core.milkline import MilklineResult
from milkflow_core.milkline.inputs import BORE
from milkflow_core.reference import herd
from milkflow_ui.charts.model import Animation, Axis, Band, Chart, Frame, Series
from milkflow_ui.views import milkline as milkline_view
from milkflow_ui.views.model import Action, Figure, Grid, Listing, View


def open_milkline(label: str, line: MilklineResult, **more: float) -> Action:
    keys = ("bore_mm", "slope_pct", "milk_flow_lpm", "transient_air_lpm", "steady_air_ratio")
    values = line.inputs.to_keys()
    return Action(label, "milkline", {key: values[key] for key in keys} | more, go=True)


def _figures(result: SizingResult) -> list[Figure]:
    line, units = result.line, result.nearest.units_per_slope
    spare = "To spare" if line.margin >= 0 else "Short by"
    figures = [
        Figure(
            "Flow on one slope", MILK_FLOW(line.inputs.milk_flow), f"from {plural(units, 'unit')}"
        ),
        Figure(
            "Capacity",
            MILK_FLOW(line.max_milk_flow),
            say("{} bore", SMALL_LENGTH(line.inputs.bore)),
        ),
        Figure(spare, MILK_FLOW(abs(line.margin))),
    ]
    hint = say("{} mm/m, {} in per 10 ft", *(f"{line.inputs.slope * n:.3g}" for n in (1000, 120)))
    return [*figures, Figure("Slope", PERCENT(line.inputs.slope), hint)]


def load_chart(farm: FarmLine, line: MilklineResult) -> Chart:
    """Flow on one slope as units are added, against what the line carries."""
    units, flows = flows_by_units(farm)
    capacity = line.max_milk_flow
    top = 1.15 * max(capacity, flows[-1])
    return Chart(
        Axis("Units on one slope", range=(0, units[-1] + 0.5), whole=True),
        Axis("Highest milk flow", MILK_FLOW, (0, top)),
        [
            Series("Your herd", units, flows),
            Series("Line's capacity", [0, units[-1] + 0.5], [capacity] * 2, "line", "red"),
            Series("Yours", [farm.units_per_slope], [line.inputs.milk_flow], "you"),
        ],
        [Band("y", capacity, top, "The line floods", "red")],
        caption="The curve levels off once the first cows finish as fast as new ones start.",
    )


def _time_chart(result: SizingResult) -> Chart:
    farm, capacity = result.nearest, result.line.max_milk_flow
    units = min(farm.units_per_slope, 2 * (result.saturation or herd.MOST_UNITS))
    time, flow = sizing.flow_over_time(farm, units)
    top = 1.15 * max(capacity, flow.max())
    return Chart(
        Axis("Time from the first attachment", MINUTES),
        Axis("Milk flow on one slope", MILK_FLOW, (0, top)),
        [
            Series(f"{plural(units, 'unit')} together", time, flow),
            Series("Peak", [time[flow.argmax()]], [flow.max()], "you"),
        ],
        [Band("y", capacity, top, "The line floods", "red")],
        caption="Typical cows, attached one after another.",
    )


def _animation(result: SizingResult) -> Animation | None:
    farm = result.nearest
    load = load_chart(farm, result.line)
    counts = np.unique(np.linspace(1, len(load.series[0].x) - 1, 30).astype(int))
    lines = [slope_with(farm, int(count)) for count in counts]
    frames = [
        Frame(
            say(
                "{}, {}: {}",
                plural(count, "unit"),
                MILK_FLOW(line.inputs.milk_flow),
                milkline_view.state_of(line),
            ),
            [
                [milkline_view.side_view(line)],
                [Series("Now", [count], [line.inputs.milk_flow], "you")],
            ],
        )
        for count, line in zip(counts.tolist(), lines, strict=True)
    ]
    chart = Chart(load.x, load.y, load.series[:2], load.bands, height=260)
    return Animation(
        [milkline_view.SIDE_VIEW, chart],
        frames,
        milkline_view.SIDE_VIEW_CAPTION,
        start=min(int(np.searchsorted(counts, farm.units_per_slope)), len(frames) - 1),
        frame_ms=450,
    )


def _grids(result: SizingResult) -> list[Grid]:
    farm, tested = result.inputs, BORE.tested or BORE.limits
    most = "any" if result.saturation else f"{herd.MOST_UNITS}+"
    rows = [
        (
            name.removesuffix(" tube") + ("" if within(farm.tubes[name], tested) else " *"),
            *(most if count == herd.MOST_UNITS else str(count) for count in counts),
        )
        for name, counts in sizing.units_table(farm).items()
    ]
    caption = "For your herd. A loop has two slopes, so it takes twice as many."
    if any("any" in row for row in rows):
        caption += " “Any” holds only while units go on no faster than you entered."
    if farm.tube_series == "inch":
        caption += " * Smaller than any tube tested."
    columns = [("Tube", None), *((PERCENT(slope), None) for slope in sizing.TABLE_SLOPES)]
    return [Grid("Most units on one slope", columns, rows, caption)]


def _actions(result: SizingResult) -> list[Action]:
    actions = [open_milkline("See the fill", result.line)]
    if result.sized:
        answer = {result.answer_key: result.answer}
        actions.insert(0, Action("Use this in the system check", "system", answer, go=True))
    return actions


VIEW = View(
    tool="sizing",
    title="Milkline sizing",
    question="What tube, slope or number of units keeps the milk running smoothly?",
    listing=Listing("Decide", "straighten", "milkline", "Is my milkline big enough?"),
    main=(
        "solve_for",
        "units",
        "bore_mm",
        "slope_pct",
        "layout",
        "peak_flow_lpm",
        "attach_interval_s",
    ),
    figures=_figures,
    charts={
        "Adding units": lambda result: load_chart(result.nearest, result.line),
        "Over time": _time_chart,
        "Animation": _animation,
    },
    grids=_grids,
    working=lambda result: milkline_view.VIEW.working(result.line),
    actions=_actions,
    how="""
Each cow's flow rises for 0.65 min, holds for 1.96 min and falls for 2.88 min. We add up those
curves, started one attachment interval apart, and take the highest total. A loop's two slopes share
the units; the busier one takes any odd unit.

That flow is set against the milkline model's capacity, and the answer is checked by running the
model on it. Slopes are rounded up to 0.01 %. This page shares its farm with the system check.

Real herds vary and milkers hurry. For a cautious answer, shorten the interval and let in 200 L/min
of air. For comparison, Ontario's factsheet 90-243 allows 4, 6 and 9 units a slope on 2, 2.5 and
3 in lines, whatever the slope.
""",
    sources=(milkline.SOURCE, herd.SOURCE),
    terms=("Slope", "Looped line", "Attachment interval", "Transient air", "Slug"),
)
