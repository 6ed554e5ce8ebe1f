"""In Chromium: slider release to redraw, blinking, and the size of a first visit."""

import random
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.baselines import serve_named
from benchmarks.launch import CHROMIUM_FLAGS, find_chromium
from benchmarks.report import at_least, at_most, none_of, percentile, section, table
from milkflow_ui.app.paths import LIVE_PATH

PAGES = ("system", "milkline", "slug", "hose", "full_pipe", "manifold")
_WATCH = Path(__file__).with_name("watch_frames.js")


def measure(quick: bool) -> str:
    chromium = find_chromium()
    if chromium is None:
        return section("In Chromium", "**Not measured**: install Chromium, or set CHROMIUM.")
    with (
        serve_named("app") as app,
        serve_named("floor") as floor,
        serve_named("stock") as stock,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        urls = {"stock": stock.url, "floor": floor.url}
        urls |= {name: f"{app.url}/{name}" for name in PAGES[: 2 if quick else None]}
        visits = {name: _first_visit(browser, url) for name, url in urls.items()}
        drags: dict[str, list[dict[str, Any]]] = {name: [] for name in urls}
        chance = random.Random(0)
        for turn in range(4 if quick else 11):
            share = chance.uniform(0.15, 0.3) + 0.3 * (turn % 2)
            for name, (page, _) in visits.items():
                drags[name].append(_drag(page, share))
        version = browser.version
    # The first drag is watched for blinking, but not timed.
    times = {name: [d["ms"] for d in seen[1:] if d["ms"]] for name, seen in drags.items()}
    rows = []
    for name, seen in drags.items():
        middle, megabytes = percentile(times[name], 50), visits[name][1] / 1e6
        frames, blank, short = (sum(d[key] for d in seen) for key in ("frames", "blank", "short"))
        speed_up = percentile(times["stock"], 50) / middle
        judged = (
            [
                at_least(speed_up, 2),
                frames,
                none_of(blank),
                none_of(short),
                at_most(megabytes, 4, " MB"),
            ]
            if name in PAGES
            else [f"{speed_up:.3g}×", frames, blank, short, f"{megabytes:.3g} MB"]
        )
        rows.append([name, f"{len(times[name])} of {len(seen) - 1}", middle, *judged])
    headings = (
        "Page",
        "Redrawn",
        "Median (ms)",
        "Faster than stock (at least 2×)",
        "Frames",
        "With a blank chart",
        "With lost height",
        "First visit (under 4 MB)",
    )
    return section(
        "In Chromium",
        f"Headless Chromium {version}, 1280 px wide. Pages take turns to have their first slider "
        "dragged. The time runs from its release to the first animation frame in which every chart "
        "shows a new picture. Frames of the drag itself are refused, so that a rerun is what is "
        "timed. A first visit counts HTTP and WebSocket bytes with an empty cache.",
        table(headings, rows),
    )


def _first_visit(browser: Browser, url: str) -> tuple[Page, float]:
    page = browser.new_page(viewport={"width": 1280, "height": 1400})
    network, sizes = page.context.new_cdp_session(page), []
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    page.on("websocket", lambda ws: ws.on("framereceived", lambda data: sizes.append(len(data))))
    network.send("Network.enable")
    network.send("Network.setBlockedURLs", {"urls": [f"*/{LIVE_PATH}"]})
    page.goto(url)
    page.locator(".js-plotly-plot .main-svg").first.wait_for(timeout=60_000)
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(1000)
    return page, sum(sizes)


def _drag(page: Page, share: float) -> dict[str, Any]:
    """Drag the first slider to this share of its track."""
    slider = page.get_by_test_id("stSlider").first
    track, thumb = slider.bounding_box(), slider.get_by_role("slider").bounding_box()
    assert track and thumb
    level = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, level)
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], level, steps=3)
    page.evaluate(_WATCH.read_text())
    page.mouse.up()
    return page.evaluate("window.watched")
