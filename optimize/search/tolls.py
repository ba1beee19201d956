"""What the timed kernel charges for each space, and which spaces it tracks."""

from typing import NamedTuple

from .kernel import Array


class Tolls(NamedTuple):
    """For orders that share capacity. With empty arrays, nothing is charged or tracked."""

    toll: Array
    """By space."""
    bit: Array
    """By space: its place in a label's bit set, or -1. Labels that use other tracked spaces are not compared."""
    words: int
    """The first so many words of a bit set are for spaces, and the rest for nodes."""
    in_cost: float
    """1 where tolls are minimised as part of the cost, 0 where they only count towards the ceiling."""
    per_kg: float
    to_go: Array
    """By arrival: the least cost with all tolls."""
    ceiling: float
    """Routes whose cost with all tolls lies above this are of no interest."""
