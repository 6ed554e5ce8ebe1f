"""Start a server on loopback, and find a Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run")
# Chromium would otherwise call home in the background.
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]
    log: Path


def find_chromium() -> str | None:
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def answers(url: str) -> bool:
    try:
        with _DIRECT.open(url, timeout=2):
            return True
    except OSError:
        return False


@contextmanager
def serve(
    command: Sequence[str] = (*STREAMLIT_RUN, "app.py"),
    *,
    base_path: str = "",
    env: Mapping[str, str] | None = None,
    **popen: Any,
) -> Iterator[Server]:
    """Run a Streamlit command on a free port until the block ends."""
    popen.setdefault("cwd", ROOT)
    port = free_port()
    url = f"http://127.0.0.1:{port}/{base_path}".rstrip("/")
    settings = {
        "STREAMLIT_SERVER_PORT": str(port),
        "STREAMLIT_SERVER_HEADLESS": "true",
        "STREAMLIT_SERVER_BASE_URL_PATH": base_path,
    }
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("wb") as output:
        log = Path(output.name)
        process = subprocess.Popen(
            command,
            env={**os.environ, **(env or {}), **settings},
            stdout=output,
            stderr=subprocess.STDOUT,
            **popen,
        )
        try:
            deadline = time.monotonic() + 120
            while not answers(f"{url}/_stcore/health"):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield Server(url, process, log)
        finally:
            process.kill()
            process.wait()
