"""Putting a whole other farm in a design, so that no entry of the old one is left to clash."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from milkflow_core.base.tables import Table
from milkflow_core.design.farm import Farm
from milkflow_core.saved._measured import after_a_new_farm, after_the_old_farm
from milkflow_core.saved.design import FOLLOWED, OWNERS, SCHEMA, Change, Design, Stored


def _swapped(design: Design, other: Design) -> Design:
    """The design with all that the other holds for the farm, and nothing of its own farm."""

    def swapped(own: Stored, others: Stored) -> Stored:
        kept = {at: value for at, value in own.items() if at[0] != Farm.SECTION}
        return kept | {at: value for at, value in others.items() if at[0] == Farm.SECTION}

    entered, kept = swapped(design.entered, other.entered), swapped(design.kept, other.kept)
    return replace(design, entered=entered, kept=kept)


def with_new_farm(design: Design, values: Mapping[str, Any]) -> Design:
    """The design with a farm of these keyed values alone. A machine test keeps its readings."""
    new = _swapped(design, Design().with_values(Farm, values))
    return replace(new, entered=after_a_new_farm(design.entered, new.entered))


def with_farm_of(design: Design, before: Design) -> Design:
    """The design with the farm that it had ``before``, and the readings that spoke for that."""
    old = _swapped(design, before)
    return replace(old, entered=after_the_old_farm(before.entered, old.entered))


def is_the_farm(design: Design, values: Mapping[str, Any]) -> bool:
    return not design.measured(Farm) and design.own(Farm) == design.entries(Farm) == values


def replaced_by(design: Design, values: Mapping[str, Any]) -> list[Change]:
    """Each entry or reading that a farm of these values would change, or clear (to None)."""
    known = design.known(Farm)
    return [
        Change(Farm.SECTION, spec, known[key], values.get(key))
        for key, spec in Farm.by_key().items()
        if key in known and known[key] != values.get(key)
    ]


def holds_readings(design: Design) -> bool:
    """Whether a table was entered for a tool that judges it on the farm."""
    return any(
        isinstance(SCHEMA[section][key], Table) and value
        for (section, key), value in design.entered.items()
        if issubclass(OWNERS[section], Farm) or OWNERS[section] in FOLLOWED
    )
