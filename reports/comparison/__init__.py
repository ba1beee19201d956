"""The scenarios side by side."""
