"""The arithmetic that ``equations`` shares with the integrator, and documents.

The integrator calls it hundreds of times a stage, on plain floats, which are faster than arrays.
"""

from collections.abc import Callable

from milkflow_core.physics.arrays import Floats, Values
from milkflow_core.physics.constants import GRAVITY


def ramp(first: Floats, last: Floats, elapsed: Floats, duration: Floats) -> Floats:
    """The head along one straight piece of the pulse."""
    return first + (last - first) * elapsed / duration


def length_left(
    slug_length: Values,
    length_loss: Values,
    farthest: Values,
    bore: Values,
    larger: Callable[[Values, Values | float], Values],
) -> Values:
    """``larger`` is ``max`` for floats and ``np.maximum`` for arrays."""
    return larger(slug_length - length_loss * larger(farthest, 0.0), bore)


def recoil(length_loss: Values, film_speed: Values) -> Values:
    """What multiplies V²/ℓ in (18)."""
    return length_loss * (1 - film_speed)


def acceleration(
    head: Values,
    speed: Values,
    length: Values,
    bore: Values,
    sine: Values,
    friction: Values,
    recoil: Values,
    momentum_coefficient: Values,
) -> Values:
    """Equations 3 and 18. The film's ``recoil`` acts only while the slug advances."""
    drive = GRAVITY * head + recoil * speed * speed * (speed > 0)
    drag = friction * speed * abs(speed) / (2 * bore)
    return (drive / length - GRAVITY * sine - drag) / momentum_coefficient
