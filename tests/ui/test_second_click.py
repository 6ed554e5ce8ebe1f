"""A second click may reach a busy server before its button has gone."""

import streamlit as st

from milkflow_core.measurements.machine_test import MachineTestInputs
from milkflow_core.saved.design import Design
from milkflow_ui.app._machine_test_page import _new_test_button
from milkflow_ui.app.session import Session
from tests.real_readings import REAL_TEST


def test_testing_again_twice_keeps_the_first_test_pinned(monkeypatch):
    tested, clicks = Design().with_values(MachineTestInputs, REAL_TEST), []
    session = Session(tested)
    monkeypatch.setattr(st, "button", lambda _, on_click, **__: clicks.append(on_click))
    _new_test_button(session)
    clicks[0]()
    clicks[0]()
    assert session.design.before == tested
