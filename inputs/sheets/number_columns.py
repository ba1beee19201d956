"""A column of cells as numbers in our unit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from math import inf, isfinite, nan
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ..cells.boxes import without_box
from ..cells.numerals import CellError, clock_hours, marks_shown, parse_numeral
from ..cells.units import Unit, UnitError, currencies_meant, parse_unit, says_more_than_a_unit
from ..cells.values import Shown, Unreadable
from ..reading import Reading
from ..schema import Column

_NOT_PLAIN = re.compile(r"[^\d.eE+\-\n]", re.ASCII)
_PROVES_POINT = re.compile(r"\.(?:\d{1,2}|\d{4,})$|^-?(?:0|\d{4,})\.\d", re.MULTILINE)


@dataclass
class AmountReader:
    column: Column
    unit: Unit
    """The header's."""
    reading: Reading
    marks_in_table: Callable[[], set[str]]
    usual_decimal: str | None
    cells: Sequence[Any]
    row_currencies: Sequence[str] = ()
    """Where the table has a column for them."""
    converted: dict[int, str] = field(default_factory=dict)
    """After `read`: the currency of each amount that was in another."""

    def read(self, report: Callable[[int, str], None]) -> Floats:
        """NaN for an empty cell, and for a bad one, which is reported by its index."""
        self.unit = self._per_teu(self.unit)
        values = self._plain()
        if values is None:
            values = np.empty(len(self.cells))
            known: dict[tuple[object, Any], float | str] = {}
            for index, cell in enumerate(self.cells):
                look = (cell.unit, cell.is_scaled, cell.problem) if isinstance(cell, Shown) else type(cell)
                key = (look, cell if isinstance(cell, str | float) else repr(cell))
                if key not in known:
                    try:
                        known[key] = self._value(cell)
                    except CellError as error:
                        known[key] = str(error)
                result = known[key]
                values[index] = nan if isinstance(result, str) else result
                if isinstance(result, str):
                    report(index, result)
        if self.column.unit.startswith("currency") and (self.reading.exchange_rates or any(self.row_currencies)):
            self._convert(values, report)
        column = self.column
        outside = (values < column.least) | (values > column.most) | (column.above_zero & (values < 1e-12))
        for index in np.flatnonzero(outside).tolist():
            report(index, self._out_of_range(values[index]))
        values[outside] = nan
        return values + 0.0  # No negative zero.

    def only(self) -> float:
        """Of a single cell. Raises CellError."""

        def refuse(_: int, why: str) -> None:
            raise CellError(why)

        return float(self.read(refuse)[0])

    def _convert(self, values: Floats, report: Callable[[int, str], None]) -> None:
        """Into the study's currency, from the cell's, else the header's or the row's."""
        in_cells: dict[str, str] = {}
        for index in np.flatnonzero(~np.isnan(values)).tolist():
            cell = self.cells[index]
            text = cell if isinstance(cell, str) else getattr(cell, "unit", "")
            if text not in in_cells:
                numeral = parse_numeral(text) if isinstance(cell, str) else None
                unit = self._unit_in(numeral.unit if numeral else text)
                in_cells[text] = unit.currency if unit else ""
            own = in_cells[text] or self.unit.currency
            of_row = self.row_currencies[index] if self.row_currencies else ""
            try:
                if own and of_row and not currencies_meant(own) & currencies_meant(of_row):
                    raise CellError(f"is in {own.upper()}, but its row says {of_row}; keep one")
                code, worth = self.reading.exchange(of_row or own)
            except CellError as error:
                report(index, str(error))
                code, worth = "", nan
            values[index] *= worth
            if code:
                self.converted[index] = code

    def _plain(self) -> Floats | None:
        """The quick way, for a column of real numbers or of text with no doubt about it."""
        kinds = set(map(type, self.cells))
        if kinds == {str}:
            joined = "\n".join(self.cells)
            if _NOT_PLAIN.search(joined) or ("." in joined and not _PROVES_POINT.search(joined)):
                return None
        elif not kinds <= {str, int, float} or any(cell != "" for cell in self.cells if type(cell) is str):
            return None
        try:
            values = np.fromiter(map(float, self._with_nan_for_empty()), np.float64, len(self.cells))
        except (ValueError, OverflowError):
            return None
        factor = self.unit.factor_to(self.column)
        return values * factor if factor == 1 or self.column.unit else None

    def _with_nan_for_empty(self) -> Sequence[Any]:
        return [nan if cell == "" else cell for cell in self.cells] if "" in self.cells else self.cells

    def _value(self, cell: Any) -> float:
        if isinstance(cell, Unreadable):
            raise CellError(cell.why)
        if isinstance(cell, date):
            raise CellError(
                "is a date. Excel turns 1/3 or 1.5 into one: format the cell as a number and type =1/3 or 1.5"
            )
        if not (isinstance(cell, str) and self.column.name == "times") and (hours := clock_hours(cell)) is not None:
            return self._duration(hours)
        if isinstance(cell, Shown) and (cell.unit or cell.is_scaled or cell.problem):
            return self._as_shown(cell)
        if isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
            number = inf if isinstance(cell, int) and abs(cell) > 1e300 else float(cell)
            # 0.8 under `confidence (%)` is no 0.8%.
            already_share = not self.column.unit and number <= 1 and self.column.most == 1
            return number * (1 if already_share else self.unit.factor_to(self.column))
        text = str(cell).strip()
        if not text:
            return nan
        if ":" in text and self.column.name != "times":
            raise CellError("is not a number")
        if re.match(r"(?i)min(?![a-z])\D*\d", text):
            raise CellError("gives a least value, which is no one number; for minutes, put min after the number")
        numeral = parse_numeral(text)
        unit = numeral and self._unit_in(numeral.unit)
        if numeral is None or unit is None or (numeral.is_fraction and self.column.unit):
            if numeral and any(without_box(numeral.unit, feet) is not None for feet in (20, 40)):
                raise CellError("is for a size of box that this column is not for; each size has a column of its own")
            optional = not self.column.required and not any(map(str.isdigit, text))
            raise CellError("is not a number" + ("; leave the cell empty if there is no value" if optional else ""))
        if self.column.most < 1000:  # A latitude or a confidence has no thousands.
            decimal: str | None = "comma" if "," in text else "point"
        else:
            decimal = numeral.decided_by(self._marks, self.marks_in_table, self.reading.decimal, self.usual_decimal)
        value, factor = numeral.value(decimal), self._factor(unit)
        return value / 100 if factor == 0.01 else value * factor

    def _as_shown(self, cell: Shown) -> float:
        if cell.problem:
            raise CellError(cell.refusal())
        as_ratio = self.column.name == "times" and cell.unit.lower() in ("x", "times", ":1")
        unit = Unit() if as_ratio else self._unit_in(cell.unit)
        if unit is None:
            raise CellError(
                f"is formatted with {cell.unit!r}, which is not a unit that can be converted to "
                f"{self.column.unit or 'a plain number'}; convert the value, and give the cell a plain number format"
            )
        # Metres shown as km say what they are. Money shown in thousands relies on a title that is not read.
        if cell.is_scaled and not any(kind != "money" and side > 0 for kind, side in unit.sizes):
            raise CellError(cell.refusal("is shown in thousands or millions of what the cell holds"))
        factor = self._factor(unit, f"is formatted with {cell.unit}, so it ")
        return float(cell) * (1 if cell.unit == "%" else factor)

    def _unit_in(self, text: str) -> Unit | None:
        """In a column for one size of box, a cell may repeat that size."""
        if says_more_than_a_unit(text, self.column):
            return None
        rest = without_box(text, self.column.feet) if self.column.feet else None
        return parse_unit(text if rest is None else rest, self.reading.currency)

    def _per_teu(self, unit: Unit) -> Unit:
        self.reading.has_factors_per_tonne |= unit.is_per_tonne and any(cell != "" for cell in self.cells)
        return unit.per_teu(self.reading.tonnes_per_teu)

    def _factor(self, in_cell: Unit, shown: str = "") -> float:
        try:
            factor = self.unit.overruled_by(self._per_teu(in_cell)).factor_to(self.column)
        except UnitError:
            raise CellError(f"{shown}is not in the column's unit, {self.column.unit or 'a plain number'}") from None
        if clash := self.reading.currency_clash(in_cell.currency):
            raise CellError(shown + clash)
        return factor

    def _duration(self, hours: float) -> float:
        if self.column.unit != "h" or self.unit.factor_to(self.column) != 1:
            raise CellError("is a time of day or a duration; type a plain number")
        return hours

    @cached_property
    def _marks(self) -> set[str]:
        return marks_shown(self.cells)

    def _out_of_range(self, value: float) -> str:
        column = self.column
        if not isfinite(value):
            advice = "; leave the cell empty for no limit" if column.name == "capacity" else ""
            return f"is not a finite number{advice}"
        if column.most == 1:
            hint = f"; did you mean {value:g}%?" if 1 < value <= 100 else ""
            return f"must be {'above 0 and' if column.above_zero else 'from 0 to'} at most 1{hint}"
        if column.least < 0:
            swapped = "; are latitude and longitude swapped?" if column.name == "lat" and abs(value) <= 180 else ""
            return f"must be between {column.least:g} and {column.most:g}{swapped}"
        if value > column.most:
            return f"is larger than {column.most:g}, which is the limit"
        return "must be above zero" if column.above_zero else "is negative"
