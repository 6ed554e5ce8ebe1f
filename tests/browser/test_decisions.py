from playwright.sync_api import expect


def test_the_worked_example_on_a_phone(visit, server):
    """12 units on a looped 2 in line at 0.8 %, fast cows, high line: docs/worked-example.md."""
    visitor = visit(server.url, width=390, has_touch=True, is_mobile=True)
    visitor.page.evaluate("window.taps = 0; addEventListener('pointerdown', () => taps++, true)")
    visitor.click("Check my system")
    expect(visitor.verdict).to_contain_text("This system looks all right")
    typed = {"Milking units": "12", "Slope": "0.8"}
    for label, text in typed.items():
        visitor.box(label).click()
        visitor.type(label, text)
    expect(visitor.box("Slope")).to_have_attribute("inputmode", "decimal")
    visitor.choose("Cows", "Fast cows")

    expect(visitor.verdict).to_be_in_viewport(ratio=1)
    expect(visitor.verdict).to_contain_text("The milkline will flood")
    expect(visitor.verdict).to_contain_text("carries 13.3 L/min")
    expect(visitor.verdict).to_contain_text("Fit 2.5 in tube")
    words = visitor.main.inner_text().lower()
    assert not [
        w for w in ("stratified", "transient", "froude", "regime", "void", "slug") if w in words
    ]

    visitor.click("Apply")
    expect(visitor.verdict).to_contain_text("This system looks all right")
    assert visitor.page.evaluate("taps") + len(typed) < 10


def test_a_result_opens_its_model_with_the_values_filled_in(visit, server):
    visitor = visit(f"{server.url}/system")
    visitor.choose("Kind of barn", "Mid-line")
    claw = visitor.figures.locator("b").nth(1).inner_text()
    visitor.main.get_by_role("button", name="Claw vacuum").last.click()
    expect(visitor.page.locator(".mf-title h1")).to_have_text("Milk hose")
    expect(visitor.box("Lift")).to_have_value("1.2")
    expect(visitor.verdict).to_contain_text(claw)


def edit_cell(visitor, row, column, text):
    grid = visitor.main.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    width = grid.bounding_box()["width"]
    grid.click(position={"x": width * (0.25 + 0.33 * column), "y": 35 * (row + 1.5)})
    visitor.page.wait_for_timeout(300)
    editor = visitor.page.locator(".gdg-input")
    if not editor.count():  # A click only opens a cell that is already selected.
        visitor.page.keyboard.press("Enter")
    editor.fill(text)
    editor.press("Enter")
    visitor.page.wait_for_timeout(400)
    visitor.settle()


def test_the_survey_table_takes_edit_after_edit(visit, server):
    visitor = visit(f"{server.url}/survey")
    expect(visitor.verdict).to_contain_text("at 9 m by")
    edit_cell(visitor, 3, 1, "high")
    expect(visitor.verdict).to_contain_text("Row 4: Height")
    edit_cell(visitor, 3, 1, "1850,5")
    edit_cell(visitor, 4, 1, "1820")
    expect(visitor.verdict).to_contain_text("Every stretch runs smoothly")
    assert "1850.5" in visitor.chart()
    edit_cell(visitor, 5, 1, "1700")
    expect(visitor.verdict).to_contain_text("at 15 m by")
    visitor.click("Apply")
    expect(visitor.verdict).to_contain_text("Every stretch runs smoothly")
    assert "1850.5" in visitor.chart()
