"""The names that a study uses, by which its tables refer to one another."""

from itertools import chain
from typing import NamedTuple

from ..cells.words import Names
from ..sheets.sheet import Sheet

NODE_PLACE = "in the links or the nodes table"
MODE_PLACE = "in the modes table"


class Vocabulary(NamedTuple):
    nodes: Names
    modes: Names
    services: Names


def vocabulary(links: Sheet, modes: Sheet, nodes: Sheet) -> Vocabulary:
    listed = Names(modes.texts("mode"))
    used = {text for text in set(links.texts("mode")) if listed.index(text) >= 0}
    places = Names(chain.from_iterable(zip(links.texts("from"), links.texts("to"), strict=True)), nodes.texts("node"))
    return Vocabulary(
        places.shown_as(nodes.texts("node"), nodes.texts("name")),
        Names(modes.texts("mode"), filter(used.__contains__, links.texts("mode"))),
        Names(links.texts("service")),
    )
