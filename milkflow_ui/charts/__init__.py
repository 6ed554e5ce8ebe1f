"""Charts: one description, drawn by Plotly on screen and by ReportLab on paper."""
