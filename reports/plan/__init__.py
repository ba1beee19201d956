"""One order's plan: the customer's brief, and the operator's workbook, JSON and terminal text."""
