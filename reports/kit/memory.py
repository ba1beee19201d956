"""Spares large reports the search for reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Reports make a great many objects that stay to the end. Searching among them takes a quarter of the time."""
    collecting = gc.isenabled()
    if collecting:  # Else another thread may be about to switch it on again, for good.
        gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
