"""A chart as the plain dict that plotly.js draws, which is far cheaper than Plotly's classes."""

import html
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from milkflow_core.base.text import System, shown
from milkflow_ui.charts.model import PALETTE, Animation, Axis, Band, Chart, Numbers, Series

Figure = dict[str, Any]
# The browser swaps this colour for the theme's text colour.
INK = PALETTE["ink"]
_GRID = "rgba(128,136,146,0.22)"
_DASHES = {"dash": "dash", "dot": "dot"}
_PANEL_GAP = 58


def figure(chart: Chart | Animation, system: System, *, large: bool = False) -> Figure:
    """``data`` and ``layout``, and ``frames`` for an animation. ``large`` suits a projector."""
    panels = chart.panels if isinstance(chart, Animation) else [chart]
    weight, stretch = (2.0, 1.25) if large else (1.0, 1.0)
    gap = _PANEL_GAP * stretch
    height = sum(panel.height for panel in panels) + gap * (len(panels) - 1)
    layout: Figure = {
        "height": round(height * stretch),
        "font": {"size": 20 if large else 13, "color": INK},
        "margin": {"l": 4, "r": 12, "t": 8, "b": 4},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "dragmode": False,  # Otherwise the chart traps touch scrolling.
        "separators": ".\u202f",  # No comma: many readers take it for a decimal mark.
        "hovermode": "closest",
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.01,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "shapes": [],
        "annotations": [],
    }
    data, top = [], 1.0
    for index, panel in enumerate(panels):
        bottom = max(top - panel.height / height, 0.0)
        _lay_out(layout, panel, _suffix(index), system, (bottom, top))
        data += _traces(panel.series, panel, index, system, weight)
        top = bottom - gap / height
    if isinstance(chart, Chart):
        return {"data": data, "layout": layout}

    def moving(frame: int) -> list[Figure]:
        return [
            trace
            for index, series in enumerate(chart.frames[frame].moving)
            for trace in _traces(series, panels[index], index, system, weight)
        ]

    first = moving(chart.start)
    frames = [
        {
            "name": str(number),
            "data": [{"x": trace["x"], "y": trace["y"]} for trace in moving(number)],
            "traces": list(range(len(data), len(data) + len(first))),
        }
        for number in range(len(chart.frames))
    ]
    return {"data": data + first, "layout": layout, "frames": frames}


def _suffix(panel: int) -> str:
    return str(panel + 1) if panel else ""


def _text(text: str, system: System) -> str:
    return html.escape(shown(text, system), quote=False).replace("\n", "<br>")


def _numbers(axis: Axis, values: Numbers, system: System) -> list[float | None]:
    converted = axis.convert(values, system)
    finite = np.isfinite(converted)
    largest = np.abs(converted[finite]).max(initial=0)
    if largest and not axis.log:  # Six digits are plenty to draw, and halve the payload.
        converted = converted.round(min(5 - math.floor(math.log10(largest)), 15))
    if finite.all():
        return converted.tolist()
    return [value if math.isfinite(value) else None for value in converted.tolist()]


def _rgba(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _traces(
    series: Iterable[Series], chart: Chart, panel: int, system: System, weight: float
) -> list[Figure]:
    units = (chart.x.quantity.unit(system).symbol, chart.y.quantity.unit(system).symbol)
    hover = {"hovertemplate": "%{{x:.4~g}} {}, %{{y:.4~g}} {}".format(*units)}
    return [
        {
            "type": "scatter",
            "name": _text(one.name, system),
            "showlegend": bool(one.name),
            "x": _numbers(chart.x, one.x, system),
            "y": _numbers(chart.y, one.y, system),
            "xaxis": f"x{_suffix(panel)}",
            "yaxis": f"y{_suffix(panel)}",
        }
        | (hover if one.name and not chart.drawing else {"hoverinfo": "skip"})
        | _style(one, weight)
        for one in series
    ]


def _style(series: Series, weight: float) -> Figure:
    colour = PALETTE[series.colour]
    line = {"color": colour, "width": 2.5 * weight, "dash": _DASHES.get(series.style, "solid")}
    match series.style:
        case "points":
            return {"mode": "markers", "marker": {"color": colour, "size": 5 + 3 * weight}}
        case "you":
            outline = {"color": "#ffffff", "width": 1}
            marker = {"color": INK, "size": 9 + 5 * weight, "symbol": "diamond", "line": outline}
            return {"mode": "markers", "marker": marker}
        case "bars":
            return {"type": "bar", "marker": {"color": colour}}
        case "stack":
            return {"mode": "lines", "stackgroup": "stack", "line": line | {"width": weight}}
        case "shape" | "tint":
            fill = _rgba(colour, 0.85 if series.style == "shape" else 0.14)
            return {
                "mode": "lines",
                "fill": "toself",
                "fillcolor": fill,
                "line": line | {"width": 0},
            }
        case "pipe":
            return {"mode": "lines", "line": line | {"width": 4 + 3 * weight}}
    return {"mode": "lines", "line": line}


def _position(axis: Axis, value: float, system: System) -> float:
    """Plotly places ranges and annotations on a log axis by their logarithm."""
    converted = float(axis.quantity.unit(system).from_si(value))
    return math.log10(max(converted, 1e-30)) if axis.log else converted


def _axis(axis: Axis, system: System, drawing: bool) -> Figure:
    settings: Figure = {
        "title": {"text": _text(axis.heading(system), system), "standoff": 10},
        "visible": not drawing,
        "type": "log" if axis.log else "linear",
        "rangemode": "tozero" if axis.from_zero and not drawing else "normal",
        "automargin": True,
        "fixedrange": True,
        "gridcolor": _GRID,
        "zerolinecolor": _GRID,
        "exponentformat": "none",
    }
    if axis.range:
        settings["range"] = [_position(axis, end, system) for end in axis.range]
    if axis.names:
        names = [_text(name, system) for name in axis.names]
        settings |= {"tickvals": list(range(len(names))), "ticktext": names, "tickangle": 0}
        settings |= {"showgrid": False, "zeroline": False}
    if axis.log:
        settings["minorloglabels"] = "complete"
    if axis.whole and axis.range and axis.range[1] - axis.range[0] < 13:
        settings["dtick"] = 1
    return settings


def _lay_out(
    layout: Figure, chart: Chart, suffix: str, system: System, domain: tuple[float, float]
) -> None:
    x, y = f"x{suffix}", f"y{suffix}"
    layout[f"xaxis{suffix}"] = _axis(chart.x, system, chart.drawing) | {"anchor": y}
    layout[f"yaxis{suffix}"] = _axis(chart.y, system, chart.drawing) | {
        "anchor": x,
        "domain": domain,
    }
    if chart.to_scale:
        ratio = chart.y.quantity.unit(system).size / chart.x.quantity.unit(system).size
        layout[f"yaxis{suffix}"] |= {"scaleanchor": x, "scaleratio": ratio, "constrain": "domain"}
        layout[f"xaxis{suffix}"]["constrain"] = "domain"
    layout["shapes"] += [_band(band, chart, x, y, system) for band in chart.bands]
    layout["annotations"] += [
        {
            "text": _text(label.text, system),
            "x": _position(chart.x, label.x, system),
            "y": _position(chart.y, label.y, system),
            "xref": x,
            "yref": y,
            "xanchor": label.align,
            "yanchor": "middle",
            "align": label.align,
            "showarrow": False,
        }
        for label in chart.labels
    ]


def _band(band: Band, chart: Chart, x: str, y: str, system: System) -> Figure:
    along, across = ("x", "y") if band.axis == "x" else ("y", "x")
    low, high = getattr(chart, along).convert([band.low, band.high], system).tolist()
    names, colour, rule = {"x": x, "y": y}, PALETTE[band.colour], band.low == band.high
    label: Figure = {"text": _text(band.label, system), "textangle": 0}
    if rule:
        label |= {"textposition": "end", "xanchor": "right"}
        label["yanchor"] = "bottom" if along == "y" else "top"
    else:
        label["textposition"] = "top center" if along == "x" else f"{band.label_at} left"
    return {
        "type": "line" if rule else "rect",
        f"{along}ref": names[along],
        f"{along}0": low,
        f"{along}1": high,
        f"{across}ref": f"{names[across]} domain",
        f"{across}0": 0,
        f"{across}1": 1,
        "fillcolor": _rgba(colour, 0.13),
        "line": {"color": colour, "width": 1.5 if rule else 0, "dash": "dash"},
        "layer": "below",
        "label": label,
    }
