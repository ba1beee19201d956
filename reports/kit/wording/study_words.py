"""What was doubtful when a study was read, and which of that may change a price. It is for the operator alone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, product

import numpy as np

from ....model.errors import Bearing, Fault, fault_lines
from ....model.network import EVERYWHERE, FREE_STAY
from ....model.route import Route
from ....model.study import Study
from .phrases import listed

_MOST_LISTED = 100
_MOST_BESIDE_A_PRICE = 5


def loading_warnings(study: Study) -> tuple[str, ...]:
    """Those that may change some price come first, so that a long list never cuts them off."""
    return warning_lines([*study.warnings, *study.order_faults])


def warning_lines(warnings: Iterable[Fault]) -> tuple[str, ...]:
    return tuple(fault_lines(sorted(warnings, key=lambda warning: warning.bearing is None), _MOST_LISTED))


def price_warnings(study: Study, routes: Sequence[Route], scenarios: Iterable[str] = ()) -> list[str]:
    """Those that may change the price of any of these routes, which were found in these `scenarios` or the study's."""
    if not routes or not any(warning.bearing for warning in study.warnings):
        return []
    used = _Used(study, routes, scenarios)
    whose = "this price" if len(routes) == 1 else "these prices"
    return _sentences(whose, [warning for warning in study.warnings if used.meets(warning.bearing)])


def option_warnings(study: Study, options: Mapping[str, Route]) -> list[str]:
    """The same for named routes, saying which of them each warning is about."""
    used = {name: _Used(study, [route]) for name, route in options.items() if study.warnings}
    about: dict[tuple[str, ...], list[Fault]] = defaultdict(list)
    for warning in study.warnings:
        if names := tuple(name for name, its in used.items() if its.meets(warning.bearing)):
            about[names].append(warning)
    return [
        sentence
        for names, warnings in about.items()
        for sentence in _sentences(f"the price of {listed(names)}", warnings)
    ]


def _sentences(whose: str, warnings: Sequence[Fault]) -> list[str]:
    return [f"May change {whose}: {line}" for line in fault_lines(warnings, _MOST_BESIDE_A_PRICE)]


class _Used:
    """What some routes use, under every name that a `Bearing` can have for it, by size of box and 0 for any."""

    def __init__(self, study: Study, routes: Sequence[Route], scenarios: Iterable[str] = ()) -> None:
        applied = [study.applied.scenario.name] if study.applied else []
        self._scenarios = {name.casefold() for name in (*scenarios, *applied)}
        self._orders = {route.shipment.order.name for route in routes}
        self._links: dict[int, set[tuple[str, ...]]] = {}
        self._transfers: dict[int, set[tuple[str, ...]]] = {}
        for feet in (0, 20, 40):
            if carrying := [route for route in routes if not feet or route.shipment.order.boxes_of(feet)]:
                self._links[feet], self._transfers[feet] = _names_along(carrying)

    def meets(self, bearing: Bearing | None) -> bool:
        if bearing is None or bearing.feet not in self._links:
            return False
        conditions = (
            (bearing.links, self._links[bearing.feet]),
            (bearing.transfers, self._transfers[bearing.feet]),
            (bearing.orders, self._orders),
            (bearing.scenarios, self._scenarios),
        )
        return all(not named or not named.isdisjoint(used) for named, used in conditions)


def _names_along(routes: Sequence[Route]) -> tuple[set[tuple[str, ...]], set[tuple[str, ...]]]:
    """Of their links and of their transfers."""
    of_links: set[tuple[str, ...]] = set()
    of_transfers: set[tuple[str, ...]] = set()
    for network, along in groupby(routes, lambda route: route.shipment.network):  # Each scenario has its own.
        links, transfers, nodes, modes = network.links, network.transfers, network.nodes, network.transfer_modes
        same = list(along)
        for at in np.unique(np.concatenate([route.links for route in same])).tolist():
            ends = nodes[links.tail[at]], nodes[links.head[at]]
            of_links.add((*ends, modes[links.mode[at]], network.services[links.service[at]]))
        for row in {row for route in same for row in route.every_transfer_row.tolist()} - {FREE_STAY}:
            node = "" if transfers.node[row] == EVERYWHERE else nodes[transfers.node[row]]
            of_transfers.add((node, modes[transfers.from_mode[row]], modes[transfers.to_mode[row]]))
    return _with_parts_left_open(of_links), _with_parts_left_open(of_transfers)


def _with_parts_left_open(names: Iterable[tuple[str, ...]]) -> set[tuple[str, ...]]:
    return {opened for name in names for opened in product(*((part, "") for part in name))}
