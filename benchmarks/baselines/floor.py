"""The baseline page, drawn the way the app draws."""

import json
from typing import Any

import streamlit as st

from benchmarks.baselines.content import HEIGHT, show_page
from milkflow_ui.assets import PLOTLY_PATH, read_asset
from milkflow_ui.charts.plotly import INK

if "component" not in st.session_state:
    st.session_state["component"] = st.components.v2.component(
        "chart", html=read_asset("chart.html"), js=read_asset("chart.js"), isolate_styles=False
    )


def _draw(name: str, x: Any, curves: dict[str, Any], point: tuple[float, float]) -> None:
    lines = [
        {"x": x.round(4).tolist(), "y": y.round(4).tolist(), "mode": "lines", "name": label}
        for label, y in curves.items()
    ]
    marker = {"x": [point[0]], "y": [point[1]], "mode": "markers", "name": "You"}
    layout = {
        "height": HEIGHT,
        "font": {"color": INK},
        "margin": {"t": 20},
        "xaxis": {"title": {"text": "Time"}},
        "yaxis": {"title": {"text": name}},
    }
    figure = json.dumps({"data": [*lines, marker], "layout": layout}, separators=(",", ":"))
    fixed = {"caption": "", "player": None, "ink": INK, "plotly": PLOTLY_PATH}
    st.session_state["component"](key=name, data={"figure": figure, "description": name, **fixed})


show_page(_draw)
