"""Where the stalls and the line lie on the floor. Lengths are in m, from the receiver."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from milkflow_core.design.installation._inputs import InstallationInputs
from milkflow_core.physics.arrays import Floats

WIDEST_SUPPORTS = 3.0
_SHORTEST_RUN = 0.4  # Two supports closer than this are one.


@dataclass(frozen=True)
class Layout:
    """A loop's side runs from the receiver out to its row, along the ``stalls``, and then across.

    In a rotary the row is half a ring. ``floor_fall`` is along the barn only, so a floor is level
    where the line crosses it.
    """

    herd: int
    units: int
    loops: int
    stalls: int
    spacing: float
    crossing: float
    lead: float
    floor_fall: float

    @property
    def row(self) -> float:
        return self.stalls * self.spacing

    @property
    def side(self) -> float:
        """The line from the receiver to the high point."""
        return round(self.lead + self.row + self.crossing, 9)

    @property
    def loop_length(self) -> float:
        return 2 * self.side

    @property
    def length(self) -> float:
        return self.loops * self.loop_length

    @property
    def reach(self) -> float:
        """How far along the barn the line gets."""
        return self.side - 2 * self.crossing

    @property
    def ring_radius(self) -> float:
        """Of a rotary's line."""
        return self.row / math.pi

    def along_the_barn(self, distance: Floats) -> Floats:
        """For a point this far along the line."""
        return np.clip(distance - self.crossing, 0.0, self.reach)

    def floor_at(self, distance: Floats) -> Floats:
        """The floor's height under a point this far along the line, over that at the receiver."""
        return self.floor_fall * self.along_the_barn(distance)


def layout_for(inputs: InstallationInputs, herd: int) -> Layout:
    units = inputs.units_for(herd)
    stalls = {
        "tie_stall": math.ceil(herd / (2 * inputs.loops)),
        "swing_over": units,
    }.get(inputs.barn, math.ceil(units / 2))
    lead, floor_fall = inputs.lead, inputs.floor_fall
    if inputs.barn == "rotary":
        floor_fall = 0.0
        if "lead_m" in inputs.assumed:  # In a small ring, the receiver stands at the centre.
            lead = min(lead, round(stalls * inputs.spacing / math.pi, 2))
    return Layout(
        herd, units, inputs.loops, stalls, inputs.spacing, inputs.crossing, lead, floor_fall
    )


def bends_of(inputs: InstallationInputs, layout: Layout) -> tuple[float, ...]:
    """How far along one side each bend lies, but for those at its very ends."""
    if inputs.barn == "rotary":
        return (layout.lead,)
    is_apart = layout.crossing >= _SHORTEST_RUN
    return (layout.crossing, layout.side - layout.crossing) if is_apart else ()


def support_distances(layout: Layout, bends: tuple[float, ...]) -> list[float]:
    """One at each end and bend, and as few as will do between them, evenly spaced."""
    distances = [0.0]
    for start, end in pairwise((0.0, *bends, layout.side)):
        gaps = math.ceil(round((end - start) / WIDEST_SUPPORTS, 9))
        distances += np.linspace(start, end, gaps + 1)[1:].tolist()
    return distances
