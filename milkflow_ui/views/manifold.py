"""The manifold page."""

from typing import Any

import numpy as np

from milkflow_core import manifold
from milkflow_core.base.text import say
from milkflow_core.base.units import MASS_FLOW, NUMBER, ORIFICE_FLOW, PRESSURE, SMALL_LENGTH
from milkflow_core.manifold import ManifoldResult, Profile, sweeps
from milkflow_core.manifold.verdict import evenness
from milkflow_core.physics.arrays import Array
from milkflow_core.reference.liquids import liquid_presets
from milkflow_ui.charts.model import Animation, Axis, Chart, Colour, Frame, Label, Series, Style
from milkflow_ui.views.manifold_working import manifold_working
from milkflow_ui.views.model import Action, Figure, Grid, Listing, View

LIQUID_PRESETS = liquid_presets(with_yield_stress=True)
FLOW_AXIS = Axis("Flow", ORIFICE_FLOW)
_MOST_POINTS = 100
_MOST_BARS = 25
_MOST_JETS = 25


def _sample(count: int, most: int) -> Any:
    """Indexes spread evenly from the first orifice to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def orifice_axis(count: int) -> Axis:
    return Axis("Orifice, from the inlet", range=(0.4, count + 0.6), whole=True)


def along(name: str, values: Array, style: Style = "line", colour: Colour = "blue") -> Series:
    """One value for each orifice. Many bars become a line, and a lone point stays visible."""
    shown = _sample(values.size, _MOST_POINTS)
    if style == "bars" and values.size > _MOST_BARS:
        style = "line"
    elif style != "bars" and values.size == 1:
        style = "points"
    return Series(name, shown + 1, values[shown], style, colour)


def uniformity_figure(result: ManifoldResult, label: str = "Uniformity") -> Figure:
    hint = "weakest over strongest"
    if result.cautious:
        hint = say("cautious: {}", evenness(result.cautious.uniformity))
    return Figure(label, evenness(result.best.uniformity), hint)


def _figures(result: ManifoldResult) -> list[Figure]:
    best = result.best
    if not best.flowing:
        return []
    drive = Figure("Inlet pressure", PRESSURE(best.inlet_pressure), "at the first orifice")
    if result.inputs.inlet_pressure is not None:
        drive = Figure("Inlet flow", MASS_FLOW(best.mass_flow), "all orifices together")
    last = ORIFICE_FLOW(best.flows[-1]) if best.wet[-1] else "dry"
    return [
        uniformity_figure(result),
        drive,
        Figure("First orifice", ORIFICE_FLOW(best.flows[0]), say("last: {}", last)),
        Figure("Dry orifices", NUMBER(best.dry_count), f"of {best.flows.size}"),
    ]


def _flow_chart(result: ManifoldResult) -> Chart | None:
    best = result.best
    if not best.flowing:
        return None
    count = best.flows.size
    series = [along("Predicted", best.flows, "bars")]
    if result.cautious:
        series.append(along("Cautious", result.cautious.flows, "dash", "orange"))
    if result.run:
        series.append(along("Measured", result.run.flows, "points", "ink"))
    even = [best.mass_flow / count] * 2
    series.append(Series("Even share", [0.5, count + 0.5], even, "dot", "grey"))
    caption = f"The flow in the pipe is {best.regime} at the inlet."
    return Chart(orifice_axis(count), FLOW_AXIS, series, caption=caption)


def _pressure_chart(result: ManifoldResult) -> Chart | None:
    best, run = result.best, result.run
    if not best.flowing:
        return None
    series = [along("Predicted", best.pressures)]
    if result.cautious:
        series.append(along("Cautious", result.cautious.pressures, "dash", "orange"))
    if run and run.pressures and run.pressures_plausible:
        numbers, pressures = zip(*run.pressures.items(), strict=True)
        series.append(Series("Measured", numbers, pressures, "points", "ink"))
    return Chart(
        orifice_axis(best.flows.size),
        Axis("Pressure", PRESSURE),
        series,
        caption="Friction lowers the pressure along the pipe; the slowing stream raises it.",
    )


def _pump_chart(result: ManifoldResult) -> Chart | None:
    best = result.best
    if not best.flowing:
        return None
    flows, estimates = sweeps.sweep(best, "flow")

    def curve(profiles: list[Profile]) -> list[float]:
        return [profile.inlet_pressure if profile.in_range else np.nan for profile in profiles]

    series = [Series("Predicted", flows, curve([found.best for found in estimates]))]
    if result.cautious:
        cautious = curve([found.cautious for found in estimates])
        series.append(Series("Cautious", flows, cautious, "dash", "orange"))
    series.append(Series("Your manifold", [best.mass_flow], [best.inlet_pressure], "you"))
    return Chart(
        Axis("Inlet flow", MASS_FLOW),
        Axis("Inlet pressure", PRESSURE),
        series,
        caption="What a pump must give at the first orifice. Add the losses of the supply pipe.",
    )


def _jets(lengths: Array) -> Series:
    """One outline: jets hanging from a pipe whose underside runs from x = 0 to 1."""
    pitch = 1 / lengths.size
    centres = (np.arange(lengths.size) + 0.5) * pitch
    x = centres[:, None] + min(pitch, 0.1) * np.array([-0.22, -0.14, 0, 0.14, 0.22])
    y = -lengths[:, None] * np.array([0, 0.96, 1, 0.96, 0])
    return Series("", x.ravel().round(4), y.ravel().round(3), "shape", "sky")


def _jets_animation(result: ManifoldResult) -> Animation | None:
    best = result.best
    if not best.flowing:
        return None
    count, profiles = best.flows.size, sweeps.opening_up(best)
    shown = _sample(count, _MOST_JETS)
    longest = max(best.flows.max(), *(profile.flows.max() for profile in profiles))
    frames = [
        Frame(
            say(
                "{}: uniformity {}", MASS_FLOW(profile.case.mass_flow), evenness(profile.uniformity)
            )
            if profile.in_range
            else say("{}: out of range", MASS_FLOW(profile.case.mass_flow)),
            [[_jets(profile.flows[shown] / longest)]],
        )
        for profile in profiles
    ]
    x, y = [-0.04, 1, 1, -0.04], [0, 0, 0.16, 0.16]
    panel = Chart(
        Axis(range=(-0.05, 1.02)),
        Axis(range=(-1.03, 0.3)),
        [Series("", x, y, "shape", "sky"), Series("", x, y, "line", "ink")],
        labels=[Label(-0.04, 0.23, "Inlet →", "left"), Label(1, 0.23, "Closed end", "right")],
        drawing=True,
        height=300,
    )
    some = f" {shown.size} of the {count} jets are drawn." if shown.size < count else ""
    caption = (
        "Illustrative shapes. Each jet's length is its predicted flow, as the inlet flow rises to "
        f"twice yours.{some}"
    )
    return Animation([panel], frames, caption, start=len(frames) // 2 - 1, frame_ms=180)


def _grids(result: ManifoldResult) -> list[Grid]:
    best = result.best
    if not best.flowing:
        return []
    count = best.flows.size
    columns = [
        ("Orifice", NUMBER, np.arange(1, count + 1)),
        ("Flow", ORIFICE_FLOW, best.flows),
        ("Pressure", PRESSURE, best.pressures),
    ]
    if result.inputs.sizing == "listed":
        columns.insert(1, ("Size", SMALL_LENGTH, best.case.diameters))
    if result.run:
        columns.append(("Measured", ORIFICE_FLOW, result.run.flows))
    rows = list(zip(*(values.tolist() for *_, values in columns), strict=True))
    return [Grid("Each orifice", [column[:2] for column in columns], rows)]


def _actions(result: ManifoldResult) -> list[Action]:
    if result.best.flowing and result.estimates.lowest_uniformity < result.inputs.target_uniformity:
        return [Action("Find sizes that even it out", "manifold_design", {}, go=True)]
    return []


VIEW = View(
    tool="manifold",
    title="Manifold",
    question="How evenly do the orifices share the flow?",
    listing=Listing("Models", "shower", "pipes", "How evenly does a perforated pipe pour?"),
    main=("bore_mm", "orifice_mm", "orifices", "mass_flow_kg_s", "inlet_pressure_kpa", "sizing"),
    jobs=manifold.JOBS,
    presets={
        "Liquid": LIQUID_PRESETS,
        "Measured run with starch": manifold.run_presets(),
    },
    figures=_figures,
    charts={
        "Flow": _flow_chart,
        "Pressure": _pressure_chart,
        "Jets": _jets_animation,
        "Pump curve": _pump_chart,
    },
    grids=_grids,
    working=lambda result: manifold_working(result.best),
    actions=_actions,
    how="""
A manifold is a level pipe, closed at the far end, with a row of holes. Friction uses up pressure
along it, so with a thick liquid the first holes get most. But the stream also slows as it loses
liquid, which raises the pressure, so with water in a short pipe the last holes can get most.

Each orifice passes what its own pressure drives, and all are solved together so that their flows
add up to the inlet flow. The recommended model uses the thesis's pipe equations with our own
orifice law and pressure recovery. It fits the measurements about as well as the thesis's own fits
and, unlike them, stays sensible for other liquids. It tends to predict too even a flow, so the
**cautious estimate** repeats it with 1.75 times the laminar friction.

Uniformity is the weakest orifice's flow over the strongest's. An orifice counts as dry below a
thousandth of the strongest.

**Tested:** three starch solutions in laminar flow, ten orifices of 3.18 to 7.94 mm set 0.1 m
apart, and pipes of 15.8 to 52.5 mm. Water, milk, turbulent flow and yield stress are theory only.
""",
    sources=(manifold.SOURCE,),
    terms=(
        "Manifold",
        "Uniformity",
        "Pressure recovery",
        "Consistency",
        "Flow index",
        "Yield stress",
        "Reynolds number",
    ),
)
