"""Sentences about a whole order book: planned alone, allocated, or compared."""
