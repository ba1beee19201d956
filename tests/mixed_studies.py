"""The one generator of small random studies that mixes every feature. A new feature joins it, and its oracle."""

from copy import deepcopy
from datetime import timedelta
from functools import cache, cached_property
from itertools import count
from random import Random

from co2_studies import narrowed_price, with_fuel_supply, with_ranges
from door_studies import PLACES, doors_typed_out, something_to_avoid, with_doors
from edits import edited, random_rows, spelled_out
from late_listing import delay_changes, with_delays
from rate_studies import surcharge_rows, with_rates
from vessels import dated_rows, on_each_day, with_vessels, with_voyages, written_out

from listing import link_figures
from networks import random_tables, random_timed_tables, with_boxes
from studies import settings
from timed_listing import Listing, front, usable

LEVEL = 0.5
_MOST_ROUTES = 400
_SUBJECTS = ("cost", "time", "capacity", "emission", "handling_cost", "volume", "carbon_price", "on_time", "delay")


class Mixed:
    """A study's `tables`, the `keywords` to solve it with, and what the oracles need."""

    def __init__(self, number, attempt):
        """The number settles which features there are, so that none grows rare where attempts are thrown away."""
        seed, wishes = 1000 * number + attempt, Random(number)
        random = Random(seed)

        def often(share=0.5):
            return wishes.random() < share

        self.split, self.is_large, self.engine = often(0.3), often(0.3), "milp" if often(0.3) else "search"
        self.measure = wishes.choice(["possibility", "possibility", "necessity", "credibility"])
        tables = _with_rivals((random_timed_tables if often(0.75) else random_tables)(seed), random)
        has_calls, has_changes, has_dated_scenario = often(0.4), often(0.4), often(0.3)
        tables = with_vessels(with_voyages(tables, random), random) if has_calls else tables
        tables = _with_book(tables, random, hours_allowed=often(0.3) and random.choice([50, 200]))
        if often():
            tables = with_boxes(tables, seed, fixed=not self.split)
        at_rates = Random(f"rates {number}")
        has_rates, changes_a_surcharge = at_rates.random() < 0.45, at_rates.random() < 0.6
        tables = with_rates(tables, random, per_order=not self.split) if has_rates else tables
        given = {"carbon_price_per_tonne": wishes.choice([0, 3000, 20_000]), "margin": wishes.choice([0, 0.12])}
        tables["settings"] = [*tables.get("settings", []), *settings(**given)]
        co2 = Random(f"co2 {number}")
        tables = with_ranges(tables, co2) if co2.random() < 0.6 else tables
        tables = with_fuel_supply(tables, co2, co2.choice(["all", "in use"])) if co2.random() < 0.7 else tables
        at_doors = Random(f"doors {number}")
        tables = with_doors(tables, random) if at_doors.random() < 0.4 else tables
        self.avoid = something_to_avoid(tables, random) if at_doors.random() < 0.3 else None
        has_delays = Random(f"delays {number}").random() < 0.6
        tables = with_delays(tables, seed) if has_delays else tables
        rows = _large_changes(spelled_out(tables), random, wishes) if often(0.85) else []
        rows += delay_changes(tables, number) if rows and has_delays else []
        if rows and has_rates and changes_a_surcharge:
            rows.insert(random.randint(0, len(rows)), {"scenario": "s", **surcharge_rows(random)[0]})
        rows += [narrowed_price(tables, co2)] if rows and co2.random() < 0.35 else []
        self.tables, self.scenario = tables | {"scenarios": rows}, "s" if rows else None
        self.base = spelled_out(doors_typed_out(tables, self.avoid))
        if not (has_calls or has_changes or has_dated_scenario):
            self.changed = edited(self.base, rows)
            return
        self.tables["orders"][-1]["departure"] += timedelta(1)
        plain = written_out(spelled_out(self.tables))
        always = self.tables["changes"] = dated_rows(plain, random) if has_changes else []
        if always and has_rates and changes_a_surcharge:
            always += [
                row | {"until": str(tables["orders"][0]["departure"].date() + timedelta(2))}
                for row in surcharge_rows(random)
            ]
        rows += [{"scenario": "s", **row} for row in dated_rows(plain, random) if rows and has_dated_scenario]
        plain = written_out(spelled_out(doors_typed_out(self.tables, self.avoid)))
        self.base, self.changed = on_each_day(plain, always), on_each_day(plain, always + rows)

    @property
    def is_telling(self):
        """Its first order has a choice, with not too many routes to list, and the scenario alters the answer."""
        if len(self.every_route) > _MOST_ROUTES or len(best := front(self.every_route, LEVEL)) < 2:
            return False
        before = front(Listing(self.base, measure=self.measure).routes(), LEVEL) if self.scenario else []
        return [route.legs for route in best] != [route.legs for route in before]

    @property
    def keywords(self):
        return {"confidence": LEVEL, "measure": self.measure, "scenario": self.scenario, "avoid": self.avoid}

    @cached_property
    def every_route(self):
        """Of the first order, under the scenario."""
        return self.listing().routes()

    @property
    def routes(self):
        return usable(self.every_route, LEVEL)

    def listing(self, order=None, **changes):
        return Listing(self.changed, (order or self.changed["orders"][0]) | changes, self.measure)

    @property
    def features(self):
        return {name for name, is_there in self.feature_is_there.items() if is_there}

    @property
    def feature_is_there(self):
        """As the tables have them, and not as they were meant."""
        tables, given = self.tables, {row["setting"]: row["value"] for row in self.tables["settings"]}

        def has(table, *columns):
            return any(row.get(column) for row in tables.get(table, []) for column in columns)

        found = {
            "timetable": has("departures", "departs"),
            "trips": has("departures", "trip"),
            "calls": has("calls", "vessel"),
            "changes": has("changes", "change"),
            "dated scenario": has("scenarios", "on", "until"),
            "zones": has("nodes", "timezone"),
            "waiting": has("nodes", "waiting_cost_per_teu_h") or given.get("waiting_cost_per_teu_h"),
            "handling at the ends": any(row["from_mode"] == "origin" for row in tables["transfers"]),
            "storage": has("orders", "window_start") and has("orders", "storage_cost_per_teu_h"),
            "window end": has("orders", "window_end"),
            "deadline": has("orders", "arrive_by"),
            "unserved cost": has("orders", "unserved_cost_per_teu"),
            "boxes": has("orders", "boxes_20", "boxes_40"),
            "fixed charges": has("links", "cost_per_order", "minimum_cost"),
            "rates": has("rates", "amount"),
            "special boxes": has("orders", "40RF", "45HC"),
            "changed surcharge": has("scenarios", "charge") or has("changes", "charge"),
            "margin": given["margin"],
            "carbon price": given["carbon_price_per_tonne"],
            "uncertain factors": has("links", "emission_max") or has("modes", "emission_max"),
            "price on fuel in use": given.get("carbon_scope") == "in use",
            "narrowed carbon price": any(
                row["change"] == "carbon_price" and row.keys() & {"service", "from", "node"}
                for row in tables["scenarios"]
            ),
            "another measure": self.measure != "possibility",
            "doors": PLACES.keys() & {order[end] for order in tables["orders"] for end in ("origin", "destination")},
            "direct": has("modes", "direct_km"),
            "avoid": self.avoid,
            "delays": has("modes", "delay_h"),
            "on time": has("modes", "delay_h") and has("orders", "window_end", "arrive_by"),
            "split": self.split,
            "large book": self.is_large,
            "milp": self.engine == "milp",
        }
        changed = {row["change"] for row in tables["scenarios"]}
        return found | {f"changed {subject}": subject in changed for subject in _SUBJECTS}


@cache
def mixed(number):
    return next(study for attempt in count() if (study := Mixed(number, attempt)).is_telling)


def _with_rivals(tables, random):
    """A second link beside the first two, on the same timetable, and a little worse, so that a change can tip them."""
    tables, modes = deepcopy(tables), {row["mode"]: row for row in tables["modes"]}
    for row in tables["links"][:2]:
        rate, kg, _ = link_figures(row, modes)
        own = {"service": f"r{row['service']}", "mode": random.choice([row["mode"], *modes])}
        terms = {"cost_per_teu": float(rate + 1), "emission": round(float(kg) / row["distance_km"] + 0.1, 6)}
        tables["links"].append({name: value for name, value in row.items() if "emission" not in name} | own | terms)
        departures = tables.get("departures", [])
        departures += [one | own for one in departures if one["service"] == row["service"]]
    return tables


def _with_book(tables, random, hours_allowed):
    """A few orders that compete for the space."""
    first, orders = tables["orders"][0], []
    first = first | {"arrive_by": first["departure"] + timedelta(hours=hours_allowed) if hours_allowed else None}
    for number in range(random.randint(2, 4)):
        own = {"order": f"O{number}", "teu": random.randint(2, 7)}
        if number and random.random() < 0.3:
            own["unserved_cost_per_teu"] = random.choice([2, 9, 40, 10**5])
        if number and random.random() < 0.2:
            own["origin"] = "B"
        orders.append(first | own)
    for row in tables["links"]:
        if "capacity_max" not in row and random.random() < 0.5:
            row |= {"capacity_min": 6, "capacity_likely": random.randint(6, 12), "capacity_max": 14}
    return tables | {"orders": orders}


def _large_changes(tables, random, wishes):
    rows = random_rows(tables, random.getrandbits(32))
    rival, mode = (
        random.choice([row for row in tables["links"] if row["service"][0] == "r"])["service"],
        random.choice(tables["links"])["mode"],
    )
    for share, row in (
        (0.5, {"change": "emission", "value": "-90%", "service": rival}),
        (0.3, {"change": "cost", "value": "-70%", "service": rival}),
        (0.4, {"change": "carbon_price", "value": random.choice(["0", "9000", "60000"]), "mode": mode}),
    ):
        if wishes.random() < share:
            rows.append({"scenario": "s", **row})
    return rows
