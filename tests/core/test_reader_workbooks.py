"""The older and the open workbook formats, what a workbook hides, and one that is too long."""

import random
from pathlib import Path

import pytest

from milkflow_core.base.validity import InputError
from milkflow_core.reader import MAX_ROWS, read_table, xlsx
from milkflow_core.reader.sheet import TITLE_ROWS
from tests.core.test_reader import CLAW, VISCOMETER
from tests.core.test_reader_xlsx import HEAD, ROWS, TABLE, edited, saved, zipped

XLS = (Path(__file__).parents[1] / "fixtures/workbooks/steps.xls").read_bytes()


def ods_row(*values, attributes="", kind="float"):
    cells = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        if isinstance(value, str)
        else f'<table:table-cell office:value-type="{kind}" office:value="{value}"/>'
        for value in values
    )
    padding = '<table:table-cell table:number-columns-repeated="1000"/>'
    return f"<table:table-row {attributes}>{cells}{padding}</table:table-row>"


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    padding = ods_row(attributes='table:number-rows-repeated="1000000"')
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Day 1">{"".join(rows)}{padding}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def test_an_xls_with_a_sheet_for_each_step():
    reading = read_table(XLS, VISCOMETER)
    assert reading.rows == ((1, 2), (4, 4), (16, 8), (64, 16), (256, 32))
    told = " ".join(reading.notices)
    assert all(part in told for part in ('(hidden): "Old"', "(oscillation)", "out row 6"))
    choices = {"table": "2", "column.shear_stress": "A", "column.shear_rate": "B"}
    with pytest.raises(InputError, match="not a unit of Shear rate"):
        read_table(XLS, VISCOMETER, choices=choices)


def test_an_ods_keeps_its_row_numbers_and_says_what_is_filtered_out():
    filtered = ods_row(2, 20, attributes='table:visibility="filter"')
    data = ods(ods_row(), ods_row(*HEAD), ods_row(1.5, 40), filtered, ods_row(3, "36,25"))
    assert "filters out row 4" in read_table(data, CLAW).notices[0]
    assert read_table(data, CLAW, choices={"hidden_rows": "skip"}).rows == ROWS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (ods_row(1, 0.4, kind="percentage"), "Row 2, column A .*percentage"),
        (ods_row(1, 40, attributes='table:number-rows-repeated="60000"'), "more than 50000 rows"),
        (ods_row(*[1] * 9, attributes='table:number-rows-repeated="900000"'), "2000000 cells"),
    ],
)
def test_what_an_ods_is_refused_for(row, cause):
    with pytest.raises(InputError, match=cause):
        read_table(ods(ods_row(*HEAD), row), CLAW)


def test_an_xlsx_says_what_it_hides():
    def hide(book):
        book.active.row_dimensions[4].hidden = True
        book.active.column_dimensions["B"].hidden = True

    data = saved([*TABLE, [2, 20]], change=hide)
    reading = read_table(data, CLAW)
    assert len(reading.rows) == 3
    assert reading.notices == (
        "The sheet hides or filters out row 4, read all the same.",
        "The sheet hides column B, read all the same.",
    )
    assert read_table(data, CLAW, choices={"hidden_rows": "skip"}).rows == ROWS


def test_a_long_sheet_is_refused_unread_and_does_not_stop_another(monkeypatch):
    row = '<row r="{0}"><c r="A{0}"><v>1</v></c><c r="B{0}"><v>40</v></c></row>'
    more = "".join(map(row.format, range(4, MAX_ROWS + 10_000))).encode()
    data = edited(saved(TABLE, TABLE), b"</sheetData>", more + b"</sheetData>")
    read, original = [], xlsx._cell
    monkeypatch.setattr(xlsx, "_cell", lambda *cell: read.append(1) or original(*cell))
    with pytest.raises(InputError, match="more than 50000 rows"):
        read_table(data, CLAW, choices={"table": "1"})
    assert len(read) < 3 * TITLE_ROWS
    assert read_table(data, CLAW, choices={"table": "2"}).rows == ROWS


def test_a_password_is_named():
    with pytest.raises(InputError, match="password"):
        read_table(XLS[:8] + "EncryptedPackage".encode("utf-16-le"), CLAW)


def test_a_damaged_xls_gives_checked_rows_or_our_own_error():
    chance, refused = random.Random(4), 0
    for _ in range(100):
        start = chance.randrange(len(XLS))
        try:
            rows = read_table(XLS[:start] + chance.randbytes(4) + XLS[start + 4 :], VISCOMETER).rows
        except InputError:
            refused += 1
        else:
            assert rows == VISCOMETER.check(list(rows))
    assert 0 < refused < 100
