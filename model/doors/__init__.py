"""Doors: places outside the network where an order starts or ends, and the links that join them to it."""
