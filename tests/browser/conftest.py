import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.launch import CHROMIUM_FLAGS, find_chromium, serve
from tests.browser.visitor import Visitor

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if path is None:
        message = "Browser tests need Chromium: install it, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running
        assert "Traceback" not in running.log.read_text()
        assert "MilkFlow skipped" not in running.log.read_text()


@pytest.fixture
def visit(browser):
    """Open an address in a new browser profile. No visit may leave the host or hit a fault."""
    visitors = []

    def open_address(url, width=1280, height=844, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        visitors.append(Visitor(context, url))
        return visitors[-1]

    yield open_address
    for visitor in visitors:
        visitor.context.close()
    assert [visitor.outside_requests + visitor.faults for visitor in visitors] == [[]] * len(
        visitors
    )
