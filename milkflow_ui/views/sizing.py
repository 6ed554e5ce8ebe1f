"""The milkline sizing page."""

from dataclasses import replace
from functools import cache

import numpy as np

from milkflow_core import milkline
from milkflow_core.base.specs import within
from milkflow_core.base.text import join, plural, say
from milkflow_core.base.units import MILK_FLOW, MINUTES, PERCENT, SMALL_LENGTH, TIME
from milkflow_core.design import links, sizing
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.load import Load, flows_by_units, load_on, worst_case
from milkflow_core.design.sizing import SizingResult
from milkflow_core.milkline.inputs import BORE
from milkflow_core.reference import herd
from milkflow_ui.charts.model import Animation, Axis, Band, Chart, Frame, Frames, Series, between
from milkflow_ui.views import milkline as milkline_view
from milkflow_ui.views.model import Action, Figure, Grid, Listing, View


def _figures(result: SizingResult) -> list[Figure]:
    load, farm = result.load, result.nearest
    room, flow = MILK_FLOW.apart(float(load.capacity_range[0]), load.flow_range[1])
    margin = float(load.margin.worst)
    per_length = say("{} mm/m, {} in per 10 ft", *(f"{farm.slope * n:.3g}" for n in (1000, 120)))
    return [
        Figure("Load on one slope", flow, f"at most, from {plural(load.units, 'unit')}"),
        Figure("Capacity", room, say("{} bore", SMALL_LENGTH(farm.bore))),
        Figure("To spare" if margin >= 0 else "Short by", MILK_FLOW(abs(margin)), "at worst"),
        Figure("Slope", PERCENT(farm.slope), per_length),
    ]


def load_chart(farm: Farm, load: Load) -> Chart:
    """Flow on one slope as units are added, against what the line can take."""
    (quickest, slowest), (lowest, highest) = farm.pace_range, farm.peak_range
    units, flows = flows_by_units(farm, quickest, highest)
    least_room, most_room = sorted(map(float, load.capacity_range))
    top, right = 1.15 * max(most_room, flows[-1]), units[-1] + 0.5
    series = [
        Series(say("Units {} apart", TIME(quickest)) if quickest else "All at peak", units, flows),
        Series("Line's capacity", [0, right], [least_room] * 2, "line", "red"),
    ]
    if slowest > quickest or lowest < highest:
        best = flows_by_units(farm, slowest, lowest)[1]
        name = "At best"
        if lowest == highest:
            name = say("Down to {pace} apart", pace=TIME(slowest))
        series.append(between(name, units, best, flows))
    if quickest:
        series.append(Series("All at peak", units, units * highest, "dot", "grey"))
    series += [
        Series("", [load.units] * 2, load.flow_range, "line", "ink"),
        Series("Yours", [load.units], [load.flow_range[1]], "you"),
    ]
    bands = [Band("y", most_room, top, "The line floods", "red")]
    if most_room > 1.1 * least_room:
        bands.append(Band("y", least_room, most_room, "It may flood", "orange"))
    return Chart(
        Axis("Units on one slope", range=(0, right), whole=True),
        Axis("Highest milk flow", MILK_FLOW, (0, top)),
        series,
        bands,
        caption="The curve levels off once the first cows finish as fast as new ones start.",
    )


def _time_chart(result: SizingResult) -> Chart:
    farm, capacity = result.nearest, float(result.load.capacity_range[0])
    units = min(farm.units_per_slope, 2 * (result.saturation or herd.MOST_UNITS))
    fastest_cows = farm.varied(peak_flow=farm.peak_range[1])
    time, flow = sizing.flow_over_time(fastest_cows, units, farm.pace_range[0])
    top = 1.15 * max(capacity, flow.max())
    return Chart(
        Axis("Time from the first attachment", MINUTES),
        Axis("Milk flow on one slope", MILK_FLOW, (0, top)),
        [
            Series(f"{plural(units, 'unit')} together", time, flow),
            Series("Peak", [time[flow.argmax()]], [flow.max()], "you"),
        ],
        [Band("y", capacity, top, "The line floods", "red")],
        caption=say(
            "A typical cow's curve, with units attached {} apart.", TIME(farm.pace_range[0])
        ),
    )


def _animation(result: SizingResult) -> Animation | None:
    farm = result.nearest
    load = load_chart(farm, result.load)
    most = len(load.series[0].x) - 1
    counts = sorted(
        {*np.linspace(1, most, 30).astype(int).tolist(), min(farm.units_per_slope, most)}
    )

    @cache
    def frame(number: int) -> Frame:
        count = counts[number]
        line = worst_case(farm, load_on(farm, units=count))
        flow, state = line.inputs.milk_flow, milkline_view.state_of(line)
        return Frame(
            say("{}, {}: {}", plural(count, "unit"), MILK_FLOW(flow), state),
            [[milkline_view.side_view(line)], [Series("Now", [count], [flow], "you")]],
        )

    frames = Frames(len(counts), frame)
    chart = Chart(load.x, replace(load.y, label="Flow"), load.series[:2], load.bands, height=230)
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
    pace = say("These hold for units attached {} apart or slower.", TIME(farm.pace_range[0]))
    caption = join(
        [
            pace if farm.animal == "cow" else "With every animal at her peak.",
            "A loop has two slopes, so it takes twice as many.",
            "* Smaller than any tube tested." if farm.tube_series == "inch" else "",
        ]
    )
    columns = [("Tube", None), *((PERCENT(slope), None) for slope in sizing.TABLE_SLOPES)]
    return [Grid("Most units on one slope", columns, rows, caption)]


def _actions(result: SizingResult) -> list[Action]:
    actions = [Action("See the fill", "milkline", links.MILKLINE.values(result.nearest), go=True)]
    if result.sized:
        actions.insert(0, Action("Use this in the system check", "system", result.changes, go=True))
    return actions


VIEW = View(
    tool="sizing",
    title="Milkline sizing",
    question="What tube, slope or number of units keeps the milk running smoothly?",
    listing=Listing("Decide", "straighten", "milkline", "Is my milkline big enough?"),
    main=(
        "solve_for",
        "barn",
        "units",
        "bore_mm",
        "slope_pct",
        "layout",
        "peak_flow_lpm",
        "attach_interval_s",
    ),
    settles=("milkers_per_side", "transient_air_lpm", "line_length_m"),
    figures=_figures,
    charts={
        "Adding units": lambda result: load_chart(result.nearest, result.load),
        "Over time": _time_chart,
        "Animation": _animation,
    },
    grids=_grids,
    working=lambda result: milkline_view.VIEW.working(worst_case(result.nearest, result.load)),
    actions=_actions,
    how="""
Each cow's flow rises for 0.65 min, holds for 1.96 min and falls for 2.88 min. We add up those
curves, started one attachment interval apart, and take the highest total. A loop's two slopes share
the units; the busier one takes any odd unit.

That flow is set against the milkline model's capacity, at the worst of what you did not enter: the
quickest pace that is usual in your kind of barn, cows that peak at 5 L/min, and a slope of 0.8 %.

**New tube is sized for the future,** which is our rule: for cows that peak at 5.5 L/min, or 10 %
above the peak that you entered. It comes with its least slope. We never advise under 0.5 %, nor a
slope for which the line has no room.

For comparison, Ontario's factsheet 90-243 allows 4, 6 and 9 units a slope on 2, 2.5 and 3 in lines,
whatever the slope.
""",
    sources=(milkline.SOURCE, herd.SOURCE),
    terms=("Slope", "Looped line", "Attachment interval", "Transient air", "Slug"),
)
