"""A record of finished work on disk, so that an interrupted run can go on."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from ...model.errors import OutputError
from ...model.order import Order


class Journal:
    def __init__(self, records: dict[str, Any], file: TextIO | None, path: Path | None = None) -> None:
        self.records, self._tried, self._file, self._path = records, set(records), file, path

    def untried_first(self, orders: Iterable[Order]) -> list[Order]:
        """An order that ran out of time before goes last, so that it cannot hold up the others again."""
        return sorted(orders, key=lambda order: order.name in self._tried)

    def add(self, name: str, record: Any) -> None:
        self.write_line(json.dumps([name, record]))

    def write_line(self, line: str) -> None:
        try:
            if self._file:
                self._file.write(line + "\n")
        except OSError as error:
            raise OutputError(
                f"{self._path} cannot be written: {error.strerror}. Make room and run the command again to go on"
            ) from error


@contextmanager
def journal(path: Path | None, key: str) -> Iterator[Journal]:
    """What an earlier run with the same `key` recorded is kept. A line that was cut short is passed over."""
    if path is None:
        yield Journal({}, None)
        return
    try:
        records = _read(path, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a" if records else "w", encoding="ascii", buffering=1)
    except OSError as error:
        raise OutputError(f"{path} cannot be written: {error.strerror}") from error
    try:
        log = Journal(records, file, path)
        log.write_line("" if records else key)
        yield log
    finally:
        with suppress(OSError):  # Closing tries again to write a line whose failure has been told.
            file.close()


def _read(path: Path, key: str) -> dict[str, Any]:
    records = {}
    if path.is_file():
        with path.open(encoding="ascii", errors="replace") as file:
            for line in file if file.readline().strip() == key else []:
                with suppress(ValueError, TypeError):
                    name, record = json.loads(line)
                    records[name] = record
    return records
