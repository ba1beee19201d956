"""Which links, departures and transfers a change reaches, and on which days."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Mask
from ..network import EVERYWHERE, Network, Period, Transfers
from ..route import Route
from ..time.splitting import local_departs_s, runs_between, split_at
from ..time.timetable import DAY_S
from .scenario import FIRST_DAY, Change


def named_terms(network: Network, change: Change) -> Mask:
    """By the network's terms, whatever the day."""
    terms = network.terms

    def at(column: Any, node: str) -> Any:
        """It may be a door that this network lacks."""
        return column == network.node_index.get(node, -1) if node else np.ones(len(terms), np.bool_)

    chosen = at(terms.tail, change.start) & at(terms.head, change.end)
    if change.two_way:
        chosen |= at(terms.head, change.start) & at(terms.tail, change.end)
    chosen &= at(terms.tail, change.node) | at(terms.head, change.node)
    if change.mode:
        chosen &= terms.mode == network.modes.index(change.mode)
    if change.service:
        chosen &= terms.service == network.services.index(change.service)
    if change.trip:
        chosen &= np.append(np.zeros(len(network.links), np.bool_), _of_trip(network, change.trip))
    return np.asarray(chosen)


def _of_trip(network: Network, name: str) -> Mask:
    timetable, key = network.timetable, name.casefold()
    if timetable is None:
        return np.zeros(0, np.bool_)
    chosen = np.isin(timetable.trip, [at for at, trip in enumerate(timetable.trips) if trip.casefold() == key])
    if (calls := timetable.calls) and timetable.stretches:
        voyages = zip(calls.vessel, calls.voyage, strict=True)
        named = np.array([key in (calls.vessels[at].casefold(), voyage.casefold()) for at, voyage in voyages])
        chosen |= np.append(named, False)[timetable.loading_call]
    return chosen


def reached_rows(network: Network, change: Change) -> Mask:
    """By timetable row, once those are cut to the change's days."""
    chosen = named_terms(network, change)[len(network.links) :]
    if network.timetable and change.is_dated:
        chosen &= runs_between(network, change.first_day, change.last_day)
        if change.leaves_s is not None:
            chosen &= local_departs_s(network) % DAY_S == change.leaves_s
    return chosen


def reached_on_demand(network: Network, change: Change) -> Mask:
    """By link, on the change's days."""
    chosen = (named_terms(network, change) & network.in_use)[: len(network.links)]
    return chosen & (not change.is_for_departures)


def cut_to_days(network: Network, change: Change) -> Network:
    """So that each timetable row and each period lies wholly within the change's days, or wholly outside."""
    if not change.is_dated:
        return network
    edges = change.first_day, change.last_day + 1
    if change.subject != "handling_cost" and len(rows := np.flatnonzero(reached_rows(network, change))):
        network = split_at(network, np.tile(rows, 2).astype(np.int32), np.repeat(edges, len(rows)).astype(np.int32))
    if not (reaches_transfers(change) or reached_on_demand(network, change).any()):
        return network
    links = network.terms.take(slice(len(network.links)))
    periods = {
        period.first_day: period for period in network.periods or [Period(FIRST_DAY, links, network.given_transfers)]
    }
    for day in edges:
        periods[day] = periods[max(first for first in periods if first <= day)]._replace(first_day=day)
    return replace(network, periods=tuple(periods[day] for day in sorted(periods)))


def reaches_transfers(change: Change) -> bool:
    """A factor per km says nothing of handling, so only a percentage changes a transfer's CO2."""
    if change.is_for_departures:
        return False
    if change.subject == "carbon_price":
        return not (change.mode or change.service or change.start or change.end or change.node)
    if change.subject == "capacity" or (change.subject == "emission" and change.how == "percent"):
        return not (change.service or change.start or change.end) and bool(change.node or not change.mode)
    return change.subject == "handling_cost"


def reached_transfers(network: Network, given: Transfers, change: Change) -> tuple[Transfers, Mask]:
    """A node that goes by a general row gets a copy of its own, so that the other nodes keep theirs."""
    chosen = np.ones(len(given), np.bool_)
    if change.mode:
        mode = network.modes.index(change.mode)
        chosen = (given.from_mode == mode) | (given.to_mode == mode)
    if not change.node:
        return given, chosen
    if change.node not in network.node_index:
        return given, np.zeros(len(given), np.bool_)
    node, links, ends = network.node_index[change.node], network.links, len(network.modes)
    to_doors = network.door_rules.mode if network.door_rules else ()  # Those links may be added later.
    chosen &= np.isin(given.from_mode, [*links.mode[links.head == node], *to_doors, ends])
    chosen &= np.isin(given.to_mode, [*links.mode[links.tail == node], *to_doors, ends + 1])
    pair = given.from_mode.astype(np.int64) * len(network.transfer_modes) + given.to_mode
    copied = np.flatnonzero(chosen & (given.node == EVERYWHERE) & ~np.isin(pair, pair[given.node == node]))
    columns = {name: np.concatenate([column, column[copied]]) for name, column in given.columns().items()}
    columns["node"][len(given) :] = node
    return Transfers(**columns), np.append(chosen, chosen[copied]) & (columns["node"] == node)


class Touch(NamedTuple):
    """A change that bears on a route."""

    change: Change
    leg: int | None
    """Its place in the route; None for a transfer."""
    cancelled: datetime | None = None
    """The first departure of that leg's link that the cargo would have caught, had it not been cancelled."""


class _Reach(NamedTuple):
    """What a change reaches on its days."""

    links: frozenset[int]
    """On demand."""
    departures: frozenset[int]
    """Places in the network's terms."""
    of_links: frozenset[int]
    """Those departures' links."""
    transfer_rows: frozenset[int]


_REACHES: WeakKeyDictionary[Network, dict[Change, _Reach]] = WeakKeyDictionary()
"""A report asks about thousands of routes, and finding what a change reaches takes a pass over the network."""


def _reach(network: Network, change: Change) -> _Reach:
    if change not in (known := _REACHES.setdefault(network, {})):
        links = departures = transfers = np.zeros(0, np.intp)
        if change.subject not in ("handling_cost", "volume", "carbon_price"):
            links = np.flatnonzero(reached_on_demand(network, change))
            departures = len(network.links) + np.flatnonzero(reached_rows(network, change))
        if change.subject != "carbon_price" and reaches_transfers(change):
            transfers = 1 + np.flatnonzero(reached_transfers(network, network.given_transfers, change)[1])
        parts = links, departures, network.link_of_terms[departures], transfers
        known[change] = _Reach(*(frozenset(part.tolist()) for part in parts))
    return known[change]


def touches(route: Route, changes: Sequence[Change]) -> Iterator[Touch]:
    if not changes:
        return
    network, day, terms = route.shipment.network, route.shipment.ready_on, route.terms.tolist()
    links, transfer_rows = route.links.tolist(), route.every_transfer_row.tolist()
    for change in changes:
        reach, applies = _reach(network, change), change.holds_on(day)
        if change.subject != "cancelled":
            for leg, at in enumerate(terms):
                if at in reach.departures or (applies and at in reach.links):
                    yield Touch(change, leg)
        elif not reach.of_links.isdisjoint(links):
            yield from _cancelled_before(route, change, reach.departures)
        if applies and not reach.transfer_rows.isdisjoint(transfer_rows):
            yield Touch(change, None)


def _cancelled_before(route: Route, change: Change, departures: frozenset[int]) -> Iterator[Touch]:
    shipment, schedule = route.shipment, route.shipment.schedule
    for leg, (link, boarding) in enumerate(zip(route.links.tolist(), route.timed_boardings, strict=False)):
        places = np.arange(*np.searchsorted(schedule.link, np.array([link, link + 1], schedule.link.dtype)))
        leaves_h = (schedule.leaves_s[places] - shipment.start_s) / 3600
        in_time = (boarding.ready_h <= leaves_h - schedule.cutoff_h[places]) & (leaves_h < boarding.departs_h)
        earlier = zip(schedule.terms[places[in_time]].tolist(), leaves_h[in_time].tolist(), strict=True)
        if missed := [hours for terms, hours in earlier if terms in departures]:
            yield Touch(change, leg, shipment.local_time(shipment.network.links.tail.item(link), min(missed)))
