"""Every chart, as a plotly figure."""
