"""A chart drawn by Plotly.react, because st.plotly_chart blinks on every change."""

import json
from typing import Any

from milkflow_core.base.text import System, shown
from milkflow_ui.charts import plotly
from milkflow_ui.charts.model import Animation, Chart
from milkflow_ui.widgets.component import component


def chart_data(
    chart: Chart | Animation, name: str, system: System, *, large: bool, frames: bool = True
) -> dict[str, Any]:
    """What chart.js draws. Without ``frames``, an animation is only its starting picture."""
    player, description = None, name
    if isinstance(chart, Animation) and frames:
        labels = [shown(frame.label, system) for frame in chart.frames]
        player = {"labels": labels, "start": chart.start, "frameMs": chart.frame_ms}
    elif isinstance(chart, Chart) and not chart.drawing:
        description = f"{name}: {chart.y.heading(system)} against {chart.x.heading(system)}"
    figure = plotly.figure(chart, system, large=large, frames=frames)
    return {
        "figure": json.dumps(figure, separators=(",", ":")),
        "caption": shown(chart.caption, system),
        "description": description,
        "player": player,
        "ink": plotly.INK,
    }


def show_chart(
    chart: Chart | Animation, name: str, system: System, *, large: bool = False, key: str = "chart"
) -> None:
    component("chart")(key=key, data=chart_data(chart, name, system, large=large))
