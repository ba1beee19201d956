"""The job `compare`."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from pathlib import Path

import numpy as np

from ...model.order import Order
from ...model.study import Study
from ...optimize.limits import Limits
from ...optimize.pareto import Found
from ..allocation.result import Allocation, Request
from ..book import Book
from ..parallel.batches import seconds_left
from ..parallel.workers import Spread
from ..solving import Progress, Solving
from .books import plan_books
from .differences import difference
from .result import Comparison, Hypervolumes, Outcome

_BEYOND_WORST = 0.1
"""The reference lies this share of the fronts' span beyond their worst figures, so that their ends count too."""


def compare_studies(
    studies: Sequence[Study],
    solving: Solving,
    confidence: float,
    order: Order | None,
    sharing: Request | None,
    spread: Spread,
    journal_path: Path | None,
    progress: Progress,
) -> Comparison:
    """The first study is the base. With `order`, each holds that order alone. The time limit is for all together."""
    limits = Limits.from_now(solving.time_limit_s)
    each_alone = replace(solving, verify=solving.verify and not sharing)
    books, resumed = plan_books(studies, each_alone, confidence, spread, limits, journal_path, progress)
    outcomes = []
    for at, book in enumerate(books):
        left = None if limits.deadline == inf else limits.seconds_left / (len(books) - at)
        if sharing:
            allocation = _allocated(book, replace(solving, time_limit_s=left), sharing, spread, progress)
            outcome = Outcome(book, allocation=allocation)
        elif order:
            progress("Finding each scenario's front", at, len(books))
            outcome = Outcome(book, front=_front(book, replace(solving, time_limit_s=seconds_left(limits))))
        else:
            outcome = Outcome(book)
        outcomes.append(outcome)
    base, *others = outcomes
    differences = tuple(difference(base, outcome) for outcome in others)
    return Comparison(studies[0], solving, confidence, base, differences, order, _hypervolumes(outcomes), resumed)


def _allocated(book: Book, solving: Solving, request: Request, spread: Spread, progress: Progress) -> Allocation:
    from ..allocation.job import allocate_book  # It loads HiGHS and SciPy.

    def told(task: str, done: float, total: float) -> None:
        progress(f"{Outcome(book).name}: {task}", done, total)

    found = allocate_book(book.study, solving, replace(request, price_per_tonne=book.price_per_tonne), spread, told)
    if found.halted and found.halted.by == "interrupt":  # Or it would take a Ctrl-C for each scenario.
        raise KeyboardInterrupt
    return found


def _front(book: Book, solving: Solving) -> Found | None:
    """None where the scenario drops the order."""
    order = next(iter(book.study.orders.values()), None)
    return solving.solver(book.study.network, order, book.confidence).front(book.confidence) if order else None


def _hypervolumes(outcomes: Sequence[Outcome]) -> Hypervolumes | None:
    fronts = {
        outcome.name: np.array([(route.cost, route.emissions_kg) for route in outcome.front.routes]).reshape(-1, 2)
        for outcome in outcomes
        if outcome.front
    }
    if not any(map(len, fronts.values())):
        return None
    from pymoo.indicators.hv import HV

    points = np.concatenate(list(fronts.values()))
    best, worst = points.min(axis=0), points.max(axis=0)
    span = np.where(worst > best, worst - best, np.maximum(worst, 1))
    reference = worst + _BEYOND_WORST * span
    areas = {name: float(HV(ref_point=reference)(front)) if len(front) else 0.0 for name, front in fronts.items()}
    return Hypervolumes((reference.item(0), reference.item(1)), float((reference - best).prod()), areas)
