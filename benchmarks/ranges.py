"""What the ranges add to `carbon` as a whole command, and to `book`."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import freightfront as ff
from jobs import warm
from measure import alone

_CARBON = """
import sys
import freightfront as ff
from freightfront.planning import carbon
if sys.argv[3] == "without":
    carbon.search_record = carbon.contenders_of = carbon.ranges_of = lambda *_: None
ff.carbon(sys.argv[1], sys.argv[2], target=0.2).to_dict()
"""


def _carbon(path: Path, order: str, which: str) -> float:
    before = os.times()
    subprocess.run([sys.executable, "-W", "ignore", "-c", _CARBON, path, order, which], check=True)
    return sum(os.times()[2:4]) - sum(before[2:4])


def _books(path: Path) -> tuple[float, float, int]:
    """Without ranges, each factor is its expected value, so that the fronts are the same."""
    study, times = warm(path), []
    terms = study.network.terms
    expected = (terms.emission_kg_per_teu_km @ [0.25, 0.5, 0.25])[:, None].repeat(3, axis=1)
    crisp = replace(study, network=replace(study.network, terms=replace(terms, emission_kg_per_teu_km=expected)))
    ff.carbon(study, study.order_names[0])
    for one in (crisp, study):
        started = time.process_time()
        found = ff.book(one, target=0.2, workers=1)
        found.to_dict()
        times.append(time.process_time() - started)
    return times[0], times[1], found._book.ranges.inexact_orders


def against_none(path: Path) -> Iterator[tuple[object, ...]]:
    """Processor time."""
    order = ff.load(path).order_names[0]
    without, with_ranges = (min(_carbon(path, order, which) for _ in range(3)) for which in ("without", "with"))
    yield path.stem, "carbon", without, with_ranges, with_ranges / without, 1.5, ""
    (without, with_ranges, inexact), _ = alone(_books, path)
    yield path.stem, "book", without, with_ranges, with_ranges / without, 2, inexact
