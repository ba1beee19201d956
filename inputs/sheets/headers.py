"""Which column a header means, and in what unit."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..cells.boxes import without_box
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
    loose: bool = False
    """It fits only by a pattern, such as a plural or an added word, and gives way to any header that fits better."""


Found = tuple[str, Header | None, Sequence[Any]]
"""A column's label, its meaning and its cells."""


@lru_cache(4096)
def split_brackets(text: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKC", text)[:300]
    match = _BRACKETS.search(text)
    return (_BRACKETS.sub(" ", text).strip(), match[1] or match[2] or "") if match else (text.strip(), "")


def match_header(text: str, columns: Sequence[Column], currency: str = "", loosely: bool = True) -> Header | None:
    matches = [(header, column) for column in columns if (header := _match(text, column, currency))]
    if loosely and all(header.problem for header, _ in matches):
        for column in columns:
            found = (_match(plainer, column, currency) for plainer in _plainer(text, column))
            matches += [(header._replace(exact=False, loose=True), column) for header in found if header][:1]

    def fitness(match: tuple[Header, Column]) -> tuple[bool, ...]:
        header, column = match
        return not header.problem and (header.exact or column.newer), header.exact, not header.problem, not column.newer

    return max(matches, key=fitness)[0] if matches else None


def _plainer(text: str, column: Column) -> list[str]:
    """The header without its plurals, and without words that add nothing to this column's meaning."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("_", " ")
    label, note = split_brackets(text)
    if keyword(label) == "times":  # Times of day, more likely than spans of time.
        return []
    words = [
        re.sub(r"(?i)(?<=[a-z]{3})(ies$|(?<!s)s$)", lambda end: "y" if len(end[0]) > 1 else "", word)
        for word in label.split()
    ]
    spare = column.spare_words.split()
    kept = [word for word in words if keyword(word) not in spare]
    forms = dict.fromkeys(" ".join(form) for form in (words, kept) if form)
    return [f"{form} ({note})" if note else form for form in forms if form != label or text != form]


def _match(text: str, column: Column, currency: str) -> Header | None:
    name = column.name
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|TEU)", " ", text).strip("* ")
    if column.kind == "fuzzy" and (part := _PART.search(text)):
        name, text = f"{name}_{_PART_WORDS[part[1].lower()]}", text[: part.start()] + text[part.end() :]
    if column.feet and keyword(split_brackets(text)[0]) != keyword(column.name):
        rest = None if "feu" in words_of(text) else without_box(text, column.feet)  # See `column_roles` for FEU.
        if rest is None:
            return None
        text = rest if re.search(r"[^\W_]|[$€£¥]", rest) else column.synonyms[0]
    label, note = split_brackets(text)
    if column.feet and (plain_note := without_box(note, column.feet)) is not None:
        note = plain_note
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
        unit.per_teu(1).factor_to(column)
    except UnitError as error:
        return Header(name, exact, Unit(), "", str(error))
    return Header(name, exact, unit, "", "")


def _moment_stem(label: str) -> str:
    """What `window_end_time` and "Date of departure" are the time or date of."""
    return "".join(word for word in words_of(label) if word not in ("date", "time", "datetime", "hour", "of", "and"))


def _unit_after_stem(label: str, column: Column, currency: str) -> Unit | None:
    """The unit in `distance_miles` or `Rate €/TEU`. The empty stem takes a header that is nothing but our unit."""
    if keyword(label) == keyword(column.name) and (column.feet or column.unit == "currency/order"):
        return Unit()
    for stem in sorted(column.synonyms, key=len, reverse=True):
        if not keyword(label).startswith(keyword(stem)):  # Which spares compiling a pattern for each stem.
            continue
        pattern = r"[\W_]*" + r"[\W_]*".join(words_of(stem)) + r"(?![^\W_])"
        start = re.match(pattern, label, re.IGNORECASE) if stem else None
        if stem and not start:
            continue
        rest = re.sub(r"(?i)km[ _]h\b", "km/h", label[start.end() :] if start else label)
        unit = parse_unit(rest, currency)
        if unit is None and re.search(r"(?i)(?<![a-z])per(?![a-z])|/", rest) and stem:
            return Unit({("unknown", 1): 1})
        ours = parse_unit(column.unit)
        alone = unit and ours and unit.per_teu(1).sizes.keys() == ours.sizes.keys() and keyword(label) not in _NOT_ALONE
        if unit and (stem or (alone and (column.kind != "fuzzy" or "co2" in keyword(label)))):
            return unit
    return None
