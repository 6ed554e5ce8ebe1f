"""The things a person does in the app."""

import re
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

PLOT = "document.querySelector('.mf-plot')"
UNFINISHED = ".st-key-tool:not(:has(.mf-status *)), [data-root]:not([class]), .mf-moved, .mf-late"
# A drawer that is still opening scrolls under the pointer, and the click on it is lost.
NOTHING_MOVES = """() => document.getAnimations().every(animation =>
    animation.playState !== "running" || animation.effect.getTiming().iterations === Infinity)"""


class Visitor:
    def __init__(self, context, url):
        self.context, self.outside_requests, self.faults = context, [], []
        host = urlsplit(url).hostname

        def is_outside(address):
            return (
                urlsplit(address).scheme not in ("data", "blob")
                and urlsplit(address).hostname != host
            )

        def refuse(route):
            self.outside_requests.append(route.request.url)
            route.abort()

        context.route(is_outside, refuse)
        self.page = context.new_page()
        self.page.on(
            "websocket", lambda s: is_outside(s.url) and self.outside_requests.append(s.url)
        )
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.main = self.page.get_by_test_id("stMain")
        self.verdict = self.page.locator(".mf-verdict").first
        self.figures = self.page.locator(".mf-figures")
        self.go(url)

    def go(self, url):
        self.page.goto(url)
        self.settle()

    def settle(self):
        expect(self.page.locator(".mf-title")).to_be_visible()
        self.page.wait_for_timeout(250)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )
        expect(self.page.locator(UNFINISHED)).to_have_count(0)
        self.page.wait_for_function(NOTHING_MOVES)

    def box(self, label):
        # "Milk flow on this slope" would match too, and may be drawn first.
        name = re.compile("^Slope") if label == "Slope" else label
        return self.main.get_by_role("textbox", name=name).first

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")
        self.settle()

    def click(self, text):
        self.main.get_by_text(text, exact=True).locator("visible=true").first.click()
        self.settle()

    def show_chart(self, name):
        self.page.locator(".mf-tabs").get_by_role("button", name=name, exact=True).click()
        self.settle()

    def choose(self, label, option):
        box = self.main.get_by_role("combobox", name=label)
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(300)  # A list closes if the page scrolls as it opens.
        box.click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def open_page(self, section, title):
        self.page.get_by_test_id("stTopNavSection").filter(has_text=section).locator(
            "visible=true"
        ).first.click()
        self.page.get_by_role("menuitem", name=title, exact=True).locator(
            "visible=true"
        ).first.click()
        expect(self.page.locator(".mf-title h1")).to_have_text(title)
        self.settle()

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        with self.page.expect_response(lambda response: response.request.method == "PUT"):
            self.main.locator("input[type=file]").set_input_files(file)
        self.settle()

    def download(self, label):
        with self.page.expect_download() as started:
            self.main.get_by_role("button", name=label).locator("visible=true").click()
        return Path(started.value.path()).read_bytes()

    def chart(self):
        """The traces on screen, as JSON."""
        expect(self.page.locator(".mf-plot .main-svg").first).to_be_visible()
        return self.page.evaluate(f"JSON.stringify({PLOT}.data)")

    def wait_for_chart_other_than(self, before):
        self.page.wait_for_function(f"old => JSON.stringify({PLOT}.data) !== old", arg=before)

    def slider(self, label):
        return self.main.get_by_role("slider", name=re.compile(f"^{label}")).first

    @contextmanager
    def holding(self, label, *, touch=False):
        """Gives a function that moves to a share of the track, and returns the new chart."""
        self.chart()
        self.slider(label).scroll_into_view_if_needed()
        thumb = self.slider(label).bounding_box()
        track = self.slider(label).locator("xpath=ancestor::*[@role='group'][1]").bounding_box()
        level, screen = track["y"] + track["height"] / 2, self.context.new_cdp_session(self.page)

        def finger(event, *across):
            points = [{"x": x, "y": level} for x in across]
            screen.send("Input.dispatchTouchEvent", {"type": event, "touchPoints": points})

        def move(share, *, follows=True):
            before, x = self.chart(), track["x"] + share * track["width"]
            finger("touchMove", x) if touch else self.page.mouse.move(x, level)
            if follows:
                self.wait_for_chart_other_than(before)
            return self.chart()

        if touch:
            finger("touchStart", thumb["x"])
        else:
            self.page.mouse.move(thumb["x"], level)
            self.page.mouse.down()
        yield move
        finger("touchEnd") if touch else self.page.mouse.up()

    def count_reruns(self):
        """From now on; the count is ``reruns`` in the page."""
        self.page.evaluate(
            "window.reruns = 0; const send = WebSocket.prototype.send;"
            "WebSocket.prototype.send = function (m) { reruns++; send.call(this, m) }; 0"
        )
