"""The order book on the space there is."""
