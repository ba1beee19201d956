"""`book` and its result."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Unpack

from ..keywords import (
    Amount,
    SolvingKeywords,
    as_path,
    as_study,
    require_orders,
    setting,
    share,
    solving_from,
    spread_from,
    study_from,
)
from ..model.errors import InputError
from ..model.study import Study
from ..optimize.limits import Limits
from ..outputs import announced, prepare_output
from ..planning.book import Book, plan_book
from ..reports.book import words as book_words
from ..reports.book.document import book_document
from ..reports.book.terminal import book_blocks
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document, dumps
from ..reports.kit.memory import uncollected
from ..results import Result, as_plotly, save_files
from ..studies import PathLike

_JOURNAL = ".unfinished-orders"


class BookResult(Result):
    FILES = ("summary.html", "report.xlsx", "result.json")

    def __init__(self, book: Book, overrides: dict[str, str]) -> None:
        self._book, self._overrides = book, overrides
        self.complete, self.warnings = book.complete, book_words.resumption(book) + book_words.warnings(book)

    @property
    def cautions(self) -> Sequence[str]:
        return book_words.omissions(self._book)

    @property
    def has_routes(self) -> bool:
        return self._book.total.orders > 0

    def to_dict(self) -> Document:
        return book_document(self._book)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (row | {"complete": row["status"] != "incomplete"} for row in document["orders"])

    def blocks(self) -> terminal.Blocks:
        return book_blocks(self._book)

    def figures(self) -> dict[str, Any]:
        """The summary's charts as plotly figures, by name."""
        from ..reports.book.charts import book_figures

        return as_plotly(book_figures(self._book))

    @uncollected()
    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes summary.html, report.xlsx and result.json into a folder: all of them, or none."""
        from ..reports.book.page import summary_page
        from ..reports.book.tables import by_order
        from ..reports.book.workbook import book_workbook

        briefs = {order: file for order, (file, _) in self._book.briefs.items() if Path(out, file).is_file()}
        tables = by_order(self._book)
        page = summary_page(self._book, tables, self._overrides, briefs)
        contents = page, book_workbook(self._book, tables), dumps(self.to_dict()).encode()
        return save_files(out, dict(zip(self.FILES, contents, strict=True)), self._book.study.files)


def book(
    study: Study | PathLike,
    confidence: Amount = None,
    *,
    out: PathLike | None = None,
    carbon_price: Amount = None,
    target: Amount = None,
    briefs: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    templates: PathLike | None = None,
    **keywords: Unpack[SolvingKeywords],
) -> BookResult:
    """Every order, and the book-wide abatement curve. With `out` it saves the reports, and can resume there."""
    from ..briefs import BRIEFS_JOURNAL, with_briefs

    study, price = study_from(as_study(study), keywords, carbon_price)
    require_orders(study, "book")
    solving, progress = solving_from(study, keywords)
    level = setting(study, "confidence", confidence)
    spread, folder = spread_from(workers, scheduler), as_path(out)
    if briefs and folder is None:
        raise InputError("briefs are written as they are made, so they need `out`")
    overrides = prepare_output(study, out, BookResult.FILES, templates)
    limits = Limits.from_now(solving.time_limit_s)
    found = plan_book(
        study, solving, level, price, share("target", target), spread, folder and folder / _JOURNAL, progress
    )
    if briefs and folder:
        found = with_briefs(found, folder, overrides, spread, limits, progress)
    result = BookResult(found, overrides)
    if folder is not None:
        progress("Writing the reports", 0, 1)
        result.save(folder)
        for name in (_JOURNAL, BRIEFS_JOURNAL) if found.finished else ():
            (folder / name).unlink(missing_ok=True)
    return announced(result)
