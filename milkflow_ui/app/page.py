"""The page that every tool shares.

Each input, the verdict and the answer is a fragment, so a change redraws only what it touches.
"""

from typing import Any

import streamlit as st

from milkflow_core.base.specs import Spec
from milkflow_core.base.tables import Table
from milkflow_core.tools import TOOLS
from milkflow_ui.app.session import Session
from milkflow_ui.views.model import View
from milkflow_ui.widgets.answer import drawer, show_answer, show_verdict
from milkflow_ui.widgets.fields import Field, matching, show_field, show_presets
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


def _arrangement(session: Session, view: View[Any]) -> object:
    """What the page shows outside its fragments: which inputs, which presets, any link's fault."""
    inputs = TOOLS[view.tool].inputs
    values = session.design.values(inputs)
    presets = [matching(group, values) for group in view.presets.values()]
    return inputs.relevant(values), presets, session.link_problem and session.design


def _show_inputs(session: Session, view: View[Any]) -> None:
    tool, drawn = TOOLS[view.tool], _arrangement(session, view)
    values = session.design.values(tool.inputs)
    specs = {spec.key: spec for spec in tool.inputs.relevant(values)}

    def redraw(address: str) -> None:
        st.rerun([address, "verdict", "answer"] if _arrangement(session, view) == drawn else "app")

    def show(spec: Spec) -> None:
        if isinstance(spec, Table):
            show_table(Field(session, tool.inputs, spec), spec, spec.default or tool.example)
        else:
            field = Field(session, tool.inputs, spec, redraw)
            st.fragment(show_field, key=field.address)(field)

    main = [specs[key] for key in view.main if key in specs]
    if session.presenting:
        main = main[:_PRESENTED_INPUTS]
    for label, presets in () if session.presenting else view.presets.items():
        show_presets(session, tool.inputs, label, presets, values)
    for spec in main:
        show(spec)
    rest = [spec for spec in specs.values() if spec not in main]
    if rest and (more := drawer(view, "More inputs")).open:
        with more, st.container(gap="xsmall"):
            for spec in rest:
                show(spec)
