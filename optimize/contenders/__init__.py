"""The routes that can win for some CO2 factors within their ranges, found in one search."""
