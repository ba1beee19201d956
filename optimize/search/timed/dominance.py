"""Which labels the timed kernel can do without, given the solutions and the labels that it has settled."""

from ....model.time.schedule import SLACK_H
from ..bounds import COST_TO_GO, HOURS_TO_GO, KG_TO_GO, TO_GO
from ..query import CLEAR, NOISE, window_cost
from ..visits import within
from ..workspace import (
    BUCKET,
    COMPARISONS,
    COST,
    FIRST,
    GOALS,
    HOURS,
    KG,
    RELIABILITY,
    ROOM,
    SIZE,
    SOLUTIONS,
    TOLLS_MET,
    Workspace,
    widen,
)
from .question import Question

AMOUNTS = TOLLS_MET + 1
POOL_WIDTH = 4
FAST, SLOW, TIME, LABEL = range(POOL_WIDTH)
"""Per settled label: its three `figures`."""


def hopeless(
    ask: Question, work: Workspace, arrival: int, label: int, bound: float, kg: float, hours: float, reliability: float
) -> bool:
    """Whether the deadline, or a solution already found, leaves nothing to gain. `label` lends its bit set, and `bound`
    is on the cost."""
    query, timing, amounts, ahead = ask.query, ask.timing, work.amounts, TO_GO * arrival
    least_hours, least_kg = hours + work.to_go[ahead + HOURS_TO_GO], kg + work.to_go[ahead + KG_TO_GO]
    if least_hours > timing.deadline_h + SLACK_H:
        return True
    for place in range(work.counts[GOALS] - 1, -1, -1):
        goal = work.goals[place]
        at = AMOUNTS * goal
        goal_cost, goal_hours = amounts[at + COST], amounts[at + HOURS]
        no_later = goal_hours <= least_hours + NOISE * (1e3 + least_hours)
        if bound < goal_cost * (1 - NOISE) or (timing.with_time and not no_later):
            continue
        if not within(work.visited, work.words, ask.tolls.words, goal, label):
            continue
        dearer = bound > goal_cost * (1 + CLEAR) + query.resolution
        dirtier = least_kg > amounts[at + KG] * (1 + CLEAR) + query.resolution
        slower = timing.with_time and least_hours > goal_hours * (1 + CLEAR) + 1e-6
        goal_reliability = amounts[at + RELIABILITY]
        if dearer or dirtier or slower or reliability < goal_reliability:
            return True
        if reliability == goal_reliability and no_later:
            return True
    return False


def figures(ask: Question, work: Workspace, arrival: int, label: int) -> tuple[float, float, float]:
    cost, hours, timing = work.amounts[AMOUNTS * label + COST], work.amounts[AMOUNTS * label + HOURS], ask.timing
    on_demand = cost + window_cost(ask.query, hours + work.to_go[TO_GO * arrival + HOURS_TO_GO])
    if timing.rough:
        return cost + ask.query.penalty_rate * hours, 0.0, 0.0
    if timing.time_binds:
        return on_demand, cost + timing.dearest_waiting * max(0.0, timing.horizon_h - hours), hours
    return on_demand, cost + ask.query.penalty_rate * hours, 0.0


def dominated(ask: Question, work: Workspace, state: int, arrival: int, label: int) -> bool:
    """Whether a settled label in this state, and so one with no more emissions, is as good for every completion.

    A label that is no later can follow the other's completion. If that is all on demand, the gap between the two is
    widest where it is fastest, since the window cost is convex (`fast`). Otherwise it boards the same
    departure, and pays at most the dearest waiting rate for being early (`slow`).
    """
    fast, slow, time = figures(ask, work, arrival, label)
    pool, first, size = work.pool, work.bucket[BUCKET * state + FIRST], work.bucket[BUCKET * state + SIZE]
    fast_limit, slow_limit, time_limit = fast * (1 + NOISE), slow * (1 + NOISE), time * (1 + NOISE)
    work.counts[COMPARISONS] += size
    for entry in range(POOL_WIDTH * (first + size - 1), POOL_WIDTH * first - 1, -POOL_WIDTH):
        if (pool[entry + FAST] > fast_limit) | (pool[entry + SLOW] > slow_limit) | (pool[entry + TIME] > time_limit):
            continue
        if beats(ask, work, arrival, entry, label, fast, slow):
            return True
    return False


def beats(ask: Question, work: Workspace, arrival: int, entry: int, label: int, fast: float, slow: float) -> bool:
    """Whether an entry that is no worse in its figures leaves the label no node to use, and no tie to win."""
    pool, amounts, resolution, words = work.pool, work.amounts, ask.query.resolution, work.words
    other = int(pool[entry + LABEL])
    if words and not within(work.visited, words, words, other, label):
        return False
    margin = CLEAR * (fast + slow + work.to_go[TO_GO * arrival + COST_TO_GO]) + resolution
    if pool[entry + FAST] < fast - margin and pool[entry + SLOW] < slow - margin:
        return True
    own, others = AMOUNTS * label, AMOUNTS * other
    kg = amounts[own + KG]
    if amounts[others + KG] < kg - CLEAR * (kg + work.to_go[TO_GO * arrival + KG_TO_GO]) - resolution:
        return True
    no_later = amounts[others + HOURS] <= amounts[own + HOURS] * (1 + NOISE)
    return bool(no_later and amounts[others + RELIABILITY] >= amounts[own + RELIABILITY])


def replaces(
    ask: Question, work: Workspace, arrival: int, entry: int, label: int, fast: float, slow: float, time: float
) -> bool:
    """Whether an entry can no longer dominate much that this label does not."""
    pool, amounts, words = work.pool, work.amounts, work.words
    other_fast, other_slow, other = pool[entry + FAST], pool[entry + SLOW], int(pool[entry + LABEL])
    no_worse = (fast <= other_fast) & (slow <= other_slow) & (time <= pool[entry + TIME])
    if not (no_worse and within(work.visited, words, words, label, other)):
        return False
    margin = CLEAR * (fast + slow + work.to_go[TO_GO * arrival + COST_TO_GO]) + ask.query.resolution
    clearly, own, others = fast < other_fast - margin and slow < other_slow - margin, AMOUNTS * label, AMOUNTS * other
    no_later = amounts[own + HOURS] <= amounts[others + HOURS]
    return bool(clearly or (no_later and amounts[own + RELIABILITY] >= amounts[others + RELIABILITY]))


def settle(ask: Question, work: Workspace, state: int, arrival: int, label: int) -> None:
    """Adds a label to its state's bucket, in place of those that it replaces."""
    fast, slow, time = figures(ask, work, arrival, label)
    pool, bucket, span = work.pool, work.bucket, BUCKET * state
    first, size = bucket[span + FIRST], bucket[span + SIZE]
    if size == bucket[span + ROOM]:
        widen(work, state)
    end = POOL_WIDTH * bucket[span + FIRST]
    for entry in range(POOL_WIDTH * first, POOL_WIDTH * (first + size), POOL_WIDTH):
        if not replaces(ask, work, arrival, entry, label, fast, slow, time):
            pool[end + FAST], pool[end + SLOW] = pool[entry + FAST], pool[entry + SLOW]
            pool[end + TIME], pool[end + LABEL] = pool[entry + TIME], pool[entry + LABEL]
            end += POOL_WIDTH
    pool[end + FAST], pool[end + SLOW], pool[end + TIME], pool[end + LABEL] = fast, slow, time, float(label)
    bucket[span + SIZE] = end // POOL_WIDTH + 1 - bucket[span + FIRST]


def add_goal(ask: Question, work: Workspace, label: int) -> None:
    """Keeps the solutions that may beat a label which the others do not."""
    amounts, own, kept = work.amounts, AMOUNTS * label, 0
    work.solutions[work.counts[SOLUTIONS]] = label
    work.counts[SOLUTIONS] += 1
    for place in range(work.counts[GOALS]):
        goal = work.goals[place]
        no_later = not ask.timing.with_time or amounts[own + HOURS] <= amounts[AMOUNTS * goal + HOURS]
        no_dearer = amounts[own + COST] <= amounts[AMOUNTS * goal + COST]
        if not (no_later and no_dearer and within(work.visited, work.words, ask.tolls.words, label, goal)):
            work.goals[kept] = goal
            kept += 1
    work.goals[kept] = label
    work.counts[GOALS] = kept + 1
