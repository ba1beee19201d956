"""The rates and currencies tables, and the kinds of box that a link accepts."""
