"""The search where time costs nothing: two figures per label, on a network with its chains contracted."""
