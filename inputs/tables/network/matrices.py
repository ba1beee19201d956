"""Links from square matrices: one sheet per mode and amount, from the row's node to the column's."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

import numpy as np

from ....model.arrays import Floats, Ints
from ....model.errors import ANY_PRICE, Bearing, Fault, FaultKind, InputError, LinkName
from ...cells.numerals import parse_numeral
from ...cells.units import Unit
from ...cells.words import Names, keyword, name_key, quoted, text_of, words_of
from ...files.grid import HEADER_ROWS, Grid
from ...files.sources import Source
from ...reading import Reading
from ...schema import LINKS, TIMED_LINKS
from ...sheets.headers import Header, match_header
from ...sheets.layout import TOTALS
from ...sheets.sheet import Field, Sheet

_NO_LINK = re.compile(r"[-–—/\\.x×∞]*|n/?a|inf|infinity|none|m")
_AMOUNTS = tuple(column for column in LINKS.columns if column.kind in ("number", "fuzzy"))
_MOST_NODES = 1400

Pair = tuple[str, str]
Place = tuple[str, int, str]
"""A cell's sheet, row and column."""


@dataclass(frozen=True)
class _Matrix:
    title: str
    mode: str
    column: str
    values: dict[Pair, tuple[float, Place]]
    names: dict[str, str]
    """Each node's spelling, by its key."""


class _WithMatrices(Sheet):
    """The links table, followed by a row for each link of the matrices."""

    def __init__(self, table: Sheet, rows: Sequence[dict[str, Any]], places: Sequence[Place]) -> None:
        self._table, self._rows, self._places = table, rows, places
        fields = {}
        for name in dict.fromkeys([*table.fields, *(name for row in rows for name in row)]):
            field = table.fields.get(name) or Field(name, Header(name, True, Unit(), "", ""), ())
            fields[name] = field._replace(cells=[*table.cells(name), *(row.get(name, "") for row in rows)])
        title = table.title if len(table) else places[0][0]
        super().__init__(
            Grid(title, []), TIMED_LINKS, [*table.rows, *(place[1] for place in places)], fields, table.reading
        )
        self.faults = table.faults

    def numbers(self, name: str) -> Floats:
        """The matrices' are in our unit already."""
        return np.concatenate([self._table.numbers(name), [row.get(name, np.nan) for row in self._rows]])

    def titles_by_row(self) -> tuple[tuple[str, ...], Ints]:
        titles = list(dict.fromkeys([self.title, *(place[0] for place in self._places)]))
        own = [titles.index(place[0]) for place in self._places]
        return tuple(titles), np.array([0] * len(self._table) + own, np.int32)

    def _located(self, index: int, name: str | None, message: str, kind: FaultKind = "other") -> Fault:
        if index < len(self._table):
            return super()._located(index, name, message, kind)
        return Fault(message, *self._places[index - len(self._table)], kind=kind)


def matrix_sheets(source: Source, modes: Names) -> list[tuple[str, str, str]]:
    """The other sheets that are called after a mode: each with the mode, and the rest of its name."""
    found = []
    for name, stem in source.other_stems.items():
        for mode in sorted(modes.spellings, key=len, reverse=True):
            pattern = r"(?<![^\W_])" + r"[\W_]*".join(map(re.escape, words_of(mode))) + r"(?![^\W_])"
            spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", stem)
            rest, count = re.subn(pattern, " ", spaced, count=1, flags=re.IGNORECASE)
            if count and words_of(mode):
                found.append((name, mode, re.sub(r"(?i)(?<![a-z])(matrix|table|by)(?![a-z])", " ", rest).strip(" _-")))
                break
    return found


def with_matrices(links: Sheet, source: Source, modes: Names) -> Sheet:
    """A mode that has rows in the links table takes all its links from there."""
    reading, listed = links.reading, Names(links.texts("mode"))
    by_mode = defaultdict(list)
    for name, mode, rest in matrix_sheets(source, modes):
        header = match_header(rest, _AMOUNTS, reading.currency) if keyword(rest) else None
        is_listed = listed.index(mode) >= 0
        try:
            grid = source.others[name](_MOST_NODES)
        except InputError as error:
            if header and not is_listed:
                reading.faults += error.faults
            else:
                reading.warnings += [replace(fault, message=f"is not read: {fault.message}") for fault in error.faults]
            continue
        corner = _corner(grid, most_unpaired=1) or _corner(grid, most_unpaired=_MOST_NODES)
        if corner and is_listed:
            _set_aside(grid, header, mode, links)
        elif corner:
            if matrix := _read(grid, corner, mode, rest, reading):
                source.note_read(name)
                by_mode[mode].append(matrix)
        elif not is_listed:
            why = "a matrix needs the same nodes along its top and down its side"
            if header and any(parse_numeral(text_of(cell)) for row in grid.rows[:HEADER_ROWS] for cell in row):
                reading.fault(f"cannot be read: {why}; or list its links in {links.title}", grid.title)
            else:
                reading.warn(f"is not read: {why}", grid.title, bearing=ANY_PRICE)
    found = [link for matrices in by_mode.values() for link in _links(matrices, reading)]
    return _WithMatrices(links, *zip(*found, strict=True)) if found else links


def _set_aside(grid: Grid, header: Header | None, mode: str, links: Sheet) -> None:
    """A matrix for a mode that has rows. It may be where their figures came from, but not if they lack its figure."""
    because = f"because {links.title} has the links by {quoted(mode)}"
    rows = [index for index, text in enumerate(links.texts("mode")) if name_key(text) == name_key(mode)]
    columns = LINKS.column(header.name).names if header else ()
    if header and not any(text_of(links.cells(column)[index]) for column in columns for index in rows):
        advice = f"give them a column {header.name} there, or put all of them in matrices"
        links.reading.fault(f"cannot be read, {because}; {advice}", grid.title)
    else:
        links.reading.warn(f"is not read, {because}", grid.title, bearing=_by_mode(mode))


def _by_mode(mode: str) -> Bearing:
    return Bearing(links=frozenset([LinkName(mode=mode)]))


def _corner(grid: Grid, most_unpaired: int) -> tuple[int, int] | None:
    """The cell that has mostly the same names to its right as below it."""
    for down, row in enumerate(grid.rows[:HEADER_ROWS]):
        for across in range(min(len(row), 5)):
            top = {name_key(text_of(cell)) for cell in row[across + 1 :]} - {""}
            side = {name_key(text_of(line[across])) for line in grid.rows[down + 1 :] if len(line) > across} - {""}
            paired = len(top & side)
            if len(top) > 1 and 2 * paired >= len(top) and len(top) - paired <= most_unpaired:
                return down, across
    return None


def _doubt_names(grid: Grid, tops: Sequence[str], sides: Sequence[str], reading: Reading) -> None:
    """A second spelling makes a second node, which has links one way only."""
    for names, others, where in ((tops, sides, "on top"), (sides, tops, "at the side")):
        known = set(map(name_key, others))
        for name in dict.fromkeys(names):
            if keyword(name) in TOTALS:
                reading.warn(f"{quoted(name)} is taken for a total, and is left out", grid.title)
            elif name_key(name) not in known:
                message = (
                    f"{quoted(name)} stands only {where}, and is read as a node of its own; if it is another "
                    "spelling of a node, spell the two alike"
                )
                reading.warn(message, grid.title, bearing=ANY_PRICE)


def _header(grid: Grid, corner: tuple[int, int], mode: str, rest: str, reading: Reading) -> Header | None:
    """What the numbers are: from the sheet's name, its corner or its title."""
    captions = [text_of(cell) for row in grid.rows[: corner[0] + 1] for cell in row[: corner[1] + 1]]
    texts = [text for text in (rest, *reversed(captions)) if text]
    joined = [f"{rest} ({caption})" for caption in texts[1:] if rest and "(" not in rest]
    headers = [
        header for text in joined if (header := match_header(text, _AMOUNTS, reading.currency)) and not header.problem
    ]
    headers += [header for text in texts if (header := match_header(text, _AMOUNTS, reading.currency))]
    header = max(headers, key=lambda one: bool(one.unit.sizes or one.problem), default=None)
    if header is None and keyword(rest):
        reading.fault("does not say what it holds; call it like 'rail km' or 'rail cost per TEU'", grid.title)
        return None
    header = header or Header("distance_km", False, Unit(), "", "")
    column = LINKS.column(header.name)
    if problem := header.problem or reading.currency_clash(header.unit.currency):
        reading.fault(f"the unit is refused: {problem}", grid.title)
        return None
    if not header.exact and not column.feet and all(kind == "money" for kind, _ in header.unit.sizes):
        message = f"names no unit, so it is read as {column.name} in {column.unit}; if not, put the unit in its name"
        reading.warn(message, grid.title, bearing=_by_mode(mode))
    return header


def _read(grid: Grid, corner: tuple[int, int], mode: str, rest: str, reading: Reading) -> _Matrix | None:
    header, (down, across) = _header(grid, corner, mode, rest, reading), corner
    if header is None:
        return None
    tops = [text_of(cell) for cell in grid.rows[down]]
    entries = [
        (number, start, end, cell)
        for number, row in enumerate(grid.rows[down + 1 :], down + 2)
        if len(row) > across and (start := text_of(row[across]))
        for end, cell in zip(tops[across + 1 :], row[across + 1 :], strict=False)
        if end and name_key(end) != name_key(start) and not _NO_LINK.fullmatch(name_key(text_of(cell)))
    ]
    sides = [text_of(row[across]) for row in grid.rows[down + 1 :] if len(row) > across]
    linked = {name_key(name) for name in (*tops[across + 1 :], *(entry[1] for entry in entries))} - {""}
    _doubt_names(
        grid, [top for top in tops[across + 1 :] if top], [one for one in sides if name_key(one) in linked], reading
    )
    totals = {name for name in (*tops, *sides) if keyword(name) in TOTALS}
    entries = [entry for entry in entries if totals.isdisjoint(entry[1:3])]
    numbers, starts, ends, cells = zip(*entries, strict=True) if entries else ((),) * 4
    sheet = Sheet(grid, LINKS, list(numbers), {header.name: Field("", header, cells, ends)}, reading)
    values: dict[Pair, tuple[float, Place]] = {}
    for index, value in enumerate(sheet.numbers(header.name).tolist()):
        pair, place = (name_key(starts[index]), name_key(ends[index])), (grid.title, numbers[index], ends[index])
        if value == 0 and header.name != "capacity":
            reading.warn("has zeros between different nodes, which are read as no link", grid.title)
        elif value == value and values.setdefault(pair, (value, place))[0] != value:
            sheet.bad_cell(index, header.name, "gives this pair of nodes a second time, with another value; keep one")
    reading.faults += sheet.faults
    order = {name_key(name): at for at, name in enumerate(dict.fromkeys([*starts[:1], *tops[across + 1 :]])) if name}
    order |= {name_key(name): at + 1 for at, name in enumerate(tops[across + 1 :])}
    if values and len({order.get(start, len(tops)) < order[end] for start, end in values}) == 1:
        reading.warn("is filled on one side of its diagonal only, so each link is taken to run both ways", grid.title)
        values |= {pair[::-1]: value for pair, value in values.items()}
    return _Matrix(grid.title, mode, header.name, values, {name_key(name): name for name in (*ends, *starts)})


def _links(matrices: Sequence[_Matrix], reading: Reading) -> list[tuple[dict[str, Any], Place]]:
    """One mode's. A pair of nodes has a link where none of its matrices says that it has none."""
    first = matrices[0]
    for matrix, other in permutations(matrices, 2):
        if matrix.column == other.column and matrix.title > other.title:
            reading.fault(
                f"gives {matrix.column} for {quoted(first.mode)}, and so does {other.title}; keep one", matrix.title
            )
    # Either size of box is enough for a link, and a capacity may be left open.
    optional = ("cost_per_20", "cost_per_40", "cost_per_order", "minimum_cost", "capacity")
    groups = [set(one.values) for one in matrices if one.column not in optional]
    boxes = [set(one.values) for one in matrices if one.column in optional[:2]]
    groups += [set().union(*boxes)] if boxes else []
    pairs = set.intersection(*groups) if groups else set(first.values)
    for matrix in (one for one in matrices if one.column != "distance_km"):
        for pair in (pair for pair in matrix.values if pair not in pairs):
            message = f"has no link, because another matrix for {quoted(first.mode)} is empty there"
            reading.warn(message, *matrix.values[pair][1])
    rows: dict[Pair, tuple[dict[str, Any], Place]] = {}
    for matrix in matrices:
        for pair, (value, place) in matrix.values.items():
            if pair in pairs:
                ends = {"from": matrix.names[pair[0]], "to": matrix.names[pair[1]], "mode": first.mode}
                rows.setdefault(pair, (ends, place))[0][matrix.column] = value
                if matrix.column in ("cost_per_teu", "cost_per_20", "cost_per_40"):  # Its price is traced to there.
                    rows[pair] = rows[pair][0], place
    return list(rows.values())
