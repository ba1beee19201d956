"""How often each link and departure is on time, and how late it is otherwise. The nearest row wins."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....model.arrays import Floats, Ints
from ....model.network import Network
from ...cells.words import Names
from ...sheets.sheet import Sheet
from ..timetable.departures import Row
from .links import LinkRows

_COLUMNS = ("on_time", "delay_h")


def with_delays(
    network: Network, links: LinkRows, modes: Sheet, names: Names, departures: Sequence[Row], has_calls: bool
) -> Network:
    """`departures` are the timetable's rows. Calls come later, and take their link's figures."""
    sheets = list(dict.fromkeys([modes, links.sheet, *(row.sheet for row in departures)]))
    if all(sheet.fields.keys().isdisjoint(_COLUMNS) for sheet in sheets):
        return network
    typed = _Typed(sheets)
    of_mode = np.array(names.indices(modes.texts("mode")), np.int32)
    by_mode = typed.first_given(modes, of_mode, len(network.modes), "mode")
    source = by_mode[network.terms.mode]
    for nearer in _nearer_rows(network, links, departures, typed):
        source = np.where(np.isnan(typed.at(nearer)), source, nearer)
    to_doors = by_mode[network.door_rules.mode] if network.door_rules else by_mode[:0]
    typed.require_delays(np.concatenate([source[network.in_use | has_calls], to_doors]))

    # A delay alone says nothing yet, but a change may bring the share that goes with it.
    given = [(at, name) for at, name in enumerate(_COLUMNS) if not np.isnan(typed.values[:, at]).all()]
    figures: dict[str, Any] = {name: typed.at(source)[:, at].copy() for at, name in given}
    rules = network.door_rules
    for at, name in given:
        rules = rules and rules.with_figure(name, typed.at(by_mode)[:, at])
    if list(figures) == ["delay_h"]:
        sheet, index = typed.place_of(int(np.argmax(typed.values[:, 1] >= 0)))
        sheet.warn(index, "delay_h", "has no effect by itself, since no row gives an on_time")
    return replace(network, terms=replace(network.terms, **figures), door_rules=rules)


class _Typed:
    """The two columns of several sheets, one under the other. A *source* names a row of them for each column, or -1."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.starts = dict(zip(sheets, np.cumsum([0, *map(len, sheets)]).tolist(), strict=False))
        self.values = np.concatenate([*map(_figures, sheets), np.full((1, len(_COLUMNS)), np.nan)])

    def at(self, source: Ints) -> Floats:
        return np.asarray(self.values[source, np.arange(len(_COLUMNS))])

    def place_of(self, row: int) -> tuple[Sheet, int]:
        return next((sheet, row - start) for sheet, start in self.starts.items() if row < start + len(sheet))

    def first_given(self, sheet: Sheet, owner: Ints, owners: int, what: str) -> Ints:
        """The source of each owner of rows, and a last for one that is unknown. Its rows must agree."""
        first, start = np.full((owners + 1, len(_COLUMNS)), -1, np.int32), self.starts[sheet]
        for column, name in enumerate(_COLUMNS):
            values = self.values[:, column]
            given = np.flatnonzero(~np.isnan(values[start : start + len(sheet)]) & (owner >= 0))
            first[owner[given[::-1]], column] = start + given[::-1]
            for index in given[values[start + given] != values[first[owner[given], column]]].tolist():
                sheet.bad_cell(index, name, f"differs from an earlier row of this {what}; keep one")
        return first

    def require_delays(self, source: Ints) -> None:
        if any(fault.column == sheet.label("delay_h") for sheet in self.starts for fault in sheet.faults):
            return  # One that could not be read is not missing as well.
        on_time, delay_h = self.at(source).T
        for sheet, index in map(self.place_of, np.unique(source[(on_time < 1) & np.isnan(delay_h), 0]).tolist()):
            message = "is needed where on_time is under 100%: give the mean delay, in hours, of those that are late"
            sheet.fault(index, "delay_h", message)


def _nearer_rows(network: Network, links: LinkRows, departures: Sequence[Row], typed: _Typed) -> tuple[Ints, Ints]:
    """For each of the terms, its link's source and its own. A row of the links that gives times stands for itself."""
    of_link, is_timed = _link_numbers(links), links.timed_link >= 0
    by_link = typed.first_given(links.sheet, np.where(is_timed, -1, of_link), len(of_link), "link")[of_link]
    by_link[is_timed] = typed.starts[links.sheet] + np.flatnonzero(is_timed)[:, None]
    link = by_link[links.row][network.link_of_terms]
    link[len(network.links) :][np.array([row.sheet is links.sheet for row in departures], np.bool_)] = -1
    own = [-1] * len(network.links) + [typed.starts[row.sheet] + row.place for row in departures]
    return link, np.array(own, np.int32)[:, None]


def _figures(sheet: Sheet) -> Floats:
    empty = np.full(len(sheet), np.nan)
    return np.column_stack([sheet.numbers(name) if name in sheet.fields else empty for name in _COLUMNS])


def _link_numbers(links: LinkRows) -> Ints:
    """By row of the table, equal for the rows of one link."""
    terms = links.terms
    keys = np.column_stack([terms.tail, terms.head, terms.mode, terms.service])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel().astype(np.int32)
