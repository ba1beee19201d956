"""What `book` prints."""

from ...planning.book import Book
from ..kit.tables.table import Table
from ..kit.terminal import Blocks
from ..kit.wording import carbon_words, phrases
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import INDEPENDENCE
from ..kit.wording.scenario_words import what_varies
from . import tables, words


def book_blocks(book: Book) -> Blocks:
    blocks: list[str | Table] = [
        f"{book.total.orders:,} of {phrases.counted(len(book.bookings), 'order')} planned at confidence "
        f"{book.confidence:g}. {INDEPENDENCE}",
        words.book_verdict(book),
        *assumptions(book.study, book.routes),
        *what_varies(book.study),
        *([carbon_words.target_sentence(book.target, book.currency)] if book.target else []),
        tables.totals_table(book),
        tables.modes_table(book),
    ]
    return blocks + (["Left out of every total:", tables.left_out_table(book).first(20)] if book.left_out else [])
