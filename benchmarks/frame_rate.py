"""In Chromium: frames a second while a slider is held, beside a bare Plotly.react loop."""

import time
from itertools import cycle

from playwright.sync_api import Page, sync_playwright

from benchmarks.baselines import serve_named
from benchmarks.browser import PAGES
from benchmarks.launch import CHROMIUM_FLAGS, find_chromium
from benchmarks.report import at_least, section, table

# Keeps each figure that is drawn from now on, whole or by moving its points.
_RECORD = """() => {
  const react = (window.bareReact = Plotly.react);
  window.figures = [];
  Plotly.react = (plot, figure) => (figures.push(JSON.stringify(figure)), react(plot, figure));
  const plot = document.querySelector(".mf-plot");
  plot.on("plotly_transitioning", () => {
    const { data, layout, _context: { displayModeBar, showTips } } = plot;
    figures.push(JSON.stringify({ data, layout, config: { displayModeBar, showTips } }));
  });
}"""
_REPLAY = """async (seconds) => {
  const plot = document.querySelector(".mf-plot");
  const parsed = figures.map((figure) => JSON.parse(figure));
  const start = performance.now();
  let drawn = 0;
  while (performance.now() - start < 1000 * seconds) {
    bareReact(plot, parsed[drawn++ % parsed.length]);
    await new Promise(requestAnimationFrame);
  }
  return (1000 * drawn) / (performance.now() - start);
}"""
_SWEEP = [step / 40 for step in (*range(4, 24), *range(24, 4, -1))]  # shares of the track


def measure(quick: bool) -> str:
    chromium = find_chromium()
    if chromium is None:
        return section("A held slider", "**Not measured**: install Chromium, or set CHROMIUM.")
    seconds, rows = 1 if quick else 5, []
    with serve_named("app") as app, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for name in PAGES:
            page.goto(f"{app.url}/{name}")
            page.locator(".mf-plot .main-svg").first.wait_for(timeout=60_000)
            page.wait_for_load_state("networkidle")
            live, bare = _rates(page, seconds)
            rows.append([name, live, bare, at_least(live / bare, 0.5)])
    return section(
        "A held slider",
        f"Headless Chromium at 1366×768. The mouse sweeps the first slider for {seconds} s, and "
        "each new figure drawn is a frame. The bare loop then draws those same figures on the same "
        "page, one each animation frame, with no slider and no server.",
        table(("Page", "Frames a second", "Bare loop", "Of the bare loop (at least half)"), rows),
    )


def _rates(page: Page, seconds: float) -> tuple[float, float]:
    slider = page.get_by_test_id("stSlider").first.get_by_role("group")
    slider.scroll_into_view_if_needed()
    track = slider.bounding_box()
    assert track
    level, shares = track["y"] + track["height"] / 2, cycle(_SWEEP)

    def sweep(duration: float) -> float:
        start = time.perf_counter()
        while time.perf_counter() - start < duration:
            page.mouse.move(track["x"] + next(shares) * track["width"], level)
        return time.perf_counter() - start

    page.mouse.move(track["x"] + next(shares) * track["width"], level)
    page.mouse.down()
    sweep(1)  # Both loops run on code that the browser has already compiled.
    page.evaluate(_RECORD)
    taken = sweep(seconds)
    live = page.evaluate("figures.length") / taken
    page.wait_for_timeout(300)
    bare = page.evaluate(_REPLAY, seconds)
    page.mouse.up()
    return live, bare
