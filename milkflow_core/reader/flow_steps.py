"""The steps of a rheometer's run, and which of them are flow curves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Literal

from milkflow_core.reader import vocabulary
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.names import Namer
from milkflow_core.reader.sheet import Row, text_of

RATE = "shear_rate_1_s"
Kind = Literal["up ramp", "down ramp", "flow curve", "one shear rate", "pre-shear", "oscillation"]
CURVES = ("up ramp", "down ramp", "flow curve")

_PREPARATION = re.compile(r"(?i)pre[\W_]?shear|conditioning|equilibrat|\b(rest|soak|wait)\b")
_OSCILLATION = re.compile(r"(?i)oscillat|amplitude|frequency")
_OSCILLATION_COLUMN = re.compile(r"(?i)frequency|(storage|loss) modulus|^g['′\"″]")
_STEP_AND_POINT = re.compile(r"(\d+)\|\d+")  # RheoWin's first column
_ONE_RATE = 1.2  # Ours: a step whose middle rates are within this factor holds one rate.
_MOST_STEPS = 200


def split_into_steps(block: Block, namer: Namer) -> list[Block]:
    """The parts of a table that has a column of step names, or else the table itself."""
    names = [namer.meaning(heading).name for heading in block.headings]
    columns = [index for index, name in enumerate(names) if name in vocabulary.STEPS]

    labels: list[str] = []
    for row in block.rows:
        is_reading = row.figures > 1  # Notes and summaries stay with the step above them.
        labels.append((is_reading and _step_of(block, row, columns)) or "".join(labels[-1:]))
    first = next(filter(None, labels), "")
    labels = [label or first for label in labels]
    runs = [
        (label, [row for _, row in pairs])
        for label, pairs in groupby(zip(labels, block.rows, strict=True), lambda pair: pair[0])
    ]
    # A step for each reading is only a count.
    is_count = 2 * len(runs) > len(block.rows) and not any(map(_is_named_apart, labels))
    if not any(labels) or is_count or len(runs) > _MOST_STEPS:
        return [block]
    return [replace(block, rows=rows, step=label) for label, rows in runs]


def _is_named_apart(label: str) -> bool:
    return bool(_PREPARATION.search(label) or _OSCILLATION.search(label))


def _step_of(block: Block, row: Row, columns: Sequence[int]) -> str:
    if numbered := _STEP_AND_POINT.fullmatch(text_of(row.at(0))):
        return f"Segment {numbered[1]}"
    cells = ((block.headings[index], text_of(row.at(index))) for index in columns)
    return ", ".join(f"{name} {text}" if text.isdigit() else text for name, text in cells if text)


def kind_of(block: Block, namer: Namer) -> Kind:
    if _PREPARATION.search(block.title):
        return "pre-shear"
    oscillating = (i for i, name in enumerate(block.headings) if _OSCILLATION_COLUMN.search(name))
    if _OSCILLATION.search(block.title) or any(any(block.numbers(i)) for i in oscillating):
        return "oscillation"
    columns = (namer.meaning(heading).column for heading in block.headings)
    index = next((i for i, column in enumerate(columns) if column and column.key == RATE), None)
    rates = [] if index is None else block.numbers(index)
    if not rates:
        return "flow curve"
    ordered, margin = sorted(rates), len(rates) // 5  # The motor takes a moment to reach its rate.
    if ordered[-1 - margin] <= _ONE_RATE * ordered[margin]:
        return "one shear rate"
    if rates[-1] >= ordered[-1 - margin] and rates[0] <= ordered[margin]:
        return "up ramp"
    is_falling = rates[0] >= ordered[-1 - margin] and rates[-1] <= ordered[margin]
    return "down ramp" if is_falling else "flow curve"


def likely_steps(blocks: Sequence[Block], kinds: Sequence[Kind]) -> tuple[list[Block], bool]:
    """The steps to fit, and whether that is beyond doubt."""
    curves = [block for block, kind in zip(blocks, kinds, strict=True) if kind in CURVES]
    held = [block for block, kind in zip(blocks, kinds, strict=True) if kind == "one shear rate"]
    if not curves:  # Perhaps a flow curve taken one rate at a time.
        return held or list(blocks[:1]), len(blocks) == len(held) == 1
    is_loop = {kind for kind in kinds if kind in CURVES} == {"up ramp", "down ramp"}
    if len(curves) == 2 and is_loop and curves[0].sheet is curves[1].sheet:
        return curves, True
    return curves[:1], len(curves) == 1
