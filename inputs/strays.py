"""Sheets and files of a study that are not read. One that plainly holds a table which changes figures is a fault."""

import re
from collections.abc import Mapping

from ..model.errors import ANY_PRICE, InputError
from . import schema
from .cells.words import keyword, name_key, suggestion, words_of
from .files.sources import Source, fit
from .opening import Attempt, is_plainly_calls, is_plainly_changes, is_plainly_timetable
from .reading import Reading
from .schema import Table
from .sheets.sheet import Sheet
from .tables.timetable.weekday_columns import with_weekdays_named

_SET_ASIDE = re.compile(r"\b(notes?|old|alt|copy|kopie|backup|bak|archived?|draft|unused|previous|example|template)\b")
_TIMETABLE = re.compile(r"timetable|schedule|sailing|fahrplan|dienstregeling|vaarschema|horaire|orari|horario")
_MOST_ROWS_UNNAMED = 20_000
_MOST_BYTES_UNNAMED = 1_000_000
"""A sheet whose name tells nothing is looked into only if that is quick."""


def account_for_strays(source: Source, sheets: Mapping[str, Sheet], reading: Reading) -> None:
    for name, stem in source.other_stems.items():
        if keyword(stem) == "notes":
            continue
        table = _resembled(stem)
        in_use = not _SET_ASIDE.search(" ".join(words_of(stem)))
        plain, own = _held(source, name, table, sheets["links"], reading) if in_use else (False, None)
        if table is None:
            if plain:
                message = "looks like a timetable, but is not read; call it departures, or put notes in its name"
                reading.warn(message, name, bearing=ANY_PRICE)
            continue
        read = sheets[table.name]
        if len(read) or (table.name in source.tables and not plain):
            why = f"{read.title!r} is the {table.name} table"
            advice = "move its rows there"
        elif fit(stem, table):
            why = f"there is a second {table.name} table"
            advice = f"make them one, called {table.name}"
        else:
            why = f"no table has that name; did you mean {table.name!r}?"
            advice = "Rename it"
        is_workings = table is schema.RATES and not fit(stem, table)  # Many a study keeps the source of its rates.
        if (
            plain
            and not is_workings
            and (not len(read) or (table is schema.DEPARTURES and not (own and _ways(own) <= _ways(read))))
        ):
            why += " " if why.endswith("?") else "; "
            message = f"cannot be read, because {why}{advice}, or put notes in its name if it is not to count"
            reading.fault(message, name)
        else:
            reading.warn(f"is not read, because {why}", name, bearing=ANY_PRICE if plain else None)


def _resembled(stem: str) -> Table | None:
    key = keyword(stem)
    named = [table for table in schema.TABLES if fit(stem, table)]
    within = [table for table in schema.TABLES if table.name[:-1] in key]
    within = [table for table in within if table is not schema.RATES or {"rate", "rates"} & set(words_of(stem))]
    timetable = [schema.DEPARTURES] if _TIMETABLE.search(key) else []
    close = suggestion(stem, (table.name for table in schema.TABLES))
    misspelt = [table for table in schema.TABLES if repr(table.name) in close]
    rates = [schema.RATES] if re.search("surcharge|contract|tariff", key) else []
    return next(iter(named + within + timetable + rates + misspelt), None)


def _held(source: Source, name: str, table: Table | None, links: Sheet, reading: Reading) -> tuple[bool, Sheet | None]:
    """Whether it plainly holds this table, or else a weekly timetable; and its columns, if they can be told."""
    if table is schema.ORDERS:  # They change no other order's figures.
        return False, None
    if table is None and source.is_folder and not _is_small(source, name):
        return False, None
    said = len(reading.warnings)
    try:
        grid = source.others[name](table.most_rows if table else _MOST_ROWS_UNNAMED)
    except (InputError, OSError):
        return False, None
    finally:
        del reading.warnings[said:]  # How it was decoded is of no interest, since it is not read.
    if table is None or table is schema.DEPARTURES:
        grid = with_weekdays_named(grid)
        sheet = Attempt(grid, schema.DEPARTURES, reading).sheet
        is_weekly = sheet is not None and not sheet.fields.keys().isdisjoint(("days", "closes", "monday", "friday"))
        return bool(table or is_weekly) and is_plainly_timetable(grid, sheet, links), sheet
    if table is schema.CALLS:
        return is_plainly_calls(grid), None
    if table in (schema.SCENARIOS, schema.CHANGES):
        return is_plainly_changes(grid, table), None
    sheet = Attempt(grid, table, reading).sheet
    if sheet is None or not len(sheet):
        return False, None
    if table is schema.NODES:
        return any(table.column(column).newer for column in sheet.fields), sheet
    return len(sheet.fields) > 2 or table in (schema.SETTINGS, schema.WEIGHTS, schema.CURRENCIES, schema.RATES), sheet


def _is_small(source: Source, name: str) -> bool:
    path = source.folder / name
    return path.is_file() and path.stat().st_size <= _MOST_BYTES_UNNAMED


def _ways(sheet: Sheet) -> set[tuple[str, ...]]:
    columns = (sheet.cells(column) for column in ("from", "to", "mode"))
    return {tuple(name_key(str(cell)) for cell in way) for way in zip(*columns, strict=True)}
