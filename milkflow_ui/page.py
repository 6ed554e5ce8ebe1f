"""The page that every tool shares: inputs, verdict, figures, one chart, and the details."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import streamlit as st

from milkflow_core.saved.design import Design
from milkflow_core.specs import Spec, Table
from milkflow_core.text import shown
from milkflow_core.tools import TOOLS
from milkflow_core.validity import InputError, Result, Verdict
from milkflow_ui.charts.model import Animation, Chart
from milkflow_ui.charts.overlay import overlay
from milkflow_ui.glossary import GLOSSARY
from milkflow_ui.navigation import page_file
from milkflow_ui.session import Session, address_of
from milkflow_ui.views.model import Action, View
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.chart import show_chart
from milkflow_ui.widgets.compare import comparison, show_pin
from milkflow_ui.widgets.fields import Field, bind, show_field, show_presets
from milkflow_ui.widgets.header import show_header
from milkflow_ui.widgets.tables import show_table
from milkflow_ui.widgets.take_away import show_take_away

_PRESENTED_INPUTS = 4


def tool_page(view: View[Any]) -> None:
    session = show_header(view.title, view.question)
    inputs = TOOLS[view.tool].inputs
    values = session.design.values(inputs)
    specs = inputs.relevant(values)
    # While a box holds something unusable, an answer for the old value would mislead.
    mistyped = [session.rejected.get(address_of(inputs, spec.key)) for spec in specs]
    problem = next((rejected.problem for rejected in mistyped if rejected), None)
    outcome = InputError(problem) if problem else session.solve(view.tool, values)

    if isinstance(outcome, InputError):
        verdict = Verdict("fail", "Check this input.", outcome.message)
    else:
        verdict = outcome.verdict
    st.html(markup.verdict(verdict, session.system, sticky=True))
    left, right = st.columns([3, 5] if session.presenting else [1, 2], gap="medium")
    with left:
        _show_inputs(session, view, specs, values)
    if isinstance(outcome, Result):
        with right:
            _show_result(session, view, outcome, specs)


def _show_inputs(
    session: Session, view: View[Any], specs: Sequence[Spec], values: Mapping[str, Any]
) -> None:
    tool, by_key = TOOLS[view.tool], {spec.key: spec for spec in specs}

    def show(spec: Spec) -> None:
        field = Field(session, tool.inputs, spec)
        if isinstance(spec, Table):
            show_table(field, spec, spec.default or tool.example)
        else:
            show_field(field)

    main = [by_key[key] for key in view.main if key in by_key]
    if session.presenting:
        main = main[:_PRESENTED_INPUTS]
    with st.container(border=True, gap="xsmall", key="inputs"):
        for label, presets in {} if session.presenting else view.presets.items():
            show_presets(session, tool.inputs, label, presets, values)
        for spec in main:
            show(spec)
        rest = [spec for spec in specs if spec not in main]
        if rest and (more := _drawer(view, "More inputs")).open:
            with more, st.container(gap="xsmall"):
                for spec in rest:
                    show(spec)


def _drawer(view: View[Any], label: str) -> Any:
    """An expander whose content is built only while it is open."""
    return st.expander(label, key=f"{view.tool}:{label}", on_change="rerun")


def _show_result(session: Session, view: View[Any], result: Result, specs: Sequence[Spec]) -> None:
    system, inputs = session.system, TOOLS[view.tool].inputs
    changes = [change for change in session.design.changes() if change.spec in specs]
    before = None
    if changes and session.design.before:
        before = session.solve(view.tool, Design(session.design.before).values(inputs))

    figures = markup.figures([] if session.presenting else view.figures(result), system)
    st.html(figures + markup.remarks(result.warnings, "caution", system))
    # Always present, so that the chart keeps its place in the page and is not redrawn from blank.
    with st.container(gap="xsmall"):
        if not session.presenting:
            _show_advice(session, view, result)
    name, chart = _show_chart(session, view, result, before)
    if session.presenting:
        return

    grids = [grid for grid in view.grids(result) if grid.on_page]
    if before is not None:
        grids.insert(0, comparison(view, changes, before, result))
    parts = [markup.remarks(result.notes, "info", system), *(markup.grid(g, system) for g in grids)]
    if any(parts):
        st.html(f'<div class="mf-stack">{"".join(parts)}</div>')
    with st.container(horizontal=True, gap="xsmall"):
        for index, action in enumerate(view.actions(result)):
            _show_action(session, action, f"action:{index}")
        show_pin(session)
    with st.container(gap="xsmall"):
        if (drawer := _drawer(view, "Report, data and link")).open:
            with drawer:
                show_take_away(session, view, result, name, chart)
        if (drawer := _drawer(view, "Show the working")).open:
            with drawer:
                _show_working(session, view, result)
        if (drawer := _drawer(view, "How this works, and the terms used")).open:
            with drawer:
                _show_how(view)


def _show_advice(session: Session, view: View[Any], result: Result) -> None:
    for heading, items in groupby(enumerate(view.advice(result)), lambda pair: pair[1].heading):
        st.html(markup.heading(heading, session.system))
        for index, item in items:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(markup.advice(item, session.system))
                if item.action:
                    _show_action(
                        session, item.action, f"advice:{index}", primary=item.level == "pass"
                    )


def _show_action(session: Session, action: Action, key: str, *, primary: bool = False) -> None:
    clicked = st.button(
        shown(action.label, session.system),
        key=key,
        type="primary" if primary else "secondary",
        icon=":material/arrow_forward:" if action.go else None,
        on_click=session.set_values,
        args=(TOOLS[action.tool].inputs, action.values),
    )
    if clicked and action.go:
        st.switch_page(page_file(action.tool))


def _show_chart(
    session: Session, view: View[Any], result: Result, before: Result | InputError | None
) -> tuple[str, Chart | Animation | None]:
    memory = f"{view.tool}:chosen chart"
    name = st.session_state.get(memory, next(iter(view.charts)))
    if len(view.charts) > 1:
        st.pills(
            "Chart",
            view.charts,
            required=True,
            wrap=True,
            label_visibility="collapsed",
            **bind(
                f"{view.tool}:charts",
                name,
                lambda chosen: st.session_state.update({memory: chosen}),
            ),
        )
    chart = view.charts[name](result)
    if chart is None:
        st.caption("There is nothing to draw here with these values.")
        return name, None
    if isinstance(before, Result) and isinstance(chart, Chart):
        chart = overlay(chart, view.charts[name](before), "Before")
    show_chart(chart, name, session.system, large=session.presenting)
    return name, chart


def _show_working(session: Session, view: View[Any], result: Result) -> None:
    steps = view.working(result)
    st.caption(
        "The equations use metric units, whichever units the page shows."
        if steps
        else "There is no working to show with these values."
    )
    for step in steps:
        st.html(markup.paragraph(step.title, session.system))
        st.latex(rf"\begin{{aligned}} &{step.equation} \\[4pt] &{step.numbers} \end{{aligned}}")


def _show_how(view: View[Any]) -> None:
    st.markdown(view.how)
    st.html(
        markup.heading("Terms")
        + markup.terms({term: GLOSSARY[term] for term in view.terms})
        + markup.heading("Sources")
        + "".join(markup.paragraph(source, "metric", "mf-caption") for source in view.sources)
    )
    with st.container(horizontal=True):
        st.page_link(page_file("glossary"), label="All terms", icon=":material/menu_book:")
        st.page_link(page_file("evidence"), label="The evidence", icon=":material/verified:")
