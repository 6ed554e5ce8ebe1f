"""What the two baselines share: everything but the way a chart is drawn."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

HEIGHT = 320
_SLIDERS = ("Amplitude", "Frequency", "Phase", "Damping", "Offset", "Position")
# A chart's name, its x values, its curves by name, and the marked point.
Draw = Callable[[str, Any, dict[str, Any], tuple[float, float]], None]


def show_page(draw: Draw) -> None:
    st.set_page_config(layout="wide")
    st.title("Three charts")
    left, right = st.columns([1, 2])
    with left:
        size, rate, phase, damping, offset, position = (
            st.slider(label, 1.0, 10.0, 5.0, 0.1) for label in _SLIDERS
        )
    x = np.linspace(0, 10, 100)
    wave = size * np.sin(rate * x / 3 + phase) + offset
    damped = wave * np.exp(-damping * x / 30)
    charts = {
        "Value": {"Free": wave, "Damped": damped},
        "Slope": {"Free": np.gradient(wave, x), "Damped": np.gradient(damped, x)},
        "Sum": {"Free": np.cumsum(wave), "Damped": np.cumsum(damped)},
    }
    with right:
        st.success(f"The damped wave ends at {damped[-1]:.2f}.")
        figures = {"High": wave.max(), "Low": wave.min(), "Mean": wave.mean(), "End": wave[-1]}
        for column, (label, value) in zip(st.columns(4), figures.items(), strict=True):
            column.metric(label, f"{value:.2f}")
        for name, curves in charts.items():
            draw(name, x, curves, (position, float(np.interp(position, x, curves["Damped"]))))
