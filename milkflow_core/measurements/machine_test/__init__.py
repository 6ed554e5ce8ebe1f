"""The dry machine test: an adviser's readings in, checks and where to look out."""

from milkflow_core.measurements.machine_test._inputs import EXAMPLE, MachineTestInputs
from milkflow_core.measurements.machine_test._limits import SOURCES
from milkflow_core.measurements.machine_test._solve import MachineTestResult, solve

__all__ = ["EXAMPLE", "SOURCES", "MachineTestInputs", "MachineTestResult", "solve"]
