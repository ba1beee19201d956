"""One brief per order of a book, made by the same workers as the book and written by this process."""

from dataclasses import dataclass, replace
from pathlib import Path

from .model.order import Order
from .model.study import Study
from .optimize.limits import Limits
from .planning.book import Book, Brief, run_key
from .planning.causes import NoAnswerError, is_heuristic
from .planning.parallel.journal import journal
from .planning.parallel.workers import Spread, run_each
from .planning.quoting.plan import Wishes, make_plan
from .planning.solving import Progress, Solving, no_progress
from .reports.kit.files import write_all
from .reports.kit.text import file_stems

BRIEFS_JOURNAL = ".unfinished-briefs"


@dataclass(frozen=True)
class _MakeBrief:
    study: Study
    solving: Solving
    wishes: Wishes
    overrides: dict[str, str]
    language: str | None

    def __call__(self, order: Order, seconds_left: float | None) -> tuple[bytes, float] | None:
        """The page and its recommended route's cost; nothing if a limit cut the work short."""
        from .reports.plan.brief import brief_page

        try:
            solving = replace(self.solving, time_limit_s=seconds_left)
            plan = make_plan(self.study, order, solving, self.wishes, no_progress)
        except NoAnswerError:
            return None
        if plan.complete or is_heuristic(plan.pool.stop):
            page = brief_page(plan, self.overrides, self.language or self.study.language_of(order))
            return page, plan.recommended.route.cost
        return None


def with_briefs(
    book: Book,
    folder: Path,
    overrides: dict[str, str],
    language: str | None,
    spread: Spread,
    limits: Limits,
    progress: Progress,
) -> Book:
    study, settings = book.study, book.study.settings
    wishes = Wishes(book.confidence, book.price_per_tonne, settings.ranking, settings.normalisation)
    files = {name: f"briefs/{stem}.html" for name, stem in file_stems(study.order_names).items()}
    orders = [booking.order for booking in book.bookings if booking.order and booking.chosen]
    orders = [order for order in orders if not order.booked]  # The customer has chosen.
    key = run_key(study, book.solving, wishes, sorted(overrides.items()), language)
    with journal(folder / BRIEFS_JOURNAL, key) as log:
        costs = {name: cost for name, cost in log.records.items() if (folder / files[name]).is_file()}
        waiting = log.untried_first(order for order in orders if costs.get(order.name) is None)
        job = _MakeBrief(study, book.solving, wishes, overrides, language)
        for order, made in run_each(job, waiting, spread, limits):
            page, costs[order.name] = made or (None, None)
            if page:
                write_all({folder / files[order.name]: page}, study.files)
            log.add(order.name, costs[order.name])
            progress("Writing briefs", len(costs), len(orders))
    briefs = {
        order.name: Brief(files[order.name], cost) for order in orders if (cost := costs.get(order.name)) is not None
    }
    return replace(book, briefs=briefs, unfinished_briefs=len(orders) - len(briefs))
