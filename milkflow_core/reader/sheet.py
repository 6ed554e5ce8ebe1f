"""Rows of cells, whatever kind of file they came from, and the limits on their size."""

from dataclasses import dataclass

MAX_BYTES = 5_000_000
MAX_ROWS = 50_000
MAX_UNPACKED_BYTES = 30_000_000
MAX_CELLS = 2_000_000
HEADER_ROWS = 200  # How many rows with content are searched for the header.
MAX_LINES = MAX_ROWS + 2 * HEADER_ROWS  # With room for a title and notes; reading stops here.


@dataclass(frozen=True)
class Unusable:
    """A workbook cell that cannot be a reading. ``problem`` says why, and what to do."""

    problem: str


Cell = str | float | Unusable  # A blank cell is "".


@dataclass(frozen=True)
class Row:
    """``number`` is the one the user sees in a spreadsheet or editor."""

    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. A workbook's sheet has no ``separator``."""

    rows: list[Row]
    separator: str | None = None


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column counted from 0.

    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    higher, letter = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + letter)


def tidy(text: str) -> str:
    """Trim a cell, and drop the invisible marks that copying leaves."""
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad"))
