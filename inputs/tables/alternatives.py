"""A table of alternatives in a grid: names, and a column of numbers for each criterion."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.errors import Fault
from ..cells.numerals import CellError, Numeral, marks_shown, parse_numeral
from ..cells.units import Unit, UnitError, parse_unit
from ..cells.values import Shown, Unreadable
from ..cells.words import is_date_or_time, keyword, name_key, quoted, text_of
from ..files.grid import HEADER_ROWS, Grid, refusal, too_large
from ..reading import Reading
from ..schema import LARGEST
from ..sheets.column_roles import NOTES
from ..sheets.headers import split_brackets
from ..sheets.layout import TOTALS, body_rows, columns_of

_MOST_COLUMNS = 200
NAME_HEADERS = frozenset(["", "name", "id", "no", "option", "alternative", "route", "carrier", "supplier", "offer"])
_COUNTERS = frozenset(["", "no", "nr", "pos", "position", "id", "row", "number", "unnamed0"])
_SUMMARIES = TOTALS | {"average", "mean", "min", "max", "minimum", "maximum", "weight", "weights"}

Column = tuple[str, Sequence[Any]]


def read_table(grid: Grid, reading: Reading) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
    """Names, criteria and values."""
    at = _find_header(grid)
    labels = [text_of(cell) for cell in grid.rows[at]]
    if len(labels) > _MOST_COLUMNS:
        raise too_large(grid.title, _MOST_COLUMNS, "columns")
    numbers, rows = body_rows(grid, at)
    while rows and not text_of(rows[0][0]) and not any(map(_is_number, rows[0])) and _is_caption(rows[0]):
        del numbers[0], rows[0]
    columns = [
        (label, cells)
        for label, cells in zip(labels, columns_of(grid, numbers, rows, len(labels), reading), strict=True)
        if any(map(text_of, cells)) or (rows and label and keyword(label) not in NOTES)
    ]
    if not columns:
        raise refusal(grid.title, "has a header but no rows")
    table = _Table(grid, at + 1, numbers, reading)
    name_column = table.take_names(columns)
    amounts = table.criteria_among(columns)
    marks = set().union(*(marks_shown(cells) for _, cells in amounts))
    values = np.column_stack([table.values(column, marks) for column in amounts])
    names = table.names(name_column, values)
    return names, tuple(label for label, _ in amounts), values[: len(names)]


def _is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        numeral = parse_numeral(cell)
        return bool(numeral and (not numeral.unit or parse_unit(numeral.unit)))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _is_caption(row: Sequence[Any]) -> bool:
    """Units under the header. A row that says which way is better is none: passing over it would mislead."""
    return not {"max", "maximize", "maximise", "benefit", "higher"} & {keyword(text_of(cell)) for cell in row}


def _find_header(grid: Grid) -> int:
    """The fullest row above the first with a number in it; of equals, the first."""
    header, most = None, 0
    for at, row in enumerate(grid.rows[: 1 if grid.is_frame else HEADER_ROWS]):
        texts = [text_of(cell) for cell in row]
        if header is not None and any(map(_is_number, row)):
            break
        labels = len({text for text in texts[1:] if text} - {texts[0]}) if texts else 0
        if labels > most:
            header, most = at, labels
    if header is None:
        raise refusal(grid.title, "has no header row; it needs a column of names and a column for each criterion")
    return header


@dataclass
class _Table:
    grid: Grid
    header_row: int
    rows: list[int]
    reading: Reading

    def _warn(self, message: str, label: str = "", row: int = 0) -> None:
        self.reading.warnings.append(Fault(message, self.grid.title, row or self.header_row, label or None))

    def _fault(self, message: str, label: str, row: int, value: str | None = None) -> None:
        self.reading.faults.append(Fault(message, self.grid.title, row, label or None, value))

    def take_names(self, columns: list[Column]) -> Column:
        """The first column, unless that holds numbers and a later one holds distinct words."""
        if all(map(_is_number, columns[0][1])):
            for index, (label, cells) in enumerate(columns):
                distinct = len(set(map(text_of, cells))) == len(cells)
                words = sum(isinstance(cell, str) and not _is_number(cell) for cell in cells)
                instead = keyword(columns[0][0]) not in NAME_HEADERS - _COUNTERS
                if instead and label and keyword(label) not in NOTES and distinct and 2 * words > len(cells):
                    return columns.pop(index)
            if keyword(columns[0][0]) not in NAME_HEADERS | _COUNTERS:
                self._warn("is the first column, so it is read as names and not ranked on", columns[0][0])
        return columns.pop(0)

    def criteria_among(self, columns: list[Column]) -> list[Column]:
        amounts: list[Column] = []
        for label, cells in columns:
            wordy = all(
                isinstance(cell, date) or (isinstance(cell, str) and not re.search(r"\d", cell)) for cell in cells
            )
            if not label or keyword(label) in NOTES | _COUNTERS or (wordy and any(map(text_of, cells))):
                self._warn("is read as notes, and not ranked on", label)
            elif name_key(label) in (name_key(other) for other, _ in amounts):
                self._fault("is the header of two columns; rename one", label, self.header_row)
            else:
                amounts.append((label, cells))
        if not amounts:
            raise refusal(self.grid.title, "has no column of numbers to rank on", self.header_row)
        return amounts

    def values(self, column: Column, marks_in_table: set[str]) -> Floats:
        label, cells = column
        own_marks, values = marks_shown(cells), np.zeros(len(cells))
        in_header = parse_unit(split_brackets(label)[1]) or Unit()
        so_far: Unit | None = None
        for index, cell in enumerate(cells):
            try:
                numeral, unit = _numeral(cell)
                decimal = numeral.decided_by(
                    own_marks, lambda: marks_in_table, self.reading.decimal, self.grid.usual_decimal
                )
                values[index] = numeral.value(decimal) / (100 if numeral.unit == "%" and isinstance(cell, str) else 1)
                if not abs(values[index]) <= LARGEST:
                    raise CellError(f"is larger than {LARGEST:g}, which is the limit")
                so_far = _same_unit(so_far, in_header, unit) if values[index] else so_far
            except CellError as error:
                self._fault(f"{quoted(cell)} {error}", label, self.rows[index], text_of(cell))
        return values

    def names(self, column: Column, values: Floats) -> tuple[str, ...]:
        """Without the last rows, if they sum up the others."""
        label, names = column[0], [text_of(cell) for cell in column[1]]
        count = len(names)
        while count > 2 and keyword(names[count - 1]) in _SUMMARIES:
            count -= 1
        summaries = [summary(values[:count], axis=0) for summary in (np.sum, np.mean, np.min, np.max)]
        while len(names) > count and np.isclose(summaries, values[len(names) - 1], rtol=0.01).all(axis=1).any():
            self._warn("sums up the other rows, and is left out", row=self.rows[len(names) - 1])
            names.pop()
        seen: dict[str, int] = {}
        for row, name in zip(self.rows, names, strict=False):
            original = seen.setdefault(name_key(name), row)
            if not name:
                self._fault("is empty; each alternative needs a name, and directions go in --maximize", label, row)
            elif original != row:
                self._fault(f"{quoted(name)} is also the name in row {original}", label, row, name)
            elif keyword(name) in _SUMMARIES:
                self._warn(f"{quoted(name)} is ranked as an alternative; delete the row if it is none", label, row)
        return tuple(names)


def _numeral(cell: Any) -> tuple[Numeral, Unit]:
    if isinstance(cell, Unreadable):
        raise CellError(cell.why)
    numeral = None if is_date_or_time(cell) or ":" in str(cell) else parse_numeral(str(cell))
    if numeral and not isinstance(cell, str):
        numeral = Numeral(float(cell), float(cell), cell.unit if isinstance(cell, Shown) else "")
    unit = numeral and parse_unit(numeral.unit)
    if numeral is None or unit is None:
        raise CellError("is not a number" if text_of(cell) else "is empty; every alternative needs every value")
    return numeral, unit


def _same_unit(so_far: Unit | None, in_header: Unit, unit: Unit) -> Unit:
    """A currency sign may be left off some cells. Any other unit must be on all of them, or in the header."""
    try:
        whole = in_header.and_also(unit)
        if so_far and (whole.sizes.keys() ^ so_far.sizes.keys()) - {("money", 1)}:
            raise UnitError
        return whole.and_also(so_far or whole)
    except UnitError:
        raise CellError("is in another unit than the header or the rows above it") from None
