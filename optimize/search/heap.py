"""A binary heap in a flat array, for the kernels."""

from .backend import Array

HEAP_WIDTH = 3
KEY, TIE, ITEM = range(HEAP_WIDTH)
"""Of two entries with one key, that with the lower `TIE` comes first."""


def push(heap: Array, size: int, key: float, tie: float, item: float) -> None:
    at, hole = size, HEAP_WIDTH * size
    while at > 0:
        at = (at - 1) >> 1
        up = HEAP_WIDTH * at
        up_key = heap[up + KEY]
        if up_key < key or (up_key == key and heap[up + TIE] <= tie):
            break
        heap[hole + KEY], heap[hole + TIE], heap[hole + ITEM] = up_key, heap[up + TIE], heap[up + ITEM]
        hole = up
    heap[hole + KEY], heap[hole + TIE], heap[hole + ITEM] = key, tie, item


def drop_top(heap: Array, size: int) -> None:
    """Removes the top of a heap that has `size` entries left afterwards."""
    at, hole, child = 0, 0, 1
    while child < size:
        left = HEAP_WIDTH * child
        right = left + HEAP_WIDTH
        left_key, right_key = heap[left + KEY], heap[right + KEY]
        # A branch here could not be predicted.
        at = child + ((right_key < left_key) | ((right_key == left_key) & (heap[right + TIE] < heap[left + TIE])))
        if at == size:
            at = child
        down = HEAP_WIDTH * at
        heap[hole + KEY], heap[hole + TIE], heap[hole + ITEM] = heap[down + KEY], heap[down + TIE], heap[down + ITEM]
        hole, child = down, 2 * at + 1
    # The hole has sunk to a leaf; the last entry nearly always belongs close to there.
    last = HEAP_WIDTH * size
    push(heap, at, heap[last + KEY], heap[last + TIE], heap[last + ITEM])
