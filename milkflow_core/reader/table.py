"""From a file to a checked table, and from a table to a template."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number
from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.text import System, plural
from milkflow_core.base.validity import InputError
from milkflow_core.reader import body, delimited, xlsx
from milkflow_core.reader.decimals import Decimal
from milkflow_core.reader.header import Finder, Header, choose, with_units_row
from milkflow_core.reader.sheet import MAX_BYTES, MAX_LINES, MAX_ROWS, Sheet
from milkflow_core.reader.values import keyed, read_values


@dataclass(frozen=True)
class Reading:
    """Keyed, checked ``rows``, and short sentences on how the file was read.

    The sentences quote the file, so show them as plain text.
    """

    rows: Rows
    steps: tuple[str, ...]


def read_table(source: bytes | str, spec: Table, *, decimal: Decimal = "auto") -> Reading:
    """Read a CSV or xlsx file (bytes) or pasted text (str). Raises only ``InputError``.

    >>> from milkflow_core.base.units import LENGTH
    >>> distance = Number("distance_m", "Distance", LENGTH, limits=(0, 100))
    >>> spec = Table("points", "Points", columns=(distance,), max_rows=9)
    >>> read_table("Barn 2\\nDISTANCE [ft];note\\n2,5;first", spec).rows
    ((0.762,),)
    """
    try:
        if len(source) > MAX_BYTES:
            raise InputError(
                f"This is more than {MAX_BYTES // 10**6} MB. Keep only the readings you need."
            )
        finder = Finder(spec)
        if isinstance(source, bytes) and xlsx.is_zip(source):
            sheet, header, steps = _open_workbook(source, finder)
        else:
            sheet, header, steps = _open_text(source, finder)
        rows, more_steps = _read_sheet(sheet, header, spec, decimal)
    except InputError as error:
        raise InputError(error.message, spec.key) from None
    return Reading(rows, (*steps, *more_steps, f"Read {plural(len(rows), 'row')}."))


def _open_text(source: bytes | str, finder: Finder) -> tuple[Sheet, Header, list[str]]:
    text, step = (
        (source, "Read as pasted text.") if isinstance(source, str) else delimited.decode(source)
    )
    text = delimited.clean(text)
    if not text.strip():
        raise InputError("There is nothing to read: it is empty.")
    nearest, broken = None, None
    for separator, name in delimited.SEPARATORS.items():
        if separator not in text and separator != ",":
            continue
        try:
            header = finder.best(delimited.split(text, separator))
        except InputError as error:  # Quotes pair up differently under another separator.
            broken = error
            continue
        # A heading that is whole under another separator must not be broken up at its spaces.
        if header is None or (
            separator == " " and nearest and nearest.row.number == header.row.number
        ):
            continue
        if header.complete:
            rows = list(islice(delimited.split(text, separator), MAX_LINES))
            return Sheet(rows, separator), header, [step, f"Columns are separated by {name}."]
        if separator != " " and header.found > (nearest.found if nearest else 0):
            nearest = header
    raise broken or finder.missing(nearest)


def _open_workbook(data: bytes, finder: Finder) -> tuple[Sheet, Header, list[str]]:
    sheets, hidden = xlsx.read_sheets(data)
    headers = {name: best for name, sheet in sheets.items() if (best := finder.best(sheet.rows))}
    complete = [name for name, header in headers.items() if header.complete]
    filled = [name for name in complete if sheets[name].rows[-1] is not headers[name].row]
    if not complete:
        raise finder.missing(max(headers.values(), key=lambda each: each.found, default=None))
    if len(filled) > 1:
        raise InputError(
            f"Sheets {quoted(filled[0])} and {quoted(filled[1])} both hold readings. "
            "Delete or hide the others, or paste the rows you want."
        )
    chosen = (filled or complete)[0]
    steps = [f"Read sheet {quoted(chosen)} of an Excel workbook."]
    others = [name for name, sheet in sheets.items() if name != chosen and sheet.rows]
    for names, why in ((others, "without these readings"), (hidden, "hidden")):
        if names:
            listed = ", ".join(map(quoted, names[:6])) + ", …" * (len(names) > 6)
            steps.append(f"Ignored {plural(len(names), 'sheet')} ({why}): {listed}.")
    return sheets[chosen], headers[chosen], steps


def _read_sheet(
    sheet: Sheet, header: Header, spec: Table, decimal: Decimal
) -> tuple[Rows, list[str]]:
    top, most = header.row, min(spec.max_rows, MAX_ROWS)
    too_long = InputError(f"There are more than {most} rows. Keep only the readings you need.")
    if len(sheet.rows) >= MAX_LINES:
        raise too_long
    steps = [f"The header is row {top.number}."]
    if above := [row.number for row in sheet.rows if row.number < top.number]:
        steps.append(f"Skipped {body.row_list(above)}, above the header.")
    below = sheet.rows[len(above) + 1 :]
    if below and (completed := with_units_row(header, below[0])):
        steps.append(f"The units are in row {below[0].number}.")
        header, below = completed, below[1:]

    headings = choose(header)
    rows, skipped = body.readings(below, top, headings)
    if not rows:
        raise InputError(f"There are no readings under the header in row {top.number}.")
    if len(rows) > most:
        raise too_long
    body.check_alignment(sheet, rows, top)
    table, value_steps = read_values(
        rows, headings, spec, header_row=top.number, decimal=decimal, separator=sheet.separator
    )
    return table, [*steps, *value_steps, *body.ignored_columns(rows, top, headings), *skipped]


def template(spec: Table, rows: Sequence[Sequence[float]], system: System) -> bytes:
    """A CSV with units in its header, which reads back as these keyed rows."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.quantity.heading(column.label, system) for column in spec.columns)
    for row in rows:
        writer.writerow(_shortest(*pair, system) for pair in zip(spec.columns, row, strict=True))
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to see UTF-8.


def _shortest(column: Number, value: float, system: System) -> str:
    """The fewest digits, in this system's unit, that read back as the same keyed value."""
    shown, unit = column.to_shown(value, system), column.quantity.unit(system)
    rounded = (float(f"{shown:.{digits}g}") for digits in range(1, 18))
    number = next((each for each in rounded if keyed(each, unit, column.quantity) == value), shown)
    return repr(float(number)).removesuffix(".0")
