"""The vacuum supply: the reserve, the pump and the main airline."""

from milkflow_core.design.vacuum_supply.equations import SOURCES
from milkflow_core.design.vacuum_supply.solve import VacuumSupplyInputs, VacuumSupplyResult, solve

__all__ = ["SOURCES", "VacuumSupplyInputs", "VacuumSupplyResult", "solve"]
