"""One published figure beside ours."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """Both values are in ``unit``, as the paper prints them. ``remark`` explains a mismatch."""

    label: str
    published: float
    ours: float
    unit: str = ""
    remark: str = ""

    @property
    def error(self) -> float:
        """Ours relative to the published value, as a fraction."""
        return self.ours / self.published - 1


@dataclass(frozen=True)
class Evidence:
    """Why one model can be trusted, and how far. The three kinds of evidence stay apart."""

    model: str
    arithmetic: tuple[Comparison, ...]
    measured: tuple[Comparison, ...]
    measured_summary: str
    untested: tuple[str, ...]
    corrections: tuple[str, ...]
