"""Workbooks as people save them, and damaged ones."""

import datetime
import io
import random
import zipfile

import pytest
from openpyxl import Workbook

from milkflow_core.base.validity import InputError
from milkflow_core.measurements.claw_test import ClawTestInputs
from milkflow_core.reader import MAX_UNPACKED_BYTES, read_table

CLAW = ClawTestInputs.spec("readings")
HEAD = ["Milk flow (L/min)", "Claw vacuum (kPa)"]
TABLE = [HEAD, [1.5, 40], [3, 36.25]]
ROWS = ((1.5, 40), (3, 36.25))
SHEET = "xl/worksheets/sheet1.xml"


def saved(*sheets, change=lambda book: None):
    book = Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        page = book.create_sheet(f"Day {number}")
        for row in rows:
            page.append(row)
    change(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def edited(data, old, new):
    parts = parts_of(data)
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})


def test_a_workbook_with_a_title_dates_text_numbers_and_other_sheets():
    day = datetime.date(2026, 3, 1)
    rows = [
        ["Barn 2"],
        [],
        [None, "Date", *HEAD],
        [None, day, "1,5", 40],
        [],
        [None, day, 3, 36.25],
    ]
    reading = read_table(saved([["Read me"]], rows, [HEAD]), CLAW)
    assert reading.rows == ROWS
    assert reading.steps[:3] == (
        'Read sheet "Day 2" of a workbook.',
        'Ignored 2 sheets (without these readings): "Day 1", "Day 3".',
        "The header is row 3.",
    )


def test_two_sheets_of_readings_are_asked_about_unless_one_is_hidden():
    with pytest.raises(InputError, match="2 tables could hold the readings"):
        read_table(saved(TABLE, TABLE), CLAW)
    data = saved(TABLE, TABLE[:2], change=lambda b: setattr(b["Day 2"], "sheet_state", "hidden"))
    reading = read_table(data, CLAW)
    assert reading.rows == ROWS
    assert 'Ignored 1 sheet (hidden): "Day 2".' in reading.steps


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=20*2", "formula with no saved result"),
        (datetime.date(2026, 5, 1), "date or time"),
        (datetime.time(1, 30), "date or time"),
        ("#DIV/0!", "spreadsheet error"),
        (True, "not a number"),
        (None, "empty"),
        ("1.250", "could mean"),
    ],
)
def test_cells_that_are_not_readings(cell, cause):
    with pytest.raises(InputError, match=f"Row 2, column B .*{cause}"):
        read_table(saved([HEAD, [1.5, cell]]), CLAW)


def test_a_percentage_is_not_read_as_its_fraction():
    data = saved(TABLE, change=lambda book: setattr(book.active["B2"], "number_format", "0%"))
    with pytest.raises(InputError, match=r"Row 2, column B .*percentage"):
        read_table(data, CLAW)


def test_a_last_row_of_unsaved_formulas_is_not_dropped():
    with pytest.raises(InputError, match=r"Row 4, column A .*formula"):
        read_table(saved([*TABLE, ["=A3+1", "=B3-1"]]), CLAW)


def test_a_formula_gives_its_saved_result():
    data = edited(saved(TABLE), b"<v>40</v>", b"<f>20*2</f><v>40</v>")
    assert read_table(data, CLAW).rows == ROWS


def test_a_wrong_stated_size_hides_no_rows():
    assert read_table(edited(saved(TABLE), b'"A1:B3"', b'"A1:B2"'), CLAW).rows == ROWS


def test_a_row_stored_out_of_order_is_not_dropped():
    with pytest.raises(InputError, match="damaged"):
        read_table(edited(saved(TABLE), b'<row r="3"', b'<row r="2"'), CLAW)


def test_oversized_and_foreign_archives():
    for data, cause in [
        (zipped({SHEET: bytes(MAX_UNPACKED_BYTES + 1)}), "unpacks to more than 30 MB"),
        (zipped({"content.xml": b""}), "damaged"),
        (zipped({"readings.csv": b"1,2"}), "not an xlsx"),
        (
            edited(saved(TABLE), b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "1">]><worksheet'),
            "damaged",
        ),
    ]:
        with pytest.raises(InputError, match=cause):
            read_table(data, CLAW)


def test_mutated_workbooks_give_checked_rows_or_our_own_error():
    chance, refused = random.Random(4), 0
    parts = parts_of(saved(TABLE))
    del parts["docProps/core.xml"]  # It holds the time of saving.

    def mutated(content):
        start = chance.randrange(len(content))
        new = chance.choice([b"", b"9", b"-1", b"e999", b'"', b"<", chance.randbytes(2)])
        return content[:start] + new + content[start + chance.choice([0, 1, 1, 40]) :]

    for _ in range(200):
        name = chance.choice([*parts, *[SHEET] * 6, None, None])
        data = zipped(parts | {name: mutated(parts[name])}) if name else mutated(zipped(parts))
        try:
            rows = read_table(data, CLAW).rows
        except InputError:
            refused += 1
        else:
            assert rows == CLAW.check(rows) != ()
    assert 0 < refused < 200
