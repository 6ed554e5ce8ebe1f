"""Check a whole milking system and say what to change."""

from milkflow_core.design.system.checks import SystemInputs
from milkflow_core.design.system.solve import SystemResult, solve
from milkflow_core.design.system.verdict import NO_FIX

__all__ = ["NO_FIX", "SystemInputs", "SystemResult", "solve"]
