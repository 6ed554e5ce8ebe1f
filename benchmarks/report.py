"""Summaries of timings, and their Markdown."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from benchmarks.user import Rerun


@dataclass
class Timings:
    """Refusals are cheap, so they are counted but not timed. So are errors."""

    reruns: list[Rerun] = field(default_factory=list)

    @property
    def answered(self) -> list[Rerun]:
        return [rerun for rerun in self.reruns if not (rerun.refused or rerun.error)]

    @property
    def refused(self) -> int:
        return sum(rerun.refused for rerun in self.reruns)

    @property
    def errors(self) -> list[str]:
        return [rerun.error for rerun in self.reruns if rerun.error]

    def ms(self, rank: float) -> float:
        return percentile([1000 * rerun.seconds for rerun in self.answered], rank)

    def cells(self) -> list[object]:
        return [len(self.answered), self.refused, len(self.errors), self.ms(50), self.ms(95)]


TIMING_HEADINGS = ("Timed", "Refused", "Errors", "Median (ms)", "95th (ms)")


def percentile(values: Sequence[float], rank: float) -> float:
    return float(np.percentile(values, rank)) if values else float("nan")


def at_most(value: float, limit: float, unit: str = "×") -> str:
    return _judged(value, unit, value <= limit, value / limit - 1)


def at_least(value: float, limit: float, unit: str = "×") -> str:
    return _judged(value, unit, value >= limit, 1 - value / limit)


def _judged(value: float, unit: str, met: bool, gap: float) -> str:
    if np.isnan(value):
        return "**not measured**"
    return f"{value:.3g}{unit}, " + (
        "met" if met else f"**missed by {100 * gap:.{0 if gap >= 0.01 else 1}f} %**"
    )


def none_of(count: int) -> str:
    return f"{count}, **missed**" if count else "0, met"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        texts = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells)
        return f"| {' | '.join(texts)} |"

    return "\n".join([line(headings), line(["---"] * len(headings)), *map(line, rows)])


def error_list(errors: Iterable[str]) -> str:
    return "\n".join(f"- Error, {count} times: {text}" for text, count in Counter(errors).items())


def section(title: str, *parts: str) -> str:
    return "\n\n".join([f"## {title}", *filter(None, parts)])
