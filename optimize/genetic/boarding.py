"""Puts a chain of links on departures that the cargo can catch, as near as may be to those wished for."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from ...model.arrays import Rides
from ...model.fuzzy import usable
from ...model.network import FREE_STAY, NOT_OFFERED
from ...model.shipment import Shipment
from ...model.time.timing import ON_DEMAND, Clock, meets_deadline

EARLIEST, ANY = ON_DEMAND, -2

_PER_LEG_LEFT_H = 1e6
"""A chain that gets stuck is further from a route than any that is only late."""


class Gene(NamedTuple):
    link: int
    wish: int
    """A place in the schedule, EARLIEST or ANY."""


class _Caught(NamedTuple):
    place: int
    arrives_h: float


class Journey(NamedTuple):
    genes: tuple[Gene, ...]
    shortfall: float
    """0 for a route. Otherwise the hours past the deadline, or far more for each leg that cannot be taken."""


class Boarder:
    def __init__(self, shipment: Shipment, confidence: float, random: Random) -> None:
        network = shipment.network
        self._shipment, self._random, self._clock = shipment, random, Clock(shipment)
        schedule, links = self._clock.schedule, network.links
        fits = usable(shipment.link_reliability(), confidence)
        places = np.flatnonzero(fits[schedule.terms] & self._clock.within_horizon())
        places = places[np.argsort((schedule.leaves_s + 3600 * schedule.hours)[places], kind="stable")]
        self.departures: dict[int, list[int]] = defaultdict(list)
        """By link, in the order of arrival."""
        for place, link in zip(places.tolist(), schedule.link[places].tolist(), strict=True):
            self.departures[link].append(place)

        on_demand = fits[: len(links)] & (~network.timetable.scheduled if network.timetable else True)
        self.terms = np.union1d(np.flatnonzero(on_demand), schedule.terms[places]).astype(np.int32)
        """Those on which cargo can travel."""
        self._transfer_fits = usable(shipment.transfer_reliability(), confidence).tolist()
        self._transfer_hours = shipment.transfer_hours().tolist()
        self._tail, self._mode, self._hours = links.tail.tolist(), links.mode.tolist(), network.terms.hours.tolist()
        self._from_origin, self._to_destination = len(network.modes), len(network.modes) + 1
        self._handling: dict[tuple[int, int, int], float | None] = {}

    def journey(self, genes: Sequence[Gene]) -> Journey:
        """If the departures wished for lead nowhere in time, the earliest are tried."""
        journey = self._followed(genes)
        if journey.shortfall and any(wish != EARLIEST for _, wish in genes):
            return self._followed([Gene(link, EARLIEST) for link, _ in genes])
        return journey

    def rides(self, journey: Journey) -> Rides:
        ride = self._clock.schedule.ride
        return np.array([link if place == ON_DEMAND else ride[place] for link, place in journey.genes], np.int64)

    def _followed(self, genes: Sequence[Gene]) -> Journey:
        taken: list[Gene] = []
        now, came_by, came_on = 0.0, self._from_origin, ON_DEMAND
        for gene in genes:
            link, mode = gene.link, self._mode[gene.link]
            handling = self._handling_h(self._tail[link], came_by, mode)
            if link in self.departures and (caught := self._caught(gene, now, handling, came_on)):
                came_on, now = caught
                gene = Gene(link, came_on)
            elif link not in self.departures and handling is not None:
                came_on, now = ON_DEMAND, now + handling + self._hours[link]
                gene = gene if gene.wish == ON_DEMAND else Gene(link, ON_DEMAND)
            else:
                return Journey((*taken, *genes[len(taken) :]), _PER_LEG_LEFT_H * (len(genes) - len(taken)))
            taken.append(gene)
            came_by = mode
        unloading = self._handling_h(self._shipment.destination, came_by, self._to_destination)
        if unloading is None:
            return Journey(tuple(taken), _PER_LEG_LEFT_H)
        now += unloading
        return Journey(
            tuple(taken), 0.0 if meets_deadline(self._shipment, now) else now - self._shipment.order.deadline_h
        )

    def _caught(self, gene: Gene, now: float, handling: float | None, came_on: int) -> _Caught | None:
        (link, wish), clock, terms = gene, self._clock, self._clock.schedule.terms

        def boarded(place: int) -> _Caught | None:
            if clock.stays_aboard(came_on, place):
                boarding = clock.board(now, place, 0.0, aboard=True)
            else:
                boarding = None if handling is None else clock.board(now + handling, place, 0.0, aboard=False)
            return _Caught(place, boarding.arrives_h) if boarding else None

        if wish >= 0 and (caught := boarded(wish)):
            return caught
        catchable = filter(None, map(boarded, self.departures[link]))
        if wish == EARLIEST:
            return next(catchable, None)
        if not (choices := list(catchable)):
            return None
        if wish == ANY:  # Mostly an early one, since waiting seldom pays.
            return choices[int(len(choices) * self._random.random() ** 3)]
        return next((one for one in choices if terms[one.place] == terms[wish]), choices[0])

    def _handling_h(self, node: int, came_by: int, leaves_by: int) -> float | None:
        """None where the transfer is not offered, or has no room."""
        key = (node, came_by, leaves_by)
        if key not in self._handling:
            network, row = self._shipment.network, FREE_STAY
            if len(network.given_transfers) or came_by != leaves_by:
                row = network.transfer_at(*(np.array([part], np.int32) for part in key)).item()
            if row == NOT_OFFERED and max(came_by, leaves_by) >= self._from_origin:
                row = FREE_STAY
            self._handling[key] = self._transfer_hours[row] if row != NOT_OFFERED and self._transfer_fits[row] else None
        return self._handling[key]
