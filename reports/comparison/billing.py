"""A comparison with every order's amounts rounded as on its bill, so that all that is shown adds up."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from ...model.bill import Bill, bill_of, summed_bills
from ...model.money import apportioned, rounded
from ...planning.comparison.result import Comparison, Difference, Figures, OrderShift, Outcome, summed


@dataclass(frozen=True)
class _Billed(Outcome):
    @cached_property
    def bills(self) -> dict[str, Bill]:
        price = self.book.price_per_tonne
        return {name: summed_bills(bill_of(one, price) for one in parts) for name, parts in self.carried.items()}

    def figures(self, orders: Iterable[str]) -> Figures:
        names = list(orders)
        return self.billed(super().figures(names), names)

    def billed(self, figures: Figures, names: Iterable[str]) -> Figures:
        bill = summed_bills(map(self.bills.__getitem__, names))
        return figures._replace(cost=bill.cost, carbon_charge=bill.charge)


def as_billed(found: Comparison) -> Comparison:
    base = _billed(found.base)
    return replace(found, base=base, differences=tuple(_difference(base, one) for one in found.differences))


def _billed(outcome: Outcome) -> _Billed:
    return _Billed(outcome.book, outcome.allocation, outcome.front)


def _difference(base: _Billed, difference: Difference) -> Difference:
    outcome = _billed(difference.outcome)
    orders = tuple(_order(one, base, outcome) for one in difference.orders)
    names, shifts = [one.order.name for one in orders], defaultdict(list)
    for one in orders:
        shifts[one.order.customer].append(one.shift)
    return replace(
        difference,
        outcome=outcome,
        before=base.billed(difference.before, names),
        after=outcome.billed(difference.after, names),
        orders=orders,
        shift=summed(one.shift for one in orders),
        customers=tuple(one._replace(shift=summed(shifts[one.customer])) for one in difference.customers),
    )


def _order(one: OrderShift, base: _Billed, outcome: _Billed) -> OrderShift:
    before, after, shift = base.bills[one.order.name], outcome.bills[one.order.name], one.shift
    decimals = base.study.network.decimals
    charge = rounded(shift.carbon_charge if shift.volume else after.charge - before.charge, decimals)
    rest = rounded(after.with_charge - before.with_charge - charge, decimals)
    rerouting, rates, volume = apportioned((shift.rerouting, shift.rate_changes, shift.volume), rest, decimals)
    billed = shift._replace(rerouting=rerouting, rate_changes=rates, carbon_charge=charge, volume=volume)
    return one._replace(shift=billed)
