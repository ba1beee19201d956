"""The links, modes, transfers and nodes tables as a network."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, Mask
from ...model.network import Links, Network
from ..cells.words import Names, quoted
from ..schema import LINKS
from ..sheets.sheet import Sheet
from .clocks import read_zones
from .doubts import doubt_gaps
from .duplicates import first_of_each, with_reverses
from .timetable.departure_times import gives_times
from .transfers import read_transfers
from .vocabulary import MODE_PLACE, NODE_PLACE, Vocabulary

_NEEDED = (
    ("cost_per_teu", "rate", "base_cost_per_teu or cost_per_teu_km"),
    ("time_h", "time", "speed_kmh"),
    ("emission", "emission factor", "emission"),
)


class Tariffs(NamedTuple):
    """By mode, with a last row for a mode that is unknown. NaN where nothing is given."""

    speed_kmh: Floats
    base_cost: Floats
    cost_per_km: Floats
    emission: Floats
    lacks: dict[str, Mask]
    """For a link's column: the modes that leave the matching cells empty."""


class LinkRows(NamedTuple):
    """The links table, row by row."""

    sheet: Sheet
    terms: Links
    timed_link: Ints
    """For a row that gives times of departure, its link; -1 for the others."""
    row: Ints
    """Behind each of the network's links."""
    lacks: dict[str, Mask]
    """By column: the rows that have no value, and whose mode has none."""


def read_network(
    links: Sheet, modes: Sheet, transfers: Sheet, nodes: Sheet, names: Vocabulary, zone: str
) -> tuple[Network, LinkRows]:
    """Without its timetable, which may yet give a link its rate or time: `completed` comes after that."""
    labels, lat_lon = _read_nodes(nodes, names.nodes)
    directed, rows = _read_links(links, names, _read_modes(modes, names.modes))
    used = np.zeros(len(labels), np.bool_)
    used[directed.tail] = used[directed.head] = True
    network = Network(
        nodes=tuple(names.nodes.spellings),
        node_labels=labels,
        lat_lon=lat_lon,
        modes=tuple(names.modes.spellings),
        services=("", *names.services.spellings),
        links=directed,
        given_transfers=read_transfers(transfers, names.nodes, names.modes),
        zones=read_zones(nodes, names.nodes, zone, used),
    )
    return network, rows


def completed(network: Network, rows: LinkRows) -> Network:
    """Reports what the links lack. One that has a timetable needs no rate or time beside its departures'."""
    sheet, links, timed = rows.sheet, network.links, rows.timed_link >= 0
    if network.timetable:
        timed[rows.row[network.timetable.scheduled]] = True
    for column, what, from_mode in _NEEDED:
        for index in np.flatnonzero(rows.lacks[column] & ~(timed & (column != "emission"))).tolist():
            name = quoted(network.modes[rows.terms.mode[index]])
            sheet.fault(index, column, f"the link has no {what}; fill this in, or {from_mode} for the mode {name}")
    if not network.timetable:
        return network
    filled = replace(links, cost_per_teu=np.nan_to_num(links.cost_per_teu), hours=np.nan_to_num(links.hours))
    return replace(network, links=filled)


def _by_name(sheet: Sheet, column: str, names: Names, values: Floats) -> tuple[Ints, Mask]:
    """Each row's name, and the rows that are the first of theirs."""
    index = sheet.indices(column, names, column, "known")
    return index, first_of_each(sheet, np.arange(len(sheet), dtype=np.int32), [index], values, column)


def _read_modes(sheet: Sheet, names: Names) -> Tariffs:
    columns = ("speed_kmh", "base_cost_per_teu", "cost_per_teu_km")
    given = np.column_stack([*map(sheet.numbers, columns), sheet.fuzzy("emission")])
    mode, first = _by_name(sheet, "mode", names, given)
    for column, own, other in zip(columns[1:], given.T[1:3], given.T[2:0:-1], strict=True):
        doubt_gaps(sheet, column, own, ~np.isnan(other))
    values = np.full((len(names.spellings) + 1, 6), np.nan)
    values[mode[first]] = given[first]

    def lacking(*columns: str) -> Mask:
        blank = first
        for column in columns:
            blank = sheet.blank(column, blank)
        return np.isin(np.arange(len(values)), mode[blank])

    lacks = {"time_h": lacking(columns[0]), "cost_per_teu": lacking(*columns[1:]), "emission": lacking("emission")}
    return Tariffs(values[:, 0], values[:, 1], values[:, 2], values[:, 3:], lacks)


def _read_links(sheet: Sheet, names: Vocabulary, tariffs: Tariffs) -> tuple[Links, LinkRows]:
    nodes, modes, services = names
    start, end = (sheet.indices(column, nodes, "node", NODE_PLACE) for column in ("from", "to"))
    mode = sheet.indices("mode", modes, "mode", MODE_PLACE)
    service = sheet.indices("service", services, "service", "known") + 1
    km, cost, hours = (sheet.numbers(column) for column in ("distance_km", "cost_per_teu", "time_h"))
    capacity, emission = sheet.fuzzy("capacity"), sheet.fuzzy("emission")
    lacks = {column: sheet.blank(column, tariffs.lacks[column][mode]) for column, _, _ in _NEEDED}
    for index in np.flatnonzero((start == end) & (start >= 0)).tolist():
        sheet.warn(index, "to", "the link ends where it starts, so no route can use it")

    tariff = np.nan_to_num(tariffs.base_cost)[mode] + np.nan_to_num(tariffs.cost_per_km)[mode] * km
    cost = np.where(np.isnan(cost) & ~lacks["cost_per_teu"], tariff, cost)
    hours = np.where(np.isnan(hours), km / tariffs.speed_kmh[mode], hours)
    emission = np.where(np.isnan(emission), tariffs.emission[mode], emission)
    capacity = np.where(np.isnan(capacity), np.inf, capacity)

    terms = Links(start, end, mode, service, km, cost, hours, capacity, emission)
    stands_for = _timed_rows(sheet, terms)
    timed, itself = stands_for >= 0, stands_for == np.arange(len(sheet))

    row, tail, head = with_reverses(start, end, _runs_back(sheet, terms, timed))
    values = np.column_stack([km, cost, hours, capacity, emission])
    advice = "keep one, or tell them apart in the column `service` (a two-way row also gives the way back)"
    keys = [tail, head, np.where(timed & ~itself, -1, mode)[row], service[row]]
    keep = first_of_each(sheet, row, keys, values, "link", advice)
    row, own_link = row[keep], np.full(len(sheet) + 1, -1, np.int32)
    own_link[row[::-1]] = np.arange(len(row))[::-1]
    return replace(terms.take(row), tail=tail[keep], head=head[keep]), LinkRows(
        sheet, terms, own_link[stands_for], row, lacks
    )


def _timed_rows(sheet: Sheet, terms: Links) -> Ints:
    """For each row that gives times of departure, the first such row of its link; -1 for the others."""
    stands_for = np.full(len(sheet), -1, np.int32)
    first: dict[tuple[int, ...], int] = {}
    fixed = np.column_stack([terms.distance_km, terms.emission_kg_per_teu_km])
    for index in (
        range(len(sheet)) if any(sheet.table.column(name) not in LINKS.columns for name in sheet.fields) else ()
    ):
        key = terms.tail[index], terms.head[index], terms.mode[index], terms.service[index]
        if min(key) >= 0 and gives_times(sheet, index):
            original = stands_for[index] = first.setdefault(key, index)
            if not np.array_equal(fixed[index], fixed[original], equal_nan=True):
                advice = "keep one, or tell them apart in the column `service`"
                sheet.fault(
                    index, None, f"gives the link of row {sheet.rows[original]} another distance or factor; {advice}"
                )
    return stands_for


def _runs_back(sheet: Sheet, terms: Links, timed: Mask) -> Mask:
    """A time of departure holds at one end only, so the way back needs rows of its own."""
    two_way = sheet.flags("two_way")
    ways = set(zip(*(column[timed].tolist() for column in (terms.tail, terms.head, terms.mode)), strict=True))
    for index in np.flatnonzero(two_way & timed).tolist():
        if (terms.head[index], terms.tail[index], terms.mode[index]) not in ways:
            sheet.warn(index, "two_way", "the way back has no departures of its own, so that direction is not offered")
    return two_way & ~timed


def _read_nodes(sheet: Sheet, names: Names) -> tuple[tuple[str, ...], Floats]:
    texts = sheet.texts("name")
    given = np.column_stack([sheet.numbers("lat"), sheet.numbers("lon")])
    label_number = np.unique(np.array(texts, object), return_inverse=True)[1] if any(texts) else np.zeros(len(sheet))
    node, first = _by_name(sheet, "node", names, np.column_stack([given, label_number]))
    absent = np.isnan(given)
    for column, alone in zip(("lat", "lon"), (absent & ~absent[:, ::-1]).T, strict=True):
        for index in np.flatnonzero(sheet.blank(column, alone)).tolist():
            sheet.warn(index, column, "is empty, so the node has no place on the map")
    lat_lon = np.full((len(names.spellings), 2), np.nan)
    lat_lon[node[first]] = given[first]
    labels = list(names.spellings)
    for index, text in zip(node.tolist(), texts, strict=True):
        if text and index >= 0:
            labels[index] = text
    return tuple(labels), lat_lon
