"""run.py in a stand-in checkout, whose pins name small wheels made here."""

import json
import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

import run
from benchmarks.launch import ROOT

pytestmark = pytest.mark.install

REPORT = """
import json, os, sys
import cow
def main():
    print(json.dumps([cow.VERSION, sys.argv[1:], os.getcwd(), sys.prefix]))
    return 3
"""


def make_wheel(folder, name, version, files):
    info = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(
            f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}"
        )
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")
        for path, text in files.items():
            wheel.writestr(path, text)


def make_checkout(parent):
    folder = parent.resolve() / "dairy étable"
    (folder / "milkflow_ui").mkdir(parents=True)
    shutil.copy(ROOT / "run.py", folder)
    (folder / "milkflow_ui/cli.py").write_text(REPORT)
    (folder / "requirements.txt").write_text("cow==1")
    (folder / "requirements-test.txt").write_text("cow==1\npytest==1")
    for version in (1, 2):
        make_wheel(parent, "cow", version, {"cow.py": f"VERSION = {version}"})
    make_wheel(parent, "pytest", 1, {"pytest.py": f"{REPORT}\nsys.exit(main() + 1)"})
    return folder


def launch(checkout, *arguments, **env):
    return subprocess.run(
        [sys.executable, checkout / "run.py", *arguments],
        cwd=checkout.parent,
        env=os.environ | env | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": checkout.parent.as_uri()},
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def first_launch(tmp_path_factory):
    checkout = make_checkout(tmp_path_factory.mktemp("first"))
    return checkout, launch(checkout, "--server.port", "9000")


@pytest.fixture
def checkout(tmp_path):
    return make_checkout(tmp_path)


@pytest.fixture
def launched(checkout, first_launch):
    """A checkout as its first launch leaves it. Copying .venv is much quicker than making it."""
    shutil.copytree(first_launch[0] / ".venv", checkout / ".venv", symlinks=True)
    return checkout


def test_the_first_launch_installs_and_hands_over(first_launch):
    checkout, first = first_launch
    assert first.returncode == 3, first.stderr
    expected = [1, ["--server.port", "9000"], str(checkout.parent), str(checkout / ".venv")]
    assert json.loads(first.stdout) == expected
    assert "Installing" in first.stderr


def test_it_installs_only_when_the_pins_change(launched):
    second = launch(launched)
    assert (second.returncode, second.stderr) == (3, "")

    tests = launch(launched, "test", "-k", "two words")
    assert tests.returncode == 4
    assert json.loads(tests.stdout)[1:3] == [["-k", "two words"], str(launched)]
    assert launch(launched).stderr == ""

    (launched / "requirements.txt").write_text("cow==2")
    assert json.loads(launch(launched).stdout)[0] == 2


def test_a_failed_install_is_explained_and_tried_again(launched):
    (launched / ".venv/requirements.installed").unlink()  # As before a first install.
    (launched / "requirements.txt").write_text("cow==3")
    failed = launch(launched)
    assert failed.returncode == 1
    assert "did not install" in failed.stderr
    make_wheel(launched.parent, "cow", 3, {"cow.py": "VERSION = 3"})
    assert json.loads(launch(launched).stdout)[0] == 3


def test_an_environment_that_lost_its_python_is_made_again(launched):
    (launched / os.path.relpath(run.PYTHON, run.ROOT)).unlink()
    again = launch(launched)
    assert "Installing" in again.stderr
    assert again.returncode == 3


def as_python(minor, checkout):
    """Launch it with a Python that gives another version as its own."""
    pretend = (
        f"import runpy, sys; sys.version_info = (3, {minor}, 0); sys.version = '3.{minor}.0'; "
        "runpy.run_path(sys.argv.pop(), run_name='__main__')"
    )
    command = [sys.executable, "-c", pretend, checkout / "run.py"]
    return subprocess.run(command, cwd=checkout.parent, capture_output=True, text=True)


@pytest.mark.parametrize("minor", [10, 15])
def test_another_python_is_told_at_once_which_ones_work(checkout, minor):
    refused = as_python(minor, checkout)
    assert refused.returncode == 1
    assert refused.stderr.startswith(f"MilkFlow runs on Python 3.11 to 3.14; this is 3.{minor}.0.")
    assert refused.stderr.endswith(" run.py\n")
    assert not (checkout / ".venv").exists()


def test_a_newer_python_still_starts_an_environment_that_works(launched):
    assert as_python(15, launched).returncode == 3


def test_an_environment_left_by_an_unsupported_python_is_made_again(launched):
    site_packages = next((launched / ".venv").rglob("site-packages"))
    (site_packages / "newer.pth").write_text("import sys; sys.version_info = (3, 15, 0)")
    again = launch(launched)
    assert (again.returncode, "Installing" in again.stderr) == (3, True)


def test_the_docs_name_the_same_pythons():
    supported = "Python {}.{} to {}.{}".format(*run.OLDEST_PYTHON, *run.NEWEST_PYTHON)
    for page in ("README.md", "docs/hosting.md"):
        assert supported in (ROOT / page).read_text("utf-8")


def test_without_ensurepip_the_systems_pip_installs_into_the_environment(checkout):
    """As on Debian and Ubuntu without python3-venv."""
    venv.create(checkout / ".venv")
    shadow = checkout.parent / "shadow"
    shadow.mkdir()
    (shadow / "ensurepip.py").write_text("raise SystemExit(1)")
    done = launch(checkout, PYTHONPATH=str(shadow))
    assert done.returncode == 3, done.stderr
    assert not list((checkout / ".venv").rglob("pip"))
