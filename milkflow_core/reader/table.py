"""From a file to a checked table, one step after another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.text import System, plural
from milkflow_core.base.validity import InputError
from milkflow_core.reader import body, claw_sheet, levelling
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.columns import Heading, Source, find_sources
from milkflow_core.reader.decimals import Decimal
from milkflow_core.reader.dialogue import Dialogue, OpenQuestions, Question
from milkflow_core.reader.names import Namer
from milkflow_core.reader.selection import Tables
from milkflow_core.reader.sheet import MAX_ROWS, TITLE_ROWS, Row
from milkflow_core.reader.sources import open_sheets
from milkflow_core.reader.values import Values, read_values


@dataclass(frozen=True)
class Reading:
    """Keyed, checked ``rows``, and short sentences on how the file was read.

    ``entries`` are the keyed values to give the tool: the table as it was taken, and what the file
    says of it, such as which end the receiver is. ``notices`` are the ``steps`` that leave out or
    reinterpret something. The sentences quote the file, so show them as plain text.
    """

    rows: Rows
    steps: tuple[str, ...]
    notices: tuple[str, ...] = ()
    entries: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Attempt:
    """How far reading got, on the answers given and our guesses for the rest.

    With neither a ``reading`` nor a ``problem``, it stopped at a question that has no guess.
    """

    questions: tuple[Question, ...]
    block: Block | None
    reading: Reading | None = None
    problem: str = ""


def read_table(
    source: bytes | str,
    spec: Table,
    *,
    decimal: Decimal = "auto",
    choices: Mapping[str, str] | None = None,
) -> Reading:
    """Read a file (bytes) or pasted text (str), never on a guess. Raises only ``InputError``.

    That is an ``OpenQuestions`` if ``choices`` could settle it.

    >>> from milkflow_core.base.specs import Number
    >>> from milkflow_core.base.units import LENGTH
    >>> length = Number("length_m", "Length", LENGTH, limits=(0, 100))
    >>> spec = Table("hoses", "Hoses", columns=(length,), max_rows=9)
    >>> read_table("Barn 2\\nLENGTH [ft];note\\n2,5;first", spec).rows
    ((0.762,),)
    >>> read_table("Länge\\n250", spec, choices={"column.length": "A", "unit.length": "cm"}).rows
    ((2.5,),)
    """
    answers = {**({} if decimal == "auto" else {"decimal": decimal}), **(choices or {})}
    attempt = Document(source, spec).attempt(answers)
    if unanswered := [question for question in attempt.questions if question.is_open]:
        raise OpenQuestions(unanswered, spec.key)
    if attempt.reading is None:
        raise InputError(attempt.problem, spec.key)
    asked = [question.key for question in attempt.questions]
    # These two are rules for any file, whether or not this one calls on them.
    for key in sorted(answers.keys() - {*asked, "hidden_rows", "unreadable_rows"}):
        raise InputError(f"This file has no choice {key!r}. It has {', '.join(asked)}.", spec.key)
    return attempt.reading


@dataclass(frozen=True)
class _Part:
    """One table, read."""

    block: Block
    headings: Mapping[str, Heading]
    rows: Sequence[Row]
    values: Sequence[Values]


class Document:
    """A file, opened once, that can be read on different answers. May raise ``InputError``."""

    def __init__(self, source: bytes | str, spec: Table) -> None:
        self._spec, self._namer = spec, Namer(spec)
        self._most = min(spec.max_rows, MAX_ROWS)
        self._keys = [column.key for column in spec.columns]
        try:
            sheets, self._steps = open_sheets(source, self._namer, self._most + TITLE_ROWS)
            self._tables = Tables(sheets, self._namer)
        except InputError as error:
            raise InputError(error.message, spec.key) from None

    def attempt(self, answers: Mapping[str, str], system: System = "metric") -> Attempt:
        """``system`` is the one to guess a missing unit in."""
        dialogue = Dialogue(answers, steps=list(self._steps))
        blocks: list[Block] = []
        reading, problem = None, ""
        try:
            blocks = self._tables.choose(dialogue)
            reading = self._read(blocks, dialogue, system)
        except OpenQuestions:
            pass
        except InputError as error:
            problem = error.message
        first = blocks[0] if blocks else None
        return Attempt(tuple(dialogue.questions.values()), first, reading, problem)

    def _read(self, blocks: Sequence[Block], dialogue: Dialogue, system: System) -> Reading:
        too_long = f"There are more than {self._most} rows. Keep only the readings you need."
        if any(block.sheet.too_long for block in blocks):
            raise InputError(too_long)
        sources = find_sources(blocks[0], self._namer, dialogue, system)
        chosen = []
        for block in blocks:
            own = sources if block.layout == blocks[0].layout else self._like(sources, block)
            chosen.append((block, own, self._rows_of(block, own, dialogue)))
        if sum(len(rows) for *_, rows in chosen) > self._most:
            raise InputError(too_long)
        parts = [self._part(*each, dialogue) for each in chosen]
        settings: dict[str, Any] = {}
        if claw_sheet.VACUUM_KEY in self._keys:
            settings = _settle_claw_test(parts, dialogue)
        rows = taken = self._rows([values for part in parts for values in part.values])
        if levelling.DISTANCE in self._keys and "height_mm" in self._keys:
            distance, height = (parts[0].headings[key] for key in self._keys[:2])
            lines = [row for part in parts for row in part.rows]
            settings = levelling.settle(blocks[0], distance, height, lines, taken, dialogue)
            plain = levelling.as_heights(taken, settings["heights"], settings["distances"])
            rows = self._spec.check(plain)
        dialogue.tell(f"Read {plural(len(rows), 'row')}.")
        entries = {self._spec.key: taken} | settings
        return Reading(rows, tuple(dialogue.steps), tuple(dialogue.notices), entries)

    def _like(self, sources: Sequence[Source], block: Block) -> list[Source]:
        """The same columns in a table laid out another way, if its headings leave no doubt."""
        dialogue = Dialogue()
        try:
            own = find_sources(block, self._namer, dialogue, "metric")
        except OpenQuestions:
            own = []
        same = [s.target for s in own] == [s.target for s in sources] and not dialogue.open
        # In a survey or a claw test, another name may mean another way of measuring.
        if same and not {levelling.DISTANCE, claw_sheet.VACUUM_KEY}.isdisjoint(self._keys):
            same = [s.heading.meaning.name for s in own] == [
                s.heading.meaning.name for s in sources
            ]
        if not same:
            raise InputError(
                f"The table at row {block.rows[0].number} has other columns than the first. "
                "Choose one table at a time."
            )
        return own

    def _rows_of(self, block: Block, sources: Sequence[Source], dialogue: Dialogue) -> list[Row]:
        body.report_header(block, dialogue)
        rows = body.readings(block, sources, dialogue)
        if not rows:
            raise InputError(f"There are no readings from row {block.rows[0].number} on.")
        body.check_alignment(block, rows, sources)
        return rows

    def _part(
        self, block: Block, sources: Sequence[Source], rows: Sequence[Row], dialogue: Dialogue
    ) -> _Part:
        read = read_values(
            rows,
            [source for source in sources if source.target is not claw_sheet.UNIT],
            dialogue,
            separator=block.sheet.separator,
            fill_down=[column.key for column in self._spec.extras],
            # Leaving a point out of a survey would hide a sag, or lose its units and its length.
            may_skip=levelling.DISTANCE not in self._keys and len(self._keys) > 1,
        )
        body.report_columns(block, sources, dialogue)
        headings = {source.target.key: source.heading for source in sources}
        return _Part(block, headings, [row for row, _ in read], [values for _, values in read])

    def _rows(self, lines: Sequence[Values]) -> Rows:
        """As wide as the last column that the file has, with defaults for those that it lacks."""
        spec = self._spec
        given = [place for place, extra in enumerate(spec.extras, 1) if extra.key in lines[0]]
        columns = (*spec.columns, *spec.extras[: max(given, default=0)])
        return spec.check([[line.get(c.key, c.default) for c in columns] for line in lines])


def _settle_claw_test(parts: Sequence[_Part], dialogue: Dialogue) -> dict[str, Any]:
    """Add each reading's unit to its values: from a column, or else from its table's name."""
    key, labels, names = claw_sheet.UNIT.key, [], ""
    titles = claw_sheet.table_names([part.block for part in parts])
    for part, title in zip(parts, titles, strict=True):
        if key in part.headings:
            labels += claw_sheet.labels_in(part.rows, part.headings[key], dialogue)
        elif title:
            labels += [title] * len(part.rows)
    if labels:
        numbers, names = claw_sheet.numbered(labels, dialogue)
        if parts[0].block.sheet.letters_in_doubt and not names.isascii():
            dialogue.point_out("The names may be misspelt. To mend that, save the file as UTF-8.")
        lines = (values for part in parts for values in part.values)
        for values, number in zip(lines, numbers, strict=True):
            values[key] = number
    place = claw_sheet.gauge_place(parts[0].headings[claw_sheet.VACUUM_KEY], dialogue)
    stated = {claw_sheet.MEASURED_AT.key: place} if place else {}
    return stated | {claw_sheet.UNIT_NAMES.key: names}
