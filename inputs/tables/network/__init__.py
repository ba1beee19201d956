"""The links, modes, transfers and nodes tables, and matrices of links, as a network."""
