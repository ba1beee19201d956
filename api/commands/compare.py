"""`compare` and its result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Unpack

from ..keywords import (
    ORDER_FLAGS,
    Amount,
    OrderKeywords,
    When,
    as_path,
    as_study,
    avoiding,
    gap_from,
    order_flags,
    order_from,
    reaching,
    require_orders,
    setting,
    solving_from,
    spread_from,
)
from ..model.errors import InputError
from ..model.scenarios.scenario import Scenario
from ..model.study import Study
from ..outputs import announced, prepare_output
from ..planning.allocation.result import Request
from ..planning.comparison.job import compare_studies
from ..planning.comparison.result import Comparison
from ..planning.solving import Solving
from ..reports.comparison import words
from ..reports.comparison.contents import comparison_contents
from ..reports.comparison.document import comparison_document
from ..reports.kit.contents import Contents
from ..reports.kit.documents.parts import Document
from ..reports.kit.wording.study_words import loading_warnings
from ..results import Summary
from ..scenarios import changed, scenarios_from
from ..selling import alike_in_bookings
from ..studies import PathLike

_JOURNAL = ".unfinished-comparison"


class ComparisonResult(Summary):
    def __init__(self, found: Comparison, overrides: dict[str, str]) -> None:
        self._found, self._overrides = found, overrides
        self.complete, self.own_warnings = found.complete, words.resumption(found) + words.warnings(found)
        self.loading_warnings = loading_warnings(found.study)
        self.has_routes = any(one.carried or (one.allocation and one.study.orders) for one in found.outcomes)

    @property
    def cautions(self) -> Sequence[str]:
        return words.cautions(self._found)

    def to_dict(self) -> Document:
        return comparison_document(self._found)

    def _rows(self, document: Document) -> Iterable[Document]:
        """One for each scenario."""
        for row in document["scenarios"]:
            changes = {f"{name}_difference": value for name, value in (row["difference"] or {}).items()}
            yield row | {f"share_{mode}": share for mode, share in row["modal_split"].items()} | changes

    def _describe(self) -> Contents:
        return comparison_contents(self._found)


def compare(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    out: PathLike | None = None,
    scenarios: Any = None,
    carbon_price: Amount = None,
    allocate: bool = False,
    split: bool = False,
    gap: Amount = None,
    arrive_by: When = None,
    workers: int | None = None,
    scheduler: str | None = None,
    templates: PathLike | None = None,
    **keywords: Unpack[OrderKeywords],
) -> ComparisonResult:
    """The book, or one order, under the base and each scenario. With `out` it saves the reports, and can resume there.

    `scenarios` are names or a DataFrame; by default the study's own. `carbon_price` is the base's, from which they
    start. With `allocate` the orders share capacity. The time limit is for all scenarios together.
    """
    study = avoiding(as_study(study), keywords)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    if solving.engine == "nsga2":
        raise InputError(
            "engine: `compare` needs proven routes, since a route that nsga2 missed would show as an effect of the "
            "scenario; leave out --engine, or run `book --scenario` with it"
        )
    chosen = _chosen(study, scenarios, keywords.get("scenario"))
    level, price = setting(study, "confidence", confidence), setting(study, "carbon_price_per_tonne", carbon_price)
    base, one = replace(study, settings=replace(study.settings, carbon_price_per_tonne=price)), None
    if any(given is not None for given in (order, *order_flags({**keywords, "arrive_by": arrive_by}).values())):
        if allocate:
            raise InputError("allocate shares capacity among all orders, so it does not go with a single order")
        one, doubts = order_from(study, order, arrive_by, keywords)
        base = reaching(base, one, is_changed=True)
        base = replace(base, orders={one.name: one}, faulty_orders={}, order_names=(one.name,))
        base = replace(base, warnings=(*doubts, *base.warnings))
    require_orders(base, "compare")
    if not allocate and (split or gap is not None):
        raise InputError(f"{'split' if split else 'gap'} goes with allocate")
    studies = [base, *(changed(base, scenario) for scenario in chosen)]
    studies = alike_in_bookings(studies, keywords)
    sharing = _sharing(studies, solving, Request(level, price, split, gap_from(gap), points=1)) if allocate else None
    spread, folder = spread_from(workers, scheduler), as_path(out)
    overrides = prepare_output(study, out, ComparisonResult.FILES, templates)
    found = compare_studies(studies, solving, level, one, sharing, spread, folder and folder / _JOURNAL, progress)
    result = ComparisonResult(found, overrides)
    if folder is not None:
        progress("Writing the reports", 0, 1)
        result.save(folder)
        if result.complete:
            (folder / _JOURNAL).unlink(missing_ok=True)
    return announced(result)


def _chosen(study: Study, scenarios: Any, scenario: Any) -> tuple[Scenario, ...]:
    if scenarios is not None and scenario is not None:
        raise InputError("give scenarios or scenario, not both")
    given = scenario if scenarios is None else scenarios
    if chosen := study.scenarios if given is None else scenarios_from(study, given):
        return chosen
    if study.scenarios:
        raise InputError("scenario: name at least one to set beside the base")
    raise InputError(
        "the study has no scenarios to compare. Add a table `scenarios` with the columns scenario, change and value, "
        "and a row such as: cheap rail, cost, -15%, with rail in a column mode"
    )


def _sharing(studies: Sequence[Study], solving: Solving, request: Request) -> Request:
    """Refuses what `allocate` would, before any scenario is solved."""
    from ..planning.allocation.job import lots_in
    from .allocate import refuse_other_engines

    refuse_other_engines(solving)
    for study in studies:
        lots = lots_in(study, request.split)
        if solving.verify:
            from ..optimize.sharing.compact import require_small

            require_small(study.network, lots, request.confidence, solving.measure, "verify")
    return request
