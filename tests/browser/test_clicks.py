"""A click comes after the typing or the upload before it, however quick or slow the press."""

import json
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.test_busy import FLOODED, SAVED, entered


def press(visitor, control, *, slowly=False):
    """A slow press lasts until the edit that it ended has been answered."""
    control.hover()
    visitor.page.mouse.down()
    if slowly:
        visitor.settle()
    visitor.page.mouse.up()


def button(visitor, name):
    return visitor.main.get_by_role("button", name=name).locator("visible=true").first


def test_a_download_has_the_text_still_in_its_box_and_is_named_after_it(visit, server):
    visitor = visit(f"{server.url}/save")
    for name, slowly in (("Quick", False), ("Slow", True)):
        visitor.box("Farm name").fill(name)
        with visitor.page.expect_download(timeout=10_000) as started:
            press(visitor, button(visitor, "Design file"), slowly=slowly)
        saved = json.loads(Path(started.value.path()).read_bytes())
        assert saved["design"]["report"]["farm_name"] == name
        assert started.value.suggested_filename == f"milkflow-{name.lower()}.json"


def test_advice_that_is_redrawn_in_mid_press_is_applied_or_refused_aloud(visit, server):
    visitor = visit(f"{server.url}/system?d={FLOODED}")
    advice = visitor.main.locator(".mf-advice").filter(has_text="Fit 2.5 in tube")
    visitor.box("Milking units").fill("2")
    press(visitor, advice.get_by_role("button").first, slowly=True)
    expect(visitor.page.get_by_text("Nothing was applied")).to_be_visible()

    visitor.go(f"{server.url}/system?d={FLOODED}")
    visitor.box("System vacuum").fill("44")
    press(visitor, advice.get_by_role("button").first, slowly=True)
    entered(visitor).to_contain_text("2.5 in tube")
    expect(visitor.box("System vacuum")).to_have_value("44")


def test_a_change_of_page_does_not_overtake_the_text_still_in_a_box(visit, server):
    visitor = visit(f"{server.url}/system?d={FLOODED}")
    # Streamlit sends an edit from a timer, which a busy browser runs late.
    visitor.page.evaluate(
        "const soon = setTimeout; setTimeout = (f, ms, ...rest) => soon(f, ms || 300, ...rest); 0"
    )
    visitor.box("System vacuum").fill("44")
    visitor.box("System vacuum").press("Enter")
    visitor.page.wait_for_timeout(400)
    visitor.box("Slope").fill("1.7")
    press(visitor, visitor.page.get_by_role("link", name="Home").first)
    visitor.page.wait_for_timeout(600)
    visitor.settle()
    expect(button(visitor, "Check my system")).to_be_visible()
    visitor.click("Check my system")
    entered(visitor).to_contain_text("1.7 %")
    expect(visitor.box("System vacuum")).to_have_value("44")


def test_a_second_click_does_not_spoil_the_undo(visit, server):
    visitor = visit(f"{server.url}/save?d={FLOODED}")
    visitor.click("Start afresh")
    visitor.click("Start afresh")
    button(visitor, "Bring back the previous design").dblclick(delay=150)
    visitor.settle()
    expect(visitor.page).to_have_url(re.compile(re.escape(FLOODED)))


def test_a_change_of_page_waits_for_an_upload_though_its_menu_closes(visit, server):
    visitor, uploads = visit(f"{server.url}/save"), []
    page = visitor.page
    page.route("**/upload_file/**", lambda route: uploads.append(route))

    def upload_and_leave(content):
        file = {"name": "farm.json", "mimeType": "application/json", "buffer": content}
        visitor.main.locator("input[type=file]").set_input_files(file)
        page.get_by_test_id("stTopNavSection").filter(has_text="Decide").locator(
            "visible=true"
        ).first.click()
        page.locator("a[href*='/sizing']").locator("visible=true").first.click()
        page.keyboard.press("Escape")
        page.wait_for_timeout(600)
        uploads.pop().continue_()

    upload_and_leave(b"not a design")
    expect(page.get_by_text("Not opened")).to_be_visible()
    page.wait_for_function("!document.querySelector('.stApp').style.cursor")  # Nothing is held.
    visitor.settle()
    expect(page).to_have_url(re.compile("/save"))
    upload_and_leave(SAVED)
    expect(page).to_have_url(re.compile("/sizing"))
    entered(visitor).to_contain_text("Milking units 12")
