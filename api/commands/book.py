"""`book` and its result."""

from collections.abc import Iterable, Sequence
from typing import Unpack

from ..keywords import Amount, SolvingKeywords, as_path, for_all_orders, language_given, setting, share, spread_from
from ..model.errors import InputError
from ..model.study import Study
from ..optimize.limits import Limits
from ..outputs import announced, prepare_output
from ..planning.book import Book, plan_book
from ..reports.book import words as book_words
from ..reports.book.contents import book_contents
from ..reports.book.document import book_document
from ..reports.kit.contents import Contents
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Summary
from ..studies import PathLike

_JOURNAL = ".unfinished-orders"


class BookResult(Summary):
    def __init__(self, book: Book, overrides: dict[str, str]) -> None:
        self._book, self._overrides = book, overrides
        self.complete, self.own_warnings = book.complete, book_words.resumption(book) + book_words.warnings(book)
        self.loading_warnings = loading_warnings(book.study)
        self.has_routes = book.total.orders > 0

    @property
    def cautions(self) -> Sequence[str]:
        return book_words.omissions(self._book)

    def to_dict(self) -> Document:
        return book_document(self._book)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (row | {"complete": row["status"] != "incomplete"} for row in document["orders"])

    def _describe(self) -> Contents:
        return book_contents(self._book)


def book(
    study: Study | PathLike,
    confidence: Amount = None,
    *,
    out: PathLike | None = None,
    carbon_price: Amount = None,
    target: Amount = None,
    briefs: bool = False,
    language: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    templates: PathLike | None = None,
    **keywords: Unpack[SolvingKeywords],
) -> BookResult:
    """Every order, and the book-wide abatement curve. With `out` it saves the reports, and can resume there."""
    from ..briefs import BRIEFS_JOURNAL, with_briefs

    study, price, solving, progress = for_all_orders(study, keywords, carbon_price, "book")
    level = setting(study, "confidence", confidence)
    spread, folder = spread_from(workers, scheduler), as_path(out)
    if briefs and folder is None:
        raise InputError("briefs are written as they are made, so they need `out`")
    if (language := language_given(language)) and not briefs:
        raise InputError("language goes with briefs; the book's own reports are in English")
    overrides = prepare_output(study, out, BookResult.FILES, templates)
    limits = Limits.from_now(solving.time_limit_s)
    found = plan_book(
        study, solving, level, price, share("target", target), spread, folder and folder / _JOURNAL, progress
    )
    if briefs and folder:
        found = with_briefs(found, folder, overrides, language, spread, limits, progress)
    result = BookResult(found, overrides)
    if folder is not None:
        progress("Writing the reports", 0, 1)
        result.save(folder)
        for name in (_JOURNAL, BRIEFS_JOURNAL) if found.finished else ():
            (folder / name).unlink(missing_ok=True)
    return announced(result)
