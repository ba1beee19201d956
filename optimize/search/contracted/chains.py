"""A network as vertices and edges, with each chain of plain nodes as one edge and the dead ends set aside.

A vertex is one of the graph's arrivals, or the start at a node. A *step* is a turn with the link after it. An edge is
one step, or all the steps through a chain. The steps inside chains and dead ends stay as *minor* edges, which a search
opens only around its origin and destination.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ....model.arrays import Floats, Ints, Mask, matches
from ....model.network import FREE_STAY, Network
from ...graph import Graph, graph_of

_MOST_STEPS_PER_LINK = 12
"""Where many modes meet at each node, turns and links are better kept apart."""
_MOST_PEELS = 40

KINDS = 2
MAJOR, MINOR = range(KINDS)
"""The kinds of edge. The major ones come first, so that they lie close together in memory."""


class Side(NamedTuple):
    """The edges by one of their ends."""

    start: NDArray[np.uint32]
    """By kind, and then by vertex."""
    other_end: NDArray[np.uint32]
    """Unsigned, since compiled code checks each signed index for counting from the end."""
    edge: Ints


class ByEdge(NamedTuple):
    """One figure, in the order of each side."""

    out: Floats
    into: Floats


class Chains(NamedTuple):
    out: Side
    """Edges are numbered in this order."""
    into: Side
    is_major: Mask
    """By vertex: it lies in no chain or dead end."""
    start_vertex: Ints
    """By node."""
    step_start: Ints
    """By edge."""
    step_link: Ints
    """In the network."""
    step_row: Ints
    step_node: Ints
    """Where it ends."""
    least_room: Floats
    """By edge: a volume up to this surely fits."""
    most_edges: int
    """Out of one vertex."""

    def summed(self, by_link: Floats, by_transfer: Floats) -> ByEdge:
        return self.reduced(np.add, by_link, by_transfer)

    def reduced(self, join: np.ufunc, by_link: Floats, by_transfer: Floats) -> ByEdge:
        by_step = join(by_link.take(self.step_link), by_transfer.take(self.step_row))
        by_edge = join.reduceat(by_step, self.step_start[:-1])
        return ByEdge(by_edge, by_edge.take(self.into.edge))


class Prepared(NamedTuple):
    chains: Chains
    place_into: Ints
    """The inverse of `into.edge`."""
    kg: ByEdge
    cost: ByEdge
    """By the rates per TEU."""
    fixed_hours: ByEdge
    hours_per_teu: ByEdge | None
    """None where no handling depends on the volume."""
    zeros: ByEdge
    ones: ByEdge
    sure_teu: float
    """A volume up to this surely fits everywhere."""


_prepared: WeakKeyDictionary[Network, Prepared | None] = WeakKeyDictionary()


def prepared(network: Network) -> Prepared | None:
    """None for a network that does not suit."""
    if network not in _prepared:
        _prepared[network] = _prepare(network, graph_of(network))
    return _prepared[network]


def spans(starts: np.ndarray, chosen: np.ndarray) -> tuple[Ints, Ints]:
    """The items of the chosen spans, end to end, and where each span starts among them."""
    counts = starts[chosen + 1] - starts[chosen]
    firsts = np.cumsum(counts) - counts
    return np.arange(counts.sum()) + np.repeat(starts[chosen] - firsts, counts), firsts


def _prepare(network: Network, graph: Graph) -> Prepared | None:
    step_count = np.diff(graph.departure_link_start)[graph.turn_departure].sum()
    if not 0 < step_count <= _MOST_STEPS_PER_LINK * len(graph.link_id):
        return None
    start_vertex, vertex_node, (tail, link, row) = _steps(graph)
    head, link_node = graph.link_arrival[link], graph.arrival_node[graph.link_arrival]
    is_dead, is_chain = _minor_nodes(len(start_vertex), graph.departure_node[graph.link_departure], link_node)
    is_major = ~(is_dead | is_chain)[vertex_node]
    tail_node, head_node = vertex_node[tail], vertex_node[head]

    # In a chain, a step is followed by the one that neither turns back nor enters a dead end.
    entering = np.flatnonzero(is_chain[head_node] & ~is_dead[tail_node])
    came, goes = matches(head[entering], tail)
    onward = (head_node[goes] != tail_node[entering[came]]) & ~is_dead[head_node[goes]]
    following = np.full(len(tail), -1)
    following[entering[came[onward]]] = goes[onward]
    first = np.flatnonzero(is_major[tail] & ~is_dead[head_node])
    edges, steps, last = [np.arange(len(first))], [first], first.copy()
    while len(going := np.flatnonzero(following[steps[-1]] >= 0)):
        edges.append(edges[-1][going])
        steps.append(following[steps[-1][going]])
        last[edges[-1]] = steps[-1]
    minor = np.flatnonzero(~(is_major[tail] & is_major[head]))
    owner, member = np.concatenate([*edges, len(first) + np.arange(len(minor))]), np.concatenate([*steps, minor])
    edge_tail, edge_head = tail[np.append(first, minor)], head[np.append(last, minor)]
    is_minor = np.arange(len(edge_tail)) >= len(first)
    kept = np.flatnonzero(is_minor | (is_major[edge_head] & (vertex_node[edge_tail] != vertex_node[edge_head])))
    if not len(kept):
        return None

    out = _side(len(vertex_node), edge_tail[kept], edge_head[kept], is_minor[kept])
    kept = kept[out.edge]
    into = _side(len(vertex_node), edge_head[kept], edge_tail[kept], is_minor[kept])
    places, firsts = spans(np.append(0, np.cumsum(np.bincount(owner))), kept)
    member = member[np.argsort(owner, kind="stable")[places]]
    links, transfers, step_link = network.terms, network.transfers, graph.link_id[link[member]]
    room = np.minimum(links.capacity_teu[:, 0].take(step_link), transfers.capacity_teu[:, 0].take(row[member]))
    chains = Chains(
        out=out,
        into=into,
        is_major=is_major,
        start_vertex=start_vertex,
        step_start=np.append(firsts, len(member)).astype(np.int32),
        step_link=step_link,
        step_row=row[member],
        step_node=head_node[member],
        least_room=np.minimum.reduceat(room, firsts),
        most_edges=int(np.diff(out.start).reshape(KINDS, -1).sum(axis=0).max()),
    )
    place_into = np.empty(len(kept), np.int32)
    place_into[into.edge] = np.arange(len(kept))
    zeros, ones, per_teu = np.zeros(len(kept)), np.ones(len(kept)), transfers.minutes_per_teu / 60
    return Prepared(
        chains,
        place_into,
        kg=chains.summed(links.expected_kg_per_teu, transfers.expected_kg_per_teu),
        cost=chains.summed(links.cost_per_teu, transfers.cost_per_teu),
        fixed_hours=chains.summed(links.hours, transfers.fixed_hours),
        hours_per_teu=chains.summed(np.zeros(len(links)), per_teu) if per_teu[chains.step_row].any() else None,
        zeros=ByEdge(zeros, zeros),
        ones=ByEdge(ones, ones),
        sure_teu=float(chains.least_room.min()),
    )


def _steps(graph: Graph) -> tuple[Ints, Ints, tuple[Ints, Ints, Ints]]:
    """Each node's start vertex, each vertex's node, and each step's vertex, link and transfer.

    An arrival from which every departure is free serves as its node's start."""
    departures, arrivals = np.diff(graph.node_departure_start), len(graph.arrival_node)
    free_turns = np.bincount(graph.turn_arrival[graph.turn_transfer == FREE_STAY], minlength=arrivals)
    serving = np.flatnonzero(free_turns == departures[graph.arrival_node])
    start_vertex = np.full(len(departures), -1, np.int32)
    start_vertex[graph.arrival_node[serving]] = serving
    others = np.flatnonzero(start_vertex < 0).astype(np.int32)
    start_vertex[others] = arrivals + np.arange(len(others))
    starting = np.flatnonzero(start_vertex[graph.departure_node] >= arrivals)
    vertex = np.append(graph.turn_arrival, start_vertex[graph.departure_node[starting]])
    departure = np.append(graph.turn_departure, starting).astype(np.int32)
    row = np.append(graph.turn_transfer, np.full(len(starting), FREE_STAY, np.int32))
    counts, (link, _) = np.diff(graph.departure_link_start)[departure], spans(graph.departure_link_start, departure)
    return (
        start_vertex,
        np.append(graph.arrival_node, others),
        (np.repeat(vertex, counts), link, np.repeat(row, counts)),
    )


def _minor_nodes(nodes: int, tail: Ints, head: Ints) -> tuple[Mask, Mask]:
    """Those in dead ends, which no route passes through; and those with two neighbours and one link to each at most."""
    ways = np.sort(tail.astype(np.int64) * nodes + head)
    has_choice = np.zeros(nodes, np.bool_)
    has_choice[ways[1:][ways[1:] == ways[:-1]] // nodes] = True
    pairs = np.sort(np.minimum(tail, head).astype(np.int64) * nodes + np.maximum(tail, head))
    ends = np.stack(np.divmod(pairs[np.append(True, pairs[1:] != pairs[:-1])], nodes))
    is_dead = np.zeros(nodes, np.bool_)
    for _ in range(_MOST_PEELS):
        neighbours = np.bincount(ends.ravel(), minlength=nodes)
        if not (neighbours == 1).any():
            break
        is_dead |= neighbours == 1
        ends = ends[:, ~is_dead[ends].any(axis=0)]
    return is_dead, (np.bincount(ends.ravel(), minlength=nodes) == 2) & ~has_choice


def _side(vertices: int, end: Ints, other_end: Ints, is_minor: Mask) -> Side:
    key = vertices * np.where(is_minor, MINOR, MAJOR) + end
    order = np.argsort(key, kind="stable").astype(np.int32)
    start = np.append(0, np.cumsum(np.bincount(key, minlength=KINDS * vertices)))
    return Side(start.astype(np.uint32), other_end[order].astype(np.uint32), order)
