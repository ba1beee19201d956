"""Standard output and error, made to behave alike on every system."""

import io
import sys
from typing import Any

from ..planning.parallel.processes import writing_to_pipe


class _Pipe(io.FileIO):
    def write(self, content: Any, /) -> int:
        with writing_to_pipe():
            return super().write(content)


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper):
            continue
        # typer and rich end quietly when the reader has seen enough, but know that only by BrokenPipeError.
        if sys.platform == "win32" and not stream.isatty():
            pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
            stream = io.TextIOWrapper(
                pipe, stream.encoding, line_buffering=stream.line_buffering or stream.write_through
            )
            setattr(sys, name, stream)
        stream.reconfigure(errors="backslashreplace")  # A console that cannot show a name must not lose the result.
