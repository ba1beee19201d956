"""The labels that follow from one, by the rule of `model/time/timing.py`."""

from math import inf
from typing import Any

from ....model.time.schedule import SLACK_H
from ..bounds import HOURS_TO_GO, KG_TO_GO, TO_GO, cost_bound
from ..query import CLEAR, window_cost
from ..tolls import NO_SPACE, above_ceiling, bit_at, toll_at
from ..visits import inherit, mark
from ..workspace import (
    COMPARISONS,
    COST,
    FREE_LABEL,
    HOURS,
    KG,
    LABELS,
    RELIABILITY,
    TOLLS_MET,
    Workspace,
    enqueue,
)
from .dominance import AMOUNTS, dominated, hopeless
from .known_routes import outclassed
from .question import Question

WEEK_H = 168.0


def queue(
    graph: Any,
    ask: Question,
    work: Workspace,
    parent: int,
    change: int,
    step: int,
    state: int,
    arrival: int,
    cost: float,
    kg: float,
    hours: float,
    reliability: float,
) -> None:
    """Queues a label that has come by `step` after the space `change`, unless it is of no use."""
    query, tolls, counts, amounts = ask.query, ask.tolls, work.counts, work.amounts
    node, unloading = graph.arrival_node[arrival], NO_SPACE
    is_goal = node == query.destination
    if is_goal:
        row, unloading = ask.rides.unloading[arrival], ask.rides.first_unloading + arrival
        cost, kg = cost + query.transfer_cost[row], kg + query.transfer_kg[row]
        hours, reliability = hours + query.transfer_hours[row], min(reliability, query.transfer_reliability[row])
        if reliability < query.least_reliability:
            return
    toll = toll_at(tolls, change) + toll_at(tolls, step) + toll_at(tolls, unloading)
    cost, paid = cost + tolls.in_cost * toll, amounts[AMOUNTS * parent + TOLLS_MET] + toll
    bound = cost + window_cost(query, hours) if is_goal else cost_bound(query, work.to_go, arrival, cost, hours)
    if hopeless(ask, work, arrival, parent, bound, kg, hours, reliability):
        return
    if tolls.ceiling < inf and above_ceiling(query, tolls, work.to_go, arrival, cost, kg, hours, paid):
        return
    least_kg = kg + work.to_go[TO_GO * arrival + KG_TO_GO]
    if ask.known.planes:
        place = step - len(graph.link_id)
        vertex = ask.known.vertex[place] if place >= 0 and state == arrival else arrival
        if outclassed(ask.known, vertex, bound, least_kg, cost, kg, hours - query.closes_h):
            return
    label, words = counts[FREE_LABEL] if counts[FREE_LABEL] >= 0 else counts[LABELS], work.words
    if words:
        inherit(work.visited, words, label, parent)
        if mark(work.visited, words, label, work.node_bit[node]):
            return
        mark(work.visited, words, label, bit_at(tolls, change))
        mark(work.visited, words, label, bit_at(tolls, step))
        mark(work.visited, words, label, bit_at(tolls, unloading))
    at = AMOUNTS * label
    amounts[at + COST], amounts[at + KG], amounts[at + HOURS] = cost, kg, hours
    amounts[at + RELIABILITY], amounts[at + TOLLS_MET] = reliability, paid
    if not dominated(ask, work, state, arrival, label):
        # Of labels with equal emissions the cheaper goes first, and then the earlier.
        enqueue(work, label, state, parent, step, least_kg, bound + CLEAR * hours)


def ride(
    graph: Any,
    ask: Question,
    work: Workspace,
    parent: int,
    change: int,
    place: int,
    cost: float,
    kg: float,
    level: float,
) -> None:
    """Queues the cargo at the far end of a departure: taken off and, where its trip goes on, left aboard."""
    rides, timing = ask.rides, ask.timing
    link, step = rides.link[place], len(graph.link_id) + place
    state = arrival = graph.link_arrival[link]
    hours = (rides.leaves_s[place] - timing.start_s) / 3600 + rides.hours[place]
    goes_on = rides.first_onward[place] < rides.end_onward[place]
    for aboard in range(2 if goes_on and graph.arrival_node[arrival] != ask.query.destination else 1):
        if aboard:
            state = len(graph.arrival_node) + rides.first_onward[place]
            hours = (rides.leaves_s[rides.by_trip[rides.first_onward[place]]] - timing.start_s) / 3600
            if hours > timing.horizon_h + SLACK_H:
                break
        queue(graph, ask, work, parent, change, step, state, arrival, cost, kg, hours, level)


def first_to_board(ask: Question, series: int, ready: float) -> int:
    rides = ask.rides
    low, high = rides.series_start[series], rides.series_start[series + 1]
    while low < high:
        middle = (low + high) >> 1
        if ready > (rides.leaves_s[middle] - ask.timing.start_s) / 3600 - rides.cutoff_h[middle] + SLACK_H:
            low = middle + 1
        else:
            high = middle
    return int(low)


def board(
    graph: Any,
    ask: Question,
    work: Workspace,
    parent: int,
    change: int,
    link: int,
    series: int,
    cost: float,
    kg: float,
    ready: float,
    level: float,
) -> None:
    """Takes each departure of a series that the cargo can make, until all later ones are seen to be no better."""
    query, rides, timing = ask.query, ask.rides, ask.timing
    arrival, node = graph.link_arrival[link], graph.departure_node[graph.link_departure[link]]
    rate, free = timing.waiting_rate[node], rides.free_hours[node]
    until = timing.horizon_h + SLACK_H
    for place in range(first_to_board(ask, series, ready), rides.series_start[series + 1]):
        leaves = (rides.leaves_s[place] - timing.start_s) / 3600
        total, arrives = cost + rate * max(0.0, leaves - ready - free), leaves + rides.hours[place]
        bound = cost_bound(query, work.to_go, arrival, total, arrives)  # It can only rise from one to the next.
        if leaves > until or hopeless(ask, work, arrival, parent, bound, kg, arrives, level):
            return
        work.counts[COMPARISONS] += 1
        ride(graph, ask, work, parent, change, place, total, kg, level)
        # What each further hour here costs, against the most that being an hour later can save.
        paying = rate if leaves - ready >= free else 0.0
        storing = query.storage_rate if arrives + work.to_go[TO_GO * arrival + HOURS_TO_GO] < query.opens_h else 0.0
        step = len(graph.link_id) + place
        plain = rides.trip[place] < 0 and toll_at(ask.tolls, step) == 0 and bit_at(ask.tolls, step) < 0
        if plain and timing.takes_first and paying >= max(timing.dearest_waiting, storing):
            return
        if leaves >= timing.steady_from_h and paying >= storing:  # Whatever follows could follow a week earlier.
            until = min(until, leaves + WEEK_H - 1e-5)


def extend(graph: Any, ask: Question, work: Workspace, parent: int, departure: int, row: int, change: int) -> None:
    """Goes on by each link of a departure that is reached from `parent` through transfer `row`."""
    query, rides, timing, amounts, at = ask.query, ask.rides, ask.timing, work.amounts, AMOUNTS * parent
    cost, kg_before = amounts[at + COST] + query.transfer_cost[row], amounts[at + KG] + query.transfer_kg[row]
    ready = amounts[at + HOURS] + query.transfer_hours[row]
    level_before = min(amounts[at + RELIABILITY], query.transfer_reliability[row])
    for link in range(graph.departure_link_start[departure], graph.departure_link_start[departure + 1]):
        arrival, level = graph.link_arrival[link], min(level_before, query.link_reliability[link])
        if level < query.least_reliability or work.to_go[TO_GO * arrival + KG_TO_GO] == inf:
            continue
        if not rides.link_scheduled[link]:
            total, kg = cost + timing.link_cost[link], kg_before + timing.link_kg[link]
            hours = ready + graph.link_hours[link]
            queue(graph, ask, work, parent, change, link, arrival, arrival, total, kg, hours, level)
        for series in range(rides.first_series[link], rides.end_series[link]):
            terms = rides.terms[rides.series_start[series]]
            level = min(level_before, timing.terms_reliability[terms])
            if level >= query.least_reliability:
                total, kg = cost + timing.terms_cost[terms], kg_before + timing.terms_kg[terms]
                board(graph, ask, work, parent, change, link, series, total, kg, ready, level)


def stay_aboard(graph: Any, ask: Question, work: Workspace, parent: int, came_on: int) -> None:
    rides, timing, amounts, at = ask.rides, ask.timing, work.amounts, AMOUNTS * parent
    for onward in range(rides.first_onward[came_on], rides.end_onward[came_on]):
        place = rides.by_trip[onward]
        link, terms = rides.link[place], rides.terms[place]
        level = min(amounts[at + RELIABILITY], timing.terms_reliability[terms])
        if link < 0 or level < ask.query.least_reliability:
            continue
        if work.to_go[TO_GO * graph.link_arrival[link] + KG_TO_GO] < inf:
            cost, kg = amounts[at + COST] + timing.terms_cost[terms], amounts[at + KG] + timing.terms_kg[terms]
            ride(graph, ask, work, parent, NO_SPACE, place, cost, kg, level)
