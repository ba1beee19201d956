"""Who may talk to the desk, and what a browser may do with the replies. Every request passes here first."""

import secrets

from fastapi import HTTPException, Request, Response
from fastapi.responses import HTMLResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..inputs.files.grid import MOST_BYTES
from ..model.errors import FreightfrontError
from .replies import failure
from .screens.rendering import fragment

UPLOAD_PATH = "/desk/upload"
MOST_JSON_BYTES = 100_000

# Plotly and the reports' cards set styles inline. Scripts come from the desk's own files alone.
_DESK_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    b"content-security-policy": _DESK_POLICY.encode(),
    b"cache-control": b"no-store",
    b"referrer-policy": b"same-origin",
    b"x-content-type-options": b"nosniff",
    b"cross-origin-resource-policy": b"same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
        # Cookies do not tell ports apart, and two desks may be open.
        self._cookie = f"freightfront-{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        is_entering = request.method == "GET" and self._is_token(request.query_params.get("token", ""))
        most = MOST_BYTES if scope["path"] == UPLOAD_PATH else MOST_JSON_BYTES
        refusal = self._refusal(request, is_entering)
        if not refusal and int(request.headers.get("content-length", 0)) > most:
            refusal = _refused(413, _too_large(most))

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = dict(message["headers"])
                added = [(name, value) for name, value in _HEADERS.items() if name not in own]
                if is_entering and not refusal:
                    cookie = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    added.append((b"set-cookie", cookie.encode()))
                message = {**message, "headers": [*message["headers"], *added]}
            await send(message)

        await (refusal or self._app)(scope, _counted(receive, most), send_with_headers)

    def _is_token(self, given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), self._token.encode())

    def _refusal(self, request: Request, is_entering: bool) -> Response | None:
        headers = request.headers
        host = headers.get("host", "").lower()
        if host not in self._hosts:
            return _refused(403, "the desk answers only at the address that it printed")
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return _refused(403, "the desk does not answer other sites' pages")
        scheme, _, bearer = headers.get("authorization", "").partition(" ")
        if is_entering or (scheme.lower() == "bearer" and self._is_token(bearer.strip())):
            return None
        # A page on another port of this machine counts as the same site, and its requests carry the cookie.
        is_ours = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        if is_ours and not scheme and self._is_token(request.cookies.get(self._cookie, "")):
            return None
        if "text/html" in headers.get("accept", ""):
            reply: Response = HTMLResponse(fragment("locked.html"), 401)
        else:
            reply = _refused(401, "send the token that the desk printed, as the header Authorization: Bearer TOKEN")
        reply.headers["www-authenticate"] = "Bearer"
        return reply


def _counted(receive: Receive, most: int) -> Receive:
    """A body need not state its length."""
    seen = 0

    async def counting() -> Message:
        nonlocal seen
        message = await receive()
        seen += len(message.get("body", b""))
        if seen > most:
            raise HTTPException(413, _too_large(most))
        return message

    return counting


def _too_large(most: int) -> str:
    return f"the request is larger than {most:,} bytes"


def _refused(status: int, why: str) -> Response:
    return failure(FreightfrontError(why), status)
