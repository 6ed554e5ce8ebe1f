"""Install MilkFlow's pinned packages into .venv, then start the app or its tests.

python run.py [options]        start the app; takes whatever the milkflow command takes
python run.py test [options]   run the quick tests and doctests; options go to pytest
python run.py test --all       run the browser, install and hosting tests too
"""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# The pins have wheels for these. On any other, pip would try to compile NumPy and SciPy.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
# Runs the checkout's code without changing folder, so that relative paths stay the user's.
MILKFLOW = (
    "import sys; sys.path.insert(0, sys.argv.pop(1)); "
    "from milkflow_ui.cli import main; sys.exit(main())"
)


def succeeds(*command: str) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def is_supported(python: str) -> bool:
    test = f"import sys; sys.exit(not {OLDEST_PYTHON} <= sys.version_info[:2] <= {NEWEST_PYTHON})"
    return succeeds(python, "-c", test)


def which_pythons_work() -> str:
    versions = [f"3.{minor}" for minor in range(OLDEST_PYTHON[1], NEWEST_PYTHON[1] + 1)]
    this = sys.version.split()[0]
    problem = f"MilkFlow runs on Python {versions[0]} to {versions[-1]}; this is {this}."
    for version in reversed(versions):
        if shutil.which(f"python{version}") and is_supported(f"python{version}"):
            return f"{problem}\nYou have one of them. Run: python{version} run.py"
    command = f"py -{versions[-1]}" if os.name == "nt" else f"python{versions[-1]}"
    return f"{problem}\nInstall Python {versions[-1]} beside it, then run: {command} run.py"


def make_environment() -> None:
    """Also replaces one whose Python is not supported, or has since been moved or removed."""
    if is_supported(PYTHON):
        return
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        sys.exit(which_pythons_work())
    venv.create(VENV, clear=(VENV / "pyvenv.cfg").exists(), symlinks=os.name != "nt")


def pip() -> "list[str]":
    if succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    # Debian and Ubuntu leave ensurepip out, but their own pip can install into .venv.
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-m", "pip", "--python", PYTHON]
    sys.exit("MilkFlow needs pip. On Debian or Ubuntu: sudo apt install python3-venv")


def install(pins: Path) -> None:
    stamp, digest = VENV / f"{pins.stem}.installed", hashlib.sha256(pins.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {pins.name} into {VENV}. This is needed only once.", file=sys.stderr)
    stamp.unlink(missing_ok=True)
    if subprocess.call([*pip(), "install", "--requirement", str(pins)], stdout=sys.stderr):
        sys.exit("The packages did not install: see pip's message above, then run this again.")
    stamp.write_text(digest)


def hand_over(command: "list[str]") -> None:
    """Become the command where the system allows, so that signals reach it directly."""
    if os.name != "nt":
        os.execv(command[0], command)
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(130)


def main(arguments: "list[str]") -> None:
    testing = arguments[:1] == ["test"]
    try:
        make_environment()
        install(ROOT / ("requirements-test.txt" if testing else "requirements.txt"))
    except OSError as error:
        sys.exit(f"Cannot set up {VENV}: {error}")
    if testing:
        os.chdir(ROOT)
        hand_over([PYTHON, "-m", "pytest", *arguments[1:]])
    else:
        hand_over([PYTHON, "-P", "-c", MILKFLOW, str(ROOT), *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
