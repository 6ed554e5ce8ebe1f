"""The steps of b02bf3c's file reader, done by today's. Its sentences are today's too."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number
from milkflow_core.base.spellings import is_any_unit, unit_list
from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.units import NUMBER, Unit
from milkflow_core.base.validity import InputError
from milkflow_core.reader import archive, body, decimals, values, vocabulary
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.columns import Heading, Source, unit_problem
from milkflow_core.reader.dialogue import Dialogue
from milkflow_core.reader.names import Meaning, Namer, factor_of
from milkflow_core.reader.sheet import MAX_ROWS, Row, Sheet, text_of
from milkflow_core.reader.sources import open_sheets

HEADER_ROWS = 200
MAX_LINES = MAX_ROWS + 2 * HEADER_ROWS


def init_heading(self: Any, column: Number, index: int, text: str, unit_text: str) -> None:
    self.__init__(index, text, Meaning(column, vocabulary.name_of(text), unit_text), True)


def column_of(heading: Heading) -> Any:
    return heading.meaning.column


def unit_text_of(heading: Heading) -> str:
    return heading.meaning.unit_text


def unit_of(heading: Heading) -> Unit | None:
    quantity = column_of(heading).quantity
    if not unit_text_of(heading) and not vocabulary.needs_unit(quantity):
        return quantity.metric
    return heading.unit_as(quantity)


def wrong_kind(heading: Heading) -> bool:
    stated = unit_text_of(heading)
    return bool(stated) and not unit_of(heading) and is_any_unit(stated)


@dataclass(frozen=True)
class Header:
    """A row, and the headings in it that could be each wanted column."""

    row: Row
    candidates: tuple[tuple[Heading, ...], ...]

    @property
    def found(self) -> int:
        return sum(map(bool, self.candidates))

    @property
    def complete(self) -> bool:
        return all(self.candidates)


class Finder:
    def __init__(self, spec: Table) -> None:
        self._columns, self._namer = spec.columns, Namer(spec)

    def best(self, rows: Iterable[Row]) -> Header | None:
        headers = (header for header in map(self.match, islice(rows, HEADER_ROWS)) if header.found)
        return max(headers, key=lambda header: header.found, default=None)

    def match(self, row: Row) -> Header:
        headings = [
            Heading(index, cell, self._namer.meaning(cell), True)
            for index, cell in enumerate(row.cells)
            if isinstance(cell, str)
        ]

        def naming(column: Number | None) -> tuple[Heading, ...]:
            return tuple(each for each in headings if column and column_of(each) is column)

        return Header(row, tuple(naming(each) or naming(factor_of(each)) for each in self._columns))

    def missing(self, header: Header | None) -> InputError:
        names = ", ".join(each.quantity.heading(each.label, "metric") for each in self._columns)
        if header is None:
            return InputError(f"No header was found. Name the columns as in the template: {names}.")
        pairs = zip(self._columns, header.candidates, strict=True)
        absent = " or ".join(column.label for column, headings in pairs if not headings)
        return InputError(
            f"Row {header.row.number} has no column for {absent}. "
            f"Name the columns as in the template: {names}."
        )


def with_units_row(header: Header, below: Row) -> Header | None:
    headings = [heading for each in header.candidates for heading in each]
    if not all(isinstance(below.at(heading.index), str) for heading in headings):
        return None
    texts = {heading: text_of(below.at(heading.index)).strip("()[]{} -") for heading in headings}
    has_figures = any(
        re.match(r"[\d.,+]", text) and not is_any_unit(text) for text in texts.values()
    )
    units = [text for heading, text in texts.items() if column_of(heading).quantity != NUMBER]
    if has_figures or not any(map(is_any_unit, units)):
        return None

    def completed(heading: Heading) -> Heading:
        meaning = replace(heading.meaning, unit_text=texts[heading] or unit_text_of(heading))
        stated = replace(heading, meaning=meaning)
        if unit_text_of(heading) and unit_of(stated) != unit_of(heading):
            raise InputError(
                f"Row {below.number}, {heading.place}: {quoted(texts[heading])} is not the unit "
                "in the heading. Keep only the right one."
            )
        return stated

    return Header(header.row, tuple(tuple(map(completed, each)) for each in header.candidates))


def choose(header: Header) -> list[Heading]:
    chosen = []
    for headings in header.candidates:
        first, *others = [each for each in headings if not wrong_kind(each)] or headings[:1]
        where, column = f"Row {header.row.number}, {first.place}", column_of(first)
        if others:
            raise InputError(
                f"{where} and {others[0].place} could both be {column.label}. "
                "Delete or rename one of them."
            )
        if unit_text_of(first) and not unit_of(first):
            raise InputError(f"{where}: {unit_problem(unit_text_of(first), column)}")
        chosen.append(first)
    return chosen


def _block(rows: Sequence[Row], header: Row, sheet: Sheet | None = None) -> Block:
    return Block(sheet or Sheet(list(rows)), [], header, [], rows, True)


def _source(heading: Heading, target: Number | None = None) -> Source:
    return Source(target or column_of(heading), column_of(heading), heading, unit_of(heading))


def readings(
    rows: Sequence[Row], header: Row, headings: Sequence[Heading]
) -> tuple[list[Row], list[str]]:
    dialogue = Dialogue({"hidden_rows": "read"})
    if not rows:
        return [], []
    found = body.readings(_block(rows, header), list(map(_source, headings)), dialogue)
    for row in [row for row in found if row.cells == header.cells]:
        found.remove(row)
        dialogue.tell(f"Skipped row {row.number}: the header again.")
    return found, dialogue.steps


def check_alignment(sheet: Sheet, rows: Sequence[Row], header: Row) -> None:
    named = Heading(0, "any", Meaning(None, "", ""), True)  # So that the header sets the width.
    column = Number("any", "Any", limits=(0, 1))
    if rows:
        body.check_alignment(
            _block(rows, header, sheet), rows, [Source(column, column, named, None)]
        )


def ignored_columns(rows: Sequence[Row], header: Row, headings: Sequence[Heading]) -> list[str]:
    dialogue = Dialogue()
    body.report_columns(_block(rows, header), list(map(_source, headings)), dialogue)
    return dialogue.steps


def _choosing(decimal: str) -> Dialogue:
    return Dialogue({} if decimal == "auto" else {"decimal": decimal})


def read_values(
    rows: Sequence[Row],
    headings: Sequence[Heading],
    spec: Table,
    *,
    header_row: int,
    decimal: str,
    separator: str | None,
) -> tuple[Rows, list[str]]:
    sources, dialogue = list(map(_source, headings, spec.columns)), _choosing(decimal)
    for source in sources:
        cells = (decimals.parse(text_of(row.at(source.heading.index))) for row in rows)
        if source.unit is None and any(cell and not cell.unit_text for cell in cells):
            raise InputError(
                f"There is no unit for {source.heading.place}. Add one to the heading in row "
                f"{header_row}. Use {unit_list(source.read_as.quantity)}."
            )
    read = values.read_values(
        rows, sources, dialogue, separator=separator, fill_down=(), may_skip=False
    )
    table = tuple(tuple(line[column.key] for column in spec.columns) for _, line in read)
    return table, dialogue.steps


def init_marks(self: Any, cells: Iterable[Any], choice: str, separator: str | None) -> None:
    dialogue = _choosing(choice)
    self.__init__(list(cells), separator, dialogue, lambda _: "The table")
    self.steps = dialogue.steps


def read_sheets(data: bytes) -> tuple[dict[str, Sheet], list[str]]:
    if not archive.is_zip(data):
        raise InputError(archive.DAMAGED)
    sheets, _ = open_sheets(data, Namer(Table("any", "Any", columns=(), max_rows=1)), MAX_LINES)
    visible = {sheet.name: sheet for sheet in sheets if not sheet.hidden}
    return visible, [sheet.name for sheet in sheets if sheet.hidden]
