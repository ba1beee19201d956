"""The inner loops of the label search: one source that runs as plain Python or compiled by Numba (see `backend`).

Nothing here allocates, and every array is flat, so the same code works on NumPy arrays and on memoryviews of them.
All amounts are per TEU. Numba's cache watches only an entry point's own file, so after changing this one, touch
`timed_kernel.py` and `pairs/kernel.py` too.
"""

from math import inf
from typing import Any, NamedTuple

from .visits import BITS

Array = Any
"""A NumPy array when compiled, a memoryview when interpreted."""

# What `search` returns.
FINISHED, PAUSED, NEEDS_ROOM = 0, 1, 2

# Places in `Workspace.counts`.
LABELS, FREE_LABEL, HEAP_SIZE, POOL_SIZE, SOLUTIONS, COMPARISONS, GOALS = range(7)

START = -1
"""The arrival of the first label: at the origin, on no mode yet."""

NOISE = 1e-14
"""Relative error of a sum. A label no more than this worse than another is no worse."""

CLEAR = 1e-9
"""A label better by this share ends in a strictly better point, so reliability need not break a tie."""


class Query(NamedTuple):
    """One order at one level. A rate of zero switches its end of the window off."""

    origin: int
    destination: int
    least_reliability: float
    link_reliability: Array
    transfer_reliability: Array
    transfer_cost: Array
    transfer_hours: Array
    transfer_kg: Array
    opens_h: float
    closes_h: float
    storage_rate: float
    penalty_rate: float
    safe_storage_rate: float
    """At most the storage rate, and no step costs less than this per hour."""
    resolution: float

    def on_transfers(self, rows: Array) -> "Query":
        """With these rows as its transfers. Not for use in a kernel."""
        return self._replace(
            transfer_reliability=self.transfer_reliability[rows],
            transfer_cost=self.transfer_cost[rows],
            transfer_hours=self.transfer_hours[rows],
            transfer_kg=self.transfer_kg[rows],
        )


class Workspace(NamedTuple):
    """The whole state of a search, so that it can pause and go on."""

    counts: Array
    best: Array
    """Cost, kg and reliability of the cheapest solution so far, and the offset that rounds heap keys."""
    to_go: Array
    """5 per arrival: least kg, cost, hours, cost + penalty_rate·hours, cost − safe_storage_rate·hours."""
    node_bit: Array
    """A tracked node's place in the bit sets; -1 for other nodes."""
    words: int
    amounts: Array
    """4 per label: cost, kg, hours, reliability."""
    trail: Array
    """3 per label: arrival, parent label (or next free label), link."""
    visited: Array
    """`words` per label."""
    heap: Array
    """3 per entry: bound on kg, bound on cost, label."""
    bucket: Array
    """3 per arrival: start, size and room of its settled labels in `pool`."""
    pool: Array
    """3 per entry: cost if the rest is fast, cost if it is slow, label."""
    solutions: Array
    goals: Array
    """For `timed_kernel`: the solutions that can still beat a label."""


def push(heap: Array, size: int, first: float, second: float, item: float) -> None:
    at = size
    while at > 0:
        up = 3 * ((at - 1) >> 1)
        if heap[up] < first or (heap[up] == first and heap[up + 1] <= second):
            break
        heap[3 * at], heap[3 * at + 1], heap[3 * at + 2] = heap[up], heap[up + 1], heap[up + 2]
        at = (at - 1) >> 1
    heap[3 * at], heap[3 * at + 1], heap[3 * at + 2] = first, second, item


def drop_top(heap: Array, size: int) -> None:
    """Removes the top of a heap that has `size` entries left afterwards."""
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        left, right = heap[3 * child], heap[3 * child + 3]
        child += (right < left) | ((right == left) & (heap[3 * child + 4] < heap[3 * child + 1]))
        if child == size:
            child -= 1
        heap[3 * at], heap[3 * at + 1], heap[3 * at + 2] = heap[3 * child], heap[3 * child + 1], heap[3 * child + 2]
        at = child
    # The hole has sunk to a leaf; the last entry nearly always belongs close to there.
    push(heap, at, heap[3 * size], heap[3 * size + 1], heap[3 * size + 2])


def distances(
    graph: Any, query: Query, per_cost: float, per_hour: float, per_kg: float, least: Array, leaving: Array, heap: Array
) -> None:
    """Reverse Dijkstra: fills `least` (per arrival) and `leaving` (per departure), which start out infinite."""
    size = 0
    for arrival in range(len(least)):
        if graph.arrival_node[arrival] == query.destination:
            least[arrival] = 0.0
            push(heap, size, 0.0, 0.0, float(arrival))
            size += 1
    while size > 0:
        distance, arrival = heap[0], int(heap[2])
        size -= 1
        drop_top(heap, size)
        if distance > least[arrival]:
            continue
        for at in range(graph.arrival_link_start[arrival], graph.arrival_link_start[arrival + 1]):
            link = graph.arriving_link[at]
            departure = graph.link_departure[link]
            if leaving[departure] <= distance or query.link_reliability[link] < query.least_reliability:
                continue
            weight = per_cost * graph.link_cost[link] + per_hour * graph.link_hours[link] + per_kg * graph.link_kg[link]
            onward = distance + max(weight, 0.0)
            if onward >= leaving[departure]:
                continue
            leaving[departure] = onward
            if graph.departure_node[departure] == query.origin:
                continue
            for place in range(graph.departure_turn_start[departure], graph.departure_turn_start[departure + 1]):
                turn = graph.departing_turn[place]
                row, before = graph.turn_transfer[turn], graph.turn_arrival[turn]
                weight = per_cost * query.transfer_cost[row] + per_hour * query.transfer_hours[row]
                total = onward + max(weight + per_kg * query.transfer_kg[row], 0.0)
                if total < least[before] and query.transfer_reliability[row] >= query.least_reliability:
                    least[before] = total
                    push(heap, size, total, 0.0, float(before))
                    size += 1


def window_cost(query: Query, hours: float) -> float:
    early, late = max(0.0, query.opens_h - hours), max(0.0, hours - query.closes_h)
    return query.storage_rate * early + query.penalty_rate * late


def cost_bound(query: Query, to_go: Array, arrival: int, cost: float, hours: float) -> float:
    """No completion of a label costs less than this."""
    at = 5 * arrival
    surely_late: float = to_go[at + 1] + query.penalty_rate * max(0.0, hours + to_go[at + 2] - query.closes_h)
    if_late: float = to_go[at + 3] + query.penalty_rate * (hours - query.closes_h)
    if_early: float = to_go[at + 4] + query.safe_storage_rate * (query.opens_h - hours)
    return cost + max(surely_late, if_late, if_early)


def beaten(query: Query, best: Array, least_cost: float, least_kg: float, reliability: float) -> bool:
    """Whether a solution already found makes this label pointless. Solutions come in rising order of emissions."""
    if least_cost < best[0] * (1 - NOISE):
        return False
    dearer = least_cost > best[0] * (1 + CLEAR) + query.resolution
    dirtier = least_kg > best[1] * (1 + CLEAR) + query.resolution
    return bool(dearer | dirtier | (reliability <= best[2]))


def visits_within(visited: Array, words: int, inner: int, outer: int) -> bool:
    word = 0
    while word < words and not visited[inner * words + word] & ~visited[outer * words + word]:
        word += 1
    return word == words


def dominated(query: Query, work: Workspace, arrival: int, label: int, fast: float, slow: float, bound: float) -> bool:
    """Whether a settled label at this arrival, and so one with no more emissions, is as good for every completion.

    The window cost is convex in time, so the gap between two labels changes monotonically with the time still to go.
    It is enough to compare them on the fastest completion (`fast`) and on an endlessly slow one (`slow`).
    """
    start, size = work.bucket[3 * arrival], work.bucket[3 * arrival + 1]
    fast_limit, slow_limit = fast * (1 + NOISE), slow * (1 + NOISE)
    work.counts[COMPARISONS] += size
    for entry in range(start + size - 1, start - 1, -1):
        other_fast, other_slow = work.pool[3 * entry], work.pool[3 * entry + 1]
        if (other_fast > fast_limit) | (other_slow > slow_limit):
            continue
        other = int(work.pool[3 * entry + 2])
        if not visits_within(work.visited, work.words, other, label):
            continue
        margin = CLEAR * (bound + slow) + query.resolution
        if other_fast < fast - margin and other_slow < slow - margin:
            return True
        kg = work.amounts[4 * label + 1]
        greener = work.amounts[4 * other + 1] < kg - CLEAR * (kg + work.to_go[5 * arrival]) - query.resolution
        if greener or work.amounts[4 * other + 3] >= work.amounts[4 * label + 3]:
            return True
    return False


def settle(query: Query, work: Workspace, arrival: int, label: int, fast: float, slow: float, bound: float) -> None:
    """Adds a label to its arrival's bucket, in place of those that can no longer dominate anything it does not."""
    pool, bucket = work.pool, work.bucket
    start, size, room = bucket[3 * arrival], bucket[3 * arrival + 1], bucket[3 * arrival + 2]
    end = start
    if size == room:
        end = work.counts[POOL_SIZE]
        bucket[3 * arrival], bucket[3 * arrival + 2] = end, 2 * room + 2
        work.counts[POOL_SIZE] += 2 * room + 2
    margin = CLEAR * (bound + slow) + query.resolution
    for entry in range(start, start + size):
        other_fast, other_slow, other = pool[3 * entry], pool[3 * entry + 1], int(pool[3 * entry + 2])
        if fast <= other_fast and slow <= other_slow and visits_within(work.visited, work.words, label, other):
            clearly = fast < other_fast - margin and slow < other_slow - margin
            if clearly or work.amounts[4 * label + 3] >= work.amounts[4 * other + 3]:
                continue
        pool[3 * end], pool[3 * end + 1], pool[3 * end + 2] = other_fast, other_slow, float(other)
        end += 1
    pool[3 * end], pool[3 * end + 1], pool[3 * end + 2] = fast, slow, float(label)
    bucket[3 * arrival + 1] = end + 1 - bucket[3 * arrival]


def extend(graph: Any, query: Query, work: Workspace, parent: int, departure: int, row: int) -> None:
    """Queues a label for each link of a departure that is reached from `parent` through transfer `row`."""
    counts, amounts, to_go, words = work.counts, work.amounts, work.to_go, work.words
    cost_before = amounts[4 * parent] + query.transfer_cost[row]
    kg_before = amounts[4 * parent + 1] + query.transfer_kg[row]
    hours_before = amounts[4 * parent + 2] + query.transfer_hours[row]
    reliability_before = min(amounts[4 * parent + 3], query.transfer_reliability[row])
    for link in range(graph.departure_link_start[departure], graph.departure_link_start[departure + 1]):
        arrival = graph.link_arrival[link]
        reliability = min(reliability_before, query.link_reliability[link])
        if reliability < query.least_reliability or to_go[5 * arrival] == inf:
            continue
        cost, kg = cost_before + graph.link_cost[link], kg_before + graph.link_kg[link]
        hours = hours_before + graph.link_hours[link]
        node = graph.arrival_node[arrival]
        fast = cost + window_cost(query, hours + to_go[5 * arrival + 2])
        bound = fast if node == query.destination else cost_bound(query, to_go, arrival, cost, hours)
        if beaten(query, work.best, bound, kg + to_go[5 * arrival], reliability):
            continue
        label = counts[FREE_LABEL] if counts[FREE_LABEL] >= 0 else counts[LABELS]
        if words:
            for word in range(words):
                work.visited[label * words + word] = work.visited[parent * words + word]
            bit = work.node_bit[node]
            if bit >= 0:
                if work.visited[label * words + bit // BITS] >> (bit % BITS) & 1:
                    continue
                work.visited[label * words + bit // BITS] |= 1 << (bit % BITS)
        amounts[4 * label], amounts[4 * label + 1] = cost, kg
        amounts[4 * label + 2], amounts[4 * label + 3] = hours, reliability
        if dominated(query, work, arrival, label, fast, cost + query.penalty_rate * hours, bound):
            continue
        if label == counts[LABELS]:
            counts[LABELS] += 1
        else:
            counts[FREE_LABEL] = work.trail[3 * label + 1]
        work.trail[3 * label], work.trail[3 * label + 1], work.trail[3 * label + 2] = arrival, parent, link
        # Adding the offset rounds the noise away, so that labels with equal emissions are ordered by cost.
        push(work.heap, counts[HEAP_SIZE], kg + to_go[5 * arrival] + work.best[3], bound, float(label))
        counts[HEAP_SIZE] += 1


def search(graph: Any, query: Query, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    counts, amounts, heap, best = work.counts, work.amounts, work.heap, work.best
    pause_at = counts[COMPARISONS] + effort
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        bound, label = heap[1], int(heap[2])
        arrival = work.trail[3 * label]
        pool_needed = 0 if arrival == START else 2 * work.bucket[3 * arrival + 2] + 2
        if (
            4 * (counts[LABELS] + graph.most_links_per_node) >= len(amounts)
            or 3 * (counts[HEAP_SIZE] + graph.most_links_per_node + 1) >= len(heap)
            or 3 * (counts[POOL_SIZE] + pool_needed) >= len(work.pool)
            or counts[SOLUTIONS] == len(work.solutions)
        ):
            return NEEDS_ROOM
        counts[HEAP_SIZE] -= 1
        counts[COMPARISONS] += 10
        drop_top(heap, counts[HEAP_SIZE])
        if arrival == START:
            first, last = graph.node_departure_start[query.origin], graph.node_departure_start[query.origin + 1]
        else:
            cost, kg = amounts[4 * label], amounts[4 * label + 1]
            hours, reliability = amounts[4 * label + 2], amounts[4 * label + 3]
            fast = cost + window_cost(query, hours + work.to_go[5 * arrival + 2])
            slow = cost + query.penalty_rate * hours
            if beaten(query, best, bound, kg + work.to_go[5 * arrival], reliability) or dominated(
                query, work, arrival, label, fast, slow, bound
            ):
                work.trail[3 * label + 1] = counts[FREE_LABEL]
                counts[FREE_LABEL] = label
                continue
            if graph.arrival_node[arrival] == query.destination:
                best[0], best[1], best[2] = bound, kg, reliability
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


def trace(trail: Array, label: int, links: Array) -> int:
    """Writes a label's links, last first, as far as `links` has room, and returns how many there are."""
    count = 0
    while trail[3 * label] != START:
        if count < len(links):
            links[count] = trail[3 * label + 2]
        count += 1
        label = trail[3 * label + 1]
    return count


INNER = (push, drop_top, window_cost, cost_bound, beaten, visits_within, dominated, settle, extend)
"""The functions that the entry points call; Numba has to be told of them."""
