"""The hose choice page."""

import math
from dataclasses import replace

from milkflow_core import hose
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, LENGTH, MINUTES, VACUUM
from milkflow_core.base.validity import passing
from milkflow_core.design import hose_choice
from milkflow_core.design.hose_choice import HoseChoiceResult, Option
from milkflow_core.hose.inputs import BORE, LAYOUTS
from milkflow_core.hose.solve import ORDINARY_LIFT
from milkflow_core.reference import herd
from milkflow_core.reference.practice import HIGHEST_SYSTEM_VACUUM, VENT_AIR_BAND
from milkflow_ui.charts.model import SERIES_COLOURS, Axis, Band, Chart, Series
from milkflow_ui.views.hose import CLAW_AXIS, RECOMMENDED, claw_figure, working
from milkflow_ui.views.model import Action, Advice, Figure, Listing, View, advice_grid

_WORTHWHILE_GAIN = VACUUM.si(0.3)


def _figure(label: str, option: Option | None, value: str, hint: str) -> Figure:
    return Figure(label, value, hint, "caution" if option and option.warnings else None)


def _hose_name(option: Option) -> str:
    return BORE.pick_name(option.changes["bore_mm"]) or ""


def _figures(result: HoseChoiceResult) -> list[Figure]:
    vacuum, narrowest, vent = result.vacuum, result.narrowest, result.vent
    needed = VACUUM(vacuum.outcome.line_vacuum) if vacuum else "none"
    return [
        claw_figure(result.now),
        _figure("System vacuum needed", vacuum, needed, "with this hose"),
        _figure(
            "Narrowest hose",
            narrowest,
            _hose_name(narrowest) if narrowest else "none",
            "that reaches the target",
        ),
        _figure(
            "Best vent air",
            vent,
            AIR_FLOW(vent.outcome.vent_air) if vent else "none",
            "loses least",
        ),
    ]


def _advice(result: HoseChoiceResult) -> list[Advice]:
    now = result.now.claw_vacuum or 0
    missed = now < result.inputs.target
    options: list[tuple[str, Option]] = []
    if missed and result.narrowest:
        options.append((f"Fit {_hose_name(result.narrowest)}", result.narrowest))
    needed = result.vacuum.outcome.line_vacuum if result.vacuum else math.inf
    worthwhile = missed or result.inputs.line_vacuum - needed > _WORTHWHILE_GAIN
    if result.vacuum and worthwhile and needed <= HIGHEST_SYSTEM_VACUUM:
        change = say("{} the vacuum to {}", "Raise" if missed else "Lower", VACUUM(needed))
        options.append((change, result.vacuum))
    if result.vent and (result.vent.outcome.claw_vacuum or 0) > now + _WORTHWHILE_GAIN:
        air = AIR_FLOW(result.vent.outcome.vent_air)
        options.append((say("Set the vent air to {}", air), result.vent))
    return [
        Advice(
            "What you could change",
            change,
            join([say("The claw then gets {}.", VACUUM(o.outcome.claw_vacuum or 0)), *o.warnings]),
            passing(o.warnings) if (o.outcome.claw_vacuum or 0) >= result.inputs.target else "info",
            Action("Apply", "hose_choice", o.changes),
        )
        for change, o in options
    ]


def _yours(result: HoseChoiceResult, x: float) -> list[Series]:
    claw = result.now.claw_vacuum
    return [] if claw is None else [Series("Yours", [x], [claw], "you")]


def _lift_chart(result: HoseChoiceResult) -> Chart:
    lifts, curves = hose_choice.lift_curves(result.inputs)
    series = [
        Series(name.removesuffix(" hose"), lifts, vacuum, "dot" if index == 0 else "line", colour)
        for index, ((name, vacuum), colour) in enumerate(
            zip(curves.items(), SERIES_COLOURS, strict=False)
        )
    ]
    target = result.inputs.target
    return Chart(
        Axis("Lift", LENGTH),
        CLAW_AXIS,
        [*series, *_yours(result, result.inputs.lift)],
        [
            replace(RECOMMENDED, label=""),
            Band("y", target, target, "Target"),
            Band("x", ORDINARY_LIFT, lifts[-1]),
        ],
        caption="Green is the recommended range; grey lifts and the dotted hose are extrapolated."
        " The hose grows with the lift, keeping its spare length.",
    )


def _vent_chart(result: HoseChoiceResult) -> Chart:
    series = [Series("Claw vacuum", *result.vent_curve), *_yours(result, result.now.vent_air)]
    if result.vent and (best := result.vent.outcome).claw_vacuum:
        series.append(Series("Best", [best.vent_air], [best.claw_vacuum], "points", "orange"))
    return Chart(
        Axis("Vent air", AIR_FLOW),
        CLAW_AXIS,
        series,
        [Band("x", *VENT_AIR_BAND, "Usual vent air", "green")],
        caption="Too little air leaves a heavy column; too much adds friction.",
    )


def _milking_chart(result: HoseChoiceResult) -> Chart:
    plateau = float(herd.CORNERS[1:3].mean())
    return Chart(
        Axis("Time from attachment", MINUTES),
        CLAW_AXIS,
        [
            Series("Claw vacuum", *hose_choice.milking_curve(result.inputs)),
            *_yours(result, plateau),
        ],
        [RECOMMENDED],
        caption="A typical cow's flow curve, scaled to your peak. As flow ends, the teat feels "
        "nearly the whole system vacuum.",
    )


VIEW = View(
    tool="hose_choice",
    title="Hose choice",
    question="Which hose, vacuum and vent air give the claw vacuum I want?",
    listing=Listing("Decide", "tune", "vacuum", "Which hose and vacuum should I use?"),
    main=(
        "target_claw_vacuum_kpa",
        "milk_flow_lpm",
        "lift_m",
        "bore_mm",
        "line_vacuum_kpa",
        "rise_length_m",
    ),
    presets={"Kind of line": LAYOUTS},
    figures=_figures,
    advice=_advice,
    grids=lambda result: advice_grid(_advice(result)),
    charts={"Bore and lift": _lift_chart, "Vent air": _vent_chart, "One milking": _milking_chart},
    working=lambda result: working(result.now),
    actions=lambda _: [Action("See where the vacuum goes", "hose", {"mode": "design"}, go=True)],
    how="""
This page runs the milk hose model many times, changing one thing at a time: the system vacuum in
steps of 0.1 kPa, the hose through its trade sizes, and the vent air from 0.5 to 20 L/min. Each
answer is then put back through the model. It shares its hose with the Milk hose page.

The figures are estimates, good to a few kPa, so confirm a change with a gauge at the claw.
""",
    sources=(hose.SOURCE, herd.SOURCE),
    terms=("Claw vacuum", "System vacuum", "Lift", "Vent air"),
)
