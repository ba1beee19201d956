"""One kind of table for pages, workbooks and the terminal, so that all three show the same figures."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from ..language.speaking import marked, say
from .kinds import TEXT, Kind, money_in

Item = TypeVar("Item")

UNKNOWN = marked("unknown")


Field = tuple[str, Kind, Callable[[Item], Any]]
"""A column's header, its kind, and how its value is read off an item."""


class Column(NamedTuple):
    header: str
    kind: Kind

    @property
    def is_text(self) -> bool:
        return self.kind is TEXT


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    rows: list[list[Any]]
    """None stands for a cell that does not apply, and NaN for a figure that is not known."""
    left_out: int = 0

    @property
    def shown(self) -> list[list[str]]:
        return [
            [
                "–" if value is None else say(UNKNOWN) if value != value else column.kind.show(value)
                for column, value in zip(self.columns, row, strict=True)
            ]
            for row in self.rows
        ]

    def place(self, header_start: str) -> int:
        return next(at for at, column in enumerate(self.columns) if column.header.startswith(header_start))

    def header(self, header_start: str) -> str:
        return self.columns[self.place(header_start)].header

    def headers(self, *starts: str) -> list[str]:
        """All that start so, which may be none."""
        return [column.header for column in self.columns if column.header.startswith(starts)]

    def values(self, header_start: str) -> list[Any]:
        place = self.place(header_start)
        return [row[place] for row in self.rows]

    def only(self, *header_starts: str) -> "Table":
        return self._with(list(map(self.place, header_starts)))

    def renamed(self, names: dict[str, str]) -> "Table":
        """Headers keep their units. A name that the table lacks is passed over."""
        parts = (column.header.partition(" (") for column in self.columns)
        headers = (names.get(name, name) + bracket + unit for name, bracket, unit in parts)
        return replace(self, columns=tuple(map(Column, headers, (column.kind for column in self.columns))))

    def without_empty(self, *header_starts: str) -> "Table":
        """Of these columns, only those stay that hold something."""
        empty = {at for at in map(self.place, header_starts) if not any(row[at] is not None for row in self.rows)}
        return self._with([at for at in range(len(self.columns)) if at not in empty])

    def _with(self, places: list[int]) -> "Table":
        rows = [[row[at] for at in places] for row in self.rows]
        return replace(self, columns=tuple(self.columns[at] for at in places), rows=rows)

    def first(self, count: int) -> "Table":
        return replace(self, rows=self.rows[:count], left_out=self.left_out + max(0, len(self.rows) - count))


def tabulate(items: Iterable[Item], *columns: Field[Item]) -> Table:
    """A row for each item."""
    rows = [[value(item) for _, _, value in columns] for item in items]
    return Table(tuple(Column(header, kind) for header, kind, _ in columns), rows)


def tabulate_named(header: str, items: Iterable[tuple[str, Item]], *columns: Field[Item]) -> Table:
    """Each item comes with a name, which stands first."""
    rows = [[name, *[value(item) for _, _, value in columns]] for name, item in items]
    return Table((Column(header, TEXT), *(Column(title, kind) for title, kind, _ in columns)), rows)


def table_of(rows: Iterable[Iterable[Any]], *columns: tuple[str, Kind]) -> Table:
    return Table(tuple(Column(*column) for column in columns), list(map(list, rows)))


def in_money(header: str, currency: str, per: str = "") -> str:
    unit = f"{currency}/{per}" if currency and per else say("per {unit}", unit=per) if per else currency
    return f"{header} ({unit})" if unit else header


def money_field(
    header: str, currency: str, value: Callable[[Item], Any], per: str = "", signed: bool = False
) -> Field[Item]:
    return in_money(header, currency, per), money_in(currency, signed), value
