"""A route's chances, by carrying the distribution of the cargo's time from connection to connection.

After a timetabled leg the cargo is on one of a few departures, each with its chance, or has been stranded. Legs on
demand and transfers then add their hours and delays to all of those alike.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, fsum, inf, prod
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..arrays import Ints, Rides
from ..fuzzy import usable
from ..network import NOT_OFFERED
from ..shipment import Shipment
from ..time.schedule import SLACK_H
from ..time.timing import ON_DEMAND, Clock
from .fallbacks import lanes_of, open_to
from .lateness import ON_TIME, Delay, Tail, delays_of, tail_of

TOLERANCE = 1e-7
"""A chance this close below what is asked for still passes."""
_NEGLIGIBLE, _NEGLIGIBLE_IF_LATE = 1e-10, 1e-5
"""Cargo is followed no further once its chance is this small. If it is late anyway, it bears on `hours_90` alone."""
_MOST_KEPT = 20_000


class Outlook(NamedTuple):
    connections_chance: float
    hours_90: float | None
    """By when nine in ten have arrived; None if fewer ever do."""


class Risk(NamedTuple):
    leg: int
    miss_chance: float
    """For cargo that has kept to the plan so far."""


class Run(NamedTuple):
    """A departure. Of two, cargo that has missed its own takes the lesser."""

    arrives_h: float
    delay: Delay
    place: int
    closes_h: float


_READY = Run(0.0, ON_TIME, ON_DEMAND, 0.0)


class Spread(NamedTuple):
    """When the cargo is at the end of a leg."""

    runs: dict[Run, float]
    """Its last departure, with the chance of each."""
    planned: Run
    since_h: float = 0.0
    delays: tuple[Delay, ...] = ()
    """These two are of what came after that departure."""
    has_left: bool = False
    """It has gone on by a leg on demand."""
    caught: tuple[float, ...] = ()
    """For each leg so far: the chance of catching it, for cargo that has kept to the plan until then."""

    def arrivals(self, after_h: float) -> list[tuple[float, float, Tail]]:
        """The earliest time, the chance and the tail of each part, earliest first."""
        return [
            (run.arrives_h + self.since_h + after_h, chance, tail_of((*self.delays, run.delay)))
            for run, chance in sorted(self.runs.items())
        ]


class Forecast:
    """For one shipment. Routes share the work on a start or a connection that they have in common."""

    def __init__(self, shipment: Shipment) -> None:
        network = shipment.network
        self._shipment, self._schedule = shipment, shipment.schedule
        self._lanes, self._is_open = lanes_of(network, self._schedule), open_to(shipment)
        self._late, self._mean_h = delays_of(network.terms)
        self._handling_h = shipment.transfer_hours().tolist()
        self._due_h, leaves_h = shipment.order.due_h, Clock(shipment).leaves_h()
        # Rounded, so that two that arrive at one time are told apart by their delays and not by noise.
        self._arrives_h = (leaves_h + self._schedule.hours).round(10)
        self._closes_h = (leaves_h - self._schedule.cutoff_h).round(10)
        self._choices: dict[int, tuple[list[float], list[Run]]] = {}
        self._spreads: dict[bytes, Spread] = {}
        self._shares: dict[tuple[object, ...], dict[int, list[tuple[Run, float]]]] = {}
        """By a connection, and then by the place of the run that the cargo comes from: see `_taken`."""

    def outlook(self, rides: Rides, rows: Ints) -> Outlook:
        """`rows` are the transfers before each leg, and after the last."""
        spread = self._at_end(rides, rows)
        arrivals = spread.arrivals(self._handling_h[rows[-1]])
        return Outlook(_rounded(prod(spread.caught)), _quantile(arrivals, 0.9))

    def on_time_chance(self, rides: Rides, rows: Ints, held: int | None = None) -> float:
        spread = self._at_end(rides, rows, held)
        return _rounded(_arrived_by(spread.arrivals(self._handling_h[rows[-1]]), self._due_h + SLACK_H))

    def riskiest(self, rides: Rides, rows: Ints) -> Risk | None:
        """The connection that would do most for being on time if it always held; of equals, the one missed most."""
        spread = self._at_end(rides, rows)
        risks = [Risk(leg, 1 - caught) for leg, caught in enumerate(spread.caught) if caught < 1 - TOLERANCE]
        return max(
            risks,
            key=lambda risk: (round(self.on_time_chance(rides, rows, risk.leg), 4), risk.miss_chance),
            default=None,
        )

    def spreads(self, rides: Rides, rows: Ints, held: int | None = None) -> Iterator[Spread]:
        """After each leg. The departure of the leg `held` waits for cargo that has kept to the plan."""
        if len(self._spreads) > _MOST_KEPT:
            self._spreads, self._shares = {}, {}
        kept, spread = self._spreads if held is None else {}, Spread({_READY: 1.0}, _READY)
        places = self._schedule.places_of(rides).tolist()
        for leg, (ride, place, row) in enumerate(zip(rides.tolist(), places, rows.tolist(), strict=False)):
            if (known := kept.get(key := rides[: leg + 1].tobytes())) is None:
                if place == ON_DEMAND:
                    known = self._on_demand(spread, ride, row)
                else:
                    known = self._timetabled(spread, self._run(place), row, leg == held)
            kept[key] = spread = known
            yield spread

    def _at_end(self, rides: Rides, rows: Ints, held: int | None = None) -> Spread:
        known = self._spreads.get(rides.tobytes()) if held is None else None
        return known or list(self.spreads(rides, rows, held))[-1]

    def _on_demand(self, spread: Spread, link: int, row: int) -> Spread:
        hours, delay = self._handling_h[row] + self._shipment.network.terms.hours.item(link), self._delay(link)
        delays = tuple(sorted((*spread.delays, delay))) if delay.late else spread.delays
        return Spread(spread.runs, spread.planned, spread.since_h + hours, delays, True, (*spread.caught, 1.0))

    def _timetabled(self, spread: Spread, planned: Run, row: int, is_held: bool) -> Spread:
        is_through = planned.place in self._onward(spread, spread.planned)
        handling_h = self._change_h(spread.planned, planned) if is_through else self._handling_h[row]
        known = self._shares.setdefault(
            (planned.place, spread.since_h + handling_h, spread.delays, spread.has_left), {}
        )

        def taken(run: Run) -> list[tuple[Run, float]]:
            if is_held and run == spread.planned:
                return [(planned, 1.0)]
            if run.place not in known:
                known[run.place] = list(self._taken(spread, run, planned, handling_h))
            return known[run.place]

        runs: dict[Run, float] = defaultdict(float)
        for run, chance in spread.runs.items():
            for choice, share in taken(run):
                runs[choice] += chance * share
        caught = sum(share for choice, share in taken(spread.planned)[:1] if choice == planned)
        likely = {run: chance for run, chance in runs.items() if chance >= self._negligible(run)}
        return Spread(likely, planned, caught=(*spread.caught, caught))

    def _taken(self, spread: Spread, run: Run, planned: Run, handling_h: float) -> Iterator[tuple[Run, float]]:
        """The departures that cargo from one run goes on by, with their shares of it. The planned one comes first."""
        onward, lane = self._onward(spread, run), self._lanes.lane.item(planned.place)
        if planned.place in onward:
            yield planned, 1.0
            return
        aboard = [self._run(one) for one in onward if self._is_open[one] and self._lanes.lane[one] == lane]
        ready_h = run.arrives_h + spread.since_h + handling_h - SLACK_H
        closings, choices = self._choices_in(lane)
        later = choices[bisect_right(closings, max(planned.closes_h, ready_h)) :]
        tail, left = tail_of((*spread.delays, run.delay)), 1.0
        for choice in [planned, *later] if planned.closes_h >= ready_h else later:
            misses = min(left, max(0.0, tail(choice.closes_h - ready_h)))
            yield (min([choice, *aboard]) if aboard and choice is not planned else choice), left - misses
            left = misses
            # What follows the planned departure may arrive before it, and so may the trip that the cargo is on.
            if left < (_NEGLIGIBLE if aboard or choice is planned else self._negligible(choice)):
                return
        if aboard:
            yield min(aboard), left

    def _negligible(self, run: Run) -> float:
        return _NEGLIGIBLE if run.arrives_h <= self._due_h + SLACK_H < inf else _NEGLIGIBLE_IF_LATE

    def _onward(self, spread: Spread, run: Run) -> list[int]:
        """The places on which cargo can stay aboard."""
        schedule = self._schedule
        if spread.has_left or run.place == ON_DEMAND or not len(schedule.by_trip):
            return []
        return list(schedule.by_trip[slice(*schedule.onward[run.place].tolist())].tolist())

    def _change_h(self, came: Run, goes: Run) -> float:
        """For cargo that was to stay aboard. Endless where the transfer is not offered, or has no room."""
        shipment, links = self._shipment, self._shipment.network.links
        before, after = self._schedule.link[[came.place]], self._schedule.link[[goes.place]]
        row = shipment.network.transfer_at(links.tail[after], links.mode[before], links.mode[after]).item()
        is_open = row != NOT_OFFERED and usable(shipment.transfer_reliability(), shipment.confidence)[row]
        return float(self._handling_h[row]) if is_open else inf

    def _choices_in(self, lane: int) -> tuple[list[float], list[Run]]:
        """By closing, the open departures that arrive before all that close later."""
        if lane not in self._choices:
            places = self._lanes.places[self._lanes.start[lane] : self._lanes.start[lane + 1]]
            choices: list[Run] = []
            for run in map(self._run, places[self._is_open[places]][::-1].tolist()):
                if not choices or run < choices[-1]:
                    if choices and choices[-1].closes_h <= run.closes_h:
                        choices.pop()
                    choices.append(run)
            self._choices[lane] = [run.closes_h for run in reversed(choices)], choices[::-1]
        return self._choices[lane]

    def _run(self, place: int) -> Run:
        terms = self._schedule.terms.item(place)
        return Run(self._arrives_h.item(place), self._delay(terms), place, self._closes_h.item(place))

    def _delay(self, terms: int) -> Delay:
        return Delay(self._late.item(terms), self._mean_h.item(terms))


_forecasts: WeakKeyDictionary[Shipment, Forecast] = WeakKeyDictionary()


def forecast_for(shipment: Shipment) -> Forecast:
    if (forecast := _forecasts.get(shipment)) is None:
        forecast = _forecasts[shipment] = Forecast(replace(shipment))  # A copy, or the key would never be let go.
    return forecast


def _rounded(chance: float) -> float:
    return min(1.0, max(0.0, round(chance, 8)))


def _arrived_by(arrivals: Sequence[tuple[float, float, Tail]], hours: float) -> float:
    total = 0.0
    for earliest_h, chance, tail in arrivals:
        if earliest_h > hours:
            break
        total += chance * (1 - tail(hours - earliest_h))
    return total


def _quantile(arrivals: Sequence[tuple[float, float, Tail]], share: float) -> float | None:
    """To the minute. The distribution jumps at each part's earliest time, and is smooth between."""
    low, high, share = 0.0, inf, share - TOLERANCE
    for earliest_h, _, _ in arrivals:
        if _arrived_by(arrivals, earliest_h) >= share:
            if _arrived_by(arrivals, earliest_h - SLACK_H) < share:
                return earliest_h
            high = earliest_h
            break
        low = earliest_h
    if fsum(chance for _, chance, _ in arrivals) < share + TOLERANCE / 2:
        return None
    step_h = 8.0
    while high - low > 1 / 120:
        middle, step_h = min((low + high) / 2, low + step_h), 2 * step_h
        low, high = (low, middle) if _arrived_by(arrivals, middle) >= share else (middle, high)
    return ceil(60 * high) / 60
