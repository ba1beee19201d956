"""Solves the coming levels of a sweep on other cores.

A route that is on the front stays there until the level passes its reliability. So each front names levels at which the
front is sure to change, and those need not wait for the ones between.
"""

import os
import time
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from threading import Event

from ...model.fuzzy import just_above, least_reliability
from ..limits import Limits
from ..pareto import Found
from . import backend

WORTH_THREADS_S = 0.05
"""A quicker front is mostly Python, which threads do not speed up."""
_MOST_THREADS = 4
"""Each may hold as many labels as the limit allows."""


@dataclass(frozen=True)
class _Recallable(Limits):
    recalled: Event = field(default_factory=Event)

    @property
    def expired(self) -> bool:
        return self.recalled.is_set() or super().expired


class Ahead:
    def __init__(
        self,
        solve: Callable[[float, Limits], Found],
        key: Callable[[float], Hashable],
        limits: Limits,
        levels: Sequence[float] | None,
        links: int,
    ) -> None:
        """Levels with one `key` have one front. With no `levels`, the sweep takes the exact steps."""
        self._solve, self._key, self._levels = solve, key, levels and sorted(levels)
        self._links = links
        self._limits = _Recallable(limits.deadline, limits.labels)
        self._threads = min(os.cpu_count() or 1, _MOST_THREADS)
        self._pool: ThreadPoolExecutor | None = None
        self._running: dict[Hashable, Future[Found]] = {}
        self._coming: set[float] = set()

    def front(self, confidence: float) -> Found:
        if self._pool is None:
            started = time.perf_counter()
            found = self._solve(confidence, self._limits)
            if (
                self._threads > 1
                and backend.is_compiled(self._links)
                and time.perf_counter() - started >= WORTH_THREADS_S
            ):
                self._pool = ThreadPoolExecutor(self._threads)
        else:
            self._coming = {confidence, *(level for level in self._coming if level > confidence)}
            self._start(self._pool)
            running = self._running[self._key(confidence)]
            while not wait([running], 0.1).done:  # On Windows, an endless wait would not hear Ctrl-C.
                pass
            found = running.result()
        if found.complete:
            self._coming.update(filter(None, map(self._next_level, {route.reliability for route in found.routes})))
        return found

    def _start(self, pool: ThreadPoolExecutor) -> None:
        for level in sorted(self._coming)[: 2 * self._threads]:
            if (key := self._key(level)) not in self._running:
                self._running[key] = pool.submit(self._solve, level, self._limits)

    def _next_level(self, reliability: float) -> float | None:
        levels = self._levels or [min(just_above(reliability), 1.0)]
        return next((level for level in levels if reliability < least_reliability(level)), None)

    def close(self) -> None:
        self._limits.recalled.set()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
