"""Every tool's view, by the tool's name."""

from importlib import import_module
from typing import Any

from milkflow_core.tools import TOOLS
from milkflow_ui.views.model import View

VIEWS: dict[str, View[Any]] = {
    name: import_module(f"milkflow_ui.views.{name}").VIEW for name in TOOLS
}
