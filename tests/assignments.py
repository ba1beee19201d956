"""The oracle for allocations: every way to put a small book on the routes of a listing. Uses no product code."""

from collections import Counter
from fractions import Fraction
from random import Random

from rate_studies import single_boxes

from listing import exact, highest_level
from networks import random_tables, random_timed_tables, with_boxes
from timed_listing import Listing, room_of, shares_room, usable


def random_book(seed, split, optional=True):
    """A few orders between the same places. Split ones are small, and the capacities with them."""
    random = Random(seed)
    tables = (random_timed_tables if seed % 2 else random_tables)(seed)
    first, orders = tables["orders"][0], []
    for number in range(random.randint(2, 3 if split else 4)):
        own = {"order": f"O{number}", "teu": random.randint(1, 3) if split else random.choice([3, 4, 4.5, 6, 7, 10])}
        if random.random() < 0.3 and optional:
            own["unserved_cost_per_teu"] = random.choice([0, 2, 9, 40, 10**5])
        if random.random() < 0.2:
            own["origin"] = "B"
        orders.append(first | own)
    for row in tables["links"]:
        if "capacity_max" not in row and random.random() < 0.6:
            row |= {"capacity_min": 6, "capacity_likely": random.randint(6, 12), "capacity_max": 14}
    for row in [*tables["links"], *tables["transfers"], *tables.get("departures", [])] * split:
        row |= {name: value / 4 for name, value in row.items() if "capacity" in name}
    tables["orders"] = orders
    if seed % 5 == 0 and all(row["teu"] % 1 == 0 for row in orders):
        return with_boxes(tables, seed, fixed=not split)
    return tables


def units_of(order, split):
    if not split:
        return [order]
    if "boxes_20" not in order:
        return [order | {"teu": 1}] * int(order["teu"])
    if "40HC" in order:
        return single_boxes(order)
    twenty, forty = {"teu": 1, "boxes_20": 1, "boxes_40": 0}, {"teu": 2, "boxes_20": 0, "boxes_40": 1}
    return [order | twenty] * int(order["boxes_20"]) + [order | forty] * int(order["boxes_40"])


class Assignments:
    def __init__(self, tables, level, measure, split):
        self.tables, self.level, self.measure, self.split, self.rows = tables, exact(level), measure, split, {}

    def places(self, order, route):
        """With a timetable only departures are shared."""
        for what, row in route.uses:
            shared = not self.tables.get("departures") or (len(what) == 5 and what[4] is not None)
            self.rows[what, shared or order["order"]] = row
            yield what, shared or order["order"]

    def on(self, place, loads):
        """On one vehicle, each capacity holds the cargo that is booked on it or on a lower one."""
        rooms = {
            other: room_of(self.rows[other], self.level, self.measure)
            for other in loads
            if other[1] == place[1] and shares_room(other[0], place[0])
        }
        return sum(loads[other] for other, room in rooms.items() if room <= rooms[place])

    def fits(self, loads):
        levels = (highest_level(self.rows[place], self.on(place, loads), self.measure) for place in loads)
        return all(level >= self.level - Fraction(1, 10**9) for level in levels)

    def choices(self, order, unit):
        """Stranded TEU, cost, kg and the places used; less those that another beats on no further place."""
        routes = usable(Listing(self.tables, order, self.measure).routes(unit), self.level)
        every = {(0, route.cost, route.kg, frozenset(self.places(order, route))) for route in routes}
        teu, price = exact(unit["teu"]), order.get("unserved_cost_per_teu")
        every.add((teu, 0, 0, frozenset()) if price is None else (0, teu * exact(price), 0, frozenset()))
        return [
            one
            for one in every
            if not any(other != one and all(a <= b for a, b in zip(other, one, strict=True)) for other in every)
        ]

    def outcomes(self, most=4000):
        """Stranded TEU, cost and kg of every plan that might be best; None where there are too many to list."""
        plans = {(frozenset(), 0, 0, 0)}
        for order in self.tables["orders"]:
            for unit in units_of(order, self.split):
                choices, grown = self.choices(order, unit), set()
                if len(plans) * len(choices) > most:
                    return None
                for loads, *sums in plans:
                    for *amounts, places in choices:
                        loaded = Counter(dict(loads)) + Counter(dict.fromkeys(places, exact(unit["teu"])))
                        if self.fits(
                            {
                                place: load
                                for place, load in loaded.items()
                                if any(shares_room(place[0], new[0]) for new in places)
                            }
                        ):
                            grown.add((frozenset(loaded.items()), *map(sum, zip(sums, amounts, strict=True))))
                plans = grown
        return {plan[1:] for plan in plans}
