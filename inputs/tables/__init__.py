"""Typed columns to the network, the orders, the settings and the preferences."""
