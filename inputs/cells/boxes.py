"""Containers as the trade writes them: 20', 40HC, 45G1, FEU, 3x20DV + 2 x 40HC."""

import re

from ...model.boxes import FEET_SIGN, KIND_PATTERN, KINDS, TEU_BY_FEET, Boxes, Kind, kind_named
from .numerals import CellError
from .words import name_key

_NOUN = r"(?:[ _]?(?:containers?|box(?:es)?|cntrs?|ctrs?))?"
_LENGTH = "(?:[234]0|45)"
_KIND = rf"(?P<kind>{KIND_PATTERN}){_NOUN}"
_IN_TEXT = re.compile(rf"(?:(?<![a-z])per[ _]?|/ ?)?(?<![0-9.,])(?<![a-z](?=[a-z])){_KIND}(?![a-z0-9])")
_IN_LIST = re.compile(
    rf"(?:{_KIND}|(?P<type>[a-z]+(?: (?:cube|top|rack))?))(?![a-z0-9])(?: ?(?:[,;/+&|]|and\b|or\b))* ?"
)
_COUNTED = (
    re.compile(rf"(?P<number>\d+)(?: ?[x×*] ?| (?!{_LENGTH}$)|(?=f[ef])){_KIND}"),
    re.compile(rf"{_KIND} ?[x×*:] ?(?P<number>\d+)"),
)
_LONGEST = 500
WHICH_SIZE = "does not say of which kind the boxes are"


def box_kind(text: str) -> Boxes | None:
    """One box, if the text names nothing but its kind."""
    kind = re.fullmatch(_KIND, name_key(text))
    return _boxes(1, kind["kind"]) if kind else None


def single_box(text: str) -> Boxes | None:
    """40HC alone is one box. A bare 40, "20 containers" and "40ft boxes" are not."""
    return None if re.fullmatch(rf"{_LENGTH}{_NOUN}|.*(?<!p)s", name_key(text)) else box_kind(text)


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
            raise CellError(f"{what} no count of a known kind of box; write it like 3x20DV + 2x40HC + 1x40RF")
        kind = boxes._replace(number=1)
        counts[kind] = counts.get(kind, 0) + boxes.number
    return tuple(kind._replace(number=number) for kind, number in counts.items() if number)


def _counted(text: str) -> Boxes | None:
    counted = next(filter(None, (form.fullmatch(text) for form in _COUNTED)), None)
    return _boxes(int(counted["number"]), counted["kind"]) if counted and len(counted["number"]) <= 9 else None


def split_box(text: str) -> tuple[Boxes | None, str]:
    """The kind of box that a header or unit names, and the rest of it."""
    text = name_key(text)
    box = _IN_TEXT.search(text)
    return (_boxes(1, box["kind"]), f"{text[: box.start()]} {text[box.end() :]}".strip()) if box else (None, text)


def without_box(text: str, feet: int) -> str | None:
    """A header or unit less its "per 40ft"; None if it names no ordinary box of this size."""
    box, rest = split_box(text)
    return rest if box and box.feet == feet and box.box.is_ordinary else None


def listed_kinds(text: str) -> tuple[Kind, ...]:
    """Those that a rate is for. A bare length is its dry box, whose rate a high cube borrows."""
    return tuple(dict.fromkeys(kind for kind, _ in _listed(text)))


def accepted_kinds(text: str) -> tuple[Kind, ...]:
    """A bare length means its dry and its high-cube boxes."""
    if name_key(text) in ("all", "any"):
        return KINDS
    listed = _listed(text)
    high = [Kind(kind.feet, "high cube") for kind, is_bare in listed if is_bare]
    return tuple(dict.fromkeys([*(kind for kind, _ in listed), *high]))


def _listed(text: str) -> list[tuple[Kind, bool]]:
    """Each kind, and whether it is a bare length. A type alone, such as reefer, is that of every length."""
    key, at, found = name_key(text), 0, []
    while at < len(key):
        one = _IN_LIST.match(key, at)
        names = [] if not one else [one["kind"]] if one["kind"] else [f"{feet}{one['type']}" for feet in TEU_BY_FEET]
        if not one or not re.fullmatch(KIND_PATTERN, names[0]) or (one["type"] and len(one["type"]) < 3):
            raise CellError(
                f"has {key[at : at + 20]!r}, which is no kind of box; write kinds like 20, 40HC, 45 or 40RF"
            )
        found += [(kind_named(name), _is_bare(name)) for name in names]
        at = one.end()
    return found


def _is_bare(kind: str) -> bool:
    return bool(re.fullmatch(rf"{_LENGTH}[ _]?{FEET_SIGN}?|f[ef][ue]s?", kind))


def _boxes(number: int, kind: str) -> Boxes:
    feet = kind_named(kind).feet
    if _is_bare(kind):
        return Boxes(number, feet, f"{feet} ft")
    name = re.sub(rf"(?<=\d)[ _]?{FEET_SIGN}|_|(?<=\d)[ -](?=..$)", "", kind)
    name = re.sub(r"(?<=\d) (?=..$)", "", name).upper()
    return Boxes(number, feet, name if kind_named(name) == kind_named(kind) else kind.upper())
