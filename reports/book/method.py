"""A book's method and assumptions."""

from ...planning.book import Book
from ..kit.wording import time_words
from ..kit.wording.method import ACTIVITY_COST, Notes, figure_notes, margin_note, provenance, scenario_note
from ..kit.wording.order_words import INDEPENDENCE
from ..kit.wording.scenario_words import carbon_price
from .words import AGAINST_PLAN


def book_notes(book: Book) -> Notes:
    level = carbon_price(book.study, book.price_per_tonne)
    return [
        (
            "Routes",
            f"Each order takes its route of least cost plus carbon charge, at {level} and confidence "
            f"{book.confidence:g}. {AGAINST_PLAN}",
        ),
        (
            "Independence",
            f"{INDEPENDENCE} Capacity is not shared out, and volumes and rates do not react to the price.",
        ),
        (
            "Curve",
            "It has a step at each exact price where an order changes route. At that price the greener route is taken.",
        ),
        ("Timetable", time_words.timetable_method(book.study)),
        ("Cost", ACTIVITY_COST),
        *figure_notes(book.solving.measure),
        *scenario_note(book.study),
        *margin_note(book.study),
        *provenance(book.study, book.engine),
        ("Input fingerprint", book.study.fingerprint),
    ]
