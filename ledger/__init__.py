"""The database of offers and bookings. Nothing else knows of SQL."""
