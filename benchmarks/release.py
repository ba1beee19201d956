"""Fronts against the first release, which is taken from git and runs beside this tree on the same libraries.

As a script, this file answers requests for timings with whichever freightfront it imports.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from subprocess import PIPE
from typing import Any

COMMIT = "dc8ce4e"
_ROOT = Path(__file__).parent.parent


def _unpacked(folder: Path) -> Path:
    """`api/` is the package, and the other folders lie inside it."""
    if not (folder / "freightfront").exists():
        archive = subprocess.run(["git", "archive", COMMIT], cwd=_ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "source", filter="data")
        (folder / "source" / "api").rename(folder / "freightfront")
        for name in ("model", "inputs", "optimize", "mcdm", "planning", "reports", "templates"):
            (folder / "source" / name).rename(folder / "freightfront" / name)
    return folder


def taking_turns(folder: Path, requests: list[tuple[str, str, Any]], rounds: int) -> Iterator[tuple[int, float, float]]:
    """For each study, order and confidence: the routes, and the median seconds of the release and of this tree."""
    with ExitStack() as stack:
        both = [
            stack.enter_context(
                subprocess.Popen([sys.executable, __file__], stdin=PIPE, stdout=PIPE, text=True, env=env)
            )
            for env in (os.environ | {"PYTHONPATH": str(_unpacked(folder / "release"))}, None)
        ]

        def ask(process: Any, request: tuple[str, str, Any]) -> tuple[float, list[float]]:
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        for request in requests:
            (_, old), (_, new) = (ask(process, request) for process in both)
            assert old == new, f"the fronts differ for {request}"
            times = [[ask(process, request)[0] for process in both] for _ in range(rounds)]
            yield len(new), *map(median, zip(*times, strict=True))


def one_front(folder: Path, path: Path) -> Iterator[tuple[object, ...]]:
    rows = list(taking_turns(folder, [(str(path), f"O{number}", 0.5) for number in range(1, 6)], 7))
    sizes, old, new = zip(*rows, strict=True)
    columns = (
        (sizes, "d"),
        ([1000 * one for one in new], ".1f"),
        ([b / a for a, b in zip(old, new, strict=True)], ".2f"),
    )
    yield path.name, *(", ".join(format(value, form) for value in values) for values, form in columns)


def all_levels(folder: Path, path: Path) -> Iterator[tuple[object, ...]]:
    (size, old_one, one), (sizes, old_all, every) = taking_turns(
        folder, [(str(path), "O2", at) for at in (0.5, "all")], 3
    )
    yield path.name, "0.5", size, old_one, one, 1.0
    yield path.name, "all", sizes, old_all, every, every / one


def _answer() -> None:
    import freightfront as ff

    try:
        from freightfront.optimize.search import backend
    except ImportError:
        from freightfront.optimize import backend

    warnings.simplefilter("ignore")
    backend.compiled()
    studies: dict[str, Any] = {}
    for path, order, confidence in map(json.loads, sys.stdin):
        study = studies[path] = studies.get(path) or ff.load(path)
        started = time.perf_counter()
        result = ff.front(study, order, confidence)
        took = time.perf_counter() - started
        costs = [round(route.cost, 4) for front in result._fronts.fronts for route in front.routes]
        print(json.dumps([took, costs]), flush=True)


if __name__ == "__main__":
    _answer()
