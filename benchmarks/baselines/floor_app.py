"""Serves the floor page with the app's own server."""

from pathlib import Path

import streamlit as st

from milkflow_ui.app.server import app_options

options = app_options()
options["script_path"] = Path(__file__).with_name("floor.py")
app = st.App(**options)
