"""Puts the routes together behind the guard, and runs them."""

import asyncio
import socket
import threading
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from starlette.exceptions import HTTPException

from ..model.errors import FreightfrontError, InputError
from ..model.sales.place import Place
from .children import Children
from .guard import Guard
from .json_routes import json_routes, request_fault
from .offer_routes import offer_json_routes, offer_page_routes
from .page_routes import page_routes
from .replies import failure
from .runs import Runner
from .shelf import Shelf
from .warming import warm

_NO_TELEMETRY: dict[str, Any] = {"telemetry": dict.fromkeys(("auto_configure", "tracing", "metrics", "logs"), False)}
"""Newer versions of FastAPI can be told by the environment to report requests elsewhere. Older ones ignore this."""


def run_app(
    listener: socket.socket,
    token: str,
    study: Path | None,
    reading: Mapping[str, str | None],
    children: Children,
    ledger: Place | None = None,
) -> None:
    shelf = Shelf(study, reading, ledger)
    warming = threading.Thread(target=warm, args=(shelf, children), daemon=True)
    app = FastAPI(
        title="freightfront desk",
        summary="Container routes on cost, carbon and reliability, from the study that the desk has open.",
        version=version("freightfront"),
        docs_url=None,  # Both pages load their scripts from the network.
        redoc_url=None,
        exception_handlers=dict.fromkeys((FreightfrontError, RequestValidationError, HTTPException, 500), _explain),
        **_NO_TELEMETRY,
    )
    # The guard checks the token. This only names it in the OpenAPI description.
    for routes in (json_routes(shelf), offer_json_routes(shelf)):
        app.include_router(routes, dependencies=[Depends(HTTPBearer(auto_error=False))])
    app.include_router(offer_page_routes(shelf), include_in_schema=False)
    app.include_router(page_routes(shelf, Runner(children), warming), include_in_schema=False)
    warming.start()
    config = uvicorn.Config(
        Guard(app, token, listener.getsockname()[1]),
        log_level="error",
        access_log=False,  # An address holds the token, or a customer's question.
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_keep_alive=60,
    )
    # On Windows uvicorn would take the Proactor loop. That prints a traceback for a connection that the browser resets,
    # and stops listening if the reset comes before the connection is accepted (CPython issue 93821).
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(uvicorn.Server(config).serve([listener]))


async def _explain(_: Request, error: Exception) -> Response:
    if isinstance(error, FreightfrontError):
        return failure(error)
    if isinstance(error, RequestValidationError):
        return failure(InputError(dict.fromkeys(map(request_fault, error.errors()))))
    if isinstance(error, HTTPException):
        reply = failure(FreightfrontError(error.detail), error.status_code)
        reply.headers.update(error.headers or {})
        return reply
    what = type(error).__name__
    return failure(
        FreightfrontError(f"freightfront failed in a way that was not foreseen ({what}); please report this")
    )
