"""The links, modes, transfers and nodes tables as a network."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, Mask
from ...model.network import EVERYWHERE, Links, Network, Transfers
from ..cells.words import Names, quoted
from ..sheets.sheet import Sheet
from .duplicates import first_of_each, with_reverses

NODE_PLACE = "in the links or the nodes table"
_MODE_PLACE = "in the modes table"


class Tariffs(NamedTuple):
    """By mode, with a last row for a mode that is unknown. NaN where nothing is given."""

    speed_kmh: Floats
    base_cost: Floats
    cost_per_km: Floats
    emission: Floats
    lacks: dict[str, Mask]
    """For a link's column: the modes that leave the matching cells empty."""


def node_names(links: Sheet, nodes: Sheet) -> Names:
    return Names(chain.from_iterable(zip(links.texts("from"), links.texts("to"), strict=True)), nodes.texts("node"))


def read_network(links: Sheet, modes: Sheet, transfers: Sheet, nodes: Sheet, names: Names) -> Network:
    listed = Names(modes.texts("mode"))
    used = {text for text in set(links.texts("mode")) if listed.index(text) >= 0}
    mode_names = Names(modes.texts("mode"), filter(used.__contains__, links.texts("mode")))
    services = Names(links.texts("service"))
    labels, lat_lon = _read_nodes(nodes, names)
    return Network(
        nodes=tuple(names.spellings),
        node_labels=labels,
        lat_lon=lat_lon,
        modes=tuple(mode_names.spellings),
        services=("", *services.spellings),
        links=_read_links(links, names, mode_names, services, _read_modes(modes, mode_names)),
        given_transfers=_read_transfers(transfers, names, mode_names),
    )


def _by_name(sheet: Sheet, column: str, names: Names, values: Floats) -> tuple[Ints, Mask]:
    """Each row's name, and the rows that are the first of theirs."""
    index = sheet.indices(column, names, column, "known")
    return index, first_of_each(sheet, np.arange(len(sheet), dtype=np.int32), [index], values, column)


def _doubt_gaps(sheet: Sheet, column: str, rates: Floats, counted_as_zero: Mask) -> None:
    """A rate that other rows have and this one lacks may have been forgotten."""
    if (rates[counted_as_zero] > 0).any():
        for index in np.flatnonzero(sheet.blank(column, counted_as_zero)).tolist():
            sheet.warn(index, column, "is empty, so it counts as 0; type 0 if that is meant")


def _read_modes(sheet: Sheet, names: Names) -> Tariffs:
    columns = ("speed_kmh", "base_cost_per_teu", "cost_per_teu_km")
    given = np.column_stack([*map(sheet.numbers, columns), sheet.fuzzy("emission")])
    mode, first = _by_name(sheet, "mode", names, given)
    for column, own, other in zip(columns[1:], given.T[1:3], given.T[2:0:-1], strict=True):
        _doubt_gaps(sheet, column, own, ~np.isnan(other))
    values = np.full((len(names.spellings) + 1, 6), np.nan)
    values[mode[first]] = given[first]

    def lacking(*columns: str) -> Mask:
        blank = first
        for column in columns:
            blank = sheet.blank(column, blank)
        return np.isin(np.arange(len(values)), mode[blank])

    lacks = {"time_h": lacking(columns[0]), "cost_per_teu": lacking(*columns[1:]), "emission": lacking("emission")}
    return Tariffs(values[:, 0], values[:, 1], values[:, 2], values[:, 3:], lacks)


def _read_links(sheet: Sheet, nodes: Names, modes: Names, services: Names, tariffs: Tariffs) -> Links:
    start, end = (sheet.indices(column, nodes, "node", NODE_PLACE) for column in ("from", "to"))
    mode = sheet.indices("mode", modes, "mode", _MODE_PLACE)
    service = sheet.indices("service", services, "service", "known") + 1
    km, cost, hours = (sheet.numbers(column) for column in ("distance_km", "cost_per_teu", "time_h"))
    capacity, emission = sheet.fuzzy("capacity"), sheet.fuzzy("emission")
    for column, what, from_mode in (
        ("cost_per_teu", "rate", "base_cost_per_teu or cost_per_teu_km"),
        ("time_h", "time", "speed_kmh"),
        ("emission", "emission factor", "emission"),
    ):
        for index in np.flatnonzero(sheet.blank(column, tariffs.lacks[column][mode])).tolist():
            name = quoted(modes.spellings[mode[index]])
            sheet.fault(index, column, f"the link has no {what}; fill this in, or {from_mode} for the mode {name}")
    for index in np.flatnonzero((start == end) & (start >= 0)).tolist():
        sheet.warn(index, "to", "the link ends where it starts, so no route can use it")

    tariff = np.nan_to_num(tariffs.base_cost)[mode] + np.nan_to_num(tariffs.cost_per_km)[mode] * km
    cost = np.where(np.isnan(cost), tariff, cost)
    hours = np.where(np.isnan(hours), km / tariffs.speed_kmh[mode], hours)
    emission = np.where(np.isnan(emission), tariffs.emission[mode], emission)
    capacity = np.where(np.isnan(capacity), np.inf, capacity)

    row, tail, head = with_reverses(start, end, sheet.flags("two_way"))
    values = np.column_stack([km, cost, hours, capacity, emission])
    advice = "keep one, or tell them apart in the column `service` (a two-way row also gives the way back)"
    keep = first_of_each(sheet, row, [tail, head, mode[row], service[row]], values, "link", advice)
    row = row[keep]
    return Links(
        tail[keep], head[keep], mode[row], service[row], km[row], cost[row], hours[row], capacity[row], emission[row]
    )


def _read_transfers(sheet: Sheet, nodes: Names, modes: Names) -> Transfers:
    first, second = (sheet.indices(column, modes, "mode", _MODE_PLACE) for column in ("from_mode", "to_mode"))
    at = sheet.indices("node", nodes, "node", NODE_PLACE)
    place = np.where(sheet.blank("node", at < 0), 0, np.where(at < 0, -1, at + 1))
    amounts = map(sheet.numbers, ("cost_per_teu", "fixed_hours", "minutes_per_teu"))
    given = np.column_stack([*amounts, sheet.fuzzy("capacity"), sheet.fuzzy("emission")])
    row, arriving, leaving = with_reverses(first, second, sheet.flags("two_way"))
    advice = "keep one (a two-way row also gives the opposite change)"
    keep = first_of_each(sheet, row, [place[row], arriving, leaving], given, "transfer", advice)
    node, arriving, leaving, values = at[row[keep]], arriving[keep], leaving[keep], given[row[keep]]

    pairs, pair = np.unique(arriving.astype(np.int64) * len(modes.spellings) + leaving, return_inverse=True)
    general = np.full((len(pairs), values.shape[1]), np.nan)
    general[pair[node == EVERYWHERE]] = values[node == EVERYWHERE]
    values = np.where(np.isnan(values), general[pair], values)
    own_rate_only = (node == EVERYWHERE) | ~np.isin(pair, pair[node == EVERYWHERE])
    open_changes = row[keep][own_rate_only & (arriving != leaving) & (values[:, 5] != 0)]
    _doubt_gaps(sheet, "cost_per_teu", given[:, 0], np.isin(np.arange(len(sheet)), open_changes))
    capacity = np.where(np.isnan(values[:, 3:6]), np.inf, values[:, 3:6])
    values = np.nan_to_num(values)
    return Transfers(node, arriving, leaving, values[:, 0], values[:, 1], values[:, 2], capacity, values[:, 6:])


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
