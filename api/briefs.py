"""One brief per order of a book, made by the same workers as the book and written by this process."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from .inputs.study import Study
from .model.errors import NoRouteError, StoppedError
from .model.order import Order
from .optimize.limits import Limits
from .planning.book import Book, run_key
from .planning.journal import journal
from .planning.plan import Wishes, make_plan
from .planning.solving import Progress, Solving, no_progress
from .planning.workers import Spread, run_each
from .reports.files import write_all
from .reports.text import file_stems

JOURNALS = (".unfinished-orders", ".unfinished-briefs")


class Briefs(NamedTuple):
    files: dict[str, str]
    """By order, relative to the output folder."""
    unfinished: int


@dataclass(frozen=True)
class _MakeBrief:
    study: Study
    solving: Solving
    wishes: Wishes
    overrides: dict[str, str]

    def __call__(self, order: Order, seconds_left: float | None) -> tuple[bytes, bool] | None:
        from .reports.brief import brief_page

        try:
            plan = make_plan(
                self.study, order, replace(self.solving, time_limit_s=seconds_left), self.wishes, no_progress
            )
        except (NoRouteError, StoppedError):
            return None
        return brief_page(plan, self.overrides), plan.complete


def write_briefs(
    book: Book, folder: Path, overrides: dict[str, str], spread: Spread, limits: Limits, progress: Progress
) -> Briefs:
    study, settings = book.study, book.study.settings
    wishes = Wishes(book.confidence, book.price_per_tonne, settings.ranking, settings.normalisation)
    files = {name: f"briefs/{stem}.html" for name, stem in file_stems(study.order_names).items()}
    orders = [booking.order for booking in book.bookings if booking.order and booking.chosen]
    with journal(folder / JOURNALS[1], run_key(study, book.solving, wishes, sorted(overrides.items()))) as log:
        finished = {name for name in log.finished if (folder / files[name]).is_file()}
        written = set(finished)
        waiting = [order for order in orders if order.name not in finished]
        for order, made in run_each(_MakeBrief(study, book.solving, wishes, overrides), waiting, spread, limits):
            if made:
                write_all({folder / files[order.name]: made[0]}, study.files)
                written.add(order.name)
            if made and made[1]:
                log.add(order.name, True)
                finished.add(order.name)
            progress("Writing briefs", len(written), len(orders))
    return Briefs(
        {order.name: files[order.name] for order in orders if order.name in written}, len(orders) - len(finished)
    )
