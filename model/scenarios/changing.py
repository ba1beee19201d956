"""Applies a scenario. The changed study shares every array that no row touches."""

from collections.abc import Iterable
from dataclasses import fields, replace
from math import floor
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..network import EVERYWHERE, Network, Terms, Transfers
from ..order import Order
from ..rates import PER_20, PER_40, Steps
from ..study import Study
from .scenario import Applied, Change, ChangeError, Reached, Scenario

_ROUNDING = 1e-9


class _RefusedError(Exception):
    pass


def in_scenario(study: Study, scenario: Scenario, general_price: float | None = None) -> Study:
    """`general_price` wins over the study's and the scenario's.

    The setting for the carbon price becomes the *leading* price, of which each step pays its `charged_share`.
    """
    network, orders, reached = study.network, dict(study.orders), []
    general = study.settings.carbon_price_per_tonne if general_price is None else general_price
    own: dict[str, float] = {}
    for place, change in enumerate(scenario.changes):
        try:
            if change.subject == "volume":
                orders, found = _with_volumes(orders, change)
            elif change.subject != "carbon_price":
                network, found = _changed_network(network, change)
            elif change.mode:
                own[change.mode] = _not_negative(change.of(own.get(change.mode, general)), "the price")
                found = Reached(links=int(_terms_of(network, change)[: len(network.links)].sum()))
            else:
                found = Reached(overruled=general_price is not None)
                general = general if found.overruled else _not_negative(change.of(general), "the price")
        except _RefusedError as error:
            raise ChangeError(place, str(error)) from None
        reached.append(found)
    own = {mode: float(price) for mode, price in own.items() if price != general}
    leading = float(general or max(own.values(), default=0.0))
    if own:
        by_mode = np.array([own.get(mode, general) for mode in network.modes]) / leading
        terms, given = network.terms, network.given_transfers
        network = replace(
            network,
            terms=replace(terms, charged_share=by_mode[terms.mode]),
            given_transfers=replace(given, charged_share=np.full(len(given), general / leading)),
        )
    return replace(
        study,
        network=network,
        orders=orders,
        order_names=tuple(name for name in study.order_names if name in orders or name in study.faulty_orders),
        settings=replace(study.settings, carbon_price_per_tonne=leading),
        applied=Applied(scenario, tuple(reached), float(general), own),
    )


def changed_network(network: Network, changes: Iterable[Change]) -> Network:
    """By some rows of a scenario that is known to apply."""
    for change in changes:
        if change.subject not in ("volume", "carbon_price"):
            network, _ = _changed_network(network, change)
    return network


def changed_order(order: Order, scenario: Scenario) -> Order | None:
    """None if no volume is left."""
    orders = {order.name: order}
    for change in scenario.changes:
        if change.subject == "volume":
            orders, _ = _with_volumes(orders, change)
    return orders.get(order.name)


def _not_negative(values: Any, what: str) -> Any:
    if np.any(values < -_ROUNDING):
        raise _RefusedError(f"would take {what} below zero, to {np.nanmin(values):.6g}")
    return np.maximum(values, 0.0)


def _with_volumes(orders: dict[str, Order], change: Change) -> tuple[dict[str, Order], Reached]:
    """An order with no volume left is dropped."""
    changed, count, rounded = {}, 0, 0
    for name, order in orders.items():
        if not change.fits_ends(order.origin, order.destination):
            changed[name] = order
            continue
        count += 1
        if (teu := round(change.of(order.teu), 9)) > 0:
            changed[name] = _in_whole_boxes(order, teu) if order.boxes else replace(order, teu=teu)
            rounded += changed[name].teu != teu
            if order.weight_t:
                changed[name] = replace(changed[name], weight_t=order.weight_t * changed[name].teu / order.teu)
    return changed, Reached(orders=count, rounded=rounded)


def _in_whole_boxes(order: Order, teu: float) -> Order:
    """Each kind grows alike, to the nearest box. At least one box stays."""
    scaled = (kind._replace(number=floor(kind.number * teu / order.teu + 0.5 + _ROUNDING)) for kind in order.boxes)
    boxes = tuple(kind for kind in scaled if kind.number) or (max(order.boxes)._replace(number=1),)
    return replace(order, teu=float(sum(kind.number * kind.teu_each for kind in boxes)), boxes=boxes)


def _changed_network(network: Network, change: Change) -> tuple[Network, Reached]:
    changed: dict[str, Any] = {}
    links = transfers = 0
    limits = []
    if change.subject != "handling_cost":
        terms, timetable, count = network.terms, network.timetable, len(network.links)
        chosen = _terms_of(network, change)
        links = int(chosen[:count].sum())
        chosen &= network.in_use
        changed["terms"] = after = _changed_steps(terms, chosen, change, network.margin)
        limits.append(terms.capacity_teu[chosen])
        if timetable and change.subject == "time":  # An arrival by the clock moves, unless a running time is set.
            moved = np.nan if change.how == "set" else timetable.arrives_s + 3600 * (after.hours - terms.hours)[count:]
            changed["timetable"] = replace(timetable, arrives_s=np.where(chosen[count:], moved, timetable.arrives_s))
    if _reaches_transfers(change):
        given, chosen = _transfers_of(network, change)
        transfers = int(chosen.sum())
        changed["given_transfers"] = _changed_steps(given, chosen, change, network.margin)
        limits.append(given.capacity_teu[chosen])
    unlimited = change.subject == "capacity" and not _sets_capacity(change) and np.isinf(np.concatenate(limits)).all()
    return replace(network, **changed), Reached(links, transfers, unlimited=bool(unlimited))


def _reaches_transfers(change: Change) -> bool:
    """A factor per km says nothing of handling, so only a percentage changes a transfer's CO2."""
    if change.subject == "capacity" or (change.subject == "emission" and change.how == "percent"):
        return not (change.service or change.start or change.end) and bool(change.node or not change.mode)
    return change.subject == "handling_cost"


def _terms_of(network: Network, change: Change) -> Mask:
    links = network.terms

    def at(column: Any, node: str) -> Any:
        return column == network.node_index[node] if node else np.ones(len(links), np.bool_)

    chosen = at(links.tail, change.start) & at(links.head, change.end)
    if change.two_way:
        chosen |= at(links.head, change.start) & at(links.tail, change.end)
    chosen &= at(links.tail, change.node) | at(links.head, change.node)
    if change.mode:
        chosen &= links.mode == network.modes.index(change.mode)
    if change.service:
        chosen &= links.service == network.services.index(change.service)
    return np.asarray(chosen)


def _transfers_of(network: Network, change: Change) -> tuple[Transfers, Mask]:
    """A node that goes by a general row gets a copy of its own, so that the other nodes keep theirs."""
    given = network.given_transfers
    chosen = np.ones(len(given), np.bool_)
    if change.mode:
        mode = network.modes.index(change.mode)
        chosen = (given.from_mode == mode) | (given.to_mode == mode)
    if not change.node:
        return given, chosen
    node, links, ends = network.node_index[change.node], network.links, len(network.modes)
    chosen &= np.isin(given.from_mode, [*links.mode[links.head == node], ends])
    chosen &= np.isin(given.to_mode, [*links.mode[links.tail == node], ends + 1])
    pair = given.from_mode.astype(np.int64) * len(network.transfer_modes) + given.to_mode
    copied = np.flatnonzero(chosen & (given.node == EVERYWHERE) & ~np.isin(pair, pair[given.node == node]))
    columns = {
        one.name: np.concatenate([column, column[copied]])
        for one in fields(given)
        if (column := getattr(given, one.name)) is not None
    }
    columns["node"][len(given) :] = node
    return Transfers(**columns), np.append(chosen, chosen[copied]) & (columns["node"] == node)


def _changed_steps(steps: Steps, chosen: Mask, change: Change, margin: float) -> Steps:
    if not chosen.any():
        return steps
    if change.subject in ("cost", "handling_cost"):
        values = _rates(steps, chosen, change, 1 + margin)
    elif change.subject == "capacity":
        closed = change.how == "percent" and change.amount == -1
        values = {"capacity_teu": 0.0 if closed else np.maximum(change.of(steps.capacity_teu[chosen]), 0.0)}
    elif isinstance(steps, Transfers):
        values = {"emission_kg_per_teu": change.of(steps.emission_kg_per_teu[chosen])}
    elif change.subject == "time":
        values = {"hours": _not_negative(change.of(steps.hours[chosen]), "a running time")}
    else:
        values = _factors(steps, chosen, change)
    columns: dict[str, Any] = {name: getattr(steps, name).copy() for name in values}
    for name, value in values.items():
        columns[name][chosen] = value
    return replace(steps, **columns)


def _sets_capacity(change: Change) -> bool:
    return change.how == "set" or (change.how == "percent" and change.amount == -1)


def _rates(steps: Steps, chosen: Mask, change: Change, with_margin: float) -> dict[str, Any]:
    """A percentage changes every charge. An amount is per TEU, and leaves charges per order and minimums alone."""
    values = {"cost_per_teu": _not_negative(change.of(steps.cost_per_teu[chosen], with_margin), "a rate")}
    if steps.charges is not None:
        charges: Floats = steps.charges[chosen]
        if change.how == "percent":
            charges = change.of(charges)
        else:
            for column, teu in ((PER_20, 1), (PER_40, 2)):
                own = charges[:, column]
                charges[:, column] = np.nan if change.how == "set" else change.of(own, teu * with_margin)
        values["charges"] = _not_negative(charges, "a rate per box")
    return values


def _factors(links: Terms, chosen: Mask, change: Change) -> dict[str, Any]:
    """An amount is per TEU and km, also for a link that has one figure for its whole length."""
    per_km, km = links.emission_kg_per_teu_km[chosen], links.distance_km[chosen, None]
    if change.how != "percent" and change.amount and np.isnan(km).any():
        raise _RefusedError("is per km, but a link that it reaches has no distance; give a percentage instead")
    if links.emission_kg_per_teu is None:
        return {"emission_kg_per_teu_km": _not_negative(change.of(per_km), "a CO2 factor")}
    whole = links.emission_kg_per_teu[chosen]
    by_km = np.isnan(whole)
    after = change.of(whole) if change.how == "percent" else change.of(whole, np.nan_to_num(km))
    return {
        "emission_kg_per_teu_km": _not_negative(np.where(by_km, change.of(per_km), 0.0), "a CO2 factor"),
        "emission_kg_per_teu": _not_negative(np.where(by_km, np.nan, after), "a link's CO2"),
    }
