"""The inner loops for two figures per label (BOA*: Hernández Ulloa and others, 2020).

Labels are settled in rising order of their emission bound, so one is beaten exactly if it costs no less than the last
that was settled at its vertex. They wait in buckets by that bound, and only the current bucket is kept in a heap. Most
are found to be beaten when their bucket's turn comes, and never enter it.
"""

from math import inf
from typing import Any, NamedTuple

from ..backend import Array
from ..heap import ITEM, drop_top, push
from ..query import NOISE
from ..workspace import FINISHED, NEEDS_ROOM, PAUSED
from .chains import KINDS, MAJOR, MINOR

TOO_CLOSE = 3
"""From `search`: two labels differ by more than rounding, but too little to tell which will be reported."""

# Places in `Workspace.counts`.
WAITING, FREE_LABEL, HEAP_SIZE, SETTLED, SOLUTIONS, BUCKET = range(6)

# Places in a waiting label.
WIDTH = 7
COST, KG, RELIABILITY, VERTEX, EDGE, PARENT, NEXT = range(WIDTH)

FAR, NEAR = 1, 2


class Edges(NamedTuple):
    """The edges by one of their ends, with their figures for one order."""

    start: Array
    other_end: Array
    cost: Array
    kg: Array
    reliability: Array
    least_reliability: float
    is_open: Array
    """By vertex. A minor edge is used if both its ends are."""


class Sweep(NamedTuple):
    """The state of a backward pass, by vertex."""

    least: Array
    other: Array
    """The other figure, along the way that gives the least."""
    state: Array
    """FAR or NEAR while it waits, and otherwise 0."""
    near: Array
    """A ring, whose length is a power of two."""
    far: Array


class Workspace(NamedTuple):
    counts: Array
    kg_to_go: Array
    cost_to_go: Array
    last_cost: Array
    """By vertex, of the last label that was settled there. All goals share the place behind the vertices."""
    last_kg: Array
    last_reliability: Array
    first_goal: int
    goals: int
    cost_margin: float
    """A label that is dearer by this ends in a strictly dearer route."""
    kg_margin: float
    most_kg: float
    offset: float
    """Adding it rounds the noise away, so that labels with equal emissions are ordered by cost."""
    first_key: float
    buckets_per_kg: float
    buckets: Array
    labels: Array
    heap: Array
    settled_edge: Array
    settled_parent: Array
    solutions: Array
    most_edges: int


def open_around(start: Array, other_end: Array, is_major: Array, vertex: int, is_open: Array, stack: Array) -> None:
    """Opens the chain or dead end in which a vertex lies, as far as these edges lead, and its major neighbours."""
    is_open[vertex], stack[0] = True, vertex
    size = 0 if is_major[vertex] else 1
    while size:
        size -= 1
        at = stack[size]
        for edge in range(start[KINDS * at + MINOR], start[KINDS * (at + 1)]):
            onward = other_end[edge]
            if not is_open[onward]:
                is_open[onward], stack[size] = True, onward
                size += not is_major[onward]


def backwards(into: Edges, by_kg: bool, sweep: Sweep, size: int, origin: int, most: float) -> int:
    """Distances to the goals on one figure. It stops past `most`, or at the origin if that is not negative, and
    returns the size of the far pile to go on from.

    A heap would cost more than it saves. The frontier moves by a stride at a time, and the vertices within that are
    corrected in turn until none improves (the near-far method of Davidson, Baxter, Garland and Owens, 2014)."""
    first, second = (into.kg, into.cost) if by_kg else (into.cost, into.kg)
    least, other, state, near, far = sweep.least, sweep.other, sweep.state, sweep.near, sweep.far
    start, stride, ring = into.start, 0.0, len(near) - 1
    while size:
        lowest, highest, kept = inf, 0.0, 0
        for at in range(size):
            far[kept] = vertex = far[at]
            if state[vertex] == FAR:
                lowest, highest, kept = min(lowest, least[vertex]), max(highest, least[vertex]), kept + 1
        if not kept or lowest > most or (origin >= 0 and lowest >= least[origin]):
            return kept
        stride = stride or (highest - lowest) / 4
        frontier, size, taken, queued = lowest + stride, 0, 0, 0
        for at in range(kept):
            far[size] = near[queued] = vertex = far[at]
            is_near = least[vertex] <= frontier
            state[vertex], size, queued = FAR + is_near, size + 1 - is_near, queued + is_near
        while taken < queued:
            vertex = near[taken & ring]
            taken, state[vertex], distance, at = taken + 1, 0, least[vertex], KINDS * vertex
            minor = start[at + MINOR]
            for edge in range(start[at + MAJOR], start[at + KINDS] if into.is_open[vertex] else minor):
                tail, total = into.other_end[edge], distance + first[edge]
                if total >= least[tail] or into.reliability[edge] < into.least_reliability:
                    continue
                if edge >= minor and not into.is_open[tail]:
                    continue
                least[tail], other[tail] = total, other[vertex] + second[edge]
                is_near, was = total <= frontier, state[tail]
                near[queued & ring] = far[size] = tail
                queued, size = queued + (is_near & (was != NEAR)), size + ((not is_near) & (was == 0))
                state[tail] = FAR + is_near
        # Too long a stride corrects vertices many times, and too short a one sifts the pile for nothing.
        stride *= 0.8 if 2 * taken > kept else 1.25
    return 0


def beaten_at(work: Workspace, place: int, cost: float, kg: float, reliability: float) -> bool:
    """By the last label settled there, which emits no more. Of two that tie, the more reliable wins."""
    if cost < work.last_cost[place] * (1 - NOISE):
        return False
    if cost > work.last_cost[place] + work.cost_margin:
        return True
    return bool((kg > work.last_kg[place] + work.kg_margin) | (reliability <= work.last_reliability[place]))


def is_beaten(work: Workspace, vertex: int, cost: float, kg: float, reliability: float) -> bool:
    return beaten_at(work, vertex, cost, kg, reliability) or beaten_at(
        work, len(work.kg_to_go), cost + work.cost_to_go[vertex], kg + work.kg_to_go[vertex], reliability
    )


def release(work: Workspace, label: int) -> None:
    work.labels[WIDTH * label + NEXT] = work.counts[FREE_LABEL]
    work.counts[FREE_LABEL] = label


def queue(work: Workspace, label: int, vertex: int, cost: float, kg: float) -> None:
    key = kg + work.kg_to_go[vertex] + work.offset
    bucket = min(int((key - work.first_key) * work.buckets_per_kg), len(work.buckets) - 1)
    if bucket > work.counts[BUCKET]:
        work.labels[WIDTH * label + NEXT], work.buckets[bucket] = work.buckets[bucket], label
    else:
        push(work.heap, work.counts[HEAP_SIZE], key, cost + work.cost_to_go[vertex], float(label))
        work.counts[HEAP_SIZE] += 1


def fill_heap(work: Workspace) -> None:
    """From the next bucket that holds a label that is not beaten."""
    counts, labels = work.counts, work.labels
    while not counts[HEAP_SIZE] and counts[BUCKET] + 1 < len(work.buckets):
        counts[BUCKET] += 1
        label = work.buckets[counts[BUCKET]]
        while label >= 0:
            at = WIDTH * label
            vertex, following = int(labels[at + VERTEX]), int(labels[at + NEXT])
            if is_beaten(work, vertex, labels[at + COST], labels[at + KG], labels[at + RELIABILITY]):
                release(work, label)
            else:
                queue(work, label, vertex, labels[at + COST], labels[at + KG])
            label = following


def extend_pair(out: Edges, work: Workspace, vertex: int, cost: float, kg: float, reliability: float) -> None:
    """From the label that was settled last."""
    counts, labels, start, at = work.counts, work.labels, out.start, KINDS * vertex
    minor = start[at + MINOR]
    for edge in range(start[at + MAJOR], start[at + KINDS] if out.is_open[vertex] else minor):
        head, new_cost, new_kg = out.other_end[edge], cost + out.cost[edge], kg + out.kg[edge]
        new_reliability = min(reliability, out.reliability[edge])
        if new_reliability < out.least_reliability or is_beaten(work, head, new_cost, new_kg, new_reliability):
            continue
        if new_kg + work.kg_to_go[head] > work.most_kg or (edge >= minor and not out.is_open[head]):
            continue
        label = counts[FREE_LABEL]
        if label >= 0:
            counts[FREE_LABEL] = int(labels[WIDTH * label + NEXT])
        else:
            label = counts[WAITING]
            counts[WAITING] += 1
        at = WIDTH * label
        labels[at + COST], labels[at + KG], labels[at + RELIABILITY] = new_cost, new_kg, new_reliability
        labels[at + VERTEX], labels[at + EDGE], labels[at + PARENT] = head, edge, counts[SETTLED] - 1
        queue(work, label, head, new_cost, new_kg)


def search(out: Edges, work: Workspace, effort: int) -> int:
    """Settles about `effort` labels. The heap has room for all that wait."""
    counts, labels = work.counts, work.labels
    for _ in range(effort):
        if not counts[HEAP_SIZE]:
            fill_heap(work)
            if not counts[HEAP_SIZE]:
                return FINISHED
        if (
            WIDTH * (counts[WAITING] + work.most_edges) > len(labels)
            or counts[SETTLED] == len(work.settled_edge)
            or counts[SOLUTIONS] == len(work.solutions)
        ):
            return NEEDS_ROOM
        label = int(work.heap[ITEM])
        counts[HEAP_SIZE] -= 1
        drop_top(work.heap, counts[HEAP_SIZE])
        at, settled = WIDTH * label, counts[SETTLED]
        vertex = int(labels[at + VERTEX])
        cost, kg, reliability = labels[at + COST], labels[at + KG], labels[at + RELIABILITY]
        release(work, label)
        if is_beaten(work, vertex, cost, kg, reliability):
            continue
        is_goal = 0 <= vertex - work.first_goal < work.goals
        place = len(work.kg_to_go) if is_goal else vertex
        if cost > work.last_cost[place] * (1 + 10 * NOISE):
            return TOO_CLOSE
        work.last_cost[place] = min(cost, work.last_cost[place])
        work.last_kg[place], work.last_reliability[place] = kg, reliability
        work.settled_edge[settled], work.settled_parent[settled] = int(labels[at + EDGE]), int(labels[at + PARENT])
        counts[SETTLED] += 1
        if is_goal:
            work.solutions[counts[SOLUTIONS]] = settled
            counts[SOLUTIONS] += 1
        else:
            extend_pair(out, work, vertex, cost, kg, reliability)
    return PAUSED


def trace_all(work: Workspace, chains: Any, seen: Array, links: Array, ends: Array) -> bool:
    """Writes the links of all solutions, each last first, as far as `links` has room, and where each ends. False if one
    visits a node twice. `seen` is by node: 0, or -1 at the origin."""
    count, is_simple = 0, True
    for number in range(len(ends)):
        label = work.solutions[number]
        while label:
            edge, label = work.settled_edge[label], work.settled_parent[label]
            for step in range(chains.step_start[edge + 1] - 1, chains.step_start[edge] - 1, -1):
                node = chains.step_node[step]
                is_simple &= 0 <= seen[node] <= number
                seen[node] = number + 1
                if count < len(links):
                    links[count] = chains.step_link[step]
                count += 1
        ends[number] = count
    return is_simple
