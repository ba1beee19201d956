"""A record of finished work on disk, so that an interrupted run can go on."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from ..model.errors import OutputError


class Journal:
    def __init__(self, finished: dict[str, Any], file: TextIO | None) -> None:
        self.finished, self._file = finished, file

    def add(self, name: str, record: Any) -> None:
        if self._file:
            self._file.write(json.dumps([name, record]) + "\n")


@contextmanager
def journal(path: Path | None, key: str) -> Iterator[Journal]:
    """What an earlier run with the same `key` finished is kept. A line that was cut short is passed over."""
    if path is None:
        yield Journal({}, None)
        return
    try:
        finished = _read(path, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a" if finished else "w", encoding="ascii", buffering=1)
    except OSError as error:
        raise OutputError(f"{path} cannot be written: {error.strerror}") from error
    with file:
        file.write("\n" if finished else key + "\n")
        yield Journal(finished, file)


def _read(path: Path, key: str) -> dict[str, Any]:
    finished = {}
    if path.is_file():
        with path.open(encoding="ascii", errors="replace") as file:
            for line in file if file.readline().strip() == key else []:
                with suppress(ValueError, TypeError):
                    name, record = json.loads(line)
                    finished[name] = record
    return finished
