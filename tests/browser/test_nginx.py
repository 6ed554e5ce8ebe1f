"""deploy/nginx.conf in front of two app processes, with only its addresses and log moved."""

import base64
import os
import random
import re
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urljoin, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.launch import ROOT, STREAMLIT_RUN, answers, serve
from benchmarks.nginx import BASE, behind_nginx
from milkflow_core.saved.link import MAX_LENGTH
from milkflow_ui.app.navigation import ENTRIES
from tests.hosting.support import fetch, handshake, need

pytestmark = pytest.mark.hosting

READINGS = b"Milk flow (L/min),Claw vacuum (kPa)\n1,40\n3,35\n5,30\n"


@dataclass
class Site:
    url: str
    folder: Path
    apps: dict

    def logs(self):
        return "".join(path.read_text() for path in self.folder.glob("*.log"))


@pytest.fixture(scope="module")
def two_apps():
    """Gives two live processes. They are slow to start, so only a killed one is replaced."""
    with ExitStack() as stack:
        apps = []

        def live():
            apps[:] = [app for app in apps if app.process.poll() is None]
            while len(apps) < 2:
                apps.append(stack.enter_context(serve(base_path=BASE)))
            return list(apps)

        yield live


@contextmanager
def start_site(folder, two_apps, added=""):
    nginx = need("nginx")
    if os.name == "nt":
        pytest.skip("The nginx configuration is tested on Unix only.")
    apps = two_apps()
    with behind_nginx(nginx, folder, apps, added) as url:
        yield Site(url, folder, {str(urlsplit(app.url).port): app for app in apps})
        assert not any("Traceback" in app.log.read_text() for app in apps)


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.fixture
def site(tmp_path, two_apps):
    with start_site(tmp_path, two_apps) as running:
        yield running


def process_of(visitor):
    cookies = {cookie["name"]: cookie["value"] for cookie in visitor.context.cookies()}
    return cookies["milkflow_process"]


def upload_and_download(visitor):
    visitor.upload("readings.csv", READINGS)
    visitor.click("Use 3 rows")
    expect(visitor.main.get_by_text("3 rows in use.")).to_be_visible()
    assert b"Claw vacuum" in visitor.download("Download a template")


def test_a_deep_link_opens_with_a_chart_that_follows_its_slider(site, visit):
    visitor = visit(f"{site.url}/hose")
    expect(visitor.page).to_have_title(ENTRIES["hose"].title)
    with visitor.holding("Lift") as move:
        assert len({move(share) for share in (0.1, 0.2, 0.3)}) == 3


def test_upload_and_download(site, visit):
    visitor = visit(f"{site.url}/claw_test")
    upload_and_download(visitor)
    assert "[1,3,5]" in visitor.chart()


def test_an_upload_may_pass_the_megabyte_that_nginx_allows_by_default(site, visit):
    visitor = visit(f"{site.url}/claw_test")
    rows = b"2.00000000000000,38.00000000000000\n" * 40_000
    visitor.upload("long.csv", READINGS + rows)
    expect(visitor.main.get_by_role("button", name=re.compile(r"Use 40.?003 rows"))).to_be_visible()


def test_the_link_shown_carries_the_sub_path_and_stays_out_of_the_logs(site, visit):
    visitor = visit(f"{site.url}/milkline")
    visitor.type("Slope", "1.7")
    visitor.click("Report, data and link")
    link = visitor.main.get_by_test_id("stCode").inner_text().strip()
    assert link.startswith(f"{site.url}/milkline?d=")
    expect(visit(link).box("Slope")).to_have_value("1.7")
    assert f"/{BASE}/milkline" in site.logs()
    assert link.partition("d=")[2][:20] not in site.logs()


def test_the_longest_link_reaches_the_app(site, visit):
    noise = base64.urlsafe_b64encode(random.Random(0).randbytes(MAX_LENGTH)).decode()
    visitor = visit(f"{site.url}/milkline?d={f'1.{noise}'[:MAX_LENGTH]}")
    expect(visitor.verdict).to_contain_text("This link is damaged")


@pytest.mark.parametrize("path", ["/", f"/{BASE}"])
def test_a_short_address_leads_to_the_app(site, path):
    response = fetch(f"{site.url.removesuffix(f'/{BASE}')}{path}?units=us")
    assert response.getheader("Location") == f"/{BASE}/?units=us"


def test_a_class_behind_one_address_spreads_out_and_stays_put(site):
    def cookie(**headers):
        return handshake(site.url, **headers).getheader("Set-Cookie").split(";")[0]

    cookies = {f"milkflow_process={port}" for port in site.apps}
    # By chance, all 40 land together about once in 10^9 runs or fewer.
    assert {cookie() for _ in range(40)} == cookies
    assert all(cookie(Cookie=held) == held for held in cookies for _ in range(10))
    assert cookie(Cookie="milkflow_process=1") in cookies


def test_the_documented_login_guards_the_page_and_its_websocket(tmp_path, two_apps, visit):
    login = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/hosting.md").read_text("utf-8"), re.S)[1]
    (tmp_path / "milkflow.passwords").write_text("teacher:{PLAIN}clover\n")
    with start_site(tmp_path, two_apps, login) as site:
        assert fetch(f"{site.url}/").status == handshake(site.url).status == 401
        credentials = {"username": "teacher", "password": "clover"}
        upload_and_download(visit(f"{site.url}/claw_test", http_credentials=credentials))


def test_a_user_carries_on_when_their_process_dies_and_when_it_returns(site, visit):
    visitor = visit(f"{site.url}/milkline")
    visitor.type("Slope", "1.7")
    visitor.click("Report, data and link")
    figures, chart, first = visitor.figures.inner_text(), visitor.chart(), process_of(visitor)
    link = visitor.page.url

    site.apps[first].process.kill()
    wait_until(lambda: visitor.page.wait_for_timeout(100) or process_of(visitor) != first)
    visitor.settle()
    expect(visitor.box("Slope")).to_have_value("1.7")
    assert (visitor.figures.inner_text(), visitor.chart()) == (figures, chart)
    # An old link makes nginx meet the dead process with a design in the request.
    assert fetch(link, headers={"Cookie": f"milkflow_process={first}"}).status == 200
    assert "d=" not in site.logs()

    visitor.type("Slope", "2.3")
    visitor.wait_for_chart_other_than(chart)
    assert visitor.download("Report (PDF)").startswith(b"%PDF")

    command = [*STREAMLIT_RUN, "app.py", "--server.port", first, "--server.headless", "true"]
    command += ["--server.baseUrlPath", BASE]
    with subprocess.Popen(command, cwd=ROOT) as restarted:
        try:
            wait_until(lambda: answers(f"{site.apps[first].url}/_stcore/health"))
            visitor.open_page("Measure", "Claw vacuum test")
            upload_and_download(visitor)
            visitor.open_page("Models", "Milkline")
            expect(visitor.box("Slope")).to_have_value("2.3")
            assert process_of(visitor) != first
        finally:
            restarted.kill()


def followed(url):
    """The status and address at the end of the redirects."""
    for _ in range(4):
        response = fetch(url, headers={"Referer": url})  # Not every browser shortens it.
        if not (location := response.getheader("Location")):
            break
        url = urljoin(url, location)
    return response.status, url


# Around each size that a buffer might have, and evenly between.
LENGTHS = sorted(
    {1, MAX_LENGTH, *range(500, MAX_LENGTH, 2000)}
    | {2**power + offset for power in range(12, 16) for offset in range(-300, 50, 50)}
)


def test_a_link_of_any_allowed_length_opens_on_each_form_of_address(site):
    root, page = site.url.removesuffix(f"/{BASE}"), f"{site.url}/system"
    leads_to = dict.fromkeys([f"{root}/", site.url, f"{site.url}/"], f"{site.url}/")
    leads_to |= dict.fromkeys([page, f"{page}/", f"{page}//"], page)
    for address, target in leads_to.items():
        for length in LENGTHS:
            query = f"?d={'A' * length}&units=us&present=1"
            status, end = followed(address + query)
            assert (status, end == target + query) == (200, True), (address, length)
    assert "502" not in re.findall(r'" (\d+) \d+ "', site.logs())
    assert "AAAA" not in site.logs()


def test_a_design_opens_from_an_address_with_a_trailing_slash(site, visit):
    token = (ROOT / "tests/fixtures/design-v1.link").read_text().strip()
    visitor = visit(f"{site.url}/system/?d={token}&note={'a' * 50_000}")
    expect(visitor.box("Milking units")).to_have_value("12")


def test_a_link_past_the_limit_is_refused_and_harms_nobody(site):
    assert fetch(f"{site.url}/system/?d={'A' * 70_000}").status == 414
    assert fetch(f"{site.url}/system").status == 200


class Fussy(BaseHTTPRequestHandler):
    """Stands in for a healthy process that answers a few requests badly."""

    def do_GET(self):
        if self.path.endswith("hangs-up"):
            return
        self.send_response(200)
        self.send_header("Filler", "a" * (200_000 if self.path.endswith("long-header") else 1))
        with suppress(OSError):
            self.end_headers()

    def log_message(self, *_):
        pass


@pytest.mark.parametrize("fault", ["hangs-up", "long-header"])
def test_a_request_that_fails_takes_no_process_out_of_service(tmp_path, fault):
    with ExitStack() as stack:
        apps = []
        for _ in range(2):
            mock = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Fussy))
            threading.Thread(target=mock.serve_forever, daemon=True).start()
            stack.callback(mock.shutdown)
            apps.append(SimpleNamespace(url=f"http://127.0.0.1:{mock.server_port}"))
        url = stack.enter_context(behind_nginx(need("nginx"), tmp_path, apps))
        assert fetch(f"{url}/{fault}").status == 502
        assert {fetch(f"{url}/system").status for _ in range(10)} == {200}
