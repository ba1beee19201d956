"""The desk's child processes. Each runs one module, and none outlives the desk."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import NoReturn

from ..model.errors import EngineError
from ..planning.parallel.processes import deaf_to_ctrl_c, wait_for_parent

Child = subprocess.Popen[bytes]
_DESK = "FREIGHTFRONT_DESK_PROCESS"
"""Holds the desk's number. On Windows a child's own parent is the launcher of its virtual environment."""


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
            child = subprocess.Popen(
                # -P keeps the current folder off the import path.
                [sys.executable, "-P", "-m", f"{__package__}.{module}", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {_DESK: str(os.getpid())},
                **deaf_to_ctrl_c(),
            )
            self._started = [*(other for other in self._started if other.poll() is None), child]
            return child

    def end_all(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._started:
                child.kill()
                child.wait()


def become_child(leave: Callable[[], NoReturn] = lambda: os._exit(1)) -> None:
    """Gives way to quotes, and leaves when the desk has ended, even if that was killed outright."""

    def watch() -> None:
        wait_for_parent(int(os.environ[_DESK]))
        leave()

    if sys.platform == "win32":
        import psutil

        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(5)
    threading.Thread(target=watch, daemon=True).start()
