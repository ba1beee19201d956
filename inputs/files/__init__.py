"""Workbooks, CSV files and frames to grids of cells."""
