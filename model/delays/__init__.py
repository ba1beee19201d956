"""How late legs are, and what that does to a route's connections and its arrival."""
