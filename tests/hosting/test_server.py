"""The server keeps to itself: no call out, no forged upload, no traceback on the page."""

import os
import socket
import subprocess
import sys

import pytest

from benchmarks.launch import ROOT, serve
from milkflow_ui.app.navigation import ENTRIES
from tests.hosting.cut_off import ASKED, MARK
from tests.hosting.support import fetch, handshake, listening_addresses, render

pytestmark = pytest.mark.hosting

FAULTY = """
import milkflow_ui.cli, milkflow_ui.app.page
def fail(view):
    raise RuntimeError("a private detail")
milkflow_ui.app.page.tool_page = fail
milkflow_ui.cli.main([])
"""


@pytest.fixture(scope="module", params=["localhost", "0.0.0.0"])
def cut_off(request):
    if os.name == "nt":
        pytest.skip("On Windows, asyncio itself connects a socket, which these tests refuse.")
    command = [sys.executable, "-m", "tests.hosting.cut_off", "--server.address", request.param]
    with serve(command) as server:
        assert listening_addresses(server) == {"127.0.0.1"}
        assert f"{ASKED} {request.param}" in server.log.read_text()
        yield server


def refusals(server):
    return [line for line in server.log.read_text().splitlines() if line.startswith(MARK)]


def test_the_cut_off_logs_and_refuses_a_connection():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        code = (
            "import socket; from tests.hosting.cut_off import cut_off; cut_off(); "
            f"socket.create_connection({listener.getsockname()})"
        )
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True
        )
    assert f"{MARK} socket.connect" in done.stderr
    assert "PermissionError" in done.stderr


def test_every_page_is_served_with_no_connection_or_look_up(cut_off):
    errors = {name: render(cut_off.url, name).error for name in ENTRIES}
    assert errors == dict.fromkeys(ENTRIES)
    assert refusals(cut_off) == []


def test_another_sites_websocket_is_refused_with_no_look_up(cut_off):
    assert handshake(cut_off.url, Origin=cut_off.url).status == 101
    assert handshake(cut_off.url, Origin="https://elsewhere.invalid").status == 403
    assert refusals(cut_off) == []


def test_an_upload_needs_the_xsrf_token(cut_off):
    cookie = fetch(f"{cut_off.url}/_stcore/health").getheader("Set-Cookie").split(";")[0]
    upload = f"{cut_off.url}/_stcore/upload_file/session/file"
    assert fetch(upload, "PUT", {"Cookie": cookie}).status == 403
    # With the token it gets as far as the unknown session.
    token = {"Cookie": cookie, "X-Xsrftoken": cookie.partition("=")[2]}
    assert fetch(upload, "PUT", token).status == 400


def test_a_traceback_goes_to_the_log_and_not_the_page():
    with serve([sys.executable, "-c", FAULTY]) as server:
        tab = render(server.url, "milkline")
        log = server.log.read_text()
    assert "Traceback" in log
    assert "a private detail" in log
    assert "fault of its own" in tab.error
    assert "a private detail" not in tab.error + tab.html
