"""Measured against predicted, as charts. Where a paper prints no measurements, a chart says so."""

from collections.abc import Callable
from functools import cache

import numpy as np

from milkflow_core.base.text import say
from milkflow_core.base.units import (
    ACCELERATION,
    ANGLE,
    LENGTH,
    MILK_FLOW,
    ORIFICE_FLOW,
    PERCENT,
    PRESSURE,
    SMALL_LENGTH,
    SPEED,
    TIME,
    VACUUM,
    Quantity,
)
from milkflow_core.evidence import (
    full_pipe,
    hose,
    manifold,
    milkline,
    slug,
    unit_losses,
    vacuum_supply,
)
from milkflow_core.slug import paper_case
from milkflow_ui.charts.model import SERIES_COLOURS, Axis, Band, Chart, Series

_HEIGHT = 380


def _against_each_other(noun: str, quantity: Quantity, series: list[Series], caption: str) -> Chart:
    most = max(float(np.nanmax([one.x, one.y])) for one in series)
    ends = (-0.03 * most, 1.04 * most)  # with room for a whole point at zero
    return Chart(
        Axis(f"Measured {noun}", quantity, ends),
        Axis(f"Predicted {noun}", quantity, ends),
        [*series, Series("Perfect match", ends, ends, "dash", "ink")],
        caption=caption,
        height=_HEIGHT,
    )


def _by_starch(pairs: manifold.Parity) -> list[Series]:
    return [
        Series(
            f"{starch:g} % starch", pairs.measured[kept], pairs.predicted[kept], "points", colour
        )
        for starch, colour in zip(np.unique(pairs.starch_pct), SERIES_COLOURS, strict=False)
        for kept in [pairs.starch_pct == starch]
    ]


@cache
def parity_chart(model: str) -> Chart:
    """Orifice flows by one of the models that ``manifold.scores`` names."""
    pairs = manifold.parity(model)
    caption = f"All {len(pairs.measured)} orifices, given only each run's total flow."
    return _against_each_other("flow", ORIFICE_FLOW, _by_starch(pairs), caption)


def _manifold_pressures() -> Chart:
    pairs = manifold.pressure_parity()
    top = pairs.measured.argmax()
    caption = (
        f"The highest of these {len(pairs.measured)} readings is "
        f"{pairs.measured[top] / pairs.predicted[top]:.1f} times what the recommended model "
        "predicts. Runs whose printed pressures we flag as implausible are left out."
    )
    return _against_each_other("pressure", PRESSURE, _by_starch(pairs), caption)


def _milkline() -> Chart:
    slopes = np.linspace(0.004, 0.022, 37)
    printed = [(PERCENT.si(slope), MILK_FLOW.si(milk)) for slope, milk, _ in milkline.TABLE]
    x, y = zip(*printed, strict=True)
    return Chart(
        Axis("Slope", PERCENT),
        Axis("Capacity", MILK_FLOW),
        [
            Series("Ours", slopes, milkline.table_capacity(slopes)),
            Series("The paper's calculation", x, y, "points", "ink"),
        ],
        caption=say(
            "No point here is a measurement: the paper only plots those. These are the three "
            "values that it calculates for a {} bore.",
            SMALL_LENGTH(milkline.TABLE_BORE),
        ),
        height=_HEIGHT,
    )


def _slug_speed() -> Chart:
    motion, least = paper_case().motion, slug.REPORTED_SPEED
    return Chart(
        Axis("Time", TIME),
        Axis("Speed", SPEED),
        [Series("Predicted", motion.time, motion.speed)],
        [Band("y", least, least, "Reported peak is above this", "orange")],
        caption="The paper prints no readings from its film, only a speed that the slug passed.",
        height=_HEIGHT,
    )


def _slug_acceleration() -> Chart:
    case = paper_case()
    return Chart(
        Axis("Time", TIME),
        Axis("Acceleration", ACCELERATION),
        [
            Series("Predicted", case.motion.time, case.motion.acceleration),
            Series("Reported", [case.inputs.rise], [slug.REPORTED_ACCELERATION], "points", "ink"),
        ],
        caption="The one figure printed, which the paper credits to experiment and calculation "
        "together. We do not match it: it equals the push alone, with no friction or weight.",
        height=_HEIGHT,
    )


def _claw_vacuum() -> Chart:
    flows = MILK_FLOW.metric.to_si(hose.printed_tables()["milk_flow_lpm"])
    measured, predicted = hose.column_pairs()["design_claw_pa"]
    return Chart(
        Axis("Milk flow", MILK_FLOW),
        Axis("Fall in claw vacuum", VACUUM, from_zero=False),
        [
            Series("Predicted", flows, predicted[0] - predicted),
            Series("Measured", flows, measured[0] - measured, "points", "ink"),
        ],
        caption=f"The paper's {len(flows)} readings on one hose, each as a fall from the first. "
        "At high flow the vacuum fell further than we predict.",
        height=_HEIGHT,
    )


def _teat_losses() -> Chart:
    cases = unit_losses.cases()
    measured = [case.measured for case in cases]
    spans = [end for case in cases for end in (*case.span, np.nan)]
    series = [
        Series("", np.repeat(measured, 3), spans, "line", "sky"),
        Series("With our allowance", measured, [case.with_allowance for case in cases], "points"),
        Series("Hose alone", measured, [case.hose_only for case in cases], "points", "orange"),
    ]
    caption = (
        f"Only {len(cases)} published cases, and the allowance was chosen with them. Each bar is "
        "its range. Most hose sizes are assumed, and one loss is only a lower bound."
    )
    return _against_each_other("loss", VACUUM, series, caption)


def _full_pipe() -> Chart:
    angles = np.radians(np.linspace(-90, 45, 271))
    printed = full_pipe.PRINTED_FROUDE
    return Chart(
        Axis("Outlet angle, up is positive", ANGLE),
        Axis("Critical Froude number"),
        [
            Series("Ours", angles, full_pipe.design_curve(angles)),
            Series(
                "The paper's calculation",
                np.radians(list(printed)),
                list(printed.values()),
                "points",
                "ink",
            ),
        ],
        caption="No point here is a measurement: the paper only plots those. These are the two "
        "values that it calculates.",
        height=_HEIGHT,
    )


def _pumps() -> Chart:
    vacuums, found = np.linspace(35, 52, 18), vacuum_supply.LOST_AT_2000_M
    predicted = [PERCENT.si(vacuum_supply.lost_at_2000_m(vacuum)) for vacuum in vacuums]
    at = [VACUUM.si(vacuum) for vacuum, span in found.items() for _ in span]
    lost = [PERCENT.si(end) for span in found.values() for end in span]
    return Chart(
        Axis("Vacuum", VACUUM, from_zero=False),
        Axis("Pump capacity lost", PERCENT),
        [
            Series("Predicted", VACUUM.metric.to_si(vacuums), predicted),
            Series("Measured, least and most", at, lost, "points", "ink"),
        ],
        caption=say(
            "Only two pumps, at an altitude of {}. We have no measurements for the rest of the "
            "vacuum supply.",
            LENGTH(2000),
        ),
        height=_HEIGHT,
    )


ORIFICE_FLOWS = "Orifice flows"
_CHARTS: dict[str, dict[str, Callable[[], Chart]]] = {
    "Milkline": {"Capacity": _milkline},
    "Slug motion": {"Speed": _slug_speed, "Acceleration": _slug_acceleration},
    "Milk hose": {"Claw vacuum": _claw_vacuum, "Loss to the teat": _teat_losses},
    "Full pipe": {"Critical Froude number": _full_pipe},
    "Manifold": {
        ORIFICE_FLOWS: lambda: parity_chart("recommended"),
        "Pressures": _manifold_pressures,
    },
    "Vacuum supply and wash": {"Pumps at altitude": _pumps},
}


@cache
def charts_of(model: str) -> dict[str, Chart]:
    return {name: draw() for name, draw in _CHARTS[model].items()}
