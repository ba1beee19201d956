"""A large ledger against none: a quote on the desk, the Offers screen, and replanning. All in processor time."""

import sqlite3
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any
from zoneinfo import ZoneInfo

import pandas as pd

import freightfront as ff
from freightfront.desk.screens import offers as screen
from freightfront.desk.screens.quote import Quotes
from freightfront.desk.shelf import Edition, Shelf
from freightfront.ledger.database import writing
from freightfront.model.sales.place import Place
from freightfront.model.sales.records import Event, KeptOffer
from freightfront.optimize.search import backend
from freightfront.planning.booking.keeping import kept_offer

CORRIDOR = Path(__file__).parent.parent / "examples" / "corridor" / "study.xlsx"
WEEKS = 100
"""Of trade. The last four are still to come."""
Row = tuple[object, ...]


def processor_s(work: Callable[..., object], *arguments: Any, repeats: int = 5, **keywords: Any) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work(*arguments, **keywords)
        times.append(time.process_time() - started)
    return median(times)


def all_parts(folder: Path, offers: int = 100_000) -> Iterator[Row]:
    warnings.simplefilter("ignore", ff.FreightfrontWarning)
    backend.compiled()
    yield from replanning(folder)
    yield from on_the_desk(folder, offers)


def on_the_desk(folder: Path, offers: int) -> Iterator[Row]:
    study = ff.load(CORRIDOR)
    small, large = (_filled(folder / f"{count}.ledger", study, count) for count in (100, offers))
    bare, few, many = (Shelf(CORRIDOR, {}, place).require() for place in (None, small, large))
    yield from _quotes(bare, many, list(study.orders))
    yield from _screens(few, many)


def _filled(file: Path, study: ff.Study, count: int) -> Place:
    """The corridor's orders with one TEU each, week after week. A fifth of the offers is booked, in all weeks alike.

    Each different one goes through the ledger's own code, and is then copied in SQL, which is many times as fast.
    """
    place, now = Place(file.name, file), datetime(2026, 1, 1)
    usual = [kept_offer(ff.plan(study, name, teu=1, no_ledger=True).offer) for name in study.orders]
    distinct = min(count // 5, 4000)
    with writing(place) as entries:
        for at in range(distinct):
            weeks, model = at * WEEKS // distinct - WEEKS + 4, usual[at % len(usual)]
            offer = replace(_later(model, timedelta(weeks=weeks)), reference=f"Q{at}")
            option = offer.options[at // len(usual) % len(offer.options)]
            entries.keep(offer, b"", now)
            entries.add(offer, Event(what="booked", at=now, option=option.name, way=option.way))
    with closing(sqlite3.connect(file)) as database, database:
        for copy in range(1, count // distinct):
            offers, events, is_booked = copy * distinct, 2 * copy * distinct, copy < count // 5 // distinct
            own = {"id": f"id + {offers}", "reference": f"reference || '-{copy}'"}
            shared = {"offer_id": f"offer_id + {offers}", "id": f"id + {events}", "event_id": f"event_id + {events}"}
            of_first = f"offer_id <= {distinct}"
            for table, changed, rows in (
                ("offers", own, f"id <= {distinct}"),
                ("documents", shared, of_first),
                ("events", shared, f"{of_first} AND (what = 'kept' OR {is_booked})"),
                ("holds", shared, f"{of_first} AND {is_booked}"),
            ):
                columns = (changed.get(row[1], row[1]) for row in database.execute(f"PRAGMA table_info({table})"))
                database.execute(f"INSERT INTO {table} SELECT {', '.join(columns)} FROM {table} WHERE {rows}")
    return place


def _later(offer: KeptOffer, by: timedelta) -> KeptOffer:
    def moved(value: Any) -> Any:
        if isinstance(value, datetime):  # The same time on the clock, in summer too.
            return (value + by).replace(tzinfo=ZoneInfo("Europe/Berlin"))
        if isinstance(value, date):
            return value + by
        if isinstance(value, tuple):
            return value._make(map(moved, value)) if hasattr(value, "_make") else tuple(map(moved, value))
        if hasattr(value, "__dataclass_fields__"):
            return replace(value, **{name: moved(one) for name, one in vars(value).items()})
        return value

    return moved(offer)


def _quotes(bare: Edition, many: Edition, orders: list[str]) -> Iterator[Row]:
    quotes = Quotes()
    quotes.answer(bare, {"order": orders[0]})  # The very first also loads the templates and the map.
    first = processor_s(quotes.answer, many, {"order": orders[0]}, repeats=1)
    times = [[processor_s(quotes.answer, one, {"order": order}) for one in (bare, many)] for order in orders]
    yield "a quote on the desk", 1000 * median(row[1] for row in times), median(b / a for a, b in times), "no ledger"
    yield "the first after a booking", 1000 * first, first / times[0][0], "no ledger"


def _screens(few: Edition, many: Edition) -> Iterator[Row]:
    present = screen.Now
    screen.Now = lambda _, study: present("2027-03-01 06:00", study)
    try:
        shown = {few: screen.BrokenBookings(), many: screen.BrokenBookings()}
        for name, work, repeats in (
            ("checking its bookings, after a change", lambda one: shown[one].shown(one), 1),
            ("the Offers screen", lambda one: (screen.listing(one, {}), shown[one].shown(one)), 21),
            ("a search that finds nothing", lambda one: screen.listing(one, {"text": "nobody"}), 5),
        ):
            small, large = (processor_s(work, one, repeats=repeats) for one in (few, many))
            yield name, 1000 * large, large / small, "100 offers"
    finally:
        screen.Now = present


def replanning(folder: Path, count: int = 200) -> Iterator[Row]:
    """Each order's first train or barge is cancelled."""
    tables = pd.read_excel(CORRIDOR, sheet_name=None)
    tables = {
        name: frame
        for name, frame in tables.items()
        if name not in ("read me", "scenarios", "weights", "judgments") and len(frame)
    }
    orders = pd.concat([tables["orders"]] * 12, ignore_index=True).drop(columns="containers", errors="ignore")
    tables["orders"] = orders.assign(order=[f"O{at}" for at in orders.index], teu=2 + orders.index % 3)
    study, file = ff.Study.from_frames(**tables), folder / "broken.ledger"
    offers, names, cancelled = ff.offers(study, ledger=file, now="2027-02-22"), [], set()
    for name in study.orders:
        if len(names) < count:
            ff.plan(study, name, keep=True, reference=name, date="2027-02-22", ledger=file)
            if leg := next((leg for leg in offers.show(name).to_dict()["options"][0]["legs"] if leg["closes"]), None):
                offers.accept(name)
                names.append(name)
                cancelled.add((leg["from"], leg["to"], leg["mode"], leg["departs"][:10]))
    changes = pd.DataFrame(sorted(cancelled), columns=["from", "to", "mode", "on"]).assign(change="cancelled")
    tables["changes"] = pd.concat([tables.get("changes"), changes], ignore_index=True)
    tables["orders"] = tables["orders"][tables["orders"]["order"].isin(names)]
    changed = ff.Study.from_frames(**tables)
    replan = ff.offers(changed, ledger=file, now="2027-02-22").replan
    broken = sum(one["broken"] for one in replan().to_dict()["bookings"])
    ours, usual = processor_s(replan, repeats=3), processor_s(ff.allocate, changed, points=1, workers=1, repeats=3)
    yield f"replanning {broken} broken bookings", 1000 * ours, ours / usual, "`allocate --points 1`"
