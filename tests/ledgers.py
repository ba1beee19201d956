"""A small study on disk with its ledger, for tests of offers and bookings."""

from textwrap import dedent

import freightfront as ff

PASSWORD = "s3cret-Word"
BEFORE = "2027-02-24 10:00"
TUESDAY, FRIDAY, NEXT_TUESDAY = "2027-03-03T04:00:00", "2027-03-06T04:00:00", "2027-03-10T04:00:00"
"""When the trains that leave on these days arrive."""
ONE_TRAIN = {
    "modes": "mode,speed_kmh,emission\nroad,50,0.8\nrail,50,0.2\nbarge,10,0.3\nsea,30,0.1",
    "links": "from,to,mode,distance_km,time_h,cost_per_teu,capacity\nA,B,rail,500,10,200,40",
    "departures": "from,to,mode,departs,days\nA,B,rail,18:00,Tue Fri",
    "settings": "setting,value\ncurrency,EUR",
}


class Shop:
    def __init__(self, folder, ledger):
        self.folder, self.ledger = folder, ledger
        folder.mkdir()
        self.write(**ONE_TRAIN)

    def write(self, **tables):
        """None takes a table away."""
        for name, text in tables.items():
            file = self.folder / f"{name}.csv"
            file.unlink() if text is None else file.write_text(dedent(text).strip() + "\n", "utf-8")
        self._study = None

    @property
    def study(self):
        self._study = self._study or ff.load(self.folder)
        return self._study

    def asked(self, teu=10, **keywords):
        journey = {"origin": "A", "destination": "B", "teu": teu, "departure": "2027-03-01 07:00"}
        return ({} if "order" in keywords else journey) | {"ledger": self.ledger} | keywords

    def keep(self, reference, teu=10, **keywords):
        return ff.plan(self.study, keep=True, reference=reference, date="2027-02-22", **self.asked(teu, **keywords))

    def offers(self, now=BEFORE):
        return ff.offers(self.study, ledger=self.ledger, now=now)

    def book(self, reference, teu=10, route=None, **keywords):
        self.keep(reference, teu, **keywords)
        return self.offers().accept(reference, route).to_dict()

    def route(self, teu, **keywords):
        return ff.route(self.study, **self.asked(teu, **keywords)).to_dict()["route"]

    def statuses(self, now=BEFORE, **keywords):
        return {one["reference"]: one["status"] for one in self.offers(now).list(**keywords).to_dict()["offers"]}

    def replan(self, now=BEFORE, **keywords):
        return {one["reference"]: one for one in self.offers(now).replan(**keywords).to_dict()["bookings"]}

    def command(self, *words):
        """Its arguments, for `offers`."""
        return ["offers", words[0], self.folder, *words[1:], "--ledger", self.ledger, "--now", BEFORE, "--json"]
