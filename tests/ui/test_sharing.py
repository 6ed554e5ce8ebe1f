"""A link is handed on only where somebody else could open it. Nothing here opens one."""

import pytest

from milkflow_ui.app._public_address import VARIABLE
from milkflow_ui.app.server import app_options
from milkflow_ui.exports._reach import Reach, reach_of
from tests.ui.test_exports import book_of
from tests.ui.test_report import links_of, pages_of, text_of
from tests.ui.test_session import open_page

HOSTS = {
    Reach.THIS_COMPUTER: "localhost LOCALHOST. farm.localhost 127.0.0.1 127.8.0.2 0.0.0.0 [::1] [::] [::ffff:127.0.0.1]",  # noqa: E501
    Reach.THIS_NETWORK: "192.168.1.20 10.0.0.5 172.16.0.1 100.64.0.1 [fd00::1] laptop laptop.local",
    Reach.ANYWHERE: "example.org localhost.example.org 127.0.0.1.example.org",
}


@pytest.mark.parametrize("reach", HOSTS)
def test_who_can_open_an_address(reach):
    for host in HOSTS[reach].split():
        assert reach_of(f"http://{host}:8501/system?d=localhost") is reach, host


def words_of_both(link):
    cells = [cell for cell in book_of(link=link)["Design"]["A"] if cell.value]
    pages = pages_of(link=link)
    targets = {cell.hyperlink.target for cell in cells if cell.hyperlink} | links_of(pages)
    return text_of(pages), " ".join(cell.value for cell in cells), targets


def test_files_made_on_localhost_say_how_to_share_and_carry_no_link():
    *texts, targets = words_of_both("http://localhost:8501/system?d=2.abc")
    assert not targets
    for text in texts:
        assert "send its design file" in text
        assert "localhost" not in text and "Scan" not in text


@pytest.mark.parametrize(("host", "warns"), [("192.168.1.20", True), ("example.org", False)])
def test_other_files_carry_the_link_and_say_if_it_needs_the_same_network(host, warns):
    pdf, book, targets = words_of_both(link := f"http://{host}/system?d=2.abc")
    assert targets == {link} and "Scan the code" in pdf
    assert ["only on the network" in text for text in (pdf, book)] == [warns, warns]


def test_the_page_says_that_a_local_link_is_local_until_a_public_address_is_set(monkeypatch):
    def shown():
        app = open_page("save")
        return app.code[0].value, " ".join(caption.value for caption in app.caption)

    monkeypatch.delenv(VARIABLE, raising=False)
    assert "only on this computer" in shown()[1]
    monkeypatch.setenv(VARIABLE, " https://example.org/milkflow/ ")
    link, captions = shown()
    assert link.startswith("https://example.org/milkflow/system?d=")
    assert "only on" not in captions


@pytest.mark.parametrize(
    "address",
    ["example.org", "ftp://example.org", "https://example.org/?d=1", "https://a:b@example.org"],
)
def test_a_mistyped_public_address_stops_the_server_with_the_reason(monkeypatch, address):
    monkeypatch.setenv(VARIABLE, address)
    with pytest.raises(SystemExit, match=f"{VARIABLE} must be the address"):
        app_options()
