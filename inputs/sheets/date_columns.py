"""The date columns of one table, read together: each date helps to decide the others."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

from ..cells.dates import ORDERS, Moment, readings
from ..cells.numerals import CellError
from ..cells.words import name_key, text_of

_FORMAT = re.compile(r"\b(dd?|tt?|jj?|mm?m?|yy+|jjjj|aa+)[./ -](dd?|tt?|jj?|mm?m?)[./ -](dd?|tt?|jj+|yy+|aa+)\b")


class DateColumns:
    def __init__(self, columns: Mapping[str, tuple[str, Sequence[Any]]], stated: str | None) -> None:
        """`columns` gives the bracketed note of each column's header, and its cells."""
        self._columns, self._stated = columns, stated
        self._options = {name: self._read(_order_in(note), cells) for name, (note, cells) in columns.items()}
        found = (one for column in self._options.values() for one in column.values() if isinstance(one, dict))
        self._possible = ORDERS.intersection(*found)

    def moments(self, name: str, report: Callable[[int, str], None]) -> list[Moment | None]:
        """None for an empty cell, and for a bad one, which is reported by its index."""
        chosen = {
            key: self._chosen(found) if isinstance(found, dict) else found for key, found in self._options[name].items()
        }
        results = [chosen.get(repr(cell)) for cell in self._columns[name][1]]
        for index, result in enumerate(results):
            if isinstance(result, str):
                report(index, result)
        return [None if isinstance(result, str) else result for result in results]

    def half_converted(self) -> tuple[str, int] | None:
        """A real date that may have day and month swapped. Given 01/03 and 13/03, an American Excel turns the first
        into 3 January and leaves the second as text."""
        every = [(name, index, cell) for name, (_, cells) in self._columns.items() for index, cell in enumerate(cells)]
        if len(self._possible) == len(ORDERS):
            return None
        suspects = (item[:2] for item in every if isinstance(item[2], date) and item[2].month != item[2].day <= 12)
        return next(suspects, None)

    def _read(self, in_header: str | None, cells: Sequence[Any]) -> dict[str, dict[str, Moment] | str]:
        found: dict[str, dict[str, Moment] | str] = {}
        for cell in cells:
            if repr(cell) not in found and text_of(cell):
                try:
                    options = readings(cell, in_header or self._stated)
                    if in_header and in_header not in options:
                        raise CellError("is not written as the column's header says")
                    found[repr(cell)] = dict.fromkeys(ORDERS, options[in_header]) if in_header else options
                except CellError as error:
                    found[repr(cell)] = str(error)
        return found

    def _chosen(self, options: dict[str, Moment]) -> Moment | str:
        possible, stated = self._possible, self._stated
        if len(set(options.values())) == 1:
            return next(iter(options.values()))
        if stated in options and stated:
            conflict = f"is ambiguous: `date_order` says {stated}, but other dates in the table are not; mend those"
            return conflict if possible and stated not in possible else options[stated]
        meant = sorted({options[order] for order in possible or options})
        if len(meant) == 1:
            return meant[0]
        either = " or ".join(f"{moment.at.day} {moment.at:%B %Y}" for moment in meant)
        return (
            f"is an ambiguous date: {either}. Set `date_order` to dmy or mdy in the settings, pass --date-order, "
            "or write it like 2027-03-01 07:00"
        )


def _order_in(note: str) -> str | None:
    """From a header such as `departure (mm/dd/yyyy)` or `(TT.MM.JJJJ)`."""
    form = _FORMAT.search(name_key(note))
    if not form:
        return None
    return "mdy" if form[1][0] == "m" else "ymd" if form[1][0] in "ya" or form[1] == "jjjj" else "dmy"
