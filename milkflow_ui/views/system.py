"""The system check page."""

from milkflow_core import hose, milkline
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, VACUUM
from milkflow_core.design.system import NO_FIX, SystemResult
from milkflow_core.design.system.checks import BARNS, Check
from milkflow_core.design.wash import WASH_SPEED
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference import herd
from milkflow_core.reference.practice import SOURCE as PRACTICE
from milkflow_ui.views import hose as hose_view
from milkflow_ui.views import milkline as milkline_view
from milkflow_ui.views.model import (
    Action,
    Advice,
    Figure,
    Grid,
    Listing,
    Step,
    View,
    advice_grid,
    tex,
)
from milkflow_ui.views.schematic import schematic
from milkflow_ui.views.sizing import load_chart, open_milkline

_WORDS = {"pass": "OK", "caution": "Caution", "fail": "Change", "info": "Note"}


def _margin(check: Check) -> str:
    if check.margin is None:
        return "cannot carry the milk"
    amount = check.quantity(abs(check.margin), 2)
    return say("{} {}", amount, "to spare" if check.margin >= 0 else "past the limit")


def _figures(result: SystemResult) -> list[Figure]:
    return [
        Figure(
            check.title,
            "none" if check.value is None else check.quantity(check.value),
            _margin(check),
            check.level,
        )
        for check in result.assessment.checks.values()
    ]


def _advice(result: SystemResult) -> list[Advice]:
    advice = []
    for name, fixes in result.fixes.items():
        check = result.assessment.checks[name]
        heading = f"{check.finding}. " + ("Do one of these:" if len(fixes) > 1 else "What to do:")
        advice += [
            Advice(
                heading,
                fix.action,
                join([fix.effect, *fix.warnings]),
                fix.level,
                Action("Apply", "system", fix.changes),
            )
            for fix in fixes
        ]
        if not fixes:
            hint = "The sizing page finds how many units a line can take." * (name == "milkline")
            advice.append(Advice(heading, NO_FIX, join([check.sentence, hint]), "fail"))
    return advice


def _grids(result: SystemResult) -> list[Grid]:
    rows = [
        (check.title, _WORDS[check.level], check.sentence)
        for check in result.assessment.checks.values()
    ]
    checks = Grid("The checks", (("Check", None), ("Result", None), ("Why", None)), rows)
    return [*advice_grid(_advice(result)), checks]


def _actions(result: SystemResult) -> list[Action]:
    found, values = result.assessment, result.inputs.to_keys()
    vacuum = {"line_vacuum_kpa": values["line_vacuum_kpa"]}
    the_hose = found.hose.inputs.to_keys()
    for_choice = {
        key: value for key, value in the_hose.items() if key not in ("mode", "claw_vacuum_kpa")
    }
    return [
        open_milkline("Milkline", found.line, **vacuum),
        Action("Claw vacuum", "hose", the_hose, go=True),
        Action("Vent air", "hose_choice", for_choice, go=True),
        Action("Washing", "wash", {"bore_mm": values["bore_mm"], **vacuum}, go=True),
    ]


def _working(result: SystemResult) -> list[Step]:
    found, system = result.assessment, result.inputs
    wash = Step(
        "Free air to drive a wash slug (L/min)",
        r"Q = A\,V\,\frac{p_{atm} - p_{vac}}{p_{atm}}",
        rf"{tex(circle_area(system.bore))} \cdot {tex(WASH_SPEED)} \cdot \frac{{100 - "
        rf"{tex(VACUUM.keyed(system.line_vacuum))}}}{{100}} \cdot 60000"
        rf" = {tex(AIR_FLOW.keyed(found.wash_air))}",
    )
    return [*milkline_view.VIEW.working(found.line), *hose_view.working(found.hose), wash]


VIEW = View(
    tool="system",
    title="System check",
    question="Is this milking system all right, and what should change?",
    listing=Listing("", "checklist"),
    main=(
        "units",
        "bore_mm",
        "slope_pct",
        "peak_flow_lpm",
        "layout",
        "attach_interval_s",
        "line_vacuum_kpa",
    ),
    presets={"Kind of barn": BARNS},
    figures=_figures,
    advice=_advice,
    charts={
        "Your system": schematic,
        "Milkline load": lambda result: load_chart(result.inputs, result.assessment.line),
        "Claw vacuum": lambda result: hose_view.claw_chart(result.assessment.hose),
    },
    grids=_grids,
    working=_working,
    actions=_actions,
    how="""
Five things are checked against commonly recommended figures. This is not a test to any standard.

- **Milkline:** the herd's highest flow on one slope must stay under what it carries smoothly.
- **Claw vacuum** at peak flow should be 32 to 42 kPa (9.4 to 12.4 inHg).
- **The teat at low flow** feels nearly the whole system vacuum, which should not pass 50 kPa
  (14.8 inHg), nor the usual for the line's height.
- **Vent air** should be 4 to 12 L/min (0.14 to 0.42 cfm) a unit.
- **Washing air:** the pump must supply what drives a slug at 8 m/s. Whether a long line holds that
  speed is checked on the Wash slug page.

For each failure we try larger tube, more slope, a loop, a wider or shorter hose, less lift, other
vacuum, other vent air and a larger pump, and keep the smallest step of each that works. Each is
run through the models again and dropped if it fails or worsens another check. If no single change
is enough, we try pairs.
""",
    sources=(milkline.SOURCE, hose.SOURCE, herd.SOURCE, PRACTICE),
    terms=("Claw vacuum", "System vacuum", "Vent air", "Looped line", "Slope", "Slug", "Receiver"),
)
