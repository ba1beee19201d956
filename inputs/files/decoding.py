"""Bytes to text. A code page is a guess, so the user is told of it."""

import codecs
import re
from itertools import islice

from ..reading import Reading
from .grid import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ADVICE = "save it as 'CSV UTF-8', or name its code page with the setting `encoding` or --encoding"


def decode(data: bytes, title: str, reading: Reading) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data[:400])
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
    if encoding:
        raise refusal(title, f"is damaged: it starts as {encoding.removesuffix('-sig')} but does not go on so", row)
    if reading.encoding:
        try:
            return data.decode(reading.encoding)
        except (UnicodeError, LookupError):
            raise refusal(title, f"is neither UTF-8 nor {reading.encoding}; {_ADVICE}", row) from None
    guess = _code_page(data)
    if guess is None:
        raise refusal(title, f"is not UTF-8, and its encoding is not plain to see; {_ADVICE}", row)
    text = data.decode(guess)
    example = next(re.finditer(r"\w{0,15}[^\0-\x7f]\w{0,15}", text))[0]
    name = "GBK" if guess == "gb18030" else "Windows-1252"
    reading.warn(f"was read in the {name} encoding. If {example!r} looks wrong, {_ADVICE}", title, row)
    return text


def _unmarked_utf16(start: bytes) -> str | None:
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) * 0.6 > start.count(0) - high_bytes.count(0):
            return encoding
    return None


def _code_page(data: bytes) -> str | None:
    """Western text has its accented letters alone among plain ones; Chinese text has its bytes in pairs and runs."""
    first = islice(re.finditer(rb"[A-Za-z]?[\x80-\xff][\x41-\xff]*", data), 2000)
    sample = b" ".join(match[0] for match in first)
    as_utf8 = sample.decode("utf-8", "replace")
    if sum(character > "\x7f" for character in as_utf8) > 3 * as_utf8.count("\ufffd"):
        return None  # UTF-8 with a few foreign bytes pasted in.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    western = sum(len(run) for run in runs if len(run) <= 2) - 2 * len(
        re.findall(rb"(?<![\x41-\xff])[\xb0-\xf7][\xa1-\xfe](?![\x41-\xff])", sample)
    )
    candidate = "cp1252" if 2 * western > sum(map(len, runs)) else "gb18030"
    try:
        data.decode(candidate)
    except UnicodeDecodeError:
        return None
    if candidate == "cp1252":
        return candidate
    from charset_normalizer import from_bytes

    # Russian, Japanese or Korean text often decodes as GBK too, but to rare characters.
    common = sum(
        len(character.encode("gb2312", "ignore")) == 2 and character.encode("gb2312") < b"\xd8"
        for character in sample.decode(candidate, "ignore")
    )
    plausible = from_bytes(sample, cp_isolation=[candidate]).best() is not None
    return candidate if 4 * common > sum(map(len, runs)) and (plausible or len(sample) < 200) else None
