"""Drives the kernel: sets up its arrays, gives it room, stops it at a limit, and rules out revisits."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints
from ..graph import Graph
from ..limits import Limits
from . import backend, kernel
from .kernel import Query, Workspace

COMPARISONS_PER_LABEL = 500
"""A search that tracks many nodes spends its time comparing, not storing, so comparisons count towards the limit."""

# Comparisons between two looks at the clock and at Ctrl-C: some hundredths of a second either way.
_COMPILED_EFFORT, _INTERPRETED_EFFORT = 3_000_000, 30_000


class Paths(NamedTuple):
    links: list[Ints]
    """Chains of the network's links that visit no node twice. They include the whole front if `complete`."""
    complete: bool


def search_paths(graph: Graph, query: Query, limits: Limits) -> Paths:
    """Searches over walks, and again with each node tracked that a walk on the front visits twice."""
    to_go = _least_to_go(graph, query, limits)
    if to_go is None:
        return Paths([], complete=False)
    node_bit = np.full(len(graph.node_departure_start) - 1, -1, np.int32)
    tracked = 0
    paths: list[Ints] = []
    while True:
        walks, complete = _search_walks(graph, query, _workspace(graph, query.origin, to_go, node_bit, tracked), limits)
        revisited: set[int] = set()
        for walk in walks:
            nodes = np.sort(graph.arrival_node[graph.link_arrival[walk]])
            twice = nodes[1:][nodes[1:] == nodes[:-1]]
            revisited.update(twice.tolist())
            if not len(twice):
                paths.append(graph.link_id[walk])
        if not revisited or not complete:
            return Paths(paths, complete)
        node_bit[sorted(revisited)] = np.arange(tracked, tracked + len(revisited))
        tracked += len(revisited)


def _least_to_go(graph: Graph, query: Query, limits: Limits) -> Floats | None:
    """The columns of `Workspace.to_go`; None if time runs out first."""
    arrivals = len(graph.arrival_node)
    # A departure improves at most once per link, and then each of its turns may queue an arrival.
    entries = arrivals + int(np.diff(graph.departure_link_start) @ np.diff(graph.departure_turn_start).astype(np.int64))
    heap = np.empty(3 * entries + 6)
    timed = bool(query.storage_rate or query.penalty_rate)
    weights = [
        (0.0, 0.0, 1.0),
        (1.0, 0.0, 0.0),
        (0.0, float(timed), 0.0),
        (1.0, query.penalty_rate, 0.0),
        (1.0, -query.safe_storage_rate, 0.0),
    ]
    columns = {(0.0, 0.0, 0.0): np.zeros(arrivals)}
    for weight in weights:
        if limits.expired:
            return None
        if weight not in columns:
            columns[weight], leaving = np.full(arrivals, inf), np.full(len(graph.departure_node), inf)
            backend.run(kernel.distances, len(graph.link_id), graph, query, *weight, columns[weight], leaving, heap)
    return np.column_stack([columns[weight] for weight in weights])


def _workspace(graph: Graph, origin: int, to_go: Floats, node_bit: Ints, tracked: int) -> Workspace:
    """A search that holds the start label alone."""
    words, room = -(-tracked // kernel.BITS), 4096 + 4 * len(graph.arrival_node)
    leaving = slice(*graph.departure_link_start[graph.node_departure_start[[origin, origin + 1]]])
    kg_by_first_link = graph.link_kg[leaving] + to_go[graph.link_arrival[leaving], 0]
    least_kg = min(kg_by_first_link[kg_by_first_link < inf].tolist(), default=0.0)
    work = Workspace(
        counts=np.array([1, -1, 1, 0, 0, 0], np.int64),
        best=np.array([inf, inf, 0.0, 4096 * least_kg]),
        to_go=to_go.ravel(),
        node_bit=node_bit,
        words=words,
        amounts=np.empty(4 * room),
        trail=np.empty(3 * room, np.int32),
        visited=np.zeros(words * room, np.int64),
        heap=np.empty(3 * room),
        bucket=np.zeros(3 * len(graph.arrival_node), np.int64),
        pool=np.empty(3 * room),
        solutions=np.empty(256, np.int64),
    )
    work.amounts[:4], work.trail[:3], work.heap[:3] = (0, 0, 0, 1), (kernel.START, -1, -1), 0
    return work


def _search_walks(graph: Graph, query: Query, work: Workspace, limits: Limits) -> tuple[list[Ints], bool]:
    """The walks found, and whether they need no further search unless one revisits a node."""
    size, counts = len(graph.link_id), work.counts
    status = kernel.PAUSED
    circling: list[Ints] = []
    while status != kernel.FINISHED and not circling and not limits.expired:
        if max(counts[kernel.LABELS], counts[kernel.COMPARISONS] // COMPARISONS_PER_LABEL) > limits.labels:
            break
        if status == kernel.NEEDS_ROOM:
            circling = _circling(graph, work) if query.storage_rate > query.safe_storage_rate else []
            work = _with_room(graph, work)
        effort = _COMPILED_EFFORT if backend.is_compiled(size) else _INTERPRETED_EFFORT
        status = status if circling else backend.run(kernel.search, size, graph, query, work, effort)
    walks = _traced(graph, work, work.solutions[: counts[kernel.SOLUTIONS]].tolist())
    return walks + circling, status == kernel.FINISHED or bool(circling)


def _circling(graph: Graph, work: Workspace) -> list[Ints]:
    """Some waiting walks that mostly go round in circles to pass the time. Following them to the end could take
    millions of labels, only to learn that their nodes must be tracked."""
    waiting = work.heap[2 : 3 * work.counts[kernel.HEAP_SIZE] : 3].astype(np.int64)
    walks = _traced(graph, work, waiting[:: 1 + len(waiting) // 32].tolist())
    return [walk for walk in walks if len(walk) > 4 * len(np.unique(graph.arrival_node[graph.link_arrival[walk]]))]


def _traced(graph: Graph, work: Workspace, labels: list[int]) -> list[Ints]:
    walks, buffer = [], np.empty(256, np.int32)
    for label in labels:
        while (count := backend.run(kernel.trace, len(graph.link_id), work.trail, label, buffer)) > len(buffer):
            buffer = np.empty(2 * count, np.int32)
        walks.append(buffer[:count][::-1].copy())
    return walks


def _with_room(graph: Graph, work: Workspace) -> Workspace:
    labels, _, queued, pooled, solutions, _ = work.counts.tolist()
    labels, queued = labels + graph.most_links_per_node + 1, queued + graph.most_links_per_node + 2
    pooled += 2 * int(work.bucket[2::3].max(initial=0)) + 3
    return work._replace(
        amounts=_grown(work.amounts, 4, labels),
        trail=_grown(work.trail, 3, labels),
        visited=_grown(work.visited, work.words, labels),
        heap=_grown(work.heap, 3, queued),
        pool=_grown(work.pool, 3, pooled),
        solutions=_grown(work.solutions, 1, solutions + 1),
    )


def _grown(array: NDArray[np.generic], width: int, rows: int) -> NDArray[np.generic]:
    if len(array) >= width * rows:
        return array
    larger = np.empty(2 * width * rows, array.dtype)
    larger[: len(array)] = array
    return larger
