"""Any table of alternatives, with the weights, judgments and directions that `rank` is given for it."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.errors import Fault, InputError
from .grid import HEADER_ROWS, Grid, Unreadable, refusal, too_large
from .layout import NOTES, body_rows, columns_of
from .loading import explaining_failure
from .numbers import CellError, marks_shown, parse_numeral
from .preferences import Criteria, judgments_sheet, read_judgments
from .reading import Reading
from .schema import LARGEST, WEIGHTS
from .settings import flag_value
from .sources import first_grid
from .study import Preferences
from .units import Unit, parse_unit
from .words import Names, is_date_or_time, keyword, name_key, quoted, text_of

MOST_ALTERNATIVES = 100_000
_MOST_COLUMNS = 200
_NAME_HEADERS = frozenset(["", "name", "id", "no", "option", "alternative", "route", "carrier", "supplier", "offer"])


@dataclass(frozen=True)
class Alternatives:
    names: tuple[str, ...]
    criteria: tuple[str, ...]
    values: Floats
    maximize: tuple[bool, ...]
    preferences: Preferences
    warnings: tuple[Fault, ...]


def read_alternatives(
    table: Any, weights: str | Mapping[str, Any] | None, judgments: Any, maximize: str | Iterable[str], reading: Reading
) -> Alternatives:
    with explaining_failure("the table"):
        grid = _grid(table, "table", reading)
        names, criteria, values = _read_table(grid, reading)
        known = Criteria(criteria, criteria)
        # A criterion keeps the spelling of the call, so a program finds it again however the header was typed.
        spelling: dict[str, str] = {}

        def find(text: str, flag: str) -> str:
            criterion = known.find(text)
            if criterion is None:
                reading.faults.append(Fault(known.unknown(text), flag))
            spelling.setdefault(criterion or "", text)
            return criterion or ""

        given = (
            _pairs(weights)
            if isinstance(weights, str)
            else [(str(key), value) for key, value in dict({} if weights is None else weights).items()]
        )
        weighed = {
            find(name, "weights"): flag_value(WEIGHTS.column("weight"), value, "weights") for name, value in given
        }
        if given and (len(weighed) < len(given) or not any(weighed.values())) and not reading.faults:
            reading.faults.append(
                Fault("name each criterion once, and give at least one a weight above zero", "weights")
            )
        listed = maximize.split(",") if isinstance(maximize, str) else maximize
        rising = {find(text_of(name), "maximize") for name in listed if text_of(name)}
        named = tuple(spelling.get(criterion, criterion) for criterion in criteria)
        judged = {}
        if judgments is not None:
            sheet = judgments_sheet(_grid(judgments, "judgments", reading), Criteria(criteria, criteria), reading)
            judged = read_judgments(sheet, known, Names())
            reading.faults += sheet.faults or ([] if judged else [Fault("holds no judgments", sheet.title)])
    if reading.faults:
        raise InputError(dict.fromkeys(reading.faults), reading.warnings)
    rename = dict(zip(criteria, named, strict=True))
    preferences = Preferences(
        {rename[criterion]: weight for criterion, weight in weighed.items()},
        tuple(one._replace(first=rename[one.first], second=rename[one.second]) for one in judged.get("", ())),
    )
    # And its place in the call, so that the order of the columns changes nothing.
    places = [criteria.index(criterion) for criterion in dict.fromkeys([*weighed, *criteria])]
    ordered, directions = tuple(named[at] for at in places), tuple(criteria[at] in rising for at in places)
    return Alternatives(names, ordered, values[:, places], directions, preferences, tuple(reading.warnings))


def _grid(source: Any, title: str, reading: Reading) -> Grid:
    if isinstance(source, str | os.PathLike):
        return first_grid(Path(source), MOST_ALTERNATIVES, reading)
    from .frames import frame_grid

    return frame_grid(title, source, MOST_ALTERNATIVES, index_holds_names=True)


def _pairs(text: str) -> list[tuple[str, str]]:
    pairs = re.findall(r"\s*([^=]+?)\s*=\s*([^=]*?)\s*(?:[,;](?![\d\s]*(?:[,;]|$))|[,;]?$)", text)
    if len(pairs) != text.count("=") or not pairs:
        raise InputError(f"weights: {quoted(text)} is not a list like cost=2,time=1")
    return pairs


def _is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        numeral = parse_numeral(cell)
        return bool(numeral and (not numeral.unit or parse_unit(numeral.unit)))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _find_header(grid: Grid) -> int:
    """The last row of words above the first row with a number in it. A row of units is not the header."""
    header = None
    for at, row in enumerate(grid.rows[: 1 if grid.is_frame else HEADER_ROWS]):
        texts = [text for cell in row if (text := text_of(cell))]
        if len(set(texts)) < 2 and not (texts and len(row) == 2 and not text_of(row[0]) and header is None):
            continue
        if header is not None and any(map(_is_number, row)):
            break
        if header is None or not _is_units(row):
            header = at
    if header is None:
        raise refusal(grid.title, "has no header row; it needs a column of names and a column for each criterion")
    return header


def _is_units(row: Sequence[Any]) -> bool:
    return all(parse_unit(text_of(cell)) is not None for cell in row)


def _read_table(grid: Grid, reading: Reading) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
    at = _find_header(grid)
    labels = [text_of(cell) for cell in grid.rows[at]]
    if len(labels) > _MOST_COLUMNS:
        raise too_large(grid.title, _MOST_COLUMNS, "columns")
    numbers, rows = body_rows(grid, at)
    if rows and _is_units(rows[0]):
        del numbers[0], rows[0]
    columns = [
        (label, cells)
        for label, cells in zip(labels, columns_of(grid, numbers, rows, len(labels), reading), strict=True)
        if any(map(text_of, cells)) or (rows and keyword(label) not in NOTES)
    ]
    if not columns:
        raise refusal(grid.title, "has a header but no rows")
    name_label, name_cells = columns.pop(_names_column(columns))
    amounts: list[tuple[str, Sequence[Any]]] = []
    for label, cells in columns:
        if keyword(label) in NOTES or (
            any(map(text_of, cells)) and all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in cells)
        ):
            reading.warnings.append(Fault("is read as notes, and not ranked on", grid.title, at + 1, label or None))
        elif name_key(label) in (name_key(other) for other, _ in amounts):
            reading.faults.append(Fault("is the header of two columns; rename one", grid.title, at + 1, label))
        else:
            amounts.append((label, cells))
    if not amounts:
        raise refusal(grid.title, "has no column of numbers to rank on", at + 1)
    marks = set().union(*(marks_shown(cells) for _, cells in amounts))
    values = np.column_stack([_values(grid, label, cells, numbers, marks, reading) for label, cells in amounts])
    names = [text_of(cell) for cell in name_cells]
    if len(names) > 2 and _summarises(names[-1], values):
        reading.warnings.append(Fault("sums up the other rows, and is left out", grid.title, numbers[-1]))
        names, values = names[:-1], values[:-1]
    seen: dict[str, int] = {}
    for number, name in zip(numbers, names, strict=False):
        original = seen.setdefault(name_key(name), number)
        if not name or original != number:
            why = (
                f"{quoted(name)} is also the name in row {original}"
                if name
                else "is empty; each alternative needs a name"
            )
            reading.faults.append(Fault(why, grid.title, number, name_label or None, name))
    return tuple(names), tuple(label for label, _ in amounts), values


def _names_column(columns: Sequence[tuple[str, Sequence[Any]]]) -> int:
    """The first, unless that holds amounts and a later one holds distinct words."""
    label, cells = columns[0]
    if keyword(label) not in _NAME_HEADERS and all(map(_is_number, cells)):
        for index, (label, cells) in enumerate(columns):
            distinct = len(set(map(text_of, cells))) == len(cells)
            if keyword(label) not in NOTES and distinct and 2 * sum(map(_is_number, cells)) < len(cells):
                return index
    return 0


def _values(grid: Grid, label: str, cells: Sequence[Any], rows: list[int], marks: set[str], reading: Reading) -> Floats:
    marks = marks_shown(cells) or marks
    values = np.zeros(len(cells))
    units: list[Unit | None] = []
    for index, cell in enumerate(cells):
        try:
            if isinstance(cell, Unreadable):
                raise CellError(cell.why)
            numeral = None if is_date_or_time(cell) or ":" in str(cell) else parse_numeral(str(cell))
            if numeral is None or (numeral.unit and parse_unit(numeral.unit) is None):
                raise CellError("is not a number" if text_of(cell) else "is empty; every alternative needs every value")
            usual = grid.usual_decimal if not marks and "," not in str(cell) else None
            decimal = next(iter(marks)) if len(marks) == 1 else reading.decimal or usual
            values[index] = numeral.value(decimal if isinstance(cell, str) else "point") / (
                100 if numeral.unit == "%" else 1
            )
            if not abs(values[index]) <= LARGEST:
                raise CellError(f"is larger than {LARGEST:g}, which is the limit")
            units += [parse_unit(numeral.unit)] if numeral.unit else []
            if numeral.unit and units[-1] != units[0]:
                raise CellError("is in another unit than the rows above it")
        except CellError as error:
            reading.faults.append(Fault(f"{quoted(cell)} {error}", grid.title, rows[index], label, text_of(cell)))
    return values


def _summarises(name: str, values: Floats) -> bool:
    others, last = values[:-1], values[-1]
    matches = np.isclose(others.sum(axis=0), last, rtol=0.01) | np.isclose(others.mean(axis=0), last, rtol=0.01)
    return keyword(name) in ("total", "totals", "sum", "average", "mean") and bool(matches.any())
