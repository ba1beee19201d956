"""summary.html, for an allocation."""

from ...planning.allocation.result import Allocation
from ..kit.page import render
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import gap_text, sharing_rule
from ..kit.wording.scenario_words import carbon_price
from . import findings, tables, words
from .charts import MOST_ROWS, allocation_figures, fullest_services
from .method import allocation_notes

_MOST_ROWS = 200
_ORDER_COLUMNS = ("Order", "Part", "Customer", "Volume", "Cost", "CO2 (", "Arrival", "Window", "Itinerary")


def allocation_page(found: Allocation, overrides: dict[str, str]) -> bytes:
    orders, network = tables.orders_table(found).first(_MOST_ROWS), found.study.network
    headers = [column.header for column in orders.columns]
    return render(
        "allocation.html",
        found.study.settings,
        overrides,
        title=words.TITLE,
        facts=[
            ("Carbon price", carbon_price(found.study, found.request.price_per_tonne)),
            ("Confidence", f"{found.request.confidence:g}"),
            ("Gap", gap_text(found.gap)),
        ],
        verdict=words.verdict(found),
        sentences=[words.proof(found), *words.cap_sentences(found)],
        warnings=words.warnings(found),
        grave=words.cautions(found),
        assumption=[sharing_rule(network), *assumptions(found.study, found.routes)],
        headline=tables.headline_figures(found),
        timetable=bool(network.timetable),
        rows_shown=MOST_ROWS if len(fullest_services(found) or found.loads) > MOST_ROWS else None,
        findings={
            "sharing": words.sharing(found),
            "fullness": findings.fullness(found),
            "worth": findings.worth(found),
            "front": found.front and findings.front(found, found.front),
            "orders": findings.orders(found),
        },
        tables={
            "not_carried": tables.not_carried_table(found).first(_MOST_ROWS),
            "displaced": tables.displaced_table(found).first(10),
            "worth": tables.worth_table(found).first(10),
            "front": found.front and tables.front_table(found.front, found.currency),
            "orders": orders.only(*(one for one in _ORDER_COLUMNS if one != "Part" or one in headers)),
            "departures": tables.booked_departures(found).first(_MOST_ROWS),
            "loads": tables.loads_table(found).first(_MOST_ROWS),
        },
        method=allocation_notes(found),
        figures=allocation_figures(found),
    )
