"""The desk's child processes. Each runs one module, and none outlives the desk."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable

from ..model.errors import EngineError

Child = subprocess.Popen[bytes]


class Children:
    def __init__(self) -> None:
        self._started: list[Child] = []
        self._lock = threading.Lock()
        self._closed = False

    def start(self, module: str, *arguments: str) -> Child:
        """The module must call `become_child`."""
        with self._lock:
            if self._closed:
                raise EngineError("the desk is closing")
            # -P keeps the current folder off the import path. In a session of its own, a child hears no Ctrl-C.
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.{module}", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
            self._started = [*(other for other in self._started if other.poll() is None), child]
            return child

    def end_all(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._started:
                child.kill()
                child.wait()


def become_child(on_leaving: Callable[[], None] = lambda: None) -> None:
    """Gives way to quotes, and ends when standard input closes, as it does even if the desk is killed outright."""

    def watch() -> None:
        while os.read(0, 4096):
            pass
        on_leaving()
        os._exit(1)

    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=watch, daemon=True).start()
