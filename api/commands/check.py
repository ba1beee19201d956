"""`check` and its result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..model.errors import Fault, InputError
from ..planning.decision import judged_in
from ..reports.kit.documents.faults import FORMAT_VERSION, fault_documents
from ..reports.kit.wording.decision_words import judgment_warnings
from ..studies import PathLike, Study, load_quietly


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
    return checked(lambda: load_quietly(path, decimal, date_order, encoding))


def checked(read: Callable[[], Study]) -> CheckResult:
    try:
        study = read()
    except InputError as error:
        return CheckResult(error.faults, error.warnings, None)
    return CheckResult(study.order_faults, (*study.warnings, *judgment_warnings(judged_in(study))), study)
