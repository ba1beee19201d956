"""Compiles a kernel with Numba so that neither a stale or damaged cache nor Ctrl-C can derail it."""

import gc
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from inspect import isfunction, ismodule
from types import FunctionType
from typing import Any

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
"""A kernel allocates nothing, so it can do without reference counts, which would dominate its inner calls."""

_compiling = threading.Lock()
_registered: set[Callable[..., Any]] = set()
_notices: list[Callable[[], None]] = []


@contextmanager
def announcing(notice: Callable[[], None]) -> Iterator[None]:
    """Gives notice, once, if a kernel is not in the cache and has to be compiled."""
    _notices.append(notice)
    try:
        yield
    finally:
        _notices.clear()


@contextmanager
def holding_interrupts() -> Iterator[Callable[[], None]]:
    """Holds Ctrl-C back until the end, or until the function that it gives is called.

    Python discards an exception raised while LLVM calls back or an object is finalised, and the work would go on."""
    handler = signal.getsignal(signal.SIGINT)
    heard: list[bool] = []

    def release() -> None:
        if heard and callable(handler):
            heard.clear()
            handler(signal.SIGINT, None)

    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield release
        return
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    try:
        yield release
    finally:
        signal.signal(signal.SIGINT, handler)
        release()


class Compiled:
    def __init__(self, function: Any) -> None:
        self._function = function
        self._dispatcher: Any = None

    def __call__(self, *arguments: Any) -> Any:
        if self._dispatcher is None:
            with holding_interrupts() as release, _compiling, _between_passes(release), _without_collecting():
                self._dispatcher = self._dispatcher or _compile(self._function, arguments)
        return self._dispatcher(*arguments)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The compiler makes millions of objects that all stay in use, and Python would keep looking through them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _compile(function: Any, arguments: tuple[Any, ...]) -> Any:
    """A damaged cache fails in as many ways as unpickling can. A fault of the code itself shows in the last try."""
    from numba import njit, typeof

    from .inlining import make_inlined

    # All that ends up in the machine code. The list of functions grows as it is read.
    functions, facts = [function], [_OPTIONS, _fields_in(arguments)]
    for one in functions:
        facts += [one.__code__.co_code, one.__code__.co_consts, one.__code__.co_names, one.__defaults__]
        for value in _globals_of(one):
            facts.append(f"{value.__module__}.{value.__name__}" if isfunction(value) else value)
            if isfunction(value) and value not in functions:
                functions.append(value)
    for inner in set(functions[1:]) - _registered:
        make_inlined(inner)
        _registered.add(inner)

    # Numba looks for changes only in the entry point's own file, but it names the cache's files after the function.
    named = FunctionType(function.__code__, function.__globals__)
    named.__qualname__ += "_" + sha256(repr(facts).encode()).hexdigest()[:12]
    signature = tuple(map(typeof, arguments))
    with suppress(RuntimeError, OSError):  # Where no folder is writable, there can be no cache.
        cached = njit(cache=True, nogil=True, **_OPTIONS)(named)
        with suppress(Exception):
            cached.compile(signature)
        if not cached.signatures:  # Code that was compiled but could not be saved is there, and will do.
            with suppress(Exception):
                cached.recompile()  # With nothing compiled, this only empties the cache.
                cached.compile(signature)
        if cached.signatures:
            return cached
    uncached = njit(nogil=True, **_OPTIONS)(function)
    uncached.compile(signature)
    return uncached


def _globals_of(function: Any) -> list[Any]:
    """The functions and constants that it may use, also as attributes of a module."""
    spaces, found = [function.__globals__], []
    for space in spaces:
        for value in (space[name] for name in function.__code__.co_names if name in space):
            if not ismodule(value):
                found.append(value)
            elif not any(vars(value) is seen for seen in spaces):
                spaces.append(vars(value))
    return found


def _fields_in(value: Any) -> Any:
    """Compiled code finds a named tuple's fields by their places."""
    return (getattr(value, "_fields", ()), *map(_fields_in, value)) if isinstance(value, tuple) else None


def _between_passes(call: Callable[[], None]) -> Any:
    """The compiler can be left safely there, so Ctrl-C need not wait for the end."""
    from numba.core import event

    thread = threading.current_thread()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if threading.current_thread() is thread:
                while _notices:
                    _notices.pop()()
                call()

        def on_end(self, _: Any) -> None:
            pass

    return event.install_listener("numba:run_pass", Listener())
