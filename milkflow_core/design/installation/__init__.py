"""Plan a new installation: from a herd to a line, its plant, and a list to quote for."""

from milkflow_core.design.installation._inputs import InstallationInputs
from milkflow_core.design.installation._solve import InstallationResult, solve

__all__ = ["InstallationInputs", "InstallationResult", "solve"]
