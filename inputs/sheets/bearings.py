"""Which prices a doubt about some rows of a table can change."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ...model.errors import ANY_PRICE, Bearing, Fault, LinkName, TransferName
from ..cells.words import Names, name_key, text_of
from ..schema import Table

_MOST_NAMED = 20_000


def bearing_of(table: Table, cells: Callable[[str], Sequence[Any]], rows: Sequence[int]) -> Bearing:
    """`cells` gives a column by its name. The names are as typed, until `respelled`."""

    def typed(*columns: str) -> list[tuple[str, ...]]:
        distinct = set(zip(*([found[row] for row in rows] for found in map(cells, columns)), strict=True))
        return [tuple(map(text_of, one)) for one in distinct]

    def both_ways(*columns: str) -> list[tuple[str, ...]]:
        return [one[1:] for one in typed("two_way", *columns) if name_key(one[0]) not in ("", "no", "n", "0", "false")]

    if len(rows) > _MOST_NAMED:
        return ANY_PRICE
    if table.name in ("links", "departures", "rates"):
        links = [LinkName(*names) for names in typed("from", "to", "mode", "service")]
        back = [LinkName(*names) for names in both_ways("to", "from", "mode", "service")]
        return Bearing(links=frozenset(links + back))
    if table.name == "transfers":
        changes = [TransferName(*names) for names in typed("node", "from_mode", "to_mode")]
        opposite = [TransferName(*names).opposite() for names in both_ways("node", "from_mode", "to_mode")]
        return Bearing(transfers=frozenset(changes + opposite))
    if table.name == "modes":
        return Bearing(links=frozenset(LinkName(mode=mode) for (mode,) in typed("mode")))
    if table.name == "nodes":
        ends = (end for (node,) in typed("node") for end in (LinkName(start=node), LinkName(end=node)))
        return Bearing(links=frozenset(ends))
    if table.name == "orders":
        return Bearing(orders=frozenset(name for (name,) in typed("order")))
    if table.name == "scenarios":
        return Bearing(scenarios=frozenset(name.casefold() for (name,) in typed("scenario")))
    return ANY_PRICE


def respelled(warning: Fault, nodes: Names, modes: Names, services: Names, orders: Names) -> Fault:
    """With the names in its bearing as the study spells them."""
    bearing = warning.bearing
    if bearing is None or bearing == ANY_PRICE:
        return warning

    def spelled(texts: Sequence[str], *known: Names) -> list[str]:
        places = (names.index(text) for text, names in zip(texts, known, strict=True))
        return [
            names.spellings[at] if at >= 0 else name_key(text)
            for at, text, names in zip(places, texts, known, strict=True)
        ]

    links = frozenset(LinkName(*spelled(one, nodes, nodes, modes, services)) for one in bearing.links)
    transfers = frozenset(TransferName(*spelled(one, nodes, modes, modes)) for one in bearing.transfers)
    named = frozenset(spelled([one], orders)[0] for one in bearing.orders)
    return replace(warning, bearing=replace(bearing, links=links, transfers=transfers, orders=named))
