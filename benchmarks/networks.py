"""Generated studies, the same on every run. All their data is illustrative."""

import csv
from datetime import datetime, timedelta
from itertools import pairwise, permutations, product
from math import atan2, dist
from pathlib import Path
from random import Random
from typing import Any

Row = dict[str, Any]
Place = tuple[float, float]

# Speed, base cost, cost per km, kg per TEU·km.
MODES = {"road": (65, 10, 0.62, 0.85), "rail": (40, 35, 0.42, 0.2), "water": (13, 25, 0.2, 0.33)}
SIDE_KM = 1500
TRANSSHIPMENT = 70


def write(folder: Path, places: dict[str, Place], links: list[Row], orders: list[Row], **more: list[Row]) -> Path:
    """`more` adds tables, or replaces the usual ones."""
    changes = (("rail", "road", 25, 3, 2, 4), ("rail", "water", 35, 5, 4, 6), ("road", "water", 28, 4, 3, 5))
    columns = ("from_mode", "to_mode", "cost_per_teu", "minutes_per_teu", "fixed_hours", "emission", "two_way")
    tariff = ("mode", "speed_kmh", "base_cost_per_teu", "cost_per_teu_km", "emission")
    tables: dict[str, list[Row]] = {
        "links": links,
        "orders": orders,
        "modes": [dict(zip(tariff, (mode, *values), strict=True)) for mode, values in MODES.items()],
        "transfers": [dict(zip(columns, (*change, "yes"), strict=True)) for change in changes],
        "nodes": [
            {"node": node, "lat": round(42 + y / 111, 4), "lon": round(5 + x / 75, 4)}
            for node, (x, y) in places.items()
        ],
        "settings": [{"setting": "currency", "value": "EUR"}, {"setting": "carbon_price_per_tonne", "value": 100}],
    }
    folder.mkdir(parents=True)
    for name, rows in (tables | more).items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def link(random: Random, places: dict[str, Place], start: str, end: str, mode: str, spread: float) -> Row:
    """Rate and factor each lie within `spread` of the mode's, independently."""
    _, base, per_km, factor = MODES[mode]
    km = round(dist(places[start], places[end]) * random.uniform(1.1, 1.35), 1)
    rate, factor = (value * random.uniform(1 - spread, 1 + spread) for value in (base + per_km * km, factor))
    most = random.randint(60, 200) if mode == "road" else random.randint(42, 140)
    row = {"from": start, "to": end, "mode": mode, "distance_km": km, "cost_per_teu": round(rate, 2)}
    for part, space, kg in (("min", 0.6, 0.8), ("likely", 0.7, 1), ("max", 1, 1.3)):
        row |= {f"capacity_{part}": round(space * most, 1), f"emission_{part}": round(kg * factor, 3)}
    return row


def trips(random: Random, places: dict[str, Place], count: int, window: bool) -> list[Row]:
    """Orders that go at least half way across."""
    nodes, departure = list(places), datetime(2027, 3, 1, 7)
    orders: list[Row] = []
    while len(orders) < count:
        origin, destination = random.sample(nodes, 2)
        if (km := dist(places[origin], places[destination])) > SIDE_KM / 2:
            opens = departure + timedelta(hours=round(km / random.uniform(17, 30)))
            times = {"window_start": opens, "window_end": opens + timedelta(hours=12)}
            rates = {"storage_cost_per_teu_h": 1, "penalty_cost_per_teu_h": 4}
            teu = 40 if len(orders) < 5 else random.randint(5, 50)
            order = {"order": f"O{len(orders) + 1}", "origin": origin, "destination": destination, "teu": teu}
            orders.append(order | {"departure": departure} | (times | rates if window else {}))
    return orders


def region(folder: Path, side: int, orders: int = 3, road_only: bool = False, spread: float = 0.3) -> Path:
    random = Random(side)
    places, links = grid(random, side, road_only, spread)
    return write(folder, places, links, trips(random, places, orders, window=not road_only))


def grid(random: Random, side: int, road_only: bool = False, spread: float = 0.3) -> tuple[dict[str, Place], list[Row]]:
    """A jittered grid of roads, with rail between every few towns and some rivers across it."""
    step = SIDE_KM / side
    cells = list(product(range(side), repeat=2))
    places = {
        f"T{x}-{y}": (step * (x + random.uniform(-0.3, 0.3)), step * (y + random.uniform(-0.3, 0.3))) for x, y in cells
    }
    hub, links = max(2, side // 12), []
    for x, y in cells:
        hops = [("road", 1, 0), ("road", 0, 1)]
        if not road_only and x % hub == y % hub == 0:
            hops += [("rail", *hop) for hop in ((hub, 0), (0, hub), (hub, hub), (2 * hub, 0)) if random.random() < 0.7]
            hops += [("water", hub, 0)] * (y % (3 * hub) == 0)
        for mode, right, up in hops:
            if max(x + right, y + up) < side:
                links.append(
                    link(random, places, f"T{x}-{y}", f"T{x + right}-{y + up}", mode, spread) | {"two_way": "yes"}
                )
    return places, links


def lines(folder: Path, side: int, orders: int = 3, horizon: int | None = 21, space: int = 1) -> Path:
    """A region whose trains and barges leave by the week, with orders through three weeks. With no `horizon` it has no
    timetable. `space` multiplies the capacity of the departures."""
    random, week = Random(side), ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
    places, links = grid(random, side)
    departures = []
    for row in (row for row in links if row["mode"] != "road"):
        row |= {name: round(space * value, 1) for name, value in row.items() if name.startswith("capacity")}
        for start, end in permutations((row["from"], row["to"])):
            days = sorted(random.sample(range(7), random.randint(2, 6)))
            when = {"departs": f"{random.randint(4, 22):02}:00", "days": " ".join(week[day] for day in days)}
            departures.append({"from": start, "to": end, "mode": row["mode"], **when, "cutoff_h": random.randint(1, 4)})
    book = trips(random, places, orders, window=True)
    for number, order in enumerate(book):
        later = timedelta(hours=random.randint(0, 21 * 24) * (number >= 3))
        order |= {name: order[name] + later for name in ("departure", "window_start")}
        order |= {"window_end": order["window_start"] + timedelta(hours=84), "penalty_cost_per_teu_h": 1.5}
    if horizon is None:
        return write(folder, places, links, book)
    values = {"currency": "EUR", "carbon_price_per_tonne": 100, "waiting_cost_per_teu_h": 0.5, "free_hours": 24}
    settings = [{"setting": name, "value": value} for name, value in (values | {"horizon_days": horizon}).items()]
    return write(folder, places, links, book, departures=departures, settings=settings)


def shuttles(folder: Path, orders: int = 300) -> Path:
    """A week of barges and trains from three ports to seven terminals in a row, with room for some of the orders."""
    random, monday = Random(7), datetime(2027, 3, 1)
    ports = {f"Port {at}": (0.0, 30.0 * at) for at in range(3)}
    inland = {f"Inland {at}": (60.0 + 45 * at, 30.0) for at in range(7)}
    links = [{"from": a, "to": b, "mode": "road", "distance_km": 55, "two_way": "yes"} for a, b in pairwise(inland)]
    departures, book = [], []
    for port, (terminal, (km, _)) in product(ports, inland.items()):
        ends = {"from": port, "to": terminal}
        links.append(ends | {"mode": "road", "distance_km": km})
        for mode, teu in (one for one in (("water", 120), ("rail", 70)) if random.random() < 0.85):
            room = {"capacity_min": 0.6 * teu, "capacity_likely": 0.7 * teu, "capacity_max": teu}
            links.append(ends | {"mode": mode, "distance_km": round(1.15 * km)} | room)
            for hour in random.sample(range(8 * 24), random.randint(1, 4)):
                departures.append(ends | {"mode": mode, "departs": monday + timedelta(hours=hour), "cutoff_h": 2})
    for number in range(orders):
        ready, teu = monday + timedelta(hours=random.randint(0, 5 * 24)), random.choice([2, 4, 6, 9, 12, 18, 30])
        ends = {"origin": random.choice(list(ports)), "destination": random.choice(list(inland))}
        due = {"window_end": ready + timedelta(days=random.randint(1, 4)), "penalty_cost_per_teu_h": 2}
        book.append({"order": f"O{number + 1}", **ends, "teu": teu, "departure": ready, **due})
    settings = [{"setting": "currency", "value": "EUR"}]
    return write(folder, ports | inland, links, book, departures=departures, settings=settings)


def liner(folder: Path, ports: int = 110, rotations: int = 35, orders: int = 4000) -> Path:
    """Ships that go round, each rotation a mode, with more cargo on offer than they hold. It has no timetable."""
    random = Random(3)
    coasts = [(random.uniform(0, 16_000), random.uniform(0, 5000)) for _ in range(9)]
    places = {f"P{at}": tuple(part + random.gauss(0, 450) for part in coasts[at % 9]) for at in range(ports)}
    names, weights, links = list(places), [1 / (1 + at // 9) for at in range(ports)], []
    for number in range(rotations):
        served = random.sample(range(9), random.randint(2, 4))
        near = [at for at in range(ports) if at % 9 in served]
        calls = {*random.choices(near, [weights[at] for at in near], k=14), *range(number, ports, rotations)}
        middle = [sum(places[names[at]][axis] for at in calls) / len(calls) for axis in (0, 1)]
        ring = sorted(calls, key=lambda at: atan2(*(places[names[at]][axis] - middle[axis] for axis in (0, 1))))
        size = random.choice([2400, 4800, 8400])
        for start, end in pairwise([names[at] for at in (*ring, ring[0])]):
            km = round(dist(places[start], places[end]) * 1.15 + 20)
            links.append({"from": start, "to": end, "mode": f"R{number}", "distance_km": km, "capacity": size})
    pairs: dict[tuple[str, ...], None] = {}
    while len(pairs) < orders:
        if len(set(pair := tuple(random.choices(names, weights, k=2)))) == 2:
            pairs[pair] = None
    book = [
        {"order": f"O{at}", "origin": start, "destination": end, "teu": 1 + int(random.lognormvariate(3.4, 1.3))}
        | {
            "departure": datetime(2027, 3, 1),
            "unserved_cost_per_teu": round(500 + 0.09 * dist(places[start], places[end])),
        }
        for at, (start, end) in enumerate(pairs, 1)
    ]
    modes = [f"R{number}" for number in range(rotations)]
    return write(
        folder,
        {},
        links,
        book,
        modes=[{"mode": mode, "speed_kmh": 30, "cost_per_teu_km": 0.02, "emission": 0.07} for mode in modes],
        transfers=[{"from_mode": a, "to_mode": b, "cost_per_teu": TRANSSHIPMENT} for a, b in permutations(modes, 2)],
        nodes=[{"node": name} for name in names],
        settings=[{"setting": "currency", "value": "USD"}],
    )


def roads(folder: Path, side: int, spread: float, bends: float = 0.6) -> Path:
    """Roads as surveys have them: junctions on a grid with gaps, joined by chains of short links, with dead ends and
    some one-way streets. Nothing has a capacity. `bends` is the chance that a chain goes on."""
    random = Random(side)
    places, streets = grid(random, side, road_only=True)
    links: list[Row] = []

    def joined(start: str, end: str, two_way: bool, rate: float, factor: float) -> None:
        km = round(dist(places[start], places[end]) * 1.2 + 0.01, 3)
        figures = {"distance_km": km, "cost_per_teu": round(rate * km, 3), "emission": round(factor, 3)}
        links.append({"from": start, "to": end, "mode": "road", **figures, "two_way": "yes" if two_way else "no"})

    for street in (street for street in streets if random.random() < 0.85):
        terms = [value * random.uniform(1 - spread, 1 + spread) for value in MODES["road"][2:]]
        (here, end), two_way = random.sample([street["from"], street["to"]], 2), random.random() < 0.93
        while random.random() < bends:
            places[bend := f"B{len(places)}"] = tuple(
                (2 * a + b) / 3 for a, b in zip(places[here], places[end], strict=True)
            )
            joined(here, bend, two_way, *terms)
            here = bend
            if random.random() < 0.2:
                places[yard := f"Y{len(places)}"] = (places[here][0] + 1, places[here][1] + 1)
                joined(here, yard, True, *terms)
        joined(here, end, two_way, *terms)
    used = {row[end] for row in links for end in ("from", "to")}
    places = {name: place for name, place in places.items() if name in used}
    return write(folder, places, links, trips(random, places, 5, window=False))
