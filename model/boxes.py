"""Kinds of box, and what the trade calls them."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

BoxType = Literal["dry", "high cube", "reefer", "open top", "flat rack", "tank"]
TYPES: tuple[BoxType, ...] = get_args(BoxType)
TEU_BY_FEET: dict[int, float] = {20: 1, 30: 1.5, 40: 2, 45: 2.25}

_SPELLINGS: dict[BoxType, str] = {
    "dry": "dv|dc|gp|st|std|sd|dr|dry(?: van)?|standard",
    "high cube": "hc|hq|hdry|hd|high ?cube(?: dry)?|dry high ?cube",
    "reefer": "rf|rh|rq|hr|hrf|h?reef|href|(?:hc |high ?cube )?reefer",
    "open top": "ot|oh|h?open|open ?top",
    "flat rack": "fr|fl|flat(?: ?rack)?",
    "tank": "tk|tank",
}
_ISO_TYPES: dict[BoxType, str] = {
    "dry": "g[0-9p]",
    "reefer": "r[0-9ets]",
    "open top": "u[0-9t]",
    "flat rack": "p[0-9lfcs]",
    "tank": "t[0-9ndg]|k[0-9l]",
}
_ISO_FEET = {"2": 20, "3": 30, "4": 40, "l": 45}
_ISO_SIZE = "[234l][0245]|[24l][en]"
"""ISO 6346: the length, and then the height. So 45G1 is a 40 ft high cube, and L5G1 a 45 ft one."""
FEET_SIGN = r"(?:'|′|’|´|`|\"|-? ?(?:ft|foot|feet|fuss|voet|pieds?)\.?)"
_LENGTH = rf"(?:[234]0|45)[ _]?{FEET_SIGN}?"
KIND_PATTERN = (
    rf"(?:{_ISO_SIZE})(?:{'|'.join(_ISO_TYPES.values())})|feus?|ffes?|"
    rf"{_LENGTH}[ _-]?(?:{'|'.join(_SPELLINGS.values())})|(?:[234]0|45)[ _]?{FEET_SIGN}|[234]0|45"
)
"""In lower case."""


class Kind(NamedTuple):
    feet: int
    type: BoxType

    @property
    def teu(self) -> float:
        return TEU_BY_FEET[self.feet]

    @property
    def is_ordinary(self) -> bool:
        return self.feet in (20, 40) and self.type in ("dry", "high cube")

    @property
    def number(self) -> int:
        """Its place in `KINDS`."""
        return list(TEU_BY_FEET).index(self.feet) * len(TYPES) + TYPES.index(self.type)

    @property
    def stand_in(self) -> "Kind":
        """A high cube with no rate of its own pays as the dry box of its length."""
        return Kind(self.feet, "dry") if self.type == "high cube" else self

    def __str__(self) -> str:
        return f"{self.feet} ft {self.type}"


KINDS = tuple(Kind(feet, box_type) for feet in TEU_BY_FEET for box_type in TYPES)


@lru_cache(1024)
def kind_named(name: str) -> Kind:
    """Of a name that fits `KIND_PATTERN`. A bare length is its dry box, and every dry 45 ft box is a high cube."""
    name = name.lower()
    if name.startswith("f"):
        return Kind(40, "dry")
    iso = [box_type for box_type, code in _ISO_TYPES.items() if re.fullmatch(f"(?:{_ISO_SIZE})(?:{code})", name)]
    if iso:
        feet, box_type = _ISO_FEET[name[0]], "high cube" if iso[0] == "dry" and name[1] in "5en" else iso[0]
    else:
        rest = re.sub(rf"^{_LENGTH}[ _-]?", "", name)
        feet = int(name[:2])
        box_type = next((one for one, words in _SPELLINGS.items() if re.fullmatch(words, rest)), "dry")
    return Kind(feet, "high cube" if (feet, box_type) == (45, "dry") else box_type)


class Boxes(NamedTuple):
    """So many of one kind."""

    number: int
    feet: int
    kind: str
    """As the order calls it, such as 40HC. `kind_named` reads it."""

    @property
    def box(self) -> Kind:
        return kind_named(self.kind)

    @property
    def teu_each(self) -> float:
        return TEU_BY_FEET[self.feet]
