"""Many users at once: a class of 30, then more until one process gives out."""

import asyncio
import random
import time

from benchmarks.baselines import serve_named
from benchmarks.report import TIMING_HEADINGS, Timings, at_most, error_list, none_of, section, table
from benchmarks.user import TOOL_PAGES, User, dismiss, mixed_class

_CLASS, _CROWD = 30, 100
_RAMP = (50, 75, _CROWD, 150, 200, 300)
_GIVES_OUT_MS = 1000


def measure(quick: bool) -> str:
    long, short = (6, 4) if quick else (40, 15)
    plans = {
        "stock": {_CLASS: short},
        "floor": {_CLASS: long, _CROWD: short},
        "app": {_CLASS: long} | dict.fromkeys([_CROWD] if quick else _RAMP, short),
    }
    results = {}
    for name, plan in plans.items():
        with serve_named(name) as server:
            pages = TOOL_PAGES if name == "app" else [""]
            results[name] = asyncio.run(_ramp(server.url, pages, plan))
    rows = [
        [size, name, plans[name][size], *results[name][size].cells()]
        for size in (_CLASS, *_RAMP)
        for name in results
        if size in results[name]
    ]
    ours = results["app"]
    ratio = ours[_CLASS].ms(95) / results["floor"][_CLASS].ms(95)
    limit = next((size for size, timing in ours.items() if _gave_out(timing)), None)
    return section(
        "Many users",
        "Users are spread evenly over the pages of the models and tools. Each changes a random "
        "input every 2 to 4 s, or as soon as a later answer arrives. They share the machine with "
        "the server.",
        table(("Users", "Server", "Seconds", *TIMING_HEADINGS), rows),
        table(
            (f"Target with {_CLASS} users", "Result"),
            [
                ("95th percentile at most 3× the floor's", at_most(ratio, 3)),
                ("No errors", none_of(len(ours[_CLASS].errors))),
            ],
        ),
        f"One process gives out (an error, or a 95th percentile over {_GIVES_OUT_MS} ms) "
        + (f"at {limit} users." if limit else f"somewhere above {max(ours)} users."),
        error_list(e for by_size in results.values() for t in by_size.values() for e in t.errors),
    )


def _gave_out(timing: Timings) -> bool:
    return bool(timing.errors) or timing.ms(95) > _GIVES_OUT_MS


async def _ramp(url: str, pages: list[str], plan: dict[int, int]) -> dict[int, Timings]:
    users: list[User] = []
    results: dict[int, Timings] = {}
    for size, seconds in plan.items():
        if size > _CROWD and any(map(_gave_out, results.values())):
            break
        users += await mixed_class(url, range(len(users), size), pages)
        results[size] = await keep_busy(users, seconds)
    await dismiss(users)
    return results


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
