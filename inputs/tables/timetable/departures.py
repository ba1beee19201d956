"""The departures table, or a links table with times, as the network's timetable."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.network import Network, Terms
from ....model.study import Settings
from ....model.time.schedule import times_of
from ....model.time.timetable import Timetable
from ...cells.words import Names, quoted
from ...sheets.sheet import Sheet
from ..clocks import refuse_zones_in_headers
from ..network.charges import (
    doubt_blank_box_rates,
    doubt_inherited_box_rates,
    has_box_rate,
    overlaid,
    read_charges,
    with_flat_prices,
)
from ..network.links import LinkRows
from ..vocabulary import MODE_PLACE, NODE_PLACE, Vocabulary
from .departure_times import ANY_MONDAY, TimesReader, When
from .occurrences import Lane
from .speeds import speed_limits
from .time_cells import TIMES
from .trips import numbered


class Row(NamedTuple):
    """Where an entry of the timetable was typed."""

    sheet: Sheet
    place: int
    when: When


def read_timetable(
    network: Network,
    link_rows: LinkRows,
    sheet: Sheet,
    nodes: Sheet,
    names: Vocabulary,
    settings: Settings,
    has_calls: bool,
) -> tuple[Network, list[Row]]:
    """The network with its timetable, if it has one. Calls are added to that later."""
    rows: list[Row] = []
    parts, links = [], []
    named = _links_named(sheet, network, names)
    of_links = np.append(link_rows.row, -1)[named]
    own_hours = sheet.numbers("time_h")
    stated_h = np.where(np.isnan(own_hours), np.append(link_rows.stated_h, np.nan)[of_links], own_hours)
    own_terms = _with_own_terms(sheet, network, named, np.append(link_rows.on_tariff, False)[of_links])
    for source, link, terms, hours in (
        (link_rows.sheet, link_rows.timed_link, link_rows.terms, link_rows.stated_h),
        (sheet, named, own_terms, stated_h),
    ):
        found = _rows_of(source, link, network, hours)
        chosen = np.array([row.place for row in found], np.int32)
        rows += found
        links.append(link[chosen])
        parts.append(terms.take(chosen))
    if not (rows or has_calls):
        return network, []
    link = np.concatenate(links)
    lines = zip(rows, network.links.mode[link].tolist(), network.links.service[link].tolist(), strict=True)
    trip, trips = numbered(
        (row.sheet.texts("trip")[row.place], row.sheet.texts("voyage")[row.place], mode, service)
        for row, mode, service in lines
    )
    cutoffs = {source: source.numbers("cutoff_h") for source in dict.fromkeys(row.sheet for row in rows)}
    whens = np.array([row.when for row in rows], np.float64).reshape(-1, len(When._fields))
    first, last, weekdays, in_utc, departs, closes, arrives, _, offsets = whens.T.copy()
    timetable = Timetable(
        link=link,
        first_day=first.astype(np.int32),
        last_day=last.astype(np.int32),
        weekdays=weekdays.astype(np.int32),
        in_utc=in_utc.astype(np.bool_),
        departs_s=departs,
        closes_s=closes,
        cutoff_h=np.array([cutoffs[row.sheet][row.place] for row in rows]),
        arrives_s=arrives,
        trip=trip,
        trips=trips,
        scheduled=_scheduled(network, link, rows),
        waiting_cost_per_teu_h=_by_node(nodes, names.nodes, "waiting_cost_per_teu_h", settings.waiting_cost_per_teu_h),
        free_hours=_by_node(nodes, names.nodes, "free_hours", settings.free_hours),
        horizon_h=24 * settings.horizon_days,
        offset_s=offsets if offsets.any() and not network.zones else None,
    )
    terms = network.terms.followed_by(parts[0]).followed_by(parts[1])
    return _with_hours(replace(network, timetable=timetable, terms=terms), rows), rows


def _rows_of(sheet: Sheet, link: Ints, network: Network, stated_h: Floats) -> list[Row]:
    """Of the sheet's rows that have a link."""
    places = np.flatnonzero(link >= 0).tolist()
    if not places:
        return []
    if network.zones:
        refuse_zones_in_headers(sheet, TIMES)
    if "cutoff_h" in sheet.fields and ":mm" in (label := sheet.fields["cutoff_h"].label).lower():
        message = "could be a time of day or a span of time; call it closes for the one, or cutoff_h for the other"
        sheet.reading.fault(message, sheet.title, column=label)
    reader, zones, links = TimesReader(sheet), network.zones or [""] * len(network.nodes), network.links
    rows = []
    for place, limit in zip(places, speed_limits(network, link[places]), strict=True):
        ends = zones[links.tail[link[place]]], zones[links.head[link[place]]]
        rows += [Row(sheet, place, when) for when in reader.read(place, Lane(ends, stated_h.item(place), limit))]
    return rows


def _links_named(sheet: Sheet, network: Network, names: Vocabulary) -> Ints:
    """Each row's link; -1 where there is none, which is reported."""
    found, links = np.full(len(sheet), -1, np.int32), network.links
    if not len(sheet):
        return found
    start, end = (sheet.indices(column, names.nodes, "node", NODE_PLACE) for column in ("from", "to"))
    mode = sheet.indices("mode", names.modes, "mode", MODE_PLACE)
    modeless = np.array([not text for text in sheet.texts("mode")], np.bool_)
    services: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
    modes: dict[tuple[int, int], set[int]] = defaultdict(set)
    used = np.isin(links.tail, [start, end]) & (np.isin(links.mode, mode) | modeless.any())
    for link in np.flatnonzero(used).tolist():
        services[links.tail.item(link), links.head.item(link), links.mode.item(link)][links.service.item(link)] = link
        modes[links.tail.item(link), links.head.item(link)].add(links.mode.item(link))
    lanes = zip(start.tolist(), end.tolist(), mode.tolist(), sheet.texts("service"), strict=True)
    for index, (tail, head, by, text) in enumerate(lanes):
        service = names.services.index(text) + 1
        if modeless[index] and min(tail, head) >= 0:
            joining = sorted(modes[tail, head])
            fitting = [one for one in joining if text and service and service in services[tail, head, one]] or joining
            if len(fitting) == 1:
                [by] = fitting
            else:
                _refuse_modeless(sheet, index, network, (tail, head), fitting)
        if min(tail, head, by) < 0:
            continue
        offered, way = services.get((tail, head, by), {}), _way(network, tail, head, by)
        if not text and len(offered) == 1:
            [found[index]] = offered.values()
        elif service in offered and bool(service) == bool(text):
            found[index] = offered[service]
        elif offered:
            known = ", ".join(
                quoted(network.services[one]) if one else "one with no name" for one in list(offered)[:10]
            )
            said = f"no link has the service {quoted(text)}" if text else "is empty, but several links run"
            sheet.fault(index, "service", f"{said} {way}; the links table has {known}", "unknown_link")
        else:
            back = "; it has the other direction, so is two_way missing?" if (head, tail, by) in services else ""
            sheet.fault(index, None, f"the links table has no link {way}{back}", "unknown_link")
    return found


def _refuse_modeless(sheet: Sheet, index: int, network: Network, ends: tuple[int, int], modes: list[int]) -> None:
    way = "from {} to {}".format(*(quoted(network.nodes[node]) for node in ends))
    if modes:
        listed = " and by ".join(quoted(network.modes[mode]) for mode in modes[:10])
        sheet.fault(index, "mode", f"is not given, but links run {way} by {listed}; say which mode", "unknown_link")
    else:
        sheet.fault(index, None, f"the links table has no link {way}", "unknown_link")


def _way(network: Network, start: int, end: int, mode: int) -> str:
    return f"from {quoted(network.nodes[start])} to {quoted(network.nodes[end])} by {quoted(network.modes[mode])}"


def _with_own_terms(sheet: Sheet, network: Network, link: Ints, on_tariff: Mask) -> Terms:
    usual = network.terms.take(np.maximum(link, 0) if len(network.links) else link[:0])
    if not len(usual):
        return usual
    own = {
        "cost_per_teu": sheet.numbers("cost_per_teu"),
        "hours": sheet.numbers("time_h"),
        "capacity_teu": sheet.fuzzy("capacity"),
    }
    own_charges = read_charges(sheet)
    charges = overlaid(own_charges, usual.charges)
    inherits = has_box_rate(usual.charges, len(sheet)) & ~has_box_rate(own_charges, len(sheet))
    doubt_inherited_box_rates(sheet, inherits & ~np.isnan(own["cost_per_teu"]), "the link's")
    if own_charges is not None:
        doubt_blank_box_rates(
            sheet, own_charges, charges, on_tariff & np.isnan(own["cost_per_teu"]), np.maximum(link, 0)
        )
    values: dict[str, Any] = {name: overlaid(given, getattr(usual, name)) for name, given in own.items()}
    values["cost_per_teu"] = with_flat_prices(values["cost_per_teu"], charges)
    return replace(usual, charges=charges, **values)


def _scheduled(network: Network, link: Ints, rows: Sequence[Row]) -> Mask:
    """The links that have rows, and their ways back."""
    links, scheduled = network.links, np.zeros(len(network.links), np.bool_)
    scheduled[link] = True
    columns = (links.tail, links.head, links.mode, links.service)
    first_row = {
        tuple(column.item(one) for column in columns): row
        for one, row in reversed([*zip(link.tolist(), rows, strict=True)])
    }
    leads_back = np.isin(links.tail, links.head[link]) & np.isin(links.mode, links.mode[link])
    for back in np.flatnonzero(~scheduled & leads_back).tolist():
        tail, head, mode, service = (column.item(back) for column in columns)
        if row := first_row.get((head, tail, mode, service)):
            scheduled[back] = True
            message = f"has no departures back {_way(network, tail, head, mode)}, so that direction is not offered"
            row.sheet.warn(row.place, None, message)
    return scheduled


def _by_node(nodes: Sheet, names: Names, column: str, default: float) -> Floats:
    values = np.full(len(names.spellings), default)
    given = nodes.numbers(column)
    node = np.array(names.indices(nodes.texts("node")), int)
    filled = ~np.isnan(given) & (node >= 0)
    values[node[filled]] = given[filled]
    return values


def _with_hours(network: Network, rows: Sequence[Row]) -> Network:
    """Works out the running time of rows that give their arrival, on the first day that each runs, and checks it."""
    timetable, terms = network.timetable, network.departure_terms
    assert timetable
    start = np.where(timetable.first_day > 1, timetable.first_day, np.minimum(timetable.last_day - 6, ANY_MONDAY))
    lowest = np.log2(timetable.weekdays & -timetable.weekdays).astype(np.int32)
    _, cutoff, hours = times_of(network, np.arange(len(rows), dtype=np.int32), start + (lowest - start + 1) % 7)
    rates = np.where(has_box_rate(terms.charges, len(terms)), 0, terms.cost_per_teu)
    limits = speed_limits(network, timetable.link)
    for at, (sheet, place, when) in enumerate(rows):
        speed = limits[at].broken_by(hours.item(at))
        if speed and not np.isnan(when.arrives_s):
            sheet.bad_cell(place, "arrives", f"gives {speed}. For a later day, write it like 06:00 +1")
        elif speed and sheet.cells("time_h")[place] != "":
            sheet.bad_cell(place, "time_h", f"gives {speed}")
        elif hours[at] < 0:
            sheet.bad_cell(place, "arrives", "is before the departure; for a later day, write it like 06:00 +1")
        elif abs(hours[at] - terms.hours[at]) > 1 and sheet.cells("time_h")[place] != "":
            sheet.warn(place, "time_h", "disagrees with the arrival, which is used", bears=True)
        if abs(cutoff[at] - timetable.cutoff_h[at]) > 1:
            sheet.warn(place, "cutoff_h", "disagrees with the closing time, which is used", bears=True)
        for column, what, amount in (("time_h", "time", hours[at]), ("cost_per_teu", "rate", rates[at])):
            if np.isnan(amount) and sheet.cells(column)[place] == "":
                sheet.fault(place, column, f"the departure has no {what}; fill this in here, or for its link or mode")
    timetable = replace(timetable, cutoff_h=np.nan_to_num(timetable.cutoff_h))
    hours = np.append(network.terms.hours[: len(network.links)], hours)
    return replace(network, timetable=timetable, terms=replace(network.terms, hours=hours))
