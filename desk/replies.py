"""JSON objects, failures and files as HTTP replies."""

import json
from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import Any
from urllib.parse import quote

from fastapi import Response

from ..model.errors import FreightfrontError, InputError, LedgerError, NoRouteError, RefusedError, StoppedError
from ..reports.kit.documents.faults import error_document
from .screens.rendering import in_desk_words
from .shelf import NoStudyError

_REPORT_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'self'; sandbox allow-scripts allow-modals"
)
"""A report carries its scripts inline. The sandbox keeps those away from the desk and its cookie."""
_MEDIA_TYPES = {
    ".html": "text/html",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_STATUS = {
    InputError: 422,
    NoStudyError: 409,
    RefusedError: 409,
    LedgerError: 503,
    NoRouteError: 200,
    StoppedError: 200,
}
"""That there is no route is an answer to a sound question."""


def document(content: Mapping[str, Any], status: int = 200) -> Response:
    return Response(json.dumps(content, allow_nan=False), status, media_type="application/json")


def failure(error: FreightfrontError, status: int | None = None) -> Response:
    return document(error_document(error), status or _STATUS.get(type(error), 500))


def told(act: Callable[[], dict[str, Any] | None]) -> Response:
    """For the page: what went wrong is part of the screen."""
    try:
        return document(act() or {})
    except FreightfrontError as error:
        return document({"error": in_desk_words(str(error))})


def file(name: str, content: bytes, view: bool = False) -> Response:
    """To be saved under this name, or with `view` to be shown."""
    headers = {
        "content-disposition": f"{'inline' if view else 'attachment'}; filename*=UTF-8''{quote(name, safe='')}",
        "content-security-policy": _REPORT_POLICY,
    }
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[PurePath(name).suffix])
