"""Before and after."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from milkflow_core.base.tables import Table
from milkflow_core.base.text import join, say
from milkflow_core.base.validity import InputError, Result
from milkflow_core.saved.design import Change
from milkflow_ui.app.session import Session
from milkflow_ui.views.model import Figure, Grid, View
from milkflow_ui.widgets import markup

COLUMNS = (("What", None), ("Before", None), ("After", None))


def show_pin(session: Session) -> None:
    def pin() -> None:
        session.design = session.design.pinned()

    def unpin() -> None:
        session.design = session.design.unpinned()

    if session.design.before is None:
        hint = "Keep this design. Each page then compares your changes with it."
        st.button("Pin as “before”", on_click=pin, icon=":material/keep:", help=hint)
    else:
        st.button("Stop comparing", on_click=unpin, icon=":material/keep_off:")


def show_all_changes(session: Session) -> None:
    if session.design.before is None:
        st.caption("Pin the design, then change it. Each page draws the old curves behind the new.")
        return
    rows = [
        (change.section.replace("_", " ").capitalize(), *_change_row(change))
        for change in session.design.changes()
    ]
    if rows:
        st.html(
            markup.grid(Grid("What changed", (("Where", None), *COLUMNS), rows), session.system)
        )
    else:
        st.caption("Pinned. Nothing has changed since.")


def _change_row(change: Change) -> tuple[str, str, str]:
    before, after = (change.spec.describe(value) for value in (change.before, change.after))
    if change.newly_entered and change.section == "farm" and change.before is not None:
        before = say("{}, assumed", before)
    elif isinstance(change.spec, Table):
        after = say("{}, edited", after)
    return change.spec.label, before, after


def _worded(figure: Figure) -> str:
    """A judged figure's hint holds its margin."""
    return join([figure.value, figure.hint], ", ") if figure.level else figure.value


def comparison(
    view: View[Any], changes: Sequence[Change], before: Result | InputError, after: Result
) -> Grid:
    rows = [_change_row(change) for change in changes]
    if isinstance(before, InputError):
        return Grid(
            "What changed", COLUMNS, [*rows, ("Verdict", before.message, after.verdict.headline)]
        )
    rows.append(("Verdict", before.verdict.headline, after.verdict.headline))
    old, new = (
        {figure.label: _worded(figure) for figure in view.figures(r)} for r in (before, after)
    )
    rows += [
        (label, old.get(label, ""), new.get(label, ""))
        for label in new | old
        if old.get(label) != new.get(label)
    ]
    return Grid("What changed", COLUMNS, rows)
