"""A caution for a line in which the wash slug cannot reach its speed."""

import numpy as np

from milkflow_core.base.checks import Check, Margin
from milkflow_core.base.text import say
from milkflow_core.base.units import LENGTH, SPEED
from milkflow_core.design.farm import Farm
from milkflow_core.design.wash import WASH_SPEED
from milkflow_core.design.wash._reach import speed_short_of_wanted
from milkflow_core.reference.animals import highest_vacuum


def slug_checks(farm: Farm) -> dict[str, Check]:
    """Empty unless the line's tube and length were entered, and its slug is too slow."""
    if farm.assumed & {"line_length_m", "bore_mm"} or farm.line_vacuum > highest_vacuum("cow"):
        return {}
    speed = speed_short_of_wanted(farm.bore, farm.line_length, farm.line_vacuum, farm.altitude)
    if speed is None:
        return {}
    reached, wanted = SPEED.apart(speed, WASH_SPEED)
    check = Check(
        name="slug",
        title="Wash slug",
        level="caution",
        finding="The wash slug may be too slow for this line.",
        sentence=say(
            "Over {length} it averages {reached} at best, and {wanted} is wanted.",
            length=LENGTH(farm.line_length),
            reached=reached,
            wanted=wanted,
        ),
        measure="Look inside the tube for film, and ask the dealer about washing it in two parts.",
        quantity=SPEED,
        value=speed,
        margin=Margin(speed - WASH_SPEED, np.inf),
        rests_on=("line_vacuum_kpa",),
    )
    return {check.name: check}
