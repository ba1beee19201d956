"""What a spreadsheet's number format makes of a cell: its unit, its scale and its sign.

Rounding is not followed, since a cell that shows 0.5 for 0.46 is still taken to hold 0.46."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from .numerals import MINUS_SIGNS, parse_numeral
from .values import Shown

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|[eE][-+][0#]+|(?<=[#?0])/[#?0-9]+|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_COLOUR = re.compile(r"\[(red|blue|green|magenta|cyan|yellow|colou?r ?\d+)\]", re.I)
_MAGNITUDES = {
    1: re.compile(r"(?i)(?<![^\W\d])(k|tsd|thousands?|th|千)(?![^\W\d])\.?|(?<!\w)[kt](?=eur|usd|gbp|chf|€)"),
    2: re.compile(r"(?i)(?<![^\W\d])(m|mm|mn|mio|mln|mill?|millions?|百万)(?![^\W\d])\.?|(?<!\w)m(?=eur|usd|gbp|chf)"),
    3: re.compile(r"(?i)(?<![^\W\d])(b|bn|mrd|billions?)(?![^\W\d])\.?"),
}
"""By the number of scaling commas: the words that give back what those took off."""
_WORDS_FOR_ZERO = frozenset(["free", "nil", "zero"])
_HIDDEN = "is hidden by its number format, so the cell looks empty"
_DASHES = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-"))


@dataclass(frozen=True)
class _Section:
    """One of the parts between a format's semicolons."""

    condition: tuple[str, float] | None
    before: str
    digits: str
    """The placeholders, with any text between them. Empty if the number is not shown."""
    after: str
    thousands: int
    """How often the number is divided by 1,000."""
    has_stray_comma: bool
    """Before the decimal point or after the unit, where spreadsheet programs differ on whether it divides."""
    is_percent: bool
    is_coloured: bool
    is_text: bool

    def admits(self, value: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])

    def hides(self, value: float) -> bool:
        """As ;;; does with every number, and #,### with what rounds to zero."""
        if (self.before + self.after).strip() or re.search("[0G]", self.digits):
            return False
        return not self.digits or not value or ("." not in self.digits and abs(value) < 0.5 * 1000**self.thousands)


class NumberFormat:
    def __init__(self, code: str) -> None:
        parts: list[list[str]] = [[]]
        for token in _TOKEN.findall(code or "General"):
            parts.append([]) if token == ";" else parts[-1].append(token)
        bare = "".join(token for token in parts[0] if len(token) == 1 and token.isascii()).lower()
        self.is_elapsed = any(re.fullmatch(r"(?i)\[(h+|m+|s+)\]", token) for token in parts[0])
        self.has_time = self.is_elapsed or "h" in bare
        sections = list(map(_section, parts))
        self._text = sections.pop() if len(sections) > 3 or sections[-1].is_text else None
        # A number that meets no condition is shown plainly.
        self._sections = [*_with_usual_conditions(sections[:3]), _section(["General"])]
        self._looks: dict[tuple[int, int, bool], tuple[float, Shown]] = {}
        self.is_plain = (code or "General").lower() in ("general", "@", "0", "0.0", "0.00", "#,##0", "#,##0.00")

    def number(self, value: float) -> float:
        """The value itself if the format adds nothing to it, else a `Shown`."""
        place = self._place_of(value)
        key = place, (value > 0) - (value < 0), self._sections[place].hides(value)
        if key not in self._looks:
            self._looks[key] = self._look(*key)
        divisor, look = self._looks[key]
        if not vars(look):
            return value
        shown = Shown(value / divisor)
        vars(shown).update(vars(look))
        return shown

    def text(self, text: str) -> str:
        """A number that is stored as text gets its unit from the section for text."""
        section = self._text
        if section and section.is_text and (section.before + section.after).strip() and parse_numeral(text):
            return section.before + text + section.after
        return text

    def _place_of(self, value: float) -> int:
        return next(at for at, section in enumerate(self._sections) if section.admits(value))

    def _look(self, place: int, sign: int, is_hidden: bool) -> tuple[float, Shown]:
        """What a number of this sign is divided by in this section, and all else that is shown with it."""
        look, section = Shown(), self._sections[place]
        unit, as_negative = _unit_and_sign(section, sign)
        divisor = 1000.0**section.thousands
        if section.thousands in _MAGNITUDES and (magnitude := _MAGNITUDES[section.thousands].search(unit)):
            unit, divisor = (unit[: magnitude.start()] + unit[magnitude.end() :]).strip(), 1
        if not sign and unit.lower() in _WORDS_FOR_ZERO:
            unit = ""
        if divisor != 1:
            look.is_scaled = True
        if unit == "%" and not section.is_percent:  # A % in quotation marks does not multiply by 100.
            divisor *= 100
        if unit:
            look.unit = unit
        if sign >= 0 and "+" in section.before:
            look.has_plus = True
        if re.fullmatch("00+", section.digits):
            look.digits = len(section.digits)
        if problem := _HIDDEN if is_hidden else self._problem(place, sign, as_negative):
            look.problem, divisor = problem, 1
        return divisor, look

    def _problem(self, place: int, sign: int, as_negative: bool) -> str:
        """How what is shown contradicts what is stored."""
        section = self._sections[place]
        if not section.digits and sign:
            return f"is shown as {(section.before + section.after).strip()!r} by its number format"
        if not re.fullmatch(r"G?|[#?0]*([,' ’\xa0\u202f]+[#?0]{2,3})*(?<![,' ’][#?0]{2})(\.[#?0]*)?", section.digits):
            return "has a number format that puts other signs among its digits"
        if sign and section.has_stray_comma:
            return "has a comma in its number format that may or may not divide it by 1,000"
        if sign > 0 and as_negative:
            return "is shown as negative by its number format"
        limits = [other.condition[1] for other in self._sections if other.condition]
        positives = [probe for limit in (0, *limits) for probe in (limit - 1e-6, limit, limit + 1e-6) if probe > 0]
        # Excel adds a minus in any section that positive numbers reach too, LibreOffice only in the first.
        adds_minus = place == 0 and place in map(self._place_of, positives)
        if sign < 0 and not (adds_minus or as_negative or section.is_coloured):
            return "is negative, but its number format has no minus sign for it"
        return ""


@lru_cache(maxsize=1000)
def number_format(code: str) -> NumberFormat:
    return NumberFormat(code)


def _with_usual_conditions(sections: list[_Section]) -> list[_Section]:
    """Without conditions of their own, the sections are for positive, negative and zero."""
    usual = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for at, condition in enumerate(usual):
        sections[at] = replace(sections[at], condition=sections[at].condition or condition)
    return sections


def _section(tokens: list[str]) -> _Section:
    places = [at for at, token in enumerate(tokens) if token in "#?0@" or token.lower() == "general"]
    # The ?? beside an accounting format's dash only hold space.
    places = places if any(tokens[at] != "?" for at in places) or any(token[0] == "/" for token in tokens) else []
    start, end = (places[0], places[-1] + 1) if places else (len(tokens), len(tokens))
    start -= bool(places) and tokens[start - 1 : start] == ["."]
    while end < len(tokens) and (tokens[end] in ".," or re.fullmatch(r"[eE][-+].+|/.+", tokens[end])):
        end += 1
    number = tokens[start:end]
    shape = "".join(token if len(token) == 1 else "x" for token in number)
    if any(token.lower() in ("general", "@") or re.fullmatch(r"/.+", token) for token in number):
        digits = "G"
    else:
        digits = "".join(
            token if token in "#?0." else re.sub(r"[#?0.]", "·", _literal(token))
            for token in number
            if token[0] not in "eE,"
        )
    condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    return _Section(
        condition=(condition[1], float(condition[2])) if condition else None,
        before="".join(map(_literal, tokens[:start])),
        digits=digits,
        after="".join(_literal(token) for token in tokens[end:] if token != ","),
        thousands=len(shape) - len(shape.rstrip(",")),
        has_stray_comma=",." in shape or "," in tokens[end:],
        is_percent="%" in tokens,
        is_coloured=any(map(_COLOUR.fullmatch, tokens)),
        is_text="@" in tokens,
    )


def _literal(token: str) -> str:
    """The text that a token shows."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*?":
        return ""
    return token.strip('"') if token[0] == '"' else token.removeprefix("\\")


def _unit_and_sign(section: _Section, sign: int) -> tuple[str, bool]:
    """The text around the number without what marks it as negative, and whether anything does."""
    before, after = (" ".join(text.translate(_DASHES).split()) for text in (section.before, section.after))
    if compass := re.fullmatch(r"° ?([NESW])", after):
        return before + "°", compass[1] in "SW"
    # In 900.- the dash stands for no cents.
    after = re.sub(r"^-+" if section.digits.endswith(".") else r"^[.,]-+", "", after)
    bracketed = before.count("(") > before.count(")")
    if bracketed:
        before, after = before.replace("(", " ", 1), " ".join(after.rsplit(")", 1))
    minus = "[-▼▲△↓]" if sign < 0 else "-"
    unit, signs = re.subn(rf"(?<![^\W\d]){minus}|{minus}(?![^\W\d])", " ", f"{before} {after}")
    return " ".join(re.sub("[+▲↑]", " ", unit).split()), bracketed or signs > 0
