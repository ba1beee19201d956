"""Opens one table of a study.

A study from before a table or column had a meaning may hold something else under its name. So where such a one is
`newer` and nothing in it fits, it is passed over with a warning, as it was then. One that plainly is what its name
says is never passed over: what cannot be read in it is a fault.
"""

import re
from contextlib import suppress
from dataclasses import replace

from ..model.errors import ANY_PRICE, Bearing, Fault, InputError
from . import schema
from .cells.boxes import box_kind, split_box
from .cells.clock_times import mentions_time
from .cells.dates import readings
from .cells.numerals import CellError, parse_numeral
from .cells.units import currencies_meant
from .cells.weekdays import ENGLISH
from .cells.words import keyword, name_key, quoted, text_of
from .files.grid import HEADER_ROWS, Grid, refusal
from .files.sources import Source
from .reading import Reading
from .schema import Column, Table
from .sheets.headers import match_header
from .sheets.layout import lay_out
from .sheets.sheet import NO, YES, Sheet
from .tables.clocks import looks_like_zone
from .tables.preferences import ROUTE_CRITERIA, judgments_sheet
from .tables.scenarios import names_a_change
from .tables.timetable.time_cells import TIMES, is_timetable
from .tables.timetable.weekday_columns import with_weekdays_named

_ROWS_TO_TELL = 500
_BETWEEN_PLACES = re.compile(r" ?(?:[-–/>→]+| to ) ?")


def open_sheet(
    source: Source,
    table: Table,
    reading: Reading,
    lenient: bool = True,
    excused: bool = False,
    links: Sheet | None = None,
) -> Sheet | None:
    """None for a table that is needed or present but cannot be read; that fault goes to `reading`.

    Unless `lenient`, newer columns are held to their meaning like any other. A table that is `excused` may be
    missing or empty. The `links` help to tell a timetable by the names in it.
    """
    try:
        if table.name not in source.tables:
            if table.required and not excused:
                raise refusal(source.title, f"has no {table.name} table (a sheet {table.name!r}, or {table.name}.csv)")
            return Sheet.empty(table, reading)
        grid = source.tables[table.name](table.most_rows)
        if not table.required and not any(text_of(cell) for row in grid.rows for cell in row):
            reading.warn("is empty", grid.title)
            return Sheet.empty(table, reading)
        if table is schema.JUDGMENTS:
            return judgments_sheet(grid, ROUTE_CRITERIA, reading)
        if table is schema.DEPARTURES:
            return _departures(with_weekdays_named(grid), links, reading)
        if table is schema.CALLS and lenient:
            return _calls(grid, reading)
        if table in (schema.SCENARIOS, schema.CHANGES) and lenient:
            return _changes(grid, table, reading)
        if table in (schema.RATES, schema.CURRENCIES):
            return _amounts_table(grid, table, reading)
        if table is schema.LINKS:
            grid, table = with_weekdays_named(grid), schema.TIMED_LINKS
        sheet = _without_misfits(grid, table, reading) if lenient else lay_out(grid, table, reading)
        if table.required and not len(sheet) and not excused:
            raise refusal(grid.title, "has a header but no rows")
    except InputError as error:
        reading.faults += error.faults
        return None
    return sheet


class Attempt:
    """A way of laying a table out, which leaves no trace in `reading` until it is kept."""

    def __init__(self, grid: Grid, table: Table, reading: Reading) -> None:
        self._reading, self.own = reading, reading.apart()
        self._title, self._table = grid.title, table
        self.sheet: Sheet | None = None
        self.fatal: tuple[Fault, ...] = ()
        try:
            self.sheet = lay_out(grid, table, self.own)
        except InputError as error:
            self.fatal = error.faults

    def kept(self) -> Sheet:
        self._reading.take_in(self.own)
        if self.sheet is None:
            raise InputError(self.fatal)
        self.sheet.reading = self._reading
        return self.sheet

    def kept_if(self, is_one: bool, unread: str, why: str, bearing: Bearing | None) -> Sheet:
        """Otherwise it is passed over with a warning, which gives `why` unless the layout itself failed."""
        if is_one:
            return self.kept()
        self._reading.warn(f"{unread}: {self.fatal[0].message if self.fatal else why}", self._title, bearing=bearing)
        return Sheet.empty(self._table, self._reading)


def is_plainly_timetable(grid: Grid, sheet: Sheet | None, links: Sheet | None) -> bool:
    """`sheet` is None where its columns could not be told. It then has times, and our headers or the links' nodes."""
    if sheet is not None and (is_timetable(sheet) or any(map(mentions_time, set(sheet.cells("days"))))):
        return True
    cells = {cell for row in grid.rows[:_ROWS_TO_TELL] for cell in row}
    if not any(mentions_time(cell) for cell in cells if not text_of(cell).replace(".", "").isdigit()):
        return False
    if sheet is not None:  # Its times stand under a header that is not known.
        return not any(map(text_of, sheet.cells("departs")))
    ends = {cell for column in ("from", "to") for cell in links.cells(column)} if links else set()
    nodes = {name_key(text_of(cell)) for cell in ends} - {""}
    named = {name_key(part) for cell in cells for part in (text_of(cell), *_BETWEEN_PLACES.split(text_of(cell)))}
    return len(nodes & named) > 1 or bool(_headers_in(grid, schema.DEPARTURES) & {"departs", "closes"})


def is_plainly_calls(grid: Grid) -> bool:
    headers = _headers_in(grid, schema.CALLS)
    return bool(headers & {"arrives", "departs"} and headers & {"vessel", "node", "voyage"})


def is_plainly_changes(grid: Grid, table: Table) -> bool:
    if len(_headers_in(grid, table) & {"scenario", "change", "value", "on"}) < 2:
        return False
    rows = [[text_of(cell) for cell in row] for row in grid.rows[:_ROWS_TO_TELL]]
    changing = (row for row in rows if any(map(names_a_change, row)))
    return any(parse_numeral(text) or mentions_time(text) for row in changing for text in row)


def _headers_in(grid: Grid, table: Table) -> set[str]:
    labels = {text_of(cell) for row in grid.rows[:HEADER_ROWS] for cell in row[:50] if isinstance(cell, str)}
    return {header.name for label in labels if label and (header := match_header(label, table.columns, loosely=False))}


def _departures(grid: Grid, links: Sheet | None, reading: Reading) -> Sheet:
    attempt = Attempt(grid, schema.DEPARTURES, reading)
    is_one = (attempt.sheet is not None and not len(attempt.sheet)) or is_plainly_timetable(grid, attempt.sheet, links)
    why = "no row gives a time of departure, such as 18:00"
    return attempt.kept_if(is_one, "is not read, so every link leaves on demand", why, ANY_PRICE)


def _calls(grid: Grid, reading: Reading) -> Sheet:
    """A study may hold a list of phone calls under that name."""
    attempt = Attempt(grid, schema.CALLS, reading)
    is_one = attempt.sheet is not None or is_plainly_calls(grid)
    return attempt.kept_if(is_one, "is not read as vessels' calls", "", None)


def _changes(grid: Grid, table: Table, reading: Reading) -> Sheet:
    """The scenarios, or the changes. A study may hold a log of its edits under the latter name."""
    attempt = Attempt(grid, table, reading)
    if attempt.sheet is None:
        is_one = is_plainly_changes(grid, table)
    else:
        is_one = not len(attempt.sheet) or any(map(names_a_change, set(map(text_of, attempt.sheet.cells("change")))))
    why = f"no row has one of the changes {', '.join(table.column('change').choices)}"
    bearing = ANY_PRICE if table is schema.CHANGES else None
    return attempt.kept_if(is_one, f"is not read, so the study has no {table.name}", why, bearing)


def _amounts_table(grid: Grid, table: Table, reading: Reading) -> Sheet:
    """An older study may keep its own workings under the name, with no header or amount that is ours."""
    attempt = Attempt(grid, table, reading)
    if attempt.sheet is None:
        is_one = len(_headers_in(grid, table)) > 1
    else:
        amounts = (
            field.cells for name, field in attempt.sheet.fields.items() if table.column(name).kind in ("cell", "number")
        )
        is_one = (
            not len(attempt.sheet)
            or len(attempt.sheet.fields) > len([one for one in table.columns if one.required])
            or any(re.search(r"\d", text_of(cell)) for cells in amounts for cell in cells)
        )
    return attempt.kept_if(is_one, "is not read", "no row has an amount", ANY_PRICE)


def _without_misfits(grid: Grid, table: Table, reading: Reading) -> Sheet:
    attempt = Attempt(grid, table, reading)
    newer = {column.name for column in table.columns if column.newer}
    if any(_holds_its_meaning(grid, table, fault) for fault in attempt.fatal):
        return attempt.kept()
    misfits = dict.fromkeys(newer, "") if attempt.sheet is None else _misfits(attempt.sheet)
    if not misfits:
        return attempt.kept()
    loosely = attempt.sheet is not None and misfits.keys() <= newer
    fitting = tuple(one for one in table.columns if one.name not in misfits or not one.newer)
    older = Attempt(grid, replace(table, columns=fitting, loosely=loosely), reading)
    if older.sheet is None or (older.own.faults and not attempt.own.faults and attempt.sheet is not None):
        return attempt.kept()  # It was refused before too, and the newer meaning says better why.
    if attempt.sheet is None:
        reasons = {fault.column: fault.message for fault in attempt.fatal}
    else:
        reasons = {
            field.label: misfits.get(attempt.sheet.table.column(name).name) or ""
            for name, field in attempt.sheet.fields.items()
        }
    older.own.warnings = [
        replace(warning, message=f"is not read: {reasons[warning.column]}") if reasons.get(warning.column) else warning
        for warning in older.own.warnings
    ]
    older.sheet.table = table
    return older.kept()


def _holds_its_meaning(grid: Grid, table: Table, fault: Fault) -> bool:
    """Whether the column that a fault is about, such as a second rate for 40 ft boxes, holds what its header says."""
    header = match_header(fault.column, table.columns) if fault.column else None
    labels = list(map(text_of, grid.rows[fault.row - 1])) if fault.row else []
    if not header or fault.column not in labels:
        return False
    column, at = table.column(header.name), labels.index(fault.column)
    cells = {row[at] for row in grid.rows[fault.row :] if len(row) > at and text_of(row[at])}
    if column.name in TIMES or column.name in ("days", "closes_day", "arrives_day"):
        return any(map(mentions_time, cells))
    return column.kind not in ("name", "text") and any(_fits(column, text_of(cell)) for cell in cells)


def _misfits(sheet: Sheet) -> dict[str, str]:
    """The newer columns, and those whose header fits only loosely, in which nothing fits, each with the reason."""
    found = {}
    timed = {column.name for column in schema.TIMED_LINKS.columns if column not in schema.LINKS.columns}
    timed -= {"valid_from", "valid_to"}  # Without a time of departure, they are those of the row's rate.
    for name, field in sheet.fields.items():
        column = sheet.table.column(name)
        if not (column.newer or field.header.loose) or (sheet.table is schema.TIMED_LINKS and name in timed):
            continue
        filled = list(dict.fromkeys(filter(None, map(text_of, field.cells))))
        if field.header.problem:
            found[column.name] = field.header.problem
        elif filled and not any(_fits(column, text) for text in filled):
            found[column.name] = f"{quoted(filled[0])} is not what {column.name} holds. {column.help.rstrip('.')}"
    if sheet.table is schema.TIMED_LINKS and sheet.fields.keys() & timed and not is_timetable(sheet):
        how = "a timetable also needs each row's time of day, in a column `departs`, here or in a table `departures`"
        found |= {name: how if name in ("days", "departs", "closes", "arrives", *ENGLISH) else "" for name in timed}
    return found


def _fits(column: Column, text: str) -> bool:
    if column.kind == "zone":
        return looks_like_zone(text)
    if column.kind == "moment":
        with suppress(CellError):
            return bool(readings(text, None))
        return bool(re.search(r"\d+[-./]\d+[-./]\d", text))
    if column.name in ("containers", "box_type"):
        return bool(box_kind(text) or re.search(r"(?i)\d ?[x×*]|[x×*] ?\d|([234]0|45) ?['a-z]|f[ef][ue]|^\d+$", text))
    if column.name in ("accepts", "box"):
        return bool(split_box(text)[0]) or name_key(text) in ("all", "any", "reefer", "dry", "tank")
    if column.name == "currency":
        return len(text) <= 3 or currencies_meant(text) != {name_key(text)}
    if column.kind == "flag":
        return name_key(text) in YES | NO
    if column.name == "detour":
        return keyword(text) == "sea" or parse_numeral(text) is not None
    return column.kind not in ("number", "fuzzy") or parse_numeral(text) is not None
