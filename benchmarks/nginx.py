"""deploy/nginx.conf in front of two running processes, with only its addresses and log moved."""

import re
import shutil
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.launch import ROOT, Server, free_port

BASE = "milkflow"
# The rest of nginx's configuration, which a distribution or an image would supply.
_AROUND = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events { worker_connections 1024; }
http {
    access_log access.log;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}
"""


def find_nginx() -> str | None:
    # Debian keeps nginx off an ordinary user's PATH.
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


@contextmanager
def behind_nginx(
    nginx: str, folder: Path, apps: Sequence[Server], added: str = ""
) -> Iterator[str]:
    """Gives the site's address. ``added`` goes into its server block, and logs into ``folder``."""
    first, second = (str(urlsplit(app.url).port) for app in apps)
    port = free_port()
    moves = {
        "app1:": "127.0.0.1:",
        "app2:": "127.0.0.1:",
        "8501": first,
        "8502": second,
        "listen 8080": f"listen 127.0.0.1:{port}",
        "/var/log/nginx/": "",
        "server_tokens off;": f"server_tokens off; {added}",
    }
    shipped = (ROOT / "deploy/nginx.conf").read_text()
    assert all(old in shipped for old in moves)
    (folder / "site.conf").write_text(re.sub("|".join(moves), lambda m: moves[m[0]], shipped))
    (folder / "nginx.conf").write_text(_AROUND)
    command = [nginx, "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"]
    log = folder / "error.log"
    with log.open("wb") as errors, subprocess.Popen(command, stderr=errors) as process:
        try:
            deadline = time.monotonic() + 90
            while not (folder / "nginx.pid").exists():
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"nginx did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/{BASE}"
        finally:
            process.terminate()
