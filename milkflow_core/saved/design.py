"""Every value on every page, in the units that the keys name."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Choice, Spec, Words
from milkflow_core.tools import TOOLS

Sections = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True, kw_only=True)
class ReportInputs(Inputs):
    SECTION = "report"

    farm_name: str = declare(Words("farm_name", "Farm name", default="", max_length=120))
    notes: str = declare(Words("notes", "Notes", default="", max_length=2000))
    paper: str = declare(
        Choice("paper", "Paper size", default="A4", options={"A4": "A4", "Letter": "Letter"})
    )


def _schema() -> dict[str, dict[str, Spec]]:
    schema: dict[str, dict[str, Spec]] = {}
    classes: list[type[Inputs]] = [ReportInputs, *(tool.inputs for tool in TOOLS.values())]
    for inputs in classes:
        for key, section in inputs.sections().items():
            schema.setdefault(section, {}).setdefault(key, inputs.spec(key))
    return schema


SCHEMA = _schema()


def _defaults() -> Sections:
    return {
        section: {key: spec.check(spec.default) for key, spec in specs.items()}
        for section, specs in SCHEMA.items()
    }


@dataclass(frozen=True)
class Change:
    section: str
    spec: Spec
    before: Any
    after: Any


@dataclass(frozen=True)
class Design:
    """Never changed in place. ``before`` is the design pinned for comparison, if any.

    Each value is possible on its own. Values that clash are kept, and the tool reports them.
    """

    sections: Sections = field(default_factory=_defaults)
    before: Sections | None = None

    def values(self, inputs: type[Inputs]) -> dict[str, Any]:
        return {key: self.sections[section][key] for key, section in inputs.sections().items()}

    def with_values(self, inputs: type[Inputs], values: Mapping[str, Any]) -> Self:
        sections = dict(self.sections)
        for key, value in values.items():
            checked, section = inputs.spec(key).check(value), inputs.sections()[key]
            sections[section] = {**sections[section], key: checked}
        return replace(self, sections=sections)

    def pinned(self) -> Self:
        return replace(self, before=self.sections)

    def unpinned(self) -> Self:
        return replace(self, before=None)

    def changes(self) -> list[Change]:
        """What differs from the pinned design."""
        before = self.before or self.sections
        return [
            Change(section, spec, before[section][key], self.sections[section][key])
            for section, specs in SCHEMA.items()
            for key, spec in specs.items()
            if before[section][key] != self.sections[section][key]
        ]
