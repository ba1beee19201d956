"""Drives a kernel: sets up its arrays, gives it room, stops it at a limit, and rules out revisits."""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, Rides
from ..graph import Graph
from ..limits import Limits
from . import backend, kernel
from .bounds import KG_TO_GO, least_to_go
from .heap import HEAP_WIDTH, ITEM
from .query import Query
from .visits import BITS, words_for
from .workspace import (
    COMPARISONS,
    FINISHED,
    HEAP_SIZE,
    LABELS,
    NEEDS_ROOM,
    PAUSED,
    SOLUTIONS,
    Widths,
    Workspace,
    started,
    trace,
    with_room,
)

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
    widths: Widths = Widths(kernel.AMOUNTS, kernel.POOL_WIDTH)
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


def search_paths(problem: Problem | None, limits: Limits, tracked: list[int] | None = None) -> Paths:
    """Searches over walks, and again with each node tracked that a walk on the front visits twice. `tracked` keeps
    those nodes from one search for the next."""
    if problem is None:
        return Paths([], complete=False)
    node_bit = np.full(len(problem.graph.node_departure_start) - 1, -1, np.int32)
    tracked, first_bit = [] if tracked is None else tracked, problem.space_words * BITS
    paths: list[Ints | Rides] = []
    compared = 0
    while True:
        bits = first_bit + len(tracked)
        node_bit[tracked] = np.arange(first_bit, bits)
        walks, complete, compared = _search_walks(problem, _workspace(problem, node_bit, bits), limits, compared)
        revisited: set[int] = set()
        for walk in walks:
            nodes = np.sort(_nodes_of(problem, walk))
            twice = nodes[1:][nodes[1:] == nodes[:-1]]
            revisited.update(twice.tolist())
            if not len(twice):
                paths.append(problem.step_ride[walk])
        if not revisited or not complete:
            return Paths(paths, complete)
        tracked += sorted(revisited)


def _nodes_of(problem: Problem, walk: Ints) -> Ints:
    graph = problem.graph
    return graph.arrival_node[graph.link_arrival[walk if problem.step_link is None else problem.step_link[walk]]]


def _workspace(problem: Problem, node_bit: Ints, bits: int) -> Workspace:
    graph, origin = problem.graph, problem.origin
    room = 4096 + 4 * len(graph.arrival_node) + graph.most_links_per_node
    leaving = slice(*graph.departure_link_start[graph.node_departure_start[[origin, origin + 1]]])
    kg_by_first_link = graph.link_kg[leaving] + problem.to_go[graph.link_arrival[leaving], KG_TO_GO]
    least_kg = min(kg_by_first_link[kg_by_first_link < inf].tolist(), default=0.0)
    return started(problem.widths, room, problem.states, problem.to_go, least_kg, node_bit, words_for(bits))


def _search_walks(problem: Problem, work: Workspace, limits: Limits, compared: int) -> tuple[list[Ints], bool, int]:
    """The walks found, and whether they need no further search unless one revisits a node. `compared` sums the
    comparisons of all rounds, or there would be no end to those."""
    size, counts = len(problem.graph.link_id), work.counts
    status = PAUSED
    circling: list[Ints] = []
    while status != FINISHED and not circling and not limits.expired:
        if max(counts[LABELS], (compared + counts[COMPARISONS]) // COMPARISONS_PER_LABEL) > limits.labels:
            break
        if status == NEEDS_ROOM:
            circling = _circling(problem, work) if problem.may_circle else []
            work = with_room(work, problem.widths, problem.graph.most_links_per_node)
        effort = _COMPILED_EFFORT if backend.is_compiled(size) else _INTERPRETED_EFFORT
        if not circling:
            status = backend.run(problem.search, size, problem.graph, problem.question, work, effort)
    walks = _traced(problem.graph, work, work.solutions[: counts[SOLUTIONS]].tolist())
    return walks + circling, status == FINISHED or bool(circling), compared + int(counts[COMPARISONS])


def _circling(problem: Problem, work: Workspace) -> list[Ints]:
    """Some waiting walks that mostly go round in circles to pass the time. Following them to the end could take
    millions of labels, only to learn that their nodes must be tracked."""
    waiting = work.heap[ITEM : HEAP_WIDTH * work.counts[HEAP_SIZE] : HEAP_WIDTH].astype(np.int64)
    walks = _traced(problem.graph, work, waiting[:: 1 + len(waiting) // 32].tolist())
    return [walk for walk in walks if len(walk) > 4 * len(np.unique(_nodes_of(problem, walk)))]


def _traced(graph: Graph, work: Workspace, labels: list[int]) -> list[Ints]:
    walks, buffer = [], np.empty(256, np.int32)
    for label in labels:
        while (count := backend.run(trace, len(graph.link_id), work.trail, label, buffer)) > len(buffer):
            buffer = np.empty(2 * count, np.int32)
        walks.append(buffer[:count][::-1].copy())
    return walks
