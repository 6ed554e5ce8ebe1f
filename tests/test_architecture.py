"""Imports point pages → ui → registry → decisions → models → shared parts."""

import ast
from pathlib import Path

import pytest

from milkflow_ui.navigation import ENTRIES, HOME_GROUPS

ROOT = Path(__file__).parent.parent
CORE_LAYERS = {
    1: {"milkline", "slug", "hose", "full_pipe", "manifold"},
    2: {"design", "measurements", "evidence"},
    3: {"tools", "saved", "lessons", "__init__"},
}
NO_STREAMLIT = ("milkflow_core", "milkflow_ui/views", "milkflow_ui/charts", "milkflow_ui/exports")


def layer(parts):
    if parts[0] != "milkflow_core":
        return {"milkflow_ui": 4, "pages": 5, "benchmarks": 6, "tests": 6}.get(parts[0], -1)
    name = parts[1] if len(parts) > 1 else "__init__"
    return next((number for number, names in CORE_LAYERS.items() if name in names), 0)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("folder", ["milkflow_core", "milkflow_ui", "pages"])
def test_imports_point_one_way(folder):
    for path in (ROOT / folder).rglob("*.py"):
        relative = path.relative_to(ROOT)
        for imported in imports(path):
            assert layer(imported) <= layer(relative.with_suffix("").parts), (relative, imported)
            banned = {"fluids", "wntr"}
            if relative.as_posix().startswith(NO_STREAMLIT):
                banned |= {"streamlit", "plotly"}
            if folder == "pages":
                banned |= {"numpy", "scipy", "math"}
            assert imported[0] not in banned, (relative, imported)


def test_every_page_is_in_the_menu_and_on_the_home_page():
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == ENTRIES.keys()
    routed = {name for names in HOME_GROUPS.values() for name in names}
    assert routed == ENTRIES.keys() - {"home", "system"}
