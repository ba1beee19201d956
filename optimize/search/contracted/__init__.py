"""The search where nothing waits and no arrival is ruled out, on a network with its chains contracted."""
