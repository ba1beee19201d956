"""`plan` and its result."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from .. import selling
from ..inputs.cells.words import text_of
from ..keywords import (
    Amount,
    OrderKeywords,
    When,
    amount,
    asking_on_time,
    count,
    day,
    for_one_order,
    language_given,
    setting,
)
from ..model.errors import InputError
from ..model.memory import uncollected
from ..model.sales.place import Place
from ..model.study import Study
from ..outputs import announced, prepare_output, worded
from ..planning.quoting.offer import LONGEST_REFERENCE, Offer, make_offer
from ..planning.quoting.plan import Wishes, make_plan
from ..reports.kit import terminal
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.study_words import loading_warnings
from ..reports.offer.words import lapsed
from ..reports.plan import document as documents
from ..reports.plan import words as plan_words
from ..reports.plan.terminal import plan_blocks, plan_gist
from ..results import Result, as_plotly, save_files
from ..studies import PathLike


class PlanResult(Result):
    FILES = ("offer.html", "brief.html", "report.xlsx", "result.json")

    def __init__(self, offer: Offer, overrides: dict[str, str], kept_in: Place | None = None) -> None:
        self._kept_in = kept_in
        self.offer, self._plan, self._overrides = offer, offer.plan, overrides
        self.complete, self.own_warnings = offer.plan.complete, plan_words.warnings(offer.plan)
        self.loading_warnings = loading_warnings(offer.plan.study)

    @property
    def cautions(self) -> Sequence[str]:
        return plan_words.doubts(self._plan)

    def to_dict(self) -> Document:
        offer = {"reference": self.offer.reference, "valid_until": self.offer.valid_until.isoformat()}
        return documents.plan_document(self._plan) | ({"kept": offer} if self._kept_in else {})

    def _rows(self, document: Document) -> Iterable[Document]:
        routes = {route["name"]: route for route in document["routes"]}
        labels = {option["name"]: ", ".join(option["labels"]) for option in document["options"]}
        return (row | {"labels": labels.get(row["name"], "")} | routes[row["name"]] for row in document["ranking"])

    def blocks(self) -> terminal.Blocks:
        return [*plan_blocks(self._plan), *self._of_the_offer()]

    def gist(self) -> terminal.Gist:
        return plan_gist(self._plan, self._of_the_offer())

    def _of_the_offer(self) -> list[str]:
        kept = [f"Kept as {self.offer.reference} in {self._kept_in.name}."] if self._kept_in else []
        return [*lapsed(self.offer), *kept]

    def figures(self) -> dict[str, Any]:
        """The brief's charts as plotly figures, by name."""
        from ..reports.plan.charts import map_figures, plan_figures

        return as_plotly(plan_figures(self._plan) | map_figures(self._plan))

    @uncollected()
    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes offer.html, brief.html, report.xlsx and result.json into a folder: all of them, or none."""
        from ..reports.offer.page import offer_page
        from ..reports.plan.brief import brief_page
        from ..reports.plan.workbook import plan_workbook

        contents = (
            offer_page(self.offer, self._overrides),
            brief_page(self._plan, self._overrides, self.offer.language, self.offer.reference),
            plan_workbook(self._plan),
            documents.plan_json(self._plan),
        )
        return save_files(out, dict(zip(self.FILES, contents, strict=True)), self._plan.study.files)


def plan(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    out: PathLike | None = None,
    carbon_price: Amount = None,
    ranking: str | None = None,
    normalisation: str | None = None,
    options: int = 5,
    with_time: bool = False,
    arrive_by: When = None,
    on_time: Amount = None,
    budget: Amount = None,
    emission_cap: Amount = None,
    templates: PathLike | None = None,
    date: When = None,
    reference: str | None = None,
    language: str | None = None,
    keep: bool = False,
    now: When = None,
    **keywords: Unpack[OrderKeywords],
) -> PlanResult:
    """The main job: ranks the routes that qualify and picks a short list. With `out`, it also saves the reports.

    `date` (default today) and `reference` are the offer's; the brief repeats the reference. `keep` keeps the offer
    in the ledger, as of `now`. `language`, such as "de", is that of the offer and the brief.
    """
    study, chosen, price, solving, progress = for_one_order(study, order, arrive_by, keywords, carbon_price)
    solving = asking_on_time(solving, study, chosen, on_time)
    wishes = Wishes(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        method=setting(study, "ranking", ranking),
        normalisation=setting(study, "normalisation", normalisation),
        options=min(count("options", options) or 5, 20),
        budget=amount("budget", budget, "currency", study),
        cap_kg=amount("emission cap", emission_cap, "kg", study),
    )
    language = language_given(language)
    overrides = prepare_output(study, out, PlanResult.FILES, templates)
    if now is not None and not keep:
        raise InputError("now goes with keep; the offer's date is set with date")
    if keep and keywords.get("no_ledger"):
        raise InputError("an offer is kept in the ledger, so keep does not go with no ledger")
    place, present = selling.required_place(study, keywords.get("ledger")) if keep else None, selling.Now(now, study)
    dated = day("date", now if date is None else date, study)
    if dated.year > 9000:
        raise InputError(f"date: {dated} is too far ahead")
    if reference is not None and not 0 < len(reference := text_of(reference)) <= LONGEST_REFERENCE:
        raise InputError(f"reference: must have 1 to {LONGEST_REFERENCE} characters")
    with worded(study):
        found = make_plan(study, chosen, replace(solving, with_time=with_time), wishes, progress)
    offer = make_offer(found, dated, reference, language=language)
    if place:
        offer = selling.keep(offer, overrides, place, present, is_named=reference is not None)
    result = PlanResult(offer, overrides, place)
    if out is not None:
        progress("Writing the reports", 0, 1)
        result.save(out)
    return announced(result)
