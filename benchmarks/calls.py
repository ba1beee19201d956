"""A study with vessels' calls, against the same study written out as departures, and against ten times the calls."""

import csv
import time
import tracemalloc
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import permutations
from pathlib import Path
from random import Random
from typing import Any

import freightfront as ff
from engines import CONFIDENCE, finder, shipments_in
from measure import alone

_START = datetime(2027, 3, 1)
_SERVICES, _PORTS, _PORTS_EACH, _PAIRS_EACH, _CALLS_EACH = 50, 300, 15, 100, 30


def _write(folder: Path, vessels: int, as_calls: bool) -> Path:
    """Illustrative: each service goes twice round its ports, and sells a hundred pairs of them."""
    random, links, calls, departures = Random(1), [], [], []
    for service in range(_SERVICES):
        ports = [f"P{port}" for port in random.sample(range(_PORTS), _PORTS_EACH)]
        pairs, line = (
            random.sample(list(permutations(ports, 2)), _PAIRS_EACH),
            {"mode": "sea", "service": f"S{service}"},
        )
        for start, end in pairs:
            figures = {"distance_km": random.randint(200, 900), "cost_per_teu": random.randint(200, 900)}
            links.append({"from": start, "to": end, **line, **figures, "capacity": 500})
        for vessel in range(vessels // _SERVICES):
            first = _START + timedelta(hours=service + 168 * vessel)
            own = [(ports[at % _PORTS_EACH], first + timedelta(days=2 * at)) for at in range(_CALLS_EACH)]
            for at, (port, arrives) in enumerate(own):
                departs = arrives + timedelta(hours=12)
                calls.append(
                    {"vessel": f"V{service}-{vessel}", **line, "node": port, "arrives": arrives, "departs": departs}
                )
                later = dict(reversed(own[at + 1 :]))
                ends = (end for start, end in pairs if start == port and end in later)
                departures += [
                    {"from": port, "to": end, **line, "departs": departs, "arrives": later[end]} for end in ends
                ]
    ends = [(links[at]["from"], links[-at]["to"]) for at in (1, 500, 1500, 2200)]
    tables = {
        "links": links,
        "modes": [{"mode": "sea", "emission": 0.1}],
        "transfers": [{"from_mode": "sea", "to_mode": "sea", "cost_per_teu": 90, "fixed_hours": 12}],
        "orders": [
            {"order": f"{a}-{b}", "origin": a, "destination": b, "teu": 10, "departure": _START} for a, b in ends
        ],
        "calls" if as_calls else "departures": calls if as_calls else departures,
    }
    folder.mkdir()
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
    return folder


def _least(work: Callable[..., Any], cases: list[Any], repeats: int) -> list[float]:
    """Processor seconds. The cases take turns, so that a slow spell falls on all of them."""
    times: list[list[float]] = [[] for _ in cases]
    for _ in range(repeats):
        for own, case in zip(times, cases, strict=True):
            started = time.process_time()
            work(case)
            own.append(time.process_time() - started)
    return list(map(min, times))


def _peak_mb(path: Path) -> float:
    tracemalloc.start()
    ff.load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _measure(calls: Path, written: Path, tenfold: Path) -> list[tuple[str, float, float]]:
    load, load_written, load_tenfold = _least(ff.load, [calls, written, tenfold], 3)
    find, books = finder("search"), [shipments_in(path) for path in (calls, written)]
    ours, theirs = ([[route.cost for route in find(one, CONFIDENCE)] for one in book] for book in books)
    assert ours == theirs
    assert any(ours)
    front, front_written = _least(lambda book: [find(one, CONFIDENCE) for one in book], books, 7)
    return [
        ("loading, against departures (s)", load, load / load_written),
        ("four fronts, against departures (s)", front, front / front_written),
        ("loading ten times the calls (s)", load_tenfold, load_tenfold / load),
        ("its memory (MB)", peak := _peak_mb(tenfold), peak / _peak_mb(calls)),
    ]


def against_departures(folder: Path) -> Iterator[tuple[object, ...]]:
    studies = (("calls", 200, True), ("written-out", 200, False), ("tenfold", 2000, True))
    yield from alone(_measure, *(_write(folder / name, vessels, as_calls) for name, vessels, as_calls in studies))[0]
