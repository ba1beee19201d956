"""The order book on one core and on two, and loading against `read_csv`."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

import freightfront as ff
from freightfront.optimize.search import backend
from measure import alone, seconds

Rows = Iterator[tuple[object, ...]]


def warm(path: Path) -> ff.Study:
    study = ff.load(path)
    backend.compiled()
    ff.route(study, study.order_names[0], 0.1)
    return study


def _book(path: Path, workers: int) -> float:
    return seconds(ff.book, warm(path), workers=workers, repeats=1)


def book(path: Path) -> Rows:
    """By the clock. The runs take turns, so that a slow spell of the machine falls on both."""
    rounds = [(alone(_book, path, 1), alone(_book, path, 2)) for _ in range(2)]
    (serial, serial_peak), (parallel, parallel_peak) = map(min, zip(*rounds, strict=True))
    yield path.name, "book, one core", serial, "", serial_peak
    yield path.name, "book, two cores", parallel, f"{serial / parallel:.2f} × as fast", parallel_peak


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
