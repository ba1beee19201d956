"""Warnings about a network that is legal but probably not what was meant."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Floats, Mask
from ...model.errors import ANY_PRICE, Fault
from ...model.network import Network
from ...model.reach import Reach
from ..cells.numerals import parse_numeral
from ..cells.units import parse_unit
from ..cells.words import Names, name_key, quoted
from ..sheets.sheet import Sheet
from .orders import OrderBook

_REACH_BUDGET_LINKS = 2_000_000
"""Keeps the check linear. An order that it does not get to is still explained when it is solved."""
_MOST_PAIRS = 50


def doubt_gaps(sheet: Sheet, column: str, rates: Floats, counted_as_zero: Mask) -> None:
    """A rate that other rows have and this one lacks may have been forgotten."""
    if (rates[counted_as_zero] > 0).any():
        for index in np.flatnonzero(sheet.blank(column, counted_as_zero)).tolist():
            sheet.warn(index, column, "is empty, so it counts as 0; type 0 if that is meant", bears=True)


def doubt_one_way_links(network: Network, orders: OrderBook, sheet: Sheet) -> None:
    tail, head, nodes = network.links.tail, network.links.head, len(network.nodes)
    names = [name for name, order in orders.sound.items() if not order.doors]
    ends = [(order.origin, order.destination) for order in orders.sound.values() if not order.doors]
    origin, destination = np.array([[network.node_index[node] for node in pair] for pair in ends], int).reshape(-1, 2).T
    forward, backward = Reach(nodes, tail, head), None
    waiting = np.ones(len(names), np.bool_)
    for _ in range(min(1 + _REACH_BUDGET_LINKS // (len(tail) + nodes + len(names)), 1000)):
        if not waiting.any():
            return
        start = int(origin[waiting.argmax()])
        reached = forward.of(start)[destination]
        stranded = np.flatnonzero((origin == start) & ~reached)
        if len(stranded):
            either_way = Reach.either_way(nodes, tail, head).of(start)
            for index in stranded.tolist():
                one_way = either_way[destination[index]]
                how = "only against one-way links; is two_way missing?" if one_way else "by no chain of links"
                sheet.warn(orders.place[names[index]], "destination", f"{quoted(ends[index][1])} is reached {how}")
        waiting &= origin != start
        if waiting.any():  # An order that can reach `start` reaches all that `start` does.
            backward = backward or Reach(nodes, head, tail)
            waiting &= ~(backward.of(start)[origin] & reached)


def doubt_missing_transfers(network: Network, sheet: Sheet) -> None:
    links, given, modes = network.links, network.given_transfers, network.modes
    tail, head, by = links.tail, links.head, links.mode
    if rules := network.door_rules:  # A mode that goes to doors comes to every terminal, and leaves it.
        there, door_mode = (one.ravel() for one in np.meshgrid(rules.terminals, rules.mode[~np.isnan(rules.door_km)]))
        tail, head, by = np.append(tail, there), np.append(head, there), np.append(by, door_mode)
    offered = set(zip(given.from_mode.tolist(), given.to_mode.tolist(), strict=True))
    missing: dict[tuple[int, int], int] = {}
    for arriving in np.unique(by)[:_MOST_PAIRS].tolist():
        arrives = np.zeros(len(network.nodes), np.bool_)
        arrives[head[by == arriving]] = True
        onward = np.flatnonzero(arrives[tail])
        leaving, first = np.unique(by[onward], return_index=True)
        for mode, link in zip(leaving.tolist(), onward[first].tolist(), strict=True):
            if mode != arriving and (arriving, mode) not in offered:
                missing[arriving, mode] = int(tail[link])
    for (arriving, mode), node in list(missing.items())[:_MOST_PAIRS]:
        first_mode, second_mode = quoted(modes[arriving]), quoted(modes[mode])
        both = (mode, arriving) in missing
        if not both or arriving < mode:
            change = f"between {first_mode} and {second_mode}" if both else f"from {first_mode} to {second_mode}"
            message = f"no transfer is offered {change}, though they meet at {quoted(network.nodes[node])}"
            sheet.reading.warn(message, sheet.title)


def doubt_node_names(names: Names, links: Sheet, nodes: Sheet) -> None:
    """A typing slip makes a new node, and a link to it is lost without any error."""
    listed = set(names.indices(nodes.texts("node")))
    unlisted = [index for index in range(len(names.spellings)) if index not in listed]
    if not unlisted:
        return
    places: dict[int, tuple[int, str]] = {}
    uses: dict[int, int] = defaultdict(int)
    for column in ("from", "to"):
        for row, node in enumerate(names.indices(links.texts(column))):
            places.setdefault(node, (row, column))
            uses[node] += 1
    slips = {}
    for pair in _one_letter_apart([name_key(name) for name in names.spellings]):
        suspect, other = sorted(pair, key=lambda node: (node in listed, uses[node], -node))
        if suspect not in listed:
            slips[suspect] = f"is one letter from {quoted(names.spellings[other])}; are they the same node?"
    for node in unlisted:
        if doubt := slips.get(node) or (listed and "is not in the nodes table, so it has no place on the map"):
            links.warn(*places[node], f"{quoted(names.spellings[node])} {doubt}")


def _one_letter_apart(keys: list[str]) -> list[tuple[int, int]]:
    """Names of four letters or more, with a letter changed, added or swapped with the next. Digits tell nodes apart."""
    whole = {key: index for index, key in enumerate(keys)}
    gapped: dict[str, int] = {}
    pairs = []
    for index, key in enumerate(keys):
        letters = [at for at, character in enumerate(key[:80]) if character.isalpha()]
        for at in letters if len(letters) >= 4 else []:
            before, after = key[:at], key[at + 1 :]
            near = [whole.get(before + after), whole.get(before + after[:1] + key[at] + after[1:])]
            if before[-1:].isalpha() or after[:1].isalpha():  # "Terminal A" and "Terminal B" are no slip.
                near.append(gapped.setdefault(f"{before}\0{after}", index))
            pairs += [(index, other) for other in near if other not in (None, index)]
    return pairs


_USUAL_UNITS = {
    "distance_km": "km",
    "time_h": "hours",
    "speed_kmh": "km/h",
    "teu": "TEU",
    "cost_per_teu": "a rate per TEU",
    "emission": "",
}
"""The columns for which the trade has several units, with what ours is called."""


def doubt_bare_units(sheets: Iterable[Sheet], in_boxes: bool) -> list[Fault]:
    """One warning for all the columns in which neither the header nor any cell names a unit."""
    assumed = []
    for sheet in sheets:
        for name, field in sheet.fields.items():
            column = sheet.table.column(name)
            header = field.header
            named = header.exact or header.problem or any(kind != "money" for kind, _ in header.unit.sizes)
            is_known = named or (in_boxes and name == "teu")
            if column.name in _USUAL_UNITS and not is_known and _all_bare(field.cells):
                assumed.append(f"{quoted(field.label)} in {sheet.title} as {_USUAL_UNITS[column.name] or column.unit}")
    if not assumed:
        return []
    message = (
        f"no unit is named, so these were taken: {'; '.join(assumed)}. If they are in another, such as nautical miles, "
        "days or 40 ft boxes, name it in the header"
    )
    return [Fault(message, bearing=ANY_PRICE)]


def _all_bare(cells: Sequence[object]) -> bool:
    filled = [cell for cell in cells if cell != ""]

    def names_unit(cell: object) -> bool:
        numeral = parse_numeral(cell) if isinstance(cell, str) else None
        unit = parse_unit(numeral.unit if numeral else getattr(cell, "unit", ""))
        plain = numeral or isinstance(cell, int | float)
        return not plain or unit is None or any(kind != "money" for kind, _ in unit.sizes)

    return bool(filled) and not any(map(names_unit, set(filled[:2000])))


def doubt_halved_rates(sheets: Iterable[Sheet]) -> tuple[Fault, ...]:
    """A rate per FEU on its own is converted to one per TEU, which is right for 40 ft boxes only."""
    message = "is per FEU, so a 20 ft box pays half of it; add a column cost_per_20 if that is not so"
    return tuple(
        Fault(message, sheet.title, column=field.label, bearing=replace(sheet.bearing_where("cost_per_teu"), feet=20))
        for sheet in sheets
        if (field := sheet.fields.get("cost_per_teu")) and field.header.unit.sizes.get(("volume", -1)) == 2
    )
