"""The label search where time counts: timetables, deadlines, handling at the ends, and time as an objective.

Written like `kernel`, whose heap and bounds it shares. It applies the rule of `model/time/timing.py` to flat arrays.

A label's *state* is an arrival, or, for cargo that stays aboard, the number of arrivals plus the place in `by_trip`
where it goes on. Its *step* is a link on demand, or the number of links plus a departure's place in the schedule.
A *space* is anything with a capacity: the steps, then the turns, the loadings and the unloadings.
"""

from math import inf
from typing import Any, NamedTuple

from ...model.time.schedule import SLACK_H
from .kernel import (
    CLEAR,
    COMPARISONS,
    FINISHED,
    FREE_LABEL,
    GOALS,
    HEAP_SIZE,
    LABELS,
    NEEDS_ROOM,
    NOISE,
    PAUSED,
    POOL_SIZE,
    SOLUTIONS,
    START,
    Array,
    Query,
    Workspace,
    cost_bound,
    drop_top,
    push,
    window_cost,
)
from .tolls import Tolls
from .visits import BITS

POOL_WIDTH = 4
"""Per settled label: its three figures (see `dominated`), and the label."""
AMOUNTS = 5
"""Per label: cost, kg, hours, reliability, and the tolls that it has met."""

NO_SPACE = -1
WEEK_H = 168.0
BLOCK = 8


class Rides(NamedTuple):
    """The schedule, as `model/time/schedule.py` has it. Links are in the graph's order."""

    link_scheduled: Array
    link_series: Array
    """2 per link: the span of its series."""
    series_start: Array
    terms: Array
    trip: Array
    link: Array
    leaves_s: Array
    cutoff_h: Array
    hours: Array
    by_trip: Array
    onward: Array
    turn_change: Array
    """A turn's transfer for cargo that does not stay aboard; negative where none is offered."""
    loading: Array
    """By the graph's departure: the transfer for cargo that starts there."""
    unloading: Array
    """By arrival."""
    free_hours: Array
    first_turn: int
    first_loading: int
    first_unloading: int
    """These three are where each kind starts among the spaces."""


class Timing(NamedTuple):
    """One order's side of it."""

    start_s: float
    horizon_h: float
    deadline_h: float
    steady_from_h: float
    link_cost: Array
    link_kg: Array
    terms_cost: Array
    terms_reliability: Array
    waiting_rate: Array
    dearest_waiting: float
    with_time: bool
    time_binds: bool
    """An earlier label can do what a later one cannot, or is better for being earlier."""
    rough: bool
    """Labels are compared on one figure, which is quick and loses routes."""


class Known(NamedTuple):
    """Routes found beforehand. A better one lies at or below some *notch* of their staircase in cost and emissions.

    A *plane* weighs cost, kg and hours. Its least sum from a label bounds every completion, so a label that can reach
    no notch under all planes is of no use. With no planes, nothing is known.
    """

    planes: int
    weights: Array
    """2 per plane: on kg, and on the hours past the window's end."""
    to_go: Array
    """`planes` per vertex: the arrivals, and then the ends of departures."""
    vertex: Array
    """By place in the schedule."""
    notch_kg: Array
    """Rising."""
    notch_cost: Array
    heights: Array
    """`planes` per notch: its cost and weighted kg."""
    block_heights: Array
    """The same, at most, in each BLOCK notches."""
    least: Array
    """Room for one label's sums."""


class Question(NamedTuple):
    query: Query
    rides: Rides
    timing: Timing
    tolls: Tolls
    known: Known


def within(work: Workspace, words: int, inner: int, outer: int) -> bool:
    word, width = 0, work.words
    while word < words and not work.visited[inner * width + word] & ~work.visited[outer * width + word]:
        word += 1
    return word == words


def least_cost_of(graph: Any, query: Query, work: Workspace, arrival: int, cost: float, hours: float) -> float:
    if graph.arrival_node[arrival] == query.destination:
        return cost + window_cost(query, hours)
    return cost_bound(query, work.to_go, arrival, cost, hours)


def hopeless(
    ask: Question,
    work: Workspace,
    arrival: int,
    label: int,
    least_cost: float,
    kg: float,
    hours: float,
    reliability: float,
) -> bool:
    """Whether the deadline, or a solution already found, leaves nothing to gain. `label` lends its bit set."""
    query, amounts = ask.query, work.amounts
    least_hours, least_kg = hours + work.to_go[5 * arrival + 2], kg + work.to_go[5 * arrival]
    if least_hours > ask.timing.deadline_h + SLACK_H:
        return True
    for at in range(work.counts[GOALS] - 1, -1, -1):
        goal = work.goals[at]
        goal_cost, goal_hours = amounts[AMOUNTS * goal], amounts[AMOUNTS * goal + 2]
        no_later = goal_hours <= least_hours + NOISE * (1e3 + least_hours)
        if least_cost < goal_cost * (1 - NOISE) or (ask.timing.with_time and not no_later):
            continue
        if not within(work, ask.tolls.words, goal, label):
            continue
        dearer = least_cost > goal_cost * (1 + CLEAR) + query.resolution
        dirtier = least_kg > amounts[AMOUNTS * goal + 1] * (1 + CLEAR) + query.resolution
        slower = ask.timing.with_time and least_hours > goal_hours * (1 + CLEAR) + 1e-6
        goal_reliability = amounts[AMOUNTS * goal + 3]
        if dearer or dirtier or slower or reliability < goal_reliability:
            return True
        if reliability == goal_reliability and no_later:
            return True
    return False


def above_ceiling(
    ask: Question, work: Workspace, arrival: int, cost: float, kg: float, hours: float, paid: float
) -> bool:
    query, tolls = ask.query, ask.tolls
    if tolls.ceiling == inf:
        return False
    so_far = cost + (1 - tolls.in_cost) * paid + tolls.per_kg * kg
    late = query.penalty_rate * max(0.0, hours + work.to_go[5 * arrival + 2] - query.closes_h)
    least = max(cost_bound(query, work.to_go, arrival, so_far, hours), so_far + tolls.to_go[arrival] + late)
    return bool(least > tolls.ceiling)


def reaches(known: Known, heights: Array, at: int) -> bool:
    plane = 0
    while plane < known.planes and known.least[plane] <= heights[known.planes * at + plane]:
        plane += 1
    return plane == known.planes


def outclassed(
    ask: Question, work: Workspace, arrival: int, place: int, least_cost: float, cost: float, kg: float, hours: float
) -> bool:
    """Whether the routes that are known beat every completion. `place` is negative unless a departure just ended."""
    known = ask.known
    if not known.planes:
        return False
    vertex = arrival if place < 0 else known.vertex[place]
    for plane in range(known.planes):
        so_far = cost + known.weights[2 * plane] * kg + known.weights[2 * plane + 1] * (hours - ask.query.closes_h)
        known.least[plane] = so_far + known.to_go[known.planes * vertex + plane]
    least_kg, notch, high = kg + work.to_go[5 * arrival], 0, len(known.notch_kg)
    while notch < high:
        middle = (notch + high) >> 1
        notch, high = (middle + 1, high) if known.notch_kg[middle] < least_kg else (notch, middle)
    while notch < len(known.notch_kg) and known.notch_cost[notch] >= least_cost:
        if notch % BLOCK == 0 and not reaches(known, known.block_heights, notch // BLOCK):
            notch += BLOCK
        elif reaches(known, known.heights, notch):
            return False
        else:
            notch += 1
    return True


def figures(ask: Question, work: Workspace, arrival: int, label: int) -> tuple[float, float, float]:
    cost, hours, timing = work.amounts[AMOUNTS * label], work.amounts[AMOUNTS * label + 2], ask.timing
    on_demand = cost + window_cost(ask.query, hours + work.to_go[5 * arrival + 2])
    if timing.rough:
        return cost + ask.query.penalty_rate * hours, 0.0, 0.0
    if timing.time_binds:
        return on_demand, cost + timing.dearest_waiting * max(0.0, timing.horizon_h - hours), hours
    return on_demand, cost + ask.query.penalty_rate * hours, 0.0


def dominated(ask: Question, work: Workspace, state: int, arrival: int, label: int) -> bool:
    """Whether a settled label in this state, and so one with no more emissions, is as good for every completion.

    A label that is no later can follow the other's completion. If that is all on demand, the gap between the two is
    widest where it is fastest, since the window cost is convex (the first figure). Otherwise it boards the same
    departure, and pays at most the dearest waiting rate for being early (the second figure).
    """
    fast, slow, time = figures(ask, work, arrival, label)
    pool, amounts, resolution = work.pool, work.amounts, ask.query.resolution
    start, size = work.bucket[3 * state], work.bucket[3 * state + 1]
    fast_limit, slow_limit, time_limit = fast * (1 + NOISE), slow * (1 + NOISE), time * (1 + NOISE)
    work.counts[COMPARISONS] += size
    for entry in range(POOL_WIDTH * (start + size - 1), POOL_WIDTH * start - 1, -POOL_WIDTH):
        if (pool[entry] > fast_limit) | (pool[entry + 1] > slow_limit) | (pool[entry + 2] > time_limit):
            continue
        other = int(pool[entry + 3])
        if not within(work, work.words, other, label):
            continue
        margin = CLEAR * (fast + slow + work.to_go[5 * arrival + 1]) + resolution
        if pool[entry] < fast - margin and pool[entry + 1] < slow - margin:
            return True
        kg = amounts[AMOUNTS * label + 1]
        if amounts[AMOUNTS * other + 1] < kg - CLEAR * (kg + work.to_go[5 * arrival]) - resolution:
            return True
        no_later = amounts[AMOUNTS * other + 2] <= amounts[AMOUNTS * label + 2] * (1 + NOISE)
        if no_later and amounts[AMOUNTS * other + 3] >= amounts[AMOUNTS * label + 3]:
            return True
    return False


def settle(ask: Question, work: Workspace, state: int, arrival: int, label: int) -> None:
    """Adds a label to its state's bucket, in place of those that can no longer dominate much that it does not."""
    fast, slow, time = figures(ask, work, arrival, label)
    pool, bucket, amounts = work.pool, work.bucket, work.amounts
    start, size, room = bucket[3 * state], bucket[3 * state + 1], bucket[3 * state + 2]
    if size == room:
        bucket[3 * state], bucket[3 * state + 2] = work.counts[POOL_SIZE], 2 * room + 2
        work.counts[POOL_SIZE] += 2 * room + 2
    end = POOL_WIDTH * bucket[3 * state]
    margin = CLEAR * (fast + slow + work.to_go[5 * arrival + 1]) + ask.query.resolution
    for entry in range(POOL_WIDTH * start, POOL_WIDTH * (start + size), POOL_WIDTH):
        other = int(pool[entry + 3])
        no_worse = (fast <= pool[entry]) & (slow <= pool[entry + 1]) & (time <= pool[entry + 2])
        if no_worse and within(work, work.words, label, other):
            clearly = fast < pool[entry] - margin and slow < pool[entry + 1] - margin
            no_later = amounts[AMOUNTS * label + 2] <= amounts[AMOUNTS * other + 2]
            if clearly or (no_later and amounts[AMOUNTS * label + 3] >= amounts[AMOUNTS * other + 3]):
                continue
        for part in range(POOL_WIDTH):
            pool[end + part] = pool[entry + part]
        end += POOL_WIDTH
    pool[end], pool[end + 1], pool[end + 2], pool[end + 3] = fast, slow, time, float(label)
    bucket[3 * state + 1] = end // POOL_WIDTH + 1 - bucket[3 * state]


def add_goal(ask: Question, work: Workspace, label: int) -> None:
    """Keeps the solutions that may beat a label which the others do not."""
    amounts, kept = work.amounts, 0
    work.solutions[work.counts[SOLUTIONS]] = label
    work.counts[SOLUTIONS] += 1
    for at in range(work.counts[GOALS]):
        goal = work.goals[at]
        no_later = not ask.timing.with_time or amounts[AMOUNTS * label + 2] <= amounts[AMOUNTS * goal + 2]
        if not (
            no_later
            and amounts[AMOUNTS * label] <= amounts[AMOUNTS * goal]
            and within(work, ask.tolls.words, label, goal)
        ):
            work.goals[kept] = goal
            kept += 1
    work.goals[kept] = label
    work.counts[GOALS] = kept + 1


def toll_at(tolls: Tolls, space: int) -> float:
    return float(tolls.toll[space]) if len(tolls.toll) and space != NO_SPACE else 0.0


def bit_at(tolls: Tolls, space: int) -> int:
    return int(tolls.bit[space]) if len(tolls.bit) and space != NO_SPACE else -1


def mark(work: Workspace, label: int, bit: int) -> bool:
    """Sets a bit of a label's set, and tells whether it was set before."""
    if bit < 0:
        return False
    at = label * work.words + bit // BITS
    before = work.visited[at] >> (bit % BITS) & 1
    work.visited[at] |= 1 << (bit % BITS)
    return bool(before)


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
    if node == query.destination:
        row, unloading = ask.rides.unloading[arrival], ask.rides.first_unloading + arrival
        cost, kg = cost + query.transfer_cost[row], kg + query.transfer_kg[row]
        hours, reliability = hours + query.transfer_hours[row], min(reliability, query.transfer_reliability[row])
        if reliability < query.least_reliability:
            return
    toll = toll_at(tolls, change) + toll_at(tolls, step) + toll_at(tolls, unloading)
    cost, paid = cost + tolls.in_cost * toll, amounts[AMOUNTS * parent + 4] + toll
    bound = least_cost_of(graph, query, work, arrival, cost, hours)
    if hopeless(ask, work, arrival, parent, bound, kg, hours, reliability):
        return
    if above_ceiling(ask, work, arrival, cost, kg, hours, paid):
        return
    label = counts[FREE_LABEL] if counts[FREE_LABEL] >= 0 else counts[LABELS]
    if work.words:
        for word in range(work.words):
            work.visited[label * work.words + word] = work.visited[parent * work.words + word]
        if mark(work, label, work.node_bit[node]):
            return
        mark(work, label, bit_at(tolls, change))
        mark(work, label, bit_at(tolls, step))
        mark(work, label, bit_at(tolls, unloading))
    at = AMOUNTS * label
    amounts[at], amounts[at + 1], amounts[at + 2], amounts[at + 3], amounts[at + 4] = cost, kg, hours, reliability, paid
    place = step - len(graph.link_id) if state == arrival else -1
    if outclassed(ask, work, arrival, place, bound, cost, kg, hours) or dominated(ask, work, state, arrival, label):
        return
    if label == counts[LABELS]:
        counts[LABELS] += 1
    else:
        counts[FREE_LABEL] = work.trail[3 * label + 1]
    work.trail[3 * label], work.trail[3 * label + 1], work.trail[3 * label + 2] = state, parent, step
    # The offset rounds the noise away. Of labels with equal emissions the cheaper goes first, and then the earlier.
    push(work.heap, counts[HEAP_SIZE], kg + work.to_go[5 * arrival] + work.best[3], bound + CLEAR * hours, float(label))
    counts[HEAP_SIZE] += 1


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
    goes_on = rides.onward[2 * place] < rides.onward[2 * place + 1]
    for aboard in range(2 if goes_on and graph.arrival_node[arrival] != ask.query.destination else 1):
        if aboard:
            state = len(graph.arrival_node) + rides.onward[2 * place]
            hours = (rides.leaves_s[rides.by_trip[rides.onward[2 * place]]] - timing.start_s) / 3600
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
        storing = query.storage_rate if arrives + work.to_go[5 * arrival + 2] < query.opens_h else 0.0
        step = len(graph.link_id) + place
        plain = rides.trip[place] < 0 and toll_at(ask.tolls, step) == 0 and bit_at(ask.tolls, step) < 0
        if plain and paying >= max(timing.dearest_waiting, storing):
            return
        if leaves >= timing.steady_from_h and paying >= storing:  # Whatever follows could follow a week earlier.
            until = min(until, leaves + WEEK_H - 1e-5)


def extend(graph: Any, ask: Question, work: Workspace, parent: int, departure: int, row: int, change: int) -> None:
    """Goes on by each link of a departure that is reached from `parent` through transfer `row`."""
    query, rides, timing, at = ask.query, ask.rides, ask.timing, AMOUNTS * parent
    cost, kg_before = work.amounts[at] + query.transfer_cost[row], work.amounts[at + 1] + query.transfer_kg[row]
    ready = work.amounts[at + 2] + query.transfer_hours[row]
    level_before = min(work.amounts[at + 3], query.transfer_reliability[row])
    for link in range(graph.departure_link_start[departure], graph.departure_link_start[departure + 1]):
        arrival, kg = graph.link_arrival[link], kg_before + timing.link_kg[link]
        if min(level_before, query.link_reliability[link]) < query.least_reliability or work.to_go[5 * arrival] == inf:
            continue
        if not rides.link_scheduled[link]:
            total, hours = cost + timing.link_cost[link], ready + graph.link_hours[link]
            level = min(level_before, query.link_reliability[link])
            queue(graph, ask, work, parent, change, link, arrival, arrival, total, kg, hours, level)
        for series in range(rides.link_series[2 * link], rides.link_series[2 * link + 1]):
            terms = rides.terms[rides.series_start[series]]
            level = min(level_before, timing.terms_reliability[terms])
            if level >= query.least_reliability:
                board(graph, ask, work, parent, change, link, series, cost + timing.terms_cost[terms], kg, ready, level)


def stay_aboard(graph: Any, ask: Question, work: Workspace, parent: int, came_on: int) -> None:
    rides, timing, amounts = ask.rides, ask.timing, work.amounts
    for at in range(rides.onward[2 * came_on], rides.onward[2 * came_on + 1]):
        place = rides.by_trip[at]
        link, terms = rides.link[place], rides.terms[place]
        level = min(amounts[AMOUNTS * parent + 3], timing.terms_reliability[terms])
        if link >= 0 and level >= ask.query.least_reliability and work.to_go[5 * graph.link_arrival[link]] < inf:
            cost, kg = amounts[AMOUNTS * parent] + timing.terms_cost[terms], amounts[AMOUNTS * parent + 1]
            ride(graph, ask, work, parent, NO_SPACE, place, cost, kg + timing.link_kg[link], level)


def search(graph: Any, ask: Question, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    query, rides, counts, amounts, heap = ask.query, ask.rides, work.counts, work.amounts, work.heap
    pause_at, links = counts[COMPARISONS] + effort, len(graph.link_id)
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        label = int(heap[2])
        state, step, at = work.trail[3 * label], work.trail[3 * label + 2], AMOUNTS * label
        pool_needed = 0 if state == START else 2 * work.bucket[3 * state + 2] + 2
        if (
            AMOUNTS * (counts[LABELS] + graph.most_links_per_node) >= len(amounts)
            or 3 * (counts[HEAP_SIZE] + graph.most_links_per_node + 1) >= len(heap)
            or POOL_WIDTH * (counts[POOL_SIZE] + pool_needed) >= len(work.pool)
            or counts[SOLUTIONS] == len(work.solutions)
        ):
            return NEEDS_ROOM
        counts[HEAP_SIZE] -= 1
        counts[COMPARISONS] += 10
        drop_top(heap, counts[HEAP_SIZE])
        if state == START:
            first, last = graph.node_departure_start[query.origin], graph.node_departure_start[query.origin + 1]
        else:
            arrival = graph.link_arrival[step if step < links else rides.link[step - links]]
            bound = least_cost_of(graph, query, work, arrival, amounts[at], amounts[at + 2])
            if hopeless(
                ask, work, arrival, label, bound, amounts[at + 1], amounts[at + 2], amounts[at + 3]
            ) or dominated(ask, work, state, arrival, label):
                work.trail[3 * label + 1] = counts[FREE_LABEL]
                counts[FREE_LABEL] = label
                continue
            if graph.arrival_node[arrival] == query.destination:
                amounts[at] += window_cost(query, amounts[at + 2])
                add_goal(ask, work, label)
                continue
            settle(ask, work, state, arrival, label)
            if state != arrival:
                stay_aboard(graph, ask, work, label, step - links)
                continue
            first, last = graph.arrival_turn_start[arrival], graph.arrival_turn_start[arrival + 1]
        for choice in range(first, last):
            departure = choice if state == START else graph.turn_departure[choice]
            row = rides.loading[choice] if state == START else rides.turn_change[choice]
            if row >= 0:
                change = choice + (rides.first_loading if state == START else rides.first_turn)
                extend(graph, ask, work, label, departure, row, change)
    return FINISHED


INNER: tuple[Any, ...] = (
    within,
    least_cost_of,
    hopeless,
    above_ceiling,
    figures,
    dominated,
    settle,
    add_goal,
    toll_at,
    bit_at,
    mark,
)
INNER += (reaches, outclassed, queue, ride, first_to_board, board, extend, stay_aboard)
