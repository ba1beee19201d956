"""One cell to a number, a date, a unit or a name."""
