"""The study that the desk quotes from. One on disk is looked at before every answer, so no rate is ever stale."""

import secrets
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from importlib.resources import as_file, files
from pathlib import Path
from typing import Literal

from ..commands.check import CheckResult, checked
from ..inputs.loading import load_path, reading_with
from ..inputs.starter.examples import EXAMPLES
from ..model.errors import Fault, FreightfrontError, InputError
from ..model.sales.place import Place, beside
from ..selling import place_of
from ..studies import Study, load_quietly

_RETRY_S = 2.0
Stamp = tuple[object, ...]


class NoStudyError(FreightfrontError):
    """The desk was started without a study, and none has been chosen on the page."""


@dataclass(frozen=True, eq=False)
class Edition:
    """One reading of a study."""

    name: str
    source: Literal["file", "upload", "example"]
    check: CheckResult
    about: str = ""
    read_at: datetime = field(default_factory=datetime.now)
    key: str = field(default_factory=lambda: secrets.token_hex(6))

    @property
    def study(self) -> Study:
        if self.check.study is None:
            raise InputError(self.check.faults, self.check.warnings)
        return self.check.study

    @property
    def ledger(self) -> Place:
        if (place := place_of(self.study, None)) is None:
            raise InputError(
                "A dropped workbook has no ledger beside it, so no offer can be kept. Start the desk with the study, "
                "as in: freightfront serve study.xlsx; or name a ledger with --ledger."
            )
        return place

    @property
    def is_trial(self) -> bool:
        """Its ledger goes when the desk ends."""
        return self.source == "example" and not self.ledger.is_named


def example_study(name: str) -> Study:
    with as_file(files("freightfront.examples") / EXAMPLES[name][0]) as path:
        return replace(load_quietly(path, None, None, None), ledger=None)


class Shelf:
    def __init__(self, path: Path | None, reading: Mapping[str, str | None], ledger: Place | None = None) -> None:
        reading_with(**reading)  # A bad flag is no fault of the study, so it is refused here.
        self.path, self._reading, self._ledger = path, reading, ledger
        self._lock = threading.Lock()
        self._edition: Edition | None = None
        self._stamps: dict[Path, Stamp] = {}
        self._retry_at = 0.0

    def current(self) -> Edition | None:
        with self._lock:
            if self.path is not None and self._is_out_of_date():
                self._read_again(self.path)
            return self._edition

    def require(self) -> Edition:
        if (edition := self.current()) is None:
            raise NoStudyError("the desk has no study yet; choose one on its Study screen")
        return edition

    def require_free(self) -> None:
        """A program that calls the desk must never get other rates than those that it was started with."""
        if self.path is not None:
            raise InputError(
                f"This desk was started with {self.path.resolve().name}, and quotes from that alone. To choose a "
                "study on the page, start the desk without one."
            )

    def open_example(self, name: str) -> None:
        self.require_free()
        if name not in EXAMPLES:
            raise InputError(f"there is no such example; choose one of {', '.join(EXAMPLES)}")
        with self._lock:
            trial = beside(Path(tempfile.gettempdir(), name))  # That is the desk's private folder.
            check = checked(lambda: replace(example_study(name), ledger=self._ledger or trial))
            self._edition = Edition(f"The {name} example", "example", check, EXAMPLES[name][1])

    def open_upload(self, file: Path, name: str) -> Edition:
        """A faulty one also replaces the study before it, since it was meant to bring newer rates."""
        self.require_free()

        def named(faults: Iterable[Fault]) -> tuple[Fault, ...]:
            return tuple(replace(one, table=name) if one.table in (str(file), file.name) else one for one in faults)

        with self._lock:
            check = self._check(file, is_upload=True)
            checked = CheckResult(named(check.faults), named(check.warnings), check.study)
            self._edition = Edition(name, "upload", checked)
            return self._edition

    def _check(self, path: Path, is_upload: bool = False) -> CheckResult:
        reading = replace(reading_with(**self._reading), is_upload=is_upload)

        def load() -> Study:
            study = Study(**vars(load_path(path, reading)))
            return replace(study, ledger=self._ledger or study.ledger)

        try:
            return checked(load)
        except Exception as error:  # Whatever went wrong, the rates from before must not stay in use.
            return CheckResult((Fault(f"cannot be read ({type(error).__name__}: {error})", path.name),), (), None)

    def _is_out_of_date(self) -> bool:
        if self._edition is None or any(_stamp(path) != stamp for path, stamp in self._stamps.items()):
            return True
        # A fault can pass while the file stays as it is: Excel lets go of it, or the logo is put in place.
        return self._edition.check.study is None and time.monotonic() > self._retry_at

    def _read_again(self, path: Path) -> None:
        # Stamped first, so that a save in the middle of the reading is noticed next time.
        started, stamps, before = time.monotonic(), {path: _stamp(path)}, self._edition
        check = self._check(path)
        read = (*check.study.files, *check.study.folders) if check.study else ()
        self._stamps = {file: _stamp(file) for file in read} | stamps
        self._retry_at = time.monotonic() + _RETRY_S + 20 * (time.monotonic() - started)
        if before is None or before.check != check:
            self._edition = Edition(path.resolve().name, "file", check)


def _stamp(path: Path) -> Stamp:
    """Changes whenever the file does, or any file in the folder but the locks of spreadsheet programs."""
    with suppress(OSError):
        found = sorted(file for file in path.iterdir() if file.name[0] not in ".~") if path.is_dir() else [path]
        states = [(file.name, file.stat()) for file in found if file.is_file()]
        return tuple((name, one.st_mtime_ns, one.st_ctime_ns, one.st_size, one.st_ino) for name, one in states)
    return ()
