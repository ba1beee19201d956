"""One JSON file to its service schedules. Other JSON is told from its beginning, and is never parsed."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...model.errors import ANY_PRICE, Fault
from ..files.grid import refusal, too_large
from ..reading import Reading

MOST_BYTES = 100_000_000
_HEAD_BYTES = 1_000_000
_DCSA_KEY = re.compile(
    rb'"(vesselSchedules|transportCalls|carrierService(Code|Name)|placeOfReceipt)"\s*(:|$)'
    rb'|"requestUri"\s*:\s*"[^"]{0,500}-schedules'
)
_NAMED_AS_ONE = re.compile(r"schedule|dcsa", re.IGNORECASE)
_SPACE = re.compile(r"[\s\ufeff]*")
_ASK = "ask the carrier for its vessel schedule"

Json = dict[str, Any]


def service_schedules(path: Path, title: str, is_named: bool, reading: Reading) -> list[Json] | None:
    """None for a file that is no vessel schedule. One that `is_named` by the user has to be."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
            plain = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")  # Whatever its UTF.
            if not is_named and not _DCSA_KEY.search(plain):
                if _NAMED_AS_ONE.search(path.stem) and (plain[:1] not in (b"[", b"{") or _is_cut_short(plain)):
                    reading.warn("is not read, because it holds no JSON", title, bearing=ANY_PRICE)
                return None
            if path.stat().st_size > MOST_BYTES:
                raise too_large(title, MOST_BYTES // 1_000_000, "MB")
            data = head + file.read()
    except OSError as error:
        if is_named or _NAMED_AS_ONE.search(path.stem):
            raise refusal(title, f"cannot be read: {error.strerror}") from None
        reading.warn(f"may be a vessel schedule, but cannot be read: {error.strerror}", title)
        return None
    pages = _parsed(data, title)
    services, others = [], set()
    for one in _documents(pages):
        if why := _why_not_read(one):
            others.add(why)
        else:
            services.append(one)
    if is_named and not services and any(pages):
        raise refusal(title, min(others, default="is named by the setting `schedules`, but is no DCSA vessel schedule"))
    reading.warnings += [Fault(why, title, bearing=ANY_PRICE) for why in sorted(others)]
    return services if services or is_named else None


def _is_cut_short(plain: bytes) -> bool:
    return len(plain) < 100 and not plain.rstrip().endswith((b"]", b"}"))


def _parsed(data: bytes, title: str) -> list[Any]:
    """Pages that were saved one after another into one file are several values."""
    text = data.decode(json.detect_encoding(data), "replace")
    decoder, at = json.JSONDecoder(strict=False), 0
    pages: list[Any] = []
    try:
        while (at := _SPACE.match(text, at).end()) < len(text) or not pages:  # type: ignore[union-attr]
            page, at = decoder.raw_decode(text, at)
            pages.append(page)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise refusal(title, "is damaged: it breaks off before its end; save the schedule again") from None
        where = f"line {error.lineno:,}, character {error.colno:,}"
        raise refusal(title, f"is damaged: it is no valid JSON at {where}; save the schedule again") from None
    except RecursionError:
        raise refusal(title, "is nested too deeply to be a vessel schedule; save the schedule again") from None
    except ValueError:
        raise refusal(title, "is damaged: it has a number of thousands of digits; save the schedule again") from None
    return pages


def _documents(pages: list[Any]) -> Iterator[Json]:
    """The DCSA objects, in the file's order, whatever they are wrapped in."""
    waiting: list[Any] = [pages]
    while waiting:
        one = waiting.pop()
        if isinstance(one, dict) and _is_dcsa(one):
            yield one
        elif isinstance(one, dict | list):
            waiting += reversed(one.values() if isinstance(one, dict) else one)


def _is_dcsa(one: Json) -> bool:
    inner = one.get("vesselSchedules")
    if isinstance(inner, list) and any(isinstance(item, dict) and "vesselSchedules" in item for item in inner):
        return False  # A wrapper that is named after the request.
    if "vesselSchedules" in one:
        return "carrierServiceCode" in one or "carrierServiceName" in one or _is_at_port(one) or _has_calls(inner)
    return _has_calls([one]) or _is_route(one) or _is_refusal(one)


def _has_calls(vessels: Any) -> bool:
    return isinstance(vessels, list) and any(
        isinstance(vessel, dict) and "transportCalls" in vessel and any(key.startswith("vessel") for key in vessel)
        for vessel in vessels
    )


def _is_at_port(one: Json) -> bool:
    return ("location" in one or "port" in one) and "carrierServiceCode" not in one


def _is_route(one: Json) -> bool:
    return "placeOfReceipt" in one and "legs" in one


def _is_refusal(one: Json) -> bool:
    return "statusCode" in one and "-schedules" in str(one.get("requestUri"))


def _why_not_read(one: Json) -> str:
    if _is_refusal(one):
        return "is not read, because it holds the carrier's error message in place of a schedule; save it again"
    if _is_route(one):
        return f"is not read, because it holds DCSA point-to-point routes, which do not list a vessel's calls; {_ASK}"
    if _is_at_port(one):
        return f"is not read, because it is a DCSA port schedule, which does not say where a vessel goes next; {_ASK}"
    return ""
