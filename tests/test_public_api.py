"""What docs/api.md promises. The fixture may grow, but nothing may leave it."""

import inspect
import json
import re
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pytest

from milkflow_core import calculate
from milkflow_core.lessons import load_lesson
from milkflow_core.moved import MOVED
from milkflow_core.tools import TOOLS
from tests.test_architecture import PAPERS

ROOT = Path(__file__).parent.parent
PROMISED = json.loads((ROOT / "tests/fixtures/public-keys.json").read_text())


@pytest.mark.parametrize("name", PROMISED)
def test_released_keys_and_fields_are_still_there(name):
    inputs, promised = TOOLS[name].inputs, PROMISED[name]
    assert set(promised["inputs"].split()) <= inputs.by_key().keys()
    assert set(promised["fields"].split()) <= inputs.specs().keys()
    assert set(promised["outputs"].split()) <= calculate(name).keys()


def test_the_lesson_in_the_docs_runs(tmp_path):
    text = (ROOT / "docs/teaching.md").read_text("utf-8")
    (tmp_path / "slope.toml").write_text(re.search(r"```toml\n(.*?)```", text, re.S)[1], "utf-8")
    lesson = load_lesson(tmp_path / "slope.toml")
    assert lesson.choices[lesson.right] == "About half as much again"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize("name", (ROOT / "tests/fixtures/released-modules.txt").read_text().split())
def test_every_released_module_can_still_be_imported(name):
    assert find_spec(name)
    if not name.endswith((".shell", ".__main__")):  # Importing these runs the app.
        assert import_module(name) is import_module(MOVED.get(name, name))


def test_a_models_solve_stays_a_function_beside_the_module_of_that_name():
    for model in PAPERS:
        import_module(f"milkflow_core.{model}.solve")
        assert inspect.isfunction(import_module(f"milkflow_core.{model}").solve)


@pytest.mark.parametrize("model", PAPERS)
def test_every_public_equation_is_documented_in_full(model):
    equations = import_module(f"milkflow_core.{model}").equations
    listed = (ROOT / f"docs/models/{model.replace('_', '-')}.md").read_text("utf-8")
    for name in equations.__all__:
        if inspect.isfunction(function := getattr(equations, name)):
            parts = ["Args:", "Returns:", "Tested:", "Source:", ">>>"]
            parts += [f"{argument}:" for argument in inspect.signature(function).parameters]
            assert [part for part in parts if part not in function.__doc__] == [], name
            assert Any not in function.__annotations__.values()
            assert f"`{name}" in listed
