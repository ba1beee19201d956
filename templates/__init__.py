"""Jinja, CSS and JavaScript files of the HTML reports."""
