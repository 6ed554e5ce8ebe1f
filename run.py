"""Install MilkFlow's pinned packages into .venv, then start the app or its tests.

python run.py [options]        start the app; takes whatever the milkflow command takes
python run.py test [options]   run the quick tests and doctests; options go to pytest
python run.py test --all       run the browser, install and hosting tests too
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)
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


def make_environment() -> None:
    """Also replaces one whose Python has since been moved or removed."""
    if succeeds(PYTHON, "-c", ""):
        return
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
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"MilkFlow needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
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
