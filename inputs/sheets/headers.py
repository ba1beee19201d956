"""Which column a header means, and in what unit."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..cells.units import Unit, UnitError, parse_unit
from ..cells.words import keyword, words_of
from ..schema import Column

_BRACKETS = re.compile(r"\((.*)\)|\[(.*)\]")
_PARTS = {
    "min": ("min", "minimum", "low", "lower"),
    "likely": ("likely", "typical", "mode", "mid"),
    "max": ("max", "maximum", "high", "upper"),
}
_PART_WORDS = {word: part for part, words in _PARTS.items() for word in words}
_PART = re.compile(rf"(?<![a-z])(?:most[ _])?({'|'.join(_PART_WORDS)})(?![a-z])", re.IGNORECASE)

_NOT_ALONE = frozenset(["m", "s", "d", "min", "sec", "second", "day", "days", "week", "weeks"])
"""As a whole header these more often mean something else: a minimum charge, the days or week of departure."""


class Header(NamedTuple):
    name: str
    """One of `Column.names`."""
    exact: bool
    """It is our own name and no synonym."""
    unit: Unit
    note: str
    """What stood in brackets after a column that is no amount."""
    problem: str
    """Why its unit cannot be used, if it cannot."""


Found = tuple[str, Header | None, Sequence[Any]]
"""A column's label, its meaning and its cells."""


def split_brackets(text: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKC", text)[:300]
    match = _BRACKETS.search(text)
    return (_BRACKETS.sub(" ", text).strip(), match[1] or match[2] or "") if match else (text.strip(), "")


def match_header(text: str, columns: Sequence[Column], currency: str = "") -> Header | None:
    matches = [header for column in columns if (header := _match(text, column, currency))]
    return max(matches, key=lambda header: (header.exact, not header.problem), default=None)


def _match(text: str, column: Column, currency: str) -> Header | None:
    name = column.name
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|TEU)", " ", text).strip("* ")
    if column.kind == "fuzzy" and (part := _PART.search(text)):
        name, text = f"{name}_{_PART_WORDS[part[1].lower()]}", text[: part.start()] + text[part.end() :]
    label, note = split_brackets(text)
    exact = keyword(label) == keyword(column.name)
    if column.kind not in ("number", "fuzzy"):
        fits = exact or keyword(label) in map(keyword, column.synonyms)
        if column.kind == "moment" and (stem := _moment_stem(label)):
            fits = fits or stem in map(_moment_stem, (column.name, *column.synonyms))
        return Header(name, exact, Unit(), note, "") if fits else None
    in_label = _unit_after_stem(column.name if exact else label, column, currency)
    if in_label is None:
        return None
    in_note = parse_unit(re.sub(r"(?i)^\[?hh?\]?:mm(:ss)?$", "h", note), currency)
    try:
        if in_note is None:
            raise UnitError(f"{note!r} is not a unit that can be converted to {column.unit or 'a plain number'}")
        unit = in_label.and_also(in_note)
        unit.factor_to(column)
    except UnitError as error:
        return Header(name, exact, Unit(), "", str(error))
    return Header(name, exact, unit, "", "")


def _moment_stem(label: str) -> str:
    """What `window_end_time` and "Date of departure" are the time or date of."""
    return "".join(word for word in words_of(label) if word not in ("date", "time", "datetime", "hour", "of", "and"))


def _unit_after_stem(label: str, column: Column, currency: str) -> Unit | None:
    """The unit in `distance_miles` or `Rate €/TEU`. The empty stem takes a header that is nothing but our unit."""
    for stem in sorted(column.synonyms, key=len, reverse=True):
        pattern = r"[\W_]*" + r"[\W_]*".join(words_of(stem)) + r"(?![^\W_])"
        start = re.match(pattern, label, re.IGNORECASE) if stem else None
        if stem and not start:
            continue
        rest = re.sub(r"(?i)km[ _]h\b", "km/h", label[start.end() :] if start else label)
        unit = parse_unit(rest, currency)
        if unit is None and re.search(r"(?i)(?<![a-z])per(?![a-z])|/", rest) and stem:
            return Unit({("unknown", 1): 1})
        ours = parse_unit(column.unit)
        if unit and (stem or (ours and unit.sizes.keys() == ours.sizes.keys() and keyword(label) not in _NOT_ALONE)):
            return unit
    return None
