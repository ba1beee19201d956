"""The oracle for timetables: every route of a small study on every departure, in exact fractions. Uses no product code.

Rows are as `networks.random_timed_tables` makes them. Times are hours after the order's departure.
"""

from datetime import UTC, datetime, timedelta
from fractions import Fraction
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pytest
from door_studies import may_take
from rate_studies import handling_cost, leg_price

from listing import NoRateError, exact, fuzzy, highest_level, link_figures, mean, step_cost, transfer_rate


class Sailing(NamedTuple):
    row: dict
    """The link's row, overlaid with the departure's."""
    leaves: Fraction | None
    closes: Fraction | None
    hours: Fraction
    instant: datetime | None


class Priced(NamedTuple):
    cost: Fraction
    kg: Fraction
    reliability: Fraction
    hours: Fraction
    legs: tuple
    """From, to, mode, service, and the hours at which each leaves and arrives."""
    uses: tuple
    """What has a capacity, with its row."""
    late: bool
    freight: Fraction
    charge: Fraction
    """For carbon."""
    surcharges: dict
    """By name, before the margin."""
    steps: tuple = ()
    """The rows of its legs and transfers."""


class Listing:
    def __init__(self, tables, order=None, measure="possibility"):
        self.tables, self.order, self.measure = tables, order or tables["orders"][0], measure
        self.tables = tables = tables.get("by_day", {}).get(self.order["departure"].date(), tables)
        self.settings = {row["setting"]: row["value"] for row in tables.get("settings", [])}
        self.nodes = {row["node"]: row for row in tables.get("nodes", [])}
        self.modes = {row["mode"]: row for row in tables["modes"]}
        self.changes = {(row.get("node"), row["from_mode"], row["to_mode"]): row for row in tables["transfers"]}
        self.start = self.in_utc(self.order["departure"], self.order["origin"])
        self.sailings = list(self.write_out())

    def of_node(self, node, name, otherwise):
        return self.nodes.get(node, {}).get(name, self.settings.get(name, otherwise))

    def carbon_price(self, step):
        return exact(step.get("carbon_price", self.settings.get("carbon_price_per_tonne", 0)))

    def in_use(self, step):
        return 1 - exact(step.get("fuel_supply", self.modes.get(step.get("mode"), {}).get("fuel_supply", 0)))

    def in_scope(self, step):
        return self.in_use(step) if self.settings.get("carbon_scope") == "in use" else 1

    @property
    def leading_price(self):
        """The general carbon price or, where that is 0, the highest."""
        return self.carbon_price({}) or max(map(self.carbon_price, self.tables["links"]))

    def in_utc(self, local, node):
        return local.replace(tzinfo=ZoneInfo(self.of_node(node, "timezone", "UTC"))).astimezone(UTC)

    def local(self, instant, node):
        return instant.astimezone(ZoneInfo(self.of_node(node, "timezone", "UTC")))

    def hour(self, local, node):
        return Fraction(int((self.in_utc(local, node) - self.start).total_seconds()), 3600)

    def write_out(self):
        horizon, rows = self.settings.get("horizon_days", 90), self.tables.get("departures", [])
        links = self.tables["links"]
        for link in links + [row | {"from": row["to"], "to": row["from"]} for row in links if row.get("two_way")]:
            both_ways = [row for row in rows if row["service"] == link["service"]]
            if not both_ways and not link.get("is_written_out"):
                yield Sailing(link, None, None, link_figures(link, self.modes)[2], None)
            for row in (row for row in both_ways if row["from"] == link["from"]):
                own = {
                    name: value for name, value in link.items() if not ("capacity" in name and fuzzy(row, "capacity"))
                } | row
                for local in self.local_times(row, horizon):
                    leaves = self.hour(local, row["from"])
                    closes, hours = leaves - exact(row.get("cutoff_h", 0)), link_figures(own, self.modes)[2]
                    if "arrives" in row:
                        clock, days = row["arrives"].split(" +")
                        there = datetime.fromisoformat(f"{local.date() + timedelta(int(days))} {clock}")
                        hours = self.hour(there, row["to"]) - leaves
                    if 0 <= leaves <= 24 * horizon:
                        yield Sailing(own, leaves, closes, hours, self.in_utc(local, row["from"]))
        for row in self.tables.get("sailings", []):
            local = datetime.fromisoformat(row["departs"])
            if 0 <= (leaves := self.hour(local, row["from"])) <= 24 * horizon:
                closes, hours = leaves - exact(row.get("cutoff_h", 0)), exact(row["time_h"])
                yield Sailing(row, leaves, closes, hours, self.in_utc(local, row["from"]))

    def local_times(self, row, horizon):
        if "days" not in row:
            return [datetime.fromisoformat(row["departs"])]
        days = (self.start.date() + timedelta(ahead) for ahead in range(-1, horizon + 2))
        running = (day for day in days if row.get("valid_from", "") <= str(day) <= row.get("valid_to", "9"))
        return [datetime.fromisoformat(f"{day} {row['departs']}") for day in running if f"{day:%a}" in row["days"]]

    def change(self, node, came, goes):
        row = self.changes.get((None, came, goes), {}) | self.changes.get((node, came, goes), {})
        return row if row or came in (goes, "origin") or goes == "destination" else None

    def handling_hours(self, row):
        return exact(row.get("fixed_hours", 0)) + exact(self.order["teu"]) * exact(row.get("minutes_per_teu", 0)) / 60

    def routes(self, part=None):
        """Priced for the order, or for a `part` of it, which is handled in the time of the whole."""
        return list(self.onward(part or self.order, [self.order["origin"]], None, Fraction(0), Fraction(0), (), ()))

    def onward(self, cargo, passed, came_on, now, waiting, legs, steps):
        node, trip = passed[-1], came_on and came_on.row.get("trip")
        came = came_on.row["mode"] if came_on else "origin"
        if node == self.order["destination"]:
            row = self.change(node, came, "destination")
            yield from self.priced(
                cargo, now + self.handling_hours(row), waiting, legs, (*steps, ((node, came, "destination"), row))
            )
            return
        here = [one for one in self.sailings if one.row["from"] == node]
        next_call = min(
            (one.leaves for one in here if trip and one.row.get("trip") == trip and one.leaves >= now), default=None
        )
        for one in (one for one in here if one.row["to"] not in passed and may_take(one.row, self.order)):
            leaves, charge, more = one.leaves, 0, []
            if not (trip and one.row.get("trip") == trip and leaves == next_call):
                if (row := self.change(node, came, one.row["mode"])) is None:
                    continue
                ready, more = now + self.handling_hours(row), [((node, came, one.row["mode"]), row)]
                if leaves is not None and ready > one.closes:
                    continue
                leaves = ready if leaves is None else leaves
                rate, free = (exact(self.of_node(node, name, 0)) for name in ("waiting_cost_per_teu_h", "free_hours"))
                charge = rate * max(0, leaves - ready - free)
            way = tuple(one.row[name] for name in ("from", "to", "mode", "service"))
            leg, arrives = (*way, leaves, leaves + one.hours), leaves + one.hours
            taken = (*steps, *more, (space_of(one, way), one.row))
            yield from self.onward(cargo, [*passed, way[1]], one, arrives, waiting + charge, (*legs, leg), taken)

    def cost_of(self, row, rate, cargo, legs, surcharges):
        """Also adds the step's surcharges to these."""
        if "rates" not in self.tables:
            return step_cost(row, rate, cargo)
        if "mode" not in row:
            return handling_cost(row, rate, cargo)
        leaves = next(leg[4] for leg in legs if leg[0] == row["from"])
        at = self.local(self.start + timedelta(hours=float(leaves)), row["from"])
        price, own = leg_price(self.tables, row, cargo, (at if "departs" in row else self.order["departure"]).date())
        surcharges |= {name: surcharges.get(name, 0) + amount for name, amount in own.items()}
        return price + sum(own.values())

    def priced(self, cargo, hours, per_teu, legs, steps):
        order, teu = self.order, exact(cargo["teu"])
        opens, closes, latest = (
            order.get(name) and self.hour(order[name], order["destination"])
            for name in ("window_start", "window_end", "arrive_by")
        )
        if latest is not None and hours > latest:
            return
        freight, kg, charge = teu * per_teu, Fraction(0), Fraction(0)
        per_teu = exact(order["storage_cost_per_teu_h"]) * max(0, opens - hours) if opens is not None else 0
        per_teu += exact(order["penalty_cost_per_teu_h"]) * max(0, hours - closes) if closes is not None else 0
        surcharges = {}
        for _, row in steps:
            rate, emitted, _ = (
                link_figures(row, self.modes)
                if "mode" in row
                else (transfer_rate(row), mean(fuzzy(row, "emission")), 0)
            )
            try:
                freight, kg = freight + self.cost_of(row, rate, cargo, legs, surcharges), kg + teu * emitted
            except NoRateError:
                return
            charge += teu * emitted * self.in_scope(row) * self.carbon_price(row) / 1000
        freight *= 1 + exact(self.settings.get("margin", 0))
        rows = tuple(row for _, row in steps)
        steps += tuple(
            (("stretch", *one["of"], str(fuzzy(one, "capacity"))), one)
            for _, row in steps
            for one in row.get("stretches", [])
        )
        level = min(highest_level(row, teu, self.measure) for _, row in steps)
        uses = tuple((what, row) for what, row in steps if fuzzy(row, "capacity"))
        late = closes is not None and hours > closes
        yield Priced(freight + teu * per_teu, kg, level, hours, legs, uses, late, freight, charge, surcharges, rows)


def space_of(sailing, way):
    """What a departure takes. Those that differ in their last part alone, the capacity, are one vehicle or stretch."""
    if trip := sailing.instant and sailing.row.get("trip"):
        return "vehicle", trip, way[0], sailing.instant, str(fuzzy(sailing.row, "capacity"))
    return (*way, sailing.instant)


def shares_room(what, other):
    return what == other or (what[0] in ("vehicle", "stretch") and what[:-1] == other[:-1])


def room_of(row, level, measure):
    low, likely, high = fuzzy(row, "capacity")
    if measure == "credibility":
        measure, level = ("possibility", 2 * level) if level <= 0.5 else ("necessity", 2 * level - 1)
    sure, hoped = (likely, high) if measure == "possibility" else (low, likely)
    return hoped - exact(level) * (hoped - sure)


def usable(routes, level):
    return [route for route in routes if route.reliability >= exact(level) - Fraction(1, 10**9) and route.reliability]


def front(routes, level, with_time=False):
    """Of routes with one point, the most reliable and then the earliest."""
    best = []
    for route in sorted(
        usable(routes, level), key=lambda one: (one.cost, one.kg, with_time * one.hours, -one.reliability, one.hours)
    ):
        if not any(other.kg <= route.kg and (not with_time or other.hours <= route.hours) for other in best):
            best.append(route)
    return best


def at_every_level(routes, with_time=False):
    return [route for level in {one.reliability for one in routes} for route in front(routes, level, with_time)]


def joining_on_time(listing, level, with_time=False):
    """What joins a plan whose recommendation would be late, the cheapest first."""
    on_time = [route for route in usable(listing.routes(), level) if not route.late]
    others = [] if listing.order["penalty_cost_per_teu_h"] else at_every_level(on_time, with_time)
    return front(on_time, level)[:1] + others


def listed(oracle, every, route):
    """The listing's route with these legs at these times."""

    def hour(text):
        moment = datetime.fromisoformat(text)
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - oracle.start).total_seconds() / 3600

    ways = [tuple(leg[name] for name in ("from", "to", "mode", "service")) for leg in route["legs"]]
    times = pytest.approx([hour(leg[name]) for leg in route["legs"] for name in ("departs", "arrives")], abs=1e-3)
    return next(
        one
        for one in every
        if [leg[:4] for leg in one.legs] == ways and [float(time) for leg in one.legs for time in leg[4:]] == times
    )
