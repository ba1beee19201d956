"""Timing, peak memory and output, shared by all benchmarks."""

import resource
import time
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any


def seconds(work: Callable[..., object], *arguments: Any, repeats: int = 5, **keywords: Any) -> float:
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work(*arguments, **keywords)
        times.append(time.perf_counter() - started)
    return median(times)


def alone(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """The result of running in a fresh process, and the peak resident MB of that process or its largest child."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    warnings.simplefilter("ignore")
    result = work(*arguments)
    status = Path("/proc/self/status")
    if not status.exists():  # macOS, which counts in bytes.
        return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    own_kb = int(status.read_text().partition("VmHWM:")[2].split()[0])
    return result, max(own_kb, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) * 1024 / 1e6


def table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    """Markdown, row by row as they are measured."""
    print(f"\n## {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}", flush=True)
    for row in rows:
        cells = (
            f"{c:,.0f}" if isinstance(c, float) and c >= 100 else f"{c:.3g}" if isinstance(c, float) else str(c)
            for c in row
        )
        print(f"| {' | '.join(cells)} |", flush=True)
