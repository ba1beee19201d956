"""The oracle: every route of a small study, priced in exact fractions straight from its rows. Uses no product code."""

from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple


class Priced(NamedTuple):
    cost: Fraction
    kg: Fraction
    reliability: Fraction
    legs: tuple


def exact(value):
    return Fraction(str(value))


def fuzzy(row, name):
    keys = [f"{name}_min", f"{name}_likely", f"{name}_max"] if f"{name}_likely" in row else [name] * 3
    return [exact(row[key]) for key in keys] if keys[0] in row else None


def mean(triangle):
    return (sum(triangle) + triangle[1]) / 4 if triangle else 0


def highest_level(row, teu, measure):
    """From the "usable when" inequalities, each solved for the level."""
    if not (triangle := fuzzy(row, "capacity")):
        return Fraction(1)

    def solved(sure, hoped):
        return Fraction(1) if teu <= sure else Fraction(0) if teu > hoped else (hoped - teu) / (hoped - sure)

    possible, necessary = solved(*triangle[1:]), solved(*triangle[:2])
    if measure == "credibility":
        return possible / 2 if teu > triangle[1] else (1 + necessary) / 2
    return possible if measure == "possibility" else necessary


def link_figures(row, modes):
    """Rate and kg per TEU, and hours."""
    mode, km = modes[row["mode"]], exact(row["distance_km"])
    tariff = None
    if "cost_per_teu_km" in mode:
        tariff = exact(mode.get("base_cost_per_teu", 0)) + km * exact(mode["cost_per_teu_km"])
    return (
        exact(row["cost_per_teu"]) if "cost_per_teu" in row else tariff,
        mean(fuzzy(row, "emission_per_teu")) or km * mean(fuzzy(row, "emission") or fuzzy(mode, "emission")),
        exact(row["time_h"]) if "time_h" in row else km / exact(mode["speed_kmh"]),
    )


def transfer_rate(row):
    return (
        exact(row.get("cost_per_teu", 0))
        if "cost_per_teu" in row or not row.keys() & {"cost_per_20", "cost_per_40"}
        else None
    )


def step_cost(row, per_teu, order):
    """Raises NoRateError if the step takes none of these boxes."""
    rates = exact(order["teu"]) * (per_teu or 0)
    if "boxes_20" in order:
        rates = 0
        for feet in (feet for feet in (20, 40) if order[f"boxes_{feet}"]):
            if f"cost_per_{feet}" not in row and per_teu is None:
                raise NoRateError
            rates += order[f"boxes_{feet}"] * exact(row.get(f"cost_per_{feet}", feet // 20 * (per_teu or 0)))
    return max(exact(row.get("minimum_cost", 0)), exact(row.get("cost_per_order", 0)) + rates)


class NoRateError(Exception):
    pass


def every_route(tables, measure="possibility", order=None):
    order, modes = order or tables["orders"][0], {row["mode"]: row for row in tables["modes"]}
    teu = exact(order["teu"])
    links = tables["links"] + [
        row | {"from": row["to"], "to": row["from"]} for row in tables["links"] if row.get("two_way")
    ]
    changes = {(row.get("node"), row["from_mode"], row["to_mode"]): row for row in tables.get("transfers", [])}

    def change(first, second):
        modes = first["mode"], second["mode"]
        row = changes.get((None, *modes), {}) | changes.get((first["to"], *modes), {})
        return row if row or modes[0] == modes[1] else None

    def chains(chain, seen):
        if seen[-1] == order["destination"]:
            yield chain
            return
        for row in links:
            if row["from"] == seen[-1] and row["to"] not in seen and not (chain and change(chain[-1], row) is None):
                yield from chains([*chain, row], [*seen, row["to"]])

    def priced(chain):
        cost = kg = hours = Fraction(0)
        transfers = [change(*pair) for pair in pairwise(chain)]
        for row in chain:
            rate, emitted, time = link_figures(row, modes)
            cost, kg, hours = cost + step_cost(row, rate, order) / teu, kg + emitted, hours + time
        for row in transfers:
            cost += step_cost(row, transfer_rate(row), order) / teu
            hours += exact(row.get("fixed_hours", 0)) + teu * exact(row.get("minutes_per_teu", 0)) / 60
            kg += mean(fuzzy(row, "emission"))
        for edge, rate, sign in (
            ("window_start", "storage_cost_per_teu_h", -1),
            ("window_end", "penalty_cost_per_teu_h", 1),
        ):
            if order[edge]:
                edge_hours = Fraction(int((order[edge] - order["departure"]).total_seconds()), 3600)
                cost += exact(order[rate]) * max(0, sign * (hours - edge_hours))
        legs = tuple((row["from"], row["to"], row["mode"], row.get("service", "")) for row in chain)
        return Priced(teu * cost, teu * kg, min(highest_level(row, teu, measure) for row in chain + transfers), legs)

    routes = []
    for chain in chains([], [order["origin"]]):
        with suppress(NoRateError):
            routes.append(priced(chain))
    return routes


def front(routes, level):
    usable = [route for route in routes if route.reliability >= exact(level) - Fraction(1, 10**9) and route.reliability]
    best = []
    for route in sorted(usable, key=lambda route: (route.cost, route.kg, -route.reliability)):
        if not best or route.kg < best[-1].kg:
            best.append(route)
    return best


def corners(routes):
    """The routes that are the only best at some carbon price."""

    def tie(first, second):
        return (second.cost - first.cost) / (first.kg - second.kg)

    return [
        route
        for at, route in enumerate(routes)
        if at in (0, len(routes) - 1)
        or max(tie(other, route) for other in routes[:at]) < min(tie(route, other) for other in routes[at + 1 :])
    ]
