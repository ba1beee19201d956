"""Doors as nodes of a network. They come after its own nodes, and their links after its own links."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..network import Network, Period, Terms
from ..scenarios.scenario import FIRST_DAY
from .door import Door


class DoorLinks(NamedTuple):
    terms: Terms
    periods: tuple[Period, ...] = ()
    """Where changes reach them on some days only."""

    def on_day(self, day: int) -> Terms:
        return next((period.links for period in reversed(self.periods) if period.first_day <= day), self.terms)


def having(network: Network, doors: tuple[Door, ...], **changes: Any) -> Network:
    """With these doors in place of any that it has."""
    own, names = network.own_nodes, tuple(door.name for door in doors)
    return replace(
        network,
        nodes=network.nodes[:own] + names,
        node_labels=network.node_labels[:own] + names,
        lat_lon=np.concatenate([network.lat_lon[:own], np.reshape([(door.lat, door.lon) for door in doors], (-1, 2))]),
        zones=network.zones and network.zones[:own] + tuple(door.zone for door in doors),
        doors=doors,
        rate_sheet=network.rate_sheet and network.rate_sheet.among_doors(own, names),
        **changes,
    )


def joined(network: Network, doors: tuple[Door, ...], links: DoorLinks) -> Network:
    """`doors` start with those that it has."""
    terms, timetable = network.terms.take(slice(len(network.links))).followed_by(links.terms), network.timetable
    if timetable:
        terms, no_waiting = terms.followed_by(network.departure_terms), np.zeros(len(doors) - len(network.doors))
        timetable = replace(
            timetable,
            scheduled=np.append(timetable.scheduled, np.zeros(len(links.terms), np.bool_)),
            waiting_cost_per_teu_h=np.append(timetable.waiting_cost_per_teu_h, no_waiting),
            free_hours=np.append(timetable.free_hours, no_waiting),
        )
    periods, count = periods_with(network, links, Terms.followed_by), network.door_links + len(links.terms)
    return having(network, doors, terms=terms, timetable=timetable, periods=periods, door_links=count)


def periods_with(network: Network, links: DoorLinks, put: Callable[[Terms, Terms], Terms]) -> tuple[Period, ...]:
    """The network's periods, cut where those of the door links start, with these put into each."""
    if not (days := sorted({period.first_day for period in (*network.periods, *links.periods)})):
        return ()
    own = network.periods or [Period(FIRST_DAY, network.terms.take(slice(len(network.links))), network.given_transfers)]
    in_force = [next(period for period in reversed(own) if period.first_day <= day) for day in days]
    return tuple(
        Period(day, put(period.links, links.on_day(day)), period.transfers)
        for day, period in zip(days, in_force, strict=True)
    )


_bare: WeakKeyDictionary[Network, Network] = WeakKeyDictionary()


def without_doors(network: Network) -> Network:
    if not network.doors:
        return network
    if network not in _bare:
        _bare[network] = _stripped(network)
    return _bare[network]


def _stripped(network: Network) -> Network:
    kept, timetable, nodes = np.ones(len(network.terms), np.bool_), network.timetable, network.own_nodes
    kept[network.own_links : len(network.links)] = False
    if timetable:
        timetable = replace(
            timetable,
            scheduled=timetable.scheduled[: network.own_links],
            waiting_cost_per_teu_h=timetable.waiting_cost_per_teu_h[:nodes],
            free_hours=timetable.free_hours[:nodes],
        )
    own = network.with_steps(lambda terms: replace(terms.take(kept[: len(terms)]), door_use=None), lambda given: given)
    return having(network, (), terms=own.terms, periods=own.periods, timetable=timetable, door_links=0)
