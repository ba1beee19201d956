"""Days of the week as timetables write them: Mo-Fr, Mon/Wed/Fri, 1 3 5, 12345--, daily. Monday is 0."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from .numerals import CellError
from .words import name_key

ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LANGUAGES = (
    ENGLISH,
    ("montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag"),
    ("maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag", "zondag"),
    ("lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche"),
)
Language = tuple[str, ...]

_IRREGULAR = {"weds": "wed", "sonnabend": "samstag"}
_SPANS = {
    "1-7": "daily|every ?day|each day|all( days)?|7/7|t(ä|ae)glich|tgl|dagelijks|elke dag|"
    "quotidien(ne)?|tous les jours|tlj",
    "1-5": "weekdays?|work(ing)? ?days?|wochentags|(op )?werkdagen|jours ouvrés|en semaine",
    "6-7": "week-?ends?|wochenende",
}
_EXCEPT = re.compile(r" ?\b(?:except|excl|not|but|ausser|nicht|behalve|niet|sauf)\b\.? ?")
_TO = re.compile(r" ?(?:-|\.\.|\b(?:to|thru|through|till|until|bis|t/m|tm|tot en met|à|au)\b) ?")
_FILLERS = re.compile(r"\b(?:and|und|en|et|every|each|on|only|jeden|elke|chaque|du|le|from|von|van)\b")
_ADVICE = "write it like Mon Wed Fri, Mo-Fr, 1 3 5 or daily"


def languages_of(texts: Iterable[str]) -> Sequence[Language]:
    """Those in which every text can be read, or else all. "Di" and "Ma" are other days in French than elsewhere."""
    fitting = list(LANGUAGES)
    for text in texts:
        own = [language for language in LANGUAGES if _read(text, language) is not None]
        fitting = [language for language in fitting if language in own or not own]
    return fitting or LANGUAGES


def weekdays(text: str, languages: Sequence[Language] = LANGUAGES) -> tuple[int, ...]:
    """In the order in which they are written."""
    readings = [days for language in languages if (days := _read(text, language))]
    if not readings:
        raise CellError(f"does not say on which days of the week; {_ADVICE}")
    # Where two languages disagree, a third settles it: "Di" alone is Tuesday, but "Ma" alone could be either.
    commonest = max(readings, key=readings.count)
    if 2 * readings.count(commonest) <= len(readings):
        raise CellError("names other days in French than in Dutch; write the names out")
    return commonest


def day_named(word: str, language: Language) -> int | None:
    """By its name or the first two or more letters of that."""
    word = _IRREGULAR.get(word, word)
    found = (day for day, name in enumerate(language) if len(word) > 1 and f"{name}s".startswith(word))
    return next(found, None)


def _read(text: str, language: Language) -> tuple[int, ...] | None:
    wanted, *left_out = _EXCEPT.split(name_key(text[:200]), maxsplit=1)
    with suppress(ValueError):
        excluded = _days(left_out[0], language) if left_out else []
        days = _days(wanted or "daily" * bool(left_out), language)
        return tuple(dict.fromkeys(day for day in days if day not in excluded)) or None
    return None


def _days(text: str, language: Language) -> list[int]:
    """Raises ValueError."""
    text = next((span for span, words in _SPANS.items() if re.fullmatch(words, text)), text)
    if (marked := _by_position(text.replace(" ", ""), language)) is not None:
        return marked
    days: list[int] = []
    for part in re.findall(r"[^\s,;/+&|.·]+", _FILLERS.sub(" ", _TO.sub("-", text)).replace(".-", "-")):
        ends = [_listed(end, language) for end in part.strip("-").split("-") if end]
        if len(ends) == 2 and len(ends[0]) == len(ends[1]) == 1 and part.count("-") == 1:
            days += [(ends[0][0] + step) % 7 for step in range((ends[1][0] - ends[0][0]) % 7 + 1)]
        else:
            days += [day for end in ends for day in end]
    return days


def _by_position(text: str, language: Language) -> list[int] | None:
    """Seven places, as in 1.3.5.., 1010100, x-x-x-- or MTWTF--. A final full stop may have been dropped."""
    text = text.ljust(7, ".") if ".." in text else text
    if len(text) == 7:
        for marks in ("1234567", "1111111", "xxxxxxx", "".join(name[0] for name in language)):
            if all(sign in (mark, *"-._·*0") for sign, mark in zip(text, marks, strict=True)):
                return [day for day in range(7) if text[day] == marks[day]]
    return None


def _listed(word: str, language: Language) -> list[int]:
    """One name, or a run of digits or of two-letter names: 135, MoWeFr."""
    if re.fullmatch("[1-7]+", word) and len(set(word)) == len(word):
        return [int(digit) - 1 for digit in word]
    for size in (len(word), 2, 3):
        days = [day_named(word[at : at + size], language) for at in range(0, len(word), size)]
        if None not in days:
            return [day for day in days if day is not None]
    raise ValueError(word)
