"""The settled labels at each place, as a staircase in two figures: `x` rises along it and `y` falls.

Labels are settled in rising order of emissions, so a new one is beaten only if some stair is no higher in both. That
takes one binary search. Where there is no `y`, a staircase has a single stair.
"""

from typing import NamedTuple

from ..backend import Array
from ..query import CLEAR, NOISE
from ..workspace import BUCKET, FIRST, ROOM, SIZE

STAIR = 4
X, Y, STAIR_KG, STAIR_RELIABILITY = range(STAIR)
NO_STAIR = -1


class Stairs(NamedTuple):
    spans: Array
    """`BUCKET` per place: where its stairs lie in the pool."""
    pool: Array
    used: Array
    """Its one item counts the stairs that the pool has given out."""
    most_x: Array
    """By place, where there is no `y`: a label that is higher is surely beaten. Otherwise empty."""
    x_margin: float
    """A label that is higher by this ends in a strictly worse route."""
    y_margin: float
    kg_margin: float


def covering(stairs: Stairs, place: int, x: float, y: float) -> int:
    """Where a stair that is no higher starts in the pool, or NO_STAIR."""
    first, size, limit = stairs.spans[BUCKET * place + FIRST], stairs.spans[BUCKET * place + SIZE], x * (1 + NOISE)
    if not size:
        return NO_STAIR
    while size > 1:
        half = size >> 1
        first, size = first + half * (stairs.pool[STAIR * (first + half) + X] <= limit), size - half
    at: int = STAIR * first
    return at if (stairs.pool[at + X] <= limit) & (stairs.pool[at + Y] <= y * (1 + NOISE)) else NO_STAIR


def beaten_at(stairs: Stairs, place: int, x: float, y: float, kg: float, reliability: float, needs_both: bool) -> bool:
    """Of two that tie, the more reliable wins. With `needs_both`, a lead in `x` or `y` alone may end in a tie."""
    at, pool = covering(stairs, place, x, y), stairs.pool
    if at == NO_STAIR:
        return False
    if reliability <= pool[at + STAIR_RELIABILITY] or kg > pool[at + STAIR_KG] * (1 + CLEAR) + stairs.kg_margin:
        return True
    in_x, in_y = x > pool[at + X] * (1 + CLEAR) + stairs.x_margin, y > pool[at + Y] * (1 + CLEAR) + stairs.y_margin
    return bool(in_x & in_y if needs_both else in_x | in_y)


def has_room(stairs: Stairs, place: int) -> bool:
    return bool(STAIR * (stairs.used[0] + 2 * stairs.spans[BUCKET * place + ROOM] + 1) <= len(stairs.pool))


def move(pool: Array, source: int, target: int) -> None:
    for part in range(STAIR):
        pool[STAIR * target + part] = pool[STAIR * source + part]


def settle(stairs: Stairs, place: int, x: float, y: float, kg: float, reliability: float) -> bool:
    """Adds a label that is not beaten, in place of the stairs that it covers. False if it can neither stand beside a
    stair nor take its place: it is the more reliable, and higher by more than rounding."""
    spans, pool, span, twin = stairs.spans, stairs.pool, BUCKET * place, covering(stairs, place, x, y)
    if twin != NO_STAIR:
        if x > pool[twin + X] * (1 + 10 * NOISE) or y > pool[twin + Y] * (1 + 10 * NOISE):
            return False
        x, y = min(x, pool[twin + X]), min(y, pool[twin + Y])
    first, size = spans[span + FIRST], spans[span + SIZE]
    low = size
    while low and pool[STAIR * (first + low - 1) + X] >= x:
        low -= 1
    high = low
    while high < size and pool[STAIR * (first + high) + Y] >= y:
        high += 1
    if low == high and size == spans[span + ROOM]:
        for stair in range(size):
            move(pool, first + stair, stairs.used[0] + stair)
        spans[span + FIRST], spans[span + ROOM] = stairs.used[0], 2 * size + 1
        first, stairs.used[0] = spans[span + FIRST], stairs.used[0] + 2 * size + 1
    shift = low + 1 - high
    for count in range(size - high if shift else 0):
        stair = first + (size - 1 - count if shift > 0 else high + count)
        move(pool, stair, stair + shift)
    at, spans[span + SIZE] = STAIR * (first + low), size + shift
    pool[at + X], pool[at + Y], pool[at + STAIR_KG], pool[at + STAIR_RELIABILITY] = x, y, kg, reliability
    if len(stairs.most_x):
        stairs.most_x[place] = x * (1 + CLEAR) + stairs.x_margin
    return True
