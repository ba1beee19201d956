"""`allocate` and its result."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Unpack

from ..keywords import Amount, SolvingKeywords, amount, count, for_all_orders, gap_from, setting, share, spread_from
from ..model.errors import InputError
from ..model.study import Study
from ..outputs import announced, model_target, prepare_output
from ..planning.allocation.job import allocate_book, lots_in
from ..planning.allocation.result import Allocation, Request
from ..planning.solving import Solving
from ..reports.allocation import words
from ..reports.allocation.contents import allocation_contents
from ..reports.allocation.document import allocation_document
from ..reports.kit.contents import Contents
from ..reports.kit.documents.parts import Document
from ..reports.kit.files import write_all
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Summary
from ..studies import PathLike

_MOST_POINTS = 100


class AllocationResult(Summary):
    def __init__(self, found: Allocation, overrides: dict[str, str]) -> None:
        self._found, self._overrides = found, overrides
        self.complete, self.own_warnings = found.complete, words.warnings(found)
        self.loading_warnings = loading_warnings(found.study)
        self.has_routes = bool(found.study.orders)

    @property
    def cautions(self) -> Sequence[str]:
        return words.cautions(self._found)

    def to_dict(self) -> Document:
        return allocation_document(self._found)

    def _rows(self, document: Document) -> Iterable[Document]:
        """One for each part, and one for what is not carried."""
        for row in document["orders"]:
            named = {name: row[name] for name in ("order", "customer")}
            yield from (named | {"status": "carried"} | part for part in row["parts"])
            if row["status"] != "carried":
                left = {"status": row["status"].removeprefix("partly_"), "teu": row["unserved_teu"]}
                yield named | left | {"unserved_cost": row["unserved_cost"], "reason": row["reason"]}

    def _describe(self) -> Contents:
        return allocation_contents(self._found)


def allocate(
    study: Study | PathLike,
    confidence: Amount = None,
    *,
    out: PathLike | None = None,
    carbon_price: Amount = None,
    split: bool = False,
    gap: Amount = None,
    points: int = 7,
    emission_cap: Amount = None,
    target: Amount = None,
    write_model: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    templates: PathLike | None = None,
    **keywords: Unpack[SolvingKeywords],
) -> AllocationResult:
    """All orders together, on the capacity that they share. With `out`, it also saves the reports.

    The plan lies at most `gap` (default 0.1%) above a proven bound. The time limit is 600 seconds unless given; that or
    Ctrl-C gives the best plan so far.
    """
    study, price, solving, progress = for_all_orders(study, keywords, carbon_price, "allocate")
    refuse_other_engines(solving)
    if emission_cap is not None and target is not None:
        raise InputError("a target is turned into an emission cap, so give one of the two")
    request = Request(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        split=split,
        gap=gap_from(gap),
        points=count("points", points) or 7,
        cap_kg=amount("emission cap", emission_cap, "kg", study),
        target_share=share("target", target),
    )
    if request.points > _MOST_POINTS:
        raise InputError(f"points: each is a plan of the whole book, so ask for {_MOST_POINTS} at most")
    spread, overrides = spread_from(workers, scheduler), prepare_output(study, out, AllocationResult.FILES, templates)
    model_path = None if write_model is None else model_target(write_model, study)
    if solving.verify or model_path:
        from ..optimize.sharing.compact import require_small

        flag = "verify" if solving.verify else "write model"
        require_small(study.network, lots_in(study, split), request.confidence, solving.measure, flag)
    found = allocate_book(study, solving, request, spread, progress)
    if model_path:
        _write_model(model_path, found)
    result = AllocationResult(found, overrides)
    if out is not None:
        progress("Writing the reports", 0, 1)
        result.save(out)
    return announced(result)


def refuse_other_engines(solving: Solving) -> None:
    if solving.engine == "nsga2":
        raise InputError(
            "engine: `allocate` proves how close its plan is to the best, which takes the exact search; nsga2 proves "
            "nothing, so leave out --engine"
        )
    if solving.engine == "milp":
        raise InputError(
            "engine: `allocate` finds its routes with the search. For the MILP of the whole book, use --verify or "
            "--write-model"
        )


def _write_model(path: Path, found: Allocation) -> None:
    from ..optimize.sharing.compact import CompactModel

    study, request = found.study, found.request
    lots, measure = lots_in(study, request.split), found.solving.measure
    model = CompactModel(study.network, lots, request.confidence, measure, request.price_per_tonne, found.cap_kg)
    write_all({path: model.text(found.stranded_teu, mps=path.suffix.lower() == ".mps").encode()}, study.files)
