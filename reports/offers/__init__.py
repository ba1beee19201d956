"""What the ledger holds: offers, broken bookings, and the report on sales."""
