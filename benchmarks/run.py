"""Runs the benchmarks and prints their tables as Markdown. See docs/benchmarks.md."""

import argparse
import os
import platform
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable
from functools import cache, partial
from importlib.metadata import version
from itertools import chain
from pathlib import Path

import allocation
import calls
import delays
import doors
import ranges
import rates
import sales
import scenarios
import stalling
import timetables

import desk
import engines
import jobs
import networks
import release
from measure import table

PARTS = (
    "engines",
    "stalling",
    "compiling",
    "fronts",
    "levels",
    "commands",
    "book",
    "timetables",
    "calls",
    "delays",
    "on-time",
    "allocation",
    "scenarios",
    "doors",
    "rates",
    "ranges",
    "loading",
    "desk",
    "ledger",
)
STUDIES: dict[str, Callable[[Path], Path]] = {
    "grid-400": lambda folder: networks.region(folder, 20),
    "roads-400": lambda folder: networks.region(folder, 20, road_only=True),
    "lines-400": lambda folder: networks.lines(folder, 20, orders=delays.ORDERS),
    "grid-2500": lambda folder: networks.region(folder, 50, orders=300),
    "grid-2500-1000": lambda folder: networks.region(folder, 50, orders=1000),
    "grid-2500-100": lambda folder: networks.region(folder, 50, orders=100),
    "grid-22500": lambda folder: networks.region(folder, 150, orders=5),
    "lines-2500": lambda folder: networks.lines(folder, 50),
    "streets-33000-5%": lambda folder: networks.roads(folder, 90, 0.05),
    "streets-33000-60%": lambda folder: networks.roads(folder, 90, 0.6),
}
STREETS = ("streets-33000-5%", "streets-33000-60%")


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--study", nargs="+", type=Path, default=[], help="your own, in place of the generated ones")
    arguments = parser.parse_args()

    @cache
    def generated(name: str) -> Path:
        return STUDIES[name](folder / name)

    def each(measure: Callable[[Path], Iterable[tuple[object, ...]]], *names: str) -> Iterable[tuple[object, ...]]:
        return chain.from_iterable(map(measure, arguments.study or map(generated, names)))

    def fronts() -> Iterable[tuple[object, ...]]:
        if arguments.study:
            yield from release.fronts(folder, [], [], arguments.study)
            return
        groups = STREETS, STREETS, ("grid-22500", "lines-2500")
        yield from release.fronts(folder, *([*map(generated, names)] for names in groups))

    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numba", "highspy", "pulp", "scipy", "pandas", "pymoo")
    )
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {libraries}")
    parts = {
        "ledger": ("what | ms | times | against", sales.all_parts(folder)),
        "engines": (
            "network | method | seconds | times as fast as the plain loop | peak MB | true points found | hypervolume",
            each(engines.side_by_side, "grid-400"),
        ),
        "stalling": ("network | best points known | search | MILP | NSGA-II", stalling.at_equal_time(folder)),
        "compiling": (
            "first front | seconds in the baseline | seconds | ratio",
            each(partial(release.compiling, folder), "roads-400"),
        ),
        "fronts": ("network | front | points | ms | share of the baseline's time | share by front", fronts()),
        "levels": (
            "network | confidence | routes | seconds in the baseline | seconds | times one level",
            each(partial(release.all_levels, folder), "grid-22500"),
        ),
        "commands": (
            "study | command | seconds in the baseline | seconds | ratio",
            each(partial(release.commands, folder), "grid-2500-100"),
        ),
        "book": ("network | run | seconds | ratio | peak MB", each(jobs.book, "grid-2500-1000")),
        "timetables": (
            "network | points per front | ms per front | times the front with no timetable | ten times the horizon | "
            "peak MB",
            timetables.against_no_timetable(folder),
        ),
        "delays": (
            "network | plan | ms without delays | ms with | ratio",
            each(lambda path: delays.plans(delays.with_delays(path, folder), folder), "lines-400"),
        ),
        "on-time": (
            "network | order | routes | ms for the plain front | ms with --on-time 90% | ratio | peak MB",
            each(lambda path: delays.punctual_fronts(delays.with_delays(path, folder)), "lines-400"),
        ),
        "allocation": (
            "network | run | seconds | ratio | total cost | proven gap | target | peak MB",
            each(partial(allocation.with_front, folder)) if arguments.study else allocation.against_yardsticks(folder),
        ),
        "calls": ("200 vessels, 6,000 calls | taken | ratio", calls.against_departures(folder)),
        "scenarios": ("network | run | seconds | times one book", each(scenarios.against_one_book, "grid-2500-100")),
        "doors": (
            "network | what | seconds between nodes | seconds with doors | ratio | target",
            each(partial(doors.against_nodes, folder), "grid-2500"),
        ),
        "rates": (
            "what | seconds without | seconds with the sheet | ratio | target",
            rates.against_plain_rates(folder),
        ),
        "ranges": (
            "network | run | seconds without | seconds with | ratio | target | orders not exact",
            each(ranges.against_none, "grid-2500"),
        ),
        "loading": (
            "network | directed links | seconds to load and check | seconds for read_csv | ratio | peak MB",
            each(jobs.loading, "grid-22500"),
        ),
        "desk": (
            "what | ms | times `ff.plan` | note",
            chain.from_iterable(map(desk.quotes, arguments.study or [desk.CORRIDOR])),
        ),
    }
    for part in arguments.only:
        started = time.perf_counter()
        table(part, *parts[part])
        print(f"\nThis part took {time.perf_counter() - started:.0f} s.")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
