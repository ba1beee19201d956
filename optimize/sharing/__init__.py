"""Many orders on shared capacity: column generation over routes, with a proven bound."""
