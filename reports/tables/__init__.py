"""Results as tables, which pages, workbooks and the terminal share."""
