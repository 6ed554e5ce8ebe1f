"""Vacuum loss in the long milk hose (Agricultural Science Euro-North-East, 2020)."""

from milkflow_core.hose.inputs import HoseInputs
from milkflow_core.hose.solve import SOURCE, HoseResult, solve

__all__ = ["SOURCE", "HoseInputs", "HoseResult", "solve"]
