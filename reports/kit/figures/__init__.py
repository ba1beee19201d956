"""The style of all charts, and those that several reports share, as plotly figures."""
