"""Runs a kernel as plain Python while that is quicker than loading Numba, and compiled from then on.

A kernel allocates nothing, and its arrays are flat, so the same source works on NumPy arrays and on memoryviews.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import numpy as np

from .compiling import Compiled, holding_interrupts

Array = Any
"""A NumPy array when compiled, a memoryview when interpreted."""

LARGE_NETWORK_LINKS = 20_000
PATIENCE_S = 1.5
"""Seconds of interpreted search in one process after which loading Numba has paid for itself."""

_interpreted_s = 0.0
_is_waiting = _is_loaded = False
_loading = threading.Lock()
_entry_points: dict[Callable[..., Any], Compiled] = {}


def is_compiled(links: int) -> bool:
    is_impatient = _interpreted_s > PATIENCE_S and not _is_waiting
    return _is_loaded or links > LARGE_NETWORK_LINKS or is_impatient


def expect_searches(count: int, links: int) -> None:
    """Spares the slow start where it is plain that patience would run out."""
    if count * links > 5 * LARGE_NETWORK_LINKS:
        compiled()


@contextmanager
def compiling_elsewhere() -> Iterator[None]:
    """Patience does not run out while another process fills Numba's cache. After that, the kernel runs compiled."""
    global _is_waiting
    _is_waiting = True
    try:
        yield
    finally:
        _is_waiting = False
    compiled()


def run(function: Callable[..., Any], links: int, *arguments: Any) -> Any:
    """Calls an entry point of the kernel for a network of so many links. Both ways give the same bits."""
    global _interpreted_s
    if is_compiled(links):
        if function not in _entry_points:
            compiled()
            _entry_points.setdefault(function, Compiled(function))
        return _entry_points[function](*arguments)
    started = time.perf_counter()
    result = function(*map(_viewed, arguments))
    _interpreted_s += time.perf_counter() - started
    return result


def _viewed(value: Any) -> Any:
    """Indexing a memoryview gives plain Python numbers, several times faster than indexing an array."""
    if isinstance(value, np.ndarray):
        return value.data
    return type(value)(*map(_viewed, value)) if isinstance(value, tuple) else value


def compiled() -> None:
    """From now on, every kernel runs compiled."""
    global _is_loaded
    with _loading, holding_interrupts():
        import_module("numba")
        _is_loaded = True
