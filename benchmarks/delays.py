"""What delays add to a plan, and a front among punctual routes against the plain one. In processor time."""

import shutil
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import pandas as pd

import freightfront as ff
from freightfront.optimize.search import backend
from measure import alone

FIGURES = {"road": (0.9, 1.5), "rail": (0.5, 4), "water": (0.6, 20)}
"""Illustrative: the share on time, and the mean delay in hours."""
ORDERS = 8
CONFIDENCE = 0.5


def with_delays(path: Path, folder: Path) -> Path:
    """A copy of a folder of CSV files."""
    copy = Path(
        shutil.copytree(path, folder / f"{path.name}-delays", copy_function=shutil.copyfile, dirs_exist_ok=True)
    )
    modes = pd.read_csv(copy / "modes.csv")
    modes[["on_time", "delay_h"]] = [FIGURES[mode] for mode in modes["mode"]]
    modes.to_csv(copy / "modes.csv", index=False)
    return copy


def _by_turns(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    def once(work: Callable[[], object]) -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    _, *rounds = [list(map(once, works)) for _ in range(1 + repeats)]
    return [median(times) for times in zip(*rounds, strict=True)]


def _fronts(path: Path) -> list[tuple[object, ...]]:
    backend.compiled()
    study, rows = ff.load(path), []
    for order in study.order_names[:ORDERS]:
        plain, punctual = (partial(ff.front, study, order, CONFIDENCE, on_time=least) for least in (None, 0.9))
        [found], (before, after) = punctual().to_dict()["fronts"], _by_turns(plain, punctual)
        assert found["complete"]
        rows.append((order, len(found["routes"]), 1000 * before, 1000 * after, after / before))
    return rows


def punctual_fronts(path: Path) -> Iterator[tuple[object, ...]]:
    rows, peak = alone(_fronts, path)
    return ((path.name, *row, peak) for row in rows)


def _plans(path: Path, out: Path) -> list[tuple[object, ...]]:
    backend.compiled()
    late = ff.load(path)
    network = late.network.with_steps(lambda terms: replace(terms, on_time=None, delay_h=None), lambda given: given)
    studies, orders = (replace(late, network=network), late), late.order_names[:ORDERS]

    def with_figures(study: ff.Study) -> None:
        for order in orders:
            for route in ff.plan(study, order).offer.plan.names:
                _ = route.outlook, route.on_time_chance

    def as_json(study: ff.Study) -> None:
        for order in orders:
            ff.plan(study, order).to_dict()

    def as_files(study: ff.Study) -> None:
        for order in orders:
            ff.plan(study, order, out=out)

    rows: list[tuple[object, ...]] = []
    for name, work in (
        ("and every route's three figures", with_figures),
        ("as JSON, with the next safer route", as_json),
        ("with its files", as_files),
    ):
        before, after = _by_turns(*(partial(work, study) for study in studies), repeats=3)
        rows.append((name, 1000 * before / len(orders), 1000 * after / len(orders), after / before))
    return rows


def plans(path: Path, folder: Path) -> Iterator[tuple[object, ...]]:
    rows, _ = alone(_plans, path, folder / "plan-with-delays")
    return ((path.name, *row) for row in rows)
