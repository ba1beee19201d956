"""The plain kernel: the label search where all links are on demand. A label's state is its arrival."""

from math import inf
from typing import Any

from .backend import Array
from .bounds import HOURS_TO_GO, KG_TO_GO, TO_GO, cost_bound
from .heap import ITEM, TIE, drop_top
from .query import CLEAR, NOISE, Query, window_cost
from .visits import inherit, mark, within
from .workspace import (
    BEST_COST,
    BEST_KG,
    BEST_RELIABILITY,
    BUCKET,
    COMPARISONS,
    COST,
    FINISHED,
    FIRST,
    FREE_LABEL,
    HEAP_SIZE,
    HOURS,
    KG,
    LABELS,
    NEEDS_ROOM,
    PAUSED,
    RELIABILITY,
    ROOM,
    SIZE,
    SOLUTIONS,
    START,
    STATE,
    TRAIL,
    Workspace,
    enqueue,
    needs_room,
    release,
    widen,
)

AMOUNTS = RELIABILITY + 1
POOL_WIDTH = 3
FAST, SLOW, LABEL = range(POOL_WIDTH)
"""Per settled label: its cost if the rest is fast, and if it is slow."""


def beaten(query: Query, best: Array, least_cost: float, least_kg: float, reliability: float) -> bool:
    """Whether a solution already found makes this label pointless. Solutions come in rising order of emissions."""
    if least_cost < best[BEST_COST] * (1 - NOISE):
        return False
    dearer = least_cost > best[BEST_COST] * (1 + CLEAR) + query.resolution
    dirtier = least_kg > best[BEST_KG] * (1 + CLEAR) + query.resolution
    return bool(dearer | dirtier | (reliability <= best[BEST_RELIABILITY]))


def dominated(query: Query, work: Workspace, arrival: int, label: int, fast: float, slow: float, bound: float) -> bool:
    """Whether a settled label at this arrival, and so one with no more emissions, is as good for every completion.

    The window cost is convex in time, so the gap between two labels changes monotonically with the time still to go.
    It is enough to compare them on the fastest completion (`fast`) and on an endlessly slow one (`slow`).
    """
    pool, span = work.pool, BUCKET * arrival
    first, size = work.bucket[span + FIRST], work.bucket[span + SIZE]
    fast_limit, slow_limit = fast * (1 + NOISE), slow * (1 + NOISE)
    work.counts[COMPARISONS] += size
    for place in range(first + size - 1, first - 1, -1):
        entry = POOL_WIDTH * place
        other_fast, other_slow = pool[entry + FAST], pool[entry + SLOW]
        if (other_fast > fast_limit) | (other_slow > slow_limit):
            continue
        other, words = int(pool[entry + LABEL]), work.words
        if words and not within(work.visited, words, words, other, label):
            continue
        margin = CLEAR * (bound + slow) + query.resolution
        if other_fast < fast - margin and other_slow < slow - margin:
            return True
        amounts, own, others = work.amounts, AMOUNTS * label, AMOUNTS * other
        kg = amounts[own + KG]
        greener = amounts[others + KG] < kg - CLEAR * (kg + work.to_go[TO_GO * arrival + KG_TO_GO]) - query.resolution
        if greener or amounts[others + RELIABILITY] >= amounts[own + RELIABILITY]:
            return True
    return False


def settle(query: Query, work: Workspace, arrival: int, label: int, fast: float, slow: float, bound: float) -> None:
    """Adds a label to its arrival's bucket, in place of those that can no longer dominate anything it does not."""
    pool, bucket, amounts, words, span = work.pool, work.bucket, work.amounts, work.words, BUCKET * arrival
    first, size = bucket[span + FIRST], bucket[span + SIZE]
    if size == bucket[span + ROOM]:
        widen(work, arrival)
    end, margin = POOL_WIDTH * bucket[span + FIRST], CLEAR * (bound + slow) + query.resolution
    for place in range(first, first + size):
        entry = POOL_WIDTH * place
        other_fast, other_slow, other = pool[entry + FAST], pool[entry + SLOW], int(pool[entry + LABEL])
        if fast <= other_fast and slow <= other_slow and within(work.visited, words, words, label, other):
            clearly = fast < other_fast - margin and slow < other_slow - margin
            if clearly or amounts[AMOUNTS * label + RELIABILITY] >= amounts[AMOUNTS * other + RELIABILITY]:
                continue
        pool[end + FAST], pool[end + SLOW], pool[end + LABEL] = other_fast, other_slow, float(other)
        end += POOL_WIDTH
    pool[end + FAST], pool[end + SLOW], pool[end + LABEL] = fast, slow, float(label)
    bucket[span + SIZE] = end // POOL_WIDTH + 1 - bucket[span + FIRST]


def extend(graph: Any, query: Query, work: Workspace, parent: int, departure: int, row: int) -> None:
    """Queues a label for each link of a departure that is reached from `parent` through transfer `row`."""
    counts, amounts, to_go, words, at = work.counts, work.amounts, work.to_go, work.words, AMOUNTS * parent
    cost_before = amounts[at + COST] + query.transfer_cost[row]
    kg_before = amounts[at + KG] + query.transfer_kg[row]
    hours_before = amounts[at + HOURS] + query.transfer_hours[row]
    reliability_before = min(amounts[at + RELIABILITY], query.transfer_reliability[row])
    for link in range(graph.departure_link_start[departure], graph.departure_link_start[departure + 1]):
        arrival = graph.link_arrival[link]
        reliability = min(reliability_before, query.link_reliability[link])
        kg_to_go = to_go[TO_GO * arrival + KG_TO_GO]
        if reliability < query.least_reliability or kg_to_go == inf:
            continue
        cost, kg = cost_before + graph.link_cost[link], kg_before + graph.link_kg[link]
        hours = hours_before + graph.link_hours[link]
        node = graph.arrival_node[arrival]
        fast = cost + window_cost(query, hours + to_go[TO_GO * arrival + HOURS_TO_GO])
        bound = fast if node == query.destination else cost_bound(query, to_go, arrival, cost, hours)
        if beaten(query, work.best, bound, kg + kg_to_go, reliability):
            continue
        label = counts[FREE_LABEL] if counts[FREE_LABEL] >= 0 else counts[LABELS]
        if words:
            inherit(work.visited, words, label, parent)
            if mark(work.visited, words, label, work.node_bit[node]):
                continue
        at = AMOUNTS * label
        amounts[at + COST], amounts[at + KG] = cost, kg
        amounts[at + HOURS], amounts[at + RELIABILITY] = hours, reliability
        if not dominated(query, work, arrival, label, fast, cost + query.penalty_rate * hours, bound):
            enqueue(work, label, arrival, parent, link, kg + kg_to_go, bound)


def search(graph: Any, query: Query, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    counts, amounts, heap, best, to_go = work.counts, work.amounts, work.heap, work.best, work.to_go
    pause_at = counts[COMPARISONS] + effort
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        bound, label = heap[TIE], int(heap[ITEM])
        arrival = work.trail[TRAIL * label + STATE]
        if needs_room(work, AMOUNTS, POOL_WIDTH, graph.most_links_per_node, arrival, 0):
            return NEEDS_ROOM
        counts[HEAP_SIZE] -= 1
        counts[COMPARISONS] += 10
        drop_top(heap, counts[HEAP_SIZE])
        if arrival == START:
            first, last = graph.node_departure_start[query.origin], graph.node_departure_start[query.origin + 1]
        else:
            at, ahead = AMOUNTS * label, TO_GO * arrival
            cost, kg = amounts[at + COST], amounts[at + KG]
            hours, reliability = amounts[at + HOURS], amounts[at + RELIABILITY]
            fast = cost + window_cost(query, hours + to_go[ahead + HOURS_TO_GO])
            slow = cost + query.penalty_rate * hours
            is_beaten = beaten(query, best, bound, kg + to_go[ahead + KG_TO_GO], reliability)
            if is_beaten or dominated(query, work, arrival, label, fast, slow, bound):
                release(work, label)
                continue
            if graph.arrival_node[arrival] == query.destination:
                best[BEST_COST], best[BEST_KG], best[BEST_RELIABILITY] = bound, kg, reliability
                work.solutions[counts[SOLUTIONS]] = label
                counts[SOLUTIONS] += 1
                continue
            settle(query, work, arrival, label, fast, slow, bound)
            first, last = graph.arrival_turn_start[arrival], graph.arrival_turn_start[arrival + 1]
        for choice in range(first, last):
            departure = choice if arrival == START else graph.turn_departure[choice]
            row = 0 if arrival == START else graph.turn_transfer[choice]
            if query.transfer_reliability[row] >= query.least_reliability:
                extend(graph, query, work, label, departure, row)
    return FINISHED
