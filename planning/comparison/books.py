"""The books of several scenarios, planned by one crew. No order is searched where the base's answer must hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...model.order import Order
from ...model.shipment import Shipment
from ...model.study import Study
from ...model.time.timing import InfeasibleError
from ...optimize.limits import Limits
from ..book import Book, FindCorners, book_of, booking_of, run_key
from ..book_totals import Booking
from ..parallel.journal import journal
from ..parallel.workers import Spread, crew
from ..ranges.draws import Draws
from ..solving import Progress, Solving

_BLOCK = 100
"""So many orders go through one network before the next. Fewer would lose the processor's cache, and with more, a stop
at a limit would leave the last scenarios nothing."""

_Task = tuple[int, Order]
"""The first study that has the network, and an order."""
_Record = dict[str, Any]


@dataclass(frozen=True)
class _FindInEach:
    """The networks share most of their arrays, and so travel to a worker as little more than one."""

    finders: Sequence[FindCorners]

    def __call__(self, task: _Task, seconds_left: float | None) -> _Record:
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
    ledger = _Ledger(studies, solving, confidence, progress)
    key = run_key(studies[0], solving, confidence, [study.fingerprint for study in studies]) if journal_path else ""
    with journal(journal_path, key) as log:
        waiting = []
        for task in ledger.users:
            record = log.records.get(_label(task))
            if record and record["status"] != "incomplete":
                ledger.add(task, record)
            else:
                waiting.append(task)
        resumed = ledger.done
        waiting.sort(key=lambda task: _label(task) in log.records)  # What ran out of time before goes last.
        job = _FindInEach([FindCorners(study.network, solving, confidence, len(waiting)) for study in studies])
        with crew(job, spread) as run:

            def search(tasks: Iterable[_Task]) -> None:
                for task, record in run(list(tasks), limits):
                    log.add(_label(task), record)
                    ledger.add(task, record)

            search(task for task in waiting if task[0] == 0)
            search(task for task in waiting if task[0] and not ledger.take_from_base(task))
    pairs, draws = zip(studies, ledger.booked, strict=True), Draws.for_orders(len(studies[0].order_names))
    return [book_of(study, solving, confidence, _price(study), own, None, draws) for study, own in pairs], resumed


class _Ledger:
    """Which studies need each search, and what has been booked for them."""

    def __init__(self, studies: Sequence[Study], solving: Solving, confidence: float, progress: Progress) -> None:
        self._confidence = confidence
        self._studies, self._solving, self._progress = studies, solving, progress
        self._in_base: dict[Order, _Record] = {}
        numbered_alike = [len(study.network.terms) == len(studies[0].network.terms) for study in studies]
        self._only_worse = [
            alike and _only_worsens(study) for study, alike in zip(studies, numbered_alike, strict=True)
        ]
        self.booked: list[dict[str, Booking]] = [{} for _ in studies]
        self.users: dict[_Task, list[int]] = {}
        networks, names = [study.network for study in studies], list(studies[0].orders)
        for start in range(0, len(names), _BLOCK):
            for at, study in enumerate(studies):
                first = networks.index(study.network)
                for name in filter(study.orders.__contains__, names[start : start + _BLOCK]):
                    self.users.setdefault((first, study.orders[name]), []).append(at)
        self._total = sum(map(len, self.users.values()))

    @property
    def done(self) -> int:
        return sum(map(len, self.booked))

    def add(self, task: _Task, record: _Record) -> None:
        if task[0] == 0:
            self._in_base[task[1]] = record
        for at in self.users[task]:
            self._book(at, self._priced(at, task[1], record))

    def take_from_base(self, task: _Task) -> bool:
        """Where nothing gets better and the base's corners are as they were, they are still the corners."""
        at, order = task
        record = self._in_base.get(order)
        if not (self._only_worse[at] and record and record["status"] == "planned"):
            return False
        try:
            booking = self._priced(at, order, record)
        except InfeasibleError:
            return False
        if order != self._studies[0].orders[order.name] or _points(booking) != _points(self.booked[0][order.name]):
            return False
        self._book(at, booking)
        return True

    def _priced(self, at: int, order: Order, record: _Record) -> Booking:
        study = self._studies[at]
        shipment = Shipment(study.network, order, self._solving.measure, confidence=self._confidence)
        return booking_of(shipment, record, _price(study))

    def _book(self, at: int, booking: Booking) -> None:
        self.booked[at][booking.name] = booking
        self._progress("Planning orders in each scenario", self.done, self._total)


def _only_worsens(study: Study) -> bool:
    """A longer running time does not count: it can spare storage."""
    changes = study.applied.scenario.changes if study.applied else ()
    return all(
        change.subject == "volume"
        or (change.subject == "carbon_price" and not change.is_narrowed)
        or (change.subject == "capacity" and change.amount <= 0)
        or (change.subject in ("cost", "handling_cost", "emission") and change.how != "set" and change.amount >= 0)
        for change in changes
    )


def _points(booking: Booking) -> list[object]:
    """Of the corners, and of the routes that may win where the factors are otherwise."""
    lines = booking.contenders and booking.contenders.lines
    others = [lines.groups, lines.cost.tolist(), lines.emitted_kg.tolist()] if lines else []
    return [*((step.route.cost, step.route.emissions_kg, step.route.reliability) for step in booking.steps), *others]


def _label(task: _Task) -> str:
    """Scenarios that share the base's network may differ in the order's volume."""
    return f"{task[0]} {task[1].teu!r} {task[1].boxes} {task[1].name}"


def _price(study: Study) -> float:
    return study.settings.carbon_price_per_tonne
