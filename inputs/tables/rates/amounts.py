"""The cells that hold a rate sheet's amounts: 760, 4700 INR, 8%, incl, on request."""

import re
from functools import cached_property
from math import isfinite, nan
from typing import Any, NamedTuple

from ....model.rate_sheet import ANY, INCLUDED, PER_BOX, PER_TEU, PER_WHOLE_ORDER, SHARE
from ...cells.numerals import CellError, marks_shown, parse_numeral
from ...cells.units import Unit, parse_unit, says_more_than_a_unit
from ...cells.values import Shown, Unreadable
from ...cells.words import name_key, sole_keyword, text_of
from ...schema import LARGEST, RATES
from ...sheets.sheet import Sheet

_PLAIN = re.compile(r"(\d{1,12}(?:\.\d\d?)?)(?: ([A-Z]{3}))?")
_NOTHING = re.compile(r"[-–—/]*|n/?a|n\.a|not applicable")
_INCLUDED = re.compile(r"in[ck]l(uded|usive)?|inc")
_ON_REQUEST = re.compile(
    r"(up)?on (request|application)|o/r|rfq|poa|tb[acd]|auf anfrage|(as )?per tariff|vatos|at cost"
)
_BASES = {
    PER_BOX: "box|container|cntr|ctr|unit|equipment",
    PER_TEU: "teu",
    PER_WHOLE_ORDER: "order|booking|shipment|doc|document|documentation|bl|bol|bill|billoflading|file|lumpsum|flat",
    SHARE: "percent|percentage|pct",
}
_BY_UNIT = {("boxes", -1): PER_BOX, ("volume", -1): PER_TEU, ("orders", -1): PER_WHOLE_ORDER}


class Amount(NamedTuple):
    value: float
    """NaN for one that is on request."""
    per: int = ANY
    currency: str = ""


def basis_named(text: str) -> int:
    """Of a cell under `per`; `ANY` if it is empty."""
    key = "percent" if text == "%" else re.sub("^per(?!cent)", "", sole_keyword(text.replace("/", "")))
    found = [basis for basis, words in _BASES.items() if re.fullmatch(f"({words})s?", key)]
    if text and not found:
        raise CellError("is no basis that can be priced; use box, TEU or order, and write a share like 8%")
    return found[0] if text else ANY


def basis_of(unit: Unit) -> int:
    found = [basis for part, basis in _BY_UNIT.items() if part in unit.sizes]
    if len(found) > 1 or unit.sizes.keys() - {("money", 1), *_BY_UNIT} or unit.sizes.get(("volume", -1), 1) != 1:
        raise CellError("is not per box, per TEU or per order")
    return found[0] if found else ANY


class AmountCells:
    """Of one column."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self._sheet, self._cells = sheet, sheet.cells(name)

    def read(self, cell: Any) -> Amount | None:
        """None where there is nothing."""
        if type(cell) is str and (plain := _PLAIN.fullmatch(cell)):
            return Amount(float(plain[1]), ANY, plain[2] or "")
        if isinstance(cell, Unreadable):
            raise CellError(cell.why)
        if isinstance(cell, Shown) and (cell.problem or cell.is_scaled):
            raise CellError(cell.refusal("" if cell.problem else "is shown in thousands or millions"))
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            unit = cell.unit if isinstance(cell, Shown) else ""
            return Amount(float(cell), SHARE) if unit == "%" else self._with_unit(float(cell), unit)
        key = name_key(text_of(cell))
        if _NOTHING.fullmatch(key):
            return None
        if _INCLUDED.fullmatch(key):
            return Amount(0.0, INCLUDED)
        if _ON_REQUEST.fullmatch(key):
            return Amount(nan)
        if not isinstance(cell, str) or (numeral := parse_numeral(cell)) is None or numeral.is_fraction:
            raise CellError("is no amount; write it like 760, 760 USD, 8%, incl or on request")
        sheet = self._sheet
        decimal = numeral.decided_by(self._marks, lambda: sheet.marks, sheet.reading.decimal, sheet.usual_decimal)
        value = numeral.value(decimal)
        return Amount(value / 100, SHARE) if numeral.unit == "%" else self._with_unit(value, numeral.unit)

    def _with_unit(self, value: float, text: str) -> Amount:
        if not isfinite(value) or abs(value) > LARGEST:
            raise CellError(f"is larger than {LARGEST:g}, which is the limit")
        if re.fullmatch("[A-Z]{3}", text) and text != "TEU":
            return Amount(value, ANY, text)
        unit = parse_unit(text, self._sheet.reading.currency)
        if unit is None or says_more_than_a_unit(text, RATES.column("amount")):
            raise CellError("says more than an amount and its currency")
        return Amount(value * unit.sizes.get(("money", 1), 1), basis_of(unit), unit.currency)

    @cached_property
    def _marks(self) -> set[str]:
        return marks_shown(self._cells)
