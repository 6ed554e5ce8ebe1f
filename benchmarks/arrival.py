"""A class arrives at once: at a cold server, and on one link that is slow to solve."""

import asyncio
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

from benchmarks.baselines import serve_named
from benchmarks.report import Timings, section, table
from benchmarks.tab import TIMEOUT, Tab
from benchmarks.user import User, dismiss
from milkflow_core.saved.design import Design
from milkflow_core.saved.link import to_link
from milkflow_core.tools import TOOLS
from milkflow_ui.assets import SCRIPTS, SCRIPTS_PATH

_CLASS = 30
_SLOW_TOOL = "manifold_design"
_SLOW = {
    "orifices": 500,
    "orifice_mm": 5,
    "mass_flow_kg_s": 0.05,
    "fits": "published",
    "solve_for": "drills",
}


def measure(quick: bool) -> str:
    with serve_named("app") as server:
        cold, warm = _first_visits(server.url), _first_visits(server.url)
        usual, rows = asyncio.run(_slow_links(server.url, (1, 4)))
    case = " ".join(f"{key}={value}" for key, value in _SLOW.items())
    return section(
        "Arriving at once",
        f"{_CLASS} first visits fetch the start page's scripts and ours in {cold:.1f} s from a "
        f"cold server, and in {warm:.1f} s from a warm one.",
        f"A slow link is `{_SLOW_TOOL} {case}`. Meanwhile another user edits the milkline without "
        f"a pause, which takes {usual:.0f} ms alone.",
        table(("Opened", "Slowest (s)", "The other user's median (ms)"), rows),
    )


def _get(url: str, paths: list[str]) -> list[bytes]:
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=TIMEOUT)) as connection:
        bodies = []
        for path in paths:
            encoding = "gzip" if path else "identity"
            connection.request("GET", f"/{path}", headers={"Accept-Encoding": encoding})
            response = connection.getresponse()
            assert response.status == 200, path
            bodies.append(response.read())
        return bodies


def _first_visits(url: str) -> float:
    paths = re.findall(r"static/(?:js|css)/[\w.-]+", _get(url, [""])[0].decode())
    paths += [f"{SCRIPTS_PATH}/{name}" for name in SCRIPTS]
    start = time.perf_counter()
    with ThreadPoolExecutor(_CLASS) as visitors:
        list(visitors.map(_get, [url] * _CLASS, [paths] * _CLASS))
    return time.perf_counter() - start


async def _slow_links(url: str, counts: tuple[int, ...]) -> tuple[float, list[list[object]]]:
    other = await User.arrive(url, "milkline")
    await (await Tab.open(url, _SLOW_TOOL)).socket.close()
    usual = Timings([await other.act() for _ in range(20)]).ms(50)
    rows: list[list[object]] = []
    for count in counts:
        # A hair's change, so that this link has not been solved before.
        values = _SLOW | {"orifice_mm": 5 + count * 1e-9}
        query = f"d={to_link(Design().with_values(TOOLS[_SLOW_TOOL].inputs, values)).token}"
        start, meanwhile = time.perf_counter(), Timings()
        opening = asyncio.gather(*(Tab.open(url, _SLOW_TOOL, query) for _ in range(count)))
        while not opening.done():
            meanwhile.reruns.append(await other.act())
        rows.append([count, time.perf_counter() - start, meanwhile.ms(50)])
        for tab in opening.result():
            await tab.socket.close()
    await dismiss([other])
    return usual, rows
