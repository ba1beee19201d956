"""A table whose columns have been found. It gives them typed, and reports each bad cell by its place."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, Mask
from ...model.errors import Bearing, Fault, FaultKind
from ..cells.dates import Moment
from ..cells.numerals import marks_shown
from ..cells.values import Unreadable
from ..cells.words import Names, is_date_or_time, name_key, quoted, text_of
from ..files.grid import Grid
from ..reading import Reading
from ..schema import CURRENCIES, PARTS, Table
from .bearings import bearing_of
from .date_columns import DateColumns
from .headers import Header
from .number_columns import AmountReader

YES = frozenset(["yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui", "si", "sì", "wahr", "waar", "vrai", "是"])
NO = frozenset(["", "no", "n", "false", "0", "-", "nein", "nee", "non", "falsch", "onwaar", "faux", "否"])
_ERRORS = frozenset(["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#NV", "#BEZUG!", "#WERT!"])
_UNKNOWN: dict[str, FaultKind] = {"node": "unknown_node", "mode": "unknown_mode", "order": "unknown_order"}


class Field(NamedTuple):
    label: str
    header: Header
    cells: Sequence[Any]
    labels: Sequence[str] = ()
    """Each cell's own header, where the cells come from several columns of a matrix."""


class Sheet:
    def __init__(self, grid: Grid, table: Table, rows: list[int], fields: dict[str, Field], reading: Reading) -> None:
        self.title, self.table, self.rows, self.fields, self.reading = grid.title, table, rows, fields, reading
        self.is_frame, self.usual_decimal = grid.is_frame, grid.usual_decimal
        self.faults: list[Fault] = []
        self._texts: dict[str, list[str]] = {}

    @classmethod
    def empty(cls, table: Table, reading: Reading) -> "Sheet":
        return cls(Grid(table.name, []), table, [], {}, reading)

    def __len__(self) -> int:
        return len(self.rows)

    def fault(self, index: int, name: str | None, message: str, kind: FaultKind = "other") -> None:
        self.faults.append(self._located(index, name, message, kind))

    def warn(self, index: int, name: str | None, message: str, bears: bool = False, feet: int = 0) -> None:
        """It `bears` on the prices that use this row, or with `feet` on those for that size of box."""
        warning = self._located(index, name, message)
        if bears:
            warning = replace(warning, bearing=replace(bearing_of(self.table, self.cells, [index]), feet=feet))
        self.reading.warnings.append(warning)

    def bearing_where(self, name: str) -> Bearing:
        """Of the rows that have something in this column."""
        return bearing_of(self.table, self.cells, [index for index, cell in enumerate(self.cells(name)) if cell != ""])

    def bad_cell(self, index: int, name: str, why: str) -> None:
        self.fault(index, name, f"{quoted(self.cells(name)[index])} {why}")

    def titles_by_row(self) -> tuple[tuple[str, ...], Ints]:
        """The sheets that its rows stand in, and each row's among them."""
        return (self.title,), np.zeros(len(self), np.int32)

    def label(self, name: str) -> str:
        return self.fields[name].label if name in self.fields else name

    def cells(self, name: str) -> Sequence[Any]:
        return self.fields[name].cells if name in self.fields else self._no_cells

    def blank(self, name: str, among: Mask) -> Mask:
        """Of these rows, the ones with nothing typed in the column, or in any part of a fuzzy one."""
        blank = among.copy()
        for part in self.fields.keys() & self.table.column(name).names:
            rows = np.flatnonzero(blank)
            cells = self.fields[part].cells
            blank[rows] = [cells[row] == "" or not text_of(cells[row]) for row in rows.tolist()]
        return blank

    def texts(self, name: str) -> list[str]:
        if name not in self._texts:
            cells = self.cells(name)
            joined = "|".join(cells) if set(map(type, cells)) <= {str} else None
            tidy = joined is not None and joined.isascii() and joined.isprintable()
            tidy = tidy and not any(loose in f"|{joined}|" for loose in ("  ", "| ", " |"))
            texts = self._texts[name] = list(cells if tidy else map(text_of, cells))
            if joined is None or "#" in joined:
                self._check_typed_names(name, cells)
            if self.table.column(name).required and "" in texts:
                self.report_empty(name, np.array([not text for text in texts]))
        return self._texts[name]

    def indices(self, name: str, known: Names, what: str, where: str) -> Ints:
        """Each name's number; -1 for an empty one, and for an unknown one, which is reported."""
        texts = self.texts(name)
        found = np.array(known.indices(texts), np.int32)
        for index in np.flatnonzero(found < 0).tolist():
            if text := texts[index]:
                why = known.hint(text) or f"it is not {where}"
                self.fault(index, name, f"{what} {quoted(text)}: {why}", _UNKNOWN.get(what, "other"))
        return found

    def numbers(self, name: str) -> Floats:
        """NaN where the cell is empty or bad."""
        field, column = self.fields.get(name), self.table.column(name)
        if field is None or field.header.problem:
            return np.full(len(self), np.nan)
        currencies = self.texts("currency") if "currency" in self.fields and self.table is not CURRENCIES else ()
        reader = AmountReader(
            column, field.header.unit, self.reading, lambda: self.marks, self.usual_decimal, field.cells, currencies
        )
        values = reader.read(lambda index, why: self.bad_cell(index, name, why))
        self.reading.converted |= {(self.title, self.rows[at], name): code for at, code in reader.converted.items()}
        if column.required and not column.instead:
            self.report_empty(name, self.blank(name, np.isnan(values)))
        return values

    def fuzzy(self, name: str) -> Floats:
        """Shape (rows, 3); NaN where nothing is given."""
        before = len(self.faults)
        parts = [f"{name}_{part}" for part in PARTS]
        single, triple = self.numbers(name), np.column_stack([self.numbers(part) for part in parts])
        bad_rows = [fault.row or 0 for fault in self.faults[before:]]
        unreadable = np.isin(self.rows, bad_rows) if bad_rows else np.zeros(len(self), np.bool_)
        unreadable |= any(self.fields[part].header.problem for part in (name, *parts) if part in self.fields)
        present = [index for index, part in enumerate(parts) if part in self.fields]
        if len(present) == 1 and name not in self.fields:  # A lone `max_capacity` is simply the capacity.
            return np.repeat(triple[:, present], 3, axis=1)
        for index in np.flatnonzero(np.abs(single - triple[:, 1]) > 0).tolist():
            self.bad_cell(index, name, f"disagrees with {parts[1]}; give one value or three")
        triple[:, 1] = np.where(np.isnan(triple[:, 1]), single, triple[:, 1])
        absent = np.isnan(triple)
        crisp = absent[:, 0] & absent[:, 2]
        triple[crisp] = triple[crisp, 1:2]
        for index in np.flatnonzero(~crisp & absent.any(axis=1) & ~unreadable).tolist():
            self.fault(index, parts[int(absent[index].argmax())], f"is empty; give {name} as one value or as all three")
        for lower in (0, 1):
            for index in np.flatnonzero(triple[:, lower] > triple[:, lower + 1]).tolist():
                low, high = triple[index, lower : lower + 2]
                order = f"{PARTS[lower]} {low:g} is above {PARTS[lower + 1]} {high:g}"
                self.fault(index, parts[lower], f"{order}; they must rise from min to likely to max")
        return triple

    def flags(self, name: str) -> Mask:
        texts = self.texts(name)
        keys = {text: name_key(text).rstrip(".") for text in set(texts)}
        if odd := {text for text, key in keys.items() if key not in YES | NO}:
            for index, text in enumerate(texts):
                if text in odd:
                    self.bad_cell(index, name, "is neither yes nor no")
        yes = {text for text, key in keys.items() if key in YES}
        return np.fromiter(map(yes.__contains__, texts), np.bool_, len(texts))

    def moments(self, name: str) -> list[Moment | None]:
        moments = self.dates.moments(name, lambda index, why: self.bad_cell(index, name, why))
        if self.table.column(name).required:
            self.report_empty(name, self.blank(name, np.array([moment is None for moment in moments], np.bool_)))
        return moments

    @cached_property
    def _no_cells(self) -> Sequence[str]:
        return ("",) * len(self)

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the table's numbers prove."""
        amounts = (name for name in self.fields if self.table.column(name).kind in ("number", "fuzzy", "cell"))
        return set().union(*(marks_shown(self.fields[name].cells) for name in amounts))

    @cached_property
    def dates(self) -> DateColumns:
        names = [column.name for column in self.table.columns if column.kind == "moment"]
        notes = {name: field.header.note for name, field in self.fields.items()}
        return DateColumns({name: (notes.get(name, ""), self.cells(name)) for name in names}, self.reading.date_order)

    def _check_typed_names(self, name: str, cells: Sequence[Any]) -> None:
        for index, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                self.bad_cell(index, name, cell.why)
            elif isinstance(cell, str) and cell in _ERRORS:
                self.bad_cell(index, name, "is a spreadsheet error; mend the formula or type the value")
            elif is_date_or_time(cell):
                self.bad_cell(index, name, "is a date. Excel turns a name like 1-2 into one: format the cell as text")

    def report_empty(self, name: str, empty: Mask) -> None:
        is_name = self.is_frame and self.table.column(name).kind == "name"
        hint = " (pandas reads the name NA as empty unless keep_default_na=False)" if is_name else ""
        for index in np.flatnonzero(empty).tolist():
            self.fault(index, name, f"is empty, but is required{hint}")

    def _located(self, index: int, name: str | None, message: str, kind: FaultKind = "other") -> Fault:
        field = self.fields.get(name or "")
        value = text_of(field.cells[index]) if field else None
        label = name if field is None else field.labels[index] if field.labels else field.label
        return Fault(message, self.title, self.rows[index], label, value, kind)
