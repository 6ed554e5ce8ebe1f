"""The one reader of measurements: text files, workbooks or pasted text, as people really save them.

``sources`` opens a file as sheets, ``blocks`` finds their tables and ``selection`` picks among
them, ``columns`` names the columns, and ``values`` reads the cells. Whatever a step cannot tell, it
asks through the ``dialogue``.
"""

from milkflow_core.reader.dialogue import OpenQuestions, Question
from milkflow_core.reader.sheet import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from milkflow_core.reader.table import Attempt, Document, Reading, read_table
from milkflow_core.reader.templates import template

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "Attempt",
    "Document",
    "OpenQuestions",
    "Question",
    "Reading",
    "read_table",
    "template",
]
