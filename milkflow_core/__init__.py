"""Hydraulics of dairy equipment. docs/api.md lists what is public."""

from milkflow_core.tools import calculate
from milkflow_core.validity import InputError
from milkflow_core.version import __version__

__all__ = ["InputError", "__version__", "calculate"]
