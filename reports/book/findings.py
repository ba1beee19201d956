"""The sentence that opens each section of a book's summary."""

from math import isnan

from ...planning.book import Book
from ..kit.wording import phrases


def deepest_cut(book: Book, axis_end: float) -> str:
    """`axis_end` is the price at which the charts stop."""
    start, end = book.curve[0], book.curve[-1]
    if start is end:
        return "No price changes any route."
    saved = start.emissions_kg - min(point.emissions_kg for point in book.curve)
    reach = "Rerouting" if book.study.network.charges_every_kg_alike else "These prices"
    beyond = sum(point.from_price_per_tonne >= axis_end for point in book.curve)
    return (
        f"{reach} can avoid at most {phrases.mass(saved)} of {phrases.mass(start.emissions_kg)} "
        f"({phrases.percent(saved / start.emissions_kg)}); the last step comes at "
        f"{phrases.price(end.from_price_per_tonne, book.currency)}."
    ) + (f" The charts stop short of the last {phrases.counted(beyond, 'step')}." if beyond else "")


def modal_shift(book: Book) -> str:
    if unknown := [total.mode for total in book.modes if total.mode and isnan(total.teu_km + total.teu_km_unpriced)]:
        return f"The transport work by {phrases.listed(unknown)} is unknown, because some links have no distance."
    changes = sorted((total.teu_km - total.teu_km_unpriced, total.mode) for total in book.modes if total.mode)
    (lost, loser), (gained, gainer) = changes[0], changes[-1]
    if lost > -0.5 or gained < 0.5:
        return "At today's price, no work moves from one mode to another."
    return f"At today's price, {loser} loses {-lost:,.0f} TEU·km and {gainer} gains {gained:,.0f}."


def who_pays(book: Book) -> str:
    total = book.total
    verb = "changes" if total.switched == 1 else "change"
    switching = f"{total.switched:,} of {phrases.counted(total.orders, 'order')} {verb} route"
    if not total.charge or len(book.customers) < 2:
        return f"{switching}."
    name, largest = next(iter(book.customers.items()))
    share = phrases.percent(largest.charge / total.charge)
    return (
        f"{switching}. The largest share of the carbon charge, {share}, falls on {name or 'orders with no customer'}."
    )


def competition(book: Book) -> str:
    if book.study.network.timetable:
        if book.overloads:
            return "Added up, their volumes exceed the space on these departures; `allocate` finds a plan that fits."
        return "Even added up, their volumes fit on every departure."
    if book.overloads:
        return (
            "Added up over all departure dates, their volumes exceed these capacities; `allocate` finds a plan that "
            "fits."
        )
    return "Even added up, their volumes exceed no capacity."
