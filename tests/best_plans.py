"""The oracle for larger books: one integer programme over every listed route, in SciPy. Uses no product code."""

from math import inf

import numpy as np
from assignments import units_of
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import lil_array

from timed_listing import Listing, room_of, shares_room, usable


class Plans:
    def __init__(self, tables, level, measure, split):
        self.choices, self.counts, self.rooms = [], [], {}
        is_timed = bool(tables.get("departures") or any(row.get("is_written_out") for row in tables["links"]))
        for order in tables["orders"]:
            listing, units = Listing(tables, order, measure), units_of(order, split)
            for unit in [one for at, one in enumerate(units) if one not in units[:at]]:
                lot, teu, price = len(self.counts), unit["teu"], order.get("unserved_cost_per_teu")
                self.counts.append(units.count(unit))
                self.choices.append((lot, teu, teu if price is None else 0, teu * (price or 0), 0, 0, ()))
                for route in usable(listing.routes(unit), level):
                    places = []
                    for what, row in route.uses:
                        is_shared = not is_timed or (len(what) == 5 and what[4] is not None)
                        places.append((what, is_shared or order["order"]))
                        self.rooms[places[-1]] = float(room_of(row, level, measure))
                    self.choices.append((lot, teu, 0, route.cost, route.charge, route.kg, places))
        self.stranded, self.cost, self.charge, self.kg = np.array([one[2:6] for one in self.choices], float).T
        # On one vehicle, each capacity holds the cargo that is booked on it or on a lower one.
        self._holding = {
            place: [
                other
                for other, more in self.rooms.items()
                if shares_room(place[0], other[0]) and place[1] == other[1] and more >= room
            ]
            for place, room in self.rooms.items()
        }

    def least(self, *aims, most_kg=inf, most_stranded=inf, more_room=None):
        """The least of each aim in turn. `more_room` adds TEU by place."""
        row_of = {place: len(self.counts) + at for at, place in enumerate(self.rooms)}
        matrix = lil_array((len(self.counts) + len(row_of), len(self.choices)))
        for at, (lot, teu, *_, places) in enumerate(self.choices):
            matrix[lot, at] = 1
            for place in places:
                for holding in self._holding[place]:
                    matrix[row_of[holding], at] = teu
        rooms = [room + (more_room or {}).get(place, 0) + 1e-6 for place, room in self.rooms.items()]
        rules = [
            LinearConstraint(matrix, self.counts + [0] * len(rooms), self.counts + rooms),
            LinearConstraint([self.kg, self.stranded], ub=[most_kg, most_stranded + 1e-6]),
        ]
        found = []
        for aim in aims:
            solved = milp(aim, constraints=rules, integrality=1, options={"mip_rel_gap": 0, "presolve": False})
            found.append(float(aim @ np.rint(solved.x)))
            rules.append(LinearConstraint(aim, ub=found[-1] + 1e-6))
        return found
