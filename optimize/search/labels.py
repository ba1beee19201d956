"""Drives a kernel: sets up its arrays, gives it room, stops it at a limit, and rules out revisits."""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints, Rides
from ..graph import Graph
from ..limits import Limits
from . import backend, kernel
from .bounds import least_to_go
from .kernel import Query, Workspace
from .visits import BITS, words_for

COMPARISONS_PER_LABEL = 500
"""A search that tracks many nodes spends its time comparing, not storing, so comparisons count towards the limit."""

# Comparisons between two looks at the clock and at Ctrl-C: some hundredths of a second either way.
_COMPILED_EFFORT, _INTERPRETED_EFFORT = 3_000_000, 30_000


class Problem(NamedTuple):
    """One search, for either kernel."""

    search: Callable[..., int]
    graph: Graph
    question: Any
    origin: int
    to_go: Floats
    """See `least_to_go`."""
    step_link: Ints | None
    """The graph's link behind each step of a label; None where the steps are those links."""
    step_ride: Ints | Rides
    may_circle: bool
    """Passing time can pay."""
    states: int
    amounts: int = 4
    pool_width: int = 3
    space_words: int = 0


class Paths(NamedTuple):
    rides: list[Ints | Rides]
    """Chains that visit no node twice. They include the whole front if `complete`."""
    complete: bool


def plain_problem(graph: Graph, query: Query, limits: Limits) -> Problem | None:
    """None if time runs out first."""
    to_go = least_to_go(graph, query, limits, bool(query.storage_rate or query.penalty_rate))
    if to_go is None:
        return None
    circles, states = query.storage_rate > query.safe_storage_rate, len(graph.arrival_node)
    return Problem(kernel.search, graph, query, query.origin, to_go, None, graph.link_id, circles, states)


def search_paths(problem: Problem | None, limits: Limits) -> Paths:
    """Searches over walks, and again with each node tracked that a walk on the front visits twice."""
    if problem is None:
        return Paths([], complete=False)
    node_bit = np.full(len(problem.graph.node_departure_start) - 1, -1, np.int32)
    bits = problem.space_words * BITS
    paths: list[Ints | Rides] = []
    compared = np.zeros(1, np.int64)
    while True:
        walks, complete = _search_walks(problem, _workspace(problem, node_bit, bits), limits, compared)
        revisited: set[int] = set()
        for walk in walks:
            nodes = np.sort(_nodes_of(problem, walk))
            twice = nodes[1:][nodes[1:] == nodes[:-1]]
            revisited.update(twice.tolist())
            if not len(twice):
                paths.append(problem.step_ride[walk])
        if not revisited or not complete:
            return Paths(paths, complete)
        node_bit[sorted(revisited)] = np.arange(bits, bits + len(revisited))
        bits += len(revisited)


def _nodes_of(problem: Problem, walk: Ints) -> Ints:
    graph = problem.graph
    return graph.arrival_node[graph.link_arrival[walk if problem.step_link is None else problem.step_link[walk]]]


def _workspace(problem: Problem, node_bit: Ints, bits: int) -> Workspace:
    """A search that holds the start label alone."""
    graph, origin = problem.graph, problem.origin
    words, room = words_for(bits), 4096 + 4 * len(graph.arrival_node) + graph.most_links_per_node
    leaving = slice(*graph.departure_link_start[graph.node_departure_start[[origin, origin + 1]]])
    kg_by_first_link = graph.link_kg[leaving] + problem.to_go[graph.link_arrival[leaving], 0]
    least_kg = min(kg_by_first_link[kg_by_first_link < inf].tolist(), default=0.0)
    work = Workspace(
        counts=np.array([1, -1, 1, 0, 0, 0, 0], np.int64),
        best=np.array([inf, inf, 0.0, 4096 * least_kg]),
        to_go=problem.to_go.ravel(),
        node_bit=node_bit,
        words=words,
        amounts=np.empty(problem.amounts * room),
        trail=np.empty(3 * room, np.int32),
        visited=np.zeros(words * room, np.int64),
        heap=np.empty(3 * room),
        bucket=np.zeros(3 * problem.states, np.int64),
        pool=np.empty(problem.pool_width * room),
        solutions=np.empty(256, np.int64),
        goals=np.empty(256, np.int64),
    )
    work.amounts[:5], work.trail[:3], work.heap[:3] = (0, 0, 0, 1, 0), (kernel.START, -1, -1), 0
    return work


def _search_walks(problem: Problem, work: Workspace, limits: Limits, compared: np.ndarray) -> tuple[list[Ints], bool]:
    """The walks found, and whether they need no further search unless one revisits a node. `compared` sums the
    comparisons of all rounds, or there would be no end to those."""
    size, counts = len(problem.graph.link_id), work.counts
    status = kernel.PAUSED
    circling: list[Ints] = []
    while status != kernel.FINISHED and not circling and not limits.expired:
        if (
            max(counts[kernel.LABELS], (compared[0] + counts[kernel.COMPARISONS]) // COMPARISONS_PER_LABEL)
            > limits.labels
        ):
            break
        if status == kernel.NEEDS_ROOM:
            circling = _circling(problem, work) if problem.may_circle else []
            work = _with_room(problem, work)
        effort = _COMPILED_EFFORT if backend.is_compiled(size) else _INTERPRETED_EFFORT
        if not circling:
            status = backend.run(problem.search, size, problem.graph, problem.question, work, effort)
    compared += counts[kernel.COMPARISONS]
    walks = _traced(problem.graph, work, work.solutions[: counts[kernel.SOLUTIONS]].tolist())
    return walks + circling, status == kernel.FINISHED or bool(circling)


def _circling(problem: Problem, work: Workspace) -> list[Ints]:
    """Some waiting walks that mostly go round in circles to pass the time. Following them to the end could take
    millions of labels, only to learn that their nodes must be tracked."""
    waiting = work.heap[2 : 3 * work.counts[kernel.HEAP_SIZE] : 3].astype(np.int64)
    walks = _traced(problem.graph, work, waiting[:: 1 + len(waiting) // 32].tolist())
    return [walk for walk in walks if len(walk) > 4 * len(np.unique(_nodes_of(problem, walk)))]


def _traced(graph: Graph, work: Workspace, labels: list[int]) -> list[Ints]:
    walks, buffer = [], np.empty(256, np.int32)
    for label in labels:
        while (count := backend.run(kernel.trace, len(graph.link_id), work.trail, label, buffer)) > len(buffer):
            buffer = np.empty(2 * count, np.int32)
        walks.append(buffer[:count][::-1].copy())
    return walks


def _with_room(problem: Problem, work: Workspace) -> Workspace:
    labels, _, queued, pooled, solutions, *_ = work.counts.tolist()
    most = problem.graph.most_links_per_node
    labels, queued = labels + most + 1, queued + most + 2
    pooled += 2 * int(work.bucket[2::3].max(initial=0)) + 3
    return work._replace(
        amounts=grown(work.amounts, problem.amounts, labels),
        trail=grown(work.trail, 3, labels),
        visited=grown(work.visited, work.words, labels),
        heap=grown(work.heap, 3, queued),
        pool=grown(work.pool, problem.pool_width, pooled),
        solutions=grown(work.solutions, 1, solutions + 1),
        goals=grown(work.goals, 1, solutions + 1),
    )


def grown(array: NDArray[np.generic], width: int, rows: int) -> NDArray[np.generic]:
    if len(array) >= width * rows:
        return array
    larger = np.empty(2 * width * rows, array.dtype)
    larger[: len(array)] = array
    return larger
