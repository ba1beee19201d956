"""The commands as functions, with the flags as keywords.

Each solving function takes a Study or the path of one, and the keywords `measure`, `engine`, `time_limit`,
`label_limit`, `verify`, `scenario` and `progress`. Those for one order also take `origin`, `destination`, `teu` or
`containers`, `departure`, `window_start`, `window_end` and `customer`.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from .inputs.cells.words import text_of
from .inputs.loading import reading_with
from .inputs.rank_request import read_alternatives, refuse_negatives
from .inputs.tables.settings import flag_value
from .keywords import (
    ORDER_FLAGS,
    Amount,
    OrderKeywords,
    SolvingKeywords,
    When,
    amount,
    as_path,
    as_study,
    choice,
    count,
    day,
    order_from,
    order_in,
    price_list,
    require_orders,
    setting,
    share,
    solving_from,
    spread_from,
    study_from,
)
from .mcdm.table import DecisionTable
from .model.errors import InputError, fault_lines
from .model.scenarios.carbon_shares import as_solved
from .model.shipment import Shipment
from .model.study import Study
from .optimize.limits import Limits
from .outputs import announced, model_target, prepare_output
from .planning.book import plan_book
from .planning.carbon import CarbonQuestion, analyse_carbon
from .planning.causes import NoAnswerError
from .planning.decision import decide
from .planning.fronts import find_fronts
from .planning.least_cost import find_least_cost
from .planning.quoting.offer import LONGEST_REFERENCE, make_offer
from .planning.quoting.plan import Wishes, make_plan
from .reports.files import write_all
from .reports.wording.cause_words import error_for
from .results import BookResult, CarbonResult, FrontResult, PlanResult, RankResult, RouteResult
from .studies import PathLike


def front(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount | Iterable[float] = None,
    *,
    method: str | None = None,
    lambda_: Amount = None,
    with_time: bool = False,
    write_model: PathLike | None = None,
    arrive_by: When = None,
    **keywords: Unpack[OrderKeywords],
) -> FrontResult:
    """The Pareto sets at one level, at several, or at "all": the exact steps over (0, 1].

    `method` is "epsilon" (the whole front) or "weighted" (its corners; with `lambda_`, the one at that weight).
    `with_time` makes the transit time a third objective.
    """
    base = as_study(study)
    study, _ = study_from(base, keywords)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    chosen, weight = order_in(study, order_from(base, order, arrive_by, keywords)), amount("lambda", lambda_, most=1)
    checked_method = choice("method", method or ("epsilon" if weight is None else "weighted"), "epsilon", "weighted")
    if weight is not None and checked_method != "weighted":
        raise InputError("lambda goes with the weighted method")
    if with_time and checked_method == "weighted":
        raise InputError(
            "the weighted method weighs cost against emissions alone, so it does not go with time as an objective"
        )
    solving = replace(solving, with_time=with_time)
    every = isinstance(confidence, str) and confidence.strip().lower() == "all"
    levels = None if every else setting(study, "confidence_levels", confidence)
    if write_model is not None:
        if levels is None or len(levels) > 1:
            raise InputError("a saved model holds one confidence level; name it with --confidence")
        _write_model(
            model_target(write_model, study),
            study,
            Shipment(study.network, chosen, solving.measure),
            levels[0],
            0,
            None,
        )
    return announced(FrontResult(find_fronts(study, chosen, solving, levels, checked_method, weight, progress)))


def route(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    carbon_price: Amount = None,
    emission_cap: Amount = None,
    write_model: PathLike | None = None,
    arrive_by: When = None,
    **keywords: Unpack[OrderKeywords],
) -> RouteResult:
    """The route of least cost plus carbon charge. The price is per tonne, and the cap in kg."""
    base = as_study(study)
    study, price = study_from(base, keywords, carbon_price)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    chosen = order_in(study, order_from(base, order, arrive_by, keywords))
    level, cap = setting(study, "confidence", confidence), amount("emission cap", emission_cap, "kg", study)
    if write_model is not None:
        network, one_price = as_solved(study.network, price)
        shipment = Shipment(network, chosen, solving.measure)
        _write_model(model_target(write_model, study), study, shipment, level, one_price, cap)
    with _worded(study):
        found = find_least_cost(study, chosen, solving, level, price, cap, progress)
    return announced(RouteResult(found))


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
    budget: Amount = None,
    emission_cap: Amount = None,
    templates: PathLike | None = None,
    date: When = None,
    reference: str | None = None,
    **keywords: Unpack[OrderKeywords],
) -> PlanResult:
    """The main job: ranks the routes that qualify and picks a short list. With `out`, it also saves the reports.

    `date` (default today) and `reference` are the offer's, and stand in no other file.
    """
    base = as_study(study)
    study, price = study_from(base, keywords, carbon_price)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    wishes = Wishes(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        method=setting(study, "ranking", ranking),
        normalisation=setting(study, "normalisation", normalisation),
        options=min(count("options", options) or 5, 20),
        budget=amount("budget", budget, "currency", study),
        cap_kg=amount("emission cap", emission_cap, "kg", study),
    )
    chosen, overrides = (
        order_in(study, order_from(base, order, arrive_by, keywords)),
        prepare_output(study, out, PlanResult.FILES, templates),
    )
    dated = day("date", date, study)
    if dated.year > 9000:
        raise InputError(f"date: {dated} is too far ahead")
    if reference is not None and not 0 < len(reference := text_of(reference)) <= LONGEST_REFERENCE:
        raise InputError(f"reference: must have 1 to {LONGEST_REFERENCE} characters")
    with _worded(study):
        found = make_plan(study, chosen, replace(solving, with_time=with_time), wishes, progress)
    result = PlanResult(make_offer(found, dated, reference), overrides)
    if out is not None:
        progress("Writing the reports", 0, 1)
        result.save(out)
    return announced(result)


def carbon(
    study: Study | PathLike,
    order: object = None,
    confidence: Amount = None,
    *,
    carbon_price: Amount = None,
    prices: str | Iterable[float] | None = None,
    target: Amount = None,
    emission_cap: Amount = None,
    allowance: Amount = None,
    arrive_by: When = None,
    **keywords: Unpack[OrderKeywords],
) -> CarbonResult:
    """The exact prices at which one order switches route, and policies side by side. Cap and allowance are in kg."""
    base = as_study(study)
    study, price = study_from(base, keywords, carbon_price)
    solving, progress = solving_from(study, keywords, ORDER_FLAGS)
    question = CarbonQuestion(
        confidence=setting(study, "confidence", confidence),
        price_per_tonne=price,
        prices=price_list(study, prices),
        target_share=share("target", target),
        cap_kg=amount("emission cap", emission_cap, "kg", study),
        allowance_kg=amount("allowance", allowance, "kg", study),
    )
    if allowance is not None and study.network.carbon_shares:
        raise InputError(
            "allowance: an allowance is traded at one price for every tonne, and in this scenario the modes pay "
            "different prices"
        )
    chosen = order_in(study, order_from(base, order, arrive_by, keywords))
    with _worded(study):
        found = analyse_carbon(study, chosen, solving, question, progress)
    return announced(CarbonResult(found))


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
    from .briefs import JOURNALS, with_briefs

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
        study, solving, level, price, share("target", target), spread, folder and folder / JOURNALS[0], progress
    )
    if briefs and folder:
        found = with_briefs(found, folder, overrides, spread, limits, progress)
    result = BookResult(found, overrides)
    if folder is not None:
        progress("Writing the reports", 0, 1)
        result.save(folder)
        for name in JOURNALS if found.finished else ():
            (folder / name).unlink(missing_ok=True)
    return announced(result)


def rank(
    table: Any,
    *,
    method: str = "topsis",
    weights: str | Mapping[str, float] | None = None,
    judgments: Any = None,
    maximize: str | Iterable[str] | None = None,
    normalisation: str = "vector",
    decimal: str | None = None,
    encoding: str | None = None,
) -> RankResult:
    """Ranks a file or DataFrame of alternatives, names first. Less is better, except in the columns of `maximize`."""
    checked = flag_value("ranking", method, "method"), flag_value("normalisation", normalisation)
    alternatives = read_alternatives(table, weights, judgments, maximize or (), reading_with(decimal, None, encoding))
    if checked[0] == "ahp":
        refuse_negatives(alternatives)
    rows = DecisionTable(alternatives.names, alternatives.criteria, alternatives.values, alternatives.maximize)
    return announced(RankResult(decide(rows, alternatives.preferences, *checked), fault_lines(alternatives.warnings)))


@contextmanager
def _worded(study: Study) -> Iterator[None]:
    """Turns a job's cause for having no answer into the public error that says so."""
    try:
        yield
    except NoAnswerError as error:
        raise error_for(error.cause, study.settings.currency) from None


def _write_model(
    path: Path, study: Study, shipment: Shipment, confidence: float, price: float, cap_kg: float | None
) -> None:
    from .optimize.milp.model_file import model_text

    text = model_text(shipment, confidence, price, cap_kg, mps=path.suffix.lower() == ".mps")
    write_all({path: text.encode()}, study.files)
