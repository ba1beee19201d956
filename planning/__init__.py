"""The jobs: front, route, plan, carbon policy and order book, as plain result objects."""
