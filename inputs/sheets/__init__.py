"""A grid to typed columns."""
