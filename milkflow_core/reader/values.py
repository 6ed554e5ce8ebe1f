"""Turning the cells of the chosen rows and columns into checked, keyed numbers."""

from collections.abc import Sequence

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number
from milkflow_core.base.tables import Rows, Table
from milkflow_core.base.text import say
from milkflow_core.base.units import DENSITY, Quantity, Unit
from milkflow_core.base.validity import InputError
from milkflow_core.physics.constants import MILK_DENSITY
from milkflow_core.reader import decimals, vocabulary
from milkflow_core.reader.body import row_list
from milkflow_core.reader.decimals import Decimal, Marks, Written
from milkflow_core.reader.header import Heading, unit_problem
from milkflow_core.reader.sheet import Cell, Row, Unusable


def keyed(number: float, unit: Unit, quantity: Quantity) -> float:
    return number if unit == quantity.metric else quantity.keyed(unit.to_si(number))


class _Column:
    """Reads one file column, and remembers what the preview must say about it."""

    def __init__(self, heading: Heading, header_row: int) -> None:
        self.heading = heading
        self._header_row = header_row
        self._unit = heading.unit
        self._units_seen: dict[Unit, None] = {}
        self._blanks: list[int] = []

    def read(self, cell: Cell | Written, row: int, marks: Marks) -> float:
        column = self.heading.column
        if isinstance(cell, Unusable):
            raise InputError(f"this is {cell.problem}")
        if cell == "":
            if column.default is None:
                raise InputError("the cell is empty. Fill it in or delete the row.")
            self._blanks.append(row)
            return column.default
        if isinstance(cell, str):
            raise InputError(f"{quoted(cell)} is not a number. Correct it or delete the row.")
        unit = self._unit_of(cell.unit_text if isinstance(cell, Written) else "")
        self._units_seen[unit] = None
        number = marks.value(cell) if isinstance(cell, Written) else cell
        return column.check(keyed(number, unit, column.quantity))  # type: ignore[return-value]

    def _unit_of(self, unit_text: str) -> Unit:
        column = self.heading.column
        if not unit_text:
            if self._unit is None:
                example = column.quantity.heading(column.label, "metric")
                raise InputError(
                    f"there is no unit. Add it to the heading in row {self._header_row}, as in "
                    f'"{example}". Use {vocabulary.unit_list(column.quantity)}.'
                )
            return self._unit
        unit = vocabulary.find_unit(unit_text, column.quantity)
        if unit is None:
            raise InputError(unit_problem(unit_text, column))
        if self._unit and unit != self._unit:
            raise InputError(
                f"the cell is in {unit.symbol} but the heading says {self._unit.symbol}. "
                "Use one unit."
            )
        return unit

    def steps(self, target: Number) -> list[str]:
        column, place = self.heading.column, self.heading.place
        symbols = " and ".join(unit.symbol for unit in self._units_seen)
        steps: list[str] = [
            f"{place[0].upper()}{place[1:]} is {column.label}{symbols and f', in {symbols}'}."
        ]
        if column is not target:
            steps.append(f"{target.label} is worked out from {column.label}.")
        if any(vocabulary.is_milk_weight(unit, column.quantity) for unit in self._units_seen):
            steps.append(say("Milk is taken to weigh {}.", DENSITY(MILK_DENSITY, 4)))
        if self._blanks:
            default, rows = column.describe(column.default), row_list(self._blanks)
            steps.append(say("{} is blank in {}, and taken as {}.", column.label, rows, default))
        return steps


def read_values(
    rows: Sequence[Row],
    headings: Sequence[Heading],
    spec: Table,
    *,
    header_row: int,
    decimal: Decimal,
    separator: str | None,
) -> tuple[Rows, list[str]]:
    """The keyed rows, and sentences on the decimal mark and on each column."""
    cells = [[_written(row.at(heading.index)) for heading in headings] for row in rows]
    marks = Marks((c for line in cells for c in line if isinstance(c, Written)), decimal, separator)
    columns = [_Column(heading, header_row) for heading in headings]
    products = [i for i, each in enumerate(headings) if each.column is not spec.columns[i]]
    table = []
    for row, line in zip(rows, cells, strict=True):
        values: list[float] = []
        try:
            for column, cell in zip(columns, line, strict=True):
                values.append(column.read(cell, row.number, marks))
            for index in products:
                column = columns[index]
                values[index] = _product(values, index, spec)
        except InputError as error:
            message = say("Row {}, {}: {}", row.number, column.heading.place, error.message)
            raise InputError(message) from None
        table.append(tuple(values))
    pairs = zip(columns, spec.columns, strict=True)
    return tuple(table), marks.steps + [
        step for each, target in pairs for step in each.steps(target)
    ]


def _written(cell: Cell) -> Cell | Written:
    return (decimals.parse(cell) or cell) if isinstance(cell, str) else cell


def _product(values: Sequence[float], index: int, spec: Table) -> float:
    target = spec.columns[index]
    product = vocabulary.PRODUCTS[target.key]
    other = [column.key for column in spec.columns].index(product.times)
    si = product.factor.quantity.si(values[index]) * spec.columns[other].quantity.si(values[other])
    return target.check(target.quantity.keyed(si))  # type: ignore[return-value]
