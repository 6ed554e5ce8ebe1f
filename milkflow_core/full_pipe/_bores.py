"""The widest pipe that a flow suits."""

import math
from collections.abc import Mapping

from milkflow_core.base.units import SMALL_LENGTH
from milkflow_core.full_pipe.equations import bore_at
from milkflow_core.full_pipe.inputs import FullPipeInputs
from milkflow_core.reference.practice import CLEANING_SPEED, INCH_TUBES, METRIC_TUBES, TUBES


def largest_bore(pipe: FullPipeInputs, safe: float) -> float | None:
    """The bore (m) that keeps the ``safe`` Froude number, and for cleaning the speed too.

    None if any bore would do, or nothing flows.
    """
    limits = [float(bore_at(safe, pipe.flow))] if safe else []
    if pipe.duty == "cleaning":
        limits.append(math.sqrt(4 * pipe.flow / (math.pi * CLEANING_SPEED)))
    if not (limits and pipe.flow):
        return None
    # Rounded down to 0.1 mm, so that the figure a user copies still passes.
    return math.floor(min(limits) * 1e4 + 1e-9) / 1e4


def widest_tube(bore: float | None, series: Mapping[str, float] = TUBES) -> str | None:
    """The widest trade size within this bore (m)."""
    limit = SMALL_LENGTH.keyed(bore or 0)
    fitting = [name for name, each in series.items() if each <= limit]
    return max(fitting, key=TUBES.__getitem__, default=None)


def tube_to_use(pipe: FullPipeInputs, bore: float | None) -> str | None:
    """The widest tube within this bore (m), of the pipe's own series if that has one.

    Inch and metric tube take different fittings, so a plant keeps to one.
    """
    for series in (INCH_TUBES, METRIC_TUBES):
        is_own = any(math.isclose(pipe.bore, SMALL_LENGTH.si(each)) for each in series.values())
        if is_own and (tube := widest_tube(bore, series)):
            return tube
    return widest_tube(bore)
