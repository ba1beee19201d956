"""A book's method and assumptions."""

from ...planning.book import Book
from ..kit.wording.method import Notes, order_book_notes
from ..kit.wording.order_words import INDEPENDENCE
from ..kit.wording.scenario_words import carbon_price
from .words import AGAINST_PLAN


def book_notes(book: Book) -> Notes:
    level = carbon_price(book.study, book.price_per_tonne)
    return {
        "Routes": f"Each order takes its route of least cost plus carbon charge, at {level} and confidence "
        f"{book.confidence:g}. {AGAINST_PLAN}",
        "Independence": f"{INDEPENDENCE} Capacity is not shared out, and volumes and rates do not react to the price.",
        "Curve": "It has a step at each exact price where an order changes route. At that price the greener route is "
        "taken.",
        **order_book_notes(book.study, book.solving.measure, book.engine, with_chance=True),
    }
