"""What the page, the workbook and the terminal text of `offers report` hold."""

from ...planning.booking.figures import Figures
from ..kit.contents import Bars, Contents, Digest, Section
from ..kit.palette import GREEN, SKY
from ..kit.tables.table import Table, in_money
from ..kit.wording import phrases
from . import tables, words

_MOST_BARS = 12
_METHOD = {
    "Offers": "An offer is won while its booking stands, and lost if it was declined or has expired. The share won is "
    "of those that are no longer open. Weeks go by the offer's date.",
    "Money": "Revenue is the freight price as it was offered, without any carbon charge. Own cost is at the rates of "
    "the offer; after a rebooking, the new legs count at that day's rates, and those that were given up not at all.",
    "Services": "Each link that these bookings use, with all its departures in the weeks that they span, but for "
    "cancelled ones. Capacity is today's, at the study's confidence. A departure counts with all bookings on its "
    "vehicle, and a vessel with its fullest stretch.",
    "Greener options": "The price of the option that was accepted, and the CO2 of the way that is booked now, are set "
    "against those of the offer's option with the lowest price.",
}


def sales_contents(found: Figures) -> Contents:
    study, total, currency = found.study, found.total, found.study.settings.currency
    customers = tables.tallies("Customer", ((name or "(none)", one) for name, one in found.customers.items()), currency)
    lanes = tables.tallies("Lane", ((" to ".join(ends), one) for ends, one in found.lanes.items()), currency)
    weeks = tables.tallies("Week from", ((phrases.day(monday), one) for monday, one in found.weeks.items()), currency)
    services = tables.services_table(found)

    def section(anchor: str, heading: str, table: Table, most: int = _MOST_BARS) -> Section | None:
        layers, name = [("Own cost", SKY), ("Margin", GREEN)], table.columns[0].header
        bars = Bars(
            f"Revenue {heading.lower()}", table.first(most), name, layers, in_money("Revenue", currency), lying=True
        )
        return Section(anchor, heading, [bars if total.won else None, table]) if table.rows else None

    headline = [
        ("Offers made", f"{total.offers:,}"),
        ("Won", f"{total.won:,}"),
        ("Lost", f"{total.lost:,}"),
        ("Cancelled", f"{total.cancelled:,}"),
        ("Still open", f"{total.open:,}"),
        ("Booked", phrases.teu(total.teu)),
    ]
    by_customer = section("customers", "By customer", customers)
    further = [
        section("lanes", "By lane", lanes),
        section("weeks", "By week", weeks, 53),
        Section("services", "How full each service is", [services]) if services.rows else None,
    ]
    greener = Section("greener", "Who pays for less CO2", [words.greener_sentence(found)])
    counts = " ".join(f"{label}: {value}." for label, value in headline)
    return Contents(
        study=study,
        name="sales",
        title="Offers and bookings",
        facts=[("Weeks", f"{weeks.rows[0][0]} to the one from {weeks.rows[-1][0]}")] if len(weeks.rows) > 1 else [],
        verdict=words.sales_verdict(found),
        warnings=words.report_warnings(found),
        headline=headline,
        sections=[by_customer, *further, greener],
        digest=Digest([counts, greener, by_customer], folded=further),
        method=_METHOD,
        sheets={"Customers": customers, "Lanes": lanes, "Weeks": weeks, "Services": services},
    )
