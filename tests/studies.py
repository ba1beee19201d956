"""Studies for tests, as dicts of rows that can become frames, CSV files or a workbook."""

import csv
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

import pandas as pd
from openpyxl import Workbook

import freightfront as ff

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
TIMED_CASES = ROOT / "tests" / "timed_cases"
ARTICLE = ROOT / "examples" / "article"
STARTER = ROOT / "examples" / "starter"
CORRIDOR = ROOT / "examples" / "corridor" / "study.xlsx"
DEPARTURE = datetime(2027, 3, 1, 7)


def link(start, end, mode="rail", km=100, **more):
    return {"from": start, "to": end, "mode": mode, "distance_km": km, **more}


def capacity(low, likely, high):
    return {"capacity_min": low, "capacity_likely": likely, "capacity_max": high}


def order(name="A", origin="A", destination="Z", teu=10, opens=None, closes=None, storage=0, penalty=0, **more):
    return {
        "order": name,
        "origin": origin,
        "destination": destination,
        "teu": teu,
        "departure": DEPARTURE,
        "window_start": None if opens is None else DEPARTURE + timedelta(hours=opens),
        "window_end": None if closes is None else DEPARTURE + timedelta(hours=closes),
        "storage_cost_per_teu_h": storage,
        "penalty_cost_per_teu_h": penalty,
        **more,
    }


def tables(links, orders=None, **more):
    modes = [
        {"mode": "road", "speed_kmh": 50, "cost_per_teu_km": 1, "emission": 1},
        {"mode": "rail", "speed_kmh": 50, "cost_per_teu_km": 0.5, "emission": 0.2},
        {"mode": "water", "speed_kmh": 10, "cost_per_teu_km": 0.1, "emission": 0.3},
    ]
    return {"links": links, "modes": modes, "orders": orders or [order()], **more}


def services(*points, **more):
    """Parallel links from A to Z, one for each (cost, kg) of the order of 10 TEU, with any further cells."""
    links = [
        link("A", "Z", service=f"s{number}", cost_per_teu=cost / 10, emission=kg / 1000, **(extra[0] if extra else {}))
        for number, (cost, kg, *extra) in enumerate(points)
    ]
    content = tables(links, **more)
    content["modes"][1] = {"mode": "rail", "speed_kmh": 50}  # Each link has its own rate and factor.
    return content


def settings(**values):
    return [{"setting": name, "value": value} for name, value in values.items()]


def grid(size, opens=None, storage=0):
    """A square of two-way links whose rates and factors vary without pattern."""
    links = [
        link(
            f"n{x}-{y}",
            f"n{x + dx}-{y + dy}",
            two_way="yes",
            cost_per_teu=20 + seed % 83,
            emission=0.1 + seed % 89 / 100,
        )
        for x in range(size)
        for y in range(size)
        for dx, dy in ((0, 1), (1, 0))
        if max(x + dx, y + dy) < size
        for seed in [(x * 7919 + y * 104729 + dx * 1299709) ** 2 % 1000003]
    ]
    return tables(links, [order(origin="n0-0", destination=f"n{size - 1}-{size - 1}", opens=opens, storage=storage)])


def study(content):
    return ff.Study.from_frames(**{name: pd.DataFrame(rows) for name, rows in content.items() if rows})


def as_rows(rows):
    header = list(dict.fromkeys(name for row in rows for name in row))
    return [header, *([row.get(name) for name in header] for row in rows)]


def write_csv(content, folder):
    folder.mkdir(exist_ok=True)
    for name, rows in content.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(as_rows(rows))
    return folder


def workbook(content):
    book = Workbook()
    book.remove(book.active)
    for name, rows in content.items():
        sheet = book.create_sheet(name)
        for row in as_rows(rows):
            sheet.append(row)
    return book


def points(routes):
    return [(route["cost"], route["emissions_kg"]) for route in routes]


HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    "=1+1",
    "@x",
    "bell\a\x1b[31m[red]",
    "上海洋山港",
    "long" * 300,
    "_x0041_{{7*7}}%{x}",
]


def hostile_tables(coordinates=True):
    """Every name is one that markup, a formula or a terminal would like to act on."""
    modes = ["<b>bold</b>", "=cmd|'x'!A1"]
    links = [
        link(
            start, end, mode, service=HOSTILE[1], cost_per_teu=10 + 9 * at, emission=1 - 0.7 * at, **capacity(2, 9, 19)
        )
        for start, end in pairwise(HOSTILE)
        for at, mode in enumerate(modes)
    ]
    return {
        "links": links,
        "modes": [{"mode": mode, "speed_kmh": 50} for mode in modes],
        "orders": [order(HOSTILE[0], HOSTILE[0], HOSTILE[-1], customer=HOSTILE[1])],
        "nodes": [{"node": node, "lat": 40 + at, "lon": at} for at, node in enumerate(HOSTILE) if coordinates],
        "settings": settings(operator_name=HOSTILE[0], currency="<i>€", carbon_price_per_tonne=50),
    }


def priced_tables(**more_settings):
    """One route with every kind of rate: an hour by road, two to load, nine waiting, and a train that is 3 h late."""
    return tables(
        [link("A", "B", "road", 50, cost_per_teu=11, minimum_cost=1013), link("B", "Z", time_h=5)],
        [order(teu=None, containers="2x20DV + 3x40HC", closes=14, penalty=7, customer="Example Foods")],
        departures=[
            {"from": "B", "to": "Z", "mode": "rail", "departs": "19:00", "days": "daily", "cutoff_h": 1}
            | {"cost_per_order": 211, "cost_per_20": 307, "cost_per_40": 499}
        ],
        transfers=[{"from_mode": "road", "to_mode": "rail", "cost_per_teu": 17, "fixed_hours": 2}],
        nodes=[{"node": node, "lat": 50, "lon": 8 + at / 2} for at, node in enumerate("ABZ")],
        settings=settings(currency="EUR", timezone="Europe/Berlin", waiting_cost_per_teu_h=3, **more_settings),
    )


def pacific_tables():
    places = {"Shanghai": (31.2, 121.5), "Los Angeles": (33.74, -118.26), "Chicago": (41.88, -87.63)}
    return {
        "links": [link("Shanghai", "Los Angeles", "sea", None), link("Los Angeles", "Chicago", "rail", None)],
        "modes": [
            {"mode": "sea", "speed_kmh": 15, "cost_per_teu_km": 0.1, "emission": 0.2, "detour": "sea"},
            {"mode": "rail", "speed_kmh": 30, "cost_per_teu_km": 0.3, "emission": 0.3, "detour": 1.33},
        ],
        "transfers": [{"from_mode": "sea", "to_mode": "rail", "cost_per_teu": 90}],
        "nodes": [{"node": node, "lat": lat, "lon": lon} for node, (lat, lon) in places.items()],
        "orders": [order(origin="Shanghai", destination="Chicago")],
    }
