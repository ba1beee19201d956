"""The oracles for delays, on the routes of `timed_listing`: a simulation, and exact chances by recursion. Uses no
product code."""

from copy import deepcopy
from datetime import timedelta
from fractions import Fraction
from functools import cache
from math import inf
from random import Random

import numpy as np
from door_studies import may_take
from scipy.linalg import expm

from timed_listing import usable


def with_delays(tables, seed):
    """On modes, links and departures. Some means are nearly equal, and some legs are always late."""
    random, tables = Random(seed + 2), deepcopy(tables)

    def figures():
        return {"on_time": random.choice([0, 0.4, 0.7, 0.9, 1]), "delay_h": random.choice([0.5, 4, 4.00001, 20, 77])}

    for row in tables["modes"]:
        row |= figures()
    for row in (*tables["links"], *tables.get("departures", [])):
        row |= {name: value for name, value in figures().items() if random.random() < 0.2}
    return tables


def delay_changes(tables, number):
    """Rows for the scenario."""
    random, mode = Random(f"later {number}"), tables["links"][0]["mode"]
    rows = [{"change": "on_time", "value": "0.3", "mode": mode}, {"change": "delay", "value": "9"}]
    return [{"scenario": "s", **row} for row in rows if random.random() < 0.6]


def with_window_end(tables, hours):
    def ending(order):
        end = order["departure"] + timedelta(hours=hours)
        return order | {"window_end": end, "window_start": order["window_start"] and min(order["window_start"], end)}

    return tables | {"orders": list(map(ending, tables["orders"]))}


@cache
def later_than(delays, hours):
    """The chance that these delays add up to more: the cargo passes through them as through a Markov chain."""
    if hours < 0 or not delays:
        return float(hours < 0)

    def entering(first):
        shares, passing = np.zeros(len(delays)), 1.0
        for at in range(first, len(delays)):
            shares[at], passing = passing * delays[at][0], passing * (1 - delays[at][0])
        return shares

    rates = np.array([(entering(at + 1) - np.eye(len(delays))[at]) / mean for at, (_, mean) in enumerate(delays)])
    return float((entering(0) @ expm(rates * float(hours))).sum())


class Late:
    """Cargo that misses a departure falls back on those with room at this level."""

    def __init__(self, listing, level):
        self.listing, self.level, order = listing, level, listing.order
        due = order.get("window_end") or order.get("arrive_by")
        self.due = due and listing.hour(due, order["destination"])
        timed = [one for one in listing.sailings if one.leaves is not None and may_take(one.row, order)]
        self.open = [one for one in timed if self.has_room(one.row, one.leaves)]

    def has_room(self, row, leaves=None):
        """And a rate for the order's boxes: it is priced as a route of one step that no deadline rules out."""
        legs = () if leaves is None else ((row["from"], row["to"], row["mode"], row["service"], leaves, leaves),)
        return bool(usable(self.listing.priced(self.listing.order, -(10**6), 0, legs, [(None, row)]), self.level))

    def delay(self, sailing):
        row = self.listing.modes[sailing.row["mode"]] | sailing.row
        return ((1 - row["on_time"], row["delay_h"]),) if row.get("on_time", 1) < 1 else ()

    def plan(self, route):
        def fits(one, leg):
            way = tuple(one.row[name] for name in ("from", "to", "mode", "service"))
            return way == leg[:4] and (one.leaves is None or (one.leaves, one.leaves + one.hours) == leg[4:])

        return [next(one for one in self.listing.sailings if fits(one, leg)) for leg in route.legs]

    def aboard(self, came_on):
        """The departures for which cargo stays where it is."""
        if came_on is None or not (trip := came_on.row.get("trip")):
            return []
        onward = [
            one
            for one in self.listing.sailings
            if (one.row.get("trip"), one.row["from"]) == (trip, came_on.row["to"])
            and one.leaves >= came_on.leaves + came_on.hours
        ]
        return [one for one in onward if one.leaves == min(other.leaves for other in onward)]

    def handling(self, plan, at):
        """Before a leg, or after the last."""
        came = plan[at - 1].row["mode"] if at else "origin"
        node, goes = (
            (plan[at].row["from"], plan[at].row["mode"]) if at < len(plan) else (plan[-1].row["to"], "destination")
        )
        row = self.listing.change(node, came, goes)
        if 0 < at < len(plan) and plan[at] in self.aboard(plan[at - 1]) and (row is None or not self.has_room(row)):
            return inf
        return self.listing.handling_hours(row)

    def wishes(self, planned, came_on):
        """The departures in the order in which cargo wants them, each with the last hour at which it can be ready."""
        lane = [one for one in self.open if all(one.row[name] == planned.row[name] for name in ("from", "to", "mode"))]
        lane.sort(key=lambda one: (one.leaves + one.hours, self.delay(one)))
        aboard = self.aboard(came_on)
        return [(one, inf if one in aboard else one.closes) for one in (planned, *lane)]

    def on_time(self, route):
        plan, known = self.plan(route), {}

        def from_leg(at, came_on, now, delays):
            if (key := (at, id(came_on), now, delays)) not in known:
                known[key] = worked_out(at, came_on, now + self.handling(plan, at), delays)
            return known[key]

        def worked_out(at, came_on, ready, delays):
            if at == len(plan):
                return 1 - later_than(delays, self.due - ready)
            if (planned := plan[at]).leaves is None:
                return from_leg(at + 1, None, ready + planned.hours, delays + self.delay(planned))
            chance, left = 0.0, 1.0
            for one, latest in self.wishes(planned, came_on):
                misses = 0.0 if latest == inf else later_than(delays, latest - ready)
                if misses < left:
                    chance += (left - misses) * from_leg(at + 1, one, one.leaves + one.hours, self.delay(one))
                    left = misses
            return chance

        return from_leg(0, None, Fraction(0), ())

    def punctual(self, routes, least):
        return [route for route in usable(routes, self.level) if self.on_time(route) >= least - 1e-7]

    def simulated(self, route, runs):
        """For each run: its hour of arrival, and whether it caught every planned departure."""
        random, plan, sailings = np.random.default_rng(1), self.plan(route), self.listing.sailings
        now, came_on, kept = np.zeros(runs), np.full(runs, -1), np.ones(runs, bool)

        def drawn(sailing):
            return sum(
                (random.random(runs) < late) * random.exponential(mean, runs) for late, mean in self.delay(sailing)
            )

        for at, planned in enumerate(plan):
            ready = now + float(self.handling(plan, at))
            if planned.leaves is None:
                now, came_on = ready + float(planned.hours) + drawn(planned), np.full(runs, -1)
                continue
            now, taken = np.full(runs, inf), np.full(runs, -1)
            for before in np.unique(came_on).tolist():
                for one, latest in self.wishes(planned, sailings[before] if before >= 0 else None):
                    if (takes := (came_on == before) & (taken < 0) & (ready <= float(latest) + 1e-9)).any():
                        now = np.where(takes, float(one.leaves + one.hours) + drawn(one), now)
                        taken[takes] = sailings.index(one)
            came_on, kept = taken, kept & (taken == sailings.index(planned))
        return now + float(self.handling(plan, len(plan))), kept
