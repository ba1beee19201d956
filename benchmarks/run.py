"""Runs the benchmarks and prints their tables as Markdown. See docs/benchmarks.md."""

import argparse
import os
import platform
import tempfile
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
import release
import sales
import scenarios
import stalling
import timetables
import writing

import desk
import engines
import jobs
import networks
from measure import table

PARTS = (
    "engines",
    "stalling",
    "scale",
    "release",
    "levels",
    "start-up",
    "ranking",
    "book",
    "reports",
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
    "dense-60": networks.dense,
    "grid-400": lambda folder: networks.region(folder, 20),
    "lines-400": lambda folder: networks.lines(folder, 20, orders=delays.ORDERS),
    "grid-2500": lambda folder: networks.region(folder, 50, orders=1000),
    "grid-2500-300": lambda folder: networks.region(folder, 50, orders=300),
    "grid-2500-tenfold": lambda folder: networks.region(folder, 50, orders=10_000),
    "grid-22500": lambda folder: networks.region(folder, 150, orders=5),
    "grid-225625": lambda folder: networks.region(folder, 475),
    "roads-22500-5%": lambda folder: networks.region(folder, 150, orders=5, road_only=True, spread=0.05),
    "roads-22500-30%": lambda folder: networks.region(folder, 150, orders=5, road_only=True),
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

    def book(path: Path) -> Iterable[tuple[object, ...]]:
        return jobs.book(path, None if arguments.study else generated("grid-2500-tenfold"))

    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numba", "highspy", "pulp", "scipy", "pandas", "pymoo")
    )
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {libraries}")
    parts = {
        "ledger": ("what | ms | times | against", sales.all_parts(folder)),
        "engines": (
            "network | method | seconds | times as fast as the plain loop | peak MB | true points found | hypervolume",
            each(engines.side_by_side, "dense-60", "grid-400"),
        ),
        "stalling": ("network | best points known | search | MILP | NSGA-II", stalling.at_equal_time(folder)),
        "scale": (
            "network | points per front | ms per front | Dijkstras per front | peak MB",
            each(engines.against_dijkstra, "roads-22500-5%", "roads-22500-30%", "grid-22500"),
        ),
        "release": (
            "network | points per front | ms per front | share of the release's time",
            each(partial(release.one_front, folder), *STREETS, "roads-22500-5%", "roads-22500-30%", "grid-22500"),
        ),
        "levels": (
            "network | confidence | routes | seconds in the release | seconds | times one level",
            each(partial(release.all_levels, folder), "grid-22500"),
        ),
        "start-up": ("process | seconds | ratio", jobs.start_up(folder, generated("grid-400"))),
        "ranking": ("method | candidates | seconds to rank | seconds to write | ratio", jobs.ranking(folder)),
        "book": ("network | run | seconds | ratio | peak MB", each(book, "grid-2500")),
        "reports": (
            "network | reports of | MB | seconds | yardstick | its seconds | ratio | ratio at a second writing",
            chain(each(partial(writing.of_a_plan, folder), "grid-22500"), each(writing.of_a_book, "grid-2500")),
        ),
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
            "network | run | seconds | ratio | total cost | proven gap | peak MB",
            allocation.against_yardsticks(folder),
        ),
        "calls": ("200 vessels, 6,000 calls | taken | ratio", calls.against_departures(folder)),
        "scenarios": ("network | run | seconds | times one book", each(scenarios.against_one_book, "grid-2500-300")),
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
            each(jobs.loading, "grid-22500", "grid-225625"),
        ),
        "desk": (
            "what | ms | times `ff.plan` | note",
            chain.from_iterable(map(desk.quotes, arguments.study or [desk.CORRIDOR])),
        ),
    }
    for part in arguments.only:
        table(part, *parts[part])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
