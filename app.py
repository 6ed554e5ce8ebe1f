"""Entry point: ``streamlit run app.py``."""

import streamlit as st

from milkflow_ui.app.server import app_options

# An st.App, because a plain script beside pages/ is skipped by a deep link to a cold server.
app = st.App(**app_options())
