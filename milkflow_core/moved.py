"""Keeps every released module importable under its old name, with the names that it had."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from milkflow_core._retired import attach as _retired

MOVED = {
    "milkflow_core.comparison": "milkflow_core.evidence.comparison",
    "milkflow_core.constants": "milkflow_core.physics.constants",
    "milkflow_core.design.checks": "milkflow_core.design.system.checks",
    "milkflow_core.design.fixes": "milkflow_core.design.system.fixes",
    "milkflow_core.design.levers": "milkflow_core.design.farm.levers",
    "milkflow_core.friction": "milkflow_core.physics.friction",
    "milkflow_core.geometry": "milkflow_core.physics.geometry",
    "milkflow_core.herd": "milkflow_core.reference.herd",
    "milkflow_core.hose.correlations": "milkflow_core.hose.equations",
    "milkflow_core.hose.result": "milkflow_core.hose.solve",
    "milkflow_core.inputs": "milkflow_core.base.inputs",
    "milkflow_core.liquids": "milkflow_core.reference.liquids",
    "milkflow_core.manifold.result": "milkflow_core.manifold.solve",
    "milkflow_core.numbers": "milkflow_core.base.numbers",
    "milkflow_core.practice": "milkflow_core.reference.practice",
    "milkflow_core.reader.header": "milkflow_core.reader.columns",
    "milkflow_core.rheology": "milkflow_core.physics.rheology",
    "milkflow_core.slug.result": "milkflow_core.slug.solve",
    "milkflow_core.specs": "milkflow_core.base.specs",
    "milkflow_core.taitel_dukler": "milkflow_core.milkline.taitel_dukler",
    "milkflow_core.text": "milkflow_core.base.text",
    "milkflow_core.units": "milkflow_core.base.units",
    "milkflow_core.validity": "milkflow_core.base.validity",
    "milkflow_ui.frame": "milkflow_ui.app.frame",
    "milkflow_ui.glossary": "milkflow_ui.views.glossary",
    "milkflow_ui.lesson_library": "milkflow_ui.app.lesson_library",
    "milkflow_ui.navigation": "milkflow_ui.app.navigation",
    "milkflow_ui.page": "milkflow_ui.app.page",
    "milkflow_ui.server": "milkflow_ui.app.server",
    "milkflow_ui.session": "milkflow_ui.app.session",
    "milkflow_ui.shell": "milkflow_ui.app.shell",
    "milkflow_ui.widgets.answer": "milkflow_ui.widgets.details",
}


class _OldNames(MetaPathFinder, Loader):
    """Answers an old name with the very module that has the new one."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def _attach_retired(module: ModuleType) -> None:
    old_names = {old for old, new in MOVED.items() if new == module.__name__}
    _retired.attach(module, {module.__name__, *old_names})


class _WithRetiredNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _attach_retired(module)


class _RetiredNames(MetaPathFinder, Loader):
    """Loads the modules that have retired names, and stands in for those with nothing else left."""

    _homes = frozenset(MOVED.get(home, home) for home in _retired.HOMES)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self._homes:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(name, self, is_package=True)
        spec.loader = _WithRetiredNames(name, spec.origin)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        _attach_retired(module)


sys.meta_path.append(_OldNames())
sys.meta_path.insert(0, _RetiredNames())
