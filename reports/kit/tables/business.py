"""What a manager asks first of a book: what it earns, what is late, and what is full."""

from collections.abc import Sequence

from ....model.bill import bill_of, summed_bills
from ....model.route import Route
from ....model.study import Study
from .kinds import WHOLE, money_in
from .table import Table, in_money, table_of


def business_table(study: Study, routes: Sequence[Route], full_header: str, full: int) -> Table:
    currency, bill = study.settings.currency, summed_bills(map(bill_of, routes))
    table = table_of(
        [(bill.freight, bill.margin, late_orders(routes), full)],
        (in_money("Revenue", currency), money_in(currency)),
        (in_money("Margin", currency), money_in(currency)),
        ("Late orders", WHOLE),
        (full_header, WHOLE),
    )
    return table if study.settings.margin else table.only("Revenue", "Late orders", full_header)


def late_orders(routes: Sequence[Route]) -> int:
    return len({route.shipment.order.name for route in routes if route.hours_late})
