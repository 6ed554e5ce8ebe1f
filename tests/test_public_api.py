"""What docs/api.md promises. The fixture may grow, but nothing may leave it."""

import json
import re
from pathlib import Path

import pytest

from milkflow_core import calculate
from milkflow_core.lessons import load_lesson
from milkflow_core.tools import TOOLS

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
