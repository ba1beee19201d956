"""The map on which a click sets a door, while there is no quote with a map of its own."""

from ...model.doors.joining import without_doors
from ...model.network import Network
from ...reports.kit.maps.frame import Frame
from .rendering import fragment
from .study import network_map


def corner_of(frame: Frame) -> str:
    """What `doors.js` needs to turn a click into coordinates."""
    return f"{frame.west} {frame.top} {frame.pixels_per_degree}"


def door_map(network: Network) -> str:
    picture = network_map(without_doors(network)) if network.door_rules else None
    return fragment("door_map.html", picture=picture, corner=corner_of(picture["frame"])) if picture else ""
