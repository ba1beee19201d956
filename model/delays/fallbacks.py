"""The departures that cargo may take in place of one that it misses."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..fuzzy import usable
from ..network import Network
from ..shipment import Shipment
from ..time.schedule import SLACK_H, Schedule


class Lanes(NamedTuple):
    """A *lane* holds a schedule's departures between two stops by one mode, of whichever service."""

    lane: Ints
    """By place in the schedule."""
    places: Ints
    """By lane, and then by closing."""
    start: Ints
    """`start[lane] : start[lane + 1]` spans a lane's `places`."""


_lanes: WeakKeyDictionary[Schedule, Lanes] = WeakKeyDictionary()


def lanes_of(network: Network, schedule: Schedule) -> Lanes:
    if schedule not in _lanes:
        keys, lane = np.unique(_lane_keys(network)[schedule.link], return_inverse=True)
        places = np.lexsort((schedule.leaves_s - 3600 * schedule.cutoff_h, lane))
        start = np.searchsorted(lane[places], np.arange(len(keys) + 1))
        _lanes[schedule] = Lanes(lane.astype(np.int32), places.astype(np.int32), start.astype(np.int32))
    return _lanes[schedule]


def _lane_keys(network: Network) -> np.ndarray:
    links = network.links
    return np.asarray((links.tail.astype(np.int64) * len(network.nodes) + links.head) * len(network.modes) + links.mode)


def open_to(shipment: Shipment) -> Mask:
    """By place in the schedule: it leaves within the horizon, has room for the order and takes its boxes."""
    schedule = shipment.schedule
    leaves_h = (schedule.leaves_s - shipment.start_s) / 3600
    has_room = usable(shipment.link_reliability(), shipment.confidence)[schedule.terms]
    if shipment.full:
        has_room &= ~np.isin(schedule.ride, list(shipment.full))
    return np.asarray(has_room & (leaves_h >= 0) & (leaves_h <= shipment.horizon_h + SLACK_H))


def room_levels(shipment: Shipment) -> Floats:
    """The reliabilities, rising, past which a route that is still usable may have less to fall back on."""
    network, timetable = shipment.network, shipment.network.timetable
    if not (timetable and network.has_delays):
        return np.empty(0)
    reliability = shipment.link_reliability()[len(network.links) :]
    _, lane = np.unique(_lane_keys(network)[timetable.link], return_inverse=True)
    surest = np.zeros(len(lane))
    np.maximum.at(surest, lane, reliability)
    levels = reliability[reliability < surest[lane]]
    if timetable.trips:  # Cargo that was to stay aboard may have to change after all.
        levels = np.append(levels, shipment.transfer_reliability())
    return np.unique(levels[(levels > 0) & (levels < 1)])
