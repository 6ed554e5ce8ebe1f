"""One chart with another's curves behind it."""

from dataclasses import replace

import numpy as np

from milkflow_core.text import say
from milkflow_ui.charts.model import Animation, Axis, Chart, Series


def overlay(
    chart: Chart | Animation, other: Chart | Animation | None, name: str
) -> Chart | Animation:
    """Add the other chart's main curves and point, in grey. Pictures stay as they are."""
    if not isinstance(chart, Chart) or not isinstance(other, Chart) or chart.drawing:
        return chart
    if (chart.x.label, chart.y.label) != (other.x.label, other.y.label):
        return chart
    named = [series for series in other.series if series.name]
    piled = [series for series in named if series.style == "stack"]
    curves = [series for series in named if series.style in ("line", "bars", "pipe", "shape")]
    lines = [(one.name, one.x, one.y) for one in (curves if len(curves) <= 2 else curves[:1])]
    if piled:
        lines.append(("total", piled[0].x, np.array([one.y for one in piled]).sum(axis=0)))
    ghosts = [
        Series(name if index == 0 else say("{}: {}", name, label), x, y, "dash", "grey")
        for index, (label, x, y) in enumerate(lines)
    ]
    ghosts += [
        Series("" if lines else name, one.x, one.y, "points", "grey")
        for one in named
        if one.style == "you"
    ]
    return replace(
        chart,
        x=_wider(chart.x, other.x),
        y=_wider(chart.y, other.y),
        series=[*chart.series, *ghosts],
    )


def _wider(axis: Axis, other: Axis) -> Axis:
    if not axis.range or not other.range:
        return axis
    ends = (*axis.range, *other.range)
    return replace(axis, range=(min(ends), max(ends)))
