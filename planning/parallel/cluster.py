"""The same work on a Dask cluster. Dask runs a lost worker's orders again elsewhere."""

import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pkgutil import resolve_name
from typing import Any

from ...model.errors import EngineError, FreightfrontError, InputError
from ...optimize.limits import Limits
from . import batches

try:
    from distributed import Client, WorkerPlugin
except ImportError:
    raise InputError(
        "--scheduler needs Dask: in the project's folder, run python3 start.py install cluster (on Windows, py for "
        'python3); in an environment of your own, run pip install ".[cluster]"'
    ) from None

_CONNECT_S = 10
_WITHOUT_WORKERS_S = 60
_LARGEST_BATCH = 16


class _CarryJob(WorkerPlugin):  # type: ignore[misc]
    """Reaches each worker once, also one that joins later."""

    def __init__(self, name: str, job: batches.Job) -> None:
        self.name, self.job, self.version = name, job, version("freightfront")

    def setup(self, worker: Any) -> None:
        if version("freightfront") != self.version:
            raise EngineError(f"a worker runs freightfront {version('freightfront')}, and this machine {self.version}")
        batches.jobs[self.name] = self.job

    def teardown(self, worker: Any) -> None:
        batches.jobs.pop(self.name, None)


@contextmanager
def cluster_crew(job: batches.Job, address: str) -> Iterator[batches.Run]:
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from error
    name = f"freightfront-{uuid.uuid4().hex}"

    def run(tasks: Sequence[Any], limits: Limits) -> Iterator[tuple[Any, Any]]:
        with _explaining_failure():
            yield from _feed(client, name, deque(tasks), limits)

    try:
        with _explaining_failure():
            _check_installed(client)
            client.register_plugin(_CarryJob(name, job), name=name)
        yield run
    finally:
        with suppress(Exception):
            client.unregister_worker_plugin(name)
        with suppress(Exception):
            client.close()


@contextmanager
def _explaining_failure() -> Iterator[None]:
    try:
        yield
    except FreightfrontError:
        raise
    except Exception as error:  # Dask passes on whatever was raised on another machine.
        why = " ".join(str(error).split())[:200] or type(error).__name__
        raise EngineError(
            f"the cluster failed ({why}); see that each machine is up and has this version of freightfront, "
            "and run the command again to go on"
        ) from error


def _check_installed(client: Any) -> None:
    """Asks with a function of Python's own, since a machine without freightfront cannot even unpack one of ours."""
    probe = f"{batches.__name__}:GRACE_S"
    try:
        client.run_on_scheduler(resolve_name, probe)
        answers = client.run(resolve_name, probe, on_error="return")
        lacking = [f"the worker at {address}" for address, got in answers.items() if isinstance(got, ImportError)]
    except ImportError:
        lacking = ["the scheduler"]
    if lacking:
        raise EngineError(
            f"{lacking[0]} cannot load freightfront; install version {version('freightfront')} on every machine of "
            "the cluster, restart Dask there, and run the command again"
        )


def _feed(client: Any, name: str, waiting: deque[Any], limits: Limits) -> Iterator[tuple[Any, Any]]:
    running: list[Any] = []
    last_seen = time.monotonic()
    while (waiting or running) and limits.seconds_left > -batches.GRACE_S:
        threads = sum(client.nthreads().values())
        last_seen = time.monotonic() if threads else last_seen
        if time.monotonic() - last_seen > _WITHOUT_WORKERS_S:
            raise EngineError("the cluster has no workers; start some and run the command again to go on")
        while waiting and len(running) < 3 * threads:
            batch = batches.take(waiting, min(_LARGEST_BATCH, len(waiting) // (4 * threads)))
            running.append(client.submit(batches.run_batch, name, batch, batches.seconds_left(limits), pure=False))
        done = [future for future in running if future.done()]
        for future in done:
            running.remove(future)
            yield from future.result()
        if not done:
            time.sleep(0.02)
