from importlib.resources import files

import pytest
from playwright.sync_api import expect

from milkflow_ui.app.navigation import ENTRIES

# The markup of the phone's menu and of the file uploader is Streamlit's own.
AXE_RUN = """async () => {
  const { violations } = await axe.run({ exclude: ['[data-testid=stSidebarNav]'] });
  return violations.flatMap((v) => v.nodes.map((node) => `${v.id}: ${node.html}`))
    .filter((found) => !/^presentation-role-conflict.*stFileUploaderDropzone/.test(found));
}"""
SPILLS = """() => {
  const main = document.querySelector('[data-testid=stMain]');
  return main.scrollWidth - main.clientWidth;
}"""


@pytest.mark.parametrize(
    ("scheme", "width", "units"), [("light", 1280, "metric"), ("dark", 390, "us")]
)
def test_every_page_passes_axe_and_fits_the_screen(visit, server, scheme, width, units):
    axe = (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")
    visitor, found = visit(server.url, width=width, color_scheme=scheme), {}
    for name in ENTRIES:
        visitor.go(f"{server.url}/{name.removesuffix('home')}?units={units}")
        if name == "system":
            visitor.type("Milking units", "16")
            visitor.click("Report, data and link")
            visitor.click("Show the working")
            expect(visitor.main.locator(".katex").first).to_be_visible()
        visitor.page.wait_for_timeout(400)  # Colours fade in.
        visitor.page.evaluate(axe)
        found[name] = visitor.page.evaluate(AXE_RUN)
        assert visitor.page.evaluate(SPILLS) <= 0, name
    assert {name: faults for name, faults in found.items() if faults} == {}


def test_the_system_check_by_keyboard_alone(visit, server):
    visitor = visit(server.url)
    keyboard = visitor.page.keyboard

    def tab_to(target):
        for _ in range(60):
            keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail(f"Tab never reached {target}")

    tab_to(visitor.main.get_by_role("button", name="Check my system"))
    keyboard.press("Enter")
    expect(visitor.verdict).to_contain_text("Example:")
    tab_to(visitor.box("Milking units"))
    keyboard.type("12\n")
    expect(visitor.verdict).to_contain_text("12 units need 2.5 in tube")
    tab_to(visitor.box("System vacuum"))
    keyboard.type("53\n")
    expect(visitor.verdict).to_contain_text("System vacuum is too high")
    tab_to(visitor.main.get_by_role("button", name="Apply").first)
    keyboard.press("Enter")
    expect(visitor.box("System vacuum")).to_have_value("49")
