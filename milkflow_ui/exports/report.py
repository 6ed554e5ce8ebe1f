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
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from milkflow_core.base.tables import Table
from milkflow_core.base.text import System
from milkflow_core.worksheet import Setting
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
_TIGHT_CHART_HEIGHT = 135  # Used where it saves a page.
_MOST_NOTES_BY_THE_CODE = 1500
_LONGEST_NAME = 200
_FOOTER = f"{APP} · Predicted by a model. Confirm by measurement before you buy or build."
# ReportLab's fonts are shared by the whole process, and embedding one moves its read position.
_ONE_AT_A_TIME = threading.Lock()


def report(
    view: View[Any],
    result: Any,
    settings: Sequence[Setting],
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
    size, write = _PAPERS[paper], Writer(system)
    width, farm = size[0] - 2 * _MARGIN, " ".join(farm.split())[:_LONGEST_NAME]

    def story(chart_height: float) -> list[Flowable]:
        parts = [_title(view, farm, today, write, width)]
        if notes.strip():
            parts.append(write(re.sub(r"\n\s*\n\s*", "\n\n", notes.strip()), 9, spaceBefore=6))
        parts.append(pdf_tables.verdict_box(result.verdict, write, width))
        if figures := view.figures(result):
            parts.append(pdf_tables.figure_cards(figures, write, width))
        parts += _bullets("Warnings", result.warnings, write)
        for grid in view.grids(result):
            parts += pdf_tables.grid_table(grid, write, width)
        parts += _charts(charts, write, width, chart_height)
        parts += _inputs(settings, write, width)
        return parts + _ending(result.notes, view.sources, link, write, width)

    with _ONE_AT_A_TIME:
        load_fonts()
        title = printable(f"{view.title}: {farm}" if farm else view.title, system)
        pdf, pages = _build(story(_CHART_HEIGHT), size, title)
        if pages > 1:
            tight, tight_pages = _build(story(_TIGHT_CHART_HEIGHT), size, title)
            return tight if tight_pages < pages else pdf
        return pdf


def _build(story: list[Flowable], size: tuple[float, float], title: str) -> tuple[bytes, int]:
    """The PDF and how many pages it has."""
    file = io.BytesIO()
    room = size[0] - 2 * _MARGIN, size[1] - 2 * _MARGIN
    document = BaseDocTemplate(
        file,
        pagesize=size,
        pageTemplates=[
            PageTemplate(frames=[Frame(_MARGIN, _MARGIN + 4, *room, 0, 0, 0, 0)], onPage=_footer)
        ],
        title=title,
        author="",
        subject="",
        creator=APP,
        lang="en",
        initialFontName=REGULAR,
    )
    document.build(story)
    return file.getvalue(), document.page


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


def _charts(
    charts: Sequence[tuple[str, Chart]], write: Writer, width: float, height: float
) -> list[Flowable]:
    """Side by side, but a drawing has the whole width, as its labels need room."""

    def block(name: str, chart: Chart, room: float) -> list[Flowable]:
        picture = ChartPicture(
            chart, write.system, room, _CHART_HEIGHT if chart.drawing else height
        )
        return [write(name, 10, bold=True, spaceAfter=2), picture, write.small(chart.caption)]

    if len(charts) == _CHARTS and not any(chart.drawing for _, chart in charts):
        half = (width - _CHART_GAP) / 2
        left, right = (block(*named, half) for named in charts)
        return [pdf_tables.layout([[left, "", right]], [half, _CHART_GAP, half], spaceBefore=9)]
    return [pdf_tables.layout([[block(*each, width)]], [width], spaceBefore=9) for each in charts]


def _inputs(settings: Sequence[Setting], write: Writer, width: float) -> list[Flowable]:
    single = [s for s in settings if not isinstance(s.spec, Table) and s.value is not None]
    parts: list[Flowable] = []
    for title, entered in (("Entered", True), ("Assumed, as nobody entered it", False)):
        if group := [setting for setting in single if setting.entered == entered]:
            parts += [write.heading(title), pdf_tables.input_table(group, write, width)]
    for setting in settings:
        if isinstance(setting.spec, Table) and setting.value:
            parts += pdf_tables.readings_table(setting.spec, setting.value, write, width)
    return parts


def _ending(
    notes: Sequence[str], sources: Sequence[str], link: str, write: Writer, width: float
) -> list[Flowable]:
    """Notes, sources and the link, beside the QR code where there is one."""
    above: list[Flowable] = []
    words = _bullets("Good to know", notes, write)
    if sum(map(len, notes)) > _MOST_NOTES_BY_THE_CODE:  # A table's cell cannot span pages.
        above, words = words, []
    if sources:
        words += [write.heading("Sources"), *(write.small(each, spaceAfter=2) for each in sources)]
    code = qr_code(link)
    if link:
        words += [write.heading("Reopen this design"), *link_words(link, bool(code), write)]
    if code is None:
        return above + words
    widths = [width - code.width - 8, 8, code.width]
    return [*above, pdf_tables.layout([[words, "", code]], widths, spaceBefore=9)]
