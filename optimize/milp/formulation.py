"""The article's MILP for one order, in PuLP. Each family of constraints has its own function."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pulp

from ...model.amounts import link_amounts, transfer_amounts
from ...model.arrays import Ints
from ...model.fuzzy import usable
from ...model.shipment import Shipment
from ..graph import graph_of, places_of
from ..limits import UNLIMITED, Limits

Variable = Any
Expression = Any

_LONGEST_H = 1e8
"""HiGHS refuses vast coefficients. This is past the year 9999, and a lower penalty leaves the solver's bound valid."""


@dataclass(frozen=True)
class Formulation:
    """The problem without an objective, and with `cost` (f1) and `emissions` (f2) to make one from."""

    problem: Any
    links: Ints
    """The network's link behind each of `x`."""
    x: list[Variable]
    turns: Ints
    """The graph's turn behind each of `y`."""
    y: list[Variable]
    early: Variable
    late: Variable
    cost: Expression
    emissions: Expression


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
    hours = _weighted(x + y, np.concatenate([legs.hours, transfers.hours]).clip(max=_LONGEST_H).tolist())
    emissions = _weighted(x + y, [*legs.expected_kg.tolist(), *transfers.expected_kg.tolist()])
    window_rates = [teu * window.storage_per_teu_h, teu * window.penalty_per_teu_h]
    cost = _weighted([*x, *y, early, late], [*legs.cost.tolist(), *transfers.cost.tolist(), *window_rates])

    model = Formulation(problem, links, x, turns, y, early, late, cost, emissions)
    for define in (define_flow_conservation, define_one_transfer_per_node, define_mode_continuity):
        limits.check()
        define(model, shipment)
    define_soft_window(model, shipment, hours)
    limits.check()
    return model


def define_flow_conservation(model: Formulation, shipment: Shipment) -> None:
    """One unit leaves the origin and reaches the destination; every other node passes on what it gets."""
    links = shipment.network.links
    leaving = _grouped(links.tail[model.links].tolist(), model.x)
    arriving = _grouped(links.head[model.links].tolist(), model.x)
    supply = {shipment.origin: 1, shipment.destination: -1}
    for node in sorted({*leaving, *arriving, *supply}):
        model.problem.addConstraint(_difference(leaving[node], arriving[node]) == supply.get(node, 0), f"flow_{node}")


def define_one_transfer_per_node(model: Formulation, shipment: Shipment) -> None:
    """At most one transfer at a node, which also keeps the route from passing it twice."""
    graph = graph_of(shipment.network)
    for node, choices in _grouped(graph.arrival_node[graph.turn_arrival[model.turns]].tolist(), model.y).items():
        model.problem.addConstraint(pulp.lpSum(choices) <= 1, f"one_transfer_{node}")


def define_mode_continuity(model: Formulation, shipment: Shipment) -> None:
    """A node's transfer starts from the mode that arrives there and ends on the mode that leaves."""
    graph = graph_of(shipment.network)
    places = places_of(shipment.network, model.links)
    for name, node_of, of_link, of_turn in (
        ("mode_in", graph.arrival_node, graph.link_arrival, graph.turn_arrival),
        ("mode_out", graph.departure_node, graph.link_departure, graph.turn_departure),
    ):
        x = _grouped(of_link[places].tolist(), model.x)
        y = _grouped(of_turn[model.turns].tolist(), model.y)
        for side in sorted({*x, *y}):
            if node_of[side] not in (shipment.origin, shipment.destination):
                model.problem.addConstraint(_difference(x[side], y[side]) == 0, f"{name}_{side}")


def define_soft_window(model: Formulation, shipment: Shipment, hours: Expression) -> None:
    """Hours early and late are at least the arrival's distance from the window."""
    window = shipment.order.window
    if window.storage_per_teu_h:
        model.problem.addConstraint(hours + model.early >= window.opens_h, "storage")
    if window.penalty_per_teu_h:
        model.problem.addConstraint(hours - model.late <= window.closes_h, "penalty")


def define_visiting_order(model: Formulation, shipment: Shipment) -> None:
    """Not in the article: positions rise along each link used (Miller, Tucker and Zemlin), so no loop can close.

    A saved model needs this. The engine cuts loops as they appear instead, which is quicker.
    """
    links = shipment.network.links
    ends = zip(links.tail[model.links].tolist(), links.head[model.links].tolist(), strict=True)
    between = _grouped(list(ends), model.x)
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


def _grouped(keys: list[Any], variables: list[Variable]) -> defaultdict[Any, list[Variable]]:
    groups = defaultdict(list)
    for key, variable in zip(keys, variables, strict=True):
        groups[key].append(variable)
    return groups


def _weighted(variables: list[Variable], coefficients: list[float]) -> Expression:
    return pulp.lpSum(factor * variable for variable, factor in zip(variables, coefficients, strict=True))


def _difference(plus: list[Variable], minus: list[Variable]) -> Expression:
    return pulp.lpSum(plus) - pulp.lpSum(minus)
