"""The whole book as one MILP in PuLP: each unit has the variables of an order, and the capacities join them.

It shares nothing with the column generation but the study, so it checks that. It suits small books only.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np
import pulp

from ...model.errors import InputError
from ...model.fuzzy import TOLERANCE, Measure
from ...model.network import FREE_STAY, Network
from ...model.shipment import Aim, Shipment
from ...model.spaces import Room, Space, is_shared, spaces_at
from ..graph import changes_of, graph_of
from ..limits import UNLIMITED, Limits, OutOfTimeError
from ..milp.formulation import Expression, Formulation, Variable
from ..milp.highs import Highs
from ..milp.model_file import file_text, ride_lines
from ..milp.timed_formulation import formulate_timed, ride_table
from .lots import Lot

MOST_RIDES = 100_000
"""Summed over the units."""


def require_small(network: Network, lots: Sequence[Lot], confidence: float, measure: Measure, flag: str) -> None:
    if booked := next((lot.order.name for lot in lots if lot.order.booked), None):
        raise InputError(
            f"{flag}: the compact model chooses every order's route, and order {booked!r} is booked on one. "
            "With --no-ledger, all orders are planned freely"
        )
    rides = 0
    for lot in lots:
        rides += lot.units * len(ride_table(lot.shipment(network, measure), confidence).rides)
        if rides > MOST_RIDES:
            or_horizon = ", or with a lower `horizon_days`" if network.timetable else ""
            raise InputError(
                f"{flag}: the compact model is for small books. It has a variable for each link or departure that each "
                f"order (with split, each TEU or box) might take, and here those are more than {MOST_RIDES:,}. "
                f"Try it on fewer orders{or_horizon}"
            )


class CompactModel:
    def __init__(
        self,
        network: Network,
        lots: Sequence[Lot],
        confidence: float,
        measure: Measure,
        price_per_tonne: float,
        cap_kg: float | None,
        limits: Limits = UNLIMITED,
    ) -> None:
        self._problem = problem = pulp.LpProblem("freightfront", pulp.LpMinimize)
        self._units: list[tuple[Shipment, Formulation]] = []
        self._variables: list[Variable] = []
        stranded, unserved = [], []
        for lot in lots:
            shipment, before = replace(lot.shipment(network, measure), aim=Aim(price_per_tonne)), None
            for _ in range(lot.units):
                prefix = f"u{len(self._units)}_"
                left = problem.add_variable(f"{prefix}left", cat=pulp.LpBinary)
                model = formulate_timed(shipment, confidence, limits, problem, prefix, served=1 - left)
                self._units.append((shipment, model))
                self._variables += [left, *model.x, *model.y, model.early, model.late, *model.others]
                stranded.append((lot.unit.teu if lot.must_go else 0.0) * left)
                unserved.append((lot.order.unserved_cost_per_teu or 0.0) * lot.unit.teu * left)
                if before is not None:  # Equal units could swap places without end.
                    problem.addConstraint(before - left <= 0, f"{prefix}left_in_turn")
                before = left
        emissions = pulp.lpSum(model.emissions for _, model in self._units)
        cost = pulp.lpSum(model.cost for _, model in self._units)
        self._stranded = pulp.lpSum(stranded)
        self._total = cost + pulp.lpSum(unserved)
        self._define_capacities(network, Room(network, confidence, measure))
        if cap_kg is not None:
            problem.addConstraint(emissions <= cap_kg, "emission_cap")

    def _define_capacities(self, network: Network, room: Room) -> None:
        loads: dict[tuple[Space, str | None], list[Expression]] = defaultdict(list)
        rooms = {}
        for shipment, model in self._units:
            for space, used in _uses(shipment, model, room):
                if (teu := room.of(space, shipment.network)) < inf:
                    owner = None if is_shared(network, space) else shipment.order.name
                    loads[space, owner].append(shipment.order.teu * used)
                    rooms[space, owner] = teu
        for number, ((space, owner), load) in enumerate(loads.items()):
            name = f"room_{number}_{space.kind}_{space.number}"
            self._problem.addConstraint(pulp.lpSum(load) <= rooms[space, owner] + TOLERANCE, name)

    def optimum(self, limits: Limits) -> tuple[float, float]:
        """The fewest stranded TEU, and the least total cost with those."""
        highs, values, found = Highs(self._problem, self._variables), None, []
        for aim in (self._stranded, self._total):
            coefficients = highs.coefficients(aim)
            values, _, proven = highs.minimise(coefficients, values, limits.seconds_left)
            if values is None or not proven:
                raise OutOfTimeError
            found.append(float(coefficients @ values))
            used = np.flatnonzero(coefficients).astype(np.int32)
            highs.add_row(used, coefficients[used], found[-1] + 1e-5)
        stranded, total = found
        return stranded, total

    def text(self, most_stranded: float, mps: bool) -> str:
        """A file has one objective, so the stranded TEU are held to what is known to be possible."""
        self._problem.addConstraint(self._stranded <= most_stranded + 1e-6, "stranded")
        self._problem.setObjective(self._total)
        legend = [
            "Each unit of cargo has variables of its own. left: it stays behind. x: it takes a link or departure.",
            "y: it passes a node. leaves: the hour at which it takes a link on demand. aboard: it stays on its trip.",
            f"The row 'stranded' allows {most_stranded:g} TEU of the orders that must go to stay behind.",
        ]
        for shipment, model in self._units:
            legend.append(f"{model.prefix}: {shipment.order.teu:g} TEU of order {shipment.order.name!a}")
            legend += ride_lines(shipment, model.rides, model.prefix)
        return file_text(self._problem, legend, mps)


def _uses(shipment: Shipment, model: Formulation, room: Room) -> Iterator[tuple[Space, Variable]]:
    network, graph = shipment.network, graph_of(shipment.network)
    links = network.links_of(model.rides)
    tail, head, mode = network.links.tail[links], network.links.head[links], network.links.mode[links]
    loading = np.where(tail == shipment.origin, network.loading_at(tail, mode), FREE_STAY)
    unloading = np.where(head == shipment.destination, network.unloading_at(head, mode), FREE_STAY)
    schedule = shipment.schedule
    for at, (place, used) in enumerate(zip(schedule.places_of(model.rides).tolist(), model.x, strict=True)):
        for space in (
            spaces_at(network, schedule, place, room.volume)
            if place >= 0
            else [Space("link", links.item(at), tail.item(at))]
        ):
            yield space, used
        for row, node in ((loading.item(at), shipment.origin), (unloading.item(at), shipment.destination)):
            if row != FREE_STAY:
                yield Space("transfer", row, node), used
    rows, nodes = changes_of(network)[model.turns], graph.arrival_node[graph.turn_arrival[model.turns]]
    for row, node, used in zip(rows.tolist(), nodes.tolist(), model.y, strict=True):
        if row != FREE_STAY:
            yield Space("transfer", row, node), used
