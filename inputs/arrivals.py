"""A table of planned and actual arrivals, for `delays`."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

from ..model.delays.fit import Trip
from ..model.errors import InputError
from .cells.words import Names
from .files.grid import refusal
from .files.sources import first_grid
from .loading import explaining_failure
from .reading import Reading
from .schema import Column, Table
from .sheets.layout import lay_out
from .sheets.sheet import Sheet

ARRIVALS = Table(
    "arrivals",
    "One row per trip.",
    (
        Column("mode", "name", "As in the study.", ("transport mode", "modality")),
        Column("service", "name", "As in the study.", ("service name", "line")),
        Column(
            "planned",
            "moment",
            "When it was to arrive.",
            ("planned arrival", "scheduled", "scheduled arrival", "arrival planned", "due", "eta", "sta", "pta"),
            required=True,
        ),
        Column(
            "actual", "moment", "When it did.", ("actual arrival", "arrival actual", "arrived", "ata"), required=True
        ),
    ),
    most_rows=1_000_000,
)
_MOST_LIKELY_H = 24 * 120


def read_arrivals(table: Any, mode: str, reading: Reading) -> list[Trip]:
    """`table` is a path or a frame, and `mode` is for the rows that name none."""
    with explaining_failure("the table"):
        if isinstance(table, str | os.PathLike):
            grid = first_grid(Path(table), ARRIVALS.most_rows, reading)
        else:
            from .files.frames import frame_grid

            grid = frame_grid("table", table, ARRIVALS.most_rows)
        sheet = lay_out(grid, ARRIVALS, reading)
        if not mode and "mode" not in sheet.fields:
            reading.fault("has no column mode; add one, or name the mode with --mode", sheet.title)
        trips = [] if reading.faults else _trips(sheet, mode)
    if faults := [*reading.faults, *sheet.faults]:
        raise InputError(sorted(faults, key=lambda fault: fault.row or 0), reading.warnings)
    if not trips:
        raise refusal(sheet.title, "has no trip with both a planned and an actual arrival")
    return trips


def _trips(sheet: Sheet, usual_mode: str) -> list[Trip]:
    modes, services = [text or usual_mode for text in sheet.texts("mode")], sheet.texts("service")
    spelled, trips = Names(modes, services), []
    actuals = sheet.dates.moments("actual", lambda index, why: sheet.bad_cell(index, "actual", why))
    rows = zip(modes, services, sheet.moments("planned"), actuals, strict=True)
    for index, (mode, service, planned, actual) in enumerate(rows):
        if not mode:
            sheet.fault(index, "mode", "is empty; fill it in, or name the mode with --mode")
        elif actual is None and sheet.cells("actual")[index] == "":
            sheet.warn(index, "actual", "is empty, so the trip is left out; if it is overdue, the figures are too good")
        elif planned and actual and (planned.at.tzinfo is None) != (actual.at.tzinfo is None):
            sheet.fault(
                index, "actual", "one of the two times has a time zone and the other has none; give both one way"
            )
        elif planned and actual:
            late = actual.at - planned.at
            if not (planned.has_time and actual.has_time):
                late = actual.at.date() - planned.at.date()
                sheet.warn(index, None, "has a date with no time of day, so its delay is counted in whole days")
            if abs(hours := late / timedelta(hours=1)) > _MOST_LIKELY_H:
                sheet.warn(index, "actual", "is over 120 days from the planned arrival; it counts, so check the dates")
            mode, service = (name and spelled.spellings[spelled.index(name)] for name in (mode, service))
            trips.append(Trip(mode, service, hours))
    return trips
