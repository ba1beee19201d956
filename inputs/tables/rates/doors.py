"""Rows of the rates table for the links to and from doors, which are there only once an order needs them."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Ints, Mask
from ....model.network import Network
from ....model.rate_sheet import ANY, RateSheet
from ...cells.words import Names, quoted
from ...sheets.sheet import Sheet
from ..doors import door_if_any


class AtDoors(NamedTuple):
    names: tuple[str, ...]
    """Of the doors that rows name. They are numbered on from the nodes."""
    fits: Mask
    """By row: some order's door may have a link that it fits."""


def number_doors(sheet: Sheet, named: Ints, network: Network, nodes: Names) -> AtDoors:
    """`named` has the numbers of each row's from, to, mode and service. Those of doors are filled in."""
    if not (rules := network.door_rules):
        return AtDoors((), np.zeros(len(sheet), np.bool_))
    may_fit = np.isin(named[2], [ANY, *rules.mode]) & (named[3] == ANY)
    numbers = dict[str, int]()
    own = len(network.nodes)
    found: dict[str, int | None] = {}
    for ends, column in zip(named, ("from", "to"), strict=False):
        for index in np.flatnonzero(may_fit & (ends < ANY)).tolist():
            if (text := sheet.texts(column)[index]) not in found:
                door = door_if_any(network, text)
                found[text] = None if door is None else numbers.setdefault(door.name, own + len(numbers))
                if door and (node := nodes.index(text.partition(",")[0])) >= 0:
                    name = quoted(nodes.spellings[node])
                    sheet.warn(index, column, f"{quoted(text)} is read as a door in that town, not as the node {name}")
            if (number := found[text]) is not None:
                ends[index] = number
    may_be_door = (named[:2] == ANY) | (named[:2] >= own)
    return AtDoors(tuple(numbers), may_fit & may_be_door.any(axis=0) & (named[:2] >= ANY).all(axis=0))


def door_lanes(network: Network, sheet: RateSheet) -> Ints:
    """The from, to, mode and service of enough links to doors for every two rows that can meet on one to do so. A door
    that no row names has the number after the last that has."""
    if not (rules := network.door_rules):
        return np.empty((4, 0), np.int32)
    own, rows = network.own_nodes, sheet.take(np.flatnonzero(np.isin(sheet.mode, [ANY, *rules.mode])))
    other = max(sheet.door_numbers, default=own) + 1
    starts, ends = (
        {*near[far == ANY].tolist(), other} - {ANY} for near, far in ((rows.tail, rows.head), (rows.head, rows.tail))
    )
    pairs = {(start, end) for start in starts if start >= own for end in ends}
    pairs |= {(start, end) for end in ends if end >= own for start in starts}
    priced = zip(rows.tail.tolist(), rows.head.tolist(), strict=True)
    pairs |= {pair for pair in priced if max(pair) >= own and ANY not in pair}
    pairs -= {(door, door) for door in sheet.door_numbers}
    lanes = [(*pair, mode, 0) for pair in sorted(pairs) for mode in rules.mode.tolist()]
    return np.array(lanes, np.int32).reshape(-1, 4).T
