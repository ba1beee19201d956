"""The order book, with each order planned alone."""
