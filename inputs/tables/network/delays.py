"""How often each link and departure is on time, and how late it is otherwise. The nearest row wins."""

from collections.abc import Sequence
from dataclasses import replace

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
    starts = dict(zip(sheets, np.cumsum([0, *map(len, sheets)]).tolist(), strict=False))
    typed = np.concatenate([*map(_figures, sheets), np.full((1, len(_COLUMNS)), np.nan)])
    of_mode = np.array(names.indices(modes.texts("mode")), np.int32)
    of_link = _link_numbers(links)

    # For each of the terms and each column, the row of `typed` that holds; -1, the last, where none does.
    by_mode = _first_given(modes, of_mode, typed[: len(modes)], len(network.modes), "mode")
    source = by_mode[network.terms.mode]
    in_links = typed[starts[links.sheet] :][: len(links.sheet)]
    link = _first_given(links.sheet, np.where(links.timed_link < 0, of_link, -1), in_links, len(of_link), "link")
    link = np.where(links.timed_link[links.row, None] < 0, link[of_link[links.row]], links.row[:, None])
    link = np.where(link < 0, -1, link + starts[links.sheet])[network.link_of_terms]
    own = np.array([-1] * len(network.links) + [starts[row.sheet] + row.place for row in departures])
    link[len(network.links) :][[row.sheet is links.sheet for row in departures]] = -1
    columns = np.arange(len(_COLUMNS))
    for nearer in (link, own[:, None]):
        source = np.where(np.isnan(typed[nearer, columns]), source, nearer)
    on_time, delay_h = typed[source, columns].T.copy()

    lacking = source[(on_time < 1) & np.isnan(delay_h) & (network.in_use | has_calls), 0]
    if rules := network.door_rules:
        shares, delays = typed[by_mode, columns].T
        lacking = np.append(lacking, by_mode[rules.mode[((shares < 1) & np.isnan(delays))[rules.mode]], 0])
        rules = rules if np.isnan(typed[:, 0]).all() else rules.with_figure("on_time", shares)
        network = replace(network, door_rules=rules if np.isnan(typed).all() else rules.with_figure("delay_h", delays))
    for row in np.unique(lacking).tolist():
        sheet = next(one for one in sheets if row < starts[one] + len(one))
        if not any(fault.column == one.label("delay_h") for one in sheets for fault in one.faults):
            message = "is needed where on_time is under 100%: give the mean delay, in hours, of those that are late"
            sheet.fault(row - starts[sheet], "delay_h", message)
    if np.isnan(typed[:, 0]).all():
        for sheet in sheets:
            for index in np.flatnonzero(~np.isnan(typed[starts[sheet] :][: len(sheet), 1]))[:1].tolist():
                sheet.warn(index, "delay_h", "has no effect, since the study gives no on_time")
        if np.isnan(typed).all():
            return network
        return replace(network, terms=replace(network.terms, delay_h=delay_h))
    return replace(network, terms=replace(network.terms, on_time=on_time, delay_h=delay_h))


def _figures(sheet: Sheet) -> Floats:
    empty = np.full(len(sheet), np.nan)
    return np.column_stack([sheet.numbers(name) if name in sheet.fields else empty for name in _COLUMNS])


def _link_numbers(links: LinkRows) -> Ints:
    """By row of the table, equal for the rows of one link."""
    terms = links.terms
    keys = np.column_stack([terms.tail, terms.head, terms.mode, terms.service])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel().astype(np.int32)


def _first_given(sheet: Sheet, owner: Ints, typed: Floats, owners: int, what: str) -> Ints:
    """For each owner, and a last for one that is unknown: by column, the first of its rows with a value, or -1."""
    first = np.full((owners + 1, len(_COLUMNS)), -1, np.int32)
    for column, name in enumerate(_COLUMNS):
        given = np.flatnonzero(~np.isnan(typed[:, column]) & (owner >= 0))
        first[owner[given[::-1]], column] = given[::-1]
        for index in given[typed[given, column] != typed[first[owner[given], column], column]].tolist():
            sheet.bad_cell(index, name, f"differs from an earlier row of this {what}; keep one")
    return first
