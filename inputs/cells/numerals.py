"""Numbers as people type them: 1.234,5 and € 1,200, 80% and 1/3."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import time, timedelta
from typing import NamedTuple


class CellError(ValueError):
    """Why a cell cannot be read; the words follow the cell's value."""


class Numeral(NamedTuple):
    """A number's text taken apart. A reading is None where that decimal mark cannot be meant."""

    with_point: float | None
    with_comma: float | None
    unit: str
    is_fraction: bool = False

    @property
    def shows(self) -> str | None:
        """The decimal mark that this number proves."""
        return "comma" if self.with_point is None else "point" if self.with_comma is None else None

    def decided_by(
        self, in_column: set[str], in_table: Callable[[], set[str]], stated: str | None, usual: str | None
    ) -> str | None:
        """The decimal mark to read it with: its column's, else its table's, else the stated or the usual one."""
        if self.shows or self.with_point == self.with_comma:
            return None
        marks = in_column or in_table()
        if len(marks) != 1:
            # 1.250 is usually just that; 1,250 and € 1.250 are not.
            plain = not marks and not self.unit and abs(self.with_point or 0) < abs(self.with_comma or 0)
            return stated or (usual if plain else None)
        [mark] = marks
        if stated and stated != mark and not in_column:
            raise CellError(f"is ambiguous: `decimal` says {stated}, but other columns have a decimal {mark}; use one")
        return mark

    def value(self, decimal: str | None) -> float:
        if self.with_point is None or self.with_comma is None or self.with_point == self.with_comma:
            return self.with_point or self.with_comma or 0.0
        if decimal is None:
            raise CellError(
                f"is ambiguous: it is {self.with_point:g} with a decimal point and {self.with_comma:g} with a decimal "
                "comma. Set `decimal` to point or comma in the settings, or pass --decimal"
            )
        return self.with_point if decimal == "point" else self.with_comma


_SHAPE = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d\s.,+\-<>=~≈≤≥]{0,8}|[A-Za-z]{2,3}\.) ?(?P<late_sign>-?) ?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<exponent>[eE][-+]?\d{1,4})?(?: ?[.,]-{1,2}|\.)?"
    r"(?: ?[/:] ?(?P<divisor>\d+))?(?P<minus> ?-(?![A-Za-z]))? ?(?P<after>[^\d\s.,\-].{0,30}?)??"
    r"(?P<last_minus>(?<![.,-]) ?-)?",
    re.ASCII,
)
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(\2\d{3})*)(,\d+)?")
MINUS_SIGNS = "−–—‐‑‒―﹣－"
_TYPOGRAPHY = str.maketrans(MINUS_SIGNS + "’⁄", "-" * len(MINUS_SIGNS) + "'/", "\u200b\u200e\u200f\u2060\ufeff")
_IN_BRACKETS = re.compile(r"([^\d()]*)\(([^\d()]*\d(?:[^()]|\([^()]*\))*)\)([^\d()]*)")
_CLOCK = re.compile(r"(\d{1,15}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|hours))?", re.IGNORECASE)


def parse_numeral(text: str) -> Numeral | None:
    if not text.isascii():
        if re.search(r"\d ?[¼-¾⅐-⅞²³¹]", text):  # 1½ would fold to 11/2.
            return None
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    text = " ".join(text.split())
    if len(text) >= 100:
        return None
    # An accountant's minus. The unit may stand inside the brackets or outside.
    bracketed = _IN_BRACKETS.fullmatch(text) if "(" in text else None
    shape = _SHAPE.fullmatch(" ".join(" ".join(bracketed.groups()).split()) if bracketed else text)
    if not shape or not float(shape["divisor"] or 1) or (":" in text and " " in shape["digits"]):
        return None
    if shape["divisor"] and not shape["digits"].isdigit():
        return None
    signs = "".join(shape[part] or "" for part in ("sign", "late_sign", "minus", "last_minus")).replace(" ", "")
    before, after = shape["before"], shape["after"] or ""
    if len(signs) > 1 or (bracketed and signs == "+") or _may_hold_a_sign(before) or _may_hold_a_sign(after):
        return None
    sign = -1 if bracketed or signs == "-" else 1
    digits, exponent, divisor = shape["digits"], shape["exponent"] or "", float(shape["divisor"] or 1)

    def reading(pattern: re.Pattern[str], mark: str) -> float | None:
        if not pattern.fullmatch(digits):
            return None
        return sign * float(re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent) / divisor

    with_point, with_comma = reading(_WITH_POINT, "."), reading(_WITH_COMMA, ",")
    if exponent and with_point is not None and with_comma is not None and "," in digits:
        with_point = None  # Nobody groups thousands in front of an exponent.
    elif exponent and "." in digits:
        with_comma = None
    if with_point is None and with_comma is None:
        return None
    return Numeral(with_point, with_comma, f"{before} {after}".strip(), bool(shape["divisor"]))


def _may_hold_a_sign(unit: str) -> bool:
    """A lone bracket, or a dash that neither joins two words, as in TEU-km, nor stands for no cents."""
    return bool(unit) and (
        unit.count("(") != unit.count(")")
        or bool(re.search(r"(?<![\w.,-])-|(?<![.,-])-(?!\w)", unit.replace(" - ", "-")))
    )


def clock_hours(cell: object) -> float | None:
    """The hours in 31:30, typed or stored as a spreadsheet's time. None for anything else."""
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 3600
    clock = _CLOCK.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600 if clock else None


def marks_shown(cells: Iterable[object]) -> set[str]:
    """The decimal marks that these cells prove."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    return {numeral.shows for text in texts if (numeral := parse_numeral(text)) and numeral.shows}
