"""report.xlsx for one order."""

from collections.abc import Sequence

from ...model.bill import bill_of
from ...planning.quoting.letters import with_both_names
from ...planning.quoting.plan import Plan
from ..kit.cards import journey
from ..kit.contents import Bars, Lines, Plot
from ..kit.excel.charts import native
from ..kit.excel.workbook import write_assumptions, write_opening
from ..kit.excel.writer import Report, Sheet
from ..kit.figures.prices import price_range
from ..kit.palette import BLUE, GREEN, ORANGE, PURPLE, SKY, TRANSFER, VERMILION
from ..kit.prices import exchange_sentences, price_lines_table
from ..kit.tables import decision_tables
from ..kit.tables.delay_tables import delay_parts
from ..kit.tables.kinds import CENTS, FINE_LEVEL, WHOLE, money_in
from ..kit.tables.route_tables import CHANCE_ASSUMPTION, box_parts, cost_parts, margin_parts, price_steps_table
from ..kit.tables.step_tables import legs_table
from ..kit.tables.table import Table, in_money, table_of
from ..kit.wording import decision_words, delay_words, phrases
from ..kit.wording.assumptions import assumptions
from . import punctuality, tables, words
from .method import plan_notes
from .what_if import write_what_if


def plan_workbook(plan: Plan, offered: Sequence[str] = ()) -> bytes:
    """`offered` names the options on the offer, where the operator has chosen them."""
    plan = with_both_names(plan, offered)
    settings, currency = plan.study.settings, plan.currency
    report = Report(journey(plan), settings.operator_name, settings.accent_colour)
    summary = report.sheet("Summary", [10, 27, 16, 15, 12, 11, 25, 16])
    options = _write_options(report.sheet("Options", [10, 25, 25, 16, 18, 16, 16, 18, 38]), plan)
    report.sheet("Legs").table(legs_table({option.name: option.route for option in plan.options}, currency), main=True)
    report.sheet("Pareto routes").table(tables.routes_table(plan, plan.names), main=True)
    confidence, carbon = report.sheet("Confidence"), report.sheet("Carbon price")
    _write_ranking(report.sheet("Ranking"), plan)
    what_if = report.sheet("What if", [24, *[15] * (len(plan.decision.ranking.weights) + 6)])
    write_what_if(what_if, plan)
    warnings = (("Warning", text) for text in words.warnings(plan))
    write_assumptions(report, plan.study, [*tables.order_facts(plan), *plan_notes(plan).items(), *warnings])
    lines = price_lines_table({option.name: option.route for option in plan.options}, currency)
    report.sheet("Price lines").table(lines, main=True)

    chart_data = report.sheet("Chart data")
    chart_data.say("The points that the charts are drawn through.", "note")
    chart_data.hide()
    _write_summary(summary, plan, options, chart_data)
    _write_confidence(confidence, plan, chart_data)
    _write_carbon(carbon, plan, chart_data)
    return report.to_bytes()


def _write_options(sheet: Sheet, plan: Plan) -> Table:
    """Tables under one another, so that the sheet prints one page wide. Gives the one with the parts of the cost."""
    table, network = tables.options_table(plan), plan.study.network
    boxes, to_pay = box_parts(plan.order), ["Carbon charge", "Total to pay"] if plan.wishes.price_per_tonne else []
    sheet.say("Prices", "heading")
    sheet.table(table.only("Route", "Role", "Freight price", *boxes, *margin_parts(network), *to_pay))
    for text in exchange_sentences((option.route for option in plan.options), plan.currency):
        sheet.say(text, "note")
    for warning in words.price_warnings(plan):
        sheet.say(warning, "warning")
    sheet.say("The cost that routes are compared on", "heading")
    costs = table.only("Route", *cost_parts(network), "Cost", "Carbon charge", "Total cost")
    sheet.table(costs)
    sheet.say("Times and space", "heading")
    times = ("Hand in", "Arrival", "Transit (d", "Changes", "Reliability", "Chance", "Window", "Limited by")
    sheet.table(table.only("Route", *times))
    if network.has_delays:
        sheet.say("With delays", "heading")
        sheet.table(table.only("Route", "Arrival", *delay_parts(network)))
    sheet.say("CO2 and distance", "heading")
    distance = (column.header for column in table.columns if column.header.startswith("Distance"))
    sheet.table(table.only("Route", "CO2 (", "CO2 low", "CO2 high", *distance))
    sheet.say("The ways", "heading")
    sheet.facts(
        (option.name, f"{phrases.itinerary(option.route)}. {words.option_sentence(plan, option)}")
        for option in plan.options
    )
    return costs


def _plotted(chart_data: Sheet, heading: str, table: Table) -> Table:
    chart_data.say(heading, "heading")
    chart_data.table(table)
    return table


def _write_summary(sheet: Sheet, plan: Plan, options: Table, chart_data: Sheet) -> None:
    facts, lead = tables.order_facts(plan), words.recommendation(plan)
    write_opening(sheet, plan.study, journey(plan), facts, lead, [*words.warnings(plan), *words.price_warnings(plan)])
    notes = (*words.beside_the_price(plan), *words.for_the_operator(plan), *words.advice(plan))
    notes += (*filter(None, [delay_words.outlook(plan.recommended.route)]), *punctuality.for_the_clerk(plan))
    if assumed := assumptions(plan.study, plan.candidates, plan.shown):
        sheet.say(" ".join(assumed))
    sheet.say("The options", "heading")
    shown = ("Route", "Role", "Freight price", "Cost", "CO2 (", "Chance", "Arrival", "Window")
    sheet.table(tables.options_table(plan).only(*shown))
    _write_charts(sheet, plan, options, chart_data)
    sheet.fold()
    for text in (*notes, *(f"{one.name}: {words.option_sentence(plan, one)}" for one in plan.options)):
        sheet.say(text)
    if plan.order.boxes:
        prices = (
            f"{one.name} {phrases.per_box(one.route, one.route.freight_cost, plan.currency)}" for one in plan.options
        )
        sheet.say(f"Freight price per box: {'; '.join(prices)}.")
    sheet.say(f"Cost excludes the carbon charge. {CHANCE_ASSUMPTION}", "note")
    sheet.say("Why, and how firmly", "heading")
    for text in (
        words.reasoning(plan),
        " ".join(decision_words.firmness_sentences(plan.decision)),
        words.carbon_verdict(plan),
    ):
        sheet.say(text)


def _write_charts(sheet: Sheet, plan: Plan, options: Table, chart_data: Sheet) -> None:
    offered, plots = [option.route for option in plan.options], []
    groups = [
        (option.name, [option.route], ORANGE if option is plan.recommended else BLUE, 10) for option in plan.options
    ]
    for name, routes, colour, size in [
        ("Other candidates", [r for r in plan.candidates if r not in offered], TRANSFER, 4),
        *groups,
    ]:
        if routes:
            points = _plotted(chart_data, name, tables.points_table(plan, routes))
            plots.append(Plot(points, "Cost", "CO2", name, colour, size, named=routes[0] in offered))
    colours = {"Travel": BLUE, "Handling": SKY, "Waiting": TRANSFER, "Storage": ORANGE, "Penalty": VERMILION}
    parts = [*((part, colours[part]) for part in cost_parts(plan.study.network)), ("Carbon charge", PURPLE)]
    breakdown = Bars("What the cost is made of", options, "Route", parts, in_money("Cost", plan.currency))
    front = Lines("Cost against CO2: the options among all candidates", plots, from_zero=False)
    sheet.charts(native(front, sheet.report), native(breakdown, sheet.report))


def _write_confidence(sheet: Sheet, plan: Plan, chart_data: Sheet) -> None:
    sheet.say("The route of least total cost at each confidence", "heading")
    sheet.table(
        tables.confidence_table(plan, merged=False).renamed({"Cost with charge": "Total cost"}),
        main=True,
        frozen_columns=0,
    )
    price = plan.wishes.price_per_tonne
    corners = [
        (level, bill_of(route, price).with_charge)
        for step in plan.steps
        if (route := plan.least_total_of(step))
        for level in (step.confidence_from, step.confidence)
    ]
    stairs = table_of(
        corners,
        ("Confidence (0 to 1)", FINE_LEVEL),
        (in_money("Total cost", plan.currency), money_in(plan.currency)),
    )
    if corners:
        plot = Plot(_plotted(chart_data, "Confidence", stairs), "Confidence", "Total cost", "total cost", BLUE)
        chart = native(Lines("What more reliability costs", [plot], from_zero=False), sheet.report)
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = 0, 1
        sheet.chart_by_table(chart)


def _write_carbon(sheet: Sheet, plan: Plan, chart_data: Sheet) -> None:
    sheet.say(words.carbon_verdict(plan), "lead")
    steps = plan.price_steps
    table = price_steps_table(steps, plan.currency, lambda route: f"{plan.names[route]}: {phrases.itinerary(route)}")
    sheet.table(table, main=True, frozen_columns=0)
    end = price_range([step.from_price_per_tonne for step in steps[1:]], plan.wishes.price_per_tonne)
    corners = [
        (price, step.route.emissions_kg)
        for step in steps
        if step.from_price_per_tonne < end
        for price in (step.from_price_per_tonne, min(step.to_price_per_tonne or end, end))
    ]
    stairs = table_of(corners, (in_money("Carbon price", plan.currency, "t"), CENTS), ("CO2 (kg)", WHOLE))
    plot = Plot(_plotted(chart_data, "Carbon price", stairs), "Carbon price", "CO2", "CO2", GREEN)
    sheet.chart_by_table(native(Lines("CO2 of the least-cost route", [plot]), sheet.report))


def _write_ranking(sheet: Sheet, plan: Plan) -> None:
    decision = plan.decision
    sheet.say(" ".join([decision_words.basis(decision), *decision_words.notes(decision)]), "lead")
    for warning in decision_words.warnings(decision):
        sheet.say(warning, "warning")
    sheet.say(" ".join(decision_words.firmness_sentences(decision)))
    tables = {
        "Criteria": decision_tables.criteria_table(decision),
        "Pairwise judgments, with any gaps filled": decision_tables.judgments_table(decision),
        "How far one weight can move": decision_tables.weights_table(decision),
        "Scores": decision_tables.working_table(decision, "Route"),
    }
    for heading, table in tables.items():
        if table:
            sheet.say(heading, "heading")
            sheet.table(table)
