"""What all reports share, and the renderers. It imports no report."""
