"""The baseline page, written the way the Streamlit and Plotly tutorials would."""

from typing import Any

import pandas as pd
import plotly.express as px
import streamlit as st

from benchmarks.baselines.content import HEIGHT, show_page


def _draw(name: str, x: Any, curves: dict[str, Any], point: tuple[float, float]) -> None:
    table = pd.DataFrame({"Time": x, **curves})
    figure = px.line(table, x="Time", y=list(curves), labels={"value": name}, height=HEIGHT)
    figure.add_scatter(x=[point[0]], y=[point[1]], mode="markers", name="You")
    st.plotly_chart(figure)


show_page(_draw)
