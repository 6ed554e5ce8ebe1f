"""A claw test under one header, with a line such as "Stall 2" over each unit's readings."""

from dataclasses import replace

from milkflow_core.base.spellings import words
from milkflow_core.reader._harmless import is_name
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.sheet import Row, text_of

_MOST_UNITS = 200


def split_at_subtitles(block: Block) -> list[Block]:
    """A table for each such line, or else the table itself.

    In any language, they are told from notes by all starting with the same word.
    """
    rows = list(block.rows)
    starts = [
        place
        for place, row in enumerate(rows[:-1])
        if len(row.filled) == 1 and not row.figures and rows[place + 1].figures > 1
    ]
    if not starts or len(starts) > _MOST_UNITS:
        return [block]
    names = [_name(rows[place]) for place in starts]
    if starts[0]:  # The first unit's name is then over the header.
        names.append(block.title)
    are_alike = len({tuple(words(name)[:1]) for name in names}) == 1
    if not (are_alike and len(set(names)) == len(names) > 1 and all(map(is_name, names))):
        return [block]
    parts = [replace(block, rows=rows[: starts[0]])] if starts[0] else []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        above = [rows[start]] if parts else [*block.above, rows[start]]
        parts.append(replace(block, above=above, rows=rows[start + 1 : end]))
    return parts


def _name(row: Row) -> str:
    return text_of(row.filled[0]).rstrip(":")
