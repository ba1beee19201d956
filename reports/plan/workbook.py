"""What each sheet of report.xlsx holds, for one order."""

from collections.abc import Sequence

from ...model.bill import bill_of
from ...planning.decision import Decision
from ...planning.quoting.letters import with_both_names
from ...planning.quoting.plan import Plan
from ..kit.cards import journey
from ..kit.contents import Bars, Fold, Heading, Layout, Lines, Note, Part, Plot
from ..kit.excel.workbook import assumption_sheets, opening, workbook
from ..kit.figures.prices import price_range
from ..kit.palette import BLUE, GREEN, ORANGE, PURPLE, SKY, TRANSFER, VERMILION
from ..kit.prices import exchange_sentences, price_lines_table
from ..kit.tables import decision_tables
from ..kit.tables.delay_tables import delay_parts
from ..kit.tables.kinds import CENTS, FINE_LEVEL, WHOLE, money_in
from ..kit.tables.route_tables import CHANCE_ASSUMPTION, cost_parts, hand_in_header, price_steps_table
from ..kit.tables.step_tables import legs_table
from ..kit.tables.table import Table, in_money, table_of
from ..kit.wording import decision_words, delay_words, phrases
from ..kit.wording.assumptions import assumptions
from . import punctuality, tables, words
from .method import plan_notes
from .what_if import write_what_if

_COLOURS = {"Travel": BLUE, "Handling": SKY, "Waiting": TRANSFER, "Storage": ORANGE, "Penalty": VERMILION}


def plan_workbook(plan: Plan, offered: Sequence[str] = ()) -> bytes:
    """`offered` names the options on the offer, where the operator has chosen them."""
    plan = with_both_names(plan, offered)
    options, plots, confidence, carbon = tables.options_table(plan), _plots(plan), _confidence(plan), _carbon(plan)
    costs = options.only("Route", *cost_parts(plan.study.network), "Cost", "Carbon charge", "Total cost")
    notes = [
        *tables.order_facts(plan),
        *plan_notes(plan).items(),
        *(("Warning", text) for text in words.warnings(plan)),
    ]
    widths = [24, *[15] * (len(plan.decision.ranking.weights) + 6)]
    sheets: dict[str, Table | Layout] = {
        "Summary": _summary(plan, options, costs, plots),
        "Options": _options(plan, options, costs),
        "Legs": legs_table(plan.shown, plan.currency),
        "Pareto routes": tables.routes_table(plan, plan.names),
        "Confidence": confidence,
        "Carbon price": carbon,
        "Ranking": _ranking(plan.decision),
        "What if": Layout(widths=widths, by_hand=lambda sheet: write_what_if(sheet, plan)),
        **assumption_sheets(notes, plan.study.warnings),
        "Price lines": price_lines_table(plan.shown, plan.currency),
    }
    stairs = {"Confidence": confidence.chart, "Carbon price": carbon.chart}
    points = [Fold(plot.name, [plot.table]) for plot in plots]
    points += [Fold(name, [chart.plots[0].table]) for name, chart in stairs.items() if chart]
    return workbook(
        journey(plan), plan.study.settings, sheets, [Note("The points that the charts are drawn through."), *points]
    )


def _summary(plan: Plan, options: Table, costs: Table, plots: Sequence[Plot]) -> Layout:
    warnings = [*words.warnings(plan), *words.price_warnings(plan)]
    layers = [(part, _COLOURS[part]) for part in cost_parts(plan.study.network)] + [("Carbon charge", PURPLE)]
    paid_or_cost = "Total to pay" if plan.wishes.price_per_tonne else "Cost"
    parts: list[Part] = [
        *opening(plan.study, journey(plan), tables.order_facts(plan), words.recommendation(plan), warnings),
        " ".join(assumptions(plan.study, plan.candidates, plan.shown)) or None,
        Heading("The options"),
        options.only("Route", "Role", "Freight price", paid_or_cost, "CO2 (", "Chance", "Arrival", "Window"),
        Lines("Cost against CO2: the options among all candidates", plots, from_zero=False),
        Bars("What the cost is made of", costs, "Route", layers, in_money("Cost", plan.currency)),
    ]
    prices = (f"{name} {phrases.per_box(one, one.freight_cost, plan.currency)}" for name, one in plan.shown.items())
    folded: list[Part] = [
        *words.beside_the_price(plan),
        *words.for_the_operator(plan),
        *words.advice(plan),
        delay_words.outlook(plan.recommended.route) or None,
        *punctuality.for_the_clerk(plan),
        *(f"{one.name}: {words.option_sentence(plan, one)}" for one in plan.options),
        f"Freight price per box: {'; '.join(prices)}." if plan.order.boxes else None,
        Note(f"Cost excludes the carbon charge. {CHANCE_ASSUMPTION}"),
        Heading("Why, and how firmly"),
        words.reasoning(plan),
        " ".join(decision_words.firmness_sentences(plan.decision)),
        words.carbon_verdict(plan),
    ]
    return Layout(parts, [10, 27, 16, 15, 12, 11, 25, 16], folded=folded)


def _plots(plan: Plan) -> list[Plot]:
    others = [route for route in plan.candidates if route not in plan.shown.values()]
    plots = [Plot(tables.points_table(plan, others), "Cost", "CO2", "Other candidates", TRANSFER, 4)] if others else []
    for one in plan.options:
        colour = ORANGE if one is plan.recommended else BLUE
        plots.append(Plot(tables.points_table(plan, [one.route]), "Cost", "CO2", one.name, colour, 10, named=True))
    return plots


def _options(plan: Plan, table: Table, costs: Table) -> Layout:
    """Tables under one another, so that the sheet prints one page wide."""
    network, to_pay = plan.study.network, ["Carbon charge", "Total to pay"] if plan.wishes.price_per_tonne else []
    hand_in = hand_in_header(plan.order)
    times = (hand_in, "Arrival", "Transit (d", "Changes", "Reliability", "Chance", "Window", "Limited by")
    parts: list[Part] = [
        Heading("Prices"),
        table.only("Route", "Role", "Freight price", *table.headers("Per ", "Own cost", "Margin"), *to_pay),
        *map(Note, exchange_sentences(plan.shown.values(), plan.currency)),
        *(Note(text, "warning") for text in words.price_warnings(plan)),
        Fold("The cost that routes are compared on", [costs]),
        Fold("Times and space", [table.only("Route", *times)]),
        Fold("With delays", [table.only("Route", "Arrival", *delay_parts(network))]) if network.has_delays else None,
        Fold("CO2 and distance", [table.only("Route", "CO2 (", "CO2 low", "CO2 high", *table.headers("Distance"))]),
        Heading("The ways"),
    ]
    ways = [(one.name, f"{phrases.itinerary(one.route)}. {words.option_sentence(plan, one)}") for one in plan.options]
    return Layout(parts, [10, 25, 25, 16, 18, 16, 16, 18, 38], ways)


def _confidence(plan: Plan) -> Layout:
    table = tables.confidence_table(plan, merged=False).renamed({"Cost with charge": "Total cost"})
    corners = [
        (level, bill_of(route, plan.wishes.price_per_tonne).with_charge)
        for step in plan.steps
        if (route := plan.least_total_of(step))
        for level in (step.confidence_from, step.confidence)
    ]
    total = in_money("Total cost", plan.currency), money_in(plan.currency)
    points = table_of(corners, ("Confidence (0 to 1)", FINE_LEVEL), total)
    plot = Plot(points, "Confidence", "Total cost", "total cost", BLUE)
    chart = Lines("What more reliability costs", [plot], from_zero=False, x_range=(0, 1)) if corners else None
    heading = Heading("The route of least total cost at each confidence")
    return Layout([heading], main=table, chart=chart, frozen_columns=0)


def _carbon(plan: Plan) -> Layout:
    steps = plan.price_steps
    table = price_steps_table(steps, plan.currency, lambda route: f"{plan.names[route]}: {phrases.itinerary(route)}")
    end = price_range([step.from_price_per_tonne for step in steps[1:]], plan.wishes.price_per_tonne)
    corners = [
        (price, step.route.emissions_kg)
        for step in steps
        if step.from_price_per_tonne < end
        for price in (step.from_price_per_tonne, min(step.to_price_per_tonne or end, end))
    ]
    stairs = table_of(corners, (in_money("Carbon price", plan.currency, "t"), CENTS), ("CO2 (kg)", WHOLE))
    chart = Lines("CO2 of the least-cost route", [Plot(stairs, "Carbon price", "CO2", "CO2", GREEN)])
    return Layout([Note(words.carbon_verdict(plan), "lead")], main=table, chart=chart, frozen_columns=0)


def _ranking(decision: Decision) -> Layout:
    judgments = decision_tables.judgments_table(decision)
    parts: list[Part] = [
        Note(" ".join([decision_words.basis(decision), *decision_words.notes(decision)]), "lead"),
        *(Note(text, "warning") for text in decision_words.warnings(decision)),
        " ".join(decision_words.firmness_sentences(decision)),
        Fold("Criteria", [decision_tables.criteria_table(decision)]),
        Fold("Pairwise judgments, with any gaps filled", [judgments]) if judgments else None,
        Fold("How far one weight can move", [decision_tables.weights_table(decision)]),
        Fold("Scores", [decision_tables.working_table(decision, "Route")]),
    ]
    return Layout(parts)
