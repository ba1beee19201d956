"""The links, modes, transfers and nodes tables as a network."""

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.network import NO_TERMS, Network, Terms
from ....model.rate_sheet import RateSheet, Source
from ...cells.weekdays import ENGLISH
from ...cells.words import Names, quoted
from ...sheets.sheet import Sheet
from ..clocks import read_zones
from ..duplicates import by_name, first_of_each, with_reverses
from ..rates.on_network import left_to_sheet
from ..rates.table import carries_rates
from ..timetable.time_cells import TIMES, gives_times
from ..vocabulary import Vocabulary
from .charges import doubt_blank_box_rates
from .distances import DETOUR_ADVICE
from .door_rules import read_door_rules, require_door_rates
from .link_rates import with_rate_sheet
from .link_terms import NEEDED, LinkTerms, read_terms
from .modes import published_factors, read_modes
from .transfers import read_transfers

_KEYS = ("tail", "head", "mode", "service")


class LinkRows(NamedTuple):
    """The links table, row by row."""

    sheet: Sheet
    terms: Terms
    timed_link: Ints
    """For a row that gives times of departure, its link; -1 for the others."""
    row: Ints
    """Behind each of the network's links."""
    lacks: dict[str, Mask]
    """By column: the rows that have no value, and whose mode has none."""
    needs_km: dict[str, Mask]
    """By what is computed from it: the rows that have no distance."""
    stated_h: Floats
    """The running time as it was typed; NaN where it comes from the mode's speed."""
    on_tariff: Mask
    """Its rate per TEU is its mode's."""
    transfer_sources: Mapping[tuple[int, int, int], tuple[Source, int]] = MappingProxyType({})


def read_network(
    links: Sheet, modes: Sheet, transfers: Sheet, nodes: Sheet, rates: Sheet, names: Vocabulary, zone: str
) -> tuple[Network, LinkRows]:
    """Without its timetable, which may yet give a link its rate or time: `report_lacks` comes after that."""
    labels, lat_lon = _read_nodes(nodes, names.nodes)
    tariffs = read_modes(modes, names.modes)
    read = read_terms(links, nodes, names, tariffs, lat_lon)
    stands_for = _timed_rows(links, read.terms)
    given_transfers, transfer_sources = read_transfers(transfers, names.nodes, names.modes)
    places = Network(
        nodes=tuple(names.nodes.spellings),
        node_labels=labels,
        lat_lon=lat_lon,
        modes=tuple(names.modes.spellings),
        services=("", *names.services.spellings),
        terms=read.terms,
        given_transfers=given_transfers,
        sea_paths=read.sea_paths,
        mode_factors=tariffs.emission[:-1],
        door_rules=read_door_rules(tariffs, nodes, names.nodes, lat_lon),
    )
    read, rate_sheet = with_rate_sheet(read, links, rates, stands_for >= 0, names, places)
    require_door_rates(tariffs, places.door_rules, rate_sheet)
    directed, rows = _directed(links, read, stands_for)
    directed, rows = _left_to(rate_sheet, directed, rows, read.is_flat)
    used = np.zeros(len(labels), np.bool_)
    used[directed.tail] = used[directed.head] = True
    network = replace(places, terms=directed, zones=read_zones(nodes, names.nodes, zone, used), rate_sheet=rate_sheet)
    return network, rows._replace(transfer_sources=transfer_sources)


def _left_to(sheet: RateSheet | None, links: Terms, rows: LinkRows, is_flat: Mask) -> tuple[Terms, LinkRows]:
    """A link that the rate sheet prices lacks no rate."""
    priced = np.zeros(len(rows.sheet), np.bool_)
    if sheet is not None:
        links, has_rows = left_to_sheet(sheet, links, rows.on_tariff[rows.row], is_flat[rows.row])
        terms, priced = left_to_sheet(sheet, rows.terms, rows.on_tariff, is_flat)
        unpriced = np.isin(np.arange(len(rows.sheet)), rows.row[~has_rows])
        lacks = rows.lacks | {"cost_per_teu": rows.lacks["cost_per_teu"] & unpriced}
        needs_km = rows.needs_km | {"rate": rows.needs_km["rate"] & unpriced}
        rows = rows._replace(terms=terms, lacks=lacks, needs_km=needs_km)
    if (charges := rows.terms.charges) is not None:
        doubt_blank_box_rates(rows.sheet, charges, charges, rows.on_tariff & ~priced, np.maximum(rows.terms.mode, 0))
    return links, rows


def report_lacks(network: Network, rows: LinkRows) -> None:
    """A link that has a timetable needs no rate or time beside its departures'."""
    sheet, timed = rows.sheet, rows.timed_link >= 0
    if network.timetable:
        timed[rows.row[network.timetable.scheduled]] = True
    priced = timed.copy()
    if network.timetable:  # Calls give times alone.
        priced[rows.row[network.timetable.link[network.timetable.loading_call >= 0]]] = False
    excused = {"cost_per_teu": priced, "rate": priced, "time_h": timed, "time": timed}
    for column, what, from_mode in NEEDED:
        for index in np.flatnonzero(rows.lacks[column] & ~excused.get(column, np.False_)).tolist():
            mode = network.modes[rows.terms.mode[index]]
            message = f"the link has no {what}; fill this in, or {from_mode} for the mode {quoted(mode)}"
            if column == "cost_per_teu" and network.rate_sheet is not None:
                message += "; no base row of the rates fits it, or its way back"
            sheet.fault(index, column, message + (published_factors(mode) if column == "emission" else ""))
    needs = {what: lacking & ~excused.get(what, np.False_) for what, lacking in rows.needs_km.items()}
    reported = {fault.row for fault in sheet.faults if fault.column == sheet.label("distance_km")}
    for index in np.flatnonzero(np.any(list(needs.values()), axis=0)).tolist():
        if sheet.rows[index] not in reported:
            computed = " and ".join(what for what, lacking in needs.items() if lacking[index])
            why = f"the link has no distance, from which its {computed} would be computed; {DETOUR_ADVICE}"
            sheet.fault(index, "distance_km", why)


def by_departures_alone(network: Network, as_read: Terms) -> tuple[Network, Terms | None]:
    """Takes their own figures from the links that have a timetable. Also gives `Study.links_as_given`."""
    if not network.timetable:
        return network, None
    links = network.terms.take(slice(len(network.links)))
    given = replace(
        links,
        cost_per_teu=np.where(network.timetable.scheduled, np.nan_to_num(links.cost_per_teu), links.cost_per_teu),
        hours=np.nan_to_num(links.hours),
        charges=None if as_read.charges is None else links.charges,
    )
    return replace(network, terms=network.terms.with_rows(~network.in_use, NO_TERMS)), given


def _directed(sheet: Sheet, read: LinkTerms, stands_for: Ints) -> tuple[Terms, LinkRows]:
    terms = read.terms
    start, end, mode, service = terms.tail, terms.head, terms.mode, terms.service
    timed, itself = stands_for >= 0, stands_for == np.arange(len(sheet))

    row, tail, head = with_reverses(start, end, _runs_back(sheet, terms, timed))
    values = np.column_stack([column for name, column in terms.columns().items() if name not in _KEYS])
    advice = "keep one, or tell them apart in the column `service` (a two-way row also gives the way back)"
    keys = [tail, head, np.where(timed & ~itself, -1, mode)[row], service[row]]
    keep = first_of_each(sheet, row, keys, values, "link", advice, carries_rates(sheet, timed))
    row, own_link = row[keep], np.full(len(sheet) + 1, -1, np.int32)
    own_link[row[::-1]] = np.arange(len(row))[::-1]
    return replace(terms.take(row), tail=tail[keep], head=head[keep]), LinkRows(
        sheet, terms, own_link[stands_for], row, read.lacks, read.needs_km, read.stated_h, read.on_tariff
    )


def _timed_rows(sheet: Sheet, terms: Terms) -> Ints:
    """For each row that gives times of departure, the first such row of its link; -1 for the others."""
    stands_for = np.full(len(sheet), -1, np.int32)
    first: dict[tuple[int, ...], int] = {}
    fixed = np.column_stack([terms.distance_km, terms.expected_kg_per_teu])
    for index in range(len(sheet)) if not sheet.fields.keys().isdisjoint((*TIMES, "days", *ENGLISH)) else ():
        key = terms.tail[index], terms.head[index], terms.mode[index], terms.service[index]
        if min(key) >= 0 and gives_times(sheet, index):
            original = stands_for[index] = first.setdefault(key, index)
            if not np.array_equal(fixed[index], fixed[original], equal_nan=True):
                advice = "keep one, or tell them apart in the column `service`"
                sheet.fault(
                    index, None, f"gives the link of row {sheet.rows[original]} another distance or factor; {advice}"
                )
    return stands_for


def _runs_back(sheet: Sheet, terms: Terms, timed: Mask) -> Mask:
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
    node, first = by_name(sheet, "node", names, np.column_stack([given, label_number]))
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
