"""The MILP with timetables, handling at the ends and a deadline.

Each departure has its own x. Time flows with the cargo: a link carries its hour of leaving if it is used, and zero if
not. So the times at a node balance without a big M, and no loop that takes time can stand apart from the route.
"""

from dataclasses import dataclass
from math import inf

import numpy as np
import pulp

from ...model.amounts import Amounts, link_amounts, transfer_amounts
from ...model.arrays import Floats, Ints, Rides
from ...model.fuzzy import usable
from ...model.shipment import Shipment
from ...model.time.schedule import SLACK_H
from ...model.time.timing import ON_DEMAND, Clock
from ..graph import changes_of, graph_of
from ..limits import UNLIMITED, Limits
from .formulation import (
    LONGEST_H,
    Aboard,
    Expression,
    Formulation,
    Variable,
    define_flow_conservation,
    define_mode_continuity,
    define_soft_window,
    grouped,
    weighted,
)


@dataclass(frozen=True)
class RideTable:
    """Rides of one shipment, with the handling at the ends counted into those that start or end there."""

    rides: Rides
    tail: Ints
    head: Ints
    place: Ints
    """In the schedule, or ON_DEMAND."""
    leaves_h: Floats
    """0 for a link on demand, like `cutoff_h`."""
    cutoff_h: Floats
    loading_h: Floats
    hours: Floats
    cost: Floats
    kg: Floats
    reliability: Floats


def ride_table(shipment: Shipment, confidence: float) -> RideTable:
    """The rides that are usable at this confidence and leave within the horizon."""
    network, clock = shipment.network, Clock(shipment)
    schedule, terms = clock.schedule, network.terms
    on_demand = np.flatnonzero(~network.timetable.scheduled) if network.timetable else np.arange(len(terms))
    rides = np.sort(np.concatenate([on_demand, schedule.ride[clock.within_horizon()]]))
    chosen, place = network.terms_of(rides), clock.places_of(rides)
    tail, head, mode = terms.tail[chosen], terms.head[chosen], terms.mode[chosen]
    legs = link_amounts(shipment, chosen)
    loading = transfer_amounts(shipment, np.where(tail == shipment.origin, network.loading_at(tail, mode), 0))
    unloading = transfer_amounts(shipment, np.where(head == shipment.destination, network.unloading_at(head, mode), 0))
    parts: list[Amounts] = [legs, loading, unloading]

    def of_departure(values: Floats, otherwise: Floats | float) -> Floats:
        return np.where(place == ON_DEMAND, otherwise, np.append(values, 0)[place])

    reliability = np.min([part.reliability for part in parts], axis=0)
    columns = (
        *(rides, tail, head, place, of_departure(clock.leaves_h(), 0), of_departure(schedule.cutoff_h, 0)),
        *np.minimum([loading.hours, of_departure(schedule.hours, legs.hours) + unloading.hours], LONGEST_H),
        *(legs.cost + loading.cost + unloading.cost, legs.expected_kg + loading.expected_kg + unloading.expected_kg),
        reliability,
    )
    on_the_way = (head != shipment.origin) & (tail != shipment.destination) & (tail != head)
    return RideTable(*(column[on_the_way & usable(reliability, confidence)] for column in columns))


def formulate_timed(
    shipment: Shipment,
    confidence: float,
    limits: Limits = UNLIMITED,
    problem: Expression = None,
    prefix: str = "",
    served: Expression = 1,
) -> Formulation:
    """It may join a larger `problem`, under names that start with `prefix`."""
    table, turns = ride_table(shipment, confidence), _usable_turns(shipment, confidence)
    problem = pulp.LpProblem("freightfront", pulp.LpMinimize) if problem is None else problem
    x = [problem.add_variable(f"{prefix}x_{ride}", cat=pulp.LpBinary) for ride in table.rides.tolist()]
    y = [problem.add_variable(f"{prefix}y_{turn}", cat=pulp.LpBinary) for turn in turns.tolist()]
    early, late = (problem.add_variable(f"{prefix}hours_{side}", lowBound=0) for side in ("early", "late"))
    transfers = transfer_amounts(shipment, changes_of(shipment.network)[turns])
    transfers = transfers._replace(hours=transfers.hours.clip(max=LONGEST_H))
    limits.check()
    times = _Times(problem, prefix, shipment, table, x)
    times.define_latest_leaving(float(transfers.hours.max(initial=0)))
    times.define_staying_aboard()
    limits.check()
    graph = graph_of(shipment.network)
    handling = grouped(
        graph.arrival_node[graph.turn_arrival[turns]].tolist(), list(zip(y, transfers.hours.tolist(), strict=True))
    )
    waiting = [times.define_time_at(node, handling[node]) for node in sorted(times.leaving)]

    teu, window = shipment.order.teu, shipment.order.window
    window_rates = [teu * window.storage_per_teu_h, teu * window.penalty_per_teu_h]
    cost = weighted([*x, *y, early, late], [*table.cost.tolist(), *transfers.cost.tolist(), *window_rates])
    emissions = weighted(x + y, [*table.kg.tolist(), *transfers.expected_kg.tolist()])
    hours = times.arrival_at(shipment.destination)
    model = Formulation(
        problem,
        table.rides,
        x,
        turns,
        y,
        early,
        late,
        cost + pulp.lpSum(waiting),
        emissions,
        hours,
        times.variables,
        prefix,
        served,
    )
    limits.check()
    define_flow_conservation(model, shipment)
    define_mode_continuity(model, shipment, times.aboard)
    define_one_visit_per_node(model, table)
    define_soft_window(model, shipment)
    define_deadline(model, shipment)
    limits.check()
    return model


def define_one_visit_per_node(model: Formulation, table: RideTable) -> None:
    for node, arriving in grouped(table.head.tolist(), model.x).items():
        model.problem.addConstraint(pulp.lpSum(arriving) <= 1, f"{model.prefix}one_visit_{node}")


def define_deadline(model: Formulation, shipment: Shipment) -> None:
    if (deadline_h := shipment.order.deadline_h) < inf:
        model.problem.addConstraint(model.hours <= (deadline_h + SLACK_H) * model.served, f"{model.prefix}arrive_by")


class _Times:
    """The variables and constraints that carry the clock along the route."""

    def __init__(
        self, problem: Expression, prefix: str, shipment: Shipment, table: RideTable, x: list[Variable]
    ) -> None:
        self._problem, self._prefix, self._shipment, self._table, self._x = problem, prefix, shipment, table, x
        self.variables: list[Variable] = []
        self.aboard: list[Aboard] = []
        every = list(range(len(x)))
        self.leaving, self._arriving = grouped(table.tail.tolist(), every), grouped(table.head.tolist(), every)
        self._leaves = [
            self._variable(f"leaves_{ride}") if place == ON_DEMAND else hour * used
            for ride, place, hour, used in zip(
                table.rides.tolist(), table.place.tolist(), table.leaves_h.tolist(), x, strict=True
            )
        ]
        self._stays_at = grouped([], [])

    def _variable(self, name: str, binary: bool = False) -> Variable:
        category = pulp.LpInteger if binary else pulp.LpContinuous
        self.variables.append(self._problem.add_variable(self._prefix + name, 0, 1 if binary else None, category))
        return self.variables[-1]

    def _require(self, constraint: Expression, name: str) -> None:
        self._problem.addConstraint(constraint, self._prefix + name)

    def arrival_at(self, node: int) -> Expression:
        return pulp.lpSum(self._leaves[at] + self._table.hours.item(at) * self._x[at] for at in self._arriving[node])

    def define_latest_leaving(self, longest_transfer_h: float) -> None:
        """A link on demand that is not used carries no time."""
        table = self._table
        on_demand = table.place == ON_DEMAND
        slowest = np.zeros(len(self._shipment.network.nodes))
        np.maximum.at(slowest, table.tail[on_demand], table.hours[on_demand] + longest_transfer_h)
        last_arrival = (table.leaves_h + table.hours + table.loading_h).max(initial=0)
        latest = float(
            min(last_arrival + longest_transfer_h + slowest.sum(), max(self._shipment.order.deadline_h, 0)) + 1
        )
        for at in np.flatnonzero(on_demand).tolist():
            self._require(self._leaves[at] <= latest * self._x[at], f"unused_{table.rides[at]}")

    def define_staying_aboard(self) -> None:
        """Only between a departure that is taken and its trip's next, if that is taken too."""
        schedule, table = self._shipment.schedule, self._table
        at_place = {place: at for at, place in enumerate(table.place.tolist()) if place != ON_DEMAND}
        for place, came_on in at_place.items():
            for onward in schedule.by_trip[slice(*schedule.onward[place])].tolist():
                if onward in at_place:
                    stay = self._variable(f"aboard_{table.rides[came_on]}_{schedule.ride[onward]}", binary=True)
                    self.aboard.append(Aboard(came_on, at_place[onward], stay))
                    self._stays_at[table.head.item(came_on)].append(self.aboard[-1])
        for side, name in enumerate(("came", "goes")):
            stays = grouped([stay[side] for stay in self.aboard], [stay.variable for stay in self.aboard])
            for at, variables in stays.items():
                self._require(pulp.lpSum(variables) <= self._x[at], f"{name}_aboard_{table.rides[at]}")

    def define_time_at(self, node: int, handling: list[tuple[Variable, float]]) -> Expression:
        """Cargo leaves when it has arrived, been handled and waited. Returns the charge for that waiting.

        It waits only for a departure, and then at least for that departure's cut-off.
        """
        table, x, timetable = self._table, self._x, self._shipment.network.timetable
        leaving, stays = self.leaving[node], self._stays_at[node]
        in_port = [table.leaves_h[b] - table.leaves_h[a] - table.hours[a] for a, b, _ in stays]
        ready = (
            self.arrival_at(node)
            + pulp.lpSum(hours * turn for turn, hours in handling)
            + weighted([x[at] for at in leaving], table.loading_h[leaving].tolist())
            + weighted([stay.variable for stay in stays], list(map(float, in_port)))
        )
        waited = pulp.lpSum(self._leaves[at] for at in leaving) - ready
        departures = [at for at in leaving if table.place[at] != ON_DEMAND]
        if not timetable or not departures:
            self._require(waited == 0, f"time_{node}")
            return pulp.lpSum([])

        def on_boarding(values: Floats) -> Expression:
            taken = weighted([x[at] for at in departures], values[departures].tolist())
            return taken - weighted([stay.variable for stay in stays], [values.item(stay.leaves_on) for stay in stays])

        self._require(waited - on_boarding(table.cutoff_h) >= -SLACK_H, f"cutoff_{node}")
        self._require(waited - on_boarding(table.leaves_h) <= 0, f"no_idling_{node}")
        rate = self._shipment.order.teu * timetable.waiting_cost_per_teu_h.item(node)
        if not rate:
            return pulp.lpSum([])
        charged, free = self._variable(f"hours_charged_{node}"), np.full(len(x), timetable.free_hours[node])
        self._require(waited - on_boarding(free) - charged <= 0, f"free_time_{node}")
        return rate * charged


def _usable_turns(shipment: Shipment, confidence: float) -> Ints:
    graph, rows = graph_of(shipment.network), changes_of(shipment.network)
    between = ~np.isin(graph.arrival_node[graph.turn_arrival], [shipment.origin, shipment.destination])
    return np.flatnonzero(between & (rows >= 0) & usable(shipment.transfer_reliability(), confidence)[rows]).astype(
        np.int32
    )
