"""This tree against an earlier commit, which is taken from git and runs on the same libraries. In processor time.

As a script, this file answers requests for timings with whichever freightfront it imports.
"""

import io
import json
import os
import resource
import subprocess
import sys
import tarfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from subprocess import PIPE
from typing import Any, NamedTuple

COMMIT = "add12eb"
ORDERS = ("O1", "O2", "O3", "O4", "O5")
_ROOT = Path(__file__).parent.parent
_FOLDERS = ("model", "inputs", "optimize", "mcdm", "planning", "reports", "templates", "cli", "desk", "examples")
_ENOUGH_S = 1.0
"""A front is not timed again once the baseline has spent this long on it."""

Rows = Iterator[tuple[object, ...]]


class Timed(NamedTuple):
    routes: int
    hours: list[float]
    """Of the fastest and the slowest route."""
    old_s: float
    new_s: float


def _unpacked(folder: Path) -> Path:
    """`api/` is the package, and the other folders lie inside it."""
    folder /= "baseline"
    if not folder.exists():
        archive = subprocess.run(["git", "archive", COMMIT], cwd=_ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "source", filter="data")
        (folder / "source" / "api").rename(folder / "freightfront")
        for name in _FOLDERS:
            (folder / "source" / name).rename(folder / "freightfront" / name)
    return folder


def environments(folder: Path) -> list[dict[str, str]]:
    """The baseline's and this tree's. Each starts with no compiled code, and gets its bytecode as if installed."""
    shared = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    shared |= {"PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "OPENBLAS_NUM_THREADS": "1"}
    old = {"PYTHONPATH": str(_unpacked(folder)), "NUMBA_CACHE_DIR": str(folder / "compiled-old")}
    return [shared | old, shared | {"NUMBA_CACHE_DIR": str(folder / "compiled-new")}]


@contextmanager
def _taking_turns(folder: Path) -> Iterator[Callable[..., Timed]]:
    """Gives a function that times one front in both, as the least of some rounds. The fronts must be equal."""
    with ExitStack() as stack:
        start = partial(subprocess.Popen, [sys.executable, __file__], stdin=PIPE, stdout=PIPE, text=True)
        both = [stack.enter_context(start(env=env)) for env in environments(folder)]

        def ask(process: Any, request: dict[str, Any]) -> Any:
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        def timed(path: Path, order: str, rounds: int = 7, **keywords: Any) -> Timed:
            request, times = {"path": str(path), "order": order, "confidence": 0.5} | keywords, []
            while len(times) < rounds and (len(times) < 2 or sum(old for old, _ in times) < _ENOUGH_S):
                (old_s, old, _), (new_s, new, hours) = (ask(process, request) for process in both)
                assert old == new, f"the fronts differ for {request}"
                times.append((old_s, new_s))
            return Timed(len(new), hours, *map(min, zip(*times, strict=True)))

        yield timed


def _corridor(folder: Path) -> Path:
    """The baseline's, which uses no table that it does not know."""
    return _unpacked(folder) / "freightfront" / "examples" / "corridor" / "study.xlsx"


def compiling(folder: Path, plain: Path) -> Rows:
    """It must come before the others, which would fill the caches. `plain` has no windows and no timetable."""
    with _taking_turns(folder) as timed:
        runs = {
            "with a timetable": timed(_corridor(folder), "C01", rounds=1),
            "then with two figures": timed(plain, "O1", rounds=1),
            "then with a window": timed(plain, "O1", rounds=1, window=(0, 10)),
        }
    times = {name: (run.old_s, run.new_s) for name, run in runs.items()}
    times["all three"] = tuple(map(sum, zip(*times.values(), strict=True)))
    for name, (old_s, new_s) in times.items():
        yield name, old_s, new_s, f"{new_s / old_s:.2f}"


def _row(path: Path, what: str, runs: list[Timed]) -> tuple[object, ...]:
    def spread(values: list[float], form: str) -> str:
        return f"{min(values):{form}} to {max(values):{form}}"

    share = sum(run.new_s for run in runs) / sum(run.old_s for run in runs)
    sizes, times, shares = zip(*((run.routes, 1000 * run.new_s, run.new_s / run.old_s) for run in runs), strict=True)
    return path.name, what, spread(sizes, ",d"), spread(times, ",.0f"), f"{share:.2f}", spread(shares, ".2f")


def _windows(fastest_h: float, slowest_h: float) -> list[tuple[float, float]]:
    """For which the routes of the front are all early, all in time, all late, and some late."""
    middle_h = (fastest_h + slowest_h) / 2
    return [(2 * slowest_h, 3 * slowest_h), (fastest_h / 2, 2 * slowest_h), (0, fastest_h / 2), (0, middle_h)]


def fronts(folder: Path, without_windows: list[Path], with_time: list[Path], as_given: list[Path]) -> Rows:
    with _taking_turns(folder) as timed:
        for path in without_windows:
            yield _row(path, "two figures", runs := [timed(path, order) for order in ORDERS])
            windows = [(order, one) for order, run in zip(ORDERS, runs, strict=True) for one in _windows(*run.hours)]
            yield _row(path, "with a window", [timed(path, order, 3, window=one) for order, one in windows])
        for path in with_time:
            yield _row(path, "`--with-time`", [timed(path, order, 3, with_time=True) for order in ORDERS[::2]])
        for path in as_given:
            yield _row(path, "as ordered", [timed(path, order) for order in ORDERS[:3]])


def all_levels(folder: Path, path: Path) -> Rows:
    with _taking_turns(folder) as timed:
        one, every = (timed(path, "O2", confidence=level) for level in (0.5, "all"))
    for level, run in (("0.5", one), ("all", every)):
        yield path.name, level, run.routes, run.old_s, run.new_s, run.new_s / one.new_s


def _processor_s(command: list[str], env: dict[str, str], folder: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    whole = [sys.executable, "-m", "freightfront", *command]
    subprocess.run(whole, env=env, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def commands(folder: Path, large: Path) -> Rows:
    out, runs = ["--out", str(folder / "out")], {("", "--help"): ["--help"]}
    for name, path, order in (("corridor", _corridor(folder), "C01"), (large.name, large.resolve(), "O1")):
        runs[name, "route"] = ["route", str(path), "--order", order]
        runs[name, "plan"] = ["plan", str(path), "--order", order, *out]
        runs[name, "book"] = ["book", str(path), "--workers", "1", *out]
    runs["corridor", "compare"] = ["compare", str(_corridor(folder)), "--workers", "1", *out]
    for names, command in runs.items():
        rounds = [[_processor_s(command, env, folder) for env in environments(folder)] for _ in range(5)]
        old_s, new_s = map(min, zip(*rounds, strict=True))
        yield *names, old_s, new_s, new_s / old_s


def _answer() -> None:
    import freightfront as ff
    from freightfront.optimize.search import backend

    warnings.simplefilter("ignore")
    backend.compiled()
    studies: dict[str, Any] = {}
    for request in map(json.loads, sys.stdin):
        path, name = request.pop("path"), request.pop("order")
        study = studies[path] = studies.get(path) or ff.load(path)
        if window := request.pop("window", None):
            order, name = study.orders[name], "with a window"
            opens, closes = (order.departure + timedelta(hours=hours) for hours in window)
            rates = {"storage_cost_per_teu_h": 1.0, "penalty_cost_per_teu_h": 4.0}
            study.orders[name] = replace(order, name=name, window_start=opens, window_end=closes, **rates)
        started = time.process_time()
        result = ff.front(study, name, **request)
        took = time.process_time() - started
        assert result.complete
        routes = [route for front in result._fronts.fronts for route in front.routes]
        points = sorted((round(route.cost, 4), round(route.emissions_kg, 4), route.reliability) for route in routes)
        hours = sorted(route.hours for route in routes)
        print(json.dumps([took, points, hours[:1] + hours[-1:]]), flush=True)


if __name__ == "__main__":
    _answer()
