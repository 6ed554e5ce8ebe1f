"""The web app, its exports and the command line."""

from milkflow_core import moved  # noqa: F401  Old module names work from here on.
