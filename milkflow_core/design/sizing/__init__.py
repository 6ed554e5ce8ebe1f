"""Milkline sizing: the smallest tube, least slope, most units or most transient air."""

from milkflow_core.design.sizing.inputs import SizingInputs
from milkflow_core.design.sizing.search import TABLE_SLOPES, units_table
from milkflow_core.design.sizing.solve import SizingResult, flow_over_time, solve

__all__ = ["TABLE_SLOPES", "SizingInputs", "SizingResult", "flow_over_time", "solve", "units_table"]
