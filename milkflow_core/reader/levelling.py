"""What a survey sheet's numbers mean: which way is up, where each point is, which end is which."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Choice
from milkflow_core.base.tables import Rows
from milkflow_core.base.validity import InputError
from milkflow_core.reader import vocabulary
from milkflow_core.reader.blocks import Block
from milkflow_core.reader.columns import Heading
from milkflow_core.reader.dialogue import Dialogue, OpenQuestions
from milkflow_core.reader.sheet import Row, text_of

DISTANCE = "distance_m"
HEIGHTS = Choice(
    "heights",
    "A larger reading means the pipe is",
    short_label="Larger reading",
    default="up",
    options={"up": "Higher", "down": "Lower"},
    help="Higher for heights measured up from a level mark. Lower for a staff or tape read down "
    "from a laser beam or a level's line of sight.",
)
DISTANCES = Choice(
    "distances",
    "Each distance runs from the",
    default="from_start",
    options={"from_start": "Start", "between_points": "Point before"},
    help="From the start if the tape stayed put; from the point before if it was moved along.",
)
MEASURED_FROM = Choice(
    "measured_from",
    "Distance is measured from the",
    default="far_end",
    options={"far_end": "Far end", "receiver": "Receiver"},
)

_READ_DOWNWARD = re.compile(r"(?i)\b(laser|staff|rod|beam|ceiling|down(ward)?|below|dumpy)\b")
_RECEIVER = re.compile(r"(?i)(at )?(the )?(milk )?receiver( jar| end| inlet)?\W*")
_FAR_END = re.compile(r"(?i)(at )?(the )?(far end|high point)\W*")
_STARTS_AT_RECEIVER = re.compile(r"(?i)\b(from|start\w* at) (the )?receiver")


def as_heights(points: Rows, heights: str, distances: str) -> Rows:
    """The points as distances from the start and heights upward, in the units they came in.

    >>> as_heights(((0, 500, 1), (3, 530, 1), (2, 550, 0)), "down", "between_points")
    ((0, -500, 1), (3, -530, 1), (5, -550, 0))
    """
    along = [point[0] for point in points]
    if distances == "between_points":
        along = [round(total, 9) for total in accumulate(along)]
    return tuple(
        (distance, 0 - height if heights == "down" else height, units)
        for distance, (_, height, units) in zip(along, points, strict=True)
    )


def settle(
    block: Block,
    distance: Heading,
    height: Heading,
    rows: Sequence[Row],
    points: Rows,
    dialogue: Dialogue,
) -> dict[str, str]:
    """The survey's settings by key. ``measured_from`` is left out if nothing says."""
    remarks = (*block.above, *(row for row in block.rows if row.figures < 2))
    notes = " ".join(text_of(cell) for row in remarks for cell in row.filled)
    along = [point[0] for point in points]
    heights = _offer(dialogue, HEIGHTS, *_heights(height, notes))
    distances = _offer(dialogue, DISTANCES, *_distances(distance, rows, along))
    if heights is None or distances is None:
        raise OpenQuestions(dialogue.open)
    if heights == "down":
        dialogue.point_out(f"In {height.place}, a larger reading is taken as a lower pipe.")
    if distances == "between_points":
        if along[0] and not along[-1]:
            raise InputError(
                "These distances run to the next point, as the last is 0. Move each down a row, so "
                "that it runs from the point before, and put 0 in the first."
            )
        dialogue.point_out(f"The distances in {distance.place} are added up, point to point.")
        along = list(accumulate(along))
    elif not _in_order(along):
        dialogue.point_out(
            "The rows are not in order of distance, so they are judged in that order."
        )
    elif _could_be_growing_gaps(along):
        dialogue.point_out(
            "The first stretch is far the longest. If each distance runs from the point before, "
            "choose that."
        )

    stated, doubt = _start(distance, notes, rows, along)
    start = _offer(dialogue, MEASURED_FROM, stated, doubt)
    if stated and start != stated:
        dialogue.point_out("The sheet has the receiver at the other end from the one you chose.")
    elif start == "receiver":
        dialogue.point_out("Distance is measured from the receiver.")
    settings = {HEIGHTS.key: heights, DISTANCES.key: distances}
    return settings | ({MEASURED_FROM.key: start} if start else {})


def _offer(dialogue: Dialogue, spec: Choice, likely: str | None, doubt: str) -> str | None:
    return dialogue.offer(spec.key, spec.label, spec.options, likely, doubt)


def _heights(height: Heading, notes: str) -> tuple[str | None, str]:
    """A wrong guess here turns a line that climbs into one that falls, so there is none."""
    name, hint = height.meaning.name, _READ_DOWNWARD.search(notes)
    if name in vocabulary.DOWNWARD:
        return "down", ""
    if name in vocabulary.UPWARD and not hint:
        return "up", ""
    doubt = (
        f"In {height.place}, a larger number could be a higher pipe or, on a staff, a lower one."
    )
    if hint:
        doubt = (
            f"The sheet mentions {quoted(hint[0])}, so a larger number in {height.place} could "
            "be a lower pipe."
        )
    return None, doubt


def _in_order(along: Sequence[float]) -> bool:
    steps = [second - first for first, second in pairwise(along)]
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def _could_be_growing_gaps(along: Sequence[float]) -> bool:
    """Gaps such as 0, 2.5, 3, 3.4 are in order by chance. The factor of three is our own."""
    steps = [second - first for first, second in pairwise(along)]
    return len(steps) > 1 and along[0] == 0 and steps[0] > 3 * max(steps[1:])


def _distances(
    distance: Heading, rows: Sequence[Row], along: Sequence[float]
) -> tuple[str | None, str]:
    if distance.meaning.name in vocabulary.BETWEEN_POINTS:
        return "between_points", ""
    if _in_order(along):
        return "from_start", ""
    turn = next(count for count in range(2, len(along) + 1) if not _in_order(along[:count]))
    return None, (
        f"The distances in {distance.place} are out of order at row {rows[turn - 1].number}. They "
        "may run from the point before, or the rows may be shuffled."
    )


def _start(
    distance: Heading, notes: str, rows: Sequence[Row], along: Sequence[float]
) -> tuple[str | None, str]:
    """The end that distance starts from, by the heading, a title or a point's own name."""
    said = set()
    is_told = _STARTS_AT_RECEIVER.search(f"{distance.text} {notes}")
    if is_told or distance.meaning.name in vocabulary.FROM_RECEIVER:
        said.add("receiver")
    if distance.meaning.name in vocabulary.FROM_FAR_END:
        said.add("far_end")
    nearest, farthest = (rows[along.index(end(along))] for end in (min, max))
    for name, here, there in (
        (_RECEIVER, "receiver", "far_end"),
        (_FAR_END, "far_end", "receiver"),
    ):
        for row, start in ((nearest, here), (farthest, there)):
            if any(name.fullmatch(text_of(cell)) for cell in row.filled):
                said.add(start)
    if len(said) > 1:
        return None, "The sheet puts the receiver at both ends. Survey one slope at a time."
    return next(iter(said), None), ""
