"""What was offered and sold, as data. The ledger stores it."""
