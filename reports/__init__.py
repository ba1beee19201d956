"""Results in, figures, HTML and Excel out. Never solves or ranks."""
