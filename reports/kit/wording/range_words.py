"""How far an answer moves with the CO2 factors. With crisp factors there is nothing to say."""

from math import inf

from ....model.factor_groups import TRANSFERS
from ....planning.ranges.summary import Ranges, Span
from . import phrases


def range_sentences(ranges: Ranges | None, currency: str) -> list[str]:
    if ranges is None:
        return []
    said = [_target(ranges, currency), _at_own_price(ranges), _matters_most(ranges), _inexact(ranges)]
    return [sentence for sentence in said if sentence]


def range_method(ranges: Ranges | None) -> list[str]:
    if ranges is None:
        return []
    return [
        f"Ranges come from {ranges.draws:,} draws of the CO2 factors within their triangles. In a draw, all factors of "
        "a mode move together, as do those of all transfers, and each order chooses its route anew."
    ]


def about(amount: float) -> str:
    """To two digits, which is all that draws can claim."""
    return f"{float(f'{amount:.2g}'):,.10g}"


def share_span(span: Span) -> str:
    low, high = (_signed_percent(share) for share in (span.low, span.high))
    return low if low == high else f"between {low} and {high}"


def _signed_percent(share: float) -> str:
    return f"−{phrases.percent(-share)}" if share < 0 else phrases.percent(share)


def _target(ranges: Ranges, currency: str) -> str:
    if not (ranges.target_price and ranges.target_share and ranges.target_reached_share is not None):
        return ""
    (low, middle, high), cut = ranges.target_price, f"{100 * ranges.target_share:.10g}%"
    reached = phrases.percent(ranges.target_reached_share)
    if not ranges.target_reached_share:
        return f"No price cuts emissions by {cut} in any draw of the CO2 factors."
    if middle == inf:
        return f"A cut of {cut} is out of reach in most cases: some price brings it about in only {reached} of them."
    needs = f"A cut of {cut} needs about {phrases.with_currency(about(middle), currency)} per tonne"
    if high == inf:
        missed = phrases.percent(1 - ranges.target_reached_share)
        return f"{needs}. In 1 of 10 cases {about(low)} is enough, and in {missed} of cases no price is."
    if about(low) == about(high):
        return f"{needs}, in at least 8 of 10 cases."
    return f"{needs}; between {about(low)} and {about(high)} in 8 of 10 cases."


def _at_own_price(ranges: Ranges) -> str:
    low, high = (phrases.mass(kg) for kg in (ranges.emissions_kg.low, ranges.emissions_kg.high))
    emitted = low if low == high else f"between {low} and {high}"
    if not any(ranges.cut_share):
        return f"As the CO2 factors are uncertain, emissions are {emitted} in 8 of 10 cases."
    return f"In 8 of 10 cases, today's price cuts {share_span(ranges.cut_share)}, and emissions are {emitted}."


def _matters_most(ranges: Ranges) -> str:
    if ranges.matters_most is None:
        return ""
    return f"The factor for {'transfers' if ranges.matters_most == TRANSFERS else ranges.matters_most} matters most."


def _inexact(ranges: Ranges) -> str:
    if not ranges.inexact_orders:
        return ""
    orders = phrases.counted(ranges.inexact_orders, "order")
    return f"These ranges are approximate: for {orders}, a route that would win in some draw may be missing."
