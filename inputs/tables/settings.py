"""The settings table, and flags that take the same values."""

import codecs
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...model.errors import ANY_PRICE, InputError
from ...model.sales.place import place_named
from ...model.study import Logo, Settings, Study
from ..cells import languages
from ..cells.numerals import CellError
from ..cells.units import Unit
from ..cells.values import Unreadable
from ..cells.words import keyword, one_of, quoted, sole_keyword, text_of
from ..reading import Reading
from ..schema import KNOWN_SETTINGS, LONGEST_TERMS, Column
from ..sheets.headers import match_header
from ..sheets.number_columns import AmountReader
from ..sheets.sheet import Sheet
from .clocks import doubt_posix_sign, zone_named

SETTING = {setting.name: setting for setting in KNOWN_SETTINGS}
_MOST_LOGO_BYTES = 200_000
_MOST_LEVELS = 1000
_COLOURS = {
    "black": "#1a1a1a",
    "blue": "#14507a",
    "green": "#1e6b45",
    "grey": "#555f66",
    "navy": "#14284b",
    "orange": "#b85400",
    "purple": "#5b3a8c",
    "red": "#b3261e",
    "teal": "#00696e",
}


def read_settings(sheet: Sheet, folder: Path, before_amounts: Callable[[], None]) -> tuple[Settings, list[Path]]:
    """Also tells `sheet.reading` how to read the other tables. Returns the files that were read, too."""
    reading = sheet.reading
    given: dict[str, Any] = {}
    files = []
    rows = [
        (index, text, match_header(text, KNOWN_SETTINGS)) for index, text in enumerate(sheet.texts("setting")) if text
    ]
    amounts = [row for row in rows if row[2] and SETTING[row[2].name].kind != "text"]
    # Amounts come last, since `decimal`, `currency` and the exchange rates bear on them.
    for row in [*(row for row in rows if row not in amounts), None, *amounts]:
        if row is None:
            before_amounts()
            continue
        index, text, header = row
        cell = sheet.cells("value")[index]
        if header is None:
            sheet.fault(index, "setting", f"setting {quoted(text)}: {one_of(text, SETTING)}")
        elif problem := header.problem or reading.currency_clash(header.unit.currency):
            sheet.bad_cell(index, "setting", f"has a unit that is refused: {problem}")
        elif text_of(cell):
            setting = SETTING[header.name]
            try:
                if isinstance(cell, Unreadable):
                    raise CellError(cell.why)
                if setting.name == "ledger":
                    _read_ledger(sheet, index, folder)
                    continue
                if setting.name == "logo" and reading.is_upload:
                    sheet.warn(index, "value", "the logo is left out, since an uploaded workbook reads no other file")
                    continue
                if setting.name == "logo":
                    files.append(folder / text_of(cell).replace("\\", "/"))
                    value: Any = _logo(files[-1])
                else:
                    value = _value(setting, cell, header.unit, reading, sheet)
                if given.setdefault(setting.name, value) != value:
                    raise CellError(f"sets {setting.name} a second time, to another value; keep one")
            except CellError as error:
                sheet.bad_cell(index, "value", str(error))
                continue
            if setting.kind == "zone":
                doubt_posix_sign(sheet, index, "value", value)
            elif setting.name == "tonnes_per_teu":
                reading.tonnes_per_teu = value
            elif hasattr(reading, setting.name):
                setattr(reading, setting.name, getattr(reading, setting.name) or value)
    return Settings(**{field.name: given[field.name] for field in fields(Settings) if field.name in given}), files


def _read_ledger(sheet: Sheet, index: int, folder: Path) -> None:
    """Whatever is said points at the setting's name, since its value may hold a password."""
    reading = sheet.reading
    if reading.is_upload:
        why = "its ledger is not opened for an uploaded workbook; name the study or the ledger when you start the desk"
        reading.warn(why, sheet.title, bearing=ANY_PRICE)
        return
    try:
        place = place_named(text_of(sheet.cells("value")[index]), folder)
    except InputError as error:
        sheet.fault(index, "setting", str(error))
        return
    if reading.ledger not in (None, place):
        sheet.fault(index, "setting", "sets ledger a second time, to another value; keep one")
    reading.ledger = place


def flag_value(setting: str | Column, value: Any, flag: str | None = None, study: Study | None = None) -> Any:
    """A flag or keyword, read as the setting or column that it stands for, in the study's currency and decimal mark."""
    column = SETTING[setting] if isinstance(setting, str) else setting
    try:
        if not text_of(value) or value != value:
            raise CellError("is empty")
        read = _known_flag if type(value) in (str, int, float) else _flag
        return read(column, value, *((study.decimal, study.settings.currency) if study else ()))
    except CellError as error:
        advice = re.sub(r"; leave the cell.*|(?<=comma)\. Set `decimal`.*", "", str(error))
        raise InputError(f"{flag or column.name}: {quoted(value)} {advice}") from None


def _flag(column: Column, value: Any, decimal: str | None = None, currency: str = "") -> Any:
    return _value(column, value, Unit(), Reading(decimal, currency=currency), None)


_known_flag = lru_cache(maxsize=256, typed=True)(_flag)
"""Reading one number as a table's cell takes as long as a small search."""


def _value(setting: Column, cell: Any, unit: Unit, reading: Reading, sheet: Sheet | None) -> Any:
    if setting.name == "offer_valid_days" and (days := _number(setting, cell, unit, reading, sheet)) % 1:
        raise CellError(f"is {days:g} days; give a whole number")
    if setting.kind == "number":
        return _number(setting, cell, unit, reading, sheet)
    text = text_of(cell)
    if setting.name == "confidence_levels":
        return _levels(cell, reading)
    if setting.name == "offer_terms" and len(text) > LONGEST_TERMS:
        raise CellError(f"has {len(text):,} characters, and the offer's one page has room for {LONGEST_TERMS:,}")
    if setting.name == "language":
        if (code := languages.language_named(text)) is None:
            raise CellError(languages.UNKNOWN)
        return code
    if setting.name == "accent_colour":
        return _colour(text)
    if setting.kind == "zone":
        return zone_named(text)
    if setting.name == "encoding":
        try:
            return codecs.lookup(text).name
        except (LookupError, ValueError):
            raise CellError("is no known encoding; try cp1250, cp1252, gbk or shift_jis") from None
    choices = {keyword(choice): choice for choice in setting.choices}
    if choices and sole_keyword(text) not in choices:
        raise CellError(f"is no {setting.name}: {one_of(text, setting.choices)}")
    return choices[sole_keyword(text)] if choices else text


def _number(setting: Column, cell: Any, unit: Unit, reading: Reading, sheet: Sheet | None) -> float:
    usual = "point" if sheet is None else sheet.usual_decimal
    return AmountReader(setting, unit, reading, lambda: set() if sheet is None else sheet.marks, usual, [cell]).only()


def split_list(text: str) -> Sequence[str]:
    """ "0.3,0.5", "30% 50%" or, with decimal commas, "0,3; 0,5"."""
    text = re.sub(r" +%", "%", text)
    decimal_commas = "." not in text and (";" in text or re.fullmatch(r"([01],\d+|1)(,? ([01],\d+|1))*", text))
    return re.findall(r"[^\s;]+", re.sub(r", ", " ", text) if decimal_commas else text.replace(",", " "))


def _levels(cell: Any, reading: Reading) -> tuple[float, ...]:
    def level(part: Any) -> float:
        return _number(SETTING["confidence"], part, Unit(), reading, None)

    if not isinstance(cell, str):
        parts = list(cell) if hasattr(cell, "__iter__") else [cell]
    elif span := re.fullmatch(r"(\S+) to (\S+) (?:by|step) (\S+)", text_of(cell).lower()):
        low, high, step = map(level, span.groups())
        count = min(int((high - low) / step + 1e-9) + 1, _MOST_LEVELS + 1)
        parts = [round(low + step * number, 12) for number in range(count)]
    else:
        parts = list(split_list(text_of(cell)))
    levels = sorted(set(map(level, parts))) if 0 < len(parts) <= _MOST_LEVELS else []
    if not levels or any(value != value for value in levels):
        raise CellError(f"must list between 1 and {_MOST_LEVELS} levels, such as 0.5; 0.8; 1")
    return tuple(levels)


def _colour(text: str) -> str:
    digits = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", _COLOURS.get(text.lower(), text.lower()))
    if not digits:
        raise CellError(f"is no colour; write it like #14507a, or use one of {', '.join(_COLOURS)}")
    return "#" + (digits[1] if len(digits[1]) == 6 else "".join(2 * digit for digit in digits[1]))


def _logo(path: Path) -> Logo:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_LOGO_BYTES + 1)
    except (OSError, ValueError):
        raise CellError(f"cannot be read; the logo was looked for at {path}") from None
    if len(content) > _MOST_LOGO_BYTES:
        raise CellError(f"is larger than {_MOST_LOGO_BYTES // 1000} kB; save a smaller logo")
    if content.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        return Logo("image/png" if content[1:4] == b"PNG" else "image/jpeg", content)
    if b"<svg" in content[:2000]:
        return Logo("image/svg+xml", content)
    raise CellError("is not a PNG, JPEG or SVG picture")
