"""The timed kernel's main loop."""

from typing import Any

from ..bounds import cost_bound
from ..heap import ITEM, drop_top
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
    STATE,
    STEP,
    TRAIL,
    Workspace,
    needs_room,
    release,
)
from .dominance import AMOUNTS, POOL_WIDTH, add_goal, dominated, hopeless, settle
from .moves import extend, stay_aboard
from .question import Question


def search(graph: Any, ask: Question, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    query, rides, counts, amounts, heap = ask.query, ask.rides, work.counts, work.amounts, work.heap
    pause_at, links = counts[COMPARISONS] + effort, len(graph.link_id)
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        label = int(heap[ITEM])
        state, step, at = work.trail[TRAIL * label + STATE], work.trail[TRAIL * label + STEP], AMOUNTS * label
        if needs_room(work, AMOUNTS, POOL_WIDTH, graph.most_links_per_node, state, 0):
            return NEEDS_ROOM
        counts[HEAP_SIZE] -= 1
        counts[COMPARISONS] += 10
        drop_top(heap, counts[HEAP_SIZE])
        arrival = START
        if state != START:
            arrival = graph.link_arrival[step if step < links else rides.link[step - links]]
            cost, hours = amounts[at + COST], amounts[at + HOURS]
            is_goal = graph.arrival_node[arrival] == query.destination
            bound = cost + window_cost(query, hours) if is_goal else cost_bound(query, work.to_go, arrival, cost, hours)
            is_hopeless = hopeless(ask, work, arrival, label, bound, amounts[at + KG], hours, amounts[at + RELIABILITY])
            if is_hopeless or dominated(ask, work, state, arrival, label):
                release(work, label)
                continue
            if is_goal:
                amounts[at + COST] = bound
                add_goal(ask, work, label)
                continue
            settle(ask, work, state, arrival, label)
        go_on(graph, ask, work, label, state, step, arrival)
    return FINISHED


def go_on(graph: Any, ask: Question, work: Workspace, label: int, state: int, step: int, arrival: int) -> None:
    """Queues all that follows from a settled label. The `arrival` of the first is START."""
    rides, origin = ask.rides, ask.query.origin
    if state != arrival:
        stay_aboard(graph, ask, work, label, step - len(graph.link_id))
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
