"""What an order's origin or destination is where it is no node: a town, or coordinates."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...model.doors.door import Door
from ...model.doors.reaching import far_off
from ...model.network import Network
from ..cells.numerals import CellError
from ..cells.words import did_you_mean, quoted, suggestion
from ..towns.matching import Wording, full_name, town_like, towns_beginning, towns_meant, wording_of
from ..towns.table import Town, nearest_town

_DEGREES = r"([-+−]?\d{1,3}(?:[.,]\d+)?) ?°? ?"
_APART = r"(?: ?; ?| ?, | |(?<!\d),|,(?=-|\d+\.))"
"""A bare comma between whole numbers may be a decimal mark."""
_COORDINATES = re.compile(rf"(?i)\(?{_DEGREES}([NS])?{_APART}{_DEGREES}([EW])?\)?")
_MOST_LISTED, _MOST_TRIED = 8, 150
_LIKE, _SLIP = 0.7, 0.75
"""A name that is this like a node's may be a slip; at the second, even if a town in reach has it."""


def door_at(network: Network, text: str) -> Door:
    """Raises CellError, whose words follow the text."""
    if door := _at_coordinates(text):
        return door
    town = _town(network, text)
    return _unnamed(town)._replace(name=full_name(town))


def door_if_any(network: Network, text: str) -> Door | None:
    """For a table that may name many places that are neither nodes nor doors."""
    try:
        return door_at(network, text) if _COORDINATES.fullmatch(text) or towns_meant(wording_of(text)) else None
    except CellError:
        return None


def _town(network: Network, text: str) -> Town:
    wording = wording_of(text)
    towns = towns_meant(wording)
    if not towns:
        raise CellError(_unknown(network, text, wording))
    if wording.country is None:
        towns = _near_the_network(network, text, towns)
    if len(towns) > 1:
        raise CellError(f"could be any of several towns; write one of these: {_listed(towns)}")
    return towns[0]


def _near_the_network(network: Network, text: str, towns: list[Town]) -> list[Town]:
    """With no country given, those count in which a town of that name has a terminal in reach."""
    near = {town.country for town in towns if not far_off(network, _unnamed(town))}
    towns = [town for town in towns if town.country in near] or towns
    if hint := _node_like(network, text, _SLIP if near else _LIKE):
        raise CellError(f"is no node; {hint} For a town, write it with its country: {_listed(towns)}")
    if not near:
        raise CellError(
            "is no node, and no town of that name has a terminal in reach; if a town is meant, write it with its "
            f"country: {_listed(towns)}"
        )
    return towns


def _unknown(network: Network, text: str, wording: Wording) -> str:
    if wording.country is None and (hint := _node_like(network, text, _LIKE) or node_holding(network, text)):
        return f"is neither a node nor a town; {hint}"
    if town := town_like(wording):
        return f"is neither a node nor a town; did you mean {quoted(full_name(town))}?"
    return (
        "is neither a node nor a town of 5,000 inhabitants or more; write a town like 'Heilbronn, DE', and a smaller "
        "place by its latitude and longitude, like '49.14, 9.22'"
    )


def _node_like(network: Network, text: str, closeness: float) -> str:
    """Only names that share its first or last letter are compared, since a network may have very many."""
    own, typed = network.own_nodes, text.casefold()
    names = dict.fromkeys([*network.node_labels[:own], *network.nodes[:own]])
    alike = (name for name in names if name[0].casefold() == typed[0] or name[-1].casefold() == typed[-1])
    return suggestion(text, alike, closeness)


def node_holding(network: Network, text: str) -> str:
    nodes = network.nodes[: network.own_nodes]
    return did_you_mean([node for node in nodes if text.casefold() in f"{node}\n{network.label(node)}".casefold()])


def towns_to_offer(network: Network, text: str, most: int) -> list[tuple[Town, bool]]:
    """For a name that is still being typed, each with whether a terminal is in reach. Those come first."""
    towns = [(town, not far_off(network, _unnamed(town))) for town in towns_beginning(text, _MOST_TRIED)]
    return sorted(towns, key=lambda one: not one[1])[:most]


def looks_like_door(text: str) -> bool:
    return bool(_COORDINATES.fullmatch(text) or re.fullmatch(r"\D+, ?[A-Z]{2}", text))


def _listed(towns: Sequence[Town]) -> str:
    named = [f"{full_name(town)!r} with {town.inhabitants:,} inhabitants" for town in towns[:_MOST_LISTED]]
    more = [f"{len(towns) - _MOST_LISTED:,} smaller ones"] if len(towns) > _MOST_LISTED else []
    return "; ".join(named + more) if len(towns) > 1 else repr(full_name(towns[0]))


def _unnamed(town: Town) -> Door:
    return Door("", town.lat, town.lon, town.zone, town.name, town.country.name, None, town.country.code)


@lru_cache(256)
def _at_coordinates(text: str) -> Door | None:
    """Its time zone is the nearest town's."""
    if not (parts := _COORDINATES.fullmatch(text)):
        return None
    lat, lon = _degrees(parts[1], parts[2]), _degrees(parts[3], parts[4])
    if abs(lat) > 90 or abs(lon) > 180:
        raise CellError("is no place on earth; the latitude comes first and goes up to 90, the longitude up to 180")
    town, km = nearest_town(lat, lon)
    return Door(f"{lat:.8g}, {lon:.8g}", lat, lon, town.zone, town.name, town.country.name, km, town.country.code)


def _degrees(number: str, side: str | None) -> float:
    """To about 10 m, so that a door's name stays short and never has an exponent."""
    degrees = round(float(number.replace(",", ".").replace("−", "-")), 4)
    return (-abs(degrees) if side and side.upper() in "SW" else degrees) + 0.0
