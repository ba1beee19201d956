"""Doors against nodes, in processor time: a warm quote, a whole command, and a book."""

import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import pandas as pd

import freightfront as ff
from freightfront.optimize.search import backend

CORRIDOR = Path(__file__).parent.parent / "examples" / "corridor" / "study.xlsx"
Row = tuple[object, ...]
_QUOTES, _DOOR_KM, _ASIDE_DEGREES = 30, 60, 0.12
_ENDS = ("origin", "destination")


def against_nodes(folder: Path, grid: Path) -> Iterator[Row]:
    """The yardstick is the same study without doors. Each door lies some km from the node that it stands in for."""
    backend.compiled()
    corridor = pd.read_excel(CORRIDOR, sheet_name=None)
    corridor = {name: frame for name, frame in corridor.items() if name in ff.Study.from_frames.__annotations__}
    corridor["orders"] = corridor["orders"][corridor["orders"]["destination"].isin(corridor["nodes"]["node"])]
    region = {file.stem: pd.read_csv(file) for file in grid.glob("*.csv")}
    road = region["modes"]["mode"] == "road"
    region["modes"].loc[road, ["detour", "door_km", "direct_km"]] = 1.2, _DOOR_KM, 1000
    yield _quotes("corridor", corridor)
    yield _quotes(grid.name, region)
    yield _command(folder, corridor)
    yield _book(grid.name, region)


def _spent(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _without_doors(frames: dict[str, Any]) -> dict[str, Any]:
    return frames | {"modes": frames["modes"].drop(columns=["door_km", "direct_km"])}


def _beside(frames: dict[str, Any], random: Random) -> Callable[[str], str]:
    places = {node: (lat, lon) for node, lat, lon in frames["nodes"][["node", "lat", "lon"]].itertuples(index=False)}
    return lambda node: ", ".join(f"{one + random.uniform(-1, 1) * _ASIDE_DEGREES:.4f}" for one in places[node])


def _quotes(name: str, frames: dict[str, Any]) -> Row:
    """Both kinds of order come from flags and take turns. No door is asked for twice."""
    frames = frames | {"orders": frames["orders"][:_QUOTES]}
    plain, ours = ff.Study.from_frames(**_without_doors(frames)), ff.Study.from_frames(**frames)
    door_near, times = _beside(frames, Random(1)), []

    def quote(study: ff.Study, order: str, ends: list[str]) -> None:
        ff.plan(study, order, origin=ends[0], destination=ends[1]).to_dict()

    for order, *ends in frames["orders"][["order", *_ENDS]].itertuples(index=False):
        runs = [
            (_spent(partial(quote, plain, order, ends)), _spent(partial(quote, ours, order, [*map(door_near, ends)])))
            for _ in range(4)
        ]
        times.append([median(column) for column in zip(*runs[1:], strict=True)])
    nodes, doors = (sum(column) / len(times) for column in zip(*times, strict=True))
    return name, "a warm quote between two new doors", nodes, doors, doors / nodes, 1.5


def _command(folder: Path, frames: dict[str, Any]) -> Row:
    """The study's own door orders are left out, or both commands would look a town up."""
    (study := folder / "corridor-between-nodes").mkdir()
    for name, frame in frames.items():
        frame.to_csv(study / f"{name}.csv", index=False)

    def run(destination: str) -> float:
        flags = ["--order", "C01", "--destination", destination]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, "-m", "freightfront", "route", study, *flags], check=True, capture_output=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    node, town = map(median, zip(*((run("Stuttgart"), run("Heilbronn, DE")) for _ in range(9)), strict=True))
    return "corridor", "a whole `route` command to a town", node, town, town / node, 1.2


def _book(name: str, frames: dict[str, Any]) -> Row:
    """With the reading of the study, since that is where doors get their links."""
    orders = frames["orders"].copy()
    orders[list(_ENDS)] = orders[list(_ENDS)].map(_beside(frames, Random(2)))

    def book(tables: dict[str, Any]) -> None:
        assert ff.book(ff.Study.from_frames(**tables), workers=1).complete

    nodes, doors = (_spent(partial(book, one)) for one in (_without_doors(frames), frames | {"orders": orders}))
    return name, f"a book of {len(orders):,} orders, each between its own doors", nodes, doors, doors / nodes, 2
