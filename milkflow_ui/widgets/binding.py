"""Ties a widget to a value that the server holds.

Writing to a live widget is unsafe: a request already on its way still carries the old value, which
Streamlit takes for an edit, undoing the user's last change. So a widget is never written to. When
its value changes by other means, a new widget with a new key takes its place.
"""

from collections.abc import Callable
from dataclasses import dataclass
from secrets import token_hex
from typing import Any

import streamlit as st

from milkflow_core.saved.design import Design
from milkflow_ui.app.session import current


@dataclass
class _Widget:
    key: str
    shows: Any
    made: Design | None = None  # The design that its last edit left, until it is next drawn.


def fresh_key(name: str) -> str:
    """Random, so that a new session never takes over a widget that the browser still holds."""
    return f"{name}:{token_hex(4)}"


def bind(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """``key`` and ``on_change`` for a widget, which must be given ``value`` as its default."""
    session = current()
    widget: _Widget | None = session.widgets.get(name)
    # Its own edit may come back tidied, as 2,5 does as 2.5. Replacing it would take the focus.
    if widget is None or (widget.shows != value and widget.made is not session.design):
        widget = session.widgets[name] = _Widget(fresh_key(name), value)
    widget.shows, widget.made = value, None

    def changed() -> None:
        if session.widgets[name] is not widget:
            return  # Sent before the browser heard that this widget was replaced.
        before, widget.shows = session.design, st.session_state[widget.key]
        try:
            on_change(widget.shows)
        finally:  # Asking for a rerun raises.
            widget.made = None if session.design is before else session.design

    return {"key": widget.key, "on_change": changed}
