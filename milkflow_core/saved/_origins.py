"""Where a value comes from: it was measured in the machine test, or else entered, or else the farm
gives it, or else it is assumed.
"""

from collections.abc import Mapping
from enum import Enum
from typing import Any, NamedTuple

from milkflow_core.base.inputs import Inputs


class Origin(Enum):
    MEASURED = "measured"
    ENTERED = "entered"
    FARM = "farm"
    ASSUMED = "assumed"


class Sourced(NamedTuple):
    value: Any
    origin: Origin


def with_origins(
    inputs: type[Inputs],
    measured: Mapping[str, Any],
    entered: Mapping[str, Any],
    farms: Mapping[str, Any],
    assumed: Mapping[str, Any],
) -> dict[str, Sourced]:
    """Every value of these inputs by its key, with its origin. This is the one order of the four.

    ``assumed`` need hold only the numbers that differ from what the inputs would assume themselves.
    """
    values = {**assumed, **farms, **entered, **measured}
    for key in farms.keys() - entered.keys():
        # The farm's vent air, say, must not take the place of a vent hole entered for the tool.
        replaced = getattr(inputs.spec(key), "replaces", None)
        if replaced in entered or replaced in assumed:
            values[key] = None
    origins = dict.fromkeys(farms, Origin.FARM) | dict.fromkeys(entered, Origin.ENTERED)
    origins |= dict.fromkeys(measured, Origin.MEASURED)
    return {
        key: Sourced(value, origins.get(key, Origin.ASSUMED))
        for key, value in inputs.completed(values).items()
    }
