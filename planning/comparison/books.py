"""The books of several scenarios, planned by one crew. An order is searched once for all that share its network."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...model.order import Order
from ...model.shipment import Shipment
from ...model.study import Study
from ...optimize.limits import Limits
from ..book import Book, FindCorners, book_of, booking_of, run_key
from ..book_totals import Booking
from ..parallel.journal import journal
from ..parallel.workers import Spread, run_each
from ..solving import Progress, Solving

_Task = tuple[int, Order]
"""The first study that has the network, and an order."""


@dataclass(frozen=True)
class _FindInEach:
    """The networks share most of their arrays, and so travel to a worker as little more than one."""

    finders: Sequence[FindCorners]

    def __call__(self, task: _Task, seconds_left: float | None) -> dict[str, Any]:
        return self.finders[task[0]](task[1], seconds_left)


def plan_books(
    studies: Sequence[Study],
    solving: Solving,
    confidence: float,
    spread: Spread,
    limits: Limits,
    journal_path: Path | None,
    progress: Progress,
) -> tuple[list[Book], int]:
    """Each at its study's own carbon price. Also gives how many orders were taken over from an earlier run."""
    networks = [study.network for study in studies]
    firsts = [networks.index(network) for network in networks]
    users: dict[_Task, list[int]] = {}
    # Order by order, so that a stop at a limit leaves the scenarios the same orders to be compared on.
    for name in studies[0].orders:
        for at, study in enumerate(studies):
            if name in study.orders:
                users.setdefault((firsts[at], study.orders[name]), []).append(at)
    labels = {task: f"{sharing[0]} {task[1].name}" for task, sharing in users.items()}
    booked: list[dict[str, Booking]] = [{} for _ in studies]
    total = sum(map(len, users.values()))

    def add(task: _Task, record: dict[str, Any]) -> None:
        for at in users[task]:
            shipment, price = Shipment(networks[at], task[1], solving.measure), _price(studies[at])
            booked[at][task[1].name] = booking_of(shipment, record, price)
        progress("Planning orders in each scenario", sum(map(len, booked)), total)

    key = run_key(studies[0], solving, confidence, [study.fingerprint for study in studies]) if journal_path else ""
    with journal(journal_path, key) as log:
        waiting = []
        for task, label in labels.items():
            if label in log.records and log.records[label]["status"] != "incomplete":
                add(task, log.records.pop(label))
            else:
                waiting.append(task)
        resumed = sum(map(len, booked))
        waiting.sort(key=lambda task: labels[task] in log.records)  # What ran out of time before goes last.
        job = _FindInEach([FindCorners(network, solving, confidence, len(waiting)) for network in networks])
        for task, record in run_each(job, waiting, spread, limits):
            log.add(labels[task], record)
            add(task, record)
    pairs = zip(studies, booked, strict=True)
    return [book_of(study, solving, confidence, _price(study), own) for study, own in pairs], resumed


def _price(study: Study) -> float:
    return study.settings.carbon_price_per_tonne
