"""Management's workbooks."""
