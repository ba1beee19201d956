"""Fronts on a timetable, against the same network without one and against a horizon ten times as long."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

import networks
from engines import CONFIDENCE, finder, shipments_in
from measure import alone, seconds


def _fronts(*paths: Path) -> list[tuple[int, float, float, float]]:
    """The studies take turns, so that a slow spell of the machine falls on all of them."""
    find, rows = finder("search"), []
    for shipments in zip(*map(shipments_in, paths), strict=True):
        size, *_ = [len(find(shipment, CONFIDENCE)) for shipment in shipments]
        rounds = [[seconds(find, shipment, CONFIDENCE, repeats=1) for shipment in shipments] for _ in range(7)]
        timed, untimed, longer = (median(times) for times in zip(*rounds, strict=True))
        rows.append((size, 1000 * timed, timed / untimed, longer / timed))
    return rows


def against_no_timetable(folder: Path) -> Iterator[tuple[object, ...]]:
    for side in (20, 50):
        paths = [networks.lines(folder / f"timed-{side}-{days}", side, horizon=days) for days in (21, None, 210)]
        rows, peak = alone(_fronts, *paths)
        columns = zip(zip(*rows, strict=True), ("d", ".0f", ".1f", ".2f"), strict=True)
        yield f"lines-{side**2}", *(", ".join(format(one, form) for one in values) for values, form in columns), peak
