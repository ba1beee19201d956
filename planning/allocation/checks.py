"""What `allocate` refuses, and its check against the compact model."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model.errors import EngineError, InputError
from ...model.fuzzy import Measure
from ...model.network import Network
from ...model.rate_sheet import PER_WHOLE_ORDER
from ...model.rates import PER_ORDER
from ...optimize.limits import Limits
from ...optimize.sharing.lots import Lot
from .result import Allocation


def refuse_split_charges(network: Network) -> None:
    """Each TEU is priced by itself, which is exact only where cost is proportional to volume."""
    for steps, kind in ((network.terms, "link or departure"), (network.transfers, "transfer")):
        if steps.charges is not None and (
            count := int((np.nan_to_num(steps.charges[:, PER_ORDER:]) > 0).any(axis=1).sum())
        ):
            plural = "s" if count > 1 else ""
            raise InputError(
                "split: the parts of an order cannot be priced exactly where a charge is per order or has a minimum, "
                f"since each part would pay it anew. This study has cost_per_order or minimum_cost on {count:,} "
                f"{kind}{plural}. Allocate whole orders, or put those charges into the rates per TEU or box"
            )
    if (sheet := network.rate_sheet) is not None and (
        fixed := (sheet.per == PER_WHOLE_ORDER) & (sheet.amount != 0)
    ).any():
        first = sheet.source(int(fixed.argmax()))
        raise InputError(
            "split: the parts of an order cannot be priced exactly where a charge is per order, since each part would "
            f"pay it anew. This study has one in {first.sheet}, row {first.row}. Allocate whole orders, or give such "
            "charges per TEU or box"
        )


def refuse_capacities_by_day(network: Network, lots: Sequence[Lot], measure: Measure) -> None:
    """With no timetable the book is one period, in which a link has one capacity."""
    if network.timetable or not network.periods:
        return
    by_day = {lot.shipment(network, measure).network: lot.order.name for lot in lots}
    for first, second in pairwise(by_day):
        pairs = (first.terms, second.terms), (first.transfers, second.transfers)
        if not all(np.array_equal(one.capacity_teu, other.capacity_teu) for one, other in pairs):
            raise InputError(
                "with no timetable, all orders share each capacity as in one period, but a change gives the orders "
                f"{by_day[first]!r} and {by_day[second]!r} different capacities on their days. Give that change no "
                "days, or allocate the orders of each period apart"
            )


def refuse_leaving_booked(allocation: Allocation) -> None:
    for one in allocation.placements:
        if one.order and one.order.booked and one.why_left in ("cap", "space"):
            raise InputError(
                f"emission cap: the plan that keeps to it would leave order {one.name!r} behind, which is booked as "
                f"{one.order.booked.reference}. Raise the cap, or plan all orders freely with --no-ledger"
            )


def verify(allocation: Allocation, lots: Sequence[Lot], limits: Limits) -> None:
    """The compact model's optimum must strand as much, and lie between the bound and the plan."""
    from ...optimize.sharing.compact import CompactModel

    request, measure = allocation.request, allocation.solving.measure
    network, price = allocation.study.network, request.price_per_tonne
    model = CompactModel(network, lots, request.confidence, measure, price, allocation.cap_kg, limits)
    stranded, total = model.optimum(limits)
    slack = 1e-3 + 1e-7 * total
    if abs(stranded - allocation.stranded_teu) > 1e-4 or not (
        allocation.lower_bound - slack <= total <= allocation.total_cost + slack
    ):
        raise EngineError(
            "the two methods disagree on this book; quote neither answer, and please report this\n"
            f"column generation: {allocation.stranded_teu:g} TEU stranded, total cost {allocation.total_cost!r}, "
            f"bound {allocation.lower_bound!r}\ncompact model: {stranded:g} TEU stranded, total cost {total!r}"
        )
