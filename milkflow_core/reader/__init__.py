"""The one reader of measurements: CSV, xlsx or pasted text, as people really save them."""

from milkflow_core.reader.sheet import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from milkflow_core.reader.table import Reading, read_table, template

__all__ = ["MAX_BYTES", "MAX_ROWS", "MAX_UNPACKED_BYTES", "Reading", "read_table", "template"]
