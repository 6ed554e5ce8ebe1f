"""Ditto marks, which stand for the cell above."""

import re
from dataclasses import replace

from milkflow_core.reader.blocks import Block
from milkflow_core.reader.sheet import Row

_MARKS = ('"', "''", "”", "“", "„", "″", "〃", "’’", ",,", "//", "^", "↓", "|")
_WORDS = (
    "same",
    "same as above",
    "as above",
    "ditto",
    "do",
    "dito",
    "dto",
    "idem",
    "同上",
    "то же",
)
_DITTOS = frozenset((*_MARKS, *_WORDS))
_LONGEST = 16
_DASHES = re.compile(r"^[-–— ]+|[-–— .]+$")


def is_ditto(text: str) -> bool:
    return _DASHES.sub("", text).lower() in _DITTOS


def with_dittos_filled(block: Block) -> Block:
    """The table with each ditto replaced by what it repeats, and the rows that had one noted.

    A ditto under a blank is left as it is.
    """
    texts = {c for row in block.rows for c in row.cells if isinstance(c, str) and len(c) < _LONGEST}
    dittos = set(filter(is_ditto, texts))
    if not dittos:
        return block
    rows: list[Row] = []
    filled, above = [], None
    for row in block.rows:
        if above and not dittos.isdisjoint(row.cells):
            cells = [
                above.at(index) if cell in dittos and above.at(index) != "" else cell
                for index, cell in enumerate(row.cells)
            ]
            if cells != row.cells:
                row = replace(row, cells=cells)
                filled.append(row.number)
        rows.append(row)
        above = row if row.figures else above
    return replace(block, rows=rows, dittos=tuple(filled))
