"""A contract sheet of 15,000 rows, against as many links and against the same network with plain rates."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median

import freightfront as ff
import networks
from engines import CONFIDENCE

ROWS = 15_000
_WORTH = {"USD": 0.9, "INR": 0.011, "CNY": 0.125, "CHF": 1.05, "GBP": 1.17, "THB": 0.026, "JPY": 0.006, "SGD": 0.68}
_KINDS = {"20DRY": 1, "40DRY": 1.7, "40HDRY": 1.8}
_BOXES = ("2x20DV", "3x40HC", "4x20DV + 2x40DV", "1x20DV + 6x40HC")


def _lane(random: Random, link: networks.Row) -> Iterator[networks.Row]:
    """Two periods of its base rate, and three surcharges that come to about a tenth of it."""
    way, rate, code = (
        {"POL": link["from"], "POD": link["to"], "mode": link["mode"]},
        link["cost_per_teu"],
        random.choice([*_WORTH]),
    )
    for charge, basis, first, last, amount, currency in (
        ("BAS", "PER_CONTAINER", "01-Jan-2027", "02-Mar-2027", rate, "EUR"),
        ("BAS", "PER_CONTAINER", "03-Mar-2027", "31-Dec-2027", 1.05 * rate, "EUR"),
        ("BAF", "PER_CONTAINER", "01-Jan-2027", "31-Dec-2027", 0.05 * rate / _WORTH["USD"], "USD"),
        ("DHC", "PER_CONTAINER", "01-Jan-2027", "31-Dec-2027", 0.04 * rate / _WORTH[code], code),
        ("DDF", "PER_DOC", "01-Jan-2027", "31-Dec-2027", 2 / _WORTH[code], code),
    ):
        cells = {
            kind: f"{amount * (1 if basis == 'PER_DOC' else times):.2f} {currency}" for kind, times in _KINDS.items()
        }
        yield way | {"Effective Date": first, "Expiry Date": last, "Charge": charge, "Rate Basis": basis} | cells


def _studies(folder: Path) -> tuple[Path, Path, Path]:
    """With the sheet, with plain rates per TEU alone, and with 15,000 rows of links."""
    random = Random(50)
    places, links = networks.grid(random, 50)
    orders = [
        {name: cell for name, cell in order.items() if name != "teu"}
        | {"containers": boxes, "customer": f"Customer {at % 20}"}
        for at, (order, boxes) in enumerate(
            zip(networks.trips(random, places, 1000, True), cycle(_BOXES), strict=False)
        )
    ]
    lanes = {(link["from"], link["to"], link["mode"]): link for link in random.sample(links, len(links))}
    rates = list(islice((row for link in lanes.values() for row in _lane(random, link)), ROWS))
    currencies = [{"currency": code, "rate": rate} for code, rate in _WORTH.items()]
    more_places, more_links = networks.grid(Random(87), 87)
    return (
        networks.write(folder / "rated", places, links, orders, rates=rates, currencies=currencies),
        networks.write(folder / "plain", places, links, orders),
        networks.write(folder / "links", more_places, more_links[:ROWS], networks.trips(random, places, 3, True)),
    )


def _in_turn(*works: Callable[[], object], rounds: int) -> list[float]:
    """Processor seconds. They take turns, so that a slow spell of the machine falls on all."""

    def timed(work: Callable[[], object]) -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    return [median(times) for times in zip(*([timed(work) for work in works] for _ in range(rounds)), strict=True)]


def against_plain_rates(folder: Path) -> Iterator[tuple[object, ...]]:
    rated, plain, links = _studies(folder)
    with_sheet, without, of_links = _in_turn(*(partial(ff.load, path) for path in (rated, plain, links)), rounds=5)
    yield (
        "loading the sheet, against as many links",
        of_links,
        with_sheet - without,
        (with_sheet - without) / of_links,
        3,
    )
    studies = [ff.load(path) for path in (plain, rated)]

    def fronts(study: ff.Study) -> None:
        for name in study.order_names[:8]:
            ff.front(study, name, CONFIDENCE)

    works = [partial(fronts, study) for study in studies]
    _in_turn(*works, rounds=1)
    before, after = _in_turn(*works, rounds=5)
    yield "8 warm fronts", before, after, after / before, 1.5
    before, after = _in_turn(*(partial(ff.book, study, workers=1) for study in studies), rounds=1)
    yield "book, 1,000 orders", before, after, after / before, 2
