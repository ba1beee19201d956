"""What a worker is sent and does, on this machine or on a cluster."""

from collections import deque
from collections.abc import Callable
from math import inf
from typing import Any

from ...model.order import Order
from ...optimize.limits import Limits

Job = Callable[[Order, float | None], Any]
"""Picklable, and takes an order and the seconds left. It carries the network, and is sent to each worker once."""
Batch = list[tuple[Order, Any]]

GRACE_S = 1.0
"""How long past the deadline a worker's answer is awaited. A batch that stood in a queue would run on."""

jobs: dict[str, Job] = {}
"""In a worker: the jobs that it has been sent."""


def seconds_left(limits: Limits) -> float | None:
    return None if limits.deadline == inf else limits.seconds_left


def take(waiting: deque[Order], count: int) -> list[Order]:
    return [waiting.popleft() for _ in range(min(max(count, 1), len(waiting)))]


def run_batch(job_name: str, orders: list[Order], seconds: float | None) -> Batch:
    limits = Limits.from_now(seconds)
    return [(order, jobs[job_name](order, seconds_left(limits))) for order in orders if not limits.expired]
