"""The PDF report."""

import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from milkflow_core.base.text import shown
from milkflow_core.base.units import LENGTH
from milkflow_core.base.validity import InputError
from milkflow_core.tools import TOOLS
from milkflow_core.version import __version__
from milkflow_ui.charts.model import Axis, Band, Chart, Label, Series, Style
from milkflow_ui.exports.pdf_link import qr_code
from milkflow_ui.exports.pdf_scale import fit_scale
from milkflow_ui.exports.report import report
from milkflow_ui.views.model import Grid
from milkflow_ui.views.registry import VIEWS
from tests.strategies import inputs_of

LINK = "http://localhost:8501/system?v=1&d=" + "aB3_" * 100
OPTIONS = {
    "farm": "Hill Farm",
    "notes": "Visit again in spring.",
    "link": LINK,
    "system": "metric",
    "paper": "A4",
    "today": date(2026, 3, 9),
}
MILKLINE, RESULT = VIEWS["milkline"], TOOLS["milkline"].run({})


def pages_of(view=MILKLINE, result=RESULT, **options):
    return PdfReader(io.BytesIO(report(view, result, **OPTIONS | options))).pages


def text_of(pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def links_of(pages):
    return {note.get_object()["/A"]["/URI"] for page in pages for note in page.get("/Annots", ())}


@pytest.mark.parametrize("name", TOOLS)
def test_every_tool_fits_two_pages(name):
    tool, view = TOOLS[name], VIEWS[name]
    result = tool.run({"readings": tool.example} if "readings" in tool.inputs.by_key() else {})
    pages = pages_of(view, result, system="us", paper="Letter")
    text = text_of(pages)
    assert len(pages) <= 2
    assert tuple(pages[0].mediabox[2:]) == (612, 792)
    wanted = [result.verdict.headline, result.verdict.detail, *result.warnings, *result.notes]
    wanted += [figure.value for figure in view.figures(result)]
    assert [each for each in wanted if shown(each, "us") not in text] == []


def test_a_failing_system_check_prints_its_changes_on_two_pages():
    view = VIEWS["system"]
    result = TOOLS["system"].run({"bore_mm": 47.5, "slope_pct": 0.8, "units": 12})
    pages = pages_of(view, result, paper="Letter")
    assert len(pages) <= 2
    assert view.advice(result)
    assert all(advice.change in text_of(pages[:1]) for advice in view.advice(result))


def test_contents():
    pages = pages_of()
    assert [round(side) for side in pages[0].mediabox[2:]] == [595, 842]
    assert not pages[0].images
    for part in (
        "Hill Farm",
        "Visit again in spring.",
        "9 March 2026",
        "Milkline bore 3 in tube (72.9 mm)",
        "Milk flow (L/min)",
        "Manning",
        "Tested fill",
        "Slug flow",
        "Reinemann",
        f"MilkFlow {__version__}",
    ):
        assert part in text_of(pages)


def test_users_text_stays_text():
    farm, notes = "Ферма Müller & Łąka <b>", '<img src="x"/> &amp; $5 ![x](y) =1+1 {0}'
    text = text_of(pages_of(farm=farm, notes=notes))
    assert farm in text
    assert notes in text


def test_characters_the_font_lacks_are_marked():
    assert "Café \ufffd\ufffd\ufffd\ufffd" in text_of(pages_of(farm="Cafe\u0301 牛🐄\x00\ud800"))


def test_very_long_text_flows_on():
    text = text_of(pages_of(farm="W" * 500, notes="moo\n" * 150 + "ж" * 3000))
    assert (text.count("moo "), text.count("ж")) == (150, 3000)


def test_links():
    assert links_of(pages_of()) == {LINK}
    assert "Scan the code" in text_of(pages_of())
    assert qr_code(LINK.ljust(858, "a")).width < 140
    long = LINK + "a" * 20_000
    pages = pages_of(link=long)
    assert (links_of(pages), len(pages)) == ({long}, 1)
    assert "too long to print" in text_of(pages)
    assert not links_of(pages_of(link="file:///notes.txt"))


def test_a_long_grid_is_cut_aloud():
    grid = Grid("Holes", [("At", LENGTH)], [[float(n)] for n in range(500)])
    assert "first 20 of 500 rows" in text_of(pages_of(replace(MILKLINE, grids=lambda _: [grid])))


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("y", [[1, np.nan, 3, 4], [0, 0, 0, 0], [-1, np.inf, 1e-9, 1e12], []])
def test_every_style_draws_with_awkward_values(log, y):
    series = [Series(style, np.arange(len(y)), y, style) for style in get_args(Style)]
    bands = [Band("y", 0, 2, "Band"), Band("x", 1, 1, "Rule")]
    chart = Chart(
        Axis("Across", log=log), Axis("Up", log=log), series, bands, [Label(1, 1, "Here")]
    )
    charts = {"A": lambda _: chart, "B": lambda _: replace(chart, to_scale=True, drawing=True)}
    text = text_of(pages_of(replace(MILKLINE, charts=charts)))
    assert all(word in text for word in (*get_args(Style), "Across", "Here", "Rule"))


def test_values_land_on_their_ticks():
    stack = [Series(name, [0.3048, 30.48], [1, 2], "stack") for name in "ab"]
    chart = Chart(Axis("", LENGTH, log=True), Axis(), stack)
    x = fit_scale(chart, "x", "us")
    ticks = {text: place for place, text in x.ticks(7)}
    assert x.position([0.3048, 3.048]) == pytest.approx([ticks["1"], ticks["10"]])
    assert fit_scale(chart, "y", "us").high > 4


def test_threads_get_the_same_reports_as_one():
    farms = ["Ферма", "Müller", "Łąka", "Ωμέγα"]

    def made(farm):
        page = pages_of(farm=farm)[0]
        fonts = (
            font.get_object()["/FontDescriptor"] for font in page["/Resources"]["/Font"].values()
        )
        return page.get_contents().get_data(), [font["/FontFile2"].get_data() for font in fonts]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(made, farms)) == list(map(made, farms))


@pytest.mark.parametrize("name", TOOLS)
@settings(max_examples=3)
@given(data=st.data())
def test_any_inputs_give_a_report(name, data):
    try:
        result = TOOLS[name].solve(data.draw(inputs_of(TOOLS[name].inputs, extreme=True)))
    except InputError:
        return
    assert report(VIEWS[name], result, **OPTIONS | {"link": ""}).startswith(b"%PDF")
