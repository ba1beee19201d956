"""Days of the week as timetables write them: Mo-Fr, Mon/Wed/Fri, 1 3 5, 12345--, daily. Monday is 0."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

from .numerals import CellError
from .words import name_key

Language = tuple[str, ...]
ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
GERMAN = ("montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag")
DUTCH = ("maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag", "zondag")
FRENCH = ("lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche")
ITALIAN = ("lunedi", "martedi", "mercoledi", "giovedi", "venerdi", "sabato", "domenica")
SPANISH = ("lunes", "martes", "miercoles", "jueves", "viernes", "sabado", "domingo")
LANGUAGES: tuple[Language, ...] = (ENGLISH, GERMAN, DUTCH, FRENCH, ITALIAN, SPANISH)

_IRREGULAR = {"weds": "wed", "sonnabend": "samstag", "frei": "", "same": ""}
"""The last two begin a day's name, but are words of their own."""
_UNACCENTED = str.maketrans("ìíéá", "iiea", "'")
_SPANS = {
    "1-7": "daily|every ?day|each day|all( days)?|7/7|t(ä|ae)glich|tgl|dagelijks|elke dag|"
    "quotidien(ne)?|tous les jours|tlj|giornaliero|tutti i giorni|diario|todos los días",
    "1-5": "weekdays?|work(ing)? ?days?|wochentags|(op )?werkdagen|jours ouvrés|en semaine",
    "6-7": "week-?ends?|wochenende",
}
_EXCEPT = re.compile(r" ?\b(?:except|excl|not|but|ausser|nicht|behalve|niet|sauf|tranne|excepto)\b\.? ?")
_TO = re.compile(r" ?(?:-|\.\.|\b(?:to|thru|through|till|until|bis|t/m|tm|tot en met|à|au|al)\b) ?")
_ROLES = {
    word: role
    for role, words in {
        "-": "-",
        ",": ", ;",
        "&": "/ + & | · and und en et e y",
        "e": "every each on jeden elke chaque le ogni",
        "o": "only",
        "f": "from du von van dal",
    }.items()
    for word in words.split()
}
_ITEM = r"(?:f?D-D|D(?:-D){2,}|D)"
_LIST = re.compile(rf"o?e*{_ITEM}(?:,?&?e?{_ITEM})*o?,?")
"""Over the roles of a text's words, with D for a day. A word that is left over or dangles does not fit."""
_DATE = re.compile(r"\d\d[./]\d|\d[./]\d\d|(?<![\d.])\d\. ?\d\.(?![\d.])")
_LONGEST = 200
_ADVICE = "write it like Mon Wed Fri, Mo-Fr, 1 3 5 or daily"


def languages_of(texts: Iterable[str]) -> Sequence[Language]:
    """Those that a table's texts are in, which tells what "Ma", "Di" and "Do" mean. Italian and Spanish count only
    where no other language reads as many of the texts."""
    readers = [own for text in texts if (own := {one for one in LANGUAGES if _read(text, one) is not None})]
    found: list[Language] = []
    while readers:
        counts = {language: sum(language in own for own in readers) for language in LANGUAGES}
        best = [language for language, count in counts.items() if count == max(counts.values())]
        found += [language for language in best if language not in (ITALIAN, SPANISH)] or best[:1]
        readers = [own for own in readers if own.isdisjoint(found)]
    return found or LANGUAGES


def weekdays(text: str, languages: Sequence[Language] = ()) -> tuple[int, ...]:
    """In the order in which they are written, and as often."""
    readings = [days for language in languages or languages_of([text]) if (days := _read(text, language))]
    if not readings and re.search(r"\d[./] ?\d|\d{4}-\d\d", text):
        raise CellError(f"seems to hold a date, which belongs in valid_from or valid_to; for the days, {_ADVICE}")
    if not readings:
        raise CellError(f"does not say on which days of the week, or says more; {_ADVICE}")
    # Where two languages disagree, a third settles it: "Di" alone is Tuesday, but "Ma" alone could be either.
    commonest = max(readings, key=readings.count)
    if 2 * readings.count(commonest) <= len(readings):
        raise CellError("names other days in French or Italian than in Dutch or German; write the names out")
    return commonest


def names_weekdays(text: str) -> bool:
    """By name, in any language."""
    return not any(map(str.isdigit, text)) and any(_read(text, language) for language in LANGUAGES)


def day_named(word: str, language: Language) -> int | None:
    """By its name or the first two or more letters of that."""
    word = _IRREGULAR.get(word, word).translate(_UNACCENTED)
    found = (day for day, name in enumerate(language) if len(word) > 1 and f"{name}s".startswith(word))
    return next(found, None)


@lru_cache(4096)
def _read(text: str, language: Language) -> tuple[int, ...] | None:
    if len(text) > _LONGEST or text == "1..4":  # Monday and Thursday by their places, or a range.
        return None
    wanted, *left_out = _EXCEPT.split(name_key(text), maxsplit=1)
    if _DATE.search(text) and (_by_position(text, language) is None or left_out):
        return None
    if left_out and re.search(r"\d[./]\d", left_out[0]):
        return None
    with suppress(ValueError):
        excluded = _days(left_out[0], language) if left_out else []
        days = _days(wanted or ("daily" if left_out else ""), language)
        return tuple(day for day in days if day not in excluded) or None
    return None


def _days(text: str, language: Language) -> list[int]:
    """Raises ValueError."""
    text = next((span for span, words in _SPANS.items() if re.fullmatch(words, text.rstrip(","))), text)
    if (marked := _by_position(text, language)) is not None:
        return marked
    words = re.findall(r"[^\W_]+'?|[^\s.]", _TO.sub("-", text.removesuffix("/")))
    roles = "".join(_ROLES.get(word, "D") for word in words)
    named = [word for word in words if word not in _ROLES]
    in_digits = {word.isdigit() for word in named}
    if not _LIST.fullmatch(roles) or len(in_digits) > 1 or (True in in_digits and "e" in roles):
        raise ValueError(text)
    days: list[int] = []
    for item in re.finditer(r"D(?:-D)*", roles):
        ends = [_listed(word, language) for word in words[item.start() : item.end() : 2]]
        if len(ends) == 2 and len(ends[0]) == len(ends[1]) == 1:
            days += [(ends[0][0] + step) % 7 for step in range((ends[1][0] - ends[0][0]) % 7 + 1)]
        elif len(ends) == 2:
            raise ValueError(text)
        else:
            days += [day for end in ends for day in end]
    if True in in_digits and len(set(days)) < len(days):
        raise ValueError(text)
    return days


def _by_position(text: str, language: Language) -> list[int] | None:
    """Seven places, as in 1.3.5.., 1010100, x-x-x-- or MTWTF--. The last gaps may have been dropped."""
    text = text.replace(" ", "")
    if ".." in text or re.fullmatch(r"-[-\d]{3,}|[-\d]{5,}", text):
        text = text.ljust(7, ".")
    if len(text) == 7:
        for marks in ("1234567", "1111111", "xxxxxxx", "".join(name[0] for name in language)):
            if all(sign in (mark, *"-._·*0") for sign, mark in zip(text, marks, strict=True)):
                return [day for day in range(7) if text[day] == marks[day]]
    return None


def _listed(word: str, language: Language) -> list[int]:
    """One name, or a run of digits or of two-letter names: 135, MoWeFr. A week may start on Saturday or Sunday."""
    if any(re.fullmatch("?".join(week) + "?", word) for week in ("1234567", "7123456", "6712345")):
        return [int(digit) - 1 for digit in word]
    for size in (len(word),) if word in _IRREGULAR else (len(word), 2, 3):
        days = [day_named(word[at : at + size], language) for at in range(0, len(word), size)]
        if None not in days:
            return [day for day in days if day is not None]
    raise ValueError(word)
