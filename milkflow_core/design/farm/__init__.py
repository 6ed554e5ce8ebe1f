"""The farm, described once, and what it puts on a milkline and a hose."""

from milkflow_core.design.farm.inputs import Farm

__all__ = ["Farm"]
