import pytest
from playwright.sync_api import expect

from milkflow_ui.app.lesson_library import find_lessons


@pytest.mark.parametrize(
    ("name", "chart"),
    [
        ("slug", "Animation"),
        ("milkline", "Animation"),
        ("sizing", "Animation"),
        ("manifold", "Jets"),
    ],
)
def test_an_animation_plays_and_scrubs_without_the_server(visit, server, name, chart):
    visitor = visit(f"{server.url}/{name}")
    visitor.show_chart(chart)
    moment, scrubber = visitor.main.locator(".mf-moment"), visitor.main.get_by_label("Frame of")
    expect(moment).not_to_be_empty()
    visitor.page.evaluate("window.sent = 0; WebSocket.prototype.send = () => { sent++ }; 0")
    scrubber.fill("0")
    visitor.page.wait_for_timeout(300)
    first_label, first_picture = moment.inner_text(), visitor.chart()
    visitor.main.get_by_role("button", name="Play").click()
    visitor.wait_for_chart_other_than(first_picture)
    expect(moment).not_to_have_text(first_label)
    scrubber.fill("0")
    expect(moment).to_have_text(first_label)
    assert visitor.page.evaluate("sent") == 0


def test_a_lesson_leaves_the_students_design_alone(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.type("Milk flow", "33")
    visitor.open_page("Learn", "Lessons")
    expect(visitor.main).not_to_contain_text("1.87")
    visitor.click("About a fifth more, like its bore")
    visitor.click("Reveal the answer")
    expect(visitor.verdict).to_contain_text("Not quite. Nearly twice as much")
    expect(visitor.verdict).to_contain_text("1.87 times")
    visitor.open_page("Models", "Milkline")
    expect(visitor.verdict).to_contain_text("its load is 33 L/min")


def test_every_lesson_completes_from_its_own_link(visit, server):
    visitor = visit(f"{server.url}/lessons")
    for lesson in find_lessons()[0].values():
        visitor.go(f"{server.url}/lessons?lesson={lesson.name}")
        visitor.click(lesson.choices[lesson.right])
        visitor.click("Reveal the answer")
        expect(visitor.verdict).to_contain_text("You were right")
        assert "[" in visitor.chart()


def test_presenter_shows_one_large_chart_and_few_inputs(visit, server):
    visitor = visit(f"{server.url}/slug")
    before = visitor.chart()
    visitor.click("Presenter")
    visitor.wait_for_chart_other_than(before)
    assert '"width":5' in visitor.chart()
    assert visitor.main.get_by_role("slider").count() <= 4
    expect(visitor.main).not_to_contain_text("Show the working")
    expect(visitor.page.locator("html")).to_have_css("font-size", "22px")


def test_the_evidence_page_keeps_the_three_kinds_apart(visit, server):
    visitor = visit(f"{server.url}/evidence")
    for model in ("Slug", "Milk hose", "Full pipe", "Manifold"):
        visitor.main.get_by_role("radio", name=model).click()
        visitor.settle()
        for kind in ("source's arithmetic", "Against measurements", "Not tested by anyone"):
            expect(visitor.main.get_by_role("heading", name=kind)).to_be_visible()
    expect(visitor.main.get_by_role("region", name="37 runs")).to_contain_text("45.8")
    assert "starch" in visitor.chart()
