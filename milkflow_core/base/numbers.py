"""Numbers as people type them."""

import math
import re

from milkflow_core.base.validity import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
# Thousands mark, then the decimal marks that can go with it.
_GROUPED = [
    (mark, re.compile(rf"[+-]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+([{decimal}]\d*)?"))
    for mark, decimal in ((",", "."), (".", ","), (" ", ".,"), ("'", ".,"))
]
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "’": "'"})


def parse_number(typed: str) -> float:
    """Read a number with a decimal point or comma; refuse one that could mean two things.

    >>> parse_number("2,5"), parse_number("0,125"), parse_number("1,250.5")
    (2.5, 0.125, 1250.5)
    >>> parse_number("1,250")
    Traceback (most recent call last):
    milkflow_core.base.validity.InputError: "1,250" could mean 1.25 or 1250. Type one of those.
    """
    text = typed.translate(_LOOKALIKES).strip()
    if _COMMA_OR_THOUSANDS.fullmatch(text):
        small, large = float(text.replace(",", ".")), text.replace(",", "")
        raise InputError(f'"{text}" could mean {small:g} or {large}. Type one of those.')
    if not _PLAIN.fullmatch(text):
        mark = next((mark for mark, pattern in _GROUPED if pattern.fullmatch(text)), None)
        text = (text.replace(mark, "") if mark else text).replace(",", ".")
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise InputError(f"{quoted(typed)} is not a number.")
    return float(text)


def quoted(value: object) -> str:
    """Quote what a user gave, on one short line."""
    text = " ".join(str(value).split())
    text = "".join(character if character.isprintable() else "?" for character in text[:41])
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'
