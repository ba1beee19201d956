"""Spares large studies and reports the search for reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """For work that makes millions of objects and no cycles: searching among them can take longer than the work."""
    collecting = gc.isenabled()
    if collecting:  # Else another thread may be about to switch it on again, for good.
        gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
