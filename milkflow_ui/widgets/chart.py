"""A small component round Plotly.react, because st.plotly_chart blinks on every change."""

import json
from functools import cache

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

from milkflow_core.base.text import System, shown
from milkflow_ui.app.streamlit_private import component_registry_id
from milkflow_ui.assets import PLOTLY_PATH, read_asset
from milkflow_ui.charts import plotly
from milkflow_ui.charts.model import Animation, Chart


@cache
def _component(runtime: int) -> ComponentRenderer:
    """Registered once for each Streamlit runtime."""
    return st.components.v2.component(
        "milkflow_chart",
        html=read_asset("chart.html"),
        js=read_asset("chart.js"),
        isolate_styles=False,  # Plotly puts its styles in the document's head.
    )


def show_chart(
    chart: Chart | Animation, name: str, system: System, *, large: bool = False, key: str = "chart"
) -> None:
    player, description = None, name
    if isinstance(chart, Animation):
        labels = [shown(frame.label, system) for frame in chart.frames]
        player = {"labels": labels, "start": chart.start, "frameMs": chart.frame_ms}
    elif not chart.drawing:
        description = f"{name}: {chart.y.heading(system)} against {chart.x.heading(system)}"
    figure = json.dumps(plotly.figure(chart, system, large=large), separators=(",", ":"))
    _component(component_registry_id())(
        key=key,
        data={
            "figure": figure,
            "caption": shown(chart.caption, system),
            "description": description,
            "player": player,
            "ink": plotly.INK,
            "plotly": PLOTLY_PATH,
        },
    )
