"""`statement` and its result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Unpack

from ..inputs.cells.words import name_key, one_of, quoted, text_of
from ..keywords import (
    Amount,
    SolvingKeywords,
    When,
    as_study,
    day,
    for_all_orders,
    language_given,
    setting,
    solving_from,
    spread_from,
)
from ..model.errors import InputError
from ..model.study import Study
from ..outputs import announced, prepare_output
from ..planning.book import plan_book
from ..planning.statement import Asked, Statement, booked_statement, planned_statement
from ..reports.kit.contents import Contents
from ..reports.kit.documents.parts import Document
from ..reports.kit.language.speaking import speaking
from ..reports.kit.wording.study_words import loading_warnings
from ..reports.offers.words import broken_warnings
from ..reports.statement import words
from ..reports.statement.contents import statement_contents
from ..reports.statement.document import statement_document
from ..reports.statement.ileap import shipment_footprints
from ..results import Summary
from ..selling import Now, required_place
from ..studies import PathLike


class StatementResult(Summary):
    _main = "shipments"
    FILES = ("statement.html", "statement.xlsx", "ileap.json")

    def __init__(self, found: Statement, overrides: dict[str, str]) -> None:
        self._found, self._overrides, self.complete = found, overrides, found.complete
        self.own_warnings, self.loading_warnings = tuple(words.cautions(found)), loading_warnings(found.study)
        if found.is_planned and (count := len(found.study.faulty_orders)):
            self.own_warnings += (f"Orders with a fault are left out ({count:,}), and may be this customer's.",)
        self.own_warnings += broken_warnings(found.broken)

    @property
    def price_warnings(self) -> Sequence[str]:
        """The desk shows these beside the files, which are the customer's."""
        return (*broken_warnings(self._found.broken), *super().price_warnings)

    def to_dict(self) -> Document:
        return statement_document(self._found) | {"warnings": list(self.warnings)}

    def to_ileap(self) -> list[Document]:
        """What ileap.json holds: one ShipmentFootprint for each shipment."""
        return shipment_footprints(self._found)

    def _page(self, folder: Path) -> bytes:
        from ..reports.kit.page import report_page

        with speaking(self._found.asked.language or self._found.study.settings.language):
            return report_page(self._describe(), self._overrides, folder)

    def _saved_json(self) -> object:
        return self.to_ileap()

    def _describe(self) -> Contents:
        return statement_contents(self._found)


def statement(
    study: Study | PathLike,
    customer: str | None = None,
    *,
    from_: When = None,
    to: When = None,
    planned: bool = False,
    language: str | None = None,
    confidence: Amount = None,
    carbon_price: Amount = None,
    out: PathLike | None = None,
    workers: int | None = None,
    templates: PathLike | None = None,
    **keywords: Unpack[SolvingKeywords],
) -> StatementResult:
    """The CO2 of one customer's bookings that arrive in these days or, if `planned`, of its orders as `book` routes
    them. With `out` it saves a page, a workbook and iLEAP JSON, all fit to send. The page is in
    `language`, or else in that of the customer's latest booking or order."""
    study = as_study(study)
    if not (name := text_of(customer or "")) or from_ is None or to is None:
        raise InputError("a statement needs a customer, and the first and last day of arrival (from and to)")
    first_day, last_day = day("from", from_, study), day("to", to, study)
    if last_day < first_day:
        raise InputError(f"to: {last_day} lies before from, {first_day}")
    overrides = prepare_output(study, out, StatementResult.FILES, templates)
    asked = Asked(name, first_day, last_day, language_given(language))
    if planned:
        found = _planned(study, asked, confidence, carbon_price, workers, keywords)
    else:
        solving_from(study, keywords)  # A bad keyword is refused here.
        routing = {name: keywords.get(name) for name in ("scenario", "avoid", "measure", "no_ledger")}
        for word, given in (routing | {"confidence": confidence, "carbon_price": carbon_price}).items():
            if given is not None and given is not False:
                raise InputError(f"{word.replace('_', ' ')} only goes with planned: a booking keeps its own figures")
        found = _booked(study, asked, keywords.get("ledger"))
    result = StatementResult(found, overrides)
    if out is not None:
        result.save(out)
    return announced(result)


def _planned(
    study: Study, asked: Asked, confidence: Amount, carbon_price: Amount, workers: int | None, keywords: SolvingKeywords
) -> Statement:
    asked = _as_spelled(asked, (order.customer for order in study.orders.values()), "among the study's orders")
    study, price, solving, progress = for_all_orders(study, keywords, carbon_price, "statement")
    orders = {
        name: order
        for name, order in study.orders.items()
        # Across the date line, cargo can arrive on the day before it was ready.
        if name_key(order.customer) == name_key(asked.customer) and (order.departure.date() - asked.last_day).days <= 1
    }
    own, level = replace(study, orders=orders, order_names=tuple(orders)), setting(study, "confidence", confidence)
    book = plan_book(own, solving, level, price, None, spread_from(workers, None), None, progress, with_ranges=False)
    return planned_statement(book, _in_language(asked, [order.language for order in orders.values()]))


def _booked(study: Study, asked: Asked, ledger: PathLike | None) -> Statement:
    from ..booking import broken_of
    from ..ledger.database import reading
    from ..ledger.entries import Wanted

    place = required_place(study, ledger)
    with reading(place) as entries:
        if entries is None:
            raise InputError(f"{place.name} holds no booking yet; for the study's orders, ask for a planned statement")
        key = name_key(asked.customer)
        sales = entries.sales(asked.first_day, asked.last_day)
        own = [sale for sale in sales if name_key(sale.offer.order.customer) == key]
        broken = broken_of(entries, study, {sale.offer.reference for sale in own}, Now(None, study))
        known = [sale.offer.order.customer for sale in own] or [
            *(one.customer for one in entries.listed(Wanted(), date.max)),
            *(order.customer for order in study.orders.values()),
        ]
    asked = _in_language(asked, [sale.offer.language for sale in sorted(own, key=lambda sale: sale.turn)])
    return replace(booked_statement(study, own, _as_spelled(asked, known, "in the ledger")), broken=tuple(broken))


def _in_language(asked: Asked, oldest_first: list[str]) -> Asked:
    return asked._replace(language=asked.language or next(filter(None, reversed(oldest_first)), None))


def _as_spelled(asked: Asked, customers: Iterable[str], where: str) -> Asked:
    """A slip in the name must not give a statement of nothing."""
    known = {name_key(name): name for name in customers if name}
    if (spelled := known.get(name_key(asked.customer))) is None:
        advice = one_of(asked.customer, known.values()) if known else "none is named there"
        raise InputError(f"customer: {quoted(asked.customer)} is not {where}; {advice}")
    return asked._replace(customer=spelled)
