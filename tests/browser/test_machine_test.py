"""A machine test with one thumb, on a phone."""

import io
import re
from importlib.resources import files

from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.launch import serve
from tests.browser.test_access import AXE_RUN, SPILLS

PHONE = {"width": 390, "has_touch": True, "is_mobile": True}
# In the order of the boxes. The farm's gauge and three vacuums were not read in the real test.
READINGS = ["37", "45", "41,5", "", "", "", "", "40"]
READINGS += ["3440", "3440", "4480", "4400", "4320", "3850", "3060", "60"]
CHANNELS = [["1", "140", "480", "110", "270"], ["2", "14", "48", "26", "12", "60"]]


def text_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_a_whole_test_goes_from_empty_boxes_to_the_pdf(visit, server):
    visitor = visit(f"{server.url}/machine_test", **PHONE)
    page, focused = visitor.page, visitor.page.locator(".mf-readings :focus")
    expect(page.locator(".mf-so-far")).to_contain_text("Enter the readings")
    assert "Air left with the clusters" in text_of(visitor.download("Blank sheet"))[0]
    visitor.box("Milking units").tap()
    for text in READINGS:
        expect(focused).to_have_attribute("inputmode", "decimal")
        expect(focused).to_be_in_viewport()
        page.keyboard.type(text)
        page.get_by_role("button", name="Next").tap()
    for cell in (cell for row in CHANNELS for cell in row):
        page.keyboard.type(f"{cell}\n")
    page.keyboard.press("Enter")
    page.keyboard.type("Regulator filter <b>black</b>.")
    page.locator(".mf-so-far").tap()
    expect(visitor.verdict).to_contain_text("Faults in the working vacuum and 2 more checks")
    expect(visitor.verdict).to_be_in_viewport()
    expect(page.locator(".mf-readings")).to_contain_text("Phase d is 120 ms and 12 %")
    expect(page.locator(".mf-plot")).to_contain_text("Milk system leaks")
    page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    assert (page.evaluate(AXE_RUN), page.evaluate(SPILLS)) == ([], 0)
    visitor.click("Report, data and link")
    first, *rest = text_of(visitor.download("Report"))
    assert "Clean the regulator, then set it by a test gauge" in first
    assert "Regulator filter <b>black</b>." in first
    assert "They let in 470 L/min" in " ".join(rest)

    visitor.go(page.url.replace("machine_test", "system"))
    expect(visitor.box("System vacuum")).to_have_value("41.5")
    expect(visitor.main).to_contain_text("System vacuum (kPa) · measured")
    visitor.type("System vacuum", "43")
    visitor.go(page.url.replace("system", "machine_test") + "&units=us")
    expect(visitor.box("Working vacuum (inHg)")).to_have_value("12.3")
    expect(visitor.box("Vacuum setting at the test")).to_have_value("13.3")
    expect(visitor.box("Phase d, row 2")).to_have_value("12")


def test_nothing_is_lost_to_a_reload_or_a_dead_signal(visit):
    with serve() as own:
        visitor = visit(f"{own.url}/machine_test?units=us", **PHONE)
        page = visitor.page
        visitor.type("Vacuum setting", "14")
        expect(page).to_have_url(re.compile("d="))
        visitor.box("Unit, row 1").fill("7")
        visitor.box("Working vacuum").fill("12")  # Still being typed as the page goes.
        page.reload()
        expect(visitor.verdict).to_contain_text("below its setting")
        expect(visitor.box("Unit, row 1")).to_have_value("7")

        page.evaluate(
            "window.send = WebSocket.prototype.send; WebSocket.prototype.send = () => {}; 0"
        )
        visitor.box("Farm's own gauge").fill("15")
        page.keyboard.type("\n11.9\n")
        expect(page.locator(".mf-top")).to_contain_text("No connection")
        page.evaluate("WebSocket.prototype.send = window.send; 0")
        expect(visitor.verdict).to_contain_text("working vacuum and farm's gauge")
        expect(page.locator(".mf-top")).not_to_contain_text("No connection")
        expect(visitor.main).to_contain_text("The drop is 0.1 inHg")

        visitor.type("Manual reserve", "lots")
        expect(visitor.verdict).to_contain_text('"lots" is not a number')
        expect(visitor.box("Manual reserve")).to_have_value("lots")
