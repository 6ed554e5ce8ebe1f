"""Numbers written as text, and the decimal mark that a whole file uses."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from milkflow_core.base.numbers import quoted
from milkflow_core.base.validity import InputError

Decimal = Literal["auto", "point", "comma"]

_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'"})
_LONGEST = 60
# A number, then perhaps a unit.
_PARTS = re.compile(
    r"([+-]?[\d.,' ]*\d[.,]?(?:e[+-]?\d{1,3})?) ?((?:[a-z\"/]|(?<= )1/).*)?", re.ASCII | re.I
)


def _pattern(mark: str, groups: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?P<group>[{groups}])\d{{3}}((?P=group)\d{{3}})*"
    return re.compile(rf"[+-]?(({whole})([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?", re.ASCII | re.I)


_WITH_POINT, _WITH_COMMA = _pattern(".", ", '"), _pattern(",", ". '")
_DROP_FOR_POINT, _DROP_FOR_COMMA = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")


@dataclass(frozen=True, slots=True)
class Written:
    """What a cell means with a decimal point and with a decimal comma; None if nothing."""

    text: str
    point: float | None
    comma: float | None
    unit_text: str

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma


def parse(text: str) -> Written | None:
    """Both readings of a cell, or None if it is no number.

    >>> parse("1,250"), parse("2,5 kPa").comma
    (Written(text='1,250', point=1250.0, comma=1.25, unit_text=''), 2.5)
    """
    if len(text) > _LONGEST:
        return None
    plain = text
    if not text.isascii():
        # Powers stay as they are, lest 10² become 102.
        plain = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
        ).translate(_LOOKALIKES)
    # Spreadsheets mark a number as text with a leading apostrophe, or as ="1.5".
    if plain.startswith('="') and plain.endswith('"'):
        plain = plain[2:-1]
    elif plain.startswith("'"):
        plain = plain.strip("'")
    parts = _PARTS.fullmatch(plain)
    if not parts:
        return None
    digits = parts[1]
    point = float(digits.translate(_DROP_FOR_POINT)) if _WITH_POINT.fullmatch(digits) else None
    comma = float(digits.translate(_DROP_FOR_COMMA)) if _WITH_COMMA.fullmatch(digits) else None
    if "e" in digits.lower() and point is not None and comma is not None:
        # Nobody groups thousands before an exponent.
        point, comma = (None, comma) if "," in digits else (point, None if "." in digits else comma)
    return None if point is None and comma is None else Written(text, point, comma, parts[2] or "")


class Marks:
    """Decides the decimal mark from the user's choice, or from the cells that leave no doubt."""

    def __init__(self, cells: Iterable[Written], choice: Decimal, separator: str | None) -> None:
        cells = list(cells)
        point = next((cell for cell in cells if cell.comma is None), None)
        comma = next((cell for cell in cells if cell.point is None), None)
        self._chosen = choice != "auto"
        self._mark: Decimal = choice
        self.steps: list[str] = []
        if self._chosen:
            self.steps.append(f"Decimal {choice}, as you chose.")
        elif point and comma:
            both = f"{quoted(point.text)} and {quoted(comma.text)}"
            self.steps.append(f"Both decimal points and decimal commas are used, as in {both}.")
        elif proof := point or comma:
            self._mark = "point" if point else "comma"
            self.steps.append(f"Decimal {self._mark}, as in {quoted(proof.text)}.")
        elif separator == "," and not any("," in cell.text for cell in cells):
            self._mark = "point"
            self.steps.append("Decimal point, as commas separate the columns.")
        doubtful = next((cell for cell in cells if cell.ambiguous), None)
        if doubtful and self._mark != "auto":
            self.steps.append(f"So {quoted(doubtful.text)} is {self.value(doubtful):g}.")

    def value(self, cell: Written) -> float:
        if self._mark == "auto" and cell.ambiguous:
            small, large = sorted((cell.point or 0, cell.comma or 0), key=abs)
            raise InputError(
                f"{quoted(cell.text)} could mean {small:g} or {large:g}. Choose the decimal "
                "mark, point or comma, and it will apply to the whole table."
            )
        order = (cell.comma, cell.point) if self._mark == "comma" else (cell.point, cell.comma)
        value = order[0] if order[0] is not None or self._chosen else order[1]
        if value is None:
            raise InputError(
                f"{quoted(cell.text)} is not a number with a decimal {self._mark}. "
                "Correct it, or choose the other decimal mark."
            )
        return value
