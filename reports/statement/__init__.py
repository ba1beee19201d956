"""One customer's CO2, for that customer: no other's shipments, and no money."""
