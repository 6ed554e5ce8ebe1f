"""The names and units that people put in a header."""

import re
import unicodedata
from dataclasses import dataclass

from milkflow_core.base.specs import Number
from milkflow_core.base.units import (
    FOOT,
    INCH,
    LENGTH,
    MASS_FLOW,
    MILK_FLOW,
    NUMBER,
    POUND,
    PRESSURE,
    SHEAR_RATE,
    SMALL_LENGTH,
    STRESS,
    VACUUM,
    VISCOSITY,
    Quantity,
    Unit,
)
from milkflow_core.physics.constants import MILK_DENSITY


def words(text: str) -> list[str]:
    """Lower-case runs of letters and digits: all that counts in a name or a unit.

    >>> words("Shear_Rate [s⁻¹]")
    ['shear', 'rate', 's', '1']
    """
    text = unicodedata.normalize("NFKC", text).casefold()
    text = text.replace('"', " in ").replace("′′", " in ").replace("”", " in ")
    return re.findall(r"[^\W_]+|%", text)


def squash(text: str) -> str:
    return "".join(words(text))


# Names besides a column's own label, by its key.
_SYNONYMS = {
    "milk_flow_lpm": "flow, flow rate, milk flow rate, milk, milk rate, liquid flow, water flow, "
    "water flow rate",
    "claw_vacuum_kpa": "vacuum, vac, claw, claw vac, vacuum at claw, vacuum in claw, "
    "cluster vacuum, claw vacuum level",
    "distance_m": "dist, position, station, chainage, distance along line, distance from start",
    "height_mm": "elevation, elev, level, line height, pipe height, ht",
    "units": "units, milking units, number of units, no of units, unit count, clusters, "
    "clusters attached, attached units",
    "shear_rate_1_s": "rate, rate of shear, strain rate, shear strain rate, gamma dot, γ̇, sr",
    "shear_stress_pa": "stress, tau, τ, ss",
    "orifice": "orifice number, orifice no, orifice index, hole, hole number, hole no, outlet, "
    "outlet number, nozzle, nozzle number, port",
    "mass_flow_kg_s": "mass flow, flow rate, mass flow rate, orifice flow, discharge",
    "viscosity": "apparent viscosity, dynamic viscosity, shear viscosity, visc, eta, η",
}
_FILLERS = frozenset({"measured", "mean", "average", "avg", "the"})


def name_of(text: str) -> str:
    return "".join(token for token in words(text) if token not in _FILLERS)


def names(column: Number) -> frozenset[str]:
    known = [column.label, *_SYNONYMS.get(column.key, "").split(", ")]
    return frozenset(name_of(name) for name in known if name)


@dataclass(frozen=True)
class Product:
    """A column may be given as ``factor`` instead, to be multiplied by the column ``times``."""

    factor: Number
    times: str


PRODUCTS = {
    "shear_stress_pa": Product(
        Number("viscosity", "Viscosity", VISCOSITY, limits=(0, 1e12)), "shear_rate_1_s"
    )
}

_Spellings = dict[str, Unit]


def _spellings(*units: tuple[str, float]) -> _Spellings:
    """Each unit is its symbol and then its other spellings, with its size in SI."""
    return {
        squash(spelling): Unit(spelt.split(", ")[0], size)
        for spelt, size in units
        for spelling in spelt.split(", ")
    }


def _rates(*amounts: tuple[str, float]) -> _Spellings:
    times = (("s, sec, second", 1), ("min, minute, mn", 60), ("h, hr, hour", 3600))
    return {
        squash(amount + per + time + power): Unit(
            f"{amounts_spelt.split(', ')[0]}/{times_spelt.split(', ')[0]}", size / seconds
        )
        for amounts_spelt, size in amounts
        for times_spelt, seconds in times
        for amount in amounts_spelt.split(", ")
        for time in times_spelt.split(", ")
        for per, power in (("", ""), ("per", ""), ("", "1"))
    }


_MASSES = (("kg, kilograms", 1.0), ("g, grams", 1e-3), ("lb, lbs, pounds", POUND))
_LENGTHS = _spellings(
    ("m, metre, metres, meter, meters", 1.0),
    ("cm, centimetres, centimeters", 1e-2),
    ("mm, millimetres, millimeters", 1e-3),
    ("ft, foot, feet", FOOT),
    ("in, inch, inches", INCH),
)
_MM_HG = VACUUM.us.size / 25.4
_MILK_BY_WEIGHT = _rates(*((spelt, size / MILK_DENSITY) for spelt, size in _MASSES))
_UNITS: dict[Quantity, _Spellings] = {
    LENGTH: _LENGTHS,
    SMALL_LENGTH: _LENGTHS,
    MASS_FLOW: _rates(*_MASSES),
    MILK_FLOW: _rates(("L, litre, litres, liter, liters, ltr", 1e-3), ("mL", 1e-6))
    | _spellings(("L/min, lpm", 1e-3 / 60))
    | _MILK_BY_WEIGHT,
    VACUUM: _spellings(
        ("kPa, kilopascals", 1e3),
        ("inHg, inch Hg, inches Hg, inches of mercury, inches of Hg", VACUUM.us.size),
        ("mmHg, torr", _MM_HG),
        ("cmHg", 10 * _MM_HG),
        ("mbar, millibar, hPa", 100.0),
        ("bar", 1e5),
        ("psi", PRESSURE.us.size),
        ("Pa", 1.0),
    ),
    STRESS: _spellings(
        ("Pa, pascal, pascals, N/m2", 1.0),
        ("mPa", 1e-3),
        ("kPa", 1e3),
        ("dyn/cm², dyne/cm2, dynes/cm2, D/cm2", 0.1),
    ),
    SHEAR_RATE: _spellings(("1/s, s-1, 1/sec, sec-1, per s, per second", 1.0)),
    VISCOSITY: _spellings(
        ("mPa·s, mPa sec", 1e-3),
        ("cP, cps, centipoise", 1e-3),
        ("Pa·s, Pa sec", 1.0),
        ("P, poise", 0.1),
    ),
    NUMBER: dict.fromkeys(("count", "number", "no", "nr", "n"), NUMBER.metric),
}
# Never right for any column, but plainly units: their message can say so.
_FOREIGN = frozenset({"rpm", "%", "s", "min", "kg", "g", "lb", "l", "ml", "gpm", "cfm", "cst"})
_PLURAL_WEIGHTS = (["kgs"], ["lbs"])


def find_unit(text: str, quantity: Quantity) -> Unit | None:
    """The unit of this quantity that the text spells, in any case.

    >>> find_unit("IN. HG", VACUUM).symbol, find_unit("ft", VACUUM)
    ('inHg', None)
    """
    # "lbs" is not lb/s, and a capital M among small letters is mega, not milli.
    if words(text) in _PLURAL_WEIGHTS or "MPa" in text:
        return None
    own = {squash(unit.symbol): unit for unit in (quantity.us, quantity.metric)}
    spelling = squash(re.sub(r"^\s*/", "per ", text))
    return own.get(spelling) or _UNITS.get(quantity, {}).get(spelling)


def is_any_unit(text: str) -> bool:
    spelling = squash(text)
    return spelling in _FOREIGN or any(spelling in known for known in _UNITS.values())


def needs_unit(quantity: Quantity) -> bool:
    """Whether a bare number could mean more than one thing."""
    return len({quantity.metric, quantity.us, *_UNITS.get(quantity, {}).values()}) > 1


def is_milk_weight(unit: Unit, quantity: Quantity) -> bool:
    return quantity == MILK_FLOW and squash(unit.symbol) in _MILK_BY_WEIGHT


def unit_list(quantity: Quantity) -> str:
    """The symbols to suggest in a message."""
    if quantity == MILK_FLOW:
        return "L/min, kg/min or lb/min"
    if quantity == MASS_FLOW:
        return "kg/s, g/s, kg/min, kg/h or lb/min"
    units = (quantity.metric, quantity.us, *_UNITS.get(quantity, {}).values())
    *others, last = dict.fromkeys(unit.symbol for unit in units)
    return f"{', '.join(others)} or {last}" if others else last
