"""Faults and errors as JSON objects."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ..model.errors import Fault, FreightfrontError, InputError, NoRouteError, StoppedError

FORMAT_VERSION = 1


def fault_documents(faults: Iterable[Fault], warnings: Iterable[Fault]) -> dict[str, Any]:
    return {"faults": list(map(asdict, faults)), "warnings": list(map(asdict, warnings))}


def error_document(error: FreightfrontError) -> dict[str, Any]:
    document: dict[str, Any] = {"format_version": FORMAT_VERSION, "error": str(error)}
    if isinstance(error, InputError):
        return document | fault_documents(error.faults, error.warnings)
    if isinstance(error, NoRouteError):
        return document | {"complete": True, "route": None, "no_route": {"message": str(error), **error.details}}
    return document | {"complete": False, "route": None} if isinstance(error, StoppedError) else document
