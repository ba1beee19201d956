"""Compiles a function with Numba so that neither a damaged cache nor Ctrl-C can derail it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any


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
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        from numba import njit

        self._uncached = njit(nogil=True, **options)(function)
        self._ready = False
        try:
            self._dispatcher = njit(cache=True, nogil=True, **options)(function)
        except (RuntimeError, OSError):  # No folder is writable, so there can be no cache.
            self._dispatcher = self._uncached

    def __call__(self, *arguments: Any) -> Any:
        if not self._ready:
            with holding_interrupts() as release, _between_passes(release):
                self._compile(arguments)
            self._ready = True
        return self._dispatcher(*arguments)

    def _compile(self, arguments: tuple[Any, ...]) -> None:
        """A damaged cache fails in as many ways as unpickling can. A fault of the code itself shows in the last try."""
        from numba import typeof

        signature = tuple(map(typeof, arguments))
        with suppress(Exception):
            self._dispatcher.compile(signature)
        if not self._dispatcher.signatures:  # Code that was compiled but could not be saved is there, and will do.
            with suppress(Exception):
                self._dispatcher.recompile()  # With nothing compiled, this only empties the cache.
                self._dispatcher.compile(signature)
        if not self._dispatcher.signatures:
            self._dispatcher = self._uncached
            self._dispatcher.compile(signature)


def _between_passes(call: Callable[[], None]) -> Any:
    """The compiler can be left safely there, so Ctrl-C need not wait for the end."""
    from numba.core import event

    thread = threading.current_thread()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if threading.current_thread() is thread:
                call()

        def on_end(self, _: Any) -> None:
            pass

    return event.install_listener("numba:run_pass", Listener())
