"""Settling which of a table's columns is which, and its unit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number, within
from milkflow_core.base.spellings import find_unit, is_any_unit, unit_list, units_of, words
from milkflow_core.base.text import System
from milkflow_core.base.units import LENGTH, NUMBER, SMALL_LENGTH, Quantity, Unit
from milkflow_core.base.validity import InputError
from milkflow_core.reader import decimals, vocabulary
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.dialogue import NONE, Dialogue, OpenQuestions
from milkflow_core.reader.names import Meaning, Namer, factor_of
from milkflow_core.reader.sheet import column_letter, is_figure

_FEET, _INCHES = LENGTH.us, SMALL_LENGTH.us


@dataclass(frozen=True)
class Heading:
    """One column of the file, and what its heading and the unit under that say."""

    index: int
    text: str
    meaning: Meaning
    has_figures: bool

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def place(self) -> str:
        return f"column {self.letter}" + (f" ({quoted(self.text)})" if self.text else "")

    def unit_as(self, quantity: Quantity) -> Unit | None:
        return find_unit(self.meaning.unit_text, quantity) if self.meaning.unit_text else None

    def cannot_be(self, column: Number) -> bool:
        """Its unit is plainly of another kind."""
        stated = self.meaning.unit_text
        factor = factor_of(column)
        fits = self.unit_as(column.quantity) or (factor and self.unit_as(factor.quantity))
        return bool(stated) and is_any_unit(stated) and not fits


@dataclass(frozen=True)
class Source:
    """Where the ``target`` column comes from. It is ``read_as`` itself, or as its factor.

    ``unit`` is None if each cell has its own. ``inches`` go with a column of whole feet.
    """

    target: Number
    read_as: Number
    heading: Heading
    unit: Unit | None
    inches: Heading | None = None

    @property
    def indexes(self) -> list[int]:
        return [heading.index for heading in (self.heading, self.inches) if heading]


def choice_key(kind: str, column: Number) -> str:
    """Such as ``unit.claw_vacuum``."""
    return f"{kind}.{'_'.join(words(column.label))}"


def find_sources(block: Block, namer: Namer, dialogue: Dialogue, system: System) -> list[Source]:
    """A source for each of our columns that the table has, in our order."""
    headings, spec = _headings(block, namer), namer.spec
    wanted = (*spec.columns, *spec.extras)
    filled = [h for h in headings if any(row.at(h.index) != "" for row in block.rows)]
    named = {c: _named(c, filled if c in spec.extras else headings) for c in wanted}
    given = {dialogue.answers.get(choice_key("column", column), "").upper() for column in wanted}
    spare = [h for h in headings if h.has_figures and h.letter not in given]
    spare = [heading for heading in spare if heading.meaning.column is None]
    by_letter = {heading.letter: heading for heading in headings}
    chosen: dict[Number, Heading] = {}
    for column in wanted:
        likely, doubt = None, ""
        if named[column] or column not in spec.extras:
            likely, doubt = _likely(column, named[column], spare, block, any(named.values()))
        options = {h.letter: f"{h.letter}: {h.text}" if h.text else h.letter for h in headings}
        if column not in namer.required:
            options, likely = options | {NONE: "Not in the file"}, likely or NONE
        letter = dialogue.offer(choice_key("column", column), column.label, options, likely, doubt)
        if letter in by_letter:
            chosen[column] = by_letter[letter]
        spare = [heading for heading in spare if heading.letter != letter]
    if any(column not in chosen for column in namer.required):
        raise OpenQuestions(dialogue.open)
    _check_each_is_used_once(chosen)
    sources = [_with_unit(*pair, block, dialogue, system) for pair in chosen.items()]
    free = [h for h in headings if h.has_figures and h not in chosen.values()]
    beside_feet = {source.heading.index + 1 for source in sources if source.unit == _FEET}
    astray = [heading for heading in free if heading.index not in beside_feet]
    return [_with_inches(source, free, astray, block, dialogue) for source in sources]


def _headings(block: Block, namer: Namer) -> list[Heading]:
    texts, longest = block.headings, max(len(row.cells) for row in block.rows)
    if block.sheet.separator == " " and not block.known and len(texts) > longest:
        texts = [""] * len(texts)  # Words, not headings: spaces do not show where each ends.
    headings = []
    for index, (text, under) in enumerate(zip(texts, block.units, strict=True)):
        figures = (is_figure(row.at(index)) for row in block.rows)
        heading = Heading(index, text, namer.meaning(text), any(figures))
        if under and heading.meaning.unit_text and heading.meaning.column:
            _check_units_agree(heading, under, block)
        if under:
            heading = replace(heading, meaning=replace(heading.meaning, unit_text=under))
        if text or any(row.at(index) != "" for row in block.rows):
            headings.append(heading)
    return headings


def _check_units_agree(heading: Heading, under: str, block: Block) -> None:
    quantity = heading.meaning.column.quantity if heading.meaning.column else NUMBER
    if find_unit(under, quantity) != heading.unit_as(quantity):
        raise InputError(
            f"Row {block.under_header[-1].number}, {heading.place}: {quoted(under)} is not the "
            "unit in the heading. Keep only the right one."
        )


def _named(column: Number, headings: Sequence[Heading]) -> list[Heading]:
    """The headings that name this column best."""
    own = [heading for heading in headings if heading.meaning.column is column]
    factors = [h for h in headings if h.meaning.column and h.meaning.column is factor_of(column)]
    fitting = [heading for heading in (*own, *factors) if not heading.cannot_be(column)]
    fitting = [heading for heading in fitting if heading.has_figures] or fitting
    fitting = [heading for heading in fitting if heading in own] or fitting
    best = [h for h in fitting if h.meaning.name not in vocabulary.SECOND_BEST] or fitting
    if column.quantity != NUMBER:  # Beside "Distance (m)", a bare "Station" is only a label.
        best = [heading for heading in best if heading.meaning.unit_text] or best
    is_pair = len(best) == 2 and best[0].meaning.name == best[1].meaning.name
    if is_pair and {heading.unit_as(LENGTH) for heading in best} == {_FEET, _INCHES}:
        return [heading for heading in best if heading.unit_as(LENGTH) == _FEET]
    return best or ([*own, *factors][:1] if column.default is None else [])


def _likely(
    column: Number,
    named: Sequence[Heading],
    spare: Sequence[Heading],
    block: Block,
    is_partly_known: bool,
) -> tuple[str | None, str]:
    """The letter of the likeliest column, and why that is only a guess if it is."""
    if len(named) > 1:
        both = f"{named[0].place} and {named[1].place}"
        return named[0].letter, f"Both {both} could be {column.label}."
    if named:
        return named[0].letter, ""
    fitting = [heading for heading in spare if not heading.cannot_be(column)]
    if column.whole:
        fitting = [h for h in fitting if not find_unit(h.text, LENGTH)]  # Such as "Inches".
        fitting = [h for h in fitting if all(map(float.is_integer, block.numbers(h.index)))]
    if not (column.whole and column.default is None):
        fitting = [h for h in fitting if not _only_counts_rows(h, block)] or (
            fitting if column.default is None else []
        )
    fitting.sort(key=lambda heading: heading.unit_as(column.quantity) is None)
    if column.default is not None and not fitting:
        return None, ""
    doubt = "No header was found, so the columns need naming."
    if block.header:
        template = "The header in row {} has names that MilkFlow does not know."
        if is_partly_known:
            template = "The header in row {} has no name that MilkFlow knows for {}."
        doubt = template.format(block.header.number, column.label)
    return fitting[0].letter if fitting else None, doubt


def _only_counts_rows(heading: Heading, block: Block) -> bool:
    numbers = block.numbers(heading.index)
    is_first_of_many = heading.index < block.width - 2 and not heading.meaning.unit_text
    return is_first_of_many and numbers == list(range(1, len(numbers) + 1))


def _check_each_is_used_once(chosen: dict[Number, Heading]) -> None:
    seen: dict[Heading, Number] = {}
    for column, heading in chosen.items():
        if (other := seen.setdefault(heading, column)) is not column:
            raise InputError(
                f"{other.label} and {column.label} cannot both be {heading.place}. "
                "Choose another column for one."
            )


def _with_unit(
    column: Number, heading: Heading, block: Block, dialogue: Dialogue, system: System
) -> Source:
    factor, stated = factor_of(column), heading.meaning.unit_text
    kinds = [column, factor] if factor else [column]
    kinds = [kind for kind in kinds if kind is heading.meaning.column] or kinds
    offered = {s: (kind, unit) for kind in kinds for s, unit in units_of(kind.quantity).items()}
    where = f"Row {block.header.number}, {heading.place}" if block.header else heading.place
    if column.quantity == NUMBER:
        if heading.cannot_be(column):
            raise InputError(f"{where}: {unit_problem(stated, column)}")
        return Source(column, column, heading, NUMBER.metric)
    if stated and is_any_unit(stated) and not any(heading.unit_as(k.quantity) for k in kinds):
        raise InputError(f"{where}: {unit_problem(stated, kinds[0])}")

    found = next(filter(None, (heading.unit_as(kind.quantity) for kind in kinds)), None)
    key, doubt = choice_key("unit", column), ""
    likely = found.symbol if found else None
    if stated and not found:
        doubt = (
            f"{where}: {quoted(stated)} is not a unit that MilkFlow knows. Choose its name here if "
            f"it has one, or else convert the column to {unit_list(kinds[0].quantity)}."
        )
    elif not found and not vocabulary.needs_unit(kinds[0].quantity):
        likely = kinds[0].quantity.metric.symbol
    elif not found:
        if key not in dialogue.answers and _cells_have_units(block, heading):
            return Source(column, kinds[0], heading, None)
        likely = _guess_unit(kinds[0], block.numbers(heading.index), system)
        doubt = f"There is no unit for {heading.place}."
    options = {symbol: symbol for symbol in offered}
    read_as, unit = offered[dialogue.ask(key, f"{column.label} is in", options, likely, doubt)]
    return Source(column, read_as, heading, unit)


def _cells_have_units(block: Block, heading: Heading) -> bool:
    cells = [row.at(heading.index) for row in block.rows]
    if any(isinstance(cell, float) for cell in cells):
        return False
    numbers = filter(None, (decimals.parse(cell) for cell in cells if isinstance(cell, str)))
    return all(number.unit_text for number in numbers)


def _guess_unit(column: Number, numbers: Sequence[float], system: System) -> str:
    quantity = column.quantity
    units = [quantity.unit(system), *units_of(quantity).values()]
    usual, middle = vocabulary.USUAL.get(column.key, column.limits), median(numbers or [0])
    fitting = (unit for unit in units if within(quantity.keyed(unit.to_si(middle)), usual))
    return next(fitting, units[0]).symbol


def _with_inches(
    source: Source,
    free: Sequence[Heading],
    astray: Sequence[Heading],
    block: Block,
    dialogue: Dialogue,
) -> Source:
    """Whole feet may have their inches in the next column, or in one that is ``astray``."""
    feet = source.heading
    beside = [heading for heading in free if heading.index == feet.index + 1]
    named = [heading for heading in (*beside, *astray) if _says_inches(heading, feet)]
    if source.unit != _FEET or not (named or beside):
        return source
    inches = (named or beside)[0]
    looks_so = all(map(float.is_integer, block.numbers(feet.index))) and all(
        0 <= number < 12 for number in block.numbers(inches.index)
    )
    is_possible = bool(named) or (looks_so and (feet.meaning.column is None or not inches.text))
    is_sure = looks_so and bool(named) and inches in beside
    doubt = f"The feet in {feet.place} may have their inches in {inches.place}."
    likely: str | None = inches.letter if is_possible and looks_so else NONE
    if named and inches not in beside:
        likely = None  # It could belong to other feet.
    answer = dialogue.ask(
        choice_key("inches", source.target),
        f"Inches of {source.target.label.lower()}",
        {inches.letter: f"Add column {inches.letter}", NONE: "No column of inches"},
        likely,
        doubt if is_possible and not is_sure else "",
    )
    return source if answer == NONE else replace(source, inches=inches)


def _says_inches(heading: Heading, feet: Heading) -> bool:
    is_same_name = heading.meaning.name in ("", feet.meaning.name)
    return _INCHES in (find_unit(heading.text, LENGTH), is_same_name and heading.unit_as(LENGTH))


def unit_problem(unit_text: str, column: Number) -> str:
    if column.quantity == NUMBER:
        return f"{column.label} is a plain number, so it cannot be in {quoted(unit_text)}."
    known = is_any_unit(unit_text) and "MPa" not in unit_text
    problem = f"is not a unit of {column.label}" if known else "is not a unit that MilkFlow knows"
    return f"{quoted(unit_text)} {problem}. Convert the numbers to {unit_list(column.quantity)}."
