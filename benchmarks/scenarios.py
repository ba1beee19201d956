"""The base and ten scenarios, against the planning of one book."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

import pandas as pd

import freightfront as ff
from jobs import warm
from measure import alone

_ROUNDS = 3


def _everywhere(study: ff.Study) -> list[dict[str, str]]:
    """Each row changes the whole network, and could make some route better. So no search is spared."""
    first, *_, last = study.network.modes
    rows = [(change, "-10%", mode) for change in ("cost", "time", "emission") for mode in (first, last)]
    rows += [
        ("cost", "-5%", ""),
        ("handling_cost", "-30%", ""),
        ("capacity", "+10%", ""),
        ("carbon_price", "300", first),
    ]
    return [{"change": change, "value": value, "mode": mode} for change, value, mode in rows]


def _mixed(study: ff.Study) -> list[dict[str, str]]:
    """Six of those, two general carbon prices and two closed nodes."""
    nodes = study.network.nodes
    return [
        *_everywhere(study)[4:],
        *({"change": "carbon_price", "value": price} for price in ("50", "400")),
        *({"change": "capacity", "value": "0", "node": nodes[len(nodes) // part + 7]} for part in (2, 3)),
    ]


def _timed(path: Path) -> dict[str, float]:
    """Processor time on one core. The runs take turns, so that a busy machine slows them alike."""
    study = warm(path)

    def compare(rows: list[dict[str, str]]) -> Callable[[], object]:
        table = pd.DataFrame(rows).assign(scenario=[f"s{number}" for number in range(len(rows))])
        return lambda: ff.compare(study, scenarios=table, workers=1).to_dict()

    runs = {
        "book": lambda: ff.book(study, workers=1).to_dict(),
        "compare, mixed": compare(_mixed(study)),
        "compare, all everywhere": compare(_everywhere(study)),
    }
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(_ROUNDS):
        for name, run in runs.items():
            started = time.process_time()
            run()
            times[name].append(time.process_time() - started)
    return {name: median(each) for name, each in times.items()}


def against_one_book(path: Path) -> Iterator[tuple[object, ...]]:
    times, _ = alone(_timed, path)
    book = next(iter(times.values()))
    for name, seconds in times.items():
        yield path.stem, name, seconds, seconds / book
