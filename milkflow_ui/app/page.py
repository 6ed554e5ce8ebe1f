"""The page that every tool shares.

Each input and each part of the answer is a fragment, so a change redraws only what it touches.
"""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from milkflow_core.base.tables import Table
from milkflow_core.base.validity import Result
from milkflow_core.saved.design import Design
from milkflow_core.worksheet import Worksheet
from milkflow_ui.app.session import Session, name_of
from milkflow_ui.views.model import View
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.answer import show_details
from milkflow_ui.widgets.drawers import drawer, open_drawers, show_drawers
from milkflow_ui.widgets.farm_link import show_farm_link
from milkflow_ui.widgets.field import Field
from milkflow_ui.widgets.fields import show_field
from milkflow_ui.widgets.header import show_header
from milkflow_ui.widgets.importer import is_importing
from milkflow_ui.widgets.presets import matching, show_jobs, show_presets
from milkflow_ui.widgets.stage import show_stage
from milkflow_ui.widgets.tables import show_table

_PRESENTED_INPUTS = 4


def tool_page(view: View[Any]) -> None:
    session = show_header(view.title, view.question, compact=True)
    # layout.css places these. They are not nested with `with`, as each fragment copies that stack.
    tool = st.container(key="tool")
    bench = tool.container(key="bench")
    with bench:
        st.fragment(show_stage, key="stage")(session, view)
    with bench.container(border=True, gap="xsmall", key="inputs"):
        _show_inputs(session, view)
    with tool:
        st.fragment(show_details, key="details")(session, view)
        if not session.presenting:
            st.fragment(show_drawers, key="drawers")(session, view)


def _asked(session: Session, view: View[Any]) -> frozenset[str]:
    """The inputs that would settle an open check, or that did."""
    sheet = session.sheet(view.tool)
    entered = {each.spec.key for each in sheet.settings if each.entered}
    asked = session.asked.setdefault(view.tool, entered.intersection(view.settles))
    if view.settles and isinstance(result := session.solve(sheet), Result):
        asked.update(result.asks)
    return frozenset(asked)


def _arrangement(session: Session, view: View[Any]) -> object:
    """What the page shows outside its fragments."""
    sheet = session.sheet(view.tool)
    presets = [matching(group, sheet.values) for group in (view.jobs, *view.presets.values())]
    shown = [setting.address for setting in sheet.settings]
    differing = sheet.detached, [each.spec for each in sheet.differences]
    link_fault = session.link_problem and session.design
    return shown, presets, _asked(session, view), differing, link_fault


def _show_inputs(session: Session, view: View[Any]) -> None:
    sheet, drawn = session.sheet(view.tool), _arrangement(session, view)
    settings = {setting.spec.key: setting for setting in sheet.settings}
    on_screen: dict[str, Field] = {}

    def redraw(address: str, before: Design) -> None:
        if _arrangement(session, view) != drawn or is_importing():
            st.rerun("app")
        pairs = zip(
            Worksheet(sheet.tool, before).settings, session.sheet(view.tool).settings, strict=True
        )
        moved = {name_of(old.address) for old, new in pairs if old != new}
        # A list names what would be assumed in place of its entry, which may have moved too.
        lists = (name for name, field in on_screen.items() if field.assumed_otherwise_in(before))
        fields = {address, *moved.intersection(on_screen), *lists}
        st.rerun([*fields, "stage", "details", *open_drawers(view)])

    def show(keys: Iterable[str]) -> None:
        for setting in map(settings.pop, list(keys)):
            spec = setting.spec
            field = Field(session, setting.inputs, spec, redraw)
            on_screen[field.address] = field
            if isinstance(spec, Table):
                example = spec.default or sheet.tool.example
                st.fragment(show_table, key=field.address)(field, spec, example)
            else:
                st.fragment(show_field, key=field.address)(field)

    main = [key for key in view.main if key in settings]
    if session.presenting:
        show(main[:_PRESENTED_INPUTS])
    else:
        show_farm_link(session, sheet)
        if view.jobs:
            show_jobs(session, sheet, view.jobs)
        for label, presets in view.presets.items():
            show_presets(session, sheet, label, presets)
        show(main)
        asked = _asked(session, view)
        if settling := [key for key in view.settles if key in asked and key in settings]:
            st.html(markup.heading("Measure these to be sure"))
            show(settling)
    if settings and (more := drawer(view, "More inputs")).open:
        with more, st.container(gap="xsmall"):
            show(settings)
