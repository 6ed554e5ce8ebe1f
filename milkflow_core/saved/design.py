"""What was entered on every page, in the units that the keys name. The rest is assumed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Choice, Spec, Words
from milkflow_core.design.farm import Farm
from milkflow_core.tools import TOOLS

# A section and a key, such as ("farm", "units").
Address = tuple[str, str]
Stored = Mapping[Address, Any]


@dataclass(frozen=True, kw_only=True)
class ReportInputs(Inputs):
    SECTION = "report"

    farm_name: str = declare(Words("farm_name", "Farm name", default="", max_length=120))
    adviser: str = declare(Words("adviser", "Adviser", default="", max_length=120))
    visit_date: str = declare(
        Words("visit_date", "Date of the visit, if not today", default="", max_length=40)
    )
    notes: str = declare(Words("notes", "Notes", default="", max_length=2000))
    paper: str = declare(
        Choice("paper", "Paper size", default="A4", options={"A4": "A4", "Letter": "Letter"})
    )


# Each section of a design, and the inputs that complete it.
OWNERS: dict[str, type[Inputs]] = {str(ReportInputs.SECTION): ReportInputs} | {
    str(tool.inputs.SECTION): tool.inputs for tool in TOOLS.values()
}
SCHEMA: dict[str, dict[str, Spec]] = {
    section: {key: inputs.spec(key) for key, held in inputs.sections().items() if held == section}
    for section, inputs in OWNERS.items()
}
FOLLOWED = {tool.inputs: tool.followed for tool in TOOLS.values() if tool.followed}


def address_of(inputs: type[Inputs], key: str) -> Address:
    return inputs.sections()[key], key


def _by_key(stored: Stored, inputs: type[Inputs]) -> dict[str, Any]:
    sections = inputs.sections()
    return {key: value for (section, key), value in stored.items() if sections.get(key) == section}


def _without(stored: Stored, addresses: Iterable[Address]) -> Stored:
    gone = set(addresses)
    return {address: value for address, value in stored.items() if address not in gone}


@dataclass(frozen=True)
class Change:
    section: str
    spec: Spec
    before: Any
    after: Any
    newly_entered: bool = False


@dataclass(frozen=True)
class Design:
    """Never changed in place. ``before`` is the design pinned for comparison, if any.

    ``kept`` holds assumed values that a saved design brought with it, where today's would differ.
    Each value is possible on its own. Values that clash are stored, and the tool reports them.
    """

    entered: Stored = field(default_factory=dict)
    kept: Stored = field(default_factory=dict)
    before: "Design | None" = None

    @cached_property
    def farm(self) -> Farm:
        return Farm.from_keys(self.entries(Farm), _by_key(self.kept, Farm))

    def entries(self, inputs: type[Inputs]) -> dict[str, Any]:
        return _by_key(self.entered, inputs)

    def own(self, inputs: type[Inputs]) -> dict[str, Any]:
        """The values stored for these inputs, entered or kept."""
        return _by_key(self.kept, inputs) | self.entries(inputs)

    def from_farm(self, inputs: type[Inputs]) -> dict[str, Any]:
        """What the farm gives a tool that follows it, whether or not the tool has its own."""
        link = FOLLOWED.get(inputs)
        if link is None:
            return {}
        if link.values not in self._given:
            self._given[link.values] = link.values(self.farm)
        return dict(self._given[link.values])

    @cached_property
    def _given(self) -> dict[object, Mapping[str, Any]]:
        return {}

    def values(self, inputs: type[Inputs]) -> Mapping[str, Any]:
        """Every keyed value of these inputs: their own, or else the farm's, or else assumed."""
        if inputs not in self._values:
            own, link = self.own(inputs), FOLLOWED.get(inputs)
            supplied = {**link.suggested, **self.from_farm(inputs)} if link else {}
            # A farm's value must not take the place of one that the tool has for itself.
            for key in supplied:
                if getattr(inputs.spec(key), "replaces", None) in own:
                    supplied[key] = None
            self._values[inputs] = inputs.completed(supplied | own)
        return self._values[inputs]

    @cached_property
    def _values(self) -> dict[type[Inputs], Mapping[str, Any]]:
        return {}

    def with_values(self, inputs: type[Inputs], values: Mapping[str, Any]) -> Self:
        """Enter keyed values. An optional one given as None is no longer entered."""
        checked = {key: inputs.spec(key).check(value) for key, value in values.items()}
        entries = {address_of(inputs, key): value for key, value in checked.items()}
        cleared = [
            address_of(inputs, key)
            for key, value in checked.items()
            if value is None and self.from_farm(inputs).get(key) is None
        ]
        return self._moved_to(inputs, _without({**self.entered, **entries}, cleared), entries)

    def without(self, inputs: type[Inputs], keys: Iterable[str]) -> Self:
        """Put these keys back to assumed."""
        addresses = [address_of(inputs, key) for key in keys]
        return self._moved_to(inputs, _without(self.entered, addresses), addresses)

    def following_farm(self, inputs: type[Inputs]) -> Self:
        """Drop a tool's own values wherever the farm has one."""
        suggested = FOLLOWED[inputs].suggested.keys() - self.entries(inputs).keys()
        return self.without(inputs, [*self.from_farm(inputs), *suggested])

    def _moved_to(self, inputs: type[Inputs], entered: Stored, touched: Iterable[Address]) -> Self:
        """A kept value gives way once it is touched, or an entry changes what is assumed for it."""
        if not self.kept:
            return replace(self, entered=entered)
        old, new = (inputs.completed(_by_key(each, inputs)) for each in (self.entered, entered))
        reassumed = [address_of(inputs, k) for k in _by_key(self.kept, inputs) if old[k] != new[k]]
        return replace(self, entered=entered, kept=_without(self.kept, [*touched, *reassumed]))

    def pinned(self) -> Self:
        return replace(self, before=self.unpinned())

    def unpinned(self) -> Self:
        return replace(self, before=None)

    @cached_property
    def sections(self) -> Mapping[str, Mapping[str, Any]]:
        """Every value by section, but for those that a tool takes from the farm."""
        found = {}
        for section, inputs in OWNERS.items():
            values, borrowed = self.values(inputs), self.from_farm(inputs).keys() - self.own(inputs)
            found[section] = {key: values[key] for key in SCHEMA[section] if key not in borrowed}
        return found

    def changes(self) -> list[Change]:
        """What differs from the pinned design, or has been entered since."""
        if self.before is None:
            return []
        found = []
        for section, inputs in OWNERS.items():
            old, new = self.before.values(inputs), self.values(inputs)
            listed = self.sections[section].keys() | self.before.sections[section].keys()
            for key, spec in SCHEMA[section].items():
                address = (section, key)
                confirmed = address in self.entered and address not in self.before.entered
                if key in listed and (old[key] != new[key] or (confirmed and section == "farm")):
                    found.append(Change(section, spec, old[key], new[key], confirmed))
        return found
