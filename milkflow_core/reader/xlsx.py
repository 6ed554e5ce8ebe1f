"""Excel workbooks, as sheets of cells."""

import datetime
import io
import re
import warnings
import zipfile
from itertools import pairwise, repeat
from typing import Any

from milkflow_core.base.numbers import quoted
from milkflow_core.base.validity import InputError
from milkflow_core.reader.sheet import (
    MAX_CELLS,
    MAX_LINES,
    MAX_UNPACKED_BYTES,
    Cell,
    Row,
    Sheet,
    Unusable,
    tidy,
)

# openpyxl warns of styles and extensions that it drops; we want only the values.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")

_EXCEL_ROWS = 1_048_576
_MAX_PARTS = 2000
_FORMULA = re.compile(rb"<(\w+:)?f[\s>/]")
_ROW_NUMBER = re.compile(rb'<(?:\w+:)?row r="(\d+)"')
_LITERALS = re.compile(r'"[^"]*"|\\.')
_DAMAGED = "This workbook is damaged, or is not an xlsx file. Save it again as xlsx or CSV."
_UNCALCULATED = Unusable(
    "a formula with no saved result. Open the file in a spreadsheet program and save it again."
)
_DATE = Unusable("a date or time, not a number. Format the column as numbers and type it again.")
_PERCENTAGE = Unusable("a percentage. Format the column as numbers and type it again.")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read_sheets(data: bytes) -> tuple[dict[str, Sheet], list[str]]:
    """The visible sheets by name, and the names of the hidden ones."""
    try:
        return _load(data, has_formulas=_inspect(data))
    except InputError:
        raise
    except Exception:  # openpyxl has no error type of its own: a broken part can raise anything.
        raise InputError(_DAMAGED) from None


def _inspect(data: bytes) -> bool:
    """Refuse what would be costly to open, and say whether there are formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"This workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB or "
                f"{_MAX_PARTS} parts. Copy the readings to a new workbook, or save them as CSV."
            )
        if "content.xml" in archive.namelist():
            raise InputError("This is an OpenDocument file. Save the readings as xlsx or CSV.")
        has_formulas = False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(_DAMAGED)
            with archive.open(part) as stream:
                # Asking for the stated size bounds the work even when that size is false.
                content = stream.read(part.file_size + 1)
            if b"<!ENTITY" in content.replace(b"\0", b"") and not part.filename.endswith(".svg"):
                raise InputError(_DAMAGED)
            numbers = map(int, _ROW_NUMBER.findall(content))
            # openpyxl would pass over a row that is out of order without a word.
            if "worksheets/" in part.filename and any(a >= b for a, b in pairwise(numbers)):
                raise InputError(_DAMAGED)
            has_formulas = has_formulas or bool(_FORMULA.search(content))
        return has_formulas


def _load(data: bytes, has_formulas: bool) -> tuple[dict[str, Sheet], list[str]]:
    from openpyxl import load_workbook  # Slow to import, and most visits never need it.

    def opened(values: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    book, formulas = opened(True), opened(False) if has_formulas else None
    sheets, hidden, cell_count = {}, [], 0
    for page in book.worksheets:
        if page.sheet_state != "visible":
            hidden.append(page.title)
            continue
        rows = []
        written = repeat(()) if formulas is None else _rows(formulas[page.title])
        for number, (saved, typed) in enumerate(zip(_rows(page), written, strict=False), 1):
            cell_count += max(len(saved), 1)
            if cell_count > MAX_CELLS or number > _EXCEL_ROWS:
                raise InputError(
                    f"This workbook has more than {MAX_CELLS} cells. "
                    "Copy the readings to a new workbook, or save them as CSV."
                )
            cells = [
                _cell(cell, bool(typed) and typed[i].data_type == "f")
                for i, cell in enumerate(saved)
            ]
            if any(cell != "" for cell in cells):
                rows.append(Row(number, cells))
            if len(rows) == MAX_LINES:
                break
        sheets[page.title] = Sheet(rows)
    return sheets, hidden


def _rows(page: Any) -> Any:
    page.reset_dimensions()  # Some programs state too small a size, which would hide rows.
    return page.iter_rows()


def _cell(cell: Any, is_formula: bool) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose saved result is empty text has the type "str".
        return _UNCALCULATED if is_formula and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return Unusable(f"the spreadsheet error {quoted(value)}. Correct it or delete the row.")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _DATE
    if isinstance(value, bool | str):
        return tidy(str(value))
    if "%" in cell.number_format and "%" in _LITERALS.sub("", cell.number_format):
        return _PERCENTAGE
    return float(value)
