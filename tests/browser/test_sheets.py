"""Bringing in sheets that the reader has to ask about."""

from pathlib import Path

from playwright.sync_api import expect

SHEETS = Path(__file__).parents[1] / "fixtures" / "sheets"


def answer(visitor, option):
    """Among the file's own questions: the page has the same one for typed points."""
    visitor.main.get_by_test_id("stExpander").get_by_text(option, exact=True).click()
    visitor.settle()


def test_a_german_survey_is_brought_in_by_picking_its_columns(visit, server):
    visitor = visit(f"{server.url}/survey", width=390)
    visitor.click("Bring in a file")
    sheet = "Abstand (m);Decke (cm);Höhe (cm);Melkzeuge\n0;260;200;1\n3;260;197;1\n9;260;191;0\n"
    visitor.upload("stall.csv", sheet.encode("cp1252"))
    expect(visitor.main.get_by_role("region", name="Your file")).to_contain_text("Höhe (cm)")
    visitor.choose("Distance", "A: Abstand")
    visitor.choose("Height", "C: Höhe")
    visitor.choose("Units attached", "D: Melkzeuge")
    expect(visitor.main.get_by_role("button", name="Use 3 rows")).to_have_count(0)
    answer(visitor, "Higher")
    expect(visitor.main.get_by_role("region", name="How it was read")).to_contain_text("1970")
    assert "Receiver" in visitor.chart()
    visitor.click("Use 3 rows")
    expect(visitor.verdict).to_contain_text('Column B was not used: "Decke (cm): 260"')
    visitor.click("Ignore B")
    expect(visitor.verdict).to_contain_text("These slopes need 2 in tube or larger")
    expect(visitor.verdict).to_contain_text("falls 90 mm over 9 m, to the receiver")


def test_a_laser_survey_of_a_line_that_climbs_fails_and_survives_a_reload(visit, server):
    visitor = visit(f"{server.url}/survey")
    visitor.click("Bring in a file")
    visitor.upload("laser.csv", (SHEETS / "survey_laser_backfall.csv").read_bytes())
    answer(visitor, "Lower")
    visitor.click("Use 4 rows")
    expect(visitor.verdict).to_contain_text("The line climbs toward the receiver")
    visitor.page.reload()
    expect(visitor.verdict).to_contain_text("It rises 90 mm")


def test_an_instruments_steps_can_be_ticked(visit, server):
    visitor = visit(f"{server.url}/viscometer")
    visitor.upload("run.csv", (SHEETS / "visc_repeated_units_row.csv").read_bytes())
    expect(visitor.main.get_by_role("button", name="Use 12 rows")).to_be_visible()
    visitor.click("Change how it is read")
    visitor.click("[1] rows 3 to 8 (up ramp)")
    visitor.click("Use 6 rows")
    expect(visitor.figures).to_contain_text("over 6 readings")


def test_a_file_that_overrules_the_page_says_so_and_a_cows_name_stays_text(visit, server):
    visitor = visit(f"{server.url}/claw_test")
    sheet = "Cow,Flow (L/min),Claw vacuum (kPa)\n<b>*Max*</b>,4,22\nDaisy,4,38\n"
    visitor.click("Teat")
    visitor.upload("cows.csv", sheet.encode())
    expect(visitor.main).to_contain_text("from Teat to Claw")
    visitor.click("Use 2 rows")
    visitor.type("System vacuum", "48")
    expect(visitor.verdict).to_contain_text("Cow <b>*Max*</b>: More vacuum is lost")


def test_a_second_tap_brings_the_keyboard_for_a_trade_form(visit, server):
    visitor = visit(f"{server.url}/milkline", width=390)
    for keyboard in ("decimal", "text"):
        visitor.box("Slope").click()
        expect(visitor.box("Slope")).to_have_attribute("inputmode", keyboard)
    visitor.type("Slope", "1 in 50")
    expect(visitor.figures).to_contain_text("108")


def test_a_note_is_marked_and_keeps_the_verdict_amber_until_one_click_settles_it(visit, server):
    visitor = visit(f"{server.url}/claw_test", width=390)
    sheet = (
        "Barn 2\nVakuum 47 kPa\nFlow (L/min),Claw vacuum (kPa),Notes\n"
        "1,43,\n3,40,<b>kicked</b> off\n5,37.5,\n"
    )
    visitor.upload("notes.csv", sheet.encode())
    marked = visitor.main.get_by_role("region", name="Your file")
    for mark, count in (("Used", 8), ("Harmless", 2), ("Passed over", 2)):
        expect(marked.get_by_role("img", name=mark)).to_have_count(count)
    expect(marked).to_contain_text("<b>kicked</b> off")
    assert marked.evaluate("sheet => sheet.scrollWidth <= sheet.clientWidth")
    visitor.click("Ignore C5")
    expect(marked.get_by_role("img", name="Ignored")).to_have_count(1)
    visitor.click("Use 3 rows")
    expect(visitor.verdict).to_contain_text('Cell A2 was not used: "Vakuum 47')
    visitor.go(visitor.page.url)
    visitor.click("Use 47 kPa as the system vacuum")
    expect(visitor.verdict).to_contain_text("The loss is what this hose should cause.")
    visitor.click("Stop ignoring")
    expect(visitor.verdict).to_contain_text("<b>kicked</b> off")
    visitor.click("Ignore C5")
    visitor.go(visitor.page.url)
    expect(visitor.verdict).to_contain_text("The loss is what this hose should cause.")


def test_one_side_of_a_loop_is_chosen(visit, server):
    visitor = visit(f"{server.url}/survey")
    visitor.click("Bring in a file")
    visitor.upload("loop.csv", (SHEETS.parent / "cases" / "21_side_column.csv").read_bytes())
    visitor.choose("Side to judge", "Side R")
    visitor.click("Use 4 rows")
    expect(visitor.verdict).to_contain_text("falls 125 mm")


def test_noise_at_low_rates_is_left_out_by_one_click(visit, server):
    visitor = visit(f"{server.url}/viscometer")
    visitor.upload("milk.csv", (SHEETS.parent / "cases" / "17_noise_floor.csv").read_bytes())
    visitor.click("Use 9 rows")
    visitor.click("Fit from 1 1/s up")
    expect(visitor.verdict).to_contain_text("Newtonian")
