"""Roles for the cells beside a table's readings: other columns, names and notes."""

import re
from collections.abc import Sequence

import numpy as np

from milkflow_core.base.spellings import is_any_unit
from milkflow_core.base.units import VACUUM
from milkflow_core.reader import _harmless, _outside, _spare_columns, _system_vacuum
from milkflow_core.reader._ledger import Ledger, filled_columns
from milkflow_core.reader._level_book import CHANGE_POINT
from milkflow_core.reader._spare_columns import Readings
from milkflow_core.reader._strays import Stray
from milkflow_core.reader._sums import number_in
from milkflow_core.reader.columns import Heading
from milkflow_core.reader.levelling import MEASURED_FROM
from milkflow_core.reader.sheet import Cell, Row, listed, text_of

_MOST_NOTES = 6  # in one column, before it is quoted as a whole
_FULL = 0.75  # of the rows: a column with fewer filled holds notes, not a name for each
_SERIES = re.compile(r"[^\W\d]*[\s.#-]*\d{1,6}[^\W\d]?|[^\W\d]")  # Stall 3, P12, 4a or B
_STEP_AND_POINT = re.compile(r"\d+\|\d+")
_NOTES = re.compile(
    r"(?i)note|remark|comment|status|condition|obs|bemerk|anmerk|remarq|opmerk|uwag"
)
_PEOPLE = re.compile(r"(?i)\bby\b|op[eé]rat|tester|t[eé]ch?ni|advis|surveyor|initials|prüfer")
_LASER = re.compile(r"(?i)l[aá]ser|level|nivel")
_TICKS = ("✓", "✔", "√")


def beside_the_readings(
    ledger: Ledger, readings: Readings, head: Sequence[Row], used: set[int]
) -> None:
    """Every cell of the ``head`` and the readings that is not in a ``used`` column."""
    sheet = readings.block.sheet
    spare = [heading for heading in readings.headings if heading.index not in used]
    # Labels with their values, under no headings, are a panel of their own.
    panel = [heading for heading in spare if not heading.text and heading.index > max(used)]
    if len(panel) < 2 or panel[0].has_figures or not readings.block.header:
        panel = []
    judged = used | {heading.index for heading in spare if heading not in panel}
    for heading in spare:
        if heading not in panel:
            _Column(ledger, readings, heading, head).account()
    for row in (*head, *readings.rows):
        if rest := [index for index in filled_columns(row) if index not in judged]:
            _outside.line(ledger, sheet, row, rest, "among")


class _Column:
    """One column that was not read."""

    def __init__(
        self, ledger: Ledger, readings: Readings, heading: Heading, head: Sequence[Row]
    ) -> None:
        self._ledger, self._readings, self._heading = ledger, readings, heading
        self._sheet, self._index = readings.block.sheet, heading.index
        self._head = [row for row in head if row.at(heading.index) != ""]
        self._filled = [row for row in readings.rows if row.at(heading.index) != ""]
        self._holds_notes = bool(_NOTES.match(heading.text))

    def account(self) -> None:
        readings, heading, ledger = self._readings, self._heading, self._ledger
        pairs = zip(readings.rows, np.isnan(readings.numbers(self._index)), strict=True)
        numbers = [row for row, is_no_number in pairs if not is_no_number]
        is_numeric = len(numbers) >= max(len(self._filled) / 2, min(2, len(readings.rows)))
        # A level book may have one backsight alone.
        if numbers and _spare_columns.is_in_a_level_book(heading, readings):
            is_numeric = True
        if is_numeric:
            matters = not _spare_columns.is_harmless(heading, readings)
        else:
            matters = self._groups_the_rows()
        if matters or (self._filled and self._index in ledger.dialogue.declined):
            ledger.add(self._sheet, [*self._head, *self._filled], [self._index], self._as_a_whole())
            return
        for row in self._head:
            if is_numeric or self._is_a_heading(row):
                ledger.add(self._sheet, [row], [self._index], "harmless")
            else:
                _outside.line(ledger, self._sheet, row, [self._index], "among")
        counted = {row.number for row in numbers} if is_numeric else set()
        ledger.add(self._sheet, numbers if is_numeric else [], [self._index], "harmless")
        self._words([row for row in self._filled if row.number not in counted])

    def _text(self, row: Row) -> str:
        return _outside.text_in([row.at(self._index)])

    def _as_a_whole(self) -> Stray:
        ledger, heading = self._ledger, self._heading
        texts = list(dict.fromkeys(map(self._text, self._filled)))
        is_groups = 1 < len(texts) < len(self._filled) and not heading.meaning.unit_text
        vacuum = None
        may_be_vacuum = ledger.is_claw_test and ledger.vacuum_kpa is None
        if may_be_vacuum and len(texts) == 1 and heading.unit_as(VACUUM):
            vacuum = _system_vacuum.possible_in(f"{texts[0]} {heading.meaning.unit_text}")
        return Stray(
            ledger.place(self._sheet, self._index),
            "groups" if is_groups else "column",
            ": ".join(filter(None, (heading.text, listed(texts)))),
            self._index in ledger.dialogue.declined,
            vacuum,
        )

    def _groups_the_rows(self) -> bool:
        """Names that repeat, as those of two cows, two sides, or before and after do."""
        if self._holds_notes or _PEOPLE.search(self._heading.text) or self._is_said_already():
            return False
        cells = [row.at(self._index) for row in self._filled]
        fillers = set(filter(_harmless.is_filler, set(cells)))
        names = [text_of(cell).casefold() for cell in cells if cell not in fillers]
        return len(names) == len(self._readings.rows) and 1 < len(set(names)) < len(names)

    def _is_said_already(self) -> bool:
        """Cows beside the stalls that are read, or a pulsator's channels."""
        if self._readings.goes_with_the_phases(self._heading):
            return True
        column = self._heading.meaning.column
        return column is not None and column.key == "unit" and "unit" in self._readings.by_key

    def _is_a_heading(self, row: Row) -> bool:
        """As opposed to a note beside the header, which has nothing under it."""
        text, meaning = self._text(row), self._heading.meaning
        if row is not self._readings.block.header:
            return bool(self._filled) or self._ledger.is_flow_curve or is_any_unit(text)
        if _harmless.has_figure(text) or not np.isnan(number_in(text)):
            return False
        is_named = meaning.column is not None or is_any_unit(meaning.unit_text)
        is_for_notes = self._holds_notes and len(text.split()) < 3 and ":" not in text[:-1]
        if self._filled or is_named or is_for_notes or self._readings.is_an_export:
            return True
        return _harmless.is_particulars([text], any_label=True)

    def _words(self, rows: Sequence[Row]) -> None:
        """The text in the column: names, or else notes."""
        ledger, sheet, index = self._ledger, self._sheet, self._index
        is_full = len(rows) >= _FULL * len(self._readings.rows)
        cells = {row.at(index) for row in rows}
        of_names = self._is_of_names(is_full)
        is_status = self._heading.meaning.name == "status" or (is_full and len(cells) == 1)
        harmless = cells
        if not (self._readings.is_an_export and is_status):
            harmless = {cell for cell in cells if self._is_harmless(cell, of_names, is_full)}
        ends = {self._readings.rows[0].number, self._readings.rows[-1].number}
        # Among P1, P2 and P4, a word in place of P3 says something of that row.
        in_series = {cell for cell in cells if _SERIES.fullmatch(text_of(cell))}
        is_a_series = of_names and 2 * len(in_series) > len(cells)
        used, plain = [], []
        notes: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            cell, is_end = row.at(index), row.number in ends
            names_an_end = is_end and of_names and len(cells) > 1 and self._may_name_an_end(cell)
            is_odd = is_a_series and cell not in in_series and not _harmless.is_filler(cell)
            is_settled = self._knows_the_ends() if names_an_end else not is_odd
            if ledger.was_used(sheet, row, index):
                used.append(row)
            elif cell in harmless and is_settled:
                plain.append(row)
            else:
                is_level = ledger.is_survey and not is_end and _LASER.search(text_of(cell))
                kind = "end" if names_an_end else "level" if is_level else "note"
                notes.setdefault((kind, self._text(row)), []).append(row)
        ledger.add(sheet, used, [index], "used")
        ledger.add(sheet, plain, [index], "harmless")
        if len(notes) > _MOST_NOTES:
            stray = Stray(ledger.place(sheet, index), "notes", listed([text for _, text in notes]))
            ledger.add(sheet, [row for noted in notes.values() for row in noted], [index], stray)
            return
        for (kind, text), noted in notes.items():
            ledger.add(
                sheet, noted, [index], Stray(ledger.place(sheet, index, noted[0]), kind, text)
            )

    def _is_of_names(self, is_full: bool) -> bool:
        text = self._heading.text
        leads = self._index < min(source.heading.index for source in self._readings.sources)
        is_labelled = _harmless.is_label(text) or self._is_said_already()
        is_named = bool(_PEOPLE.search(text)) or (is_full and (leads or is_labelled))
        return is_named and not self._holds_notes

    def _is_harmless(self, cell: Cell, is_among_names: bool, is_full: bool) -> bool:
        text = text_of(cell)
        if text in _TICKS:  # One tick under "Blocked?" is news.
            return is_full or self._holds_notes
        if _harmless.is_filler(cell) or _STEP_AND_POINT.fullmatch(text):
            return True
        if CHANGE_POINT.fullmatch(text) and self._readings.is_a_level_book:
            return True
        if _PEOPLE.search(self._heading.text) or self._readings.goes_with_the_phases(self._heading):
            # Initials and sides are often in small letters.
            text = text.title()
        return is_among_names and bool(_SERIES.fullmatch(text) or _harmless.is_name(text))

    def _may_name_an_end(self, cell: Cell) -> bool:
        """In any language, the name of a survey's first or last point may say where milk goes."""
        if not self._ledger.is_survey or _PEOPLE.search(self._heading.text):
            return False
        return not (_harmless.is_filler(cell) or _SERIES.fullmatch(text_of(cell)))

    def _knows_the_ends(self) -> bool:
        question = self._ledger.dialogue.questions.get(MEASURED_FROM.key)
        return question is not None and question.answer is not None and not question.is_open
