"""Runs one job on many orders: in this process, with helper processes, or on a Dask cluster."""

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
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ...model.errors import EngineError
from ...model.order import Order
from ...optimize.limits import Limits
from .batches import GRACE_S, Batch, Job, jobs, run_batch, seconds_left, take

_WORTH_HELP_S = 2.0
"""A helper can take a second to start, so less work than this stays in one process."""
_BATCH_S = 0.1


@dataclass(frozen=True)
class Spread:
    workers: int | None = None
    """Processes, this one included. None: all cores, if the work is long enough to gain."""
    scheduler: str | None = None


def run_each(job: Job, orders: Sequence[Order], spread: Spread, limits: Limits) -> Iterator[tuple[Order, Any]]:
    """Results in any order. After the deadline, orders that were not finished may be left out."""
    if spread.scheduler is None:
        with _explaining_failure():
            yield from _run_locally(job, deque(orders), spread.workers, limits)
    elif orders:
        from .cluster import run_on_cluster

        yield from run_on_cluster(job, deque(orders), spread.scheduler, limits)


def _start_helpers(job: Job, workers: int | None, orders: int) -> tuple[Any, int]:
    """Forking takes no time, but is safe only on Linux and with no other thread. Otherwise loky starts fresh
    processes, which unlike multiprocessing's do not run the user's script again."""
    import loky

    # Without psutil or pgrep, loky prints a traceback and then ends the helper alone. Ours have no children to end.
    warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")
    helpers = min(workers or loky.cpu_count(), orders) - 1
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
    if sys.platform == "win32":  # There a process keeps its parent's number after the parent has gone.
        import psutil

        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
    else:
        while os.getppid() == parent:
            time.sleep(1)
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


def _run_locally(job: Job, waiting: deque[Order], workers: int | None, limits: Limits) -> Iterator[tuple[Order, Any]]:
    """This process works too, so nothing is lost while the helpers start."""
    pool, helpers = None, 0
    running: set[Future[Batch]] = set()
    recent_s: deque[float] = deque(maxlen=21)
    try:
        while (running and limits.seconds_left > -GRACE_S) or (waiting and not limits.expired):
            # The median, since one order now and then pays for loading a library.
            each_s = sorted(recent_s)[(len(recent_s) - 1) // 2] if recent_s else _BATCH_S
            wanted = workers > 1 if workers else len(recent_s) > 1 and each_s * len(waiting) > _WORTH_HELP_S
            # Not before the first order, so that a forked helper finds the network prepared and the kernel loaded.
            if not pool and wanted and recent_s and len(waiting) > 1:
                pool, helpers = _start_helpers(job, workers, len(waiting))
            while pool and len(running) < 3 * helpers and len(waiting) > 1 and not limits.expired:
                size = min(int(_BATCH_S / each_s), len(waiting) // (4 * helpers + 4))
                running.add(pool.submit(run_batch, "local", take(waiting, size), seconds_left(limits)))
            idle = not waiting or limits.expired
            if not idle:
                order, started = waiting.popleft(), time.perf_counter()
                result = job(order, seconds_left(limits))
                recent_s.append(time.perf_counter() - started)
                yield order, result
            done, running = wait(running, 0.2 if idle else 0, FIRST_COMPLETED)
            for future in done:
                yield from future.result()
    finally:
        if pool:
            pool.shutdown(kill_workers=True)
