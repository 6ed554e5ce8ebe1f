"""The claw vacuum test page."""

from dataclasses import replace

from milkflow_core import hose
from milkflow_core.base.units import MILK_FLOW, NUMBER, VACUUM
from milkflow_core.measurements.claw_test import TOLERATED_GAP, ClawTestResult
from milkflow_ui.charts.model import Axis, Band, Chart, Series
from milkflow_ui.views.hose import HOSE_MAIN, claw_chart, working
from milkflow_ui.views.model import Figure, Listing, View

_MOST_DRAWN = 1000


def _figures(result: ClawTestResult) -> list[Figure]:
    amounts = (
        ("Bias", result.bias, "measured less predicted"),
        ("Bias at high flow", result.high_flow_bias, "top third of the flows"),
        ("Scatter", result.scatter, "standard deviation"),
    )
    teat = []
    if result.teat:
        low, likely, high = map(float, result.teat)
        teat.append(Figure("Teat at high flow", VACUUM(likely), VACUUM.between(low, high)))
    return [
        Figure("Readings", NUMBER(len(result.flows))),
        *teat,
        *(
            Figure(label, VACUUM(value, 2), hint)
            for label, value, hint in amounts
            if value is not None
        ),
    ]


def _drawn(result: ClawTestResult) -> tuple[slice, str]:
    step = len(result.flows) // _MOST_DRAWN + 1
    return slice(
        None, None, step
    ), f"One reading in {step} is drawn; all are scored." if step > 1 else ""


def _overlay_chart(result: ClawTestResult) -> Chart | None:
    chart = claw_chart(result.at_top_flow)
    if chart is None:
        return None
    drawn, caption = _drawn(result)
    series = [one for one in chart.series if one.style != "you"]
    if len(result.flows):
        series.append(
            Series(
                "Measured at the claw", result.flows[drawn], result.measured[drawn], "points", "ink"
            )
        )
    vacuums = [*(chart.y.range or ()), *result.measured[drawn]]
    axis = replace(chart.y, range=(min(vacuums) - VACUUM.si(0.5), max(vacuums) + VACUUM.si(0.5)))
    return replace(chart, y=axis, series=series, caption=caption)


def _gap_chart(result: ClawTestResult) -> Chart | None:
    if result.bias is None:
        return None
    drawn, caption = _drawn(result)
    return Chart(
        Axis("Milk flow", MILK_FLOW),
        Axis("Measured less predicted", VACUUM),
        [Series("Readings", result.flows[drawn], result.gaps[drawn], "points", "ink")],
        [Band("y", -TOLERATED_GAP, TOLERATED_GAP, "Not counted as a fault", "green")],
        caption=caption,
    )


VIEW = View(
    tool="claw_test",
    title="Claw vacuum test",
    question="Does this unit lose more vacuum than its hose should?",
    listing=Listing("Measure", "readiness_score", "vacuum", "Is my measured claw vacuum normal?"),
    main=("readings", *HOSE_MAIN),
    settles=("unit_loss_kpa",),
    figures=_figures,
    charts={"Readings": _overlay_chart, "Gap": _gap_chart},
    working=lambda result: working(result.at_top_flow) if len(result.flows) else [],
    how="""
Bring in mean claw vacuum at several steady milk flows. Each reading is compared with the milk hose
model, for your farm's hose at the same flow. The working shows the highest flow.

We call a loss excessive only when the readings average more than 4 kPa below the model, overall or
over the top third of the flows. That threshold is our judgement. If those readings come near the
herd's peak flow, the teat is judged too: the reading, less whatever part of our allowance for the
unit it does not already show.
""",
    sources=(hose.SOURCE,),
    terms=("Claw vacuum", "System vacuum", "Bias", "Lift"),
)
