"""Type-ahead over a study's places and orders. It runs here, since a large study has too many to send to the page."""

import heapq
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ...inputs.cells.numerals import CellError
from ...inputs.cells.words import text_of
from ...inputs.tables.doors import door_at, towns_to_offer
from ...inputs.towns.matching import full_name
from ...reports.kit.text import printable, shortened
from ...reports.kit.wording import phrases
from ...studies import Study

_MOST_FOUND, _MOST_TOWNS = 40, 8


class Entry(NamedTuple):
    value: str
    searched: str


_places: WeakKeyDictionary[Study, list[Entry]] = WeakKeyDictionary()
_orders: WeakKeyDictionary[Study, list[Entry]] = WeakKeyDictionary()


def folded(text: str) -> str:
    """So that "koln" finds Köln."""
    return "".join(one for one in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(one))


def places(study: Study, text: str) -> list[dict[str, str]]:
    network = study.network
    if study not in _places:
        pairs = sorted(zip(network.nodes[: network.own_nodes], network.node_labels, strict=False))
        _places[study] = [Entry(node, folded(f"{node}\n{label}")) for node, label in pairs]
    return _found(_places[study], text, lambda node: network.label(node) if network.label(node) != node else "")


def places_and_towns(study: Study, text: str) -> list[dict[str, Any]]:
    """Towns come after the nodes. One is taken unasked only if the typed text alone would give it."""
    found: list[dict[str, Any]] = [*places(study, text)]
    if study.network.door_rules:
        meant = _door_name(study, text)
        for town, is_near in towns_to_offer(study.network, text, _MOST_TOWNS):
            about = f"{town.country.name}, {town.inhabitants:,} inhabitants"
            about = about if is_near else f"{about}; no terminal in reach"
            name = full_name(town)
            found.append({"value": name, "name": name, "about": about, "is_guess": name != meant})
    return sorted(found, key=lambda one: (one.get("is_guess", False), "is_guess" in one))


def _door_name(study: Study, text: str) -> str:
    try:
        return door_at(study.network, text_of(text)).name if text.strip() else ""
    except CellError:
        return ""


def orders(study: Study, text: str) -> list[dict[str, str]]:
    def about(name: str) -> str:
        if (order := study.orders.get(name)) is None:
            return "has a fault"
        facts = order.customer, f"{order.origin} to {order.destination}", phrases.volume(order)
        return ", ".join(filter(None, facts))

    if study not in _orders:
        _orders[study] = [Entry(name, folded(f"{name}\n{about(name)}")) for name in study.order_names]
    return _found(_orders[study], text, about)


def _found(entries: Iterable[Entry], text: str, about: Callable[[str], str]) -> list[dict[str, str]]:
    """Those with every word: first what is called just that, then what starts so, then the rest."""
    typed = folded(text).strip()
    words = typed.split()

    def distance(entry: Entry) -> tuple[bool, ...]:
        names = entry.searched.split("\n")
        return entry.value != text, names[0] != typed, typed not in names, not any(n.startswith(typed) for n in names)

    fitting = (entry for entry in entries if all(word in entry.searched for word in words))
    nearest = heapq.nsmallest(_MOST_FOUND, fitting, key=distance)
    return [{"value": one.value, "name": _shown(one.value), "about": _shown(about(one.value))} for one in nearest]


def _shown(text: str) -> str:
    return shortened(printable(text), 90)
