"""The ledger on studies that mix all other features, against a listing of every route."""

from datetime import timedelta
from itertools import count

import pytest
from booked_listing import less_booked, sailings_of
from hypothesis import settings
from mixed_studies import LEVEL, mixed

import freightfront as ff
from studies import study
from timed_listing import Listing, front, usable

NUMBERS = range(int(0.25 * settings().max_examples))


def near(value):
    return pytest.approx(float(value), rel=1e-8, abs=6e-3)


def check(number, folder):
    """Books the first order. Gives the features that this booking has met."""
    case, ledger = mixed(number), folder / f"{number}.ledger"
    ours, order = study(case.tables), case.base["orders"][0]
    keywords, before = case.keywords | {"ledger": ledger}, order["departure"] - timedelta(3)
    try:
        ff.plan(ours, "O0", keep=True, reference="Q", date=before, **keywords | {"scenario": None})
    except ff.NoRouteError:
        return set()
    offers = ff.offers(ours, ledger=ledger, now=before)
    options = offers.show("Q").to_dict()["options"]
    option = max(options, key=lambda one: sum(bool(leg["closes"]) for leg in one["legs"]))
    offers.accept("Q", option["name"])
    assert [one["broken"] for one in offers.replan().to_dict()["bookings"]] == [False]
    timed = [leg for leg in option["legs"] if leg["closes"] or leg["stays_aboard"]]

    check_it_stays(case, ours, keywords, option)
    met = check_the_next_order(case, ours, keywords, timed, order["teu"])
    if timed:
        check_replanning(case, ledger, before, timed[0])
    return case.features if met and (timed or "timetable" not in case.features) else set()


def check_it_stays(case, ours, keywords, option):
    alone = keywords | {"scenario": None}
    [part] = ff.allocate(ours, points=1, split=case.split, workers=1, **alone).to_dict()["orders"][0]["parts"]
    for route in (part["route"], ff.book(ours, workers=1, **alone).to_dict()["orders"][0]["route"]):
        assert (route["freight_price"], route["arrival"]) == (near(option["freight_price"]), option["arrival"])
    for scenario in ff.compare(ours, workers=1, **keywords).to_dict()["scenarios"] if case.scenario else ():
        if causes := scenario["causes"]:
            parts = (causes[name] for name in ("rerouting", "rate_changes", "carbon_charge", "volume"))
            assert sum(parts) == near(causes["total_cost"])


def check_the_next_order(case, ours, keywords, timed, teu):
    """Under the scenario, unless that has moved the booked departures. False where the oracle cannot tell them."""
    for tables, scenario in ((case.changed, case.scenario), (case.base, None)):
        order = next((one for one in tables["orders"] if one["order"] == "O1"), None)
        listing = order and Listing(tables, order, case.measure)
        if listing and all(len(sailings_of(listing, leg)) == 1 for leg in timed):
            listing = less_booked(listing, [sailings_of(listing, leg)[0] for leg in timed], teu)
            [found] = ff.front(ours, "O1", engine=case.engine, **keywords | {"scenario": scenario}).to_dict()["fronts"]
            points = [(near(one.cost), near(one.kg), near(one.reliability)) for one in front(listing.routes(), LEVEL)]
            assert [(one["cost"], one["emissions_kg"], one["reliability"]) for one in found["routes"]] == points
            return True
    return False


def check_replanning(case, ledger, now, leg):
    cancelled = {name: leg[name] for name in ("from", "to", "service")} | {"on": leg["departs"][:16].replace("T", " ")}
    ours = study(case.tables | {"changes": [*case.tables.get("changes", []), cancelled | {"change": "cancelled"}]})
    listing = Listing(case.base, measure=case.measure)
    gone = {(one.instant, one.row["from"], one.row["to"], one.row["service"]) for one in sailings_of(listing, leg)}
    if any(one.row.get("trip") or "stretches" in one.row for one in sailings_of(listing, leg)):
        listing = None  # What else is cancelled with it is the timetable's matter.
    offers = ff.offers(ours, ledger=ledger, now=now)
    [found] = offers.replan(apply=True).to_dict()["bookings"]
    assert found["cause"] == "cancelled"
    assert offers.replan().to_dict()["bookings"][0]["broken"] == (found["route"] is None)
    if listing:
        listing.sailings = [
            one
            for one in listing.sailings
            if (one.instant, one.row["from"], one.row["to"], one.row["service"]) not in gone
        ]
        routes = usable(listing.routes(), LEVEL)
        if not listing.order["penalty_cost_per_teu_h"]:
            routes = [route for route in routes if not route.late] or routes
        best = min(routes, key=lambda route: (route.cost + route.charge, route.kg), default=None)
        assert (found["route"] and found["route"]["cost"]) == (best and near(best.cost))


def test_a_booking_meets_every_feature(tmp_path):
    met = set().union(*(check(number, tmp_path) for number in NUMBERS))
    for number in count(len(NUMBERS)):
        if not (missing := mixed(0).feature_is_there.keys() - met):
            break
        assert number < 200, missing
        if missing & mixed(number).features:
            met |= check(number, tmp_path)
