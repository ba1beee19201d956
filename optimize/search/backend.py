"""Runs the kernel as plain Python while that is quicker than loading Numba, and compiled from then on."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from . import kernel, timed_kernel
from .compiling import Compiled, holding_interrupts
from .pairs import kernel as pair_kernel

LARGE_NETWORK_LINKS = 20_000
PATIENCE_S = 1.5
"""Seconds of interpreted search in one process after which loading Numba has paid for itself."""

_interpreted_s = 0.0
_is_waiting = False
_loading = threading.Lock()
"""`cache` alone would let two threads register the kernel with Numba."""


def is_compiled(links: int) -> bool:
    is_impatient = _interpreted_s > PATIENCE_S and not _is_waiting
    return bool(compiled.cache_info().currsize) or links > LARGE_NETWORK_LINKS or is_impatient


def expect_searches(count: int, links: int) -> None:
    """Spares the slow start where it is plain that patience would run out."""
    if count * links > 5 * LARGE_NETWORK_LINKS:
        with _loading:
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
    with _loading:
        compiled()


def run(function: Callable[..., Any], links: int, *arguments: Any) -> Any:
    """Calls an entry point of the kernel for a network of so many links. Both ways give the same bits."""
    global _interpreted_s
    if is_compiled(links):
        with _loading:
            entry_point = compiled()[function]
        return entry_point(*arguments)
    started = time.perf_counter()
    result = function(*map(_viewed, arguments))
    _interpreted_s += time.perf_counter() - started
    return result


def _viewed(value: Any) -> Any:
    """Indexing a memoryview gives plain Python numbers, several times faster than indexing an array."""
    if isinstance(value, np.ndarray):
        return value.data
    return type(value)(*map(_viewed, value)) if isinstance(value, tuple) else value


@cache
def compiled() -> dict[Callable[..., Any], Callable[..., Any]]:
    with holding_interrupts():
        from numba.extending import register_jitable

    # The kernel allocates nothing, so it can do without reference counts, which would dominate its inner calls.
    options = {"_nrt": False, "error_model": "numpy"}
    for function in (*kernel.INNER, *timed_kernel.INNER, *pair_kernel.INNER):
        register_jitable(forceinline=True, **options)(function)
    entry_points = (kernel.distances, kernel.search, kernel.trace, timed_kernel.search, *pair_kernel.ENTRY_POINTS)
    return {function: Compiled(function, options) for function in entry_points}
