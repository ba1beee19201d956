"""What a study knows of the ledger once booked space has been taken off."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ..network import Network
from .departures import Departures
from .records import Hold


class Sold(NamedTuple):
    held: Mapping[Hold, float]
    """TEU."""
    whole: Network
    """Before they were taken off."""
    quoted_is_booked_as: str = ""
    """The reference of the booking of the one order that is being quoted."""


def less_held(network: Network, held: Mapping[Hold, float]) -> Network:
    if not (held and network.timetable):
        return network
    return replace(Departures(network, (hold.departs for hold in held)).less(held), is_less_booked=True)
