"""The script that Streamlit runs for every page."""

from milkflow_ui.app.frame import show_app

show_app()
