"""Faults and errors as JSON objects."""

from collections.abc import Iterable
from typing import Any

from ....model.errors import Fault, FreightfrontError, InputError, NoRouteError, StoppedError
from ..wording.study_words import warning_lines

FORMAT_VERSION = 1


def fault_documents(faults: Iterable[Fault], warnings: Iterable[Fault]) -> dict[str, Any]:
    return {"faults": list(map(_fault, faults)), "warnings": list(map(_fault, warnings))}


def _fault(fault: Fault) -> dict[str, Any]:
    return {name: getattr(fault, name) for name in ("message", "table", "row", "column", "value")}


def no_route_document(error: NoRouteError) -> dict[str, Any]:
    return {"message": str(error), **error.details}


def error_document(error: FreightfrontError) -> dict[str, Any]:
    document: dict[str, Any] = {"format_version": FORMAT_VERSION, "error": str(error)}
    if isinstance(error, InputError):
        return document | fault_documents(error.faults, error.warnings)
    if isinstance(error, NoRouteError | StoppedError):
        document["warnings"] = list(warning_lines(error.warnings))
    if isinstance(error, NoRouteError):
        return document | {"complete": True, "route": None, "no_route": no_route_document(error)}
    return document | {"complete": False, "route": None} if isinstance(error, StoppedError) else document
