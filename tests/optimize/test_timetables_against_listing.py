"""Both engines, on random timetables, against a listing of every route on every departure."""

import json
from dataclasses import replace
from datetime import UTC, datetime

import highspy
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import freightfront as ff
import listing
import timed_listing
from freightfront.optimize.search import backend
from networks import measures, random_timed_tables, seeds, with_boxes
from studies import TIMED_CASES, link, points, study
from studies import tables as plain_tables
from timed_listing import Listing, listed

ENGINES = pytest.mark.parametrize("engine", ["search", "milp"])
FEWER = settings(max_examples=settings().max_examples // 3)


def assert_same(oracle, every, found, wanted, timed=True):
    figures = 4 if timed else 3
    twins = [listed(oracle, every, route) for route in found]
    assert sorted(route[:figures] for route in twins) == sorted(route[:figures] for route in wanted)
    for said, route in zip(found, twins, strict=True):
        reported = said["cost"], said["emissions_kg"], said["reliability"], said["transit_hours"]
        assert reported == pytest.approx(tuple(map(float, route[:4])), rel=1e-11, abs=1e-7)
        assert sum(said["cost_breakdown"].values()) == pytest.approx(said["cost"])


def check_fronts(engine, seed, measure, with_time):
    tables = random_timed_tables(seed) if seed % 3 else with_boxes(random_timed_tables(seed), seed)
    assume(tables["departures"])
    oracle = Listing(tables, measure=measure)
    every = oracle.routes()
    result = ff.front(study(tables), confidence=[0.1, 0.9], engine=engine, measure=measure, with_time=with_time)
    for front in result.to_dict()["fronts"]:
        assert (front["complete"], front["engine"]) == (True, engine)
        assert_same(oracle, every, front["routes"], timed_listing.front(every, front["confidence"], with_time))


@given(seeds, measures, st.booleans())
def test_the_search_gives_the_whole_front(seed, measure, with_time):
    check_fronts("search", seed, measure, with_time)


@given(seeds, measures)
def test_the_bounds_for_large_networks_lose_no_route(seed, measure):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("freightfront.optimize.search.engine._GUIDED_FROM_ARRIVALS", 0)
        check_fronts("search", seed, measure, with_time=False)


@FEWER
@given(seeds, measures, st.booleans())
def test_the_milp_gives_the_whole_front(seed, measure, with_time):
    check_fronts("milp", seed, measure, with_time)


@ENGINES
@FEWER
@given(seeds, st.booleans())
def test_handling_deadlines_and_time_need_no_timetable(engine, seed, with_time):
    tables = random_timed_tables(seed) | {"departures": []}
    oracle, loaded = Listing(tables), study(tables)
    every, timed = oracle.routes(), with_time or loaded.network.has_end_handling or tables["orders"][0]["arrive_by"]
    [front] = ff.front(loaded, confidence=0.2, engine=engine, with_time=with_time).to_dict()["fronts"]
    assert_same(oracle, every, front["routes"], timed_listing.front(every, 0.2, with_time), timed)


@ENGINES
@FEWER
@given(seeds, st.sampled_from([0, 500, 30000]))
def test_route_carbon_and_book_read_their_answers_off_that_front(engine, seed, price):
    tables = random_timed_tables(seed)
    front = timed_listing.front(Listing(tables).routes(), 0.3)
    assume(front)
    best = min(front, key=lambda route: (route.cost + price * route.kg / 1000, route.kg))
    loaded, keywords = study(tables), {"confidence": 0.3, "carbon_price": price, "engine": engine}
    routes = (
        ff.route(loaded, **keywords).to_dict()["route"],
        ff.book(loaded, **keywords).to_dict()["orders"][0]["route"],
    )
    assert points(routes) == [pytest.approx((float(best.cost), float(best.kg)))] * 2
    assert sum(step["cost"] for step in routes[0]["timeline"]) == pytest.approx(
        sum(routes[0]["cost_breakdown"][part] for part in ("travel", "transfer", "waiting"))
    )
    if engine == "search":
        steps = [step["route"] for step in ff.carbon(loaded, **keywords).to_dict()["steps"]]
        assert points(steps) == [pytest.approx((float(one.cost), float(one.kg))) for one in listing.corners(front)]


@FEWER
@given(seeds, st.booleans())
def test_a_plans_candidates_and_its_route_on_time(seed, with_time):
    tables = random_timed_tables(seed)
    every = timed_listing.usable(Listing(tables).routes(), 0.2)
    assume(every)
    wanted = timed_listing.at_every_level(every, with_time)
    result = ff.plan(study(tables), confidence=0.2, with_time=with_time).to_dict()
    labelled = [option["route"] for option in result["options"] if "cheapest on time" in option["labels"]]
    added = timed_listing.joining_on_time(Listing(tables), 0.2, with_time)
    if labelled or result["options"][0]["route"]["hours_late"]:
        assert points(labelled) == [pytest.approx((float(one.cost), float(one.kg))) for one in added[:1]]
        wanted += added
    found = sorted(
        (round(cost, 6), round(kg, 6)) for cost, kg in points(one for one in result["routes"] if one["candidate"])
    )
    assert found == [
        pytest.approx((float(cost), float(kg)), abs=1e-5) for cost, kg, *_ in sorted({one[:4] for one in wanted})
    ]


@given(seeds)
def test_with_no_route_the_cause_is_true(seed):
    tables = random_timed_tables(seed)
    assume(not timed_listing.front(Listing(tables).routes(), 0.9))
    why = ff.front(study(tables), confidence=0.9).to_dict()["no_route"]
    order = tables["orders"][0] | {"arrive_by": None}
    unhurried = timed_listing.usable(Listing(tables, order).routes(), 0.9)
    assert (why["cause"] == "arrive_by") == bool(unhurried)
    if why["cause"] == "horizon":
        tables["settings"][0]["value"] = why["horizon_days_needed"]
        unhurried = timed_listing.usable(Listing(tables, order).routes(), 0.9)
    if why["cause"] in ("arrive_by", "horizon"):
        arrival = datetime.fromisoformat(why["earliest_arrival"])
        hours = (arrival.replace(tzinfo=arrival.tzinfo or UTC) - Listing(tables).start).total_seconds() / 3600
        assert hours == pytest.approx(float(min(route.hours for route in unhurried)), abs=1e-3)
    elif every := Listing(tables).routes():
        assert (why["highest_confidence"] or 0) == pytest.approx(float(max(route.reliability for route in every)))


@FEWER
@given(seeds)
def test_a_saved_model_has_the_same_optimum_on_its_own(tmp_path_factory, seed):
    tables, path = (
        random_timed_tables(seed),
        tmp_path_factory.mktemp("model") / ("model.lp" if seed % 2 else "model.mps"),
    )
    front = timed_listing.front(Listing(tables).routes(), 0.3)
    assume(front)
    ff.route(study(tables), confidence=0.3, carbon_price=2000, write_model=path)
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_feasibility_tolerance", 1e-9)
    solver.readModel(str(path))
    solver.run()
    best = min(route.cost + 2 * route.kg for route in front)
    assert solver.getInfo().objective_function_value == pytest.approx(float(best), rel=1e-6, abs=1e-3)


@FEWER
@given(seeds, st.booleans())
def test_the_timed_kernel_gives_the_same_bits_compiled_and_interpreted(seed, with_time):
    loaded, answers = study(random_timed_tables(seed)), []
    for compiled in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(backend, "is_compiled", lambda links, compiled=compiled: compiled)
            answers.append(ff.front(loaded, confidence="all", engine="search", with_time=with_time).to_dict())
    assert answers[0] == answers[1]


@ENGINES
@pytest.mark.parametrize("case", sorted(path.parent.name for path in TIMED_CASES.glob("*/expected.json")))
def test_case(case, engine):
    for entry in json.loads((TIMED_CASES / case / "expected.json").read_text()):
        for kind, fields in (("front", 2), ("front_with_time", 3)):
            result = ff.front(
                TIMED_CASES / case, entry["order"], entry["confidence"], engine=engine, with_time=fields == 3
            )
            found = [
                (*points([one])[0], one["transit_hours"])[:fields] for one in result.to_dict()["fronts"][0]["routes"]
            ]
            assert found == [pytest.approx(tuple(point), abs=1e-3) for point in entry[kind]]


@pytest.mark.parametrize("engine", ["search", "milp", "nsga2"])
@pytest.mark.parametrize("trip", [None, "t"])
def test_departures_of_one_link_may_differ_in_their_emissions(engine, trip):
    rows = [("A", "B", "12:00", 100), ("B", "Z", "16:00", 100), ("B", "Z", "16:00", 150)]
    departures = [
        {"from": start, "to": end, "mode": "rail", "departs": at, "days": "Mon", "cost_per_teu": rate, "trip": trip}
        for start, end, at, rate in rows
    ]
    loaded = study(plain_tables([link("A", "B"), link("B", "Z")], departures=departures))
    terms = loaded.network.terms
    dirtier = terms.with_rows((terms.tail == 1) & (terms.cost_per_teu == 100), {"emission_kg_per_teu_km": 0.5})
    changed = replace(loaded, network=replace(loaded.network, terms=dirtier))
    [front] = ff.front(changed, confidence=0.8, engine=engine).to_dict()["fronts"]
    assert points(front["routes"]) == [(2000, 700), (2500, 400)]
