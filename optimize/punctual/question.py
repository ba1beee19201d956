"""What the punctual kernel is asked, and how a label's time is kept.

A label has a *spread*: a distribution of the cargo's time that is no later than the true one of any route that the
label stands for. It is made of *parts*, one for each departure that the cargo may have come by, and of the delays of
the legs on demand since. Both lie in the workspace's pool.
"""

from typing import NamedTuple

from ..search.backend import Array
from ..search.timed.question import Question
from ..search.workspace import TOLLS_MET

SPREAD = TOLLS_MET
"""Per label in `amounts`: where its spread starts. This search has no tolls, and the timed kernel's moves hand the
number on, so a label that still waits has its parent's."""

HEAD = 6
NODE, LANE, PARTS, PART_COUNT, SINCE_H, DELAY_COUNT = range(HEAD)
"""Per spread: its place among the `Failures` or -1; the lane that it has just come by if a trip goes on from that, or
-1; where its parts start, and how many they are; the hours since; and how many delays follow, least first."""
DELAY = 2
DELAY_LATE, DELAY_MEAN_H = range(DELAY)
MOST_DELAYS = 200

PART = 5
AT_H, LATE, MEAN_H, CAP_H, CHANCE = range(PART)
"""Per part, earliest first: the cargo comes off at `AT_H` plus its delay, but never after `CAP_H`."""


class Ladder(NamedTuple):
    """By lane and then by `key_h`, the departures that have room and arrive in time."""

    start: Array
    key_h: Array
    best: Array
    """A part for each: as good as it, and as any that follows it in its lane."""


class Failures(NamedTuple):
    """The routes that proved not to be punctual enough, as a tree of their steps. Its root is node 0."""

    step: Array
    first_child: Array
    sibling: Array
    """These two are -1 where there is none."""
    start: Array
    parts: Array
    """`start[node] : start[node + 1]` spans the true parts after a timetabled step."""


class Delays(NamedTuple):
    due_h: float
    least_chance: float
    grain: float
    """Chances of missing are rounded down to a multiple of this, so that labels do not differ by next to nothing."""
    hours_to_go: Array
    link_late: Array
    link_mean_h: Array
    late: Array
    mean_h: Array
    lane: Array
    """These three are by place in the schedule."""
    through_start: Array
    through: Array
    """`through_start[lane] : through_start[lane + 1]` spans the lanes into which some trip runs from this one."""
    by_closing: Ladder
    by_leaving: Ladder
    failures: Failures
    phases: Array
    """Room for the work on one tail."""


class Punctual(NamedTuple):
    usual: Question
    every_departure: Question
    """For a label whose next departure cannot stand for later ones."""
    delays: Delays
    spare: int
    """The entries of the pool that one spread may take."""
