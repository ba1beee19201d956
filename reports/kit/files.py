"""Writes a set of files whole or not at all, and never over the study."""

import os
import shutil
import uuid
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ...model.errors import OutputError

_LOCKED = "close it in Excel or LibreOffice and run the command again, or choose another --out"


def check_targets(targets: Iterable[Path], protected: Sequence[Path]) -> None:
    """Worth calling before long work, too."""
    for target in targets:
        try:
            _check_target(target, protected)
        except OSError as error:
            raise OutputError(f"{target} cannot be written: {error.strerror}") from error


def _check_target(target: Path, protected: Sequence[Path]) -> None:
    real = target.resolve()  # A path such as new/../study.xlsx leads nowhere until its folder is made.
    if real.exists() and any(file.exists() and real.samefile(file) for file in protected):
        raise OutputError(f"{target} is the study itself, and is never overwritten; choose another place to write to")
    if target.is_dir():
        raise OutputError(f"{target} is a folder, so the file of that name cannot be written")
    if blocking := next((parent for parent in target.parents if parent.is_file()), None):
        raise OutputError(f"{blocking} is a file, but a folder is needed to write to")
    for lock in (f"~${target.name}", f".~lock.{target.name}#") if target.suffix == ".xlsx" and target.exists() else ():
        if target.with_name(lock).exists():
            raise OutputError(f"{target} is open: {_LOCKED}. If it is not open, delete {lock} beside it")


def write_all(contents: Mapping[Path, bytes], protected: Sequence[Path]) -> None:
    check_targets(contents, protected)
    fresh, kept = ({target: target.with_name(f".{uuid.uuid4().hex}.tmp") for target in contents} for _ in range(2))
    replaced: list[Path] = []
    target = Path()
    try:
        for target, content in contents.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            fresh[target].write_bytes(content)
            if target.exists() and len(contents) > 1:
                shutil.copy2(target, kept[target])
        for target in contents:
            os.replace(fresh[target], target)
            replaced.append(target)
    except BaseException as error:
        for done in replaced:
            with suppress(OSError):
                os.replace(kept[done], done) if kept[done].exists() else done.unlink()
        if not isinstance(error, OSError):
            raise
        is_locked = isinstance(error, PermissionError) and target.suffix == ".xlsx"
        locked = f". If it is open, {_LOCKED}" if is_locked else ""
        raise OutputError(f"{target} cannot be written: {error.strerror}{locked}") from error
    finally:
        for leftover in (*fresh.values(), *kept.values()):
            with suppress(OSError):
                leftover.unlink()
