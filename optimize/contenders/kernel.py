"""The timed kernel's moves queue the labels, with every factor at its least. Each gets its widths when its turn comes.

A label falls only to one that is as good wherever in their ranges the factors lie. The buckets lie behind those of the
timed kernel, which stay empty, as do its goals, so that no move drops a label on its own.
"""

from typing import Any, NamedTuple

from ..search.backend import Array
from ..search.query import NOISE
from ..search.timed.dominance import AMOUNTS, FAST, LABEL, POOL_WIDTH, SLOW, TIME, figures
from ..search.timed.kernel import go_on, reached
from ..search.timed.question import Question
from ..search.visits import within
from ..search.workspace import (
    BUCKET,
    COMPARISONS,
    COST,
    FINISHED,
    FIRST,
    HEAP_SIZE,
    KG,
    NEEDS_ROOM,
    PARENT,
    PAUSED,
    POOL_SIZE,
    ROOM,
    SIZE,
    SOLUTIONS,
    START,
    STATE,
    STEP,
    TOLLS_MET,
    TRAIL,
    Workspace,
    first_waiting,
    needs_room,
    release,
    take_first,
    widen,
)
from .corners import Corners
from .knots import EXTRAS, MARK, MISSED, Knotted

WIDTHS = TOLLS_MET
"""Per label in `amounts`: where its widths stand in the pool. Until its turn comes, they are its parent's."""


class Uncertain(NamedTuple):
    """A label's widths are its kg above the least: for each mode at each knot, and then the `EXTRAS`."""

    usual: Question
    modes: int
    knots: int
    terms: Knotted
    transfers: Knotted
    corners: Corners
    kg_to_go: Array
    """By arrival, and then by corner."""
    spare: int
    """The entries of the pool that one label's widths take."""


def search(graph: Any, uncertain: Uncertain, work: Workspace, effort: int) -> int:
    """Settles labels in rising order of their least emissions, for about `effort` comparisons."""
    ask, counts, amounts, pool = uncertain.usual, work.counts, work.amounts, work.pool
    pause_at, states = counts[COMPARISONS] + effort, len(graph.arrival_node) + len(ask.rides.by_trip)
    while counts[HEAP_SIZE] > 0:
        if counts[COMPARISONS] >= pause_at:
            return PAUSED
        label, state = first_waiting(work)
        at, bucket = AMOUNTS * label, START if state == START else states + state
        if needs_room(work, AMOUNTS, POOL_WIDTH, graph.most_links_per_node, bucket, uncertain.spare):
            return NEEDS_ROOM
        take_first(work, 50)
        widths, inherited, arrival = POOL_WIDTH * counts[POOL_SIZE], int(amounts[at + WIDTHS]), START
        for place in range(uncertain.modes * uncertain.knots + EXTRAS):
            pool[widths + place] = 0.0 if state == START else pool[inherited + place]
        amounts[at + WIDTHS] = float(widths)
        if state == START:
            counts[POOL_SIZE] += uncertain.spare
        else:
            arrival, is_goal, bound = reached(graph, ask, work, label)
            _add_widths(graph, uncertain, work, label, arrival, is_goal)
            if _solved(uncertain, work, label, arrival, bound, is_goal) or _covered(
                uncertain, work, bucket, arrival, label
            ):
                release(work, label)
                continue
            counts[POOL_SIZE] += uncertain.spare
            if is_goal:
                amounts[at + COST] = bound
                work.solutions[counts[SOLUTIONS]] = label
                counts[SOLUTIONS] += 1
                continue
            _settle(ask, work, bucket, arrival, label)
        go_on(graph, ask, work, label, state, arrival)
    return FINISHED


def _add_widths(graph: Any, uncertain: Uncertain, work: Workspace, label: int, arrival: int, is_goal: bool) -> None:
    """Those of its last step, of the transfer before that, and of the unloading."""
    rides, pool, widths = uncertain.usual.rides, work.pool, int(work.amounts[AMOUNTS * label + WIDTHS])
    step, came = work.trail[TRAIL * label + STEP], work.trail[TRAIL * work.trail[TRAIL * label + PARENT] + STATE]
    place = step - len(graph.link_id)
    terms = graph.link_id[step] if place < 0 else rides.terms[place]
    departure = graph.link_departure[step if place < 0 else rides.link[place]]
    _add(uncertain, pool, widths, uncertain.terms, terms)
    if came == START:
        _add(uncertain, pool, widths, uncertain.transfers, rides.loading[departure])
    elif came < len(graph.arrival_node):  # Or it has stayed aboard.
        turn = graph.arrival_turn_start[came]
        while graph.turn_departure[turn] != departure:
            turn += 1
        _add(uncertain, pool, widths, uncertain.transfers, rides.turn_change[turn])
    if is_goal:
        _add(uncertain, pool, widths, uncertain.transfers, rides.unloading[arrival])


def _add(uncertain: Uncertain, pool: Array, widths: int, steps: Knotted, row: int) -> None:
    knots, mode = uncertain.knots, steps.mode[row]
    if mode >= 0:
        for knot in range(knots):
            pool[widths + knots * mode + knot] += steps.kg[(knots + EXTRAS) * row + knot]
        for extra in range(EXTRAS):
            pool[widths + knots * uncertain.modes + extra] += steps.kg[(knots + EXTRAS) * row + knots + extra]


def _never_dirtier(uncertain: Uncertain, work: Workspace, other: int, label: int) -> bool:
    """Whether `other` emits no more than the label, even with the factors that suit the label best."""
    amounts, pool, knots = work.amounts, work.pool, uncertain.knots
    others, own = int(amounts[AMOUNTS * other + WIDTHS]), int(amounts[AMOUNTS * label + WIDTHS])
    most, limit = amounts[AMOUNTS * other + KG], amounts[AMOUNTS * label + KG] * (1 + 100 * NOISE)
    extras = knots * uncertain.modes
    if abs(pool[others + extras + MARK] - pool[own + extras + MARK]) > NOISE * pool[own + extras + MARK]:
        most += pool[others + extras + MISSED] + pool[own + extras + MISSED]
    for mode in range(uncertain.modes):
        worst = 0.0
        for knot in range(knots * mode, knots * (mode + 1)):
            worst = max(worst, pool[others + knot] - pool[own + knot])
        most += worst
        if most > limit:
            return False
    return True


def _never_dirtier_to_the_end(uncertain: Uncertain, work: Workspace, goal: int, label: int, arrival: int) -> bool:
    """Whether a solution emits no more than any completion of the label. A mode's last knot is its whole width."""
    corners, amounts, pool, knots = uncertain.corners, work.amounts, work.pool, uncertain.knots
    goals, own = int(amounts[AMOUNTS * goal + WIDTHS]), int(amounts[AMOUNTS * label + WIDTHS])
    for corner in range(corners.number):
        most = amounts[AMOUNTS * goal + KG]
        least = amounts[AMOUNTS * label + KG] + uncertain.kg_to_go[corners.number * arrival + corner]
        for mode in range(uncertain.modes):
            goals_width, own_width = pool[goals + knots * (mode + 1) - 1], pool[own + knots * (mode + 1) - 1]
            most += corners.lead[mode] * goals_width
            if corners.bit[mode] & corner or (corners.bit[mode] == 0 and goals_width > own_width):
                most, least = most + goals_width, least + own_width
        if most > least * (1 + 100 * NOISE):
            return False
    return True


def _solved(uncertain: Uncertain, work: Workspace, label: int, arrival: int, bound: float, is_goal: bool) -> bool:
    """Whether a solution is as good as all that can follow from the label."""
    work.counts[COMPARISONS] += work.counts[SOLUTIONS]
    for place in range(work.counts[SOLUTIONS]):
        goal = work.solutions[place]
        if work.amounts[AMOUNTS * goal + COST] > bound * (1 + NOISE):
            continue
        if is_goal and _never_dirtier(uncertain, work, goal, label):
            return True
        if not is_goal and _never_dirtier_to_the_end(uncertain, work, goal, label, arrival):
            return True
    return False


def _covered(uncertain: Uncertain, work: Workspace, bucket: int, arrival: int, label: int) -> bool:
    fast, slow, time = figures(uncertain.usual, work, arrival, label)
    pool, first, size = work.pool, work.bucket[BUCKET * bucket + FIRST], work.bucket[BUCKET * bucket + SIZE]
    fast_limit, slow_limit, time_limit = fast * (1 + NOISE), slow * (1 + NOISE), time * (1 + NOISE)
    forebear, words = _last_in_its_state(work, label), work.words
    work.counts[COMPARISONS] += size
    for entry in range(POOL_WIDTH * first, POOL_WIDTH * (first + size), POOL_WIDTH):
        if (pool[entry + FAST] > fast_limit) | (pool[entry + SLOW] > slow_limit) | (pool[entry + TIME] > time_limit):
            continue
        other = int(pool[entry + LABEL])
        is_as_clean = other == forebear or _never_dirtier(uncertain, work, other, label)
        if is_as_clean and within(work.visited, words, words, other, label):
            return True
    return False


def _last_in_its_state(work: Workspace, label: int) -> int:
    """Where the label has gone round in a circle, the one at which that began; otherwise -1. A circle never saves CO2,
    but what the knots may miss can hide that, and then the search would go round for ever."""
    state, before = work.trail[TRAIL * label + STATE], work.trail[TRAIL * label + PARENT]
    while work.trail[TRAIL * before + STATE] != START:
        if work.trail[TRAIL * before + STATE] == state:
            return int(before)
        before = work.trail[TRAIL * before + PARENT]
    return -1


def _settle(ask: Question, work: Workspace, bucket: int, arrival: int, label: int) -> None:
    pool, span = work.pool, BUCKET * bucket
    first, size = work.bucket[span + FIRST], work.bucket[span + SIZE]
    if size == work.bucket[span + ROOM]:
        widen(work, bucket)
        for field in range(POOL_WIDTH * size):
            pool[POOL_WIDTH * work.bucket[span + FIRST] + field] = pool[POOL_WIDTH * first + field]
    end = POOL_WIDTH * (work.bucket[span + FIRST] + size)
    fast, slow, time = figures(ask, work, arrival, label)
    pool[end + FAST], pool[end + SLOW], pool[end + TIME], pool[end + LABEL] = fast, slow, time, float(label)
    work.bucket[span + SIZE] = size + 1
