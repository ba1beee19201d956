"""Reading, checking and starting a study."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .inputs.loading import load_path, reading_with, warn_of
from .inputs.study import Study
from .model.errors import Fault, InputError
from .planning.decision import judgment_warnings
from .reports.fault_documents import FORMAT_VERSION, fault_documents

PathLike = str | os.PathLike[str]


def load(
    path: PathLike, *, decimal: str | None = None, date_order: str | None = None, encoding: str | None = None
) -> Study:
    """Reads a workbook or a folder of CSV files. Raises InputError with every fault; doubts become warnings."""
    return warn_of(load_path(Path(path), reading_with(decimal, date_order, encoding)))


@dataclass(frozen=True)
class CheckResult:
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    study: Study | None

    def to_dict(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, "ok": not self.faults, **fault_documents(self.faults, self.warnings)}


def check(
    path: PathLike, *, decimal: str | None = None, date_order: str | None = None, encoding: str | None = None
) -> CheckResult:
    """All that is wrong with a study, without raising."""
    try:
        study = load_path(Path(path), reading_with(decimal, date_order, encoding))
    except InputError as error:
        return CheckResult(error.faults, error.warnings, None)
    return CheckResult(study.order_faults, (*study.warnings, *judgment_warnings(study)), study)


def init(path: PathLike, *, example: str | None = None) -> Path:
    """Writes a study that runs as it is: a workbook if `path` ends in .xlsx, else a CSV folder. Never overwrites."""
    from .inputs.examples import write_example

    write_example(Path(path), example)
    return Path(path)
