"""Uncertain factors and fuel supply for the random studies, and the oracle for draws. Uses no product code."""

from copy import deepcopy

import numpy as np

from listing import fuzzy

_SHAPES = [(0.5, 0.9, 1.7), (0.2, 1, 1.8), (0.8, 1, 1.2), (0, 0.5, 3), (0.4, 1.2, 1.2), (1, 1, 1)]
"""Each keeps the expected value."""


def with_ranges(tables, random):
    tables = deepcopy(tables)
    for row in (row for name in ("modes", "links", "departures", "transfers") for row in tables.get(name, [])):
        if "emission" in row:
            factor, shape = row.pop("emission"), zip(("min", "likely", "max"), random.choice(_SHAPES), strict=True)
            row |= {f"emission_{part}": round(factor * times, 9) for part, times in shape}
    return tables


def with_fuel_supply(tables, random, scope):
    tables = deepcopy(tables)
    for row in (*tables["modes"], *tables["transfers"], *tables["links"][:1]):
        row["fuel_supply"] = random.choice([0, 0.2, 0.5, 1])
    return tables | {"settings": [*tables["settings"], {"setting": "carbon_scope", "value": scope}]}


def narrowed_price(tables, random):
    link = random.choice(tables["links"])
    where = random.choice([{"service": link["service"]}, {"node": link["to"]}, {"from": link["from"]}])
    return {"scenario": "s", "change": "carbon_price", "value": random.choice(["0", "4000", "50000"]), **where}


def drawn(listing, routes, quantiles):
    """By route and draw: the kg emitted, and those charged at the leading price. `quantiles` takes a mode, or ""."""
    leading, teu = listing.leading_price, float(listing.order["teu"])
    emitted, charged = np.zeros((2, len(routes), len(quantiles(""))))
    for at, route in enumerate(routes):
        for row in route.steps:
            kg = teu * _quantile(_triangle(listing, row), quantiles(row.get("mode", "")))
            emitted[at] += kg
            charged[at] += kg * float(listing.in_scope(row) * (listing.carbon_price(row) / leading if leading else 1))
    return emitted, charged


def chosen_kg(routes, emitted, charged, price):
    """In each draw, solved anew at this price. Of equals, the one that pays least is taken, and then the greenest."""
    allowed = np.ones(emitted.shape, bool)
    for figure in (np.array([[float(route.cost)] for route in routes]) + price * charged / 1000, charged, emitted):
        figure = np.where(allowed, figure, np.inf)
        allowed = figure <= figure.min(axis=0) * (1 + 1e-11) + 1e-9
    return figure.min(axis=0)


def percentiles(by_draw):
    return [sorted(by_draw)[len(by_draw) * tenths // 10 - 1] for tenths in (1, 5, 9)]


def _triangle(listing, row):
    if "mode" not in row:
        return fuzzy(row, "emission") or [0, 0, 0]
    per_km = fuzzy(row, "emission") or fuzzy(listing.modes[row["mode"]], "emission")
    return fuzzy(row, "emission_per_teu") or [float(factor) * row["distance_km"] for factor in per_km]


def _quantile(triangle, share):
    low, likely, high = map(float, triangle)
    rising = low + np.sqrt(share * (high - low) * (likely - low))
    falling = high - np.sqrt((1 - share) * (high - low) * (high - likely))
    return np.where(share * (high - low) < likely - low, rising, falling)
