"""Random keeps, accepts, cancels, changes and replans, against a count of its own."""

from collections import Counter
from datetime import datetime, timedelta
from random import Random

import pytest
from hypothesis import settings

import freightfront as ff

CAPACITY = {"barge": 30, "rail": 20}
LINE = {
    "links": """
        from,to,mode,distance_km,time_h,cost_per_teu,capacity
        A,H,barge,200,24,50,30
        H,B,rail,500,10,200,20
        A,B,rail,700,16,300,20""",
    "departures": "from,to,mode,departs,days\nA,H,barge,12:00,Mon Thu\nH,B,rail,18:00,Tue Fri\nA,B,rail,20:00,Wed",
    "transfers": "from_mode,to_mode,fixed_hours\nbarge,rail,2",
}


class Trade:
    def __init__(self, shop, seed):
        self.shop, self.random, self.now = shop, Random(seed), datetime(2027, 2, 26, 9)
        self.statuses, self.prices, self.ways, self.teu = {}, {}, {}, {}
        self.shares, self.changes, self.seen = {}, ["change,value,mode,on"], Counter()
        shop.write(**LINE)

    def loads(self):
        loads = Counter()
        for reference, legs in self.ways.items():
            loads.update({(leg["from"], leg["mode"], leg["departs"][:10]): self.teu[reference] for leg in legs})
        return loads

    def capacity(self, departure):
        _, mode, day = departure
        return CAPACITY[mode] * self.shares.get((mode, day), 1)

    def some(self, status):
        return self.random.choice([name for name, own in self.statuses.items() if own == status] or [None])

    def keep(self):
        name, teu = f"Q{len(self.statuses)}", self.random.choice([4, 7, 10, 15])
        start, end = self.random.choice(["AB", "AB", "AH", "HB"])
        self.shop.keep(
            name, teu, origin=start, destination=end, departure=self.now + timedelta(self.random.randint(1, 4))
        )
        self.statuses[name], self.teu[name] = "open", teu

    def accept(self):
        if not (name := self.some("open")):
            return
        offers, loads = self.shop.offers(self.now), self.loads()
        option = self.random.choice(offers.show(name).to_dict()["options"])
        used = [(leg["from"], leg["mode"], leg["departs"][:10]) for leg in option["legs"]]
        fits = all(loads[one] + self.teu[name] <= self.capacity(one) for one in used)
        try:
            offers.accept(name, option["name"])
        except ff.NoRouteError as refusal:
            cause = refusal.details["cause"]
        else:
            cause = "booked"
            self.statuses[name], self.ways[name], self.prices[name] = "booked", option["legs"], option["freight_price"]
        assert cause != ("filled" if fits else "booked")
        self.seen[cause] += 1

    def cancel(self):
        if name := self.some("booked"):
            self.shop.offers(self.now).cancel(name)
            self.statuses[name] = "cancelled"
            del self.ways[name]

    def change(self):
        ahead = sorted(one for one in self.loads() if one[2] > f"{self.now:%Y-%m-%d}")
        if not ahead:
            return
        _, mode, day = self.random.choice(ahead)
        change, value, share = self.random.choice([("cancelled", "", 0), ("capacity", "-50%", 0.5), ("time", "+9", 1)])
        self.shares[mode, day] = self.shares.get((mode, day), 1) * share
        self.changes.append(f"{change},{value},{mode},{day}")
        self.shop.write(changes="\n".join(self.changes))

    def replan(self):
        before = self.loads()
        found = self.shop.replan(self.now, apply=True)
        assert found.keys() == self.ways.keys()
        for name, one in found.items():
            legs, kept = self.shop.offers(self.now).show(name).to_dict()["route"]["legs"], one["legs_kept"]
            assert [leg["departs"] for leg in legs[:kept]] == [leg["departs"] for leg in self.ways[name][:kept]]
            assert all(leg["departs"] >= self.now.isoformat() for leg in legs[kept:])
            assert one["rebooked"] == one["broken"]  # There is always a later week.
            self.ways[name] = legs
            self.seen[one["cause"]] += 1
        for departure, teu in self.loads().items():
            has_left = departure[2] <= f"{self.now:%Y-%m-%d}"
            assert teu <= max(self.capacity(departure), before[departure] if has_left else 0)
        assert not any(one["broken"] for one in self.shop.replan(self.now).values())

    def step(self):
        acts = {self.keep: 8, self.accept: 8, self.cancel: 1, self.change: 3, self.replan: 2}
        self.random.choices(list(acts), list(acts.values()))[0]()
        self.now += timedelta(hours=self.random.choice([0, 1, 6]))
        listed = self.shop.offers(self.now).list().to_dict()["offers"]
        assert {one["reference"]: one["status"] for one in listed} == self.statuses
        assert all(one["freight_price"] == self.prices.get(one["reference"], one["freight_price"]) for one in listed)


@pytest.mark.parametrize("seed", range(settings().max_examples // 33))
def test_no_departure_is_overfull_by_our_doing_and_no_booking_is_lost(shop, seed):
    trade = Trade(shop, 2 * seed + shop.ledger.startswith("postgresql"))
    for _ in range(70):
        trade.step()
    trade.replan()
    assert trade.seen["booked"] >= 5
    assert trade.seen.keys() & {"cancelled", "room", "missed"}
