"""What an allocation's page, workbook and terminal text hold."""

from ...planning.allocation.result import Allocation, BookFront
from ..kit.contents import Contents, Digest, Drawing, Fold, Heading, Note, Part, Section, folded
from ..kit.tables.business import business_table
from ..kit.tables.delay_tables import risk_section
from ..kit.tables.step_tables import changes_table, departures_table
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import gap_text, sharing_rule
from ..kit.wording.scenario_words import carbon_price
from ..kit.wording.study_words import price_warnings
from . import charts, findings, tables, words
from .method import allocation_notes

_ORDER = ("Customer", "Volume", "Cost", "CO2 (", "Arrival", "Window", "Itinerary")


def allocation_contents(found: Allocation) -> Contents:
    study, request, timed, front = found.study, found.request, found.study.network.timetable, found.front
    verdict, proof = words.verdict(found), [words.proof(found), *words.cap_sentences(found)]
    assumed = [sharing_rule(study.network), *assumptions(study, found.routes)]
    sharing, fullness, totals = words.sharing(found), findings.fullness(found), tables.totals_table(found)
    orders, departures, loads = tables.orders_table(found), departures_table(found.routes), tables.loads_table(found)
    left, displaced, worth = tables.not_carried_table(found), tables.displaced_table(found), tables.worth_table(found)
    routes = orders.only("Order", *orders.headers("Part"), *_ORDER)
    times = Fold("Their departures and closing times, in local time", [departures]) if departures.rows else None
    changes = changes_table(found.routes)
    changed = Fold("How changes touch these routes", [changes]) if changes.rows else None
    facts = [("Carbon price", carbon_price(study, request.price_per_tonne)), ("Confidence", f"{request.confidence:g}")]
    cuts = _cuts(found, front) if front else None
    cuts_in_short = [part for part in cuts.parts if not isinstance(part, Heading)] if cuts else []
    risk = risk_section(study.network, found.routes)
    return Contents(
        study=study,
        name="allocation",
        title="The order book on the space there is",
        facts=[*facts, ("Gap", gap_text(found.gap))],
        verdict=verdict,
        sentences=proof,
        warnings=words.warnings(found),
        price_warnings=price_warnings(found.study, found.routes),
        grave=words.cautions(found),
        assumptions=assumed,
        headline=tables.headline_figures(found),
        sections=[
            Section("not-carried", "What is not carried, and why", [left]) if left.rows else None,
            Section(
                "sharing",
                "What sharing costs, and who gives way",
                [sharing, displaced.first(10) if displaced.rows else None],
            ),
            Section(
                "fullness", f"How full the {'services are' if timed else 'network is'}", [fullness, *_loads(found)]
            ),
            cuts,
            *folded(
                Section(
                    "worth",
                    "Where more space is worth most",
                    [findings.worth(found), worth.first(10) if worth.rows else None],
                ),
                risk,
                Section("orders", "Each order's route", [findings.orders(found), routes, times, changed]),
                Section("loads", "Loading lists" if timed else "Who is on each link and transfer", [loads])
                if loads.rows
                else None,
            ),
        ],
        method=allocation_notes(found),
        sheets={
            "Orders": orders,
            **({"Departures": departures} if timed else {}),
            **({"Changes": changes} if changes.rows else {}),
            "Not carried": left,
            "Lost first choice": displaced,
            "Loads": loads,
            "Loading lists": tables.loading_lists(found),
            **({"Weeks": tables.weeks_table(found)} if timed else {}),
            "Worth of space": worth,
        },
        digest=Digest(
            [
                business_table(
                    study,
                    found.routes,
                    "At least 90% full",
                    sum(load.teu >= 0.9 * load.room_teu for load in found.loads),
                ),
                " ".join([*proof, sharing]),
                totals,
                charts.fullness_bars(found),
                charts.front_lines(found, front) if front else None,
                " ".join(assumed),
            ],
            folded=[fullness, risk and risk.parts[0], cuts and cuts._replace(parts=cuts_in_short)],
            facts=facts,
        ),
        main_table=totals.only("Carried", "Cost", "Carbon charge", "Total cost", "CO2 ("),
        afterword=[sharing, *([findings.deepest_cut(found, front)] if front else []), fullness],
        terminal=[
            *(verdict, *proof, *assumed, totals, sharing, fullness, *cuts_in_short),
            risk,
            Fold("Not carried", [left.first(20)]) if left.rows else None,
        ],
    )


def _cuts(found: Allocation, front: BookFront) -> Section:
    parts: list[Part] = [
        findings.front(found, front),
        Drawing("front", "Cost against CO2, with and without shared capacity", charts.front_figure(found, front)),
        Heading("The cheapest way found to carry the same cargo under each cap"),
        tables.front_table(front, found),
    ]
    return Section("front", "What less CO2 costs", parts)


def _loads(found: Allocation) -> list[Part]:
    if (figure := charts.fullness(found)) is None:
        return []
    notes = []
    if found.study.network.timetable:
        notes.append("Each cell is a week's load as a share of the room on all of that week's departures.")
    if len(charts.fullest_services(found) or found.loads) > charts.MOST_ROWS:
        notes.append(f"These are the {charts.MOST_ROWS} fullest; the workbook has all.")
    return [Drawing("fullness", "The load as a share of the room", figure), Note(" ".join(notes))]
