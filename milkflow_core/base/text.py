"""Sentences that know their wording in both unit systems."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal, Self

System = Literal["metric", "us"]


class Text(str):
    """A metric string that also carries its wording in US units."""

    us: str

    def __new__(cls, metric: str, us: str | None = None) -> Self:
        text = super().__new__(cls, metric)
        text.us = str(metric) if us is None else us
        return text


def shown(text: object, system: System) -> str:
    """The wording of any value in one unit system."""
    return text.us if system == "us" and isinstance(text, Text) else str(text)


def say(template: str, *parts: object, **named: object) -> Text:
    """Fill a template in both systems. An f-string would lose the US wording.

    >>> say("Lift is {lift}.", lift=Text("1 m", "3.28 ft")).us
    'Lift is 3.28 ft.'
    """
    us_parts = [shown(part, "us") for part in parts]
    us_named = {name: shown(part, "us") for name, part in named.items()}
    return Text(template.format(*parts, **named), template.format(*us_parts, **us_named))


def join(parts: Iterable[str], separator: str = " ") -> Text:
    """Join the parts that are not empty, in both systems."""
    kept = [part for part in parts if part]
    return Text(separator.join(kept), separator.join(shown(part, "us") for part in kept))


def plural(count: int, one: str, many: str | None = None) -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def format_number(value: float, digits: int = 3) -> str:
    """Round to significant digits, keeping whole units and using no thousands mark.

    >>> [format_number(x) for x in (71.634, 1125.2, 0.5, 0.00123456, 0, 2.5e-9)]
    ['71.6', '1125', '0.5', '0.00123', '0', '2.5e-09']
    """
    return _formatted(float(value), digits)


@lru_cache(maxsize=2048)  # The same limits are worded hundreds of times in a search for fixes.
def _formatted(value: float, digits: int) -> str:
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    rounded = f"{value:.{decimals}f}"
    return rounded.rstrip("0").rstrip(".") if decimals else rounded


def format_toward(value: float, digits: int, way: Callable[[float], int]) -> str:
    """The same, rounded by ``math.ceil`` or ``math.floor``.

    >>> format_toward(0.7874, 3, math.ceil), format_toward(7.878, 3, math.floor)
    ('0.788', '7.87')
    """
    step = 10.0 ** min(math.floor(math.log10(abs(value) or 1)) + 1 - digits, 0)
    return format_number(way(round(value / step, 6)) * step, digits)
