"""A simulated user, who keeps changing a random input of one page."""

import asyncio
import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from benchmarks.tab import Tab, Widget
from milkflow_core.base.tables import Table
from milkflow_core.reader import template
from milkflow_core.tools import TOOLS
from milkflow_ui.app.navigation import ENTRIES

_INPUTS = ("slider", "selectbox", "button_group", "checkbox")
# Not inputs of the design; and a preset or a ramp would bring back values that a cache has seen.
_LEFT_ALONE = ("-units", "-presenting", ":preset:", "ramp")
# The machine test has boxes of its own, which these users cannot reach.
TOOL_PAGES = [name for name in ENTRIES if name in TOOLS and name != "machine_test"]


@dataclass(frozen=True)
class Rerun:
    """``refused``: only "Check this input." came back. ``advised``: the page searched for fixes."""

    seconds: float
    error: str | None
    refused: bool
    advised: bool


def _is_continuous(widget: Widget) -> bool:
    return widget.kind == "slider" and widget.proto.data_type == widget.proto.FLOAT


class User:
    def __init__(self, tab: Tab, seed: int) -> None:
        self.tab, self.chance = tab, random.Random(f"{tab.page} {seed}")
        self._last: Widget | None = None

    @classmethod
    async def arrive(cls, url: str, page: str = "", seed: int = 0) -> "User":
        tab = await Tab.open(url, page)
        if example := tab.find("button", "Try the example"):
            await tab.set(example, True)
        if tab.error:
            raise RuntimeError(f"The page {page!r} did not open: {tab.error}")
        return cls(tab, seed)

    @property
    def inputs(self) -> list[Widget]:
        """Sliders and choices in view; on a page with none, its text boxes."""
        offered = [w for w in self.tab.widgets.values() if not _left_alone(w)]
        return [w for w in offered if w.kind in _INPUTS] or [
            w for w in offered if w.kind in ("text_input", "text_area")
        ]

    @property
    def _refused(self) -> bool:
        return "Check this input." in self.tab.html

    async def act(self, committing: Callable[[], None] = lambda: None) -> Rerun:
        """One edit. ``committing`` is called just before the request that is timed."""
        tab = self.tab
        if not self.inputs:  # A fault has taken the inputs away, so all that is left is to retry.
            return Rerun(await tab.rerun(), tab.error or "No inputs", False, False)
        widget = self._last = self._pick()
        if widget.kind == "text_area" and tab.page in TOOLS:
            use = await self._paste_readings(widget)
            if use is None:
                return Rerun(0, tab.error or "The pasted readings were not accepted", False, False)
            committing()
            return await self.commit(use, True)
        committing()
        return await self.commit(widget, self._new_value(widget))

    async def commit(self, widget: Widget, value: Any) -> Rerun:
        seconds = await self.tab.set(widget, value)
        return Rerun(seconds, self.tab.error, self._refused, "mf-advice" in self.tab.html)

    def _pick(self) -> Widget:
        inputs, last = self.inputs, self._last
        if last and self._refused and last.proto.id in self.tab.widgets:
            return self.tab.widgets[last.proto.id]  # Mend it, as a person would.
        if not last or not _is_continuous(last):
            # Two choices in a row could return to a design that has been solved before.
            inputs = list(filter(_is_continuous, inputs)) or inputs
        return self.chance.choice(inputs)

    def _new_value(self, widget: Widget) -> Any:
        if _is_continuous(widget):  # Between the slider's steps, so that no value comes twice.
            return [round(self.chance.uniform(widget.proto.min, widget.proto.max), 6)]
        if widget.kind in ("text_input", "text_area"):
            return f"Farm {self.chance.randrange(10**6)}"
        options = (
            [[whole] for whole in range(int(widget.proto.min), int(widget.proto.max) + 1)]
            if widget.kind == "slider"
            else widget.options
        )
        return self.chance.choice([o for o in options if o not in (widget.value, "Other…")])

    async def _paste_readings(self, box: Widget) -> Widget | None:
        """Paste the example with fresh scatter, and find the button that uses it."""
        tool = TOOLS[self.tab.page]
        spec = next(spec for spec in tool.inputs.by_key().values() if isinstance(spec, Table))
        rows = tuple((*row[:-1], row[-1] * self.chance.uniform(0.97, 1.03)) for row in tool.example)
        await self.tab.set(box, template(spec, rows, "metric").decode("utf-8-sig"))
        await asyncio.sleep(0.1)  # Nobody clicks at once, and TCP would delay the answer.
        return self.tab.find("button", "Use ")


def _left_alone(widget: Widget) -> bool:
    return any(mark in widget.proto.id for mark in _LEFT_ALONE)


async def mixed_class(url: str, seats: range, pages: list[str]) -> list[User]:
    """Users spread evenly over the pages."""
    return [await User.arrive(url, pages[seat % len(pages)], seat) for seat in seats]


async def dismiss(users: list[User]) -> None:
    for user in users:
        await user.tab.socket.close()
