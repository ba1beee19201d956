"""An order book: its verdict, the orders that it leaves out, and what to beware of."""

from ...model.bill import bill_of, summed_bills
from ...model.comparing import below
from ...planning.book import Book
from ..kit.tables.business import late_orders
from ..kit.wording import phrases
from ..kit.wording.assumptions import LOW_CHANCE
from ..kit.wording.carbon_words import hedged, verdict
from ..kit.wording.cause_words import NOT_PROVEN
from ..kit.wording.order_words import INDEPENDENCE

AGAINST_PLAN = (
    "An order can cost more in its own plan, offer and brief: they recommend by the customer's weights, which also "
    "value CO2 and reliability, while the book takes the least cost plus carbon charge."
)


def book_verdict(book: Book) -> str:
    if not book.total.orders:
        return "No order could be planned."
    return hedged(_verdict(book), book.solving.engine != "nsga2")


def _verdict(book: Book) -> str:
    start, charge, saved_kg = book.curve[0], book.bill.charge, book.total.saved_kg
    first_cut = book.curve[1].from_price_per_tonne if len(book.curve) > 1 else None
    extra = book.bill.cost - start.billed_cost
    return verdict(book.study, book.price_per_tonne, charge, saved_kg, start.emissions_kg, extra, first_cut)


def incomplete(book: Book) -> list[str]:
    stopped = [booking.name for booking in book.bookings if booking.was_stopped]
    unfinished = [f"{phrases.counted(len(stopped), 'order')} ({phrases.some(stopped)})"] if stopped else []
    if book.unfinished_briefs:
        unfinished.append(phrases.counted(book.unfinished_briefs, "brief"))
    unproven = [f"INCOMPLETE: {NOT_PROVEN}. Better routes may exist, and would change the totals."]
    return (unproven if book.solving.engine == "nsga2" else []) + [
        f"INCOMPLETE: a limit stopped the work on {what}. Run it again to go on, with a higher limit if need be."
        for what in unfinished
    ]


def omissions(book: Book) -> tuple[str, ...]:
    warnings = incomplete(book)
    if left_out := len(book.left_out):
        warnings.append(f"Left out of every total: {left_out:,} of {phrases.counted(len(book.bookings), 'order')}.")
    return tuple(warnings)


def resumption(book: Book) -> tuple[str, ...]:
    """Not for the files, which are the same however often the run was stopped."""
    done = f"{book.resumed_orders:,} of {phrases.counted(len(book.bookings), 'order')}"
    return (f"Resumed an earlier run of the same study, which had finished {done}.",) if book.resumed_orders else ()


def warnings(book: Book) -> tuple[str, ...]:
    routes = {booking.name: booking.chosen.route for booking in book.bookings if booking.chosen}
    warnings = list(omissions(book))
    costs = {name: sorted([routes[name].cost, brief.cost]) for name, brief in book.briefs.items()}
    if other := [name for name, (less, more) in costs.items() if below(less, more)]:
        warnings.append(
            "The totals are for each order's route of least total cost. A brief recommends by the customer's "
            f"weights, and quotes another route for {phrases.counted(len(other), 'order')} ({phrases.some(other)})."
        )
    late = [name for name, route in routes.items() if route.hours_late]
    risky = [name for name, route in routes.items() if route.chance < LOW_CHANCE]
    troubles = (
        ("Late", late),
        (f"Under {LOW_CHANCE:.0%} chance of space", risky),
    )
    if said := [
        f"{what}: {phrases.counted(len(names), 'order')} ({phrases.some(names)})." for what, names in troubles if names
    ]:
        warnings.append(" ".join(said))
    if book.overloads:
        timed = book.study.network.timetable
        one, many = ("departure", "departures") if timed else ("link or transfer", "links or transfers")
        places = many if len(book.overloads) > 1 else one
        warnings.append(
            f"{INDEPENDENCE} Added up, they exceed the capacity of {len(book.overloads):,} {places}. "
            "Use `allocate` for a plan that fits."
        )
    return tuple(warnings)


def business(book: Book) -> str:
    """Revenue is the freight price: the carbon charge is passed on."""
    bill, late = summed_bills(map(bill_of, book.routes)), late_orders(book.routes)
    revenue, margin = (phrases.money(amount, book.currency) for amount in (bill.freight, bill.margin))
    earned = f", of which {margin} is margin" if book.study.settings.margin else ", with no margin set"
    return (
        f"Revenue is {revenue} from {phrases.counted(book.total.orders, 'order')}{earned}. "
        f"Late orders: {late:,}. Services booked over their capacity: {len(book.overloads):,}."
    )
