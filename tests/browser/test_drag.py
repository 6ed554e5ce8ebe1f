"""A held slider: the answer follows it, and letting go commits it once."""

import json

import pytest
from playwright.sync_api import expect

from milkflow_ui.app.paths import LIVE_PATH
from tests.browser.visitor import PLOT

FLOW = "Milk flow"
PHONE = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True}
AXES = f"[{PLOT}.layout.xaxis.range, {PLOT}.layout.yaxis.range, {PLOT}._fullLayout._size.h]"
MARKS = f"""[...{PLOT}.querySelectorAll(".cartesianlayer .trace path")]
  .map((mark) => [mark.getAttribute("d"), mark.getAttribute("transform")])"""
# Holds each reply to a drag back until the page's `deliver()` is called.
HOLD_REPLIES = """const send = fetch; window.held = [];
window.deliver = () => held.splice(0).forEach((resume) => resume());
window.fetch = async (...request) => {
  const body = await (await send(...request)).text();
  await new Promise((resume) => held.push(resume));
  return new Response(body);
}; 0"""


def answer(visitor):
    return visitor.verdict.inner_text(), visitor.figures.inner_text(), visitor.chart()


@pytest.mark.parametrize("device", [{"width": 1366, "height": 768}, PHONE], ids=["mouse", "touch"])
def test_the_answer_follows_a_held_slider_and_release_equals_typing(visit, server, device):
    visitor = visit(f"{server.url}/milkline", **device)
    start, axes = json.loads(visitor.chart()), visitor.page.evaluate(AXES)
    visitor.count_reruns()
    with visitor.holding("Slope", touch="has_touch" in device) as move:
        place, seen = visitor.slider("Slope").bounding_box()["y"], []
        for share in (0.6, 0.8, 0.45, 0.1):
            move(share)
            seen.append(answer(visitor))
            assert visitor.page.evaluate(AXES) == axes
        assert [len(set(part)) for part in zip(*seen, strict=True)] == [4, 4, 4]
        expect(visitor.verdict).to_contain_class("mf-fail")
        ghost = json.loads(visitor.chart())[0]
        assert (ghost["meta"], ghost["y"]) == ("ghost", start[0]["y"])
        assert visitor.slider("Slope").bounding_box()["y"] == place
        assert visitor.page.evaluate("reruns") == 0
        slope = visitor.slider("Slope").input_value()
    visitor.settle()
    expect(visitor.box("Slope")).to_have_value(slope)
    assert visitor.page.evaluate("reruns") == 1
    released = answer(visitor)
    assert released[:2] == seen[-1][:2]
    visitor.type("Slope", "2")
    visitor.type("Slope", slope)
    assert answer(visitor) == released


@pytest.mark.parametrize("name", ["slug", "hose", "full_pipe", "manifold"])
def test_moved_points_are_where_a_whole_redraw_would_put_them(visit, server, name):
    visitor = visit(f"{server.url}/{name}")
    page = visitor.page
    visitor.chart()
    page.evaluate(f"window.moves = 0; {PLOT}.on('plotly_transitioning', () => moves++); 0")
    with visitor.holding(r"\w") as move:
        for share in (0.6, 0.3, 0.33, 0.36):
            move(share)
        page.wait_for_timeout(500)
        moved = page.evaluate(MARKS)
        page.evaluate(f"Plotly.redraw({PLOT}).then(() => 0)")
        assert page.evaluate("moves") > 0
        assert moved == page.evaluate(MARKS) != []


def test_a_held_key_and_a_screen_reader_each_commit_once(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.slider(FLOW).focus()
    visitor.chart()
    visitor.count_reruns()
    for flow in (56, 57, 58):
        before = visitor.chart()
        visitor.page.keyboard.down("ArrowRight")
        visitor.wait_for_chart_other_than(before)
        expect(visitor.verdict).to_contain_text(f"{flow} L/min")
    status = visitor.main.locator(".mf-status")
    expect(status).to_have_attribute("aria-live", "off")
    visitor.page.keyboard.up("ArrowRight")
    expect(visitor.box(FLOW)).to_have_value("58")
    expect(status).not_to_have_attribute("aria-live", "off")
    expect(visitor.slider(FLOW)).to_be_focused()
    assert visitor.page.evaluate("reruns") == 1

    visitor.slider(FLOW).evaluate(
        """(input) => {
          input.stepUp(2);
          for (const type of ["input", "change"]) {
            input.dispatchEvent(new Event(type, { bubbles: true }));
          }
        }"""
    )
    expect(visitor.box(FLOW)).to_have_value("60")
    assert visitor.page.evaluate("reruns") == 2


def test_a_late_frame_a_late_rerun_and_a_dead_route_never_leave_a_wrong_answer(visit, server):
    visitor = visit(f"{server.url}/milkline")
    page, start = visitor.page, answer(visitor)

    with visitor.holding(FLOW) as move:  # Out and back again: nothing is committed.
        move(0.9)
        expect(visitor.main.get_by_text("Off the scale")).to_be_visible()
        move(55 / 200)
        visitor.slider(FLOW).fill("55")
    visitor.settle()
    assert answer(visitor) == start

    # The rerun of one drag arrives in the middle of the next.
    page.evaluate(
        "const post = WebSocket.prototype.send, waiting = [];"
        "WebSocket.prototype.send = function (m) { waiting.push(() => post.call(this, m)) };"
        "window.resume = () => { WebSocket.prototype.send = post; waiting.forEach((s) => s()) }; 0"
    )
    with visitor.holding(FLOW) as move:
        move(0.1)
        first = visitor.slider(FLOW).input_value()
    with visitor.holding(FLOW) as move:
        move(0.2)
        newer = answer(visitor)
        page.evaluate("resume()")
        expect(visitor.box(FLOW)).to_have_value(first)
        assert answer(visitor) == newer
    visitor.settle()
    assert answer(visitor)[:2] == newer[:2]

    page.route(f"**/{LIVE_PATH}", lambda route: route.fulfill(status=500))
    with visitor.holding(FLOW) as move:
        move(0.3, follows=False)
        expect(page.locator(".mf-late")).to_have_count(1)
        flow = visitor.slider(FLOW).input_value()
    expect(visitor.verdict).to_contain_text(f"{flow} L/min")
    page.unroute(f"**/{LIVE_PATH}")
    visitor.settle()

    page.evaluate(HOLD_REPLIES)
    with visitor.holding(FLOW) as move:
        move(0.9, follows=False)
        page.wait_for_function("held.length")
        move(0.15, follows=False)
        assert page.evaluate("held.length") == 1
        flow = visitor.slider(FLOW).input_value()
    expect(visitor.verdict).to_contain_text(f"{flow} L/min")
    visitor.settle()
    released = answer(visitor)
    page.evaluate("deliver()")
    page.wait_for_timeout(300)
    assert answer(visitor) == released
