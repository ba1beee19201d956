"""The punctual kernel's main loop. The timed kernel's moves queue the labels; each gets its spread when its turn comes.

Its buckets lie behind those of the timed kernel, which stay empty, so that no move drops a label on its own.
"""

from math import inf
from typing import Any

from ..search.query import NOISE
from ..search.timed.dominance import (
    AMOUNTS,
    FAST,
    LABEL,
    POOL_WIDTH,
    SLOW,
    TIME,
    add_goal,
    beats,
    figures,
    replaces,
)
from ..search.timed.kernel import go_on, is_hopeless, reached
from ..search.timed.question import Question
from ..search.workspace import (
    BUCKET,
    COMPARISONS,
    COST,
    FINISHED,
    FIRST,
    HEAP_SIZE,
    HOURS,
    NEEDS_ROOM,
    PARENT,
    PAUSED,
    POOL_SIZE,
    ROOM,
    SIZE,
    START,
    STATE,
    STEP,
    TRAIL,
    Workspace,
    first_waiting,
    needs_room,
    release,
    take_first,
    widen,
)
from .question import (
    AT_H,
    CHANCE,
    DELAY_COUNT,
    HEAD,
    LANE,
    NODE,
    PART,
    PART_COUNT,
    PARTS,
    SINCE_H,
    SPREAD,
    Failures,
    Punctual,
)
from .spreads import FORGIVEN_H, change, go_on_demand, no_later, run_through, set_part
from .tails import there_by


def search(graph: Any, punctual: Punctual, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their emission bound, for about `effort` comparisons."""
    ask, counts, amounts, pool = punctual.usual, work.counts, work.amounts, work.pool
    pause_at, states = counts[COMPARISONS] + effort, len(graph.arrival_node) + len(ask.rides.by_trip)
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        label, state = first_waiting(work)
        at, bucket = AMOUNTS * label, START if state == START else states + state
        if needs_room(work, AMOUNTS, POOL_WIDTH, graph.most_links_per_node, bucket, punctual.spare):
            return NEEDS_ROOM
        take_first(work, 50)
        spread, arrival = POOL_WIDTH * counts[POOL_SIZE], START
        if state == START:
            counts[POOL_SIZE] += -(-(_at_origin(pool, spread) - spread) // POOL_WIDTH)
        else:
            arrival, is_goal, bound = reached(graph, ask, work, label)
            if is_hopeless(ask, work, arrival, label, bound):
                release(work, label)
                continue
            end = _carry(graph, punctual, work, label, arrival, is_goal, spread)
            has_failed = pool[spread + NODE] >= 0
            is_out = pool[spread + PART_COUNT] == 0 or (is_goal and has_failed)
            if (
                is_out
                or _covered(ask, work, bucket, arrival, label, spread)
                or _too_late(punctual, pool, spread, arrival)
            ):
                release(work, label)
                continue
            if is_goal:
                amounts[at + COST] = bound
                add_goal(ask, work, label)
                continue
            counts[POOL_SIZE] += -(-(end - spread) // POOL_WIDTH)
            if not has_failed:  # Or it would stand for others, and take them with it when it is dropped.
                _settle(ask, work, bucket, arrival, label, spread)
        amounts[at + SPREAD] = float(spread)
        go_on(graph, punctual.every_departure if pool[spread + NODE] >= 0 else ask, work, label, state, arrival)
    return FINISHED


def _at_origin(pool: Any, spread: int) -> int:
    part = spread + HEAD
    pool[spread + NODE], pool[spread + LANE], pool[spread + SINCE_H], pool[spread + DELAY_COUNT] = 0.0, -1.0, 0.0, 0.0
    pool[spread + PARTS], pool[spread + PART_COUNT], pool[part + CHANCE] = float(part), 1.0, 1.0
    set_part(pool, part, 0.0, 0.0, 0.0, inf)
    return part + PART


def _carry(
    graph: Any, punctual: Punctual, work: Workspace, label: int, arrival: int, is_goal: bool, spread: int
) -> int:
    """Writes a label's spread, and returns where that ends."""
    ask, delays, pool, amounts = punctual.usual, punctual.delays, work.pool, work.amounts
    rides, failures, parent = ask.rides, delays.failures, int(amounts[AMOUNTS * label + SPREAD])
    step, before = work.trail[TRAIL * label + STEP], work.trail[TRAIL * label + PARENT]
    node, place = _child(failures, int(pool[parent + NODE]), step), step - len(graph.link_id)
    pool[spread + NODE], pool[spread + LANE] = float(node), -1.0
    if place < 0:
        hours = amounts[AMOUNTS * label + HOURS] - amounts[AMOUNTS * before + HOURS]
        return go_on_demand(pool, parent, spread, hours, delays.link_late[step], delays.link_mean_h[step])

    lane, first = delays.lane[place], spread + HEAD
    leaves_h = (rides.leaves_s[place] - ask.timing.start_s) / 3600
    set_part(pool, first, leaves_h + rides.hours[place], delays.late[place], delays.mean_h[place], inf)
    if node >= 0:
        end = first
        for at in range(PART * failures.start[node], PART * failures.start[node + 1]):
            pool[end] = failures.parts[at]
            end += 1
    elif _runs_through(punctual, int(pool[parent + LANE]), lane):
        end = run_through(pool, delays, parent, first, lane, leaves_h)
    else:
        handling_h = _handling_h(graph, ask, work.trail[TRAIL * before + STATE], rides.link[place])
        last_h = delays.due_h - delays.hours_to_go[arrival] + FORGIVEN_H
        end = change(pool, delays, parent, first, lane, leaves_h - rides.cutoff_h[place], handling_h, last_h)
    if not is_goal and delays.through_start[lane] < delays.through_start[lane + 1]:
        pool[spread + LANE] = float(lane)
    pool[spread + PARTS], pool[spread + PART_COUNT] = float(first), float((end - first) // PART)
    pool[spread + SINCE_H] = ask.query.transfer_hours[rides.unloading[arrival]] if is_goal else 0.0
    pool[spread + DELAY_COUNT] = 0.0
    return end


def _child(failures: Failures, node: int, step: int) -> int:
    child = failures.first_child[node] if node >= 0 else -1
    while child >= 0 and failures.step[child] != step:
        child = failures.sibling[child]
    return int(child)


def _runs_through(punctual: Punctual, came: int, goes: int) -> bool:
    if came < 0:
        return False
    delays = punctual.delays
    at, end = delays.through_start[came], delays.through_start[came + 1]
    while at < end and delays.through[at] != goes:
        at += 1
    return bool(at < end)


def _handling_h(graph: Any, ask: Question, came: int, link: int) -> float:
    departure = graph.link_departure[link]
    if came == START:
        return float(ask.query.transfer_hours[ask.rides.loading[departure]])
    turn = graph.arrival_turn_start[came]
    while graph.turn_departure[turn] != departure:
        turn += 1
    return float(ask.query.transfer_hours[ask.rides.turn_change[turn]])


def _too_late(punctual: Punctual, pool: Any, spread: int, arrival: int) -> bool:
    """Even if nothing more goes wrong, and the rest is as fast as can be."""
    delays = punctual.delays
    last_h = delays.due_h - delays.hours_to_go[arrival] + FORGIVEN_H
    if pool[spread + LANE] < 0:
        return there_by(pool, delays.phases, spread, last_h) < delays.least_chance
    chance, first = 0.0, int(pool[spread + PARTS])  # It may yet stay aboard, and then this leg's delay does not count.
    for part in range(first, first + PART * int(pool[spread + PART_COUNT]), PART):
        chance += pool[part + CHANCE] if pool[part + AT_H] <= last_h else 0.0
    return chance < delays.least_chance


def _covered(ask: Question, work: Workspace, bucket: int, arrival: int, label: int, spread: int) -> bool:
    """Whether a settled label dominates it as in the timed kernel, and has a spread that is no later."""
    fast, slow, time = figures(ask, work, arrival, label)
    pool, first, size = work.pool, work.bucket[BUCKET * bucket + FIRST], work.bucket[BUCKET * bucket + SIZE]
    fast_limit, slow_limit, time_limit = fast * (1 + NOISE), slow * (1 + NOISE), time * (1 + NOISE)
    work.counts[COMPARISONS] += size
    for entry in range(POOL_WIDTH * (first + size - 1), POOL_WIDTH * first - 1, -POOL_WIDTH):
        if (pool[entry + FAST] > fast_limit) | (pool[entry + SLOW] > slow_limit) | (pool[entry + TIME] > time_limit):
            continue
        others = int(work.amounts[AMOUNTS * int(pool[entry + LABEL]) + SPREAD])
        if (ask.timing.rough or no_later(pool, others, spread)) and beats(ask, work, arrival, entry, label, fast, slow):
            return True
    return False


def _settle(ask: Question, work: Workspace, bucket: int, arrival: int, label: int, spread: int) -> None:
    fast, slow, time = figures(ask, work, arrival, label)
    pool, span = work.pool, BUCKET * bucket
    first, size = work.bucket[span + FIRST], work.bucket[span + SIZE]
    if size == work.bucket[span + ROOM]:
        widen(work, bucket)
    end = POOL_WIDTH * work.bucket[span + FIRST]
    for entry in range(POOL_WIDTH * first, POOL_WIDTH * (first + size), POOL_WIDTH):
        if replaces(ask, work, arrival, entry, label, fast, slow, time) and (
            ask.timing.rough or no_later(pool, spread, int(work.amounts[AMOUNTS * int(pool[entry + LABEL]) + SPREAD]))
        ):
            continue
        for field in range(POOL_WIDTH):
            pool[end + field] = pool[entry + field]
        end += POOL_WIDTH
    pool[end + FAST], pool[end + SLOW], pool[end + TIME], pool[end + LABEL] = fast, slow, time, float(label)
    work.bucket[span + SIZE] = end // POOL_WIDTH + 1 - work.bucket[span + FIRST]
