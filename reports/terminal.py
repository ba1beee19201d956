"""Results as sentences and short tables for a terminal."""

import io
from collections.abc import Sequence
from typing import Any

from ..model.order import Order
from ..model.route import Route
from ..planning.book import Book
from ..planning.carbon import Carbon
from ..planning.decision import Decision
from ..planning.fronts import Front, Fronts
from ..planning.least_cost import LeastCost
from ..planning.quoting.plan import Plan
from .tables import book_tables, decision_tables, plan_tables, route_tables, step_tables
from .tables.table import FINE_LEVEL, Table, tabulate
from .text import printable, shortened
from .wording import carbon_words, cause_words, decision_words, phrases, plan_words, time_words
from .wording.assumptions import assumptions
from .wording.books import book_words
from .wording.books.book_words import INDEPENDENCE
from .wording.carbon_words import hedged
from .wording.phrases import spoken
from .wording.scenario_words import carbon_price, what_varies

Blocks = Sequence[str | Table]


def show(blocks: Blocks, console: Any) -> None:
    """Everything is passed to Rich as Text, in which it reads no markup."""
    from rich import box
    from rich.table import Table as RichTable
    from rich.text import Text

    for block in blocks:
        if isinstance(block, str):
            console.print(Text(printable(block)), soft_wrap=not console.is_terminal)
            continue
        rows = [[printable(shortened(cell, 300)) for cell in row] for row in block.shown]
        headers = [printable(column.header) for column in block.columns]
        # A figure is never folded or cut: text gives way, and where that is not enough each row becomes a sentence.
        widths = [
            None
            if column.is_text
            else max(map(len, [*(row[at] for row in rows), *(header.split() if console.width < 120 else [header])]))
            for at, (column, header) in enumerate(zip(block.columns, headers, strict=True))
        ]
        if sum((width or 8) + 2 for width in widths) > console.width:
            for row in rows:
                console.print(Text("- " + "; ".join(map("{}: {}".format, headers, row))))
        else:
            table = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
            for header, width in zip(headers, widths, strict=True):
                table.add_column(Text(header), justify="right" if width else "left", overflow="fold", width=width)
            for row in rows:
                table.add_row(*map(Text, row))
            console.print(table)
        if block.left_out:
            console.print(f"... and {block.left_out:,} more; --json gives them all.", markup=False, highlight=False)


def as_text(blocks: Blocks) -> str:
    from rich.console import Console

    text = io.StringIO()
    show(blocks, Console(file=text, width=140, force_terminal=False, force_jupyter=False))
    return text.getvalue()


def _heading(order: Order, more: str) -> str:
    return f"Order {order.name}: {phrases.volume(order)} from {order.origin} to {order.destination}, {more}."


def _level(front: Front) -> str:
    start = "" if front.confidence_from is None else f"above {FINE_LEVEL.show(front.confidence_from)} up to "
    return start + FINE_LEVEL.show(front.confidence)


def fronts_blocks(result: Fronts) -> Blocks:
    currency = result.study.settings.currency
    blocks: list[str | Table] = [
        _heading(result.order, f"by {result.solving.measure}"),
        *assumptions(result.study, result.routes),
        "",
    ]
    timed = result.solving.with_time or bool(result.study.network.timetable)
    previous = None
    for front in result.fronts:
        shown, found = result.shown(front), front.found
        count = phrases.counted(len(shown), "route") if shown else "no route" + " found" * (not found.complete)
        if shown and previous and previous.routes == front.routes and found.complete:
            blocks.append(f"Confidence {_level(front)}: the same as at {_level(previous)}.")
            continue
        blocks.append(f"Confidence {_level(front)}: {count} ({found.engine}{', INCOMPLETE' * (not found.complete)}).")
        if shown and result.method == "weighted":
            ends = [
                f"{phrases.money(r.cost, currency)} at {r.emissions_kg:,.0f} kg"
                for r in (front.routes[0], front.routes[-1])
            ]
            blocks.append("Payoff table: least cost {}; least emissions {}.".format(*ends))
        blocks += [route_tables.front_table(front, shown, currency, timed)] if shown else []
        previous = front
    return blocks + ([f"No route: {cause_words.no_route_error(result.no_route, currency)}."] if result.no_route else [])


def least_cost_blocks(result: LeastCost) -> Blocks:
    route, price, currency = result.route, result.price_per_tonne, result.study.settings.currency
    figures = tabulate([route], route_tables.figures_of_routes(currency, price))
    low, _, high = map(phrases.mass, route.emissions_range_kg)
    limit = f", limited by {route_tables.limit_of(route)}" if route.reliability < 1 else ""
    return [
        _heading(
            result.order,
            f"at confidence {result.confidence:g} and {carbon_price(result.study, price)} ({result.found.engine})",
        ),
        f"{'Least total cost' if result.complete else 'Best found so far'}: "
        f"{phrases.money(route.total_cost(price), currency)}, "
        f"by {phrases.itinerary(route)}.",
        *assumptions(result.study, [route]),
        *([f"The freight price is {phrases.per_box(route, route.freight_cost, currency)}."] * bool(result.order.boxes)),
        _priced_steps(route, currency),
        figures.only(*route_tables.cost_parts(result.study.network), "Cost", "Carbon charge", "With charge"),
        f"Arrives {phrases.long_moment(route.arrival)} ({phrases.punctuality(route)}).",
        *time_words.advice(route, result.if_missed, result.later_start, currency),
        f"CO2 {phrases.mass(route.emissions_kg)} (from {low} to {high}).",
        f"Reliability {phrases.reliability(route.reliability)}{limit}; chance {phrases.percent(route.chance)}.",
        route_tables.CHANCE_ASSUMPTION,
    ]


def _priced_steps(route: Route, currency: str) -> Table:
    steps = step_tables.legs_table({"": route}, currency)
    times = ("Service", "Closes", "Slack") if any(one.closes_h is not None for one in route.timed_boardings) else ()
    return steps.only("From", "To", "Mode", *times, "Starts", "Ends", "Cost", "CO2 (")


def carbon_blocks(result: Carbon) -> Blocks:
    currency = result.study.settings.currency
    blocks: list[str | Table] = [
        _heading(result.order, f"at confidence {result.question.confidence:g} ({result.found.engine})"),
        carbon_words.carbon_verdict(result),
        *assumptions(result.study, result.found.routes),
        *what_varies(result.study),
    ]
    blocks += (
        [hedged(carbon_words.target_sentence(result.target, currency), result.found.complete)] if result.target else []
    )
    blocks.append(route_tables.price_steps_table(result.steps, currency, phrases.itinerary))
    if result.unreachable:
        hidden = tabulate(result.unreachable, route_tables.figures_of_routes(currency))
        blocks += ["Pareto routes that no price selects:", hidden.only("Cost", "CO2 (", "Itinerary").first(10)]
    if result.question.prices:
        blocks += ["At the prices asked for:", route_tables.prices_table(result, currency)]
    return [
        *blocks,
        f"Policies, at {carbon_price(result.study, result.question.price_per_tonne)}:",
        route_tables.policies_table(result, currency),
        "How the switch prices move with confidence:",
        route_tables.switch_prices_table(result.levels, currency),
        *carbon_words.notes(result),
    ]


def decision_blocks(decision: Decision) -> Blocks:
    table = decision.ranking.table
    rising = [name for name, higher in zip(table.criteria, table.maximize, strict=True) if higher]
    direction = (
        f"More is better for {phrases.listed(rising)}."
        if rising
        else "Less is better for every criterion; see --maximize."
    )
    ranked = decision_tables.ranking_table(decision, "Name").first(50)
    return [decision_words.basis(decision), direction, *decision_words.notes(decision), ranked, *_firmness(decision)]


def _firmness(decision: Decision) -> Blocks:
    spans = [
        f"{spoken(span.criterion)} {phrases.percent(span.low)} to {phrases.percent(span.high)}"
        for span in decision.firmness.ranges
    ]
    holds = f"{decision.winner} stays first while one weight moves within: {'; '.join(spans)}."
    return [" ".join(decision_words.firmness_sentences(decision)), *[holds] * (len(decision.ranking.order) > 1)]


def plan_blocks(plan: Plan) -> Blocks:
    candidates = phrases.counted(len(plan.candidates), "candidate")
    times: Blocks = [f"{plan.recommended.name}, in local time:", step_tables.times_table(plan.recommended.route)]
    return [
        _heading(plan.order, f"{candidates} at confidence {plan.wishes.confidence:g} ({plan.pool.engine})"),
        "",
        plan_words.recommendation(plan),
        *assumptions(plan.study, plan.candidates),
        *plan_words.beside_the_price(plan),
        plan_tables.options_table(plan).only(
            "Route",
            "Role",
            "Freight price",
            *["Cost"] * bool(plan_words.beside_the_price(plan)),
            "CO2 (",
            *(f"Per {feet}" for feet in (20, 40) if plan.order.boxes_of(feet)),
            "Reliability",
            "Chance",
            "Window",
        ),
        *(
            f"{option.name}, {' > '.join(option.route.modes)}: {plan_words.option_sentence(plan, option)}"
            for option in plan.options
        ),
        "",
        *(times if plan.if_missed else ()),
        *plan_words.advice(plan),
        plan_words.reasoning(plan),
        *_firmness(plan.decision),
        plan_words.carbon_verdict(plan),
        route_tables.CHANCE_ASSUMPTION,
        *plan_words.for_the_operator(plan),
    ]


def book_blocks(book: Book) -> Blocks:
    blocks: list[str | Table] = [
        f"{book.total.orders:,} of {phrases.counted(len(book.bookings), 'order')} planned at confidence "
        f"{book.confidence:g}. {INDEPENDENCE}",
        book_words.book_verdict(book),
        *assumptions(book.study, book.routes),
        *what_varies(book.study),
        *([carbon_words.target_sentence(book.target, book.currency)] if book.target else []),
        book_tables.totals_table(book),
        book_tables.modes_table(book),
    ]
    return blocks + (["Left out of every total:", book_tables.left_out_table(book).first(20)] if book.left_out else [])
