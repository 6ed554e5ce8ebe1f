"""Sorting the rows under the header into readings and things to skip, leaving none unmentioned."""

import re
from collections.abc import Sequence

from milkflow_core.base.numbers import quoted
from milkflow_core.base.text import plural
from milkflow_core.base.validity import InputError
from milkflow_core.reader.header import Heading
from milkflow_core.reader.sheet import Row, Sheet, column_letter

_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|average|avg|mean|median|min|minimum|max|maximum|sd|std\.? ?dev)\W*",
    re.IGNORECASE,
)
_RULE = re.compile(r":?[-–—=_]+:?")
_LISTED = 6


def readings(
    rows: Sequence[Row], header: Row, headings: Sequence[Heading]
) -> tuple[list[Row], list[str]]:
    """The rows to read as numbers, and a sentence for each kind of row that is left out."""
    reasons = {row.number: _reason_to_skip(row, header, headings) for row in rows}
    for row in reversed(rows):
        if not reasons[row.number]:
            if not _is_note(row):
                break
            reasons[row.number] = f"text under the table, {quoted(_first(row))}"
    skipped: dict[str, list[int]] = {}
    for number, reason in reasons.items():
        if reason:
            skipped.setdefault(reason, []).append(number)
    steps = [f"Skipped {row_list(numbers)}: {reason}." for reason, numbers in skipped.items()]
    if len(steps) > _LISTED:
        rest = sorted(number for each in list(skipped.values())[_LISTED:] for number in each)
        steps[_LISTED:] = [f"Skipped {row_list(rest)}: more text that is not a reading."]
    if rows and rows[-1].number - rows[0].number >= len(rows):
        steps.append("Any empty rows were skipped.")
    return [row for row in rows if not reasons[row.number]], steps


def _first(row: Row) -> object:
    return next(cell for cell in row.cells if cell != "")


def _reason_to_skip(row: Row, header: Row, headings: Sequence[Heading]) -> str:
    first = _first(row)
    if all(row.at(heading.index) == "" for heading in headings):
        return "nothing in the columns that are read"
    if not isinstance(first, str) or first[0].isdigit():
        return ""
    if _SUMMARY.fullmatch(first):
        return f"a summary, {quoted(first)}"
    if all(row.at(heading.index) == header.at(heading.index) for heading in headings):
        return "the header again"
    if all(cell == "" or _RULE.fullmatch(str(cell)) for cell in row.cells):
        return "only dashes"
    # "#3" may be a cow's number and "#N/A" a failed formula: neither is a comment.
    if first.startswith(("# ", "//")) or (first.startswith("#") and _is_note(row)):
        return "a comment"
    return ""


def _is_note(row: Row) -> bool:
    """Words only, with no cell that starts as a number does."""
    return all(
        isinstance(cell, str) and not re.match(r"[-+−.,'=\"(<>~ ]*\d", cell) for cell in row.cells
    ) or (
        sum(cell != "" for cell in row.cells) == 1
        and bool(re.match(r"\d\S* [^\W\d]{4,}", str(_first(row))))
    )


def row_list(numbers: Sequence[int]) -> str:
    """Name some rows briefly.

    >>> row_list([4]), row_list([1, 2, 3]), row_list([2, 9])
    ('row 4', 'rows 1 to 3', 'rows 2, 9')
    """
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    if numbers[-1] - numbers[0] + 1 == len(numbers):
        return f"rows {numbers[0]} to {numbers[-1]}"
    more = f" and {len(numbers) - _LISTED} more" if len(numbers) > _LISTED else ""
    return f"rows {', '.join(map(str, numbers[:_LISTED]))}{more}"


def check_alignment(sheet: Sheet, rows: Sequence[Row], header: Row) -> None:
    """Refuse a text row whose cells may have slipped out from under their headings."""
    if sheet.separator is None:
        return
    width = len(header.cells)
    # In "1,5,120," the empty last cell is all that shows 1,5 to be one number.
    may_hide_commas = (
        sheet.separator == ","
        and len({len(row.cells) for row in rows}) > 1
        and not any("." in str(cell) for row in rows for cell in row.cells)
    )
    for row in rows:
        extra = row.cells[width:]
        if any(extra) or (extra and may_hide_commas):
            fix = "Give every column a heading"
            if sheet.separator == ",":
                fix = "If its numbers hold commas, separate the columns with semicolons or tabs"
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but the header has {width}: "
                f"column {column_letter(len(row.cells) - 1)} has no heading. {fix}."
            )
        if sheet.separator == " " and len(row.cells) < width:
            raise InputError(
                f"Row {row.number} has {plural(len(row.cells), 'cell')}, but the header has "
                f"{width}, and spaces do not show which is missing. Fill in every cell."
            )


def ignored_columns(rows: Sequence[Row], header: Row, headings: Sequence[Heading]) -> list[str]:
    filled = {i for row in (header, *rows) for i, cell in enumerate(row.cells) if cell != ""}
    unused = sorted(filled - {heading.index for heading in headings})
    names = [
        column_letter(i) + (f" ({quoted(name)})" if isinstance(name, str) and name else "")
        for i, name in ((i, header.at(i)) for i in unused[:_LISTED])
    ]
    more = f" and {len(unused) - _LISTED} more" if len(unused) > _LISTED else ""
    return [f"Ignored column{'s' * (len(unused) > 1)} {', '.join(names)}{more}."] if unused else []
