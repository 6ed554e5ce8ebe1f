"""Air pressure against altitude."""

from milkflow_core.physics.arrays import Floats


def pressure_share(altitude: Floats) -> Floats:
    """Air pressure at this altitude (m) over that at sea level, in the standard atmosphere.

    >>> pressure_share(0.0), round(pressure_share(2000.0), 4)
    (1.0, 0.7846)
    """
    return (1 - 2.25577e-5 * altitude) ** 5.25588
