"""The label search on the contracted network (with two figures it is BOA*: Hernández Ulloa and others, 2020).

Labels are settled in rising order of their emission bound. They wait in buckets by that bound, and only the current
bucket is kept in a heap. Most are found to be beaten when their bucket's turn comes, and never enter it.
"""

from typing import NamedTuple

from ..backend import Array
from ..heap import ITEM, drop_top, push
from ..query import CLEAR
from ..workspace import FINISHED, NEEDS_ROOM, PAUSED
from .ceiling import AT, FIXED, PER_HOUR, PER_KG, PLANE, SLOTS, Ceiling, first_slot, lower
from .chains import MAJOR, MINOR
from .edges import Edges
from .passes import summed_along
from .stairs import Stairs, beaten_at, has_room, settle

TOO_CLOSE, ASTRAY = 3, 4
"""From `search`: two labels differ by more than rounding, but too little to tell which will be reported; or a solution
arrives outside the hours for which its cost was taken to be linear."""

LINEAR, WINDOW, WITH_TIME = range(3)
"""What labels are compared on besides their emissions: see `figures`."""

# Places in `Workspace.counts`.
WAITING, FREE_LABEL, HEAP_SIZE, SETTLED, SOLUTIONS, BUCKET = range(6)

# Places in a waiting label.
WIDTH = 8
COST, KG, HOURS, RELIABILITY, VERTEX, EDGE, PARENT, NEXT = range(WIDTH)

# Places in the trail of a settled label.
TRAIL = 4
CAME_BY, CAME_FROM, CAME_TO, SLOT = range(TRAIL)

_UNSIGNED = 2**32 - 1
"""A mask that tells the compiler that an index does not count from the end."""
_COMPLETED_ONE_IN = 8
"""Of the labels that are settled, to lower the ceiling."""


class Question(NamedTuple):
    compared: int
    least_reliability: float
    first_goal: int
    goals: int
    opens_h: float
    closes_h: float
    storage_rate: float
    penalty_rate: float
    earliest_h: float
    latest_h: float
    """A solution that does not arrive between these two is astray."""
    most_cost: float
    to_go: Array
    """The bounds of all passes. Those on kg come first."""
    hours_at: int
    """Where those on hours start, with time as a figure."""
    pieces: Array
    """Planes with no weight on kg: one for each linear piece of the window's cost that is in play."""
    planes: Array
    via: Array
    place_out: Array


class Workspace(NamedTuple):
    counts: Array
    offset: float
    """Adding it rounds the noise away, so that labels with equal emissions are ordered by cost."""
    first_key: float
    buckets_per_kg: float
    buckets: Array
    labels: Array
    heap: Array
    trail: Array
    solutions: Array
    sums: Array
    """Room for one label's, by plane."""
    most_edges: int


def total_cost(ask: Question, cost: float, hours: float) -> float:
    early, late = max(0.0, ask.opens_h - hours), max(0.0, hours - ask.closes_h)
    return cost + ask.storage_rate * early + ask.penalty_rate * late


def figures(ask: Question, vertex: int, cost: float, hours: float) -> tuple[float, float]:
    """The window's cost is convex, so the gap between two labels is widest on the fastest or on an endlessly slow
    completion. With time as a figure the label that wins is the earlier, and the fastest decides."""
    if ask.compared == LINEAR:
        return cost + ask.pieces[PER_HOUR] * hours, 0.0
    if ask.compared == WINDOW:
        return total_cost(ask, cost, hours), cost + ask.penalty_rate * hours
    return total_cost(ask, cost, hours + ask.to_go[ask.hours_at + vertex]), hours


def least_sum(planes: Array, at: int, to_go: Array, vertex: int, cost: float, hours: float) -> float:
    return float(
        cost + planes[at + PER_HOUR] * hours + planes[at + FIXED] + to_go[(int(planes[at + AT]) & _UNSIGNED) + vertex]
    )


def outlook(ask: Question, vertex: int, cost: float, hours: float) -> tuple[float, float]:
    """Bounds on a completion's cost and, where they are a figure, its hours. At a goal these are its figures."""
    least_cost = 0.0
    for piece in range(len(ask.pieces) // PLANE):
        least_cost = max(least_cost, least_sum(ask.pieces, PLANE * piece, ask.to_go, vertex, cost, hours))
    if ask.compared != LINEAR and 0 <= vertex - ask.first_goal < ask.goals:
        least_cost = total_cost(ask, cost, hours)
    return least_cost, hours + ask.to_go[ask.hours_at + vertex] if ask.compared == WITH_TIME else 0.0


def release(work: Workspace, label: int) -> None:
    work.labels[WIDTH * label + NEXT] = work.counts[FREE_LABEL]
    work.counts[FREE_LABEL] = label


def judged(
    ask: Question, stairs: Stairs, goal: int, vertex: int, cost: float, kg: float, hours: float, reliability: float
) -> float:
    """Negative for a label that is beaten, at its vertex or by a solution. Otherwise, what breaks a tie in the heap."""
    x, y = figures(ask, vertex, cost, hours)
    if beaten_at(stairs, vertex, x, y, kg, reliability, ask.compared == WINDOW):
        return -1.0
    least_cost, least_hours = outlook(ask, vertex, cost, hours)
    if least_cost > ask.most_cost:
        return -1.0
    is_beaten = beaten_at(stairs, goal, least_cost, least_hours, kg + ask.to_go[vertex], reliability, False)
    return -1.0 if is_beaten else least_cost + CLEAR * least_hours


def screened(
    ask: Question, stairs: Stairs, goal: int, vertex: int, cost: float, kg: float, hours: float, reliability: float
) -> float:
    """The same for a label that is still to wait. With two figures it is quicker to leave ties until its turn."""
    if ask.compared != LINEAR:
        return judged(ask, stairs, goal, vertex, cost, kg, hours, reliability)
    x = cost + ask.pieces[PER_HOUR] * hours
    if x > stairs.most_x[vertex]:
        return -1.0
    least_cost = max(0.0, least_sum(ask.pieces, 0, ask.to_go, vertex, cost, hours))
    return -1.0 if least_cost > stairs.most_x[goal] else least_cost


def queue(work: Workspace, label: int, least_kg: float, tie: float) -> None:
    key = least_kg + work.offset
    bucket = int(min((key - work.first_key) * work.buckets_per_kg, len(work.buckets) - 1.0))
    if bucket > work.counts[BUCKET]:
        work.labels[WIDTH * label + NEXT], work.buckets[bucket] = work.buckets[bucket], label
    else:
        push(work.heap, work.counts[HEAP_SIZE], key, tie, float(label))
        work.counts[HEAP_SIZE] += 1


def fill_heap(ask: Question, stairs: Stairs, work: Workspace, goal: int) -> None:
    """From the next bucket that holds a label that is not beaten."""
    counts, labels = work.counts, work.labels
    while not counts[HEAP_SIZE] and counts[BUCKET] + 1 < len(work.buckets):
        counts[BUCKET] += 1
        label = work.buckets[counts[BUCKET]]
        while label >= 0:
            at = WIDTH * label
            vertex, following, kg = int(labels[at + VERTEX]) & _UNSIGNED, int(labels[at + NEXT]), labels[at + KG]
            cost, hours, reliability = labels[at + COST], labels[at + HOURS], labels[at + RELIABILITY]
            tie = screened(ask, stairs, goal, vertex, cost, kg, hours, reliability)
            if tie < 0:
                release(work, label)
            else:
                queue(work, label, kg + ask.to_go[vertex], tie)
            label = following


def extend(
    out: Edges,
    ask: Question,
    stairs: Stairs,
    work: Workspace,
    most_kg: float,
    behind: int,
    vertex: int,
    cost: float,
    kg: float,
    hours: float,
    reliability: float,
) -> None:
    """From the label that was settled last. To go back to the vertex `behind` it can never pay."""
    counts, labels, vertices = work.counts, work.labels, len(out.is_open)
    for kind in range(1 + (MINOR if out.is_open[vertex] else MAJOR)):
        for edge in range(out.start[kind * vertices + vertex], out.start[kind * vertices + vertex + 1]):
            head = out.other_end[edge]
            if head == behind:
                continue
            new_kg, level = kg + out.kg[edge], min(reliability, out.reliability[edge])
            least_kg = new_kg + ask.to_go[head]
            if level < ask.least_reliability or least_kg > most_kg or (kind == MINOR and not out.is_open[head]):
                continue
            new_cost, new_hours = cost + out.cost[edge], hours + out.hours[edge]
            tie = screened(ask, stairs, vertices, head, new_cost, new_kg, new_hours, level)
            if tie < 0:
                continue
            label = counts[FREE_LABEL]
            if label >= 0:
                counts[FREE_LABEL] = int(labels[WIDTH * label + NEXT])
            else:
                label = counts[WAITING]
                counts[WAITING] += 1
            at = WIDTH * (label & _UNSIGNED)
            labels[at + COST], labels[at + KG], labels[at + HOURS] = new_cost, new_kg, new_hours
            labels[at + RELIABILITY], labels[at + VERTEX] = level, head
            labels[at + EDGE], labels[at + PARENT] = edge, counts[SETTLED] - 1
            queue(work, label, least_kg, tie)


def slot_reached(
    out: Edges,
    ask: Question,
    ceiling: Ceiling,
    work: Workspace,
    slot: int,
    vertex: int,
    least_cost: float,
    cost: float,
    kg: float,
    hours: float,
) -> int:
    """See `first_slot`; `slot` is its parent's. Now and then the label is completed along one plane's pass."""
    planes, count, settled = ask.planes, len(ask.planes) // PLANE, work.counts[SETTLED]
    for plane in range(count):
        at = PLANE * plane
        work.sums[plane] = least_sum(planes, at, ask.to_go, vertex, cost, hours) + planes[at + PER_KG] * kg
    slot = first_slot(ceiling, planes, work.sums, slot, least_cost, kg + ask.to_go[vertex])
    if slot < SLOTS and settled % _COMPLETED_ONE_IN == 0:
        at = int(planes[PLANE * (settled // _COMPLETED_ONE_IN % count) + AT])
        more_cost, more_kg, more_hours, level = summed_along(out, ask.place_out, ask.via, at, vertex)
        if level >= ask.least_reliability:
            lower(ceiling, total_cost(ask, cost + more_cost, hours + more_hours), kg + more_kg)
    return slot


def search(out: Edges, ask: Question, ceiling: Ceiling, stairs: Stairs, work: Workspace, effort: int) -> int:
    """Takes `effort` labels off the heap, which has room for all that wait. All goals share one staircase, behind those
    of the vertices."""
    counts, labels, trail, goal = work.counts, work.labels, work.trail, len(out.is_open)
    for _ in range(effort):
        if not counts[HEAP_SIZE]:
            fill_heap(ask, stairs, work, goal)
            if not counts[HEAP_SIZE]:
                return FINISHED
        label, settled = int(work.heap[ITEM]), counts[SETTLED]
        at = WIDTH * (label & _UNSIGNED)
        vertex, parent = int(labels[at + VERTEX]) & _UNSIGNED, int(labels[at + PARENT])
        place = goal if 0 <= vertex - ask.first_goal < ask.goals else vertex
        is_full = WIDTH * (counts[WAITING] + work.most_edges) > len(labels) or TRAIL * (settled + 1) > len(trail)
        if is_full or counts[SOLUTIONS] == len(work.solutions) or not has_room(stairs, place):
            return NEEDS_ROOM
        counts[HEAP_SIZE] -= 1
        drop_top(work.heap, counts[HEAP_SIZE])
        cost, kg, hours, reliability = labels[at + COST], labels[at + KG], labels[at + HOURS], labels[at + RELIABILITY]
        release(work, label)
        if judged(ask, stairs, goal, vertex, cost, kg, hours, reliability) < 0:
            continue
        least_cost, least_hours = outlook(ask, vertex, cost, hours)
        x, y = (least_cost, least_hours) if place == goal else figures(ask, vertex, cost, hours)
        if not settle(stairs, place, x, y, kg, reliability):
            return TOO_CLOSE
        slot = trail[TRAIL * parent + SLOT]
        if len(ask.planes):
            slot = slot_reached(out, ask, ceiling, work, slot, vertex, least_cost, cost, kg, hours)
            if slot == SLOTS:
                continue
        trail[TRAIL * settled + CAME_BY], trail[TRAIL * settled + CAME_FROM] = int(labels[at + EDGE]), parent
        trail[TRAIL * settled + CAME_TO], trail[TRAIL * settled + SLOT] = vertex, slot
        counts[SETTLED] += 1
        if place != goal:
            behind = trail[TRAIL * parent + CAME_TO]
            extend(out, ask, stairs, work, ceiling.most_kg, behind, vertex, cost, kg, hours, reliability)
        elif ask.earliest_h <= hours <= ask.latest_h:
            work.solutions[counts[SOLUTIONS]] = settled
            counts[SOLUTIONS] += 1
        else:
            return ASTRAY
    return PAUSED


def trace_all(
    solutions: Array,
    trail: Array,
    step_start: Array,
    step_node: Array,
    step_link: Array,
    seen: Array,
    links: Array,
    ends: Array,
) -> bool:
    """Writes the links of all solutions, each last first, as far as `links` has room, and where each ends. False if one
    visits a node twice. `seen` is by node: 0, or -1 at the origin."""
    count, is_simple = 0, True
    for number in range(len(ends)):
        label = solutions[number]
        while label:
            edge, label = trail[TRAIL * label + CAME_BY], trail[TRAIL * label + CAME_FROM]
            for step in range(step_start[edge + 1] - 1, step_start[edge] - 1, -1):
                node = step_node[step]
                is_simple &= 0 <= seen[node] <= number
                seen[node] = number + 1
                if count < len(links):
                    links[count] = step_link[step]
                count += 1
        ends[number] = count
    return is_simple
