"""The labels of a search in flat arrays, and the upkeep that the plain and the timed kernel share.

A label waits in the heap. Once it is settled, it has an entry in the pool, among the others of its *state*.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from .backend import Array
from .heap import HEAP_WIDTH, ITEM, drop_top, push

FINISHED, PAUSED, NEEDS_ROOM = range(3)
"""What a kernel's `search` returns."""

START = -1
"""The state of the first label: at the origin, on no mode yet."""

# Places in `counts`, and in `best`.
LABELS, FREE_LABEL, HEAP_SIZE, POOL_SIZE, SOLUTIONS, COMPARISONS, GOALS = range(7)
BEST_COST, BEST_KG, BEST_RELIABILITY = range(3)

# Per label in `amounts`. Only the timed kernel keeps the tolls that a label has met.
COST, KG, HOURS, RELIABILITY, TOLLS_MET = range(5)

# Per label in `trail`. The parent of a free label is the next free one.
TRAIL = 3
STATE, PARENT, STEP = range(TRAIL)

# Per state in `bucket`: the span of its entries in the pool.
BUCKET = 3
FIRST, SIZE, ROOM = range(BUCKET)


class Widths(NamedTuple):
    """One kernel's numbers per label in `amounts`, and per entry in `pool`."""

    amounts: int
    pool: int
    spare: int = 0
    """The entries of the pool that it may take for a label, besides those of the buckets."""


class Workspace(NamedTuple):
    """The whole state of a search, so that it can pause and go on."""

    counts: Array
    best: Array
    """For the plain kernel: the cheapest solution so far."""
    offset: float
    """Adding it to a heap key rounds the noise away, so that labels with equal emissions are ordered by cost."""
    to_go: Array
    node_bit: Array
    """A tracked node's place in the bit sets; -1 for other nodes."""
    words: int
    amounts: Array
    trail: Array
    visited: Array
    """`words` per label."""
    heap: Array
    bucket: Array
    pool: Array
    solutions: Array
    goals: Array
    """For the timed kernel: the solutions that can still beat a label."""


def started(
    widths: Widths, room: int, states: int, to_go: Array, least_kg: float, node_bit: Array, words: int
) -> Workspace:
    """A search that holds the start label alone."""
    work = Workspace(
        counts=np.zeros(GOALS + 1, np.int64),
        best=np.array([inf, inf, 0.0]),
        offset=4096 * least_kg,
        to_go=to_go.ravel(),
        node_bit=node_bit,
        words=words,
        amounts=np.empty(widths.amounts * room),
        trail=np.empty(TRAIL * room, np.int32),
        visited=np.zeros(words * room, np.int64),
        heap=np.empty(HEAP_WIDTH * room),
        bucket=np.zeros(BUCKET * states, np.int64),
        pool=np.empty(widths.pool * room),
        solutions=np.empty(256, np.int64),
        goals=np.empty(256, np.int64),
    )
    work.counts[FREE_LABEL], work.amounts[: widths.amounts], work.amounts[RELIABILITY] = -1, 0, 1
    enqueue(work, 0, START, -1, -1, 0.0, 0.0)
    return work


def enqueue(work: Workspace, label: int, state: int, parent: int, step: int, least_kg: float, tie: float) -> None:
    """`label` is the first free one or, with none free, the next new one."""
    counts, trail, at = work.counts, work.trail, TRAIL * label
    if label == counts[LABELS]:
        counts[LABELS] += 1
    else:
        counts[FREE_LABEL] = trail[at + PARENT]
    trail[at + STATE], trail[at + PARENT], trail[at + STEP] = state, parent, step
    push(work.heap, counts[HEAP_SIZE], least_kg + work.offset, tie, float(label))
    counts[HEAP_SIZE] += 1


def first_waiting(work: Workspace) -> tuple[int, int]:
    """The label whose turn it is, and its state."""
    label = int(work.heap[ITEM])
    return label, work.trail[TRAIL * label + STATE]


def take_first(work: Workspace, comparisons: int) -> None:
    """Off the heap. Its turn counts for so many comparisons."""
    work.counts[HEAP_SIZE] -= 1
    work.counts[COMPARISONS] += comparisons
    drop_top(work.heap, work.counts[HEAP_SIZE])


def release(work: Workspace, label: int) -> None:
    work.trail[TRAIL * label + PARENT] = work.counts[FREE_LABEL]
    work.counts[FREE_LABEL] = label


def widen(work: Workspace, state: int) -> None:
    """Gives a full bucket a larger span at the end of the pool. The caller moves the entries."""
    at, counts = BUCKET * state, work.counts
    room = 2 * work.bucket[at + ROOM] + 2
    work.bucket[at + FIRST], work.bucket[at + ROOM] = counts[POOL_SIZE], room
    counts[POOL_SIZE] += room


def needs_room(work: Workspace, amounts_width: int, pool_width: int, most_labels: int, state: int, spare: int) -> bool:
    """To settle a label in this state, which gives rise to `most_labels` at most."""
    counts, pool_needed = work.counts, 0 if state == START else 2 * work.bucket[BUCKET * state + ROOM] + 2
    return bool(
        amounts_width * (counts[LABELS] + most_labels) >= len(work.amounts)
        or HEAP_WIDTH * (counts[HEAP_SIZE] + most_labels + 1) >= len(work.heap)
        or pool_width * (counts[POOL_SIZE] + pool_needed + spare) >= len(work.pool)
        or counts[SOLUTIONS] == len(work.solutions)
    )


def with_room(work: Workspace, widths: Widths, most_labels: int) -> Workspace:
    counts = work.counts.tolist()
    labels, pool_needed = counts[LABELS] + most_labels + 1, 2 * int(work.bucket[ROOM::BUCKET].max(initial=0)) + 2
    return work._replace(
        amounts=grown(work.amounts, widths.amounts, labels),
        trail=grown(work.trail, TRAIL, labels),
        visited=grown(work.visited, work.words, labels),
        heap=grown(work.heap, HEAP_WIDTH, counts[HEAP_SIZE] + most_labels + 2),
        pool=grown(work.pool, widths.pool, counts[POOL_SIZE] + pool_needed + widths.spare + 1),
        solutions=grown(work.solutions, 1, counts[SOLUTIONS] + 1),
        goals=grown(work.goals, 1, counts[SOLUTIONS] + 1),
    )


def grown(array: Array, width: int, rows: int) -> Array:
    if len(array) >= width * rows:
        return array
    larger = np.empty(2 * width * rows, array.dtype)
    larger[: len(array)] = array
    return larger


def trace(trail: Array, label: int, steps: Array) -> int:
    """Writes a label's steps, last first, as far as `steps` has room, and returns how many there are."""
    count, at = 0, TRAIL * label
    while trail[at + STATE] != START:
        if count < len(steps):
            steps[count] = trail[at + STEP]
        count += 1
        at = TRAIL * trail[at + PARENT]
    return count
