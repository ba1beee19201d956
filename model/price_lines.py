"""A route's freight price, line by line, each with where its rate was typed. Every amount includes the margin."""

from collections import defaultdict
from math import fsum, isnan
from typing import Literal, NamedTuple

import numpy as np

from .boxes import Kind
from .network import EVERYWHERE, FREE_STAY, Network
from .order import Order
from .rate_choice import rate_choice
from .rate_sheet import ANY, INCLUDED, RATE_COLUMNS, SHARE, Source
from .rates import MINIMUM, PER_ORDER, base_rate, units_of
from .route import AnyStep, Leg, Route, Transfer

_PER_TEU = RATE_COLUMNS.index("cost_per_teu")
_ROUNDING = 1e-9


class PriceLine(NamedTuple):
    step: AnyStep
    part: Literal["base", "fixed", "minimum", "surcharge", "waiting"]
    """On a transfer, "base" is its handling rate. "minimum" is what lifts the step to its minimum charge."""
    charge: str
    """A surcharge's name; else empty."""
    box: str
    """As the order calls it. Empty for an amount per order, and for an order in TEU alone."""
    number: float
    per: Literal["box", "TEU", "order"]
    """What `number` counts."""
    amount: float
    """For all of them."""
    source: Source | None
    is_included: bool = False
    share: float | None = None
    """Of the base rate, as it was typed."""


class Charge(NamedTuple):
    """A surcharge, summed over a route's legs."""

    name: str
    amount: float
    is_included: bool
    """On every leg that has it."""


class _Surcharge(NamedTuple):
    entry: int
    box: str
    number: float
    amount: float
    is_per_order: bool


def price_lines(route: Route) -> list[PriceLine]:
    """In the order of travel. They add up to `Route.freight_cost`."""
    legs, lines = iter(route.terms.tolist()), []
    transfers = (row for row in route.every_transfer_row.tolist() if row != FREE_STAY)
    network, order = route.shipment.network, route.shipment.order
    for step in route.timeline:
        if isinstance(step, Leg):
            lines += _leg_lines(network, order, step, next(legs))
        elif isinstance(step, Transfer):
            lines += _transfer_lines(network, order, step, next(transfers))
        elif step.cost:
            source = _waiting_source(network, network.node_index[step.node])
            lines.append(PriceLine(step, "waiting", "", "", order.teu, "TEU", step.cost, source))
    return lines


def charges_of(route: Route) -> list[Charge]:
    """By name. They are part of `Route.travel_cost`."""
    network, order = route.shipment.network, route.shipment.order
    if (sheet := network.rate_sheet) is None or len(sheet.charges) == 1 or order.booked:
        return []
    found = defaultdict(list)
    for terms in route.terms.tolist():
        for one in _surcharges(network, order, terms):
            found[sheet.charges[sheet.charge[one.entry]]].append(one)
    return [
        Charge(
            name,
            fsum(one.amount for one in parts),
            all(sheet.per[one.entry] == INCLUDED and not one.amount for one in parts),
        )
        for name, parts in sorted(found.items())
    ]


def exchange_rates(route: Route) -> dict[str, float]:
    """Of the currencies that its price was converted from: the worth of one unit in the study's."""
    sources = route.shipment.network.sources
    if sources is None or not sources.exchange_rates:
        return {}
    used = {line.source.currency for line in price_lines(route) if line.source and line.amount}
    return {code: sources.exchange_rates[code] for code in sorted(used - {""})}


def _surcharges(network: Network, order: Order, terms: int) -> list[_Surcharge]:
    if network.rate_sheet is None:
        return []
    choice, found = rate_choice(network), []
    slot, highest = choice.slot_of.item(terms), dict[int, _Surcharge]()
    for kind, name, count in units_of(order):
        counting = choice.prices(order, kind).counting
        span = slice(*counting.slot.searchsorted(np.array([slot, slot + 1], np.int32)).tolist())
        for entry, per_box, per_order in zip(*(column[span].tolist() for column in counting[1:]), strict=True):
            if per_box or isnan(per_order):
                found.append(_Surcharge(entry, name, count, count * per_box, False))
            charge = choice.sheet.charge.item(entry)
            if not isnan(per_order) and (charge not in highest or per_order > highest[charge].amount):
                highest[charge] = _Surcharge(entry, "", 1, per_order, True)
    return sorted([*found, *highest.values()], key=lambda one: choice.sheet.charge[one.entry])


def _leg_lines(network: Network, order: Order, leg: Leg, terms: int) -> list[PriceLine]:
    lines, fixed, sheet, chosen = [], [], network.rate_sheet, np.array([terms], np.int32)
    for kind, name, count in units_of(order):
        rate = float(np.nan_to_num(base_rate(network, network.terms, order, kind, chosen)[0]))
        source = _leg_source(network, terms, _column_for(network, terms, kind, rate))
        if sheet is not None:
            choice = rate_choice(network)
            prices, slot = choice.prices(order, kind), choice.slot_of[terms]
            if (entry := prices.base_entry.item(slot)) != ANY:
                source = sheet.source(entry)
                if whole := prices.base_per_order.item(slot):
                    fixed.append(PriceLine(leg, "base", "", "", 1, "order", whole, source))
        lines.append(PriceLine(leg, "base", "", name, count, "box" if kind else "TEU", count * rate, source))
    if fixed:
        lines = [*(line for line in lines if line.amount), max(fixed, key=lambda line: line.amount)]
    if network.terms.charges is not None:
        sources = [_leg_source(network, terms, column) for column in (PER_ORDER, MINIMUM)]
        lines += _fixed_lines(leg, lines, network.terms.charges[terms], sources)
    for one in _surcharges(network, order, terms):
        assert sheet is not None
        how, name = sheet.per[one.entry], sheet.charges[sheet.charge[one.entry]]
        per: Literal["box", "TEU", "order"] = "order" if one.is_per_order else "box" if order.boxes else "TEU"
        line = PriceLine(leg, "surcharge", name, one.box, one.number, per, one.amount, sheet.source(one.entry))
        share = sheet.amount.item(one.entry) if how == SHARE else None
        lines.append(line._replace(is_included=bool(how == INCLUDED and not one.amount), share=share))
    if (short := -fsum(line.amount for line in lines)) > _ROUNDING:  # Discounts take a leg down to nothing at most.
        lines.append(PriceLine(leg, "minimum", "", "", 1, "order", short, None))
    return lines


def _transfer_lines(network: Network, order: Order, transfer: Transfer, row: int) -> list[PriceLine]:
    transfers, lines = network.transfers, []
    charges = np.full(MINIMUM + 1, np.nan) if transfers.charges is None else transfers.charges[row]
    for kind, name, count in units_of(order):
        column = _PER_TEU
        if kind and not isnan(charges[int(kind.feet != 20)]):
            column = int(kind.feet != 20) if kind.feet in (20, 40) or isnan(transfers.cost_per_teu[row]) else _PER_TEU
        amount = count * float(np.nan_to_num(base_rate(network, transfers, order, kind, np.array([row], np.int32))[0]))
        source = _transfer_source(network, row, column)
        lines.append(PriceLine(transfer, "base", "", name, count, "box" if kind else "TEU", amount, source))
    sources = [_transfer_source(network, row, column) for column in (PER_ORDER, MINIMUM)]
    return [line for line in (*lines, *_fixed_lines(transfer, lines, charges, sources)) if line.amount]


def _fixed_lines(
    step: AnyStep, rates: list[PriceLine], charges: np.ndarray, sources: list[Source | None]
) -> list[PriceLine]:
    fixed, minimum = np.nan_to_num(charges[PER_ORDER:]).tolist()
    lines = [PriceLine(step, "fixed", "", "", 1, "order", fixed, sources[0])] if fixed else []
    if (short := minimum - fixed - fsum(line.amount for line in rates)) > _ROUNDING:
        lines.append(PriceLine(step, "minimum", "", "", 1, "order", short, sources[1]))
    return lines


def _column_for(network: Network, terms: int, kind: Kind | None, rate: float) -> int:
    """Among `RATE_COLUMNS`."""
    charges = network.terms.charges
    if kind and kind.is_ordinary and charges is not None and charges[terms, int(kind.feet == 40)] == rate:
        return int(kind.feet == 40)
    return _PER_TEU


def _leg_source(network: Network, terms: int, column: int) -> Source | None:
    if (sources := network.sources) is None:
        return None
    link, typed_in = network.link_of_terms.item(terms), network.terms.typed_in
    row, title, columns = typed_at(0 if typed_in is None else typed_in.item(terms))
    if columns >> column & 1:
        return _with_currency(network, Source(sources.titles[title], row), column)
    if link >= len(sources.link_row) or (column == _PER_TEU and sources.on_tariff[link]):
        return sources.modes.get(network.terms.mode.item(terms))
    source = Source(sources.titles[sources.link_title[link]], sources.link_row.item(link))
    return _with_currency(network, source, column)


def typed_at(code: int) -> tuple[int, int, int]:
    """From `Terms.typed_in`: the row, its sheet among `Sources.titles`, and the `RATE_COLUMNS` that it fills in."""
    return code >> 6, code >> 5 & 1, code & 31


def _transfer_source(network: Network, row: int, column: int) -> Source | None:
    transfers, known = network.transfers, network.sources.transfers if network.sources else {}
    for node in (transfers.node.item(row), EVERYWHERE):
        source, columns = known.get((node, transfers.from_mode.item(row), transfers.to_mode.item(row)), (None, 0))
        if source and columns >> column & 1:
            return _with_currency(network, source, column)
    return None


def _waiting_source(network: Network, node: int) -> Source | None:
    known = network.sources.waiting if network.sources else {}
    return known.get(node, known.get(ANY))


def _with_currency(network: Network, source: Source, column: int) -> Source:
    assert network.sources
    return source._replace(currency=network.sources.converted.get((source.sheet, source.row, RATE_COLUMNS[column]), ""))
