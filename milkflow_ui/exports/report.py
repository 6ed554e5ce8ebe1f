"""A PDF report of one tool's result, to leave with the farmer."""

import io
import re
import threading
from collections.abc import Sequence
from datetime import date
from itertools import islice
from typing import Any, Literal

from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, KeepTogether, PageTemplate

from milkflow_core.specs import Table
from milkflow_core.text import System
from milkflow_ui.charts.model import Chart
from milkflow_ui.exports import pdf_tables
from milkflow_ui.exports.pdf_chart import ChartPicture
from milkflow_ui.exports.pdf_link import link_words, qr_code
from milkflow_ui.exports.pdf_text import INK, MUTED, REGULAR, Writer, load_fonts, printable
from milkflow_ui.exports.wording import APP
from milkflow_ui.views.model import View

_PAPERS = {"A4": A4, "Letter": LETTER}
_MARGIN = 40
_CHARTS = 2
_CHART_GAP = 16
_CHART_HEIGHT = 170
_LONGEST_NAME = 200
_FOOTER = f"{APP} · Predicted by a model. Confirm by measurement before you buy or build."
# ReportLab's fonts are shared by the whole process, and embedding one moves its read position.
_ONE_AT_A_TIME = threading.Lock()


def report(
    view: View[Any],
    result: Any,
    *,
    farm: str,
    notes: str,
    link: str,
    system: System,
    paper: Literal["A4", "Letter"],
    today: date,
) -> bytes:
    """The verdict first, then what it rests on. Safe to call from several threads."""
    built = ((name, build(result)) for name, build in view.charts.items())
    charts = list(islice(((n, chart) for n, chart in built if isinstance(chart, Chart)), _CHARTS))
    page_width, page_height = _PAPERS[paper]
    width, write, file = page_width - 2 * _MARGIN, Writer(system), io.BytesIO()
    farm = " ".join(farm.split())[:_LONGEST_NAME]
    with _ONE_AT_A_TIME:
        load_fonts()
        story = [_title(view, farm, today, write, width)]
        if notes.strip():
            story.append(write(re.sub(r"\n\s*\n\s*", "\n\n", notes.strip()), 9, spaceBefore=6))
        story.append(pdf_tables.verdict_box(result.verdict, write, width))
        if figures := view.figures(result):
            story.append(pdf_tables.figure_cards(figures, write, width))
        story += _bullets("Warnings", result.warnings, write)
        for grid in view.grids(result):
            story += pdf_tables.grid_table(grid, write, width)
        story += _charts(charts, write, width)
        story += _inputs(result.inputs, write, width)
        story += _bullets("Good to know", result.notes, write)
        story += _ending(view.sources, link, write, width)

        frame = Frame(_MARGIN, _MARGIN + 6, width, page_height - 2 * _MARGIN - 2, 0, 0, 0, 0)
        BaseDocTemplate(
            file,
            pagesize=_PAPERS[paper],
            pageTemplates=[PageTemplate(frames=[frame], onPage=_footer)],
            title=printable(f"{view.title}: {farm}" if farm else view.title, system),
            author="",
            subject=view.question,
            creator=APP,
            lang="en",
            initialFontName=REGULAR,
        ).build(story)
    return file.getvalue()


def _footer(canvas: Any, document: Any) -> None:
    canvas.setFont(REGULAR, 7)
    canvas.setFillColor(MUTED)
    canvas.drawString(_MARGIN, _MARGIN - 10, _FOOTER)
    canvas.drawRightString(document.pagesize[0] - _MARGIN, _MARGIN - 10, f"Page {document.page}")


def _title(view: View[Any], farm: str, today: date, write: Writer, width: float) -> Flowable:
    names = [
        write(farm or view.title, 18 if len(farm) < 45 else 12, bold=True),
        write(f"{view.title}: {view.question}" if farm else view.question, 9.5, textColor=MUTED),
    ]
    stamp = [
        write("MilkFlow", 11, bold=True, alignment=TA_RIGHT),
        write(f"{today.day} {today:%B %Y}", textColor=MUTED, alignment=TA_RIGHT),
    ]
    return pdf_tables.layout(
        [[names, stamp]],
        [width - 100, 100],
        ("LINEBELOW", (0, 0), (-1, 0), 1, INK),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 5),
    )


def _bullets(title: str, sentences: Sequence[str], write: Writer) -> list[Flowable]:
    return [write.heading(title), *map(write.bullet, sentences)] if sentences else []


def _charts(charts: Sequence[tuple[str, Chart]], write: Writer, width: float) -> list[Flowable]:
    """Side by side, but a drawing has the whole width, as its labels need room."""

    def block(name: str, chart: Chart, room: float) -> list[Flowable]:
        picture = ChartPicture(chart, write.system, room, _CHART_HEIGHT)
        return [write(name, 10, bold=True, spaceAfter=2), picture, write.small(chart.caption)]

    if len(charts) == _CHARTS and not any(chart.drawing for _, chart in charts):
        half = (width - _CHART_GAP) / 2
        left, right = (block(*named, half) for named in charts)
        return [pdf_tables.layout([[left, "", right]], [half, _CHART_GAP, half], spaceBefore=9)]
    return [pdf_tables.layout([[block(*each, width)]], [width], spaceBefore=9) for each in charts]


def _inputs(inputs: Any, write: Writer, width: float) -> list[Flowable]:
    values = inputs.to_keys()
    listed = [
        (spec, values[spec.key])
        for spec in type(inputs).relevant(values)
        if values[spec.key] or not isinstance(spec, Table)
    ]
    return [write.heading("Inputs"), pdf_tables.input_table(listed, write, width)] if listed else []


def _ending(sources: Sequence[str], link: str, write: Writer, width: float) -> list[Flowable]:
    words: list[Flowable] = []
    if sources:
        words += [write.heading("Sources"), *(write.small(each, spaceAfter=2) for each in sources)]
    code = qr_code(link)
    if link:
        words += [write.heading("Reopen this design"), *link_words(link, bool(code), write)]
    if code is None:
        return [KeepTogether(words)] if words else []
    widths = [width - code.width - 8, 8, code.width]
    return [pdf_tables.layout([[words, "", code]], widths, spaceBefore=9)]
