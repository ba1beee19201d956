"""offer.html: the one page that the customer gets first. It holds no script, and no figure that it does not show."""

from dataclasses import replace
from typing import Any
from unicodedata import east_asian_width

from ...model.route import Route
from ...planning.quoting.letters import lettered
from ...planning.quoting.offer import Offer, offered
from ..kit.cards import cards, cargo_facts, journey
from ..kit.language.speaking import say, speaking
from ..kit.maps.routes import frame_for, has_coordinates, is_wide, map_by_route, small_frame
from ..kit.page import render
from ..kit.text import shortened
from ..kit.wording import change_words, option_words, phrases
from ..kit.wording.assumptions import LESS_BOOKED, assumptions
from ..kit.wording.scenario_words import scenario_sentences

_LONGEST_WAY = 300
_MOST_CHANGES = 2
_PER_PART = 110
"""A line of a price takes the room of so many characters."""
_ROOMY, _FULL = 2400, 3700
"""With more characters than the one, the page is set in smaller type. With more than the other, it is scaled down."""


def offer_page(offer: Offer, overrides: dict[str, str]) -> bytes:
    with speaking(offer.language):
        plan = lettered(offer.plan)
        return _page(replace(offer, plan=plan, options=offered(plan)), overrides)


def _page(offer: Offer, overrides: dict[str, str]) -> bytes:
    plan, routes = offer.plan, [option.route for option in offer.options]
    settings, title, ways = plan.study.settings, journey(plan, 70), list(map(_way, routes))
    scenario = (
        [say("This offer assumes the scenario “{name}”.", name=applied.scenario.name)]
        if (applied := plan.study.applied)
        else []
    )
    rows = scenario_sentences(plan.study)
    options = cards(plan, offer.options)
    named = [(option.name, option.route) for option in offer.options]
    changed = [shortened(text, _LONGEST_WAY) for text in change_words.of_options(dict(named), _MOST_CHANGES)]
    assumed = (text for text in assumptions(plan.study, routes, {}) if text not in (*rows, say(LESS_BOOKED)))
    assumption, small_print = [*scenario, *assumed, *changed], option_words.small_print(plan, offer.options)
    cautions = [] if plan.complete else [say(option_words.PROVISIONAL)]
    names = title, title, title, settings.operator_name[:120], plan.order.customer[:120]
    room = _width(*names, *cautions, *assumption, *ways, *small_print, settings.offer_terms)
    room += max(map(_room_of_card, options))
    is_crowded, frames = room > _ROOMY, {}
    if has_coordinates(routes):  # Names on a map that is shrunk to a phone could not be read, so that has its own.
        height = 220 if is_crowded else 280 if is_wide(routes) else 340
        frames = {"broad": frame_for(routes, 680, height), "narrow": small_frame(routes)}
    return render(
        "offer.html",
        settings,
        overrides,
        title=title,
        reference=offer.reference,
        heading=[
            (say("Reference"), offer.reference),
            (say("Date"), phrases.day(offer.dated)),
            (say("Valid until"), phrases.day(offer.valid_until)),
        ],
        customer=plan.order.customer,
        facts=cargo_facts(plan),
        cautions=cautions,
        options=[card | {"itinerary": way} for card, way in zip(options, ways, strict=True)],
        assumption=assumption,
        maps={name: map_by_route(named, frame) for name, frame in frames.items()},
        small_print=small_print,
        terms=settings.offer_terms,
        is_crowded=is_crowded,
        scale=round(min(1, (_FULL / room) ** 0.3), 2),
    )


def _width(*texts: str) -> int:
    """A Chinese character is as wide as two others."""
    return sum(2 if east_asian_width(character) in "WF" else 1 for text in texts for character in text)


def _room_of_card(card: dict[str, Any]) -> int:
    """A card is less than a third as wide as the page."""
    texts = (card[name] for name in ("via", "outlook", "sentence", "against_direct", "space"))
    return int(3.5 * _width(*texts, *card["labels"])) + _PER_PART * (min(len(card["parts"]), 10) + len(card["per_box"]))


def _way(route: Route) -> str:
    return shortened(say("{itinerary}.", itinerary=phrases.capitalised(phrases.itinerary(route))), _LONGEST_WAY)
