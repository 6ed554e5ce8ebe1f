"""Finding the header, and which of its columns is which."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number
from milkflow_core.base.tables import Table
from milkflow_core.base.text import Text, join, say
from milkflow_core.base.units import NUMBER, Unit
from milkflow_core.base.validity import InputError
from milkflow_core.reader import vocabulary
from milkflow_core.reader.sheet import HEADER_ROWS, Row, column_letter

_LONGEST_HEADING = 100
_WIDEST_HEADER = 500
_MOST_UNIT_WORDS = 4
_MOST_LOOKALIKES = 20_000  # Bounds the search in a file made of near-headings.
_BRACKETED = re.compile(r"(.*)[(\[{](.*?)[)\]}][\s:*.]*", re.DOTALL)
_GAP = re.compile(r"[\s_,:/.-]+")


@dataclass(frozen=True)
class Heading:
    """A cell of the header that names ``column``. ``unit_text`` is "" if it gives no unit."""

    column: Number
    index: int
    text: str
    unit_text: str

    @property
    def unit(self) -> Unit | None:
        quantity = self.column.quantity
        if not self.unit_text:
            return None if vocabulary.needs_unit(quantity) else quantity.metric
        return vocabulary.find_unit(self.unit_text, quantity)

    @property
    def wrong_kind(self) -> bool:
        return bool(self.unit_text) and not self.unit and vocabulary.is_any_unit(self.unit_text)

    @property
    def place(self) -> str:
        return f"column {column_letter(self.index)} ({quoted(self.text)})"


@dataclass(frozen=True)
class Header:
    """The row most like a header, and the headings in it that could be each wanted column."""

    row: Row
    candidates: tuple[tuple[Heading, ...], ...]

    @property
    def found(self) -> int:
        return sum(map(bool, self.candidates))

    @property
    def complete(self) -> bool:
        return all(self.candidates)


class Finder:
    """Recognises the headings of one table."""

    def __init__(self, spec: Table) -> None:
        self._spec = spec
        self._lookalikes = 0
        products = [vocabulary.PRODUCTS.get(column.key) for column in spec.columns]
        self._factors = [product.factor if product else None for product in products]
        wanted = (*spec.columns, *filter(None, self._factors))
        self._names = {column: vocabulary.names(column) for column in wanted}
        keys = (vocabulary.squash(column.key) for column in spec.columns)
        self._starts = tuple(frozenset(keys).union(*self._names.values()))

    def best(self, rows: Iterable[Row]) -> Header | None:
        """The first row that names every column, or else the one that names most."""
        best = None
        for row in islice(rows, HEADER_ROWS):
            header = self.match(row)
            if header.complete:
                return header
            if header.found > (best.found if best else 0):
                best = header
        return best

    def match(self, row: Row) -> Header:
        found: dict[Number | None, list[Heading]] = {}
        for index, cell in enumerate(row.cells[:_WIDEST_HEADER]):
            if isinstance(cell, str) and len(cell) <= _LONGEST_HEADING and not cell[:1].isdigit():
                for heading in self._headings(cell, index):
                    found.setdefault(heading.column, []).append(heading)
        pairs = zip(self._spec.columns, self._factors, strict=True)
        return Header(row, tuple(tuple(found.get(a) or found.get(b, ())) for a, b in pairs))

    def _headings(self, text: str, index: int) -> list[Heading]:
        if not vocabulary.name_of(text).startswith(self._starts):
            return []
        self._lookalikes += 1
        if self._lookalikes > _MOST_LOOKALIKES:
            raise InputError("Too many cells look like headings. Keep only the readings you need.")
        for name, unit_text in _readings(text):
            headings = [
                Heading(column, index, text, unit_text)
                for column, names in self._names.items()
                if name in names
            ]
            if headings:
                return headings
        return [
            Heading(column, index, text, column.quantity.metric.symbol)
            for column in self._spec.columns
            if vocabulary.squash(text) == vocabulary.squash(column.key)
        ]

    def missing(self, header: Header | None) -> InputError:
        """The error for a file with no complete header."""
        example = join(map(_example, self._spec.columns), ", ")
        if header is None:
            return InputError(
                say(
                    "No header was found. Put a row above the numbers that names each column "
                    "and its unit, as in the template: {}.",
                    example,
                )
            )
        pairs = zip(self._spec.columns, header.candidates, strict=True)
        absent = " or ".join(column.label for column, headings in pairs if not headings)
        seen = ", ".join([quoted(cell) for cell in header.row.cells if cell != ""][:8])
        return InputError(
            say(
                "Row {} has no column for {}; it has {}. Name the columns as in the template: {}.",
                header.row.number,
                absent,
                seen,
                example,
            )
        )


def _example(column: Number) -> Text:
    quantity = column.quantity
    return Text(quantity.heading(column.label, "metric"), quantity.heading(column.label, "us"))


def _readings(text: str) -> Iterable[tuple[str, str]]:
    """Each way to take a heading as a name and a unit, the longest name first."""
    text = unicodedata.normalize("NFKC", text)
    yield vocabulary.name_of(text), ""
    if bracketed := _BRACKETED.fullmatch(text):
        yield vocabulary.name_of(bracketed[1]), bracketed[2].strip()
        return
    for gap in reversed(list(_GAP.finditer(text))[-_MOST_UNIT_WORDS:]):
        rest = text[gap.end() :]
        for unit_text in (rest, re.sub(r"(?i)^in[\s_]+", "", rest)):
            if vocabulary.is_any_unit(unit_text):
                yield vocabulary.name_of(text[: gap.start()]), unit_text


def with_units_row(header: Header, below: Row) -> Header | None:
    """The header completed from the next row, if that row holds units and no readings."""
    cells = {
        heading: below.at(heading.index) for headings in header.candidates for heading in headings
    }
    if not all(isinstance(cell, str) for cell in cells.values()):
        return None
    texts = {heading: str(cell).strip("()[]{} -") for heading, cell in cells.items()}
    units = [text for heading, text in texts.items() if heading.column.quantity != NUMBER]
    if not any(map(vocabulary.is_any_unit, units)) or any(
        re.fullmatch(r"[\d.,+\s]+", text) for text in units
    ):
        return None

    def completed(heading: Heading) -> Heading:
        stated = replace(heading, unit_text=texts[heading] or heading.unit_text)
        if heading.unit_text and stated.unit != heading.unit:
            raise InputError(
                f"Row {below.number}, {heading.place}: {quoted(texts[heading])} is not the unit "
                "in the heading. Keep only the right one."
            )
        return stated

    if any(text[:1].isdigit() and not vocabulary.is_any_unit(text) for text in texts.values()):
        return None
    return Header(header.row, tuple(tuple(map(completed, each)) for each in header.candidates))


def choose(header: Header) -> list[Heading]:
    """One heading for each column of a complete header, with a unit we know or none."""
    chosen = []
    for headings in header.candidates:
        first, *others = [each for each in headings if not each.wrong_kind] or headings[:1]
        where, column = f"Row {header.row.number}, {first.place}", first.column
        if others:
            raise InputError(
                f"{where} and {others[0].place} could both be {column.label}. "
                "Delete or rename one of them."
            )
        if first.unit_text and not first.unit:
            raise InputError(f"{where}: {unit_problem(first.unit_text, column)}")
        chosen.append(first)
    return chosen


def unit_problem(unit_text: str, column: Number) -> str:
    if column.quantity == NUMBER:
        return f"{column.label} is a plain number, with no unit. Remove {quoted(unit_text)}."
    known = vocabulary.is_any_unit(unit_text)
    problem = f"is not a unit of {column.label}" if known else "is not a unit that MilkFlow knows"
    return f"{quoted(unit_text)} {problem}. Use {vocabulary.unit_list(column.quantity)}."
