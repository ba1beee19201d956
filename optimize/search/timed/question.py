"""What the timed kernel is asked.

A label's *state* is an arrival, or, for cargo that stays aboard, the number of arrivals plus the place in `by_trip`
where it goes on. Its *step* is a link on demand, or the number of links plus a departure's place in the schedule.
A *space* is anything with a capacity: the steps, then the turns, the loadings and the unloadings.
"""

from typing import NamedTuple

from ..backend import Array
from ..query import Query
from ..tolls import Tolls
from .known_routes import Known


class Rides(NamedTuple):
    """The schedule, as `model/time/schedule.py` has it. Links are in the graph's order."""

    link_scheduled: Array
    first_series: Array
    end_series: Array
    """These two span a link's series."""
    series_start: Array
    terms: Array
    trip: Array
    link: Array
    leaves_s: Array
    cutoff_h: Array
    hours: Array
    by_trip: Array
    first_onward: Array
    end_onward: Array
    """These two span the places in `by_trip` on which a departure's trip goes on."""
    turn_change: Array
    """A turn's transfer for cargo that does not stay aboard; negative where none is offered."""
    loading: Array
    """By the graph's departure: the transfer for cargo that starts there."""
    unloading: Array
    """By arrival."""
    free_hours: Array
    first_turn: int
    first_loading: int
    first_unloading: int
    """These three are where each kind starts among the spaces."""


class Timing(NamedTuple):
    """One order's side of it."""

    start_s: float
    horizon_h: float
    deadline_h: float
    steady_from_h: float
    link_cost: Array
    link_kg: Array
    """These two are for links on demand. A departure has those of its own terms."""
    terms_cost: Array
    terms_kg: Array
    terms_reliability: Array
    waiting_rate: Array
    dearest_waiting: float
    with_time: bool
    time_binds: bool
    """An earlier label can do what a later one cannot, or is better for being earlier."""
    rough: bool
    """Labels are compared on one figure, which is quick and loses routes."""
    takes_first: bool = True
    """A departure that is caught stands for the later ones of its series, where waiting for those saves nothing."""


class Question(NamedTuple):
    query: Query
    rides: Rides
    timing: Timing
    tolls: Tolls
    known: Known
