"""Where orders start and end: at nodes, or at doors."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...model.doors.door import Door
from ...model.errors import Fault, InputError
from ...model.network import Network
from ..cells.numerals import CellError
from ..cells.words import Names, quoted
from ..sheets.sheet import Sheet
from .doors import door_at, looks_like_door
from .vocabulary import NODE_PLACE

_NO_RULES = "is no node, and the study has no doors; for those, give a mode `door_km` and `detour` in the modes table"


class End(NamedTuple):
    name: str
    """Empty where the cell is empty or bad."""
    zone: str
    door: Door | None = None


_known: WeakKeyDictionary[Network, Names] = WeakKeyDictionary()


def node_names(network: Network) -> Names:
    """Without its doors."""
    if network not in _known:
        nodes = network.nodes[: network.own_nodes]
        _known[network] = Names(nodes).shown_as(nodes, network.node_labels)
    return _known[network]


def read_ends(sheet: Sheet, nodes: Names, network: Network) -> tuple[list[End], list[End]]:
    """Each order's origin, and its destination."""
    nowhere = End("", "UTC" if network.zones else "")
    found, refused = {"": nowhere}, dict[str, str]()

    def end_of(index: int, column: str, text: str) -> End:
        if text not in found and text not in refused:
            try:
                found[text] = _end(network, text, nodes)
            except CellError as error:
                refused[text] = str(error)
        if text in refused:
            sheet.fault(index, column, refused[text], "unknown_node")
        return found.get(text, nowhere)

    origins = [end_of(index, "origin", text) for index, text in enumerate(sheet.texts("origin"))]
    destinations = [end_of(index, "destination", text) for index, text in enumerate(sheet.texts("destination"))]
    for index, (origin, destination) in enumerate(zip(origins, destinations, strict=True)):
        if origin.name and origin.name == destination.name:
            sheet.bad_cell(index, "destination", "is also the origin")
    return origins, destinations


def door_or_node(network: Network, column: str, text: str) -> str:
    """The name of what a flag means that is no node's own name."""
    try:
        place = _place(network, text, node_names(network))
    except CellError as error:
        raise InputError([Fault(f"{column}: {error}", value=text, kind="unknown_node")]) from None
    return place.name if isinstance(place, Door) else place


def _end(network: Network, text: str, nodes: Names) -> End:
    place = text if nodes.index(text) >= 0 else _place(network, text, nodes)
    if isinstance(place, Door):
        return End(place.name, place.zone if network.zones else "", place)
    node = nodes.index(place)
    return End(nodes.spellings[node], network.zones[node] if network.zones else "")


def _place(network: Network, text: str, nodes: Names) -> Door | str:
    """A node's label wins over a town too."""
    if not network.door_rules and not looks_like_door(text):
        raise CellError(f"node {quoted(text)}: {nodes.hint(text) or f'it is not {NODE_PLACE}'}")
    if len(labelled := nodes.labelled(text)) > 1:
        raise CellError(f"several nodes are called {quoted(text)}; {nodes.hint(text)}")
    if labelled:
        return labelled[0]
    if not network.door_rules:
        raise CellError(f"{quoted(text)} {f'is no node; {hint}' if (hint := nodes.hint(text)) else _NO_RULES}")
    try:
        door = door_at(network, text)
    except CellError as error:
        raise CellError(f"{quoted(text)} {error}") from None
    return nodes.spellings[at] if (at := nodes.index(door.name)) >= 0 else door
