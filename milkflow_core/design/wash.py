"""The water and air that a wash slug needs to reach the receiver whole."""

from typing import Any

from milkflow_core.geometry import circle_area

WASH_SPEED = 8.0
# Machine testers round the atmosphere to this, and their published figures depend on it.
TESTERS_ATMOSPHERE = 100e3


def wash_air(bore: Any, vacuum: Any, speed: Any = WASH_SPEED) -> Any:
    """Free air (m³/s) that drives a slug at ``speed`` (m/s). Bore in m, vacuum in Pa; takes arrays.

    >>> round(wash_air(0.073, 44e3) * 60_000)
    1125
    """
    return circle_area(bore) * speed * (TESTERS_ATMOSPHERE - vacuum) / TESTERS_ATMOSPHERE
