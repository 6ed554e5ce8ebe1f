"""Accounting for every cell that is not empty: it was used, is harmless, or was passed over."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from milkflow_core.base.numbers import quoted
from milkflow_core.base.spellings import is_any_unit
from milkflow_core.base.units import VACUUM
from milkflow_core.reader import _harmless, _spare_columns, _system_vacuum
from milkflow_core.reader._spare_columns import Readings
from milkflow_core.reader._strays import IGNORE, MOST_STRAYS, Stray, Strays, ignoring, one_line
from milkflow_core.reader._sums import number_in, sums_up
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.claw_sheet import VACUUM_KEY
from milkflow_core.reader.columns import Heading
from milkflow_core.reader.dialogue import Dialogue
from milkflow_core.reader.flow_steps import RATE
from milkflow_core.reader.levelling import DISTANCE, MEASURED_FROM
from milkflow_core.reader.sheet import Cell, Row, Sheet, column_letter, listed, row_list, text_of

Role = Literal["used", "harmless", "passed_over"]
_MOST_NOTES = 6  # in one column, before it is quoted as a whole
_MOST_SUMMARIES = 50
_SETTINGS_ROWS = 8  # More lines than this over a flow curve are an instrument's settings.
_WORDY_TITLE = 4  # words: a title this long may be a note, so it is pointed out
_SERIES = re.compile(r"([^\W\d]*)[\s.#-]*\d{1,6}[^\W\d]?|[^\W\d]")  # Stall 3, P12, 4a or B
_STEP_AND_POINT = re.compile(r"\d+\|\d+")
_NOTES = re.compile(
    r"(?i)note|remark|comment|status|condition|obs|bemerk|anmerk|remarq|opmerk|uwag"
)


@dataclass(frozen=True)
class Region:
    """Cells with one role: those of these ``rows``, by number, in these ``columns``, from 0."""

    sheet: Sheet
    rows: Sequence[int]
    columns: Sequence[int]
    role: Role
    stray: Stray | None = None

    def addresses(self) -> list[str]:
        """Its rectangles as a spreadsheet writes them, such as A2:B5."""
        corners = (
            (f"{column_letter(left)}{top}", f"{column_letter(right)}{bottom}")
            for top, bottom in _runs(self.rows)
            for left, right in _runs(self.columns)
        )
        return [":".join(dict.fromkeys(pair)) for pair in corners]


def _runs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run."""
    present = set(numbers)
    firsts, lasts = (sorted(n for n in present if n + step not in present) for step in (-1, 1))
    return list(zip(firsts, lasts, strict=True))


@dataclass(frozen=True)
class LeftOut:
    """A table that was not read. It is ``harmless`` if it cannot hold the readings."""

    block: Block
    number: str
    name: str
    harmless: bool


class Ledger:
    """Gives each cell of one file its role. ``keys`` are those of the table being read."""

    def __init__(
        self, keys: Collection[str], dialogue: Dialogue, vacuum_kpa: float | None = None
    ) -> None:
        """``vacuum_kpa`` is the readings' own system vacuum, if they have one."""
        self._keys, self._dialogue, self._vacuum = keys, dialogue, vacuum_kpa
        self._regions: list[Region] = []
        self._done: set[tuple[Sheet, int]] = set()
        self._prefixes: dict[Sheet, str] = {}
        self._titles: list[str] = []
        self._earlier: list[Row] = []  # The readings of the tables before this one.

    def account(
        self,
        sheets: Sequence[Sheet],
        read: Sequence[Readings],
        left: Sequence[LeftOut],
    ) -> tuple[tuple[Region, ...], Strays]:
        """Every region, and the strays among them with the user's choices applied."""
        in_use = {each.block.sheet for each in read}
        if len(in_use) > 1:
            self._prefixes = {sheet: f"sheet{n}." for n, sheet in enumerate(sheets, 1)}
        for readings in read:
            self._table(readings)
        for table in left:
            self._left_out(table, table.block.sheet in in_use)
        blocks = [*(each.block for each in read), *(each.block for each in left)]
        for number, sheet in enumerate(sheets, 1):
            own = [block for block in blocks if block.sheet is sheet]
            if own:
                self._around(sheet, own, sheet in in_use)
            elif sheet.rows:
                self._other_sheet(sheet, number)
        self._report()
        return self._settled()

    def _add(
        self,
        sheet: Sheet,
        rows: Sequence[Row],
        columns: Sequence[int] | None,
        role: Role | Stray,
    ) -> None:
        """With no ``columns``, it takes the whole rows that have no role yet."""
        if columns is None:
            rows = [row for row in rows if (sheet, row.number) not in self._done]
            self._done.update((sheet, row.number) for row in rows)
            columns = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell != ""})
        if not (rows and columns):
            return
        numbers = [row.number for row in rows]
        if isinstance(role, Stray):
            stray = role._replace(text=one_line(role.text))
            self._regions.append(Region(sheet, numbers, columns, "passed_over", stray))
        else:
            self._regions.append(Region(sheet, numbers, columns, role))

    def _place(self, sheet: Sheet, index: int, row: Row | None = None) -> str:
        return f"{self._prefixes.get(sheet, '')}{column_letter(index)}{row.number if row else ''}"

    def _table(self, readings: Readings) -> None:
        block, sheet = readings.block, readings.block.sheet
        head = [*filter(None, [block.header]), *block.under_header]
        head = [row for row in head if (sheet, row.number) not in self._done]
        used = {index for source in readings.sources for index in source.indexes}
        used |= set(block.step_columns)
        # Between a header and its units, words may say anything.
        between = block.under_header[:-1] if RATE not in self._keys else ()
        for row in between:
            self._line(sheet, row, is_above=True)
        head = [row for row in head if row not in between]
        rows = [*head, *readings.rows]
        self._add(sheet, rows, sorted(used), "used")
        for heading in readings.headings:
            if heading.index not in used:
                self._spare_column(heading, readings, head)
        named = used | {heading.index for heading in readings.headings}
        for row in rows:
            for index in range(len(row.cells)):
                if index not in named and row.cells[index] != "":
                    self._cell(sheet, row, index, "note")
        self._done.update((sheet, row.number) for row in rows)
        self._rows_not_read(readings)
        self._earlier += readings.rows

    def _spare_column(self, heading: Heading, readings: Readings, head: Sequence[Row]) -> None:
        sheet, index = readings.block.sheet, heading.index
        filled = [row for row in readings.rows if row.at(index) != ""]
        values = readings.numbers(index)
        counted = [row for row, n in zip(readings.rows, values, strict=True) if not np.isnan(n)]
        is_numeric = 2 * len(counted) >= len(filled) and len(counted) >= min(2, len(readings.rows))
        if counted and _spare_columns.is_in_a_level_book(heading, readings):
            is_numeric = True  # It may have one backsight alone.
        if is_numeric and not _spare_columns.is_harmless(heading, readings):
            self._add(sheet, [*head, *filled], [index], self._column(heading, readings, filled))
            return
        if is_numeric:
            self._add(sheet, counted, [index], "harmless")
            numbers = {row.number for row in counted}
            filled = [row for row in filled if row.number not in numbers]
        elif self._groups_the_rows(heading, readings, filled):
            self._add(sheet, [*head, *filled], [index], self._column(heading, readings, filled))
            return
        for row in (row for row in head if row.at(index) != ""):
            text = text_of(row.at(index))
            is_heading = bool(counted or filled) or RATE in self._keys or is_any_unit(text)
            holds_a_figure = row is readings.block.header and _harmless.has_figure(text)
            if is_numeric or (is_heading and not holds_a_figure) or _heads_nothing(heading, text):
                self._add(sheet, [row], [index], "harmless")
            else:
                self._cell(sheet, row, index, "note")
        self._words(heading, readings, filled)

    def _column(self, heading: Heading, readings: Readings, filled: Sequence[Row]) -> Stray:
        sheet, index = readings.block.sheet, heading.index
        texts = list(dict.fromkeys(text_of(row.at(index)) for row in filled))
        is_groups = 1 < len(texts) <= len(filled) / 2 and not heading.meaning.unit_text
        text = ": ".join(filter(None, (heading.text, listed(texts))))
        vacuum = None
        if len(texts) == 1 and heading.unit_as(VACUUM):
            vacuum = self._possible_vacuum(f"{texts[0]} {heading.meaning.unit_text}")
        chosen = index in self._dialogue.declined
        kind = "groups" if is_groups else "column"
        return Stray(self._place(sheet, index), kind, text, chosen, vacuum)

    def _groups_the_rows(self, heading: Heading, readings: Readings, filled: Sequence[Row]) -> bool:
        cells = [row.at(heading.index) for row in filled]
        kinds = {text_of(cell).casefold() for cell in set(cells) if not _harmless.is_filler(cell)}
        if _NOTES.match(heading.text) or self._names_people(heading):
            return False
        return len(filled) == len(readings.rows) and 1 < len(kinds) <= len(filled) / 2

    def _names_people(self, heading: Heading) -> bool:
        """A column such as "Tested by". Cows and samples are names that may need judging apart."""
        sorts_rows = re.search(
            r"(?i)sample|product|batch|lot|probe|cow|stall|kuh|vac", heading.text
        )
        has_units = VACUUM_KEY in self._keys and heading.meaning.column is not None
        return _harmless.is_label(heading.text) and (has_units or not sorts_rows)

    def _words(self, heading: Heading, readings: Readings, filled: Sequence[Row]) -> None:
        """The text in a column beside the readings: names, or else notes."""
        sheet, index = readings.block.sheet, heading.index
        leads = index < min(source.heading.index for source in readings.sources)
        is_full = len(filled) >= 0.75 * len(readings.rows)
        of_names = not _NOTES.match(heading.text) and (
            self._names_people(heading) or (is_full and (leads or _harmless.is_label(heading.text)))
        )
        cells = {row.at(index) for row in filled}
        is_status = (
            RATE in self._keys
            and bool(readings.block.under_header or readings.block.step_columns)
            and (heading.meaning.name == "status" or (is_full and len(cells) == 1))
        )
        harmless = {cell for cell in cells if is_status or _is_harmless(cell, of_names)}
        ends = {readings.rows[0].number, readings.rows[-1].number}
        roles: dict[str, list[Row]] = {"used": [], "harmless": [], "note": [], "end": []}
        for row in filled:
            cell, role = row.at(index), "note"
            if (sheet, row.number, index) in self._dialogue.used:
                role = "used"
            elif row.number in ends and len(cells) > 1 and self._may_name_an_end(heading, cell):
                is_settled = cell in harmless and self._knows_the_ends()
                role = "harmless" if is_settled else "end"
            elif cell in harmless:
                role = "harmless"
            roles[role].append(row)
        self._add(sheet, roles["used"], [index], "used")
        self._add(sheet, roles["harmless"], [index], "harmless")
        for row in roles["end"]:
            self._cell(sheet, row, index, "end" if of_names else "note")
        by_text: dict[str, list[Row]] = {}
        for row in roles["note"]:
            by_text.setdefault(text_of(row.at(index)), []).append(row)
        if len(by_text) > _MOST_NOTES:
            stray = Stray(self._place(sheet, index), "notes", listed(list(by_text)))
            self._add(sheet, roles["note"], [index], stray)
            return
        for text, rows in by_text.items():
            is_level = DISTANCE in self._keys and re.search(r"(?i)l[aá]ser|level|nivel", text)
            kind = "level" if is_level and rows[0].number not in ends else "note"
            self._add(sheet, rows, [index], Stray(self._place(sheet, index, rows[0]), kind, text))

    def _may_name_an_end(self, heading: Heading, cell: Cell) -> bool:
        """In any language, the name of a survey's first or last point may say where milk goes."""
        if DISTANCE not in self._keys or _harmless.is_filler(cell):
            return False
        is_of_people = self._names_people(heading) and heading.meaning.name not in ("name", "id")
        return not (is_of_people or _SERIES.fullmatch(text_of(cell)))

    def _knows_the_ends(self) -> bool:
        question = self._dialogue.questions.get(MEASURED_FROM.key)
        return question is not None and question.answer is not None and not question.is_open

    def _cell(self, sheet: Sheet, row: Row, index: int, kind: str) -> None:
        text = text_of(row.at(index))
        role: Role | Stray = Stray(self._place(sheet, index, row), kind, text)
        if (sheet, row.number, index) in self._dialogue.used:
            role = "used"
        elif _harmless.is_filler(row.at(index)):
            role = "harmless"
        self._add(sheet, [row], [index], role)

    def _rows_not_read(self, readings: Readings) -> None:
        block, sheet = readings.block, readings.block.sheet
        rest = [row for row in block.rows if (sheet, row.number) not in self._done]
        if chosen := [row for row in rest if (sheet, row.number) in self._dialogue.skipped]:
            text = f"{row_list([row.number for row in chosen])}: {_joined(chosen[0])}"
            self._add(sheet, chosen, None, Stray(f"row{chosen[0].number}", "rows", text, True))
        if not rest:
            return
        indexes = [source.heading.index for source in readings.sources]
        counters = [h.index for h in readings.headings if _spare_columns.counts_rows(h, readings)]
        since, summaries = 0, 0
        for row in rest:
            only_counts = len(row.filled) == 1 and any(
                not np.isnan(number_in(row.at(index))) for index in counters if index not in indexes
            )
            is_summary = False
            has_a_label_only = len(row.filled) - row.figures == 1
            if row.figures and has_a_label_only and summaries < _MOST_SUMMARIES:
                summaries += 1
                above = [each for each in readings.rows if each.number < row.number]
                group = [each for each in above if each.number > since]
                is_summary = (sheet, row.number) in self._dialogue.summaries and any(
                    sums_up(row, each, indexes, named=True)
                    for each in (above, group, self._earlier + above)
                )
                since = row.number if group and row.number + 1 not in _numbers(rest) else since
            if only_counts or is_summary:
                self._add(sheet, [row], None, "harmless")
            else:
                self._line(sheet, row, is_above=False)

    def _left_out(self, table: LeftOut, is_beside_the_readings: bool) -> None:
        block = table.block
        rows = list(block.rows)
        while is_beside_the_readings and RATE not in self._keys and rows and rows[-1].figures < 2:
            rows.pop()  # A note at the foot of the sheet may be about every table.
        rows = [*filter(None, [block.header]), *block.under_header, *(rows or block.rows)]
        stray = Stray(
            f"table{table.number}", "table", table.name, "table" in self._dialogue.answers
        )
        self._add(block.sheet, rows, None, "harmless" if table.harmless else stray)

    def _around(self, sheet: Sheet, blocks: Sequence[Block], is_in_use: bool) -> None:
        """The rows of a sheet that belong to no table."""
        rest = [row for row in sheet.rows if (sheet, row.number) not in self._done]
        above = {row.number: block for block in blocks for row in block.above}
        first = min(block.rows[0].number for block in blocks)
        is_export = any(block.under_header or block.step_columns for block in blocks)
        has_title = False
        for row in rest:
            block = above.get(row.number)
            is_setting = len(row.filled) > 1 or re.search(r"[:=\[]", text_of(row.filled[0]))
            if not is_in_use or (
                RATE in self._keys
                and (block or row.number < first)
                and (len(above) > _SETTINGS_ROWS or (is_setting and (is_export or len(blocks) > 1)))
            ):
                self._add(sheet, [row], None, "harmless")
                continue
            is_named_so = block is not None and block.title == _joined(row).strip("-=*#[]: ")
            is_top = row.number < first
            may_be_title = (is_top and not has_title) or (is_named_so and not is_top)
            self._line(sheet, row, is_above=is_top or is_named_so, may_be_title=may_be_title)
            is_dated = all(map(_harmless.is_filler, row.filled))
            has_title = has_title or not (is_dated or ":" in text_of(row.filled[0]))

    def _line(self, sheet: Sheet, row: Row, *, is_above: bool, may_be_title: bool = False) -> None:
        """A row outside the readings, as a whole."""
        if (sheet, row.number) in self._done:
            return
        self._done.add((sheet, row.number))
        filled = [index for index, cell in enumerate(row.cells) if cell != ""]
        used = [index for index in filled if (sheet, row.number, index) in self._dialogue.used]
        self._add(sheet, [row], used, "used")
        if not (rest := [index for index in filled if index not in used]):
            return
        cells = [row.at(index) for index in rest]
        text = " ".join(map(text_of, cells))
        is_plain = self._is_plain(cells, is_above=is_above)
        judged = self._without_conditions(text)
        has_number = any(not np.isnan(number_in(cell)) for cell in cells) and judged == text
        is_title = may_be_title and not has_number and _harmless.is_title(judged)
        if is_plain or is_title:
            self._add(sheet, [row], rest, "harmless")
            if any(map(str.isalpha, text)):
                self._titles.append(text)
            if not is_plain and len(text.split()) >= _WORDY_TITLE:
                self._dialogue.point_out(f"Row {row.number} is taken as a title: {quoted(text)}.")
            return
        kind = "figure" if has_number or _harmless.has_figure(text) else "note"
        stray = Stray(self._place(sheet, rest[0], row), kind, text)
        vacuum = _system_vacuum.possible_in(text) if VACUUM_KEY in self._keys else None
        if stray._replace(vacuum_kpa=vacuum).repeats(self._vacuum):
            self._add(sheet, [row], rest, "harmless")
            self._titles.append(text)
        else:
            self._add(sheet, [row], rest, stray._replace(vacuum_kpa=self._possible_vacuum(text)))

    def _is_plain(self, cells: Sequence[Cell], *, is_above: bool) -> bool:
        if _harmless.is_particulars(cells, any_label=is_above):
            return True
        text = " ".join(map(text_of, cells))
        judged = self._without_conditions(text)
        return judged != text and _harmless.is_particulars([judged.strip()], any_label=True)

    def _without_conditions(self, text: str) -> str:
        """A flow curve's fit is the same whatever temperature, fat or spindle is noted for it."""
        if RATE not in self._keys:
            return text
        return re.sub(
            r"(?i)(\b(at|bei|à|a) )?\d+([.,]\d+)? ?(%|[°º] ?[CF]?|[CF]\b|deg\w*( C)?)"
            r"|(?<=spindle)\W*\w*[- ]?\d+|(?<=[(\[])°?[CF][)\]]\W*\d+([.,]\d+)?",
            "",
            text,
        )

    def _possible_vacuum(self, text: str) -> float | None:
        """Readings with a system vacuum of their own take no other."""
        if VACUUM_KEY not in self._keys or self._vacuum is not None:
            return None
        return _system_vacuum.possible_in(text)

    def _other_sheet(self, sheet: Sheet, number: int) -> None:
        """One with no table. Beside a flow curve, it is the instrument's settings."""
        first, *others = sheet.rows
        notes = [] if _harmless.is_title(_joined(first)) else [first]
        notes += [row for row in others if not self._is_plain(row.filled, is_above=True)]
        role: Role | Stray = "harmless"
        if notes and not (RATE in self._keys and len(sheet.rows) > _SETTINGS_ROWS):
            text = f"{sheet.name}: {'; '.join(map(_joined, notes[:_MOST_NOTES]))}"
            role = Stray(f"sheet{number}", "sheet", text)
        self._add(sheet, sheet.rows, None, role)

    def _report(self) -> None:
        if self._titles:
            titles = listed([quoted(text) for text in self._titles])
            self._dialogue.tell(f"Taken as harmless titles, names or dates: {titles}.")

    def _settled(self) -> tuple[tuple[Region, ...], Strays]:
        """Strays at one place are one, and those past what a design keeps are the last."""
        found: dict[str, Stray] = {}
        for region in self._regions:
            if region.stray:
                found.setdefault(region.stray.place, region.stray)
        strays = sorted(found.values(), key=lambda stray: stray.ignored)
        if len(strays) > MOST_STRAYS:
            strays, rest = strays[: MOST_STRAYS - 1], strays[MOST_STRAYS - 1 :]
            places = one_line(listed([stray.place for stray in rest]))
            strays.append(Stray("more", "more", places, rest[0].ignored))
        kept = ignoring(strays, self._dialogue.answers.get(IGNORE, ""))
        by_place = {stray.place: stray for stray in kept}
        regions = (
            replace(each, stray=by_place.get(each.stray.place, kept[-1])) if each.stray else each
            for each in self._regions
        )
        return tuple(regions), kept


def _joined(row: Row) -> str:
    return " ".join(map(text_of, row.filled))


def _numbers(rows: Sequence[Row]) -> set[int]:
    return {row.number for row in rows}


def _heads_nothing(heading: Heading, text: str) -> bool:
    """A heading with nothing under it, as opposed to a note beside the header."""
    if _harmless.has_figure(text) or not np.isnan(number_in(text)):
        return False
    is_named = heading.meaning.column or is_any_unit(heading.meaning.unit_text)
    is_notes = _NOTES.match(text) and len(text.split()) < 3 and ":" not in text[:-1]
    return bool(is_named or is_notes) or _harmless.is_particulars([text], any_label=True)


def _is_harmless(cell: Cell, is_among_names: bool) -> bool:
    text = text_of(cell)
    if _harmless.is_filler(cell) or _STEP_AND_POINT.fullmatch(text):
        return True
    return is_among_names and bool(_SERIES.fullmatch(text) or _harmless.is_name(text))
