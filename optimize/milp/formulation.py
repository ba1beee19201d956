"""The article's MILP for one order, in PuLP. Each family of constraints has its own function."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pulp

from ...model.amounts import link_amounts, transfer_amounts
from ...model.arrays import Ints, Rides
from ...model.fuzzy import usable
from ...model.shipment import Shipment
from ..graph import graph_of, places_of
from ..limits import UNLIMITED, Limits

Variable = Any
Expression = Any

LONGEST_H = 1e8
"""HiGHS refuses vast coefficients. This is past the year 9999, and a lower penalty leaves the solver's bound valid."""


@dataclass(frozen=True)
class Formulation:
    """The problem without an objective, and with `cost` (f1) and `emissions` (f2) to make one from."""

    problem: Any
    rides: Rides
    """The link or departure behind each of `x`, in rising order."""
    x: list[Variable]
    turns: Ints
    """The graph's turn behind each of `y`."""
    y: list[Variable]
    early: Variable
    late: Variable
    cost: Expression
    emissions: Expression
    hours: Expression
    others: Sequence[Variable] = ()
    prefix: str = ""
    """Of every name, where the problem holds several orders."""
    served: Expression = 1
    """A variable, where the order may stay behind."""


class Aboard(NamedTuple):
    """Cargo may stay aboard between two of a model's rides."""

    came_on: int
    leaves_on: int
    variable: Variable


def formulate(shipment: Shipment, confidence: float, limits: Limits = UNLIMITED) -> Formulation:
    """The chance constraints are met by leaving out each link and transfer that fails them at this confidence."""
    links, turns = _usable_links(shipment, confidence), _usable_turns(shipment, confidence)
    problem = pulp.LpProblem("freightfront", pulp.LpMinimize)
    x = [problem.add_variable(f"x_{link}", cat=pulp.LpBinary) for link in links.tolist()]
    y = [problem.add_variable(f"y_{turn}", cat=pulp.LpBinary) for turn in turns.tolist()]
    early, late = (problem.add_variable(name, lowBound=0) for name in ("hours_early", "hours_late"))

    legs = link_amounts(shipment, links)
    transfers = transfer_amounts(shipment, graph_of(shipment.network).turn_transfer[turns])
    teu, window = shipment.order.teu, shipment.order.window
    limits.check()
    hours = weighted(x + y, np.concatenate([legs.hours, transfers.hours]).clip(max=LONGEST_H).tolist())
    emissions = weighted(x + y, [*legs.expected_kg.tolist(), *transfers.expected_kg.tolist()])
    window_rates = [teu * window.storage_per_teu_h, teu * window.penalty_per_teu_h]
    cost = weighted([*x, *y, early, late], [*legs.cost.tolist(), *transfers.cost.tolist(), *window_rates])

    model = Formulation(problem, links.astype(np.int64), x, turns, y, early, late, cost, emissions, hours)
    for define in (define_flow_conservation, define_one_transfer_per_node, define_mode_continuity):
        limits.check()
        define(model, shipment)
    define_soft_window(model, shipment)
    limits.check()
    return model


def define_flow_conservation(model: Formulation, shipment: Shipment) -> None:
    """One unit leaves the origin and reaches the destination; every other node passes on what it gets."""
    links, chosen = shipment.network.links, shipment.network.links_of(model.rides)
    leaving = grouped(links.tail[chosen].tolist(), model.x)
    arriving = grouped(links.head[chosen].tolist(), model.x)
    supply = {shipment.origin: 1, shipment.destination: -1}
    for node in sorted({*leaving, *arriving, *supply}):
        model.problem.addConstraint(
            difference(leaving[node], arriving[node]) == supply.get(node, 0) * model.served,
            f"{model.prefix}flow_{node}",
        )


def define_one_transfer_per_node(model: Formulation, shipment: Shipment) -> None:
    """At most one transfer at a node, which also keeps the route from passing it twice."""
    graph = graph_of(shipment.network)
    for node, choices in grouped(graph.arrival_node[graph.turn_arrival[model.turns]].tolist(), model.y).items():
        model.problem.addConstraint(pulp.lpSum(choices) <= 1, f"one_transfer_{node}")


def define_mode_continuity(model: Formulation, shipment: Shipment, aboard: Sequence[Aboard] = ()) -> None:
    """A node's transfer, or a stay aboard, starts from the mode that arrives there and ends on the one that leaves."""
    graph = graph_of(shipment.network)
    places = places_of(shipment.network, shipment.network.links_of(model.rides))
    for name, node_of, of_link, of_turn in (
        ("mode_in", graph.arrival_node, graph.link_arrival, graph.turn_arrival),
        ("mode_out", graph.departure_node, graph.link_departure, graph.turn_departure),
    ):
        x = grouped(of_link[places].tolist(), model.x)
        y = grouped(of_turn[model.turns].tolist(), model.y)
        for stay in aboard:
            y[int(of_link[places[stay.came_on if name == "mode_in" else stay.leaves_on]])].append(stay.variable)
        for side in sorted({*x, *y}):
            if node_of[side] not in (shipment.origin, shipment.destination):
                model.problem.addConstraint(difference(x[side], y[side]) == 0, f"{model.prefix}{name}_{side}")


def define_soft_window(model: Formulation, shipment: Shipment) -> None:
    """Hours early and late are at least the arrival's distance from the window."""
    window = shipment.order.window
    if window.storage_per_teu_h:
        model.problem.addConstraint(
            model.hours + model.early >= window.opens_h * model.served, f"{model.prefix}storage"
        )
    if window.penalty_per_teu_h:
        model.problem.addConstraint(
            model.hours - model.late <= window.closes_h * model.served, f"{model.prefix}penalty"
        )


def define_visiting_order(model: Formulation, shipment: Shipment) -> None:
    """Not in the article: positions rise along each link used (Miller, Tucker and Zemlin), so no loop can close.

    A saved model needs this. The engine cuts loops as they appear instead, which is quicker.
    """
    links = shipment.network.links
    ends = zip(links.tail[model.rides].tolist(), links.head[model.rides].tolist(), strict=True)
    between = grouped(list(ends), model.x)
    nodes = sorted({node for pair in between for node in pair})
    position = {node: model.problem.add_variable(f"position_{node}", 0, len(nodes) - 1) for node in nodes}
    for (tail, head), parallel in between.items():
        rises = position[head] - position[tail] >= 1 - len(nodes) * (1 - pulp.lpSum(parallel))
        model.problem.addConstraint(rises, f"no_loop_{tail}_{head}")


def _usable_links(shipment: Shipment, confidence: float) -> Ints:
    links = shipment.network.links
    on_the_way = (links.head != shipment.origin) & (links.tail != shipment.destination) & (links.tail != links.head)
    return np.flatnonzero(on_the_way & usable(shipment.link_reliability(), confidence)).astype(np.int32)


def _usable_turns(shipment: Shipment, confidence: float) -> Ints:
    graph = graph_of(shipment.network)
    between = ~np.isin(graph.arrival_node[graph.turn_arrival], [shipment.origin, shipment.destination])
    fits = usable(shipment.transfer_reliability(), confidence)[graph.turn_transfer]
    return np.flatnonzero(between & fits).astype(np.int32)


def grouped(keys: list[Any], variables: list[Variable]) -> defaultdict[Any, list[Variable]]:
    groups = defaultdict(list)
    for key, variable in zip(keys, variables, strict=True):
        groups[key].append(variable)
    return groups


def weighted(variables: list[Variable], coefficients: list[float]) -> Expression:
    return pulp.lpSum(factor * variable for variable, factor in zip(variables, coefficients, strict=True))


def difference(plus: list[Variable], minus: list[Variable]) -> Expression:
    return pulp.lpSum(plus) - pulp.lpSum(minus)
