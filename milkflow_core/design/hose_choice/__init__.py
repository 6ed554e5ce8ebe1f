"""Choosing a hose, its vent air and the system vacuum for a target vacuum at the teat."""

from milkflow_core.design.hose_choice.curves import lift_curves, milking_curve
from milkflow_core.design.hose_choice.inputs import HoseChoiceInputs
from milkflow_core.design.hose_choice.solve import HoseChoiceResult, Option, solve

__all__ = [
    "HoseChoiceInputs",
    "HoseChoiceResult",
    "Option",
    "lift_curves",
    "milking_curve",
    "solve",
]
