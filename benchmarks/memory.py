"""The server's resident memory with a class connected, and over many reruns."""

import asyncio

import psutil

from benchmarks.baselines import serve_named
from benchmarks.launch import Server
from benchmarks.report import Timings, at_most, error_list, none_of, section, table
from benchmarks.user import TOOL_PAGES, dismiss, mixed_class

_USERS, _STAGES = 30, 10
_AT_ONCE = 5


def measure(quick: bool) -> str:
    total = 300 if quick else 5000
    with serve_named("app") as server:
        idle = _megabytes(server)
        sizes, timings = asyncio.run(_watch(server, total))
    settled = total // 5
    growth = 100 * (sizes[total] / sizes[settled] - 1)
    return section(
        "Memory",
        f"Resident memory (MB) of a fresh server, {idle:.0f} before any visit, as {_USERS} users "
        f"on mixed pages change inputs without a pause, {_AT_ONCE} at a time.",
        table(("Reruns", *map(str, sizes)), [("MB", *sizes.values())]),
        table(
            ("Target", "Result"),
            [
                (f"Under 400 MB with {_USERS} users", at_most(max(sizes.values()), 400, " MB")),
                (f"Flat: at most 5 % growth after rerun {settled}", at_most(growth, 5, " %")),
                ("No errors", none_of(len(timings.errors))),
            ],
        ),
        error_list(timings.errors),
    )


def _megabytes(server: Server) -> float:
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


async def _watch(server: Server, total: int) -> tuple[dict[int, float], Timings]:
    users = await mixed_class(server.url, range(_USERS), TOOL_PAGES)
    sizes, timings = {0: _megabytes(server)}, Timings()
    for done in range(0, total, _AT_ONCE):
        acting = users[done % _USERS :][:_AT_ONCE]
        timings.reruns += await asyncio.gather(*(user.act() for user in acting))
        if len(timings.reruns) % (total // _STAGES) == 0:
            sizes[len(timings.reruns)] = _megabytes(server)
    await dismiss(users)
    return sizes, timings
