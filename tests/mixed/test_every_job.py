"""Every job on studies that mix all features, against a listing of every route: its figures, and its claims."""

from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import combinations
from random import Random
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from best_plans import Plans
from co2_studies import chosen_kg, drawn, percentiles
from hypothesis import settings
from late_listing import Late
from mixed_studies import LEVEL, mixed

import freightfront as ff
from freightfront.model.doors import slots
from freightfront.optimize.search import engine
from freightfront.optimize.sharing import pool
from freightfront.planning.ranges.draws import Draws
from listing import fuzzy
from studies import study
from timed_listing import Listing, front, usable

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
NUMBERS = range(int(0.4 * settings().max_examples))
NEVER_TOGETHER = [{"split", "fixed charges"}]


def near(value):
    return pytest.approx([float(one) for one in value] if isinstance(value, list) else float(value), rel=1e-8, abs=2e-3)


@cache
def loaded(number):
    return study(mixed(number).tables)


def total(route):
    return route.cost + route.charge


def test_each_pair_of_features_occurs(monkeypatch):
    """A pair that the studies below lack is looked for in further ones, which are checked here."""
    features = [mixed(number).features for number in NUMBERS]
    assert set().union(*features) == set(mixed(0).feature_is_there)
    pairs = map(set, combinations(sorted(set().union(*features)), 2))
    missing = [pair for pair in pairs if pair not in NEVER_TOGETHER and not any(pair <= one for one in features)]
    for number in range(len(NUMBERS), len(NUMBERS) + 300):
        if missing and (rest := [pair for pair in missing if not pair <= mixed(number).features]) != missing:
            missing = rest
            test_one_order(number)
            with monkeypatch.context() as patch:
                test_the_book(number, patch)
    assert missing == []


def test_stale_emissions_on_timetabled_links_would_be_seen(monkeypatch):
    true, wrong = engine.weights_of, 0
    for number in NUMBERS:
        features = mixed(number).features
        if {"timetable", "changed emission"} <= features and features.isdisjoint({"milp", "dated scenario"}):
            stale = loaded(number).network.terms.expected_kg_per_teu
            monkeypatch.setattr(engine, "weights_of", lambda shipment, kg=stale: true(shipment)._replace(kg=kg))
            try:
                check_front(mixed(number), loaded(number))
            except AssertionError:
                wrong += 1
    assert wrong >= 2


@pytest.mark.parametrize("number", NUMBERS)
def test_one_order(number):
    checks = check_front, check_route, check_earliest_arrival, check_carbon, check_ranges, check_plan, check_on_time
    for check in checks:
        check(mixed(number), loaded(number))


@pytest.mark.parametrize("number", NUMBERS)
def test_the_book(number, monkeypatch):
    if mixed(number).is_large:  # It then takes the ways that are meant for hundreds of orders.
        monkeypatch.setattr(pool, "_FEW_LOTS", 0)
        monkeypatch.setattr(slots, "_FEW_LINKS", 0)
        monkeypatch.setattr(slots, "_FEW_SHARE", 0)
    for check in (check_book, check_compare, check_allocate):
        check(mixed(number), loaded(number))


def test_a_books_ranges_are_the_same_without_the_doors_of_other_orders(monkeypatch):
    numbers = [number for number in NUMBERS if {"doors", "uncertain factors"} <= mixed(number).features]

    def ranges():
        return [ff.book(loaded(one), workers=1, **mixed(one).keywords).to_dict()["ranges"] for one in numbers]

    whole = ranges()
    monkeypatch.setattr(slots, "_FEW_LINKS", 0)
    monkeypatch.setattr(slots, "_FEW_SHARE", 0)
    assert any(whole)
    assert ranges() == whole


def check_front(case, ours):
    keywords = case.keywords | {"confidence": [LEVEL, 1], "engine": case.engine}
    for found in ff.front(ours, "O0", **keywords).to_dict()["fronts"]:
        listed = front(case.every_route, found["confidence"])
        for name, figure in (("cost", "cost"), ("emissions_kg", "kg"), ("freight_price", "freight")):
            if name != "freight_price" or len({route[:2] for route in case.every_route}) == len(case.every_route):
                assert [route[name] for route in found["routes"]] == near([getattr(one, figure) for one in listed])


def check_route(case, ours):
    keywords, kg = case.keywords | {"engine": case.engine}, sorted(route.kg for route in case.routes)
    for cap in (None, float(kg[len(kg) // 3]) + 1e-4):
        least = min(total(route) for route in case.routes if cap is None or route.kg <= cap)
        assert ff.route(ours, "O0", emission_cap=cap, **keywords).to_dict()["total_cost"] == near(least)
    if kg[0] > 0.1:
        with pytest.raises(ff.NoRouteError, match="the greenest emits") as refusal:
            ff.route(ours, "O0", emission_cap=float(kg[0]) - 0.05, **keywords)
        assert refusal.value.details["nearest_emissions_kg"] == near(kg[0])


def check_earliest_arrival(case, ours):
    listing = case.listing(arrive_by=None)
    hours = float(min(route.hours for route in usable(listing.routes(), LEVEL)))
    if hours < 1:
        return
    zone = ZoneInfo(listing.of_node(listing.order["destination"], "timezone", "UTC"))
    too_soon = (listing.start + timedelta(hours=hours - 0.5)).astimezone(zone).replace(tzinfo=None, microsecond=0)
    with pytest.raises(ff.NoRouteError, match="The earliest arrival is") as refusal:
        ff.route(ours, "O0", arrive_by=too_soon, **case.keywords)
    earliest = datetime.fromisoformat(refusal.value.details["earliest_arrival"])
    assert (earliest.replace(tzinfo=earliest.tzinfo or UTC) - listing.start) / timedelta(hours=1) == near(hours)


def check_carbon(case, ours):
    if not (leading := float(case.listing().leading_price)):
        return
    prices, routes = [0, leading / 7, leading, 5 * leading], case.routes
    cap, allowance = (
        float(sorted(kg)[len(routes) // 2]) + 1e-4
        for kg in ([r.kg for r in routes], [1000 * r.charge / leading for r in routes])
    )
    found = ff.carbon(ours, "O0", prices=prices, emission_cap=cap, allowance=allowance, **case.keywords).to_dict()
    best = [min(route.cost + route.charge * price / leading for route in routes) for price in prices]
    assert [row["total_cost"] for row in found["prices"]] == near(best)
    allowed = leading * allowance / 1000
    assert [policy["route"]["cost"] + policy["carbon_payment"] for policy in found["policies"]] == near(
        [
            min(route.cost for route in routes),
            min(map(total, routes)),
            min(route.cost for route in routes if route.kg <= cap),
            min(map(total, routes)) - allowed,
            min(route.cost + max(0, route.charge - allowed) for route in routes),
        ]
    )


def check_ranges(case, ours):
    """Against solving each draw anew, among all routes."""
    found, listing, routes = ff.carbon(ours, "O0", target=0.1, **case.keywords), case.listing(), case.routes
    ranges, draws = found.to_dict()["ranges"], Draws(5000)
    emitted, charged = drawn(listing, routes, draws.quantiles)
    start, kg = (chosen_kg(routes, emitted, charged, price) for price in (0, float(listing.leading_price)))
    if ranges is None:
        assert kg == near([kg[0]] * len(kg))
        return
    assert ranges["exact"]
    assert ranges["emissions_kg"] == near(percentiles(kg))
    assert ranges["cut_share"] == pytest.approx(
        percentiles(1 - kg / np.where(start, start, 1) - (start == 0)), abs=1e-9
    )
    curves = found._carbon.ranges.curves
    for price in (30, 1000, 20_000, 1e6):
        assert curves.kg_at(price * 1.0123) == pytest.approx(chosen_kg(routes, emitted, charged, price * 1.0123))


def check_plan(case, ours):
    found, routes, order = ff.plan(ours, "O0", **case.keywords).to_dict(), case.routes, case.changed["orders"][0]
    by_label = {label: option["route"] for option in found["options"] for label in option["labels"]}
    on_time, first = [route.cost for route in routes if not route.late], found["options"][0]["route"]
    if not any(route["dodges_storage"] for route in found["routes"]):
        assert by_label["cheapest"]["cost"] == near(min(route.cost for route in routes))
        assert by_label["greenest"]["emissions_kg"] == near(min(route.kg for route in routes))
    if "cheapest on time" in by_label or (first["hours_late"] and on_time):
        assert by_label["cheapest on time"] in [option["route"] for option in found["options"][:3]]
        assert (by_label["cheapest on time"]["cost"], by_label["cheapest on time"]["hours_late"]) == (
            near(min(on_time)),
            0,
        )
    if on_time and not order["penalty_cost_per_teu_h"]:
        assert not first["hours_late"]
    assert any("is on time." in text for text in found["warnings"]) == (not on_time)
    for step in found["sensitivity"]:
        totals = list(map(total, usable(case.every_route, step["confidence"])))
        assert step["total_cost"] == (near(min(totals)) if totals else None)


def check_on_time(case, ours):
    if "on time" not in case.features:
        return
    late = Late(case.listing(), LEVEL)
    chances = [late.on_time(route) for route in case.routes]
    for least in {0.9, round(sorted(chances)[len(chances) // 2] - 1e-4, 5), round(max(chances) - 1e-4, 5)}:
        if least <= 0:
            continue
        punctual = [route for route, chance in zip(case.routes, chances, strict=True) if chance >= least - 1e-7]
        keywords = case.keywords | {"on_time": least}
        answer = ff.front(ours, "O0", **keywords).to_dict()
        [found] = answer["fronts"]
        assert found["complete"]
        for name, figure in (("cost", "cost"), ("emissions_kg", "kg")):
            assert [one[name] for one in found["routes"]] == near(
                [getattr(one, figure) for one in front(punctual, LEVEL)]
            )
        if not punctual:
            assert answer["no_route"]["best_on_time_chance"] == pytest.approx(max(chances), abs=2e-4)
            continue
        best = ff.route(ours, "O0", **keywords).to_dict()
        assert best["total_cost"] == near(min(map(total, punctual)))
        if safer := best["next_safer"]:
            costs = [
                r.cost
                for r, chance in zip(case.routes, chances, strict=True)
                if chance >= safer["least_on_time_chance"] - 1e-7
            ]
            assert (safer["route"] and safer["route"]["cost"]) == (near(min(costs)) if costs else None)
    if punctual := late.punctual(case.routes, 0.5):
        options = ff.plan(ours, "O0", on_time=0.5, **case.keywords).to_dict()["routes"]
        assert min(one["cost"] for one in options if one["candidate"]) == near(min(route.cost for route in punctual))


def best_alone(tables, measure):
    """By order, of equals the greener."""
    every = ((order, usable(Listing(tables, order, measure).routes(), LEVEL)) for order in tables["orders"])
    return {order["order"]: min(routes, key=lambda one: (total(one), one.kg)) for order, routes in every if routes}


def check_book(case, ours):
    found = ff.book(ours, workers=1, **case.keywords).to_dict()
    totals = {row["order"]: row["route"]["cost"] + row["carbon_charge"] for row in found["orders"] if row["route"]}
    assert totals == {name: near(total(route)) for name, route in best_alone(case.changed, case.measure).items()}


def check_compare(case, ours):
    if not case.scenario:
        return
    before, after = (best_alone(tables, case.measure) for tables in (case.base, case.changed))
    base, scenario = ff.compare(ours, None, LEVEL, measure=case.measure, avoid=case.avoid, workers=1).to_dict()[
        "scenarios"
    ]
    assert [base["total_cost"], scenario["total_cost"]] == near(
        [sum(map(total, one.values())) for one in (before, after)]
    )
    change = sum(total(after[name]) - total(before[name]) for name in before.keys() & after.keys())
    assert scenario["causes"]["total_cost"] == near(change)
    changed = {row["change"] for row in case.tables["scenarios"]}
    if "volume" not in changed:
        assert scenario["causes"]["volume"] == 0
    if not scenario["switches"] and "time" not in changed:
        assert scenario["causes"]["rerouting"] == near(0)


def check_allocate(case, ours):
    if case.split and any(order["teu"] % 1 for order in case.changed["orders"]):
        return
    plans = Plans(case.changed, LEVEL, case.measure, case.split)
    keywords = case.keywords | {"split": case.split, "gap": 0, "workers": 1}
    aims = plans.stranded, plans.cost + plans.charge
    if differs_by_day(case.changed):
        with pytest.raises(ff.InputError, match="different capacities on their days"):
            ff.allocate(ours, **keywords)
        return
    found, (stranded, least) = ff.allocate(ours, points=3, **keywords).to_dict(), plans.least(*aims)
    assert [found["stranded_teu"], found["total_cost"], found["gap"]] == near([stranded, least, 0])
    assert all(point["emissions_kg"] >= found["least_emissions_kg"] - 1e-3 for point in found["front"])
    check_worth(found, plans, stranded, least)

    cap = round(0.8 * found["emissions_kg"], 2) + 0.003
    capped = ff.allocate(ours, points=1, emission_cap=cap, **keywords).to_dict()
    assert [capped["stranded_teu"], capped["total_cost"]] == near(plans.least(*aims, most_kg=cap))

    share = Random(found["total_cost"]).choice([0.02, 0.1, 0.5])
    aimed, [least_kg] = (
        ff.allocate(ours, points=1, target=share, **keywords).to_dict(),
        plans.least(plans.kg, most_stranded=stranded),
    )
    target = aimed["target"]
    assert target["least_kg"] <= least_kg + 1e-3
    if any("out of reach" in note for note in aimed["notes"]):
        assert least_kg > (1 - share) * target["start_kg"]
    if target["is_reached"]:
        assert aimed["emissions_kg"] <= (1 - share) * target["start_kg"] + 1e-3


def differs_by_day(tables):
    """With no timetable, the orders would share capacities that are not the same on their days."""
    capacities = [
        sorted(
            (row.get("service", ""), row.get("node", ""), str(fuzzy(row, "capacity")))
            for row in one["links"] + one["transfers"]
        )
        for one in tables.get("by_day", {}).values()
    ]
    return not any(row.get("is_written_out") for row in tables["links"]) and any(
        one != capacities[0] for one in capacities
    )


def check_worth(found, plans, stranded, least):
    """A saving that is named can be had, and none is missed that room for one more order would bring."""
    aims, largest = (plans.stranded, plans.cost + plans.charge), max(choice[1] for choice in plans.choices)
    for load in found["loads"]:
        places = [place for place in plans.rooms if is_place_of(load, *place)]
        if len(places) != 1 or load["strands_teu"]:
            assert not load["strands_teu"] or (stranded and load["estimated_worth_per_teu"] is None)
            continue
        if worth := load["estimated_worth_per_teu"]:
            if load["capacity_teu"] >= largest:  # The listing has no route for an order that is larger than the room.
                _, better = plans.least(*aims, more_room={places[0]: load["more_room_teu"]})
                assert least - better >= worth * load["more_room_teu"] - 1e-3
        elif (lack := largest + load["teu"] - int(load["capacity_teu"] + 1e-6)) > 0:
            assert plans.least(*aims, more_room={places[0]: lack}) == near([stranded, least])


def is_place_of(load, what, is_shared):
    if is_shared is not True or load["kind"] == "transfer":
        return is_shared is True and what == (load.get("node"), load.get("from_mode"), load.get("to_mode"))
    departs = load["departs"] and datetime.fromisoformat(load["departs"])
    return what == (
        load["from"],
        load["to"],
        load["mode"],
        load["service"],
        departs and departs.replace(tzinfo=departs.tzinfo or UTC),
    )
