import pytest
from playwright.sync_api import expect

from benchmarks.launch import serve
from milkflow_core.tools import TOOLS
from milkflow_ui.navigation import ENTRIES
from tests.browser.visitor import PLOT


@pytest.mark.parametrize("name", ENTRIES)
def test_a_deep_link_to_a_cold_server_is_live(visit, name):
    with serve() as cold:
        visitor = visit(f"{cold.url}/{name}".removesuffix("home"))
        expect(visitor.page).to_have_title(ENTRIES[name].title)
        if name in TOOLS:
            _change_something(visitor, name)
        assert "Traceback" not in cold.log.read_text()


def _change_something(visitor, name):
    if "readings" in TOOLS[name].inputs.by_key():
        visitor.click("Try the example")
        expect(visitor.main).to_contain_text("rows in use")
    if name == "survey":
        visitor.click("More inputs")
    chart, figures = visitor.chart(), visitor.figures.inner_text()
    if name == "viscometer":  # It has readings, and no slider.
        visitor.click("Viscosity")
    else:
        slider = visitor.main.get_by_role("slider").nth(name in ("hose_choice", "manifold_design"))
        slider.focus()
        slider.press("PageUp")
        slider.press("PageUp")
        expect(visitor.figures).not_to_have_text(figures, use_inner_text=True)
    visitor.wait_for_chart_other_than(chart)


def test_typed_numbers(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.type("Slope", "0,5")
    expect(visitor.verdict).to_contain_text("carries 45.7 L/min")
    visitor.type("Milk flow", "1,250")
    expect(visitor.verdict).to_contain_text("could mean 1.25 or 1250")
    expect(visitor.box("Milk flow")).to_have_value("1,250")
    expect(visitor.figures).to_have_count(0)
    visitor.type("Milk flow", "-3")
    expect(visitor.verdict).to_contain_text("must be from 0 to 2500 L/min")
    visitor.type("Milk flow", "250")  # Beyond the slider, within the limits.
    expect(visitor.verdict).to_contain_text("carries 45.7 L/min; you need 250 L/min")
    visitor.choose("Milkline size", "Other")
    visitor.type("Milkline bore", "73")
    expect(visitor.verdict).to_contain_text("carries 45.9 L/min")


def test_units_and_pages_never_change_the_design(visit, server):
    visitor = visit(f"{server.url}/hose")
    visitor.type("Lift", "1.234567")
    address = visitor.page.url
    visitor.click("US")
    expect(visitor.verdict).to_contain_text("inHg")
    expect(visitor.box("Lift")).to_have_value("4.0504")
    visitor.open_page("Models", "Milkline")
    visitor.open_page("Models", "Milk hose")
    visitor.click("Metric")
    expect(visitor.box("Lift")).to_have_value("1.234567")
    expect(visitor.page).to_have_url(address)


def test_back_leaves_the_page_and_keeps_the_edits(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.open_page("Decide", "Wash slug")
    for length in ("41", "42", "43"):
        visitor.type("length", length)
    visitor.page.go_back()
    expect(visitor.page.locator(".mf-title h1")).to_have_text("Milkline")
    visitor.page.go_forward()
    expect(visitor.box("length")).to_have_value("43")


def test_the_chart_is_redrawn_in_place(visit, server):
    visitor = visit(f"{server.url}/system")
    visitor.click("Milkline load")
    before = visitor.chart()
    visitor.page.evaluate(f"{PLOT}.marked = true")
    visitor.type("Milking units", "12")  # Advice appears above the chart.
    visitor.wait_for_chart_other_than(before)
    assert visitor.page.evaluate(f"{PLOT}.marked")


def test_visitors_never_see_each_others_values(visit, server):
    first, second = visit(f"{server.url}/milkline"), visit(f"{server.url}/milkline")
    first.type("Milk flow", "11")
    second.type("Slope", "2")
    expect(first.verdict).to_contain_text("carries 71.3 L/min; you need 11 L/min")
    expect(second.verdict).to_contain_text("carries 108 L/min; you need 55 L/min")
