"""The baseline page, drawn the way the app draws."""

import json
from typing import Any

from benchmarks.baselines.content import HEIGHT, show_page
from milkflow_ui.charts.plotly import INK
from milkflow_ui.widgets.component import component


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
    fixed = {"caption": "", "player": None, "ink": INK}
    component("chart")(key=name, data={"figure": figure, "description": name, **fixed})


show_page(_draw)
