"""Whole jobs against their yardsticks: start-up, ranking, the order book and loading."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from statistics import median

import freightfront as ff
import networks
from engines import ours
from freightfront.model.shipment import Shipment
from freightfront.model.study import Preferences
from freightfront.optimize.search import backend
from freightfront.planning.decision import decide
from measure import alone, seconds

Rows = Iterator[tuple[object, ...]]


def start_up(folder: Path) -> Rows:
    corridor = str(files("freightfront.examples") / "corridor" / "study.xlsx")
    commands = {
        "import pandas, openpyxl, plotly.graph_objects, pulp": [
            "-c",
            "import pandas, openpyxl, plotly.graph_objects, pulp",
        ],
        "plan on the corridor": [
            "-m",
            "freightfront",
            "plan",
            corridor,
            "--order",
            "C01",
            "--out",
            str(folder / "out"),
        ],
        "--help": ["-m", "freightfront", "--help"],
    }
    # Both sides get their bytecode, as after an ordinary installation.
    python = [sys.executable, "-E", "-X", f"pycache_prefix={folder / 'bytecode'}"]
    rounds = [
        [
            seconds(subprocess.run, [*python, *command], repeats=1, check=True, capture_output=True)
            for command in commands.values()
        ]
        for _ in range(8)
    ]
    times = [median(column) for column in zip(*rounds[1:], strict=True)]
    for name, took in zip(commands, times, strict=True):
        yield name, took, took / times[0]


def ranking(folder: Path) -> Rows:
    result = ff.plan(networks.services(folder / "services", 1000))
    table = result._plan.decision.ranking.table
    result.save(folder / "out")
    writing = seconds(result.save, folder / "out", repeats=3)
    for method in ("topsis", "ahp"):
        took = seconds(decide, table, Preferences(), method, "vector")
        yield method.upper(), len(table.names), took, writing, took / writing


def warm(path: Path) -> ff.Study:
    study = ff.load(path)
    backend.compiled()
    ff.route(study, study.order_names[0], 0.1)
    return study


def _single_searches(path: Path) -> float:
    study = warm(path)
    return sum(
        seconds(ours, "search", Shipment(study.network, order, "possibility"), 0.8, repeats=1)
        for order in study.orders.values()
    )


def _book(path: Path, workers: int) -> tuple[float, float]:
    study = warm(path)
    started = time.perf_counter()
    result = ff.book(study, workers=workers)
    planned = time.perf_counter()
    with tempfile.TemporaryDirectory() as out:
        result.save(out)
    return planned - started, time.perf_counter() - planned


def book(path: Path, tenfold: Path | None) -> Rows:
    """The runs take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [(alone(_single_searches, path), alone(_book, path, 1), alone(_book, path, 2)) for _ in range(5)]
    (singles, peak), ((serial, writing), serial_peak), ((parallel, _), parallel_peak) = (
        sorted(runs)[len(runs) // 2] for runs in zip(*rounds, strict=True)
    )
    yield path.name, "the single searches, summed", singles, "", "", peak
    yield path.name, "book, one core", serial, f"{serial / singles:.2f} × the searches", writing, serial_peak
    yield path.name, "book, two cores", parallel, f"{serial / parallel:.2f} × as fast", writing, parallel_peak
    if tenfold:
        (long, writing), peak = alone(_book, tenfold, 1)
        yield tenfold.name, "book, one core", long, f"{long / serial:.1f} × the time", writing, peak


def _load(path: Path) -> tuple[int, float, float]:
    import pandas as pd

    links = len(ff.load(path).network.links)
    pairs = [
        (seconds(ff.check, path, repeats=1), seconds(lambda: list(map(pd.read_csv, path.glob("*.csv"))), repeats=3))
        for _ in range(3)
    ]
    checking, reading = (median(times) for times in zip(*pairs, strict=True))
    return links, checking, reading


def loading(path: Path) -> Rows:
    (links, checking, reading), peak = alone(_load, path)
    yield path.name, f"{links:,}", checking, reading, checking / reading, peak
