"""The label search."""
