"""A label's spread from its parent's, and whether one spread is no later than another.

By the true rule, being later can pay: cargo that misses a slow departure may get a fast one. Here cargo is given the
best that any later cargo could get. So a spread that is no later stays so, whatever follows.
"""

from math import inf

from ...model.time.schedule import SLACK_H
from ..search.backend import Array
from .question import (
    AT_H,
    CAP_H,
    CHANCE,
    DELAY,
    DELAY_COUNT,
    DELAY_LATE,
    DELAY_MEAN_H,
    HEAD,
    LANE,
    LATE,
    MEAN_H,
    MOST_DELAYS,
    PART,
    PART_COUNT,
    PARTS,
    SINCE_H,
    Delays,
    Ladder,
)
from .tails import there_by

FORGIVEN_H = 2 * SLACK_H
_NOISE = 1e-12


def set_part(parts: Array, part: int, at_h: float, late: float, mean_h: float, cap_h: float) -> None:
    parts[part + AT_H], parts[part + LATE], parts[part + MEAN_H], parts[part + CAP_H] = at_h, late, mean_h, cap_h


def improve(parts: Array, part: int, others: Array, other: int) -> None:
    """Makes a part as good as another too. The earlier's delay counts, up to the time of a later that has less."""
    at_h, late, mean_h, cap_h = parts[part + AT_H], parts[part + LATE], parts[part + MEAN_H], parts[part + CAP_H]
    other_h, other_late, other_mean_h = others[other + AT_H], others[other + LATE], others[other + MEAN_H]
    cap_h = min(cap_h, others[other + CAP_H])
    if other_h < at_h:
        at_h, late, mean_h, other_h, other_late, other_mean_h = other_h, other_late, other_mean_h, at_h, late, mean_h
    if other_h == at_h:
        late, mean_h = min(late, other_late), min(mean_h, other_mean_h)
    elif other_late < late or other_mean_h < mean_h:
        cap_h = min(cap_h, other_h)
    set_part(parts, part, at_h, late, mean_h, cap_h)


def climb(ladder: Ladder) -> None:
    """Makes each of a ladder's parts, which start as its departure's own, as good as those that follow."""
    for lane in range(len(ladder.start) - 1):
        for rung in range(ladder.start[lane + 1] - 2, ladder.start[lane] - 1, -1):
            improve(ladder.best, PART * rung, ladder.best, PART * (rung + 1))


def rung_after(ladder: Ladder, lane: int, hours: float) -> int:
    rung = ladder.start[lane]
    while rung < ladder.start[lane + 1] and ladder.key_h[rung] <= hours:
        rung += 1
    return int(rung)


def go_on_demand(pool: Array, parent: int, spread: int, hours: float, late: float, mean_h: float) -> int:
    """Like the next two, it returns where the spread ends."""
    pool[spread + PARTS], pool[spread + PART_COUNT] = pool[parent + PARTS], pool[parent + PART_COUNT]
    pool[spread + SINCE_H], end = pool[parent + SINCE_H] + hours, spread + HEAD
    is_due = late > 0 and pool[parent + DELAY_COUNT] < MOST_DELAYS
    for delay in range(parent + HEAD, parent + HEAD + DELAY * int(pool[parent + DELAY_COUNT]), DELAY):
        own_late, own_mean_h = pool[delay + DELAY_LATE], pool[delay + DELAY_MEAN_H]
        if is_due and (mean_h < own_mean_h or (mean_h == own_mean_h and late < own_late)):
            late, mean_h, own_late, own_mean_h = own_late, own_mean_h, late, mean_h
        pool[end + DELAY_LATE], pool[end + DELAY_MEAN_H] = own_late, own_mean_h
        end += DELAY
    if is_due:
        pool[end + DELAY_LATE], pool[end + DELAY_MEAN_H] = late, mean_h
        end += DELAY
    pool[spread + DELAY_COUNT] = float((end - spread - HEAD) // DELAY)
    return end


def change(
    pool: Array, delays: Delays, parent: int, first: int, lane: int, closes_h: float, handling_h: float, last_h: float
) -> int:
    """The planned departure's part stands at `first`. Parts after `last_h` cannot be on time."""
    ladder, end, before = delays.by_closing, first, 0.0
    rung, last_rung = rung_after(ladder, lane, closes_h + 1e-9), ladder.start[lane + 1]
    if rung < last_rung:
        improve(pool, first, ladder.best, PART * rung)
    while pool[end + AT_H] <= last_h:
        missed = 1 - there_by(pool, delays.phases, parent, closes_h - handling_h + FORGIVEN_H)
        caught = min(1.0, 1 - delays.grain * int(missed / delays.grain))
        if caught > before:
            pool[end + CHANCE], before = caught - before, caught
            end += PART
        if rung == last_rung or before == 1:
            break
        best, at, closes_h = ladder.best, PART * rung, ladder.key_h[rung]
        set_part(pool, end, best[at + AT_H], best[at + LATE], best[at + MEAN_H], best[at + CAP_H])
        rung += 1
    return end


def run_through(pool: Array, delays: Delays, parent: int, first: int, lane: int, leaves_h: float) -> int:
    """Where a trip runs on into this lane, any cargo is taken to stay aboard for the best that has not yet left."""
    ladder, end, parts = delays.by_leaving, first, int(pool[parent + PARTS])
    at_h, late, mean_h = pool[first + AT_H], pool[first + LATE], pool[first + MEAN_H]
    for part in range(parts, parts + PART * int(pool[parent + PART_COUNT]), PART):
        came_h = pool[part + AT_H] - FORGIVEN_H
        set_part(pool, end, at_h if came_h <= leaves_h else inf, late, mean_h, inf)
        rung = rung_after(ladder, lane, came_h)
        if rung < ladder.start[lane + 1]:
            improve(pool, end, ladder.best, PART * rung)
        if pool[end + AT_H] < inf:
            pool[end + CHANCE] = pool[part + CHANCE]
            end += PART
    return end


def no_later(pool: Array, spread: int, other: int) -> bool:
    """Whether the two can be drawn together so that the one is never the later: delay by delay, and part by part."""
    if pool[other + LANE] >= 0 and pool[other + LANE] != pool[spread + LANE]:
        return False
    count, others = int(pool[spread + DELAY_COUNT]), int(pool[other + DELAY_COUNT])
    if count > others:
        return False
    for back in range(1, count + 1):
        own, theirs = spread + HEAD + DELAY * (count - back), other + HEAD + DELAY * (others - back)
        if pool[own + DELAY_LATE] > pool[theirs + DELAY_LATE] or pool[own + DELAY_MEAN_H] > pool[theirs + DELAY_MEAN_H]:
            return False
    own, theirs = int(pool[spread + PARTS]), int(pool[other + PARTS])
    own_end, their_end = own + PART * int(pool[spread + PART_COUNT]), theirs + PART * int(pool[other + PART_COUNT])
    lead_h = pool[other + SINCE_H] - pool[spread + SINCE_H] + _NOISE
    own_sum, their_sum = pool[own + CHANCE], pool[theirs + CHANCE]
    while theirs < their_end:
        if own == own_end or pool[own + AT_H] > pool[theirs + AT_H] + lead_h:
            return False
        if pool[own + LATE] > pool[theirs + LATE] or pool[own + MEAN_H] > pool[theirs + MEAN_H]:
            return False
        if pool[own + CAP_H] > pool[theirs + CAP_H] + lead_h:
            return False
        ahead = own_sum - their_sum
        if ahead < _NOISE:
            own += PART
            own_sum += pool[own + CHANCE] if own < own_end else 0.0
        if ahead > -_NOISE:
            theirs += PART
            their_sum += pool[theirs + CHANCE] if theirs < their_end else 0.0
    return True
