"""Gets the compiled search and the map data ready, so that no quote waits for them.

Compiling takes many seconds, once on each machine. A child process does it and leaves the result in Numba's cache,
while quotes run on the search as plain Python, which gives the same bits.
"""

import warnings
from contextlib import suppress

from ..commands.plan import plan
from ..model.errors import FreightfrontError, FreightfrontWarning
from ..optimize.search import backend
from ..planning.quoting.plan import Plan
from .children import Children, become_child
from .shelf import Shelf, example_study


def warm(shelf: Shelf, children: Children) -> None:
    from ..reports.kit.maps.background import background
    from ..reports.kit.maps.routes import small_frame

    with suppress(FreightfrontError, OSError):  # The desk works without, only more slowly at first.
        with backend.compiling_elsewhere():
            shelf.current()
            background(small_frame([_plan_of("starter").recommended.route]))
            with children.start("warming") as child:
                child.wait()
        _run_every_kernel()


def _plan_of(example: str) -> Plan:
    return plan(example_study(example)).offer.plan


def _run_every_kernel() -> None:
    """There is one for a timetable, one for a delivery window, one for an order to which time costs nothing, and
    one for the chance of being on time."""
    for example in ("starter", "article"):
        _plan_of(example)
    plan(example_study("article"), origin=1, destination=35, teu=1, departure="2027-03-01 07:00")
    _ = plan(example_study("corridor"), "C01", on_time=0.5).offer.plan.safer


if __name__ == "__main__":
    become_child()
    warnings.simplefilter("ignore", FreightfrontWarning)
    backend.compiled()
    _run_every_kernel()
