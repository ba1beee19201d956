"""Runs one job on many tasks: in this process, with helper processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...model.errors import EngineError
from ...optimize.limits import Limits
from .batches import GRACE_S, Batch, Job, Run, jobs, run_batch, seconds_left, take
from .processes import wait_for_parent

_WORTH_HELP_S = 2.0
"""A helper can take a second to start, so less work than this stays in one process."""
_BATCH_S = 0.1


@dataclass(frozen=True)
class Spread:
    workers: int | None = None
    """Processes, this one included. None: all cores, if the work is long enough to gain."""
    scheduler: str | None = None


def run_each(job: Job, tasks: Sequence[Any], spread: Spread, limits: Limits) -> Iterator[tuple[Any, Any]]:
    """One round of a crew."""
    if tasks:
        with crew(job, spread) as run:
            yield from run(tasks, limits)


@contextmanager
def crew(job: Job, spread: Spread) -> Iterator[Run]:
    """Workers that are sent the job once, and then do any number of rounds of tasks."""
    if spread.scheduler is None:
        helpers = _Helpers(job, spread.workers)
        try:
            yield helpers.run
        finally:
            helpers.dismiss()
    else:
        from .cluster import cluster_crew

        with cluster_crew(job, spread.scheduler) as run:
            yield run


def _start_helpers(job: Job, workers: int | None, tasks: int) -> tuple[Any, int]:
    """Forking takes no time, but is safe only on Linux and with no other thread. Otherwise loky starts fresh
    processes, which unlike multiprocessing's do not run the user's script again."""
    import loky

    # Without psutil or pgrep, loky prints a traceback and then ends the helper alone. Ours have no children to end.
    warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")
    helpers = min(workers or loky.cpu_count(), tasks) - 1
    context = multiprocessing.get_context("fork") if can_fork() else None
    pool = loky.ProcessPoolExecutor(
        max(helpers, 1), context=context, initializer=_become_helper, initargs=(job, os.getpid())
    )
    return pool, helpers


def can_fork() -> bool:
    return sys.platform == "linux" and threading.active_count() == 1


def _become_helper(job: Job, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's to handle.
    jobs["local"] = job
    threading.Thread(target=_end_with_parent, args=(parent,), daemon=True).start()


def _end_with_parent(parent: int) -> None:
    """A process that is killed outright cannot stop its helpers."""
    wait_for_parent(parent)
    os._exit(1)


@contextmanager
def _explaining_failure() -> Iterator[None]:
    advice = "run the command again to go on, with --workers 1 if this happens again"
    try:
        yield
    except BrokenExecutor as error:
        raise EngineError(f"a helper process was ended from outside, perhaps for lack of memory; {advice}") from error
    except OSError as error:
        raise EngineError(f"the helper processes failed ({error.strerror or error}); {advice}") from error


class _Helpers:
    """This process works too, so nothing is lost while the helpers start."""

    def __init__(self, job: Job, workers: int | None) -> None:
        self._job, self._workers = job, workers
        self._pool: Any = None
        self._count = 0
        self._recent_s: deque[float] = deque(maxlen=21)
        self._spent_s = 0.0

    def run(self, tasks: Sequence[Any], limits: Limits) -> Iterator[tuple[Any, Any]]:
        waiting, recent_s = deque(tasks), self._recent_s
        running: set[Future[Batch]] = set()
        with _explaining_failure():
            while (running and limits.seconds_left > -GRACE_S) or (waiting and not limits.expired):
                # The median, since one task now and then pays for loading a library.
                each_s = sorted(recent_s)[(len(recent_s) - 1) // 2] if recent_s else _BATCH_S
                # Not before the first task, so that a forked helper finds the network prepared and the kernel loaded.
                if not self._pool and recent_s and len(waiting) > 1 and self._is_wanted(each_s * len(waiting)):
                    self._pool, self._count = _start_helpers(self._job, self._workers, len(waiting))
                while self._pool and len(running) < 3 * self._count and len(waiting) > 1 and not limits.expired:
                    size = min(int(_BATCH_S / each_s), len(waiting) // (4 * self._count + 4))
                    running.add(self._pool.submit(run_batch, "local", take(waiting, size), seconds_left(limits)))
                idle = not waiting or limits.expired
                if not idle:
                    task, started = waiting.popleft(), time.perf_counter()
                    result = self._job(task, seconds_left(limits))
                    recent_s.append(time.perf_counter() - started)
                    self._spent_s += min(recent_s[-1], each_s)
                    yield task, result
                done, running = wait(running, 0.2 if idle else 0, FIRST_COMPLETED)
                for future in done:
                    yield from future.result()

    def _is_wanted(self, ahead_s: float) -> bool:
        """Many short rounds are as long as one long one."""
        if self._workers:
            return self._workers > 1
        return len(self._recent_s) > 1 and max(ahead_s, self._spent_s) > _WORTH_HELP_S

    def dismiss(self) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
