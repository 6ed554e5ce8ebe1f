"""OpenDocument spreadsheets, as sheets of cells.

calamine reads the values. It says nothing of what is hidden or is a percentage, and it fills in
the whole rectangle out to the farthest cell, so each sheet's layout is looked over first.
"""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from milkflow_core.base.validity import InputError
from milkflow_core.reader.archive import TOO_MANY_CELLS, pack
from milkflow_core.reader.sheet import (
    DATE,
    MAX_CELLS,
    MAX_COLUMNS,
    PERCENTAGE,
    TITLE_ROWS,
    Cell,
    Row,
    Sheet,
    column_letter,
    spreadsheet_error,
    tidy,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class _Layout:
    """Rows and columns count from 0."""

    rows: int = 0
    columns: int = 0
    filled_height: int = 0
    filled_width: int = 0
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    unusable: dict[tuple[int, int], Cell] = field(default_factory=dict)
    comments: list[tuple[str, str]] = field(default_factory=list)

    @property
    def size(self) -> int:
        return self.filled_height * self.filled_width

    def add_column(self, column: Element) -> None:
        first, self.columns = self.columns, self.columns + _repeats(column, "columns")
        if _is_hidden(column):
            self.hidden_columns.update(range(first, min(self.columns, MAX_COLUMNS)))

    def add_row(self, row: Element) -> None:
        rows, width = range(self.rows, self.rows + _repeats(row, "rows")), 0
        self.rows = rows.stop
        for cell in row:
            columns = range(width, width + _repeats(cell, "columns"))
            width = columns.stop
            if not (cell.get(_TYPE) or cell.get(f"{_TABLE}formula") or len(cell)):
                continue
            self.filled_height, self.filled_width = rows.stop, max(self.filled_width, width)
            if self.size > MAX_CELLS:
                raise InputError(TOO_MANY_CELLS)
            if lines := cell.findall("{*}annotation/{*}p"):
                text = " ".join("".join(line.itertext()) for line in lines)
                self.comments.append((f"{column_letter(columns[0])}{rows[0] + 1}", text))
            if fault := _fault(cell):
                self.unusable |= {(down, across): fault for down in rows for across in columns}
        if _is_hidden(row) and self.filled_height == rows.stop:
            self.hidden_rows.update(rows)


def _repeats(element: Element, kind: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{kind}-repeated", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _fault(cell: Element) -> Cell | None:
    if cell.get(_CALC_TYPE) == "error":
        return spreadsheet_error("".join(cell.itertext()))
    return PERCENTAGE if cell.get(_TYPE) == "percentage" else None


def _layouts(content: bytes) -> Iterator[tuple[str, _Layout]]:
    layout = _Layout()
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == f"{_TABLE}table-column":
            layout.add_column(element)
        elif element.tag == f"{_TABLE}table-row":
            layout.add_row(element)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), layout
            layout = _Layout()


def read_sheets(parts: Mapping[str, bytes], most_rows: int) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    found = list(_layouts(parts["content.xml"]))
    if sum(layout.size for _, layout in found) > MAX_CELLS:
        raise InputError(TOO_MANY_CELLS)
    book, layouts, sheets = CalamineWorkbook.from_filelike(pack(parts)), dict(found), []
    for page in book.sheets_metadata:
        layout = layouts[page.name]
        lines = book.get_sheet_by_name(page.name).to_python(skip_empty_area=False)
        filled = [down for down, line in enumerate(lines) if any(value != "" for value in line)]
        too_long = len(filled) > most_rows
        rows = [
            Row(
                down + 1,
                [layout.unusable.get((down, i)) or _cell(v) for i, v in enumerate(lines[down])],
                down in layout.hidden_rows,
            )
            for down in (filled[:TITLE_ROWS] if too_long else filled)
        ]
        sheets.append(
            Sheet(
                [row for row in rows if row.filled],
                name=page.name,
                hidden=page.visible != SheetVisibleEnum.Visible,
                hidden_columns=frozenset(layout.hidden_columns),
                too_long=too_long,
                comments=tuple(layout.comments),
            )
        )
    return sheets


def _cell(value: Any) -> Cell:
    if isinstance(value, bool | str):
        return tidy(str(value))
    return float(value) if isinstance(value, int | float) else DATE
