"""The motion of one slug under a pressure pulse (Tsoy, Kirsanov & Baisheva 2019).

Equation numbers are the paper's.
"""

from milkflow_core.slug import equations
from milkflow_core.slug.equations import PAPER_FAT_DAMAGE
from milkflow_core.slug.inputs import PRESETS, SOURCE, SlugInputs
from milkflow_core.slug.series import paper_series
from milkflow_core.slug.solve import SlugResult, paper_case, solve

__all__ = [
    "PAPER_FAT_DAMAGE",
    "PRESETS",
    "SOURCE",
    "SlugInputs",
    "SlugResult",
    "equations",
    "paper_case",
    "paper_series",
    "solve",
]
