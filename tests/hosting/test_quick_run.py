"""Which tests a run picks, in a stand-in checkout with the real conftest.py and settings."""

import re
import shutil
import subprocess
import sys

import pytest

from benchmarks.launch import ROOT

FILES = {
    "tests/test_model.py": "def test_model(): pass",
    "tests/browser/test_page.py": "def test_page(): pass",
    "tests/browser/test_proxy.py": "@pytest.mark.hosting\ndef test_proxy(): pass",
    "tests/ui/test_stray.py": "@pytest.fixture\ndef browser(): pass\ndef test_stray(browser): pass",
    "tests/hosting/test_setup.py": (
        "def test_pins(): pass\n@pytest.mark.install\ndef test_wheel(): pass"
    ),
}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checkout")
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"import pytest\n{text}\n")
    return folder


def run_pytest(checkout, arguments):
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "-rp"]
    done = subprocess.run(command + arguments.split(), cwd=checkout, capture_output=True, text=True)
    assert done.returncode in (0, pytest.ExitCode.NO_TESTS_COLLECTED), done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("arguments", "ran", "left_out"),
    [
        ("", "model pins", "2 browser, 1 hosting, 1 install"),
        ("tests -k page", "", "1 browser"),
        ("--all", "model pins page proxy stray wheel", ""),
        ("tests/browser tests/hosting/test_setup.py::test_wheel", "page proxy wheel", ""),
        ("-m browser", "page proxy stray", ""),
    ],
)
def test_slow_tests_run_only_when_asked_for(checkout, arguments, ran, left_out):
    output = run_pytest(checkout, arguments)
    assert set(re.findall(r"PASSED .*::test_(\w+)", output)) == set(ran.split()), output
    assert "".join(re.findall(r"left out: (.*)\. Add --all", output)) == left_out


def test_only_the_quick_run_is_spread_over_the_cores(checkout, monkeypatch):
    pytest.importorskip("xdist", reason="Without pytest-xdist every run uses one core.")
    monkeypatch.setenv("PYTEST_XDIST_AUTO_NUM_WORKERS", "2")
    quick = run_pytest(checkout, "-p xdist.plugin")
    assert "2 workers [2 items]" in quick
    assert "left out: 2 browser, 1 hosting, 1 install." in quick
    assert "workers" not in run_pytest(checkout, "-p xdist.plugin --all")
