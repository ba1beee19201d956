"""`offers`: what is kept in a study's ledger, and what can be done with it."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from .. import booking
from ..inputs.cells.words import quoted, text_of
from ..keywords import Amount, When, amount, as_study, choice, day, language_given
from ..ledger.database import reading, writing
from ..ledger.entries import Entries, Wanted
from ..model.errors import InputError, RefusedError
from ..model.sales.place import Place
from ..model.sales.records import STATUSES, Listed
from ..model.study import Study
from ..outputs import announced, prepare_output
from ..planning.booking.figures import Figures, figures_of
from ..planning.booking.replanning import Move, Replanning, replan
from ..planning.booking.standing import STILL_WATCHED
from ..planning.solving import Progress, no_progress
from ..reports.kit import terminal
from ..reports.kit.contents import Contents
from ..reports.kit.documents.parts import Document
from ..reports.kit.text import file_stems
from ..reports.kit.wording.study_words import loading_warnings
from ..reports.offers import documents, tables, words
from ..reports.offers.contents import sales_contents
from ..results import Result, Summary, save_files
from ..selling import Now, required_place
from ..studies import PathLike

_MOST_TRIES = 5


@dataclass(repr=False)
class OffersResult(Result):
    _study: Study
    _document: Document
    _blocks: terminal.Blocks
    _main: str
    _files: dict[str, bytes] = field(default_factory=dict)
    complete: bool = True
    own_warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.loading_warnings, self.FILES = loading_warnings(self._study), tuple(self._files)

    def to_dict(self) -> Document:
        return documents.head(self._study, self.complete) | self._document | {"warnings": list(self.warnings)}

    def blocks(self) -> terminal.Blocks:
        return self._blocks

    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes the page of `show`, or the notices of the bookings that `replan` moved, into a folder."""
        return save_files(out, self._files, self._study.files)


class SalesResult(Summary):
    _main = "customers"

    def __init__(self, found: Figures, overrides: dict[str, str]) -> None:
        self._found, self._overrides = found, overrides
        self.complete, self.own_warnings = True, words.report_warnings(found)
        self.loading_warnings = loading_warnings(found.study)

    def to_dict(self) -> Document:
        return documents.sales_document(self._found) | {"warnings": list(self.warnings)}

    def _describe(self) -> Contents:
        return sales_contents(self._found)


class Offers:
    """Each method reads the ledger afresh."""

    def __init__(self, study: Study, place: Place, now: When) -> None:
        self._study, self._place, self._given_now = study, place, now

    def __repr__(self) -> str:
        return f"<Offers in {self._place.name}>"

    def list(
        self,
        *,
        status: str | None = None,
        customer: str | None = None,
        search: str | None = None,
        from_: When = None,
        to: When = None,
    ) -> OffersResult:
        """The oldest first. `from_` and `to` are days of the offers' dates."""
        chosen = choice("status", status, *STATUSES) if status else None
        wanted = Wanted(chosen, text_of(customer or ""), search or "", *self._days(from_, to))
        with reading(self._place) as entries:
            found = entries.listed(wanted, self._now().day) if entries else []
            cautions = words.broken_warnings(self._broken(entries, found))
        blocks = [tables.list_table(found, self._study)] if found else [words.none_listed(self._place, entries is None)]
        document = {"offers": list(map(documents.listed_document, found))}
        return announced(OffersResult(self._study, document, blocks, "offers", own_warnings=cautions))

    def show(self, reference: str, *, out: PathLike | None = None) -> OffersResult:
        """An offer and its history. With `out`, it also saves the page, exactly as it was kept."""
        with reading(self._place) as entries:
            kept = booking.find(entries, text_of(reference), self._now())
            assert entries
            page = entries.page(kept.offer.reference)
            booked = [kept.offer.reference] if kept.status == "booked" else []
            cautions = words.broken_warnings(booking.broken_of(entries, self._study, booked, self._now()))
        name = f"{file_stems([kept.offer.reference])[kept.offer.reference]}-offer.html"
        blocks: terminal.Blocks = [
            words.standing(self._study.network, kept.offer, kept.status, kept.history[-1]),
            *([f"{words.AS_OFFERED}:"] if kept.history[-1].what == "rebooked" else []),
            tables.options_table(kept.offer, self._study),
            tables.history_table(kept.history, self._study),
        ]
        document = documents.offer_document(*kept) | {"page": page.decode()}
        result = OffersResult(self._study, document, blocks, "history", {name: page}, own_warnings=cautions)
        if out is not None:
            result.save(out)
        return announced(result)

    def accept(self, reference: str, route: str | None = None) -> OffersResult:
        """Books this option, by default the recommended one, at the offered price. Raises NoRouteError if it cannot."""
        return self._change(
            reference, lambda entries, name, now: booking.accept(entries, self._study, name, route, now)
        )

    def decline(self, reference: str) -> OffersResult:
        """Ends an open offer."""
        return self._change(reference, booking.decline)

    def cancel(self, reference: str) -> OffersResult:
        """Ends a booking, and frees its space."""
        return self._change(reference, booking.cancel)

    def replan(
        self,
        *,
        apply: bool = False,
        only: str | None = None,
        language: str | None = None,
        out: PathLike | None = None,
        time_limit: Amount = None,
        progress: Progress | None = None,
    ) -> OffersResult:
        """Finds the broken bookings, and new ways for them. `apply` rebooks them, or `only` the one of that reference;
        with `out`, it then saves a notice to each customer, in its offer's language unless `language` is given."""
        if only is not None and not apply:
            raise InputError("only goes with apply")
        prepare_output(self._study, out if apply else None, ["notice.txt"], None)
        for _ in range(_MOST_TRIES):
            found = self._replanning(
                amount("time limit", time_limit, "s"), progress or no_progress, language_given(language)
            )
            moves = _chosen(found, only) if apply else ()
            if not moves or self._rebook(found, moves):
                break
        else:
            raise RefusedError(words.not_rebooked(only), {"cause": "filled"})
        stems = file_stems([move.sale.offer.reference for move in moves])
        notices = {
            f"{stems[move.sale.offer.reference]}-notice.txt": words.notice(found.study, move).encode() for move in moves
        }
        blocks, document = words.replanning_blocks(found, moves), documents.replanning_document(found, moves)
        warnings = words.replanning_warnings(found)
        result = OffersResult(self._study, document, blocks, "bookings", notices, found.complete, warnings)
        if out is not None:
            result.save(out)
        return announced(result)

    def report(
        self, *, out: PathLike | None = None, from_: When = None, to: When = None, templates: PathLike | None = None
    ) -> SalesResult:
        """For management, on the offers that are dated in these days. With `out`, it also saves the reports."""
        overrides, days = prepare_output(self._study, out, SalesResult.FILES, templates), self._days(from_, to)
        with reading(self._place) as entries:
            listed = entries.listed(Wanted(None, "", "", *days), self._now().day) if entries else []
            sales, held = (entries.sales(), entries.held(date.min)) if entries else ([], {})
            broken = self._broken(entries, listed)
        result = SalesResult(figures_of(self._study, listed, sales, held, broken), overrides)
        if out is not None:
            result.save(out)
        return announced(result)

    def _broken(self, entries: Entries | None, listed: Iterable[Listed]) -> Sequence[str]:
        booked = {one.reference for one in listed if one.status == "booked"}
        return booking.broken_of(entries, self._study, booked, self._now())

    def _replanning(self, time_limit_s: float | None, progress: Progress, language: str | None) -> Replanning:
        now = self._now()
        with reading(self._place) as entries:
            sales = entries.sales(now.day - STILL_WATCHED) if entries else []
        if language:
            sales = [replace(sale, offer=replace(sale.offer, language=language)) for sale in sales]
        return replan(self._study, sales, now, time_limit_s, progress)

    def _rebook(self, found: Replanning, moves: Sequence[Move]) -> bool:
        with writing(self._place) as entries:
            return booking.rebook(entries, found.study, moves, self._now())

    def _change(self, reference: str, act: Callable[[Entries, str, Now], bool]) -> OffersResult:
        now, reference = self._now(), text_of(reference)
        with reading(self._place) as known:  # A wrong reference makes no ledger.
            booking.find(known, reference, now)
        with writing(self._place) as entries:
            is_new = act(entries, reference, now)
            kept = booking.find(entries, reference, now)
        said = words.changed(self._study, kept.offer, kept.history[-1], is_new)
        return OffersResult(self._study, documents.offer_document(*kept) | {"changed": is_new}, said, "history")

    def _days(self, first: When, last: When) -> tuple[date | None, date | None]:
        days = [
            None if given is None else day(name, given, self._study) for name, given in (("from", first), ("to", last))
        ]
        if days[0] and days[1] and days[1] < days[0]:
            raise InputError(f"to: {days[1]} lies before from, {days[0]}")
        return days[0], days[1]

    def _now(self) -> Now:
        return Now(self._given_now, self._study)


def _chosen(found: Replanning, only: str | None) -> Sequence[Move]:
    moves = [move for move in found.placed if only is None or move.sale.offer.reference == text_of(only)]
    if only is not None and not moves:
        raise InputError(f"only: {quoted(only)} is no broken booking with a new way")
    return moves


def offers(study: Study | PathLike, *, ledger: PathLike | None = None, now: When = None) -> Offers:
    """The offers that `plan` has kept. `ledger` is a file or a PostgreSQL URL, and `now` counts as the present."""
    study = as_study(study)
    Now(now, study)  # A bad one is refused here.
    return Offers(study, required_place(study, ledger), now)
