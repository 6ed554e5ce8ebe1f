"""The report, chart data and link of one page. Downloads are built only when clicked."""

from datetime import date
from typing import Any

import streamlit as st

from milkflow_core.base.validity import Result
from milkflow_core.saved.design import ReportInputs
from milkflow_ui.app.session import Session, link_maker
from milkflow_ui.charts.model import Animation, Chart, has_data
from milkflow_ui.exports import chart_csv
from milkflow_ui.exports.report import report
from milkflow_ui.views.model import View
from milkflow_ui.widgets.field import Field
from milkflow_ui.widgets.fields import show_field


def show_link(session: Session, page: str) -> None:
    st.caption("This link holds the whole design. Anyone who has it can read it.")
    st.code(link_maker(session, page)(), language=None, wrap_lines=True)
    if session.link.left_out:
        st.warning(
            "Some readings are too many for a link and are left out. The file holds them all."
        )


def show_report_fields(session: Session) -> None:
    for spec in ReportInputs.by_key().values():
        show_field(Field(session, ReportInputs, spec))


def csv_button(session: Session, chart: Chart | Animation, name: str, stem: str) -> None:
    system = session.system
    st.download_button(
        f"{name} data (CSV)",
        lambda: chart_csv(chart, system),
        f"milkflow-{stem}-{name.lower().replace(' ', '-')}.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/table:",
    )


def show_take_away(
    session: Session, view: View[Any], result: Result, name: str, chart: Chart | Animation | None
) -> None:
    show_report_fields(session)
    buttons = st.container(horizontal=True)
    link, settings = link_maker(session, view.tool), session.sheet(view.tool).settings
    show_link(session, view.tool)

    def build() -> bytes:
        # Read at the click: a name typed just before it must reach the report.
        about = session.design.values(ReportInputs)
        return report(
            view,
            result,
            settings,
            farm=about["farm_name"],
            notes=about["notes"],
            link=link(),
            system=session.system,
            paper=about["paper"],
            today=date.today(),
        )

    with buttons:
        st.download_button(
            "Report (PDF)",
            build,
            f"milkflow-{view.tool}.pdf",
            "application/pdf",
            on_click="ignore",
            type="primary",
            icon=":material/picture_as_pdf:",
        )
        if chart is not None and has_data(chart):
            csv_button(session, chart, name, view.tool)
