"""The one kind of table, and the tables that several reports share."""
