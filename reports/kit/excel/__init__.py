"""Workbooks: their sheets, cells and native charts."""
