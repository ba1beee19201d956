"""Applies a scenario. The changed study shares every array that no row touches."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import floor
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..network import Network, Period, Terms, Transfers
from ..order import Order
from ..rate_choice import changed_rates, rate_choice
from ..rates import PER_20, PER_40, Steps
from ..study import Study
from ..time.splitting import with_cancelled
from .carbon_prices import NarrowedPrice, lacks_share, with_prices
from .punctuality import DELAY_SUBJECTS, changed_delays, lacks_delay, with_column_for
from .reaching import cut_to_days, named_terms, reached_on_demand, reached_rows, reached_transfers, reaches_transfers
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
    narrowed: list[NarrowedPrice] = []
    for place, change in enumerate(scenario.changes):
        try:
            if change.subject == "volume":
                orders, found = _with_volumes(orders, change)
            elif change.subject != "carbon_price":
                network, found = _changed_network(network, change)
            elif change.is_narrowed:
                narrowed.append(NarrowedPrice(place, change, general))
                found = _links_reached(cut_to_days(network, change), change)
                if change.is_for_a_whole_mode:
                    own[change.mode] = max(change.of(own.get(change.mode, general)), 0.0)
            else:
                found = Reached(overruled=general_price is not None)
                general = general if found.overruled else _not_negative(change.of(general), "the price")
        except _RefusedError as error:
            raise ChangeError(place, str(error)) from None
        reached.append(found)
    shares = [place for place, change in enumerate(scenario.changes) if change.subject == "on_time"]
    if shares and lacks_delay(network):
        raise ChangeError(shares[-1], "makes legs late that have no delay_h; give them one, or add a change of delay")
    own = {mode: float(price) for mode, price in own.items() if price != general}
    is_in_use = study.settings.carbon_scope == "in use"
    factors = [place for place, change in enumerate(scenario.changes) if change.subject == "emission"]
    if is_in_use and factors and lacks_share(network) and not lacks_share(study.network):
        raise ChangeError(factors[-1], "gives CO2 to a step that has no `fuel_supply`, which `carbon_scope` needs")
    network, leading, highest = with_prices(network, narrowed, float(general), is_in_use)
    is_by_mode = all(row.change.is_for_a_whole_mode for row in narrowed)
    return replace(
        study,
        network=network,
        orders=orders,
        order_names=tuple(name for name in study.order_names if name in orders or name in study.faulty_orders),
        settings=replace(study.settings, carbon_price_per_tonne=leading),
        applied=Applied(scenario, tuple(reached), float(general), own, None if is_by_mode else highest),
    )


def with_changes(study: Study, changes: tuple[Change, ...]) -> tuple[Study, tuple[Reached, ...]]:
    """The study as it stands once its `changes` table is applied."""
    changed = in_scenario(study, Scenario("", changes))
    assert changed.applied
    return replace(changed, applied=None, network=replace(changed.network, changes=changes)), changed.applied.reached


def changed_network(network: Network, changes: Sequence[Change]) -> Network:
    """By some rows of a scenario that is known to apply."""
    for change in changes:
        if change.subject not in ("volume", "carbon_price"):
            network, _ = _changed_network(network, change)
    for change in changes:
        if change.subject == "carbon_price":
            network = cut_to_days(network, change)
    return network


def changed_in_turn(network: Network, changes: Iterable[Change]) -> Network:
    """Likewise, by rows that may not apply."""
    for place, change in enumerate(changes):
        try:
            network = changed_network(network, [change])
        except _RefusedError as error:
            raise ChangeError(place, str(error)) from None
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
        if not (change.fits_ends(order.origin, order.destination) and change.holds_on(order.departure.toordinal())):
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
    network = cut_to_days(network, change)
    if change.subject in DELAY_SUBJECTS:
        network = with_column_for(network, change)
    on_demand, rows = reached_on_demand(network, change), reached_rows(network, change)
    if change.subject == "handling_cost":
        on_demand, rows, reached = np.zeros_like(on_demand), np.zeros_like(rows), Reached()
    else:
        reached = _links_reached(network, change)
    if change.subject == "cancelled":
        return with_cancelled(network, rows) if rows.any() else network, reached
    limits = [network.terms.capacity_teu[np.append(on_demand, rows)]]

    def changed(steps: Steps, chosen: Mask, holds: bool = True) -> Steps:
        if isinstance(steps, Terms) and change.subject == "cost" and network.rate_sheet is not None:
            steps = _with_sheet_changed(steps, chosen & holds, change, network)
        return steps if change.charge else _changed_steps(steps, chosen & holds, change, network.margin)

    def transfers_in(given: Transfers, holds: bool) -> Transfers:
        return changed(*reached_transfers(network, given, change), holds) if reaches_transfers(change) else given

    if reaches_transfers(change):
        given, chosen = reached_transfers(network, network.given_transfers, change)
        reached = replace(reached, transfers=int(chosen.sum()), off_days=False)
        limits.append(given.capacity_teu[chosen])
    periods = tuple(
        Period(day, changed(links, on_demand, change.holds_on(day)), transfers_in(given, change.holds_on(day)))
        for day, links, given in network.periods
    )
    rows = rows & ~network.is_cancelled[len(on_demand) :] if change.subject == "capacity" else rows
    terms = changed(network.terms, np.append(on_demand & (not change.is_dated), rows))
    transfers = transfers_in(network.given_transfers, not change.is_dated)
    after = replace(network, terms=terms, given_transfers=transfers, periods=periods)
    if change.subject == "cost" and network.rate_sheet is not None:
        reached = _checked_on_sheet(after, np.append(on_demand, rows), change, reached)
    sets_it = change.how == "set" or (change.how == "percent" and change.amount == -1)
    is_unlimited = change.subject == "capacity" and not sets_it and np.isinf(np.concatenate(limits)).all()
    return _with_timetable(network, after, rows, change), replace(reached, unlimited=bool(is_unlimited))


def _charge_of(network: Network, change: Change) -> int:
    assert network.rate_sheet is not None
    return network.rate_sheet.charges.index(change.charge)


def _with_sheet_changed(terms: Terms, chosen: Mask, change: Change, network: Network) -> Terms:
    """Also where none is chosen, so that the terms of all days keep the same columns. An amount is per TEU; of the
    base rates it leaves one per order alone, as it does a link's."""
    factor, added = change.of(1.0, 0.0), change.of(0.0, 1 + network.margin)
    fixed_factor = factor if change.how == "percent" or change.charge else 1.0
    changes = changed_rates(terms, chosen, _charge_of(network, change), factor, added, fixed_factor)
    return replace(terms, rate_changes=changes)


def _checked_on_sheet(after: Network, chosen: Mask, change: Change, reached: Reached) -> Reached:
    """A change of one surcharge reaches only the links that have it."""
    charge = _charge_of(after, change)
    if change.how == "add" and change.amount < 0:
        for network in {after, *(after.on_day(period.first_day) for period in after.periods)}:
            _not_negative(rate_choice(network).least_per_teu(chosen, charge), "a rate")
    if not change.charge or reached.off_days:
        return reached
    assert after.rate_sheet is not None
    links, sheet = after.terms.take(np.unique(after.link_of_terms[chosen])), after.rate_sheet
    link, entry = sheet.fitting(links.tail, links.head, links.mode, links.service)
    return replace(reached, links=len(np.unique(link[sheet.charge[entry] == charge])))


def _links_reached(network: Network, change: Change) -> Reached:
    """The network is cut to the change's days."""
    named, count = named_terms(network, change), len(network.links)
    links = int(named[:count].sum())
    named &= network.in_use
    if change.is_for_departures:
        named[:count] = False
        links = len(np.unique(network.link_of_terms[named]))
    runs = reached_on_demand(network, change).any() or reached_rows(network, change).any()
    return Reached(links=links, off_days=bool(named.any() and not runs))


def _with_timetable(before: Network, after: Network, rows: Mask, change: Change) -> Network:
    """What the timetable itself holds of these rows follows their terms."""
    timetable = after.timetable
    if timetable and change.subject == "time":  # An arrival by the clock moves, unless a running time is set.
        longer_s = 3600 * (after.terms.hours - before.terms.hours)[len(after.links) :]
        moved = np.nan if change.how == "set" else timetable.arrives_s + longer_s
        return replace(after, timetable=replace(timetable, arrives_s=np.where(rows, moved, timetable.arrives_s)))
    if timetable and (stretches := timetable.stretches) and change.subject == "capacity":
        capacity_teu, chosen = stretches.capacity_teu.copy(), rows[stretches.row]
        capacity_teu[chosen] = _capacities(capacity_teu[chosen], change)
        return after.with_stretch_capacity(capacity_teu)
    return after


def _capacities(capacity_teu: Floats, change: Change) -> Any:
    return 0.0 if change.how == "percent" and change.amount == -1 else np.maximum(change.of(capacity_teu), 0.0)


def _changed_steps(steps: Steps, chosen: Mask, change: Change, margin: float) -> Steps:
    if not chosen.any():
        return steps
    if change.subject in ("cost", "handling_cost"):
        values = _rates(steps, chosen, change, 1 + margin)
    elif change.subject == "capacity":
        values = {"capacity_teu": _capacities(steps.capacity_teu[chosen], change)}
    elif isinstance(steps, Transfers):
        values = {"emission_kg_per_teu": change.of(steps.emission_kg_per_teu[chosen])}
    elif change.subject in DELAY_SUBJECTS:
        values = changed_delays(steps, chosen, change)
    elif change.subject == "time":
        values = {"hours": _not_negative(change.of(steps.hours[chosen]), "a running time")}
    else:
        values = _factors(steps, chosen, change)
    columns: dict[str, Any] = {name: getattr(steps, name).copy() for name in values}
    for name, value in values.items():
        columns[name][chosen] = value
    return replace(steps, **columns)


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
