"""Many users at once: how many a server holds, and a class that drags its sliders."""

import asyncio
import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from benchmarks.baselines import serve_named
from benchmarks.dragging import CYCLE_S, HOLD_S, Drags, keep_dragging
from benchmarks.launch import serve
from benchmarks.nginx import BASE, behind_nginx, find_nginx
from benchmarks.report import (
    TIMING_HEADINGS,
    Timings,
    at_least,
    error_list,
    none_of,
    percentile,
    section,
    table,
)
from benchmarks.user import TOOL_PAGES, User, dismiss, mixed_class

_CLASS = 30
_RAMP = (20, _CLASS, 40, 50, 60, 70, 80, 100, 120, 140, 160, 180, 200, 225, 250, 300)
_SERVED_MS = 300
_ONE, _TWO = "one process", "two behind nginx"
_WITH_SLIDERS = [page for page in TOOL_PAGES if page not in ("viscometer", "survey")]


@contextmanager
def _site(name: str) -> Iterator[str]:
    if name != _TWO:
        with serve_named("app" if name == _ONE else name) as server:
            yield server.url
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(base_path=BASE) as first,
        serve(base_path=BASE) as second,
        behind_nginx(find_nginx() or "nginx", Path(folder), (first, second)) as url,
    ):
        yield url


def measure(quick: bool) -> str:
    seconds, sizes = (4, _RAMP[:2]) if quick else (20, _RAMP)
    ramps, classes = {}, {}
    for name in ("floor", _ONE, _TWO) if find_nginx() else ("floor", _ONE):
        with _site(name) as url:
            pages = [""] if name == "floor" else TOOL_PAGES
            ramps[name] = asyncio.run(_ramp(url, pages, sizes, seconds))
            if name != "floor":
                classes[name] = asyncio.run(_dragging_class(url, 2 * seconds))
    missing = "" if _TWO in ramps else "**Two processes were not measured**: install nginx."
    return "\n\n".join(filter(None, [_capacity(ramps, seconds), _dragging(classes), missing]))


def _capacity(ramps: dict[str, dict[int, Timings]], seconds: int) -> str:
    held = {
        name: max((size for size, timing in ramp.items() if _is_served(timing)), default=0)
        for name, ramp in ramps.items()
    }
    shares = {name: size / (held["floor"] or float("nan")) for name, size in held.items()}
    return section(
        "Many users",
        "Users are spread evenly over the pages of the models and tools. Each changes a random "
        "input every 2 to 4 s, or as soon as a later answer arrives. They share the machine with "
        f"the server. Each step lasts {seconds} s, and the first that is not served is the last.",
        table(
            ("Server", "Users", *TIMING_HEADINGS),
            [[name, size, *ramps[name][size].cells()] for name in ramps for size in ramps[name]],
        ),
        table(
            ("Server", f"Users with the 95th under {_SERVED_MS} ms", "Of the floor's (two thirds)"),
            [(n, held[n], "" if n == "floor" else at_least(shares[n], 2 / 3)) for n in held],
        ),
        error_list(e for ramp in ramps.values() for timing in ramp.values() for e in timing.errors),
    )


def _dragging(classes: dict[str, Drags]) -> str:
    errors = {name: drags.errors + drags.releases.errors for name, drags in classes.items()}
    rows = [
        [
            name,
            len(drags.frames),
            *(percentile(drags.frames, rank) / HOLD_S for rank in (50, 5)),
            drags.dropped,
            *(drags.releases.ms(rank) for rank in (50, 95)),
            none_of(len(errors[name])),
        ]
        for name, drags in classes.items()
    ]
    frames = ("Frames a second, median", "5th", "Dropped")
    return section(
        "A class that drags",
        f"{_CLASS} users on the tools that open with sliders each hold a random one for {HOLD_S} s "
        f"in every {CYCLE_S}, asking for frames without a pause, and then let go.",
        table(("Server", "Drags", *frames, "Release, median (ms)", "95th (ms)", "Errors"), rows),
        error_list(error for found in errors.values() for error in found),
    )


def _is_served(timing: Timings) -> bool:
    return not timing.errors and timing.ms(95) < _SERVED_MS


async def _ramp(
    url: str, pages: list[str], sizes: Sequence[int], seconds: float
) -> dict[int, Timings]:
    users: list[User] = []
    results: dict[int, Timings] = {}
    for size in sizes:
        users += await mixed_class(url, range(len(users), size), pages)
        results[size] = await keep_busy(users, seconds)
        if size >= _CLASS and not _is_served(results[size]):
            break
    await dismiss(users)
    return results


async def _dragging_class(url: str, seconds: float) -> Drags:
    users = await mixed_class(url, range(_CLASS), _WITH_SLIDERS)
    drags = await keep_dragging(users, seconds)
    await dismiss(users)
    return drags


async def keep_busy(users: list[User], seconds: float) -> Timings:
    timings, end = Timings(), time.monotonic() + seconds

    async def work(user: User, pace: random.Random) -> None:
        due = time.monotonic() + pace.uniform(0, 3)
        while due < end:
            await asyncio.sleep(due - time.monotonic())
            timings.reruns.append(await user.act())
            due = max(due + pace.uniform(2, 4), time.monotonic())

    await asyncio.gather(*(work(user, random.Random(seat)) for seat, user in enumerate(users)))
    return timings
