"""A tool's answer: verdict, figures, advice, one chart, and the details."""

from itertools import groupby
from typing import Any

import streamlit as st

from milkflow_core.base.text import shown
from milkflow_core.base.validity import InputError, Result, Verdict
from milkflow_core.worksheet import Worksheet
from milkflow_ui.app.paths import page_file
from milkflow_ui.app.session import Session, update_address
from milkflow_ui.app.streamlit_private import forget_replaced_widgets
from milkflow_ui.charts.model import Animation, Chart
from milkflow_ui.charts.overlay import overlay
from milkflow_ui.views.comparison import changes_grid, verdict_rows
from milkflow_ui.views.glossary import GLOSSARY
from milkflow_ui.views.model import Action, View
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.binding import bind
from milkflow_ui.widgets.chart import show_chart
from milkflow_ui.widgets.compare import show_pin
from milkflow_ui.widgets.take_away import show_take_away


def drawer(view: View[Any], label: str) -> Any:
    """An expander whose content is built only while it is open."""
    return st.expander(label, key=f"{view.tool}:{label}", on_change="rerun")


def show_verdict(session: Session, view: View[Any]) -> None:
    outcome = session.outcome(view.tool)
    if isinstance(outcome, InputError):
        verdict = Verdict("fail", "Check this input.", outcome.message)
    else:
        verdict = outcome.verdict
    example = isinstance(outcome, Result) and outcome.example
    st.html(markup.verdict(verdict, session.system, sticky=True, example=example))


def show_answer(session: Session, view: View[Any]) -> None:
    update_address(session)
    forget_replaced_widgets()
    result = session.outcome(view.tool)
    if isinstance(result, InputError):
        return
    system, sheet = session.system, session.sheet(view.tool)
    changes = sheet.changes()
    before = None
    if changes and session.design.before:
        before = session.solve(Worksheet(sheet.tool, session.design.before))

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
        grids.insert(0, changes_grid("What changed", changes, verdict_rows(view, before, result)))
    parts = [
        markup.basis(*sheet.basis(), system),
        markup.remarks(result.notes, "info", system),
        *(markup.grid(grid, system) for grid in grids),
    ]
    if any(parts):
        st.html(f'<div class="mf-stack">{"".join(parts)}</div>')
    with st.container(horizontal=True, gap="xsmall"):
        for index, action in enumerate(view.actions(result)):
            # What was found with other values than the farm's must not be written to the farm.
            if not (sheet.differences and action.tool == "system"):
                _show_action(session, action, f"action:{index}")
        show_pin(session)
    with st.container(gap="xsmall"):
        if (box := drawer(view, "Report, data and link")).open:
            with box:
                show_take_away(session, view, name, chart)
        if (box := drawer(view, "Show the working")).open:
            with box:
                _show_working(session, view, result)
        if (box := drawer(view, "How this works, and the terms used")).open:
            with box:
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
    if st.button(
        shown(action.label, session.system),
        # A click on advice that has since changed must not apply its successor.
        key=f"{key}:{hash(repr(action.values))}",
        type="primary" if primary else "secondary",
        icon=":material/arrow_forward:" if action.go else None,
    ):
        session.change(session.sheet(action.tool).changed(action.values))
        if action.go:
            st.switch_page(page_file(action.tool))
        st.rerun()  # The inputs lie outside this fragment.


def _show_chart(
    session: Session, view: View[Any], result: Result, before: Result | InputError | None
) -> tuple[str, Chart | Animation | None]:
    memory = f"{view.tool}:chosen chart"
    name = st.session_state.get(memory, next(iter(view.charts)))
    if len(view.charts) > 1:
        st.pills(
            "Chart",
            view.charts,
            default=name,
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
        st.latex(rf"\begin{{aligned}} &{step.equation} \\[9pt] &{step.numbers} \end{{aligned}}")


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
