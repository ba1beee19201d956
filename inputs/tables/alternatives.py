"""A table of alternatives in a grid: names, and a column of numbers for each criterion."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ..cells.numerals import CellError, clock_hours, marks_shown
from ..cells.units import Unit, UnitError, parse_unit
from ..cells.values import Shown
from ..cells.words import keyword, name_key, quoted, text_of, words_of
from ..files.grid import HEADER_ROWS, Grid, refusal, too_large
from ..reading import Reading
from ..schema import LARGEST
from ..sheets.column_roles import NOTES
from ..sheets.headers import split_brackets
from ..sheets.layout import TOTALS, body_rows, columns_of
from .rank_columns import NAME_WORDS, amount, counts_rows, is_number, says_id, says_measure, says_name, whole_numbers

_MOST_COLUMNS = 200
MOST_ALTERNATIVES = 100_000
NAME_HEADERS = NAME_WORDS | {"", "id", "no"}
_SUMMARIES = TOTALS | {"average", "mean", "min", "max", "minimum", "maximum", "weight", "weights"}

Column = tuple[str, Sequence[Any]]


def read_table(
    grid: Grid, reading: Reading, asked_for: Callable[[str], bool]
) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
    """Names, criteria and values. A header that the user has `asked_for` is never taken for that of IDs."""
    at = _find_header(grid)
    labels = [text_of(cell) for cell in grid.rows[at]]
    if len(labels) > _MOST_COLUMNS:
        raise too_large(grid.title, _MOST_COLUMNS, "columns")
    numbers, rows = body_rows(grid, at)
    while rows and not text_of(rows[0][0]) and not any(map(is_number, rows[0])) and _is_caption(rows[0]):
        del numbers[0], rows[0]
    columns = [
        (label, cells)
        for label, cells in zip(labels, columns_of(grid, numbers, rows, len(labels), reading), strict=True)
        if any(map(text_of, cells)) or (rows and label and keyword(label) not in NOTES)
    ]
    if not columns:
        raise refusal(grid.title, "has a header but no rows")
    if len(rows) > MOST_ALTERNATIVES + sum(keyword(text_of(row[0])) in _SUMMARIES for row in rows[-HEADER_ROWS:]):
        raise too_large(grid.title, MOST_ALTERNATIVES, "rows")
    table = _Table(grid, at + 1, numbers, reading, asked_for)
    table.refuse_shifted_header(columns)
    name_column = table.take_names(columns)
    amounts = table.criteria_among(columns)
    marks = set().union(*(marks_shown(cells) for _, cells in amounts))
    values = np.column_stack([table.values(column, marks) for column in amounts])
    names = table.names(name_column, values)
    return names, tuple(label for label, _ in amounts), values[: len(names)]


def _could_name(label: str, cells: Sequence[Any]) -> bool:
    words = sum(isinstance(cell, str) and not is_number(cell) and clock_hours(cell) is None for cell in cells)
    distinct = len(set(map(text_of, cells))) == len(cells)
    return bool(label) and keyword(label) not in NOTES and distinct and 2 * words > len(cells)


def _is_caption(row: Sequence[Any]) -> bool:
    """Units under the header. A row that says which way is better is none: passing over it would mislead."""
    return not {"max", "maximize", "maximise", "benefit", "higher"} & {keyword(text_of(cell)) for cell in row}


def _find_header(grid: Grid) -> int:
    """The fullest row above the first with a number in it; of equals, the first."""
    header, most = None, 0
    for at, row in enumerate(grid.rows[: 1 if grid.is_frame else HEADER_ROWS]):
        texts = [text_of(cell) for cell in row]
        if header is not None and any(is_number(cell) or clock_hours(cell) is not None for cell in row):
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
    asked_for: Callable[[str], bool]
    leading: set[str] = field(default_factory=set)
    """The headers to the left of the names."""

    def _warn(self, message: str, label: str = "", row: int = 0) -> None:
        self.reading.warn(message, self.grid.title, row or self.header_row, label or None)

    def _fault(self, message: str, label: str, row: int, value: str | None = None) -> None:
        self.reading.fault(message, self.grid.title, row, label or None, value)

    def take_names(self, columns: list[Column]) -> Column:
        """The first column, unless that holds numbers and a later one holds distinct words."""
        first, cells = columns[0]
        if not all(map(is_number, cells)) or says_name(first):
            return columns.pop(0)
        worded = [at for at, column in enumerate(columns) if _could_name(*column)]
        titled = [at for at in worded if says_name(columns[at][0])]
        # "Supplier ID" is a better name than a country at the far end of the row.
        own = says_id(first) and not NAME_WORDS.isdisjoint(words_of(first)) and worded[:1] != [1]
        if not titled and (own or not worded):
            if not says_id(first):
                self._warn("is the first column, so it is read as names and not ranked on", first)
            return columns.pop(0)
        at = (titled or worded)[0]
        self.leading = {label for label, _ in columns[:at]}
        return columns.pop(at)

    def refuse_shifted_header(self, columns: list[Column]) -> None:
        """R and others write no header over the names, so that each header stands one column too far left."""
        (first, names), (last, cells) = columns[0], columns[-1]
        criterion = self.asked_for(first) or (says_measure(first) and keyword(first) != "service")
        is_numbered = all(map(is_number, cells)) and not any(map(is_number, names))
        if criterion and not says_name(first) and not last and is_numbered:
            message = (
                f"the rows have one more cell than the header; put a header for the names in front of {quoted(first)}"
            )
            raise refusal(self.grid.title, message, self.header_row)

    def _numbers_the_rows(self, label: str, cells: Sequence[Any]) -> bool:
        """By its header, or by its values if it stands before the names. What is only likely gets a warning."""
        if self.asked_for(label):
            return False
        numbers, leading = whole_numbers(cells), label in self.leading
        if says_id(label):  # Under "Octane number", 95.5 is a measure all the same; under "Pos.", 1.1 is not.
            return bool(numbers) or len(words_of(label)) < 2 or leading or not all(map(is_number, cells))
        if says_measure(label):
            return False
        if leading and counts_rows(numbers):
            return True
        if (leading and len(set(numbers)) == len(cells)) or (len(cells) > 3 and counts_rows(numbers)):
            self._warn("is ranked on as a criterion; if it only numbers the rows, call it ID", label)
        return False

    def criteria_among(self, columns: list[Column]) -> list[Column]:
        amounts: list[Column] = []
        for label, cells in columns:
            wordy = all(
                isinstance(cell, date) or (isinstance(cell, str) and not re.search(r"\d", cell)) for cell in cells
            )
            if not label or keyword(label) in NOTES or (wordy and any(map(text_of, cells))):
                self._warn("is read as notes, and not ranked on", label)
            elif self._numbers_the_rows(label, cells):
                self._warn(
                    "is taken for row numbers or IDs, and not ranked on; name it in --weights if it counts", label
                )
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
        clocks = []
        for index, cell in enumerate(cells):
            if (hours := clock_hours(cell)) is not None:
                values[index] = hours
                clocks.append(index)
                continue
            try:
                numeral, unit = amount(cell)
                decimal = numeral.decided_by(
                    own_marks, lambda: marks_in_table, self.reading.decimal, self.grid.usual_decimal
                )
                in_hundredths = ("share", 1) in unit.sizes and not (isinstance(cell, Shown) and cell.unit == "%")
                values[index] = numeral.value(decimal) / (100 if in_hundredths else 1)
                if not abs(values[index]) <= LARGEST:
                    raise CellError(f"is larger than {LARGEST:g}, which is the limit")
                so_far = _same_unit(so_far, in_header, unit) if values[index] else so_far
            except CellError as error:
                self._fault(f"{quoted(cell)} {error}", label, self.rows[index], text_of(cell))
        for index in clocks if not _in_hours(label, so_far or in_header) else ():
            message = f"{quoted(cells[index])} is in hours and minutes, but its column is in another unit"
            self._fault(message, label, self.rows[index], text_of(cells[index]))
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


def _in_hours(label: str, unit: Unit) -> bool:
    """Whether 31:30 can stand beside the column's other values."""
    in_label = (parse_unit(word) for word in words_of(label) if word != "min")
    sizes = {other.sizes.get(("time", 1), 1) for other in in_label if other}
    return sizes <= {1} and unit.sizes in ({}, {("time", 1): 1})


def _same_unit(so_far: Unit | None, in_header: Unit, unit: Unit) -> Unit:
    """A currency sign may be left off some cells. Any other unit must be on all of them, or in the header."""
    try:
        whole = in_header.and_also(unit)
        if so_far and (whole.sizes.keys() ^ so_far.sizes.keys()) - {("money", 1)}:
            raise UnitError
        return whole.and_also(so_far or whole)
    except UnitError:
        raise CellError("is in another unit than the header or the rows above it") from None
