"""The page that every tool shares.

Each input, the verdict and the answer is a fragment, so a change redraws only what it touches.
"""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from milkflow_core.base.tables import Table
from milkflow_core.base.validity import Result
from milkflow_core.saved.design import Design
from milkflow_core.worksheet import Setting, Worksheet
from milkflow_ui.app.session import Session, name_of
from milkflow_ui.views.model import View
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.answer import drawer, show_answer, show_verdict
from milkflow_ui.widgets.farm_link import show_farm_link
from milkflow_ui.widgets.field import Field
from milkflow_ui.widgets.fields import matching, show_field, show_presets
from milkflow_ui.widgets.header import show_header
from milkflow_ui.widgets.tables import show_table

_PRESENTED_INPUTS = 4


def tool_page(view: View[Any]) -> None:
    session = show_header(view.title, view.question)
    st.fragment(show_verdict, key="verdict")(session, view)
    left, right = st.columns(2, gap="medium")  # page.css sets their widths.
    with left, st.container(border=True, gap="xsmall", key="inputs"):
        _show_inputs(session, view)
    with right:
        st.fragment(show_answer, key="answer")(session, view)


def _asked(session: Session, view: View[Any]) -> frozenset[str]:
    """The inputs that would settle an open check, or that did."""
    sheet = session.sheet(view.tool)
    entered = {each.spec.key for each in sheet.settings if each.entered}
    asked = session.asked.setdefault(view.tool, entered.intersection(view.settles))
    if view.settles and isinstance(result := session.solve(sheet), Result):
        asked.update(result.asks)
    return frozenset(asked)


def _arrangement(session: Session, view: View[Any]) -> object:
    """What the page shows outside its fragments, but for the values of its inputs."""
    sheet = session.sheet(view.tool)
    presets = [matching(group, sheet.values) for group in view.presets.values()]
    shown = [setting.address for setting in sheet.settings]
    link_fault = session.link_problem and session.design
    return shown, presets, _asked(session, view), sheet.differences, link_fault


def _others(sheet: Worksheet, address: str) -> list[Setting]:
    return [setting for setting in sheet.settings if name_of(setting.address) != address]


def _show_inputs(session: Session, view: View[Any]) -> None:
    sheet, drawn = session.sheet(view.tool), _arrangement(session, view)
    settings = {setting.spec.key: setting for setting in sheet.settings}

    def redraw(address: str, before: Design) -> None:
        others = _others(session.sheet(view.tool), address)
        alone = others == _others(Worksheet(sheet.tool, before), address)
        in_place = alone and _arrangement(session, view) == drawn
        st.rerun([address, "verdict", "answer"] if in_place else "app")

    def show(keys: Iterable[str]) -> None:
        for setting in map(settings.pop, list(keys)):
            spec = setting.spec
            if isinstance(spec, Table):
                example = spec.default or sheet.tool.example
                show_table(Field(session, setting.inputs, spec), spec, example)
            else:
                field = Field(session, setting.inputs, spec, redraw)
                st.fragment(show_field, key=field.address)(field)

    main = [key for key in view.main if key in settings]
    if session.presenting:
        show(main[:_PRESENTED_INPUTS])
    else:
        show_farm_link(session, sheet)
        for label, presets in view.presets.items():
            show_presets(session, sheet.tool.inputs, label, presets, sheet.values)
        show(main)
        asked = _asked(session, view)
        if settling := [key for key in view.settles if key in asked and key in settings]:
            st.html(markup.heading("Measure these to be sure"))
            show(settling)
    if settings and (more := drawer(view, "More inputs")).open:
        with more, st.container(gap="xsmall"):
            show(settings)
