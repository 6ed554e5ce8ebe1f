"""The picture of the milking system, under its released name."""

from milkflow_ui.views.pictures.milking_system import milking_system as schematic

__all__ = ["schematic"]
