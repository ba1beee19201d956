"""What each screen shows, made from the reports' wording, tables, maps and charts."""
