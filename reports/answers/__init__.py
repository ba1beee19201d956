"""The jobs that write no files. A module has all of one's words, tables, terminal text and JSON."""
