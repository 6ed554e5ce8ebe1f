"""Imports point pages → ui → registry → decisions → models → shared parts."""

import ast
from pathlib import Path

import pytest

from milkflow_ui.app.navigation import ENTRIES, HOME_GROUPS

ROOT = Path(__file__).parent.parent
PAPERS = ("milkline", "slug", "hose", "full_pipe", "manifold")
CORE_LAYERS = (
    {"physics", "version", "moved"},
    {"base"},
    {"reference", "reader"},
    set(PAPERS),
    {"design", "measurements", "evidence"},
    {"tools"},
    {"saved"},
    {"worksheet"},
    {"calculation", "lessons"},
)
NO_STREAMLIT = ("milkflow_core", "milkflow_ui/views", "milkflow_ui/charts", "milkflow_ui/exports")


def layer(parts):
    if parts[0] != "milkflow_core":
        return {"milkflow_ui": 20, "pages": 21, "benchmarks": 22, "tests": 22}.get(parts[0], -1)
    name = parts[1] if len(parts) > 1 else "__init__"
    if name == "_retired" and parts[2] in ("attach", "names"):
        name = "moved"  # The adapters beside them stand above the whole core.
    return next((index for index, names in enumerate(CORE_LAYERS) if name in names), 10)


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


@pytest.mark.parametrize("paper", PAPERS)
def test_the_papers_have_one_shape_and_their_equations_stand_alone(paper):
    folder = ROOT / "milkflow_core" / paper
    assert {"equations", "inputs", "solve", "verdict"} <= {
        path.stem for path in folder.glob("*.py")
    }
    for imported in imports(folder / "equations.py"):
        assert not {"base", "inputs", "solve", "verdict"} & set(imported), imported
