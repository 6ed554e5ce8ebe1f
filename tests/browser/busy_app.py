"""The app, with runs that stall for as long as a file exists in the folder that HOLDS names."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from milkflow_ui.app.server import app_options
from milkflow_ui.app.turns import RERUNS
from milkflow_ui.widgets import stage

take_turn, stage_data = RERUNS.turn, stage.stage_data


def stall(name):
    while (Path(os.environ["HOLDS"]) / name).exists():
        time.sleep(0.01)


@contextmanager
def after_a_long_queue():
    stall("queued")
    with take_turn():
        yield


def slow_stage_data(*arguments, **options):
    stall("slow")
    return stage_data(*arguments, **options)


if "HOLDS" in os.environ:  # Not when pytest imports this file to look for doctests.
    RERUNS.turn, stage.stage_data = after_a_long_queue, slow_stage_data
    app = st.App(**app_options())
