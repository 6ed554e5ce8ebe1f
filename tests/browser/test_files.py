import io
import json
from pathlib import Path

import openpyxl
import pypdf
from playwright.sync_api import expect

FIXTURES = Path(__file__).parent.parent / "fixtures"
FARM = "Ферма Müller =1+1 ![x](y) <b>$5$"


def test_save_reload_and_open(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.type("Milk flow", "33")
    visitor.open_page("Save", "Save, open and compare")
    visitor.type("Farm name", FARM)
    visitor.page.reload()
    expect(visitor.box("Farm name")).to_have_value(FARM)
    saved = visitor.download("Design file")
    assert json.loads(saved)["design"]["milkline"]["milk_flow_lpm"] == 33
    book = openpyxl.load_workbook(io.BytesIO(visitor.download("Excel workbook")))
    assert FARM in [cell for row in book.worksheets[0].values for cell in row]

    other = visit(f"{server.url}/save")
    other.upload("design.json", saved)
    expect(other.verdict).to_contain_text("The design is open")
    other.upload("design.json", saved.replace(b'"version": 2', b'"version": 9'))
    expect(other.verdict).to_contain_text("newer MilkFlow")
    assert other.download("Design file") == saved


def test_a_link_opens_in_a_new_browser(visit, server):
    visitor = visit(f"{server.url}/hose")
    visitor.type("Lift", "1.1")
    visitor.click("US")
    visitor.click("Report, data and link")
    other = visit(visitor.main.locator("code").inner_text())
    expect(other.verdict).to_have_text(visitor.verdict.text_content())
    expect(other.box("Lift")).to_have_value("3.61")


def test_the_version_1_link_opens_and_a_cut_one_says_why(visit, server):
    token = (FIXTURES / "design-v1.link").read_text().strip()
    expect(visit(f"{server.url}/system?d={token}").box("Milking units")).to_have_value("12")
    expect(visit(f"{server.url}/system?d={token[:-9]}").verdict).to_contain_text("cut short")


def test_the_report_and_chart_data(visit, server):
    visitor = visit(f"{server.url}/system")
    visitor.type("Milking units", "12")
    visitor.show_chart("Milkline load")
    visitor.click("Report, data and link")
    visitor.type("Farm name", FARM)
    pages = pypdf.PdfReader(io.BytesIO(visitor.download("Report (PDF)"))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert len(pages) <= 3
    assert FARM in text
    assert "12 units need 2.5 in tube" in text
    assert "send its design file" in text  # A link to this machine would be no use to a farmer.
    link = visitor.main.locator("code").inner_text()
    expect(visit(link).box("Milking units")).to_have_value("12")
    assert "L/min" in visitor.download("(CSV)").decode("utf-8-sig").splitlines()[0]


def test_an_upload_is_previewed_then_used_and_survives_a_reload(visit, server):
    visitor = visit(f"{server.url}/claw_test")
    visitor.upload("bad.csv", b"Milk flow (L/min),Claw vacuum (kPa)\n1,40\n2,<b>x</b>\n")
    expect(visitor.main).to_contain_text("<b>x</b>")
    table = "Stall 4\n\nclaw vacuum (inHg);Milk flow (lb/min)\n10,5;2,3\n8,1;11,3\n"
    visitor.upload("farm.csv", table.encode("utf-16"))
    expect(visitor.main.get_by_role("region", name="How it was read")).to_contain_text("35.6")
    visitor.click("Use 2 rows")
    visitor.type("System vacuum", "48")
    expect(visitor.verdict).to_contain_text("More vacuum is lost than this hose should lose")
    visitor.page.reload()
    expect(visitor.verdict).to_contain_text("More vacuum is lost than this hose should lose")


def test_pasted_readings_become_the_manifolds_liquid(visit, server):
    visitor = visit(f"{server.url}/viscometer")
    rows = "".join(f"{rate}\t{2 * rate**0.5:.5f}\n" for rate in (1, 3, 10, 30, 100, 300))
    visitor.box("Or paste").fill(f"Shear rate (1/s)\tShear stress (Pa)\n{rows}")
    visitor.box("Or paste").blur()
    visitor.click("Use 6 rows")
    visitor.main.get_by_role("button", name="manifold").click()
    expect(visitor.page.locator(".mf-title h1")).to_have_text("Manifold")
    visitor.click("More inputs")
    expect(visitor.box("Flow index")).to_have_value("0.5")


def test_before_and_after(visit, server):
    visitor = visit(f"{server.url}/milkline")
    visitor.click("Pin as “before”")
    visitor.type("Slope", "2")
    changed = visitor.main.get_by_role("region", name="What changed")
    expect(changed).to_contain_text("Slope1 %2 %")
    expect(changed).to_contain_text("Capacity71.3 L/min108 L/min")
    expect(visitor.main.locator(".legend")).to_contain_text("Before")
