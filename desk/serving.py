"""The life of the desk's process. The address is printed before anything heavy is imported."""

import os
import secrets
import shutil
import signal
import socket
import sys
import tempfile
import threading
import time
import warnings
import webbrowser
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import NoReturn

from ..model.errors import FreightfrontWarning, InputError
from ..model.sales.place import place_named
from .children import Children

USUAL_PORT = 8642
"""Bookmarks hold the port, so it stays the same where it can."""
_ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def serve(
    study: Path | None, port: int | None, browser: bool, reading: Mapping[str, str | None], ledger: str | None
) -> NoReturn:
    """Serves until Ctrl-C or a request to end, and then ends the process."""
    if study is not None and not study.exists():
        raise InputError(f"{study}: there is no such file or folder; leave it out to choose a study on the page")
    place = None if ledger is None else place_named(ledger, Path())
    heard: list[int] = []
    failures: list[BaseException] = []
    for ending in _ENDINGS:
        if ending == signal.SIGINT or signal.getsignal(ending) != signal.SIG_IGN:  # `nohup` is to be obeyed.
            signal.signal(ending, lambda number, _: heard.append(number))
    warnings.simplefilter("ignore", FreightfrontWarning)  # The page and the JSON carry them.
    with ExitStack() as stack:
        listener, token, children = stack.enter_context(_listen(port)), secrets.token_urlsafe(32), Children()
        # Whatever this process or a library in it writes for a moment now lands in one private folder.
        tempfile.tempdir = tempfile.mkdtemp(prefix="freightfront-")
        stack.callback(_remove, Path(tempfile.tempdir))
        stack.callback(children.end_all)
        bound = listener.getsockname()[1]
        address = f"http://127.0.0.1:{bound}/?token={token}"
        print(address, flush=True)
        print("The desk is open at this address. Leave this window open; Ctrl-C closes the desk.", file=sys.stderr)

        def run() -> None:
            try:
                from .app import run_app

                run_app(listener, token, study, reading, children, place)
            except BaseException as error:
                failures.append(error)

        server = threading.Thread(target=run, daemon=True)
        server.start()
        if browser:  # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while server.is_alive() and not heard:
            time.sleep(0.1)
    if failures and not heard:
        raise failures[0]
    # A quote may be deep in compiled code, which the interpreter's own shutdown would wait for or pull away.
    os._exit(0)


def _listen(port: int | None) -> socket.socket:
    # asyncio sends small replies without delay only on a socket that names its protocol.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
    try:
        listener.bind(("127.0.0.1", USUAL_PORT if port is None else port))
        listener.listen(256)
    except OSError as error:
        listener.close()
        if port is None:
            return _listen(0)
        raise InputError(f"port: {port} cannot be used ({error.strerror}); --port 0 picks a free one") from None
    return listener


def _remove(folder: Path) -> None:
    """A request that is still running may add a file meanwhile. Once the folder is gone, none can."""
    for _ in range(20):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.05)
