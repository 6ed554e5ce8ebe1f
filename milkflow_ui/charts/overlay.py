"""One chart with another's curves behind it."""

from dataclasses import replace

from milkflow_core.text import say
from milkflow_ui.charts.model import Animation, Axis, Chart, Series


def overlay(
    chart: Chart | Animation, other: Chart | Animation | None, name: str
) -> Chart | Animation:
    """Add the other chart's main curve and point, in grey. Drawings and animations stay as they are."""
    if not isinstance(chart, Chart) or not isinstance(other, Chart) or chart.drawing:
        return chart
    if (chart.x.label, chart.y.label) != (other.x.label, other.y.label):
        return chart
    named = [series for series in other.series if series.name]
    piled = [series for series in named if series.style == "stack"]
    curves = [series for series in named if series.style in ("line", "bars", "pipe", "shape")]
    ghosts = [
        Series(say("{}: {}", name, one.name), one.x, one.y, "dash", "grey")
        for one in (curves if len(curves) <= 2 else curves[:1])
    ]
    if piled:
        total = [sum(values) for values in zip(*(series.y for series in piled), strict=True)]
        ghosts.append(Series(say("{}: total", name), piled[0].x, total, "dash", "grey"))
    ghosts += [Series(name, one.x, one.y, "points", "grey") for one in named if one.style == "you"]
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
