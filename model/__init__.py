"""Fuzzy numbers, network, order, route and its pricing. No I/O and no solver."""
