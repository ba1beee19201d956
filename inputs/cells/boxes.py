"""Containers as the trade writes them: 20', 40HC, 45G1, FEU, 3x20DV + 2 x 40HC."""

import re
from typing import Literal

from ...model.order import Boxes
from .numerals import CellError
from .words import name_key

_FEET = r"(?:'|′|´|`|\"|-? ?(?:ft|foot|feet|fuss|voet|pieds?)\.?)"
_TYPE = r"(?:dv|dc|gp|st|std|sd|hc|hq|dry(?: van)?|standard|high ?cube)"
_CODE = r"(?:2[025]|4[25])g[0-9p]|feus?|ffes?"
_NOUN = r"(?:[ _]?(?:containers?|box(?:es)?|cntrs?|ctrs?))?"
_KIND = rf"(?P<kind>{_CODE}|[24]0[ _]?{_FEET}?[ _]?{_TYPE}|[24]0[ _]?{_FEET}|[24]0){_NOUN}"
_IN_TEXT = re.compile(rf"(?:(?<![a-z])per[ _]?|/ ?)?(?<![0-9.,]){_KIND}(?![a-z0-9])")
_COUNTED = (
    re.compile(rf"(?P<number>\d+)(?: ?[x×*] ?| (?![24]0$)|(?=f[ef])){_KIND}"),
    re.compile(rf"{_KIND} ?[x×*:] ?(?P<number>\d+)"),
)
_LONGEST = 500
WHICH_SIZE = "does not say whether the boxes are 20 or 40 ft"


def box_kind(text: str) -> Boxes | None:
    """One box, if the text names nothing but its kind."""
    kind = re.fullmatch(_KIND, name_key(text))
    return _boxes(1, kind["kind"]) if kind else None


def single_box(text: str) -> Boxes | None:
    """40HC alone is one box. A bare 40, "20 containers" and "40ft boxes" are not."""
    return None if re.fullmatch(rf"[24]0{_NOUN}|.*s", name_key(text)) else box_kind(text)


def listed_boxes(text: str) -> tuple[Boxes, ...] | None:
    """None if the text counts no boxes at all, or names nothing but one kind."""
    key = name_key(text)
    if len(key) > _LONGEST:
        raise CellError(f"is longer than {_LONGEST} characters; write it like 3x20DV + 2x40HC")
    parts = re.split(r" ?(?:, ?and\b|[+;&/]|,(?!\d+(?: ?f|$))|\band\b|\bund\b) ?", key.rstrip(",; "))
    may_be_single = len(parts) > 1 and "/" not in key  # 20DV/40HC is one or the other.
    found = [_counted(part) or (single_box(part) if may_be_single else None) for part in parts]
    if not any(found) and not re.fullmatch(r"\d+ ?[x×*] ?\d\d.*", key):
        return None
    counts: dict[Boxes, int] = {}
    for part, boxes in zip(parts, found, strict=True):
        if boxes is None:
            what = f"has {part!r}, which is" if part else "has a sign that joins"
            raise CellError(f"{what} no count of 20 or 40 ft dry boxes; write it like 3x20DV + 2x40HC")
        kind = boxes._replace(number=1)
        counts[kind] = counts.get(kind, 0) + boxes.number
    return tuple(kind._replace(number=number) for kind, number in counts.items() if number)


def _counted(text: str) -> Boxes | None:
    counted = next(filter(None, (form.fullmatch(text) for form in _COUNTED)), None)
    return _boxes(int(counted["number"]), counted["kind"]) if counted and len(counted["number"]) <= 9 else None


def without_box(text: str, feet: int) -> str | None:
    """A header or unit less its "per 40ft"; None if it names no box of this size."""
    text = name_key(text)
    box = _IN_TEXT.search(text)
    return f"{text[: box.start()]} {text[box.end() :]}".strip() if box and _boxes(1, box["kind"]).feet == feet else None


def _boxes(number: int, kind: str) -> Boxes:
    feet: Literal[20, 40] = 20 if kind.startswith("2") else 40
    if re.fullmatch(rf"[24]0[ _]?{_FEET}?|f..s?", kind):
        return Boxes(number, feet, f"{feet} ft")
    return Boxes(number, feet, re.sub(rf"{_FEET}|_|(?<=\d) (?=..$)", "", kind).upper())
