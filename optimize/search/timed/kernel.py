"""The timed kernel's main loop, and its steps, which the punctual and the contenders' kernel take too."""

from typing import Any

from ..bounds import cost_bound
from ..query import window_cost
from ..workspace import (
    COMPARISONS,
    COST,
    FINISHED,
    HEAP_SIZE,
    HOURS,
    KG,
    NEEDS_ROOM,
    PAUSED,
    RELIABILITY,
    START,
    STEP,
    TRAIL,
    Workspace,
    first_waiting,
    needs_room,
    release,
    take_first,
)
from .dominance import AMOUNTS, POOL_WIDTH, add_goal, dominated, hopeless, settle
from .moves import extend, stay_aboard
from .question import Question


def search(graph: Any, ask: Question, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    counts = work.counts
    pause_at = counts[COMPARISONS] + effort
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        label, state = first_waiting(work)
        if needs_room(work, AMOUNTS, POOL_WIDTH, graph.most_links_per_node, state, 0):
            return NEEDS_ROOM
        take_first(work, 10)
        arrival = START
        if state != START:
            arrival, is_goal, bound = reached(graph, ask, work, label)
            if is_hopeless(ask, work, arrival, label, bound) or dominated(ask, work, state, arrival, label):
                release(work, label)
                continue
            if is_goal:
                work.amounts[AMOUNTS * label + COST] = bound
                add_goal(ask, work, label)
                continue
            settle(ask, work, state, arrival, label)
        go_on(graph, ask, work, label, state, arrival)
    return FINISHED


def reached(graph: Any, ask: Question, work: Workspace, label: int) -> tuple[int, bool, float]:
    """A label's arrival, whether that is a goal, and the least that it will cost in the end."""
    query, step, links = ask.query, work.trail[TRAIL * label + STEP], len(graph.link_id)
    arrival = graph.link_arrival[step if step < links else ask.rides.link[step - links]]
    cost, hours = work.amounts[AMOUNTS * label + COST], work.amounts[AMOUNTS * label + HOURS]
    if graph.arrival_node[arrival] == query.destination:
        return arrival, True, cost + window_cost(query, hours)
    return arrival, False, cost_bound(query, work.to_go, arrival, cost, hours)


def is_hopeless(ask: Question, work: Workspace, arrival: int, label: int, bound: float) -> bool:
    amounts, at = work.amounts, AMOUNTS * label
    return hopeless(ask, work, arrival, label, bound, amounts[at + KG], amounts[at + HOURS], amounts[at + RELIABILITY])


def go_on(graph: Any, ask: Question, work: Workspace, label: int, state: int, arrival: int) -> None:
    """Queues all that follows from a settled label. The `arrival` of the first is START."""
    rides, origin = ask.rides, ask.query.origin
    if state != arrival:
        stay_aboard(graph, ask, work, label, work.trail[TRAIL * label + STEP] - len(graph.link_id))
        return
    if state == START:
        first, last = graph.node_departure_start[origin], graph.node_departure_start[origin + 1]
    else:
        first, last = graph.arrival_turn_start[arrival], graph.arrival_turn_start[arrival + 1]
    for choice in range(first, last):
        departure = choice if state == START else graph.turn_departure[choice]
        row = rides.loading[choice] if state == START else rides.turn_change[choice]
        if row >= 0:
            change = choice + (rides.first_loading if state == START else rides.first_turn)
            extend(graph, ask, work, label, departure, row, change)
