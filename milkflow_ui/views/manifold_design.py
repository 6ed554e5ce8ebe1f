"""The manifold design page."""

from functools import partial
from itertools import groupby

import numpy as np

from milkflow_core import manifold
from milkflow_core.base.specs import Number
from milkflow_core.base.text import say
from milkflow_core.base.units import MASS_FLOW, NUMBER, PERCENT, PRESSURE, SMALL_LENGTH
from milkflow_core.design.manifold_design import ManifoldDesignResult
from milkflow_core.manifold import Profile, sweeps
from milkflow_core.manifold.inputs import BORE, CONSISTENCY, ORIFICE
from milkflow_core.manifold.verdict import evenness
from milkflow_ui.charts.model import Axis, Band, Chart, Series
from milkflow_ui.views.manifold import (
    FLOW_AXIS,
    LIQUID_PRESETS,
    along,
    orifice_axis,
    uniformity_figure,
)
from milkflow_ui.views.manifold_working import manifold_working, uniformity_step
from milkflow_ui.views.model import Action, Figure, Grid, Listing, Step, View

_SWEPT: dict[sweeps.Varied, Number | None] = {
    "flow": None,
    "orifice": ORIFICE,
    "bore": BORE,
    "consistency": CONSISTENCY,
}


def _size_figure(result: ManifoldDesignResult, design: Profile) -> Figure:
    sizes, now = design.case.diameters, result.inputs.diameters
    if result.inputs.solve_for == "pipe":
        tube = next(iter(result.tubes), None)
        hint = (
            f"next trade size: {tube}" if tube else say("now {}", SMALL_LENGTH(result.inputs.bore))
        )
        return Figure("Smallest bore", SMALL_LENGTH.at_least(design.case.bore), hint)
    if result.inputs.solve_for == "orifice":
        hint = say("now {}", SMALL_LENGTH(now.max()))
        return Figure("Largest orifice", SMALL_LENGTH.at_most(sizes[0]), hint)
    span = SMALL_LENGTH.between(sizes.min(), sizes.max())
    return Figure("Drills needed", NUMBER(np.unique(sizes).size), span)


def _figures(result: ManifoldDesignResult) -> list[Figure]:
    now = result.present.best
    figures = [uniformity_figure(result.present, "Uniformity now")] if now.flowing else []
    if result.answer is None:
        return figures
    design = result.answer.best
    if result.inputs.inlet_pressure is None:
        label, after, before = "Inlet pressure", design.inlet_pressure, now.inlet_pressure
        cost = Figure(
            label, PRESSURE(after), say("now {}", PRESSURE(before)) if now.in_range else ""
        )
    else:
        hint = say("now {}", MASS_FLOW(now.mass_flow)) if now.in_range else ""
        cost = Figure("Inlet flow", MASS_FLOW(design.mass_flow), hint)
    then = uniformity_figure(result.answer, "Uniformity then")
    return [_size_figure(result, design), cost, *figures, then]


def _flow_chart(result: ManifoldDesignResult) -> Chart | None:
    now, answer = result.present.best, result.answer
    series = [along("Redesigned", answer.best.flows, "bars")] if answer else []
    if answer and answer.cautious:
        series.append(along("Cautious", answer.cautious.flows, "dash", "orange"))
    if now.flowing:
        series.append(along("Now", now.flows, "line", "grey"))
    return Chart(orifice_axis(now.flows.size), FLOW_AXIS, series) if series else None


def _sweep_chart(varied: sweeps.Varied, result: ManifoldDesignResult) -> Chart | None:
    centre = result.answer or result.present
    if not centre.best.flowing:
        return None
    values, estimates = sweeps.sweep(centre.best, varied)
    span = float(values.min()), float(values.max())

    def curve(profiles: list[Profile]) -> list[float]:
        return [profile.uniformity if profile.in_range else np.nan for profile in profiles]

    series = [Series("Predicted", values, curve([found.best for found in estimates]))]
    if centre.cautious:
        cautious = curve([found.cautious for found in estimates])
        series.append(Series("Cautious", values, cautious, "dash", "orange"))
    own = sweeps.own_value(centre.best, varied)
    name = "Redesigned" if result.answer else "Your manifold"
    series.append(Series(name, [own], [centre.best.uniformity], "you"))

    target, spec = result.inputs.target_uniformity, _SWEPT[varied]
    bands = [Band("y", target, target, "Wanted", "green")]
    if spec and spec.tested:
        low, high = (spec.quantity.si(bound) for bound in spec.tested)
        if low < span[1] and high > span[0]:
            bands.append(Band("x", max(low, span[0]), min(high, span[1]), "Tested"))
    label, quantity = (spec.label, spec.quantity) if spec else ("Inlet flow", MASS_FLOW)
    return Chart(
        Axis(label, quantity, log=varied in ("flow", "consistency"), from_zero=False),
        Axis("Uniformity", PERCENT, from_zero=False),
        series,
        bands,
        caption=f"{'The redesigned' if result.answer else 'Your'} manifold with only this changed.",
    )


def _grids(result: ManifoldDesignResult) -> list[Grid]:
    if result.answer is None or result.inputs.solve_for != "drills":
        return []
    rows = []
    for size, group in groupby(
        enumerate(result.answer.inputs.diameters.tolist(), 1), lambda x: x[1]
    ):
        first, *rest = (number for number, _ in group)
        rows.append((f"{first} to {rest[-1]}" if rest else str(first), size))
    caption = say(
        "Numbered from the inlet. Solved again with these rounded sizes, uniformity is {}.",
        evenness(result.answer.best.uniformity),
    )
    return [Grid("Drilling list", [("Orifices", None), ("Drill", SMALL_LENGTH)], rows, caption)]


def _actions(result: ManifoldDesignResult) -> list[Action]:
    if result.answer is None or result.verdict.level == "fail":
        return []
    design = result.answer.inputs
    label = {
        "pipe": say("Use a {} bore", SMALL_LENGTH.at_least(design.bore)),
        "orifice": say("Use {} orifices", SMALL_LENGTH.at_most(design.orifice)),
        "drills": "Use these drill sizes",
    }[result.inputs.solve_for]
    tubes = (
        Action(f"Use {name}", "manifold", {"bore_mm": bore}, go=True)
        for name, bore in result.tubes.items()
    )
    return [Action(label, "manifold", result.changes, go=True), *tubes]


def _working(result: ManifoldDesignResult) -> list[Step]:
    solved = result.answer or result.present
    steps = manifold_working(solved.best)
    if solved.cautious:
        steps.append(uniformity_step(solved.cautious, "The same on the cautious estimate"))
    if result.answer and result.present.best.flowing:
        steps.append(uniformity_step(result.present.best, "The same before the redesign"))
    return steps


VIEW = View(
    tool="manifold_design",
    title="Manifold design",
    question="What sizes make the flow even?",
    listing=Listing("Decide", "architecture", "pipes", "How do I even out a manifold?"),
    main=(
        "solve_for",
        "target_uniformity_pct",
        "bore_mm",
        "orifice_mm",
        "orifices",
        "mass_flow_kg_s",
    ),
    jobs=manifold.JOBS,
    presets={"Liquid": LIQUID_PRESETS},
    figures=_figures,
    charts={
        "Result": _flow_chart,
        "Pipe": partial(_sweep_chart, "bore"),
        "Orifice": partial(_sweep_chart, "orifice"),
        "Flow": partial(_sweep_chart, "flow"),
        "Thickness": partial(_sweep_chart, "consistency"),
    },
    grids=_grids,
    working=_working,
    actions=_actions,
    how="""
A manifold is even when the pressure changes little along the pipe compared with the pressure that
the orifices hold back. There are three ways to get there.

- **A wider pipe** loses less pressure, and costs none. The answer is in whole millimetres, with the
  next trade tubes up.
- **Smaller orifices** hold back more, which the pump must supply. The answer is a drill size.
- **A size for each orifice** puts smaller holes where the pressure is higher. It suits one liquid
  at one flow, and relies on the friction being predicted well.

Every answer is put back through the manifold model, after rounding. The model tends to predict too
even a flow, so a pipe or an orifice must also pass the **cautious estimate**, with 1.75 times the
laminar friction, unless you turn that off. These design methods are ours, not the thesis's.
""",
    sources=(manifold.SOURCE,),
    terms=("Manifold", "Uniformity", "Pressure recovery", "Consistency"),
)
