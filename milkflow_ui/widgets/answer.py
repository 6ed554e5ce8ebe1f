"""The rest of a tool's answer: advice, what it rests on, tables, and where to go next."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import streamlit as st

from milkflow_core.base.validity import Result
from milkflow_core.design.farm import Farm
from milkflow_core.tools import TOOLS
from milkflow_ui.app.paths import page_file
from milkflow_ui.app.session import Session, update_address
from milkflow_ui.app.streamlit_private import forget_replaced_widgets
from milkflow_ui.views.comparison import changes_grid, verdict_rows
from milkflow_ui.views.model import Action, View
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.component import component


def show_details(session: Session, view: View[Any]) -> None:
    update_address(session)
    forget_replaced_widgets()
    result = session.outcome(view.tool)
    offered: dict[str, Action] = {}
    html = ""
    if isinstance(result, Result) and not session.presenting:
        html = "".join(_details(session, view, result, offered))
    clicked = component("details")(key="details", data={"html": html}, on_action_change=_ignore)
    if action := offered.get(str(clicked["action"])):
        session.change(session.sheet(action.tool).changed(action.values))
        if action.go:
            st.switch_page(page_file(action.tool))
        st.rerun()  # The inputs lie outside this fragment.


def _ignore() -> None:
    """A component reports only the events that have a callback."""


def _details(
    session: Session, view: View[Any], result: Result, offered: dict[str, Action]
) -> Iterator[str]:
    """As HTML. Each button's action is added to ``offered``, under the button's value."""
    system, sheet = session.system, session.sheet(view.tool)

    def button(action: Action, *, primary: bool = False) -> str:
        # Named by what it does: a click on advice that has since changed must not apply another.
        name = str(hash(repr(action)))
        offered[name] = action
        return markup.button(action, name, system, primary=primary)

    for heading, items in groupby(view.advice(result), lambda item: item.heading):
        yield markup.heading(heading, system)
        for item in items:
            apply = button(item.action, primary=item.level == "pass") if item.action else ""
            yield markup.advice(item, system, apply)
    yield markup.basis(*sheet.basis(), system)
    yield markup.remarks(result.notes, "info", system)
    if (before := session.outcome_before(view.tool)) is not None:
        rows = verdict_rows(view, before, result)
        yield markup.grid(changes_grid("What changed", sheet.changes(), rows), system)
    yield from (markup.grid(grid, system) for grid in view.grids(result) if grid.on_page)
    # What was found with other values than the farm's must not be written to the farm.
    yield markup.row(
        button(action)
        for action in view.actions(result)
        if not (sheet.differences and issubclass(TOOLS[action.tool].inputs, Farm))
    )
