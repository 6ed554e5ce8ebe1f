"""Hydraulics of dairy equipment. docs/api.md lists what is public."""

from milkflow_core import moved  # noqa: F401  Old module names work from here on.
from milkflow_core.base.validity import InputError
from milkflow_core.calculation import calculate
from milkflow_core.version import __version__

__all__ = ["InputError", "__version__", "calculate"]
