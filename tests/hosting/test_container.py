"""The Dockerfile's own steps and command, replayed in a folder with no Docker engine."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import psutil
import pytest
from packaging.utils import canonicalize_name

from benchmarks.launch import ROOT, serve
from benchmarks.tab import Tab
from milkflow_ui.app.navigation import ENTRIES
from tests.hosting.support import listening_addresses, render, run_async, unavailable
from tests.hosting.test_requirements import versions

pytestmark = pytest.mark.hosting

LINES = (ROOT / "Dockerfile").read_text().replace("\\\n", " ").splitlines()
STEPS = [line.split(None, 1) for line in LINES if line.strip() and not line.startswith("#")]
IGNORED = (ROOT / ".dockerignore").read_text().splitlines()
LOOPBACK = {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1"}


@dataclass
class Image:
    folder: Path
    env: dict
    user: dict = field(default_factory=dict)
    command: list = field(default_factory=list)
    health_check: list = field(default_factory=list)

    def start(self, base_path=""):
        # env -i, because a container inherits nothing but the settings it is given.
        kept = [f'{name}="${name}"' for name in self.settings("0", base_path)]
        script = f'exec env -i {" ".join(kept)} "$@"'
        return serve(
            ["sh", "-c", script, "sh", *self.command],
            base_path=base_path,
            env=self.env | LOOPBACK,
            cwd=self.folder,
            **self.user,
        )

    def settings(self, port, base_path):
        chosen = {"STREAMLIT_SERVER_PORT": port, "STREAMLIT_SERVER_BASE_URL_PATH": base_path}
        return self.env | LOOPBACK | chosen

    def run(self, command, env=None):
        return subprocess.run(
            command, cwd=self.folder, env=env or self.env, capture_output=True, **self.user
        )

    def is_healthy(self, server, base_path):
        port = server.url.split(":")[2].split("/")[0]
        # With the image's own address, as Docker would run it.
        env = self.settings(port, base_path) | {key: self.env[key] for key in LOOPBACK}
        return {0: True, 1: False}[self.run(self.health_check, env).returncode]


def switch_to(user):
    """Only root can change user; anybody else is already unprivileged."""
    uid, gid = map(int, user.split(":"))
    assert uid != 0
    return {"user": uid, "group": gid, "extra_groups": []} if os.geteuid() == 0 else {}


def base_python(user):
    """A Python that the image's user may run, which one in root's home folder is not."""
    check = "import ensurepip, sys; assert sys.version_info >= (3, 11)"
    for python in (os.path.realpath(sys.executable), "/usr/bin/python3"):
        try:
            subprocess.run([python, "-c", check], check=True, capture_output=True, cwd="/", **user)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    return unavailable("This test needs a Python 3.11+ open to all users: install python3-venv.")


def copy(sources, target, folder):
    for source in sources:
        assert f"!{source}" in IGNORED, f".dockerignore keeps {source} out of the build."
        if (ROOT / source).is_dir():
            caches = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / source, folder / target, ignore=caches)
        else:
            assert target.endswith("/")
            (folder / target).mkdir(exist_ok=True)
            shutil.copy(ROOT / source, folder / target)


def build(top):
    (top / "bin").mkdir()
    path = f"{top / 'bin'}:/usr/bin:/bin"
    image = Image(top, {"PATH": path, "HOME": "/nonexistent"}, switch_to(dict(STEPS)["USER"]))
    for instruction, text in STEPS:
        match instruction:
            case "FROM":
                assert text.startswith("python:") and text.endswith("-slim")
                (top / "bin/python").symlink_to(base_python(image.user))
            case "WORKDIR":
                image.folder = top / text.lstrip("/")
                image.folder.mkdir()
            case "COPY":
                *sources, target = text.split()
                copy(sources, target, image.folder)
            case "RUN":
                # This machine's environment stays, since it tells pip how to reach its index.
                env = os.environ | {"PATH": path, "PYTHONPATH": ""}
                subprocess.run(text, shell=True, check=True, cwd=image.folder, env=env)
            case "ENV":
                image.env |= dict(pair.split("=", 1) for pair in shlex.split(text))
            case "HEALTHCHECK":
                image.health_check = json.loads(text.partition(" CMD ")[2])
            case "CMD":
                image.command = json.loads(text)
            case _:
                assert instruction in ("USER", "EXPOSE"), f"{instruction} is not replayed."
    return image


@pytest.fixture(scope="module")
def image():
    if os.name == "nt":
        pytest.skip("Replaying the Dockerfile needs a Unix shell.")
    umask = os.umask(0o022)
    # Not tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory(dir="/tmp") as top:
        try:
            os.chmod(top, 0o755)
            built = build(Path(top))
        finally:
            os.umask(umask)
        subprocess.run(["chmod", "-R", "a-w", top], check=True)
        yield built
        subprocess.run(["chmod", "-R", "u+w", top], check=True)


def test_it_serves_every_page_unprivileged_from_an_unwritable_tree(image):
    assert image.run(["touch", "anything"]).returncode != 0
    with image.start() as server:
        assert psutil.Process(server.process.pid).uids().effective != 0
        assert listening_addresses(server) == {"127.0.0.1"}
        assert image.is_healthy(server, "")
        errors = {name: render(server.url, name).error for name in ENTRIES}
        assert errors == dict.fromkeys(ENTRIES)
        assert "Traceback" not in server.log.read_text()


def test_it_holds_the_pinned_packages_and_no_others(image):
    listing = image.run([".venv/bin/python", "-m", "pip", "list", "--format=json"]).stdout
    held = {canonicalize_name(each["name"]): each["version"] for each in json.loads(listing)}
    for made_by_venv in ("pip", "setuptools"):
        held.pop(made_by_venv, None)
    assert held == versions("requirements.txt", {})


def test_it_is_healthy_under_a_base_path_until_sigterm_stops_it_cleanly(image):
    async def stop_while_in_use(server):
        tab = await Tab.open(server.url, "milkline")
        server.process.terminate()
        await tab.socket.wait_closed()
        return tab.socket.close_code

    with image.start("dairy/tools") as server:
        assert image.is_healthy(server, "dairy/tools")
        assert image.is_healthy(server, "/dairy/tools/")
        # "Service restart": the browser is told, and reconnects.
        assert run_async(stop_while_in_use(server)) == 1012
        # Uvicorn raises the signal again once it has shut down; a container's PID 1 ignores that.
        assert server.process.wait(timeout=60) in (0, -signal.SIGTERM)
        log = server.log.read_text()
        assert "Traceback" not in log
        assert not image.is_healthy(server, "dairy/tools")
