"""Signs that stand on a faulty part. Each has its own shape, so colour is not needed to read it."""

import math
from collections.abc import Sequence

from milkflow_ui.charts.model import Series
from milkflow_ui.views.pictures.shapes import Point, box, oval, paint, polygon, turned

_DISC = oval((0, 0), 52)
_CROSS = [turned(box(-34, -8, 34, 8), angle) for angle in (math.pi / 4, -math.pi / 4)]
_TRIANGLE = polygon((-60, -44), (60, -44), (0, 62))
_EXCLAMATION = [box(-7, -10, 7, 32), box(-7, -33, 7, -19)]


def marks(faults: Sequence[Point], cautions: Sequence[Point]) -> list[Series]:
    """A cross in a red disc at each fault, and a warning triangle at each caution."""
    layers = []
    if cautions:
        layers.append(paint("orange", *(_TRIANGLE + at for at in cautions)))
        strokes = (stroke + at for at in cautions for stroke in _EXCLAMATION)
        layers.append(paint("dark", *strokes, style="flat"))
    if faults:
        layers.append(paint("red", *(_DISC + at for at in faults)))
        layers.append(paint("white", *(bar + at for at in faults for bar in _CROSS), style="flat"))
    return layers
