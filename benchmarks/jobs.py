"""Whole jobs against their yardsticks: start-up, ranking, the order book and loading."""

import subprocess
import sys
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


_FIRST_FRONT = """
import sys, time, freightfront as ff
study, front, started = ff.load(sys.argv[1]), ff.front, time.perf_counter()
front(study, "O1", 0.5)
print(time.perf_counter() - started)
"""


def start_up(folder: Path, small: Path) -> Rows:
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
        f"front on {small.name}": ["-m", "freightfront", "front", str(small), "--order", "O1", "--confidence", "0.5"],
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
    first = median(
        float(subprocess.check_output([*python, "-W", "ignore", "-c", _FIRST_FRONT, str(small)])) for _ in range(7)
    )
    yield "that front alone, interpreted", first, first / times[0]
    ff.front(study := warm(small), "O1", 0.5)
    compiled = seconds(ff.front, study, "O1", 0.5, repeats=21)
    yield "that front alone, compiled", compiled, compiled / times[0]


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


def _book(path: Path, workers: int) -> float:
    return seconds(ff.book, warm(path), workers=workers, repeats=1)


def book(path: Path, tenfold: Path | None) -> Rows:
    """The runs take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [(alone(_single_searches, path), alone(_book, path, 1), alone(_book, path, 2)) for _ in range(5)]
    (singles, peak), (serial, serial_peak), (parallel, parallel_peak) = (
        sorted(runs)[len(runs) // 2] for runs in zip(*rounds, strict=True)
    )
    yield path.name, "the single searches, summed", singles, "", peak
    yield path.name, "book, one core", serial, f"{serial / singles:.2f} × the searches", serial_peak
    yield path.name, "book, two cores", parallel, f"{serial / parallel:.2f} × as fast", parallel_peak
    if tenfold:
        long, peak = alone(_book, tenfold, 1)
        yield tenfold.name, "book, one core", long, f"{long / serial:.1f} × the time", peak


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
