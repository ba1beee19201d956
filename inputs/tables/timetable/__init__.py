"""The departures table, in the forms that operators write it."""
