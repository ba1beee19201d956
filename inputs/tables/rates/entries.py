"""The rows of a table that holds rates, as entries of a rate sheet: one for each amount and kind of box."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.boxes import kind_named
from ....model.rate_sheet import ANY, INCLUDED, PER_BOX, SHARE
from ...cells.boxes import listed_kinds
from ...cells.dates import is_open_end
from ...cells.numerals import CellError
from ...cells.units import currencies_meant
from ...cells.words import text_of
from ...schema import KIND_COLUMN, OPEN_YEARS
from ...sheets.sheet import Sheet
from .amounts import Amount, AmountCells, basis_named, basis_of

FIRST_DAY, LAST_DAY = 1, date.max.toordinal()
Read = TypeVar("Read")


class Entries(NamedTuple):
    place: Ints
    """In the sheet."""
    kind: Ints
    per: Ints
    amount: Floats
    currency: np.ndarray
    """Its code, or nothing for the study's."""

    @classmethod
    def joined(cls, parts: Sequence["Entries"]) -> "Entries":
        empty = cls(*[np.empty(0, np.int32)] * 3, np.empty(0), np.empty(0, object))  # type: ignore[call-arg,arg-type]
        return cls(*(np.concatenate(columns) for columns in zip(empty, *parts, strict=True)))


def each_once(sheet: Sheet, name: str, rows: Ints, read: Callable[[Any], Read]) -> tuple[list[Read | None], Ints]:
    """What the distinct cells of these rows mean, and which each row has. A bad one is reported, and is None."""
    cells = sheet.cells(name)
    keys = [
        cell if type(cell := cells[row]) is str else (repr(cell), repr(getattr(cell, "__dict__", "")))
        for row in rows.tolist()
    ]
    places = {key: at for at, key in enumerate(dict.fromkeys(keys))}
    which, found = np.fromiter(map(places.__getitem__, keys), np.int32, len(keys)), list[Read | None]()
    for at, row in enumerate(rows[np.unique(which, return_index=True)[1]].tolist()):
        try:
            found.append(read(cells[row]))
        except CellError as error:
            found.append(None)
            for index in rows[which == at].tolist():
                sheet.bad_cell(index, name, str(error))
    return found, which


def read_validity(sheet: Sheet, wanted: Mask) -> tuple[Ints, Ints]:
    """By row: its first and its last day. Only rows that are `wanted` can have a fault."""
    days = []
    for name, no_limit in (("valid_from", FIRST_DAY), ("valid_to", LAST_DAY)):
        cells, is_open = sheet.cells(name), dict[Any, bool]()

        def report(index: int, why: str, name: str = name, cells: Any = cells, is_open: Any = is_open) -> None:
            if cells[index] not in is_open:
                is_open[cells[index]] = is_open_end(cells[index], OPEN_YEARS[name])
            if wanted[index] and not is_open[cells[index]]:
                sheet.bad_cell(index, name, why)

        moments = sheet.dates.moments(name, report) if name in sheet.fields else [None] * len(sheet)
        days.append(np.array([moment.at.toordinal() if moment else no_limit for moment in moments], np.int32))
    for index in np.flatnonzero(wanted & (days[1] < days[0])).tolist():
        sheet.bad_cell(index, "valid_to", "is before valid_from")
    return days[0], days[1]


def read_entries(sheet: Sheet, rows: Ints, is_base: Mask, without_box: int) -> Entries:
    """`is_base` goes by all rows. An amount with no basis and no kind of box is per `without_box`."""
    return Entries.joined(list(_columns(sheet, rows, is_base, without_box)))


def _columns(sheet: Sheet, rows: Ints, is_base: Mask, without_box: int) -> Iterator[Entries]:
    names = [name for name in sheet.fields if name == "amount" or name.startswith(KIND_COLUMN)]
    bases, which = each_once(sheet, "per", rows, lambda cell: basis_named(text_of(cell)))
    per = np.array([ANY if basis is None else basis for basis in bases], np.int32)[which]
    listed, which_kinds = each_once(sheet, "box", rows, lambda cell: listed_kinds(text_of(cell)))
    for name in names:
        at, stated, amount, currency = _amounts(sheet, name, rows, per)
        for index in rows[at[is_base[rows[at]] & ((stated >= SHARE) | (amount < 0))]].tolist():
            sheet.bad_cell(
                index, name, "is a base rate, which must be an amount of zero or more; for a surcharge, name the charge"
            )
        own = sheet.fields[name].header.note
        for number, kinds in enumerate([(kind_named(own),)] if own else listed):
            chosen = np.ones(len(at), np.bool_) if own else which_kinds[at] == number
            for kind in [one.number for one in kinds or ()] or [ANY]:
                basis = np.where(stated[chosen] == ANY, without_box if kind == ANY else PER_BOX, stated[chosen])
                same = np.full(len(basis), kind, np.int32)
                yield Entries(rows[at[chosen]], same, basis.astype(np.int32), amount[chosen], currency[chosen])
        if own:
            for index in rows[at[np.array([bool(kinds) for kinds in listed], np.bool_)[which_kinds[at]]]].tolist():
                sheet.bad_cell(
                    index, "box", "names a kind of box, and so does the column of the row's amount; keep one"
                )


def _amounts(sheet: Sheet, name: str, rows: Ints, per: Ints) -> tuple[Ints, Ints, Floats, np.ndarray]:
    """For the filled cells among these rows: their places in `rows`, their basis if any, their value and currency."""
    unit = sheet.fields[name].header.unit
    found, which = each_once(sheet, name, rows, AmountCells(sheet, name).read)
    at = np.flatnonzero(np.array([one is not None for one in found], np.bool_)[which]).astype(np.int32)
    values, bases, codes = zip(*(one or Amount(0.0) for one in found), strict=True) if found else ((), (), ())
    value, own = np.array(values, np.float64)[which[at]], np.array(bases, np.int32)[which[at]]
    in_header = basis_of(unit)
    stated = np.where(own == ANY, np.where(per[at] == ANY, in_header, per[at]), own)
    against_header = (own == ANY) & (in_header != ANY) & (in_header != per[at])
    clashes = (per[at] != ANY) & (own < SHARE) & ((per[at] != stated) | against_header)
    for index in rows[at[clashes]].tolist():
        sheet.bad_cell(index, "per", "disagrees with the unit of the row's amount; keep one")
    value[(stated == SHARE) & (own != SHARE)] /= 100
    is_money = (stated != SHARE) & (stated != INCLUDED) & (value != 0) & ~np.isnan(value)
    value[is_money] *= unit.sizes.get(("money", 1), 1)
    return at, stated, *_converted(sheet, name, rows[at], value, np.array(codes, object)[which[at]], is_money)


def _converted(
    sheet: Sheet, name: str, rows: Ints, value: Floats, in_cell: np.ndarray, is_money: Mask
) -> tuple[Floats, np.ndarray]:
    """Nothing of any currency is nothing, so 0 needs no exchange rate."""
    in_header, codes = sheet.fields[name].header.unit.currency, np.full(len(rows), "", object)
    in_row = np.array(sheet.texts("currency"), object)[rows] if "currency" in sheet.fields else codes
    typed = list(zip(in_cell.tolist(), in_row.tolist(), strict=True))
    places = {pair: at for at, pair in enumerate(dict.fromkeys(typed))}
    which, codes = np.fromiter(map(places.__getitem__, typed), np.int32, len(typed)), codes.copy()
    for (own, of_row), at in places.items():
        if not (chosen := is_money & (which == at)).any():
            continue
        try:
            if of_row and (other := own or in_header) and not currencies_meant(other) & currencies_meant(of_row):
                raise CellError(f"is in {other.upper()}, but its row says {of_row}; keep one")
            codes[chosen], worth = sheet.reading.exchange(own or of_row or in_header)
            value[chosen] *= worth
        except CellError as error:
            first, others = int(rows[chosen][0]), int(chosen.sum()) - 1
            sheet.bad_cell(first, name, f"{error} ({others:,} more in this column)" if others else str(error))
    return value, codes
