"""The Quote screen's answer, and the files that are made from it."""

import threading
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from secrets import token_hex
from typing import Any

from markupsafe import Markup

from ...commands.plan import PlanResult
from ...commands.plan import plan as plan_order
from ...keywords import language_given
from ...model.bill import bill_of
from ...model.errors import Fault, FreightfrontError, InputError, LedgerError, NoRouteError, StoppedError
from ...model.languages import LANGUAGES
from ...model.route import Route
from ...planning.advice import most_at_risk
from ...planning.quoting.offer import MOST_OPTIONS, Offer, by_precedence, make_offer
from ...planning.quoting.plan import Plan
from ...reports.kit.cards import cards, cargo_facts, journey
from ...reports.kit.figures.style import Figure
from ...reports.kit.maps.frame import Frame
from ...reports.kit.maps.routes import frame_for, has_coordinates, is_wide, map_by_route
from ...reports.kit.palette import WAITING, mode_colours
from ...reports.kit.prices import exchange_sentences, price_lines_table
from ...reports.kit.tables.stages import stages_of
from ...reports.kit.text import file_stems
from ...reports.kit.wording import change_words, delay_words, phrases
from ...reports.kit.wording.assumptions import LOW_CHANCE, assumptions
from ...reports.kit.wording.door_words import about_orders
from ...reports.kit.wording.scenario_words import carbon_price, scenario_sentences
from ...reports.kit.wording.study_words import warning_lines
from ...reports.offer.words import lapsed
from ...reports.plan import map_charts, tradeoff_charts
from ...reports.plan import words as plan_words
from ...selling import Now, keep
from ..shelf import Edition
from ..solving import solve
from .door_map import corner_of
from .question import Form, asked, named_order, order_fields
from .rendering import fragment, in_desk_words

_MOST_KEPT = 32
_MOST_STAGES, _MOST_LINES = 60, 120
_OTHER_ROUTES = "Marks without a name are routes off the short list. Weights, a budget or a cap can bring them onto it."


class Quotes:
    """The latest answers are kept, so that a file holds the very routes and prices that were on the screen."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[str, Plan]] = {}
        self._references: dict[tuple[str, frozenset[str], str], str] = {}
        """Of the offers that went into the ledger, where their usual one may have been taken."""
        self._lock = threading.Lock()

    def answer(self, edition: Edition, form: Form) -> dict[str, Any]:
        reply: dict[str, Any] = {"edition": edition.key, "order": {}, "has_delays": edition.study.network.has_delays}
        try:
            if order := named_order(edition.study, form):
                reply["order"] = order_fields(edition.study, order)
            study, keywords = asked(edition.study, form)
            result = solve(plan_order, study, keywords)
        except FreightfrontError as error:
            return reply | {"html": _no_answer(error)}
        plan, key = result.offer.plan, token_hex(8)
        with self._lock:
            current = [(name, (of, kept)) for name, (of, kept) in self._kept.items() if of == edition.key]
            self._kept = dict([*current[1 - _MOST_KEPT :], (key, (edition.key, plan))])
        return reply | {"key": key} | _shown(result, edition.study.warnings)

    def file(
        self, edition: Edition, key: str, name: str, ticked: Sequence[str], language: str = ""
    ) -> tuple[str, bytes]:
        """Its name for the download, and its content."""
        from ...reports.offer.page import offer_page
        from ...reports.plan.brief import brief_page
        from ...reports.plan.workbook import plan_workbook

        plan, offer = self._offer(edition, key, ticked, language)
        makers = {
            "offer.html": lambda: offer_page(offer, {}),
            "brief.html": lambda: brief_page(offer.plan, {}, offer.language, offer.reference),
            "report.xlsx": lambda: plan_workbook(plan, [option.name for option in offer.options]),
        }
        if name not in makers:
            raise InputError(f"a quote's files are {phrases.listed(makers)}")
        return f"{file_stems([offer.reference])[offer.reference].partition('~')[0]}-{name}", makers[name]()

    def keep(self, edition: Edition, key: str, ticked: Sequence[str], language: str = "") -> dict[str, Any]:
        _, offer = self._offer(edition, key, ticked, language)
        reference = keep(offer, {}, edition.ledger, Now(None, edition.study), is_named=False).reference
        with self._lock:
            others = {quote: one for quote, one in self._references.items() if quote[0] in self._kept}
            self._references = others | {(key, frozenset(ticked), offer.language): reference}
        return {"reference": reference}

    def _offer(self, edition: Edition, key: str, ticked: Sequence[str], language: str = "") -> tuple[Plan, Offer]:
        """The whole plan, and the offer of these options."""
        edition_key, plan = self._kept.get(key, ("", None))
        if plan is None or edition_key != edition.key:
            raise InputError("This quote is out of date, so no file was made. Check the new one, and try again.")
        options = tuple(option for option in plan.options if option.name in ticked)
        if not 0 < len(options) == len(set(ticked)) <= MOST_OPTIONS:
            raise InputError(f"Tick 1 to {MOST_OPTIONS} of the options.")
        code = language_given(language or None) or plan.study.language_of(plan.order)
        return plan, make_offer(plan, date.today(), self._references.get((key, frozenset(ticked), code)), options, code)


def _no_answer(error: FreightfrontError) -> str:
    titles = {
        NoRouteError: "No route",
        StoppedError: "No answer in time",
        InputError: "Check the question",
        LedgerError: "The ledger cannot be read",
    }
    lines = list(map(in_desk_words, str(error).splitlines()))
    doubts = [] if isinstance(error, InputError) else list(map(in_desk_words, warning_lines(error.warnings)))
    return fragment("no_answer.html", title=titles.get(type(error), "The search failed"), lines=lines, of_study=doubts)


def _shown(result: PlanResult, of_edition: Sequence[Fault]) -> dict[str, Any]:
    plan, ranking = result.offer.plan, result.offer.plan.decision.ranking
    routes, picture = [option.route for option in plan.options], None
    if has_coordinates(routes):
        frame = frame_for(routes, 360, 280 if is_wide(routes) else 340)
        picture = map_by_route([(option.name, option.route) for option in plan.options], frame)
    options = [card | _for_operator(plan, route) for card, route in zip(cards(plan, plan.options), routes, strict=True)]
    scenario = scenario_sentences(plan.study)
    places = about_orders(plan.study.network, [plan.order])
    assumed = [text for text in assumptions(plan.study, routes, {}) if text not in (*scenario, *places)]
    on_prices = plan_words.price_warnings(plan)
    known = set(of_edition)
    can_weigh = {} if routes[0].on_time_chance is None else {"on_time": 0.0}
    of_question = [str(doubt) for doubt in plan.study.warnings if doubt.bearing is None and doubt not in known]
    html = fragment(
        "answer.html",
        title=journey(plan, 70),
        facts=cargo_facts(plan),
        warnings=list(map(in_desk_words, [*result.own_warnings, *lapsed(result.offer), *on_prices, *of_question])),
        of_study=list(map(in_desk_words, warning_lines(of_edition))),
        grave=list(map(in_desk_words, result.cautions)),
        scenario=scenario,
        options=options,
        places=places,
        picture=picture,
        corner=picture and plan.study.network.door_rules and corner_of(picture.frame),
        ground=picture and _ground(picture.frame),
        advice=plan_words.advice(plan),
        chart_notes=[
            *([_OTHER_ROUTES] if any(one not in routes for one in plan.front) else []),
            *plan_words.beside_the_price(plan),
        ],
        confidence=phrases.percent(plan.wishes.confidence),
        reasoning=plan_words.reasoning(plan),
        notes=[
            *plan_words.for_the_operator(plan),
            *assumed,
            *delay_words.method_notes(plan.study).values(),
        ],
    )
    return {
        "html": html,
        "options": [{"name": card["name"], "colour": card["colour"]} for card in options],
        "offered": [option.name for option in result.offer.options],
        "precedence": [option.name for option in by_precedence(plan)],
        "language": LANGUAGES[result.offer.language][0],
        "most_offered": MOST_OPTIONS,
        "ways": [line.name for line in picture.lines] if picture else [],
        "chart": _chart(plan),
        "schematic": None if picture else map_charts.schematic(plan),
        "weights": can_weigh | dict(zip(ranking.table.criteria, ranking.weights.tolist(), strict=True)),
        "has_delays": plan.study.network.has_delays,
    }


@lru_cache(64)
def _ground(frame: Frame) -> Markup:
    """It is most of an answer's text, and stays the same while weights and dates change."""
    return Markup(fragment("ground.html", frame=frame))


def _for_operator(plan: Plan, route: Route) -> dict[str, Any]:
    """What a card does not hold, since the customer's pages must not, or have no room."""
    colours, stages = mode_colours(plan.study.network.modes), stages_of(route)
    bill = bill_of(route)
    amounts = {
        "Own cost": bill.own_cost if route.margin_amount else 0,
        "Margin": bill.margin,
        "Customer’s storage": bill.storage,
        "Customer’s penalty": bill.penalty,
    }
    lines = price_lines_table({"": route}, plan.currency)
    return {
        "chance": phrases.percent(route.chance),
        "risks": [
            *delay_words.at_risk(route, most_at_risk(route)),
            *delay_words.next_safer(route, plan.safer if route is plan.recommended.route else None, plan.currency),
        ],
        "is_tight": route.chance < LOW_CHANCE,
        "reliability": phrases.percent(route.reliability),
        "figures": [(label, phrases.money(value, plan.currency)) for label, value in amounts.items() if value],
        "stages": [
            {
                "name": stage.name,
                "colour": colours[stage.mode] if stage.mode else WAITING,
                "time": phrases.span(stage.hours),
                "departs": stage.mode and phrases.moment(stage.starts),
                "arrives": stage.mode and phrases.moment(stage.ends),
                "closes": stage.closes and phrases.moment(stage.closes),
                "room": None if stage.room_left_teu is None else phrases.teu(stage.room_left_teu),
                "calls": ", ".join(stage.calls),
            }
            for stage in stages[:_MOST_STAGES]
        ],
        "lines": lines.only(*(column.header for column in lines.columns[1:])).first(_MOST_LINES),
        "about_lines": _about_lines(plan, route),
        "changes": change_words.of_route(route),
        "more_stages": max(0, len(stages) - _MOST_STAGES),
    }


def _about_lines(plan: Plan, route: Route) -> list[str]:
    study, price = plan.study, plan.wishes.price_per_tonne
    said = [f"The lines add up to the freight price of {phrases.money(route.freight_cost, plan.currency)}."]
    if study.settings.margin:
        said.append(f"Each is its row’s rate with your margin of {100 * study.settings.margin:g}% on top.")
    if study.applied:
        said.append("The scenario may have changed a row’s rate.")
    if charge := bill_of(route, price).charge:
        amount, level = phrases.money(charge, plan.currency), carbon_price(study, price, of_co2=True)
        said.append(f"The carbon charge of {amount} comes on top, at {level}.")
    return said + exchange_sentences([route], plan.currency)


def _chart(plan: Plan) -> Figure:
    """The brief's chart without the fronts at other confidences. Its last trace is the short list."""
    figure = tradeoff_charts.fronts(plan)
    return figure | {"data": [trace for trace in figure["data"] if trace["mode"] != "lines+markers"]}
