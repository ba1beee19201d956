"""How far the answers about a carbon price move with the CO2 factors."""
