"""What a worker is sent and does, on this machine or on a cluster."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Any

from ...optimize.limits import Limits

Job = Callable[[Any, float | None], Any]
"""Picklable, and takes a task, such as an order, and the seconds left. It carries the network, and is sent to each
worker once."""
Batch = list[tuple[Any, Any]]
Run = Callable[[Sequence[Any], Limits], Iterator[tuple[Any, Any]]]
"""Gives each task with its result, in any order. After the deadline, tasks that were not finished may be left out."""

GRACE_S = 1.0
"""How long past the deadline a worker's answer is awaited. A batch that stood in a queue would run on."""

jobs: dict[str, Job] = {}
"""In a worker: the jobs that it has been sent."""


def seconds_left(limits: Limits) -> float | None:
    return None if limits.deadline == inf else limits.seconds_left


def take(waiting: deque[Any], count: int) -> list[Any]:
    return [waiting.popleft() for _ in range(min(max(count, 1), len(waiting)))]


def run_batch(job_name: str, tasks: list[Any], seconds: float | None) -> Batch:
    limits = Limits.from_now(seconds)
    return [(task, jobs[job_name](task, seconds_left(limits))) for task in tasks if not limits.expired]
