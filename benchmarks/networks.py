"""Generated studies, the same on every run. All their data is illustrative."""

import csv
from datetime import datetime, timedelta
from itertools import permutations, product
from math import dist
from pathlib import Path
from random import Random
from typing import Any

Row = dict[str, Any]
Place = tuple[float, float]

# Speed, base cost, cost per km, kg per TEU·km.
MODES = {"road": (65, 10, 0.62, 0.85), "rail": (40, 35, 0.42, 0.2), "water": (13, 25, 0.2, 0.33)}
SIDE_KM = 1500


def write(folder: Path, places: dict[str, Place], links: list[Row], orders: list[Row]) -> Path:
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
    for name, rows in tables.items():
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
    """A jittered grid of roads, with rail between every few towns and some rivers across it."""
    random, step = Random(side), SIDE_KM / side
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
    return write(folder, places, links, trips(random, places, orders, window=not road_only))


def dense(folder: Path) -> Path:
    """60 sites in 15 towns along a valley, with a road between any two, rail between some, and river ports."""
    random = Random(1)
    towns = [(SIDE_KM * town / 14, random.uniform(0, 400)) for town in range(15)]
    places = {
        f"S{town}-{site}": (x + random.uniform(-9, 9), y + random.uniform(-9, 9))
        for town, (x, y) in enumerate(towns)
        for site in range(4)
    }
    links = [link(random, places, *pair, "road", 0.1) for pair in permutations(places, 2)]
    links += [
        link(random, places, f"S{a}-0", f"S{b}-0", "rail", 0.2) for a, b in permutations(range(15), 2) if abs(a - b) < 5
    ]
    links += [link(random, places, f"S{a}-1", f"S{b}-1", "water", 0.2) for a, b in permutations(range(0, 15, 2), 2)]
    return write(folder, places, links, trips(random, places, 3, window=True))


def services(folder: Path, count: int) -> Path:
    """One order with this many routes, all of them Pareto-optimal."""
    random, places = Random(2), {"A": (0.0, 0.0), "Z": (float(SIDE_KM), 0.0)}
    rates, factors = (sorted(random.sample(range(100_000, 300_000), count)) for _ in range(2))
    links = [
        {"from": "A", "to": "Z", "mode": "rail", "distance_km": 900, "two_way": "yes", "service": f"s{rate}"}
        | {"cost_per_teu": rate / 500, "emission": factor / 1e6}
        for rate, factor in zip(rates, reversed(factors), strict=True)
    ]
    return write(folder, places, links, trips(random, places, 1, window=True))
