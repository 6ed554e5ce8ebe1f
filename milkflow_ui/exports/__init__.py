"""Files to take away, built from any view and its result.

``workbook`` and ``report`` are in modules of those names, to be imported when a download is asked
for: their libraries are slow to load.
"""

from milkflow_ui.exports.chart_data import chart_csv

__all__ = ["chart_csv"]
