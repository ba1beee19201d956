"""What `front` answers."""

from collections.abc import Iterable

from ...model.bill import bill_of
from ...model.route import Route
from ...model.study import Study
from ...planning.fronts import Front, Fronts
from ...planning.solving import engines_of
from ..kit.documents.faults import no_route_document
from ..kit.documents.parts import Document, front_head, head_document, order_document, route_document
from ..kit.tables.delay_tables import delay_columns
from ..kit.tables.kinds import FINE_LEVEL, TEXT, WHOLE
from ..kit.tables.route_tables import figures_of_routes
from ..kit.tables.table import Table, money_field, tabulate
from ..kit.terminal import Blocks, Gist, opening
from ..kit.wording import cause_words, delay_words, phrases
from ..kit.wording.assumptions import assumptions
from ..kit.wording.phrases import order_heading
from ..kit.wording.study_words import loading_warnings, price_warnings
from ..kit.wording.time_words import DODGER


def front_table(front: Front, routes: Iterable[Route], study: Study, timed: bool) -> Table:
    currency, network = study.settings.currency, study.network

    def weights(route: Route) -> str:
        span = front.lambda_ranges.get(route)
        return "{:.3f} to {:.3f}".format(*span) if span else "unsupported"

    def way(route: Route) -> str:
        return phrases.itinerary(route) + (f" ({DODGER})" if route in front.dodgers else "")

    columns = [*figures_of_routes(currency), *delay_columns(network)]
    table = tabulate(routes, *columns, ("λ on cost", TEXT, weights), ("Route", TEXT, way))
    times = ["Arrival", "Transit"] if timed else []
    return table.only("Cost", "CO2 (", "Reliability", *times, "Window", *table.headers("On time"), "λ", "Route")


def _level(front: Front) -> str:
    start = "" if front.confidence_from is None else f"above {FINE_LEVEL.show(front.confidence_from)} up to "
    return start + FINE_LEVEL.show(front.confidence)


def fronts_blocks(result: Fronts) -> Blocks:
    currency = result.study.settings.currency
    blocks: list[str | Table] = [
        order_heading(result.order, f"by {result.solving.measure}"),
        *price_warnings(result.study, result.routes),
        *assumptions(result.study, result.routes),
        *delay_words.admitted(result.solving.least_on_time),
        *delay_words.method_notes(result.study).values(),
        "",
    ]
    timed = result.solving.with_time or bool(result.study.network.timetable)
    previous = None
    for front in result.fronts:
        shown, found = result.shown(front), front.found
        count = phrases.counted(len(shown), "route") if shown else "no route" if found.complete else "no route found"
        if shown and previous and previous.routes == front.routes and found.complete:
            blocks.append(f"Confidence {_level(front)}: the same as at {_level(previous)}.")
            continue
        blocks.append(
            f"Confidence {_level(front)}: {count} ({found.engine}{'' if found.complete else ', INCOMPLETE'})."
        )
        if shown and result.method == "weighted":
            corners = front.routes[0], front.routes[-1]
            ends = [f"{phrases.money(route.cost, currency)} at {route.emissions_kg:,.0f} kg" for route in corners]
            blocks.append("Payoff table: least cost {}; least emissions {}.".format(*ends))
        blocks += [front_table(front, shown, result.study, timed)] if shown else []
        previous = front
    return blocks + ([f"No route: {cause_words.no_route_error(result.no_route, currency)}."] if result.no_route else [])


def fronts_gist(result: Fronts) -> Gist:
    """The routes of one level, or a row for each of several."""
    blocks, currency = fronts_blocks(result), result.study.settings.currency
    fronts = [front for front in result.fronts if result.shown(front)]
    method = delay_words.method_notes(result.study).values()
    answer = [text for text in opening(blocks[: blocks.index("")]) if text not in method]
    ending = opening(blocks[-1:]) if result.no_route else []
    if len({front.routes for front in fronts}) > 1:
        table = tabulate(
            fronts,
            ("Confidence", TEXT, _level),
            ("Routes", WHOLE, lambda front: len(result.shown(front))),
            money_field("Least cost", currency, lambda front: bill_of(result.shown(front)[0]).cost),
            ("Least CO2 (kg)", WHOLE, lambda front: min(route.emissions_kg for route in result.shown(front))),
        )
        return Gist([*answer, *ending], table, ["For the routes of one level, give --confidence."])
    if not fronts:
        return Gist([*answer, *ending])
    routes, levels = result.shown(fronts[0]), " to ".join(dict.fromkeys([_level(fronts[0]), _level(fronts[-1])]))
    modes = ("Route", TEXT, lambda route: " > ".join(route.modes))
    every = tabulate(routes, *figures_of_routes(currency), modes)
    table = every.only("Cost", "CO2 (", "Reliability", "Arrival", "Route")
    return Gist([*answer, f"Confidence {levels}: {phrases.counted(len(routes), 'route')}.", *ending], table)


def fronts_document(result: Fronts) -> Document:
    routes = {route: route_document(route) for route in {r for front in result.fronts for r in result.shown(front)}}

    def described(front: Front) -> Document:
        ranges = {route: list(span) for route, span in front.lambda_ranges.items()}
        ends = {"least_cost": front.trade_off[:1], "least_emissions": front.trade_off[-1:]}
        return front_head(front) | {
            "routes": [
                routes[r]
                | {"supported": r in ranges, "lambda_range": ranges.get(r), "dodges_storage": r in front.dodgers}
                for r in result.shown(front)
            ],
            "payoff": {
                name: {"cost": r.cost, "emissions_kg": r.emissions_kg} for name, end in ends.items() for r in end
            },
        }

    engine = engines_of(*(front.found for front in result.fronts))
    return head_document(result.study, result.solving.measure, engine, result.complete) | {
        "order": order_document(result.order),
        "method": result.method,
        "with_time": result.solving.with_time,
        "least_on_time_chance": result.solving.least_on_time or None,
        "lambda": result.weight_on_cost,
        "fronts": list(map(described, result.fronts)),
        "no_route": result.no_route and no_route_document(cause_words.no_route_error(result.no_route, "")),
        "warnings": [*cause_words.incomplete(result.stop), *loading_warnings(result.study)],
    }
