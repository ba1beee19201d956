"""What differs between systems when processes work together. Imports nothing heavy."""

import errno
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


def wait_for_parent(parent: int) -> None:
    """Returns once it has ended, even if it was killed outright.

    Waiting for standard input to close would not do. On Windows a library that is loaded meanwhile, as SciPy's are,
    looks at that pipe and waits behind the read for ever (NumPy issue 24290)."""
    if sys.platform == "win32":  # There a process keeps its parent's number after the parent has gone.
        import psutil

        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
    else:
        while os.getppid() == parent:
            time.sleep(0.2)


def deaf_to_ctrl_c() -> dict[str, Any]:
    """Keywords of `Popen` for a child that its parent will end."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


@contextmanager
def writing_to_pipe() -> Iterator[None]:
    """If the reader has gone, raises BrokenPipeError on every system. Windows itself says "invalid argument"."""
    try:
        yield
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
