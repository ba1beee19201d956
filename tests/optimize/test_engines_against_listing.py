"""Both engines and both Pareto methods against a listing of every route."""

import threading
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import freightfront as ff
import listing
from freightfront.optimize.search import backend
from networks import measures, random_streets, random_tables, seeds, with_boxes
from studies import study

ENGINES = pytest.mark.parametrize("engine", ["search", "milp"])


def assert_same(found, wanted, every):
    """The same points and reliabilities, and legs that really come to them."""
    by_legs = {route.legs: route for route in every}
    listed = [by_legs[tuple(tuple(leg.values())[:4] for leg in route["legs"])] for route in found]
    assert [route[:3] for route in listed] == [route[:3] for route in wanted]
    for said, route in zip(found, listed, strict=True):
        figures = said["cost"], said["emissions_kg"], said["reliability"]
        assert figures == pytest.approx(tuple(map(float, route[:3])), rel=1e-12, abs=1e-8)


@ENGINES
@given(seeds, measures)
def test_epsilon_gives_the_whole_front(engine, seed, measure):
    tables = random_tables(seed)
    every = listing.every_route(tables, measure)
    for front in ff.front(study(tables), confidence=[0.1, 0.5, 1], engine=engine, measure=measure).to_dict()["fronts"]:
        wanted = listing.front(every, front["confidence"])
        assert (front["complete"], front["engine"]) == (True, engine)
        assert_same(front["routes"], wanted, every)
        assert [route["supported"] for route in front["routes"]] == [
            route in listing.corners(wanted) for route in wanted
        ]


@ENGINES
@given(seeds)
def test_box_rates_and_fixed_charges(engine, seed):
    tables = with_boxes(random_tables(seed), seed)
    every = listing.every_route(tables)
    [front] = ff.front(study(tables), confidence=0.2, engine=engine).to_dict()["fronts"]
    assert_same(front["routes"], listing.front(every, 0.2), every)
    for route in front["routes"]:
        boxes = sum(cost * tables["orders"][0][f"boxes_{feet}"] for feet, cost in route["cost_per_box"].items())
        assert boxes == pytest.approx(route["cost"])


@ENGINES
@given(seeds, measures)
def test_weighted_gives_every_corner_with_its_range(engine, seed, measure):
    tables = random_tables(seed)
    every = listing.every_route(tables, measure)
    result = ff.front(study(tables), confidence=[0.2, 0.6], method="weighted", engine=engine, measure=measure)
    for front in result.to_dict()["fronts"]:
        whole = listing.front(every, front["confidence"])
        wanted = listing.corners(whole)
        assert_same(front["routes"], wanted, every)
        for said, corner in zip(front["routes"], wanted, strict=True):
            spans = whole[-1].cost - whole[0].cost or 1, whole[0].kg - whole[-1].kg or 1
            for weight in said["lambda_range"]:
                scores = {route: weight * route.cost / spans[0] + (1 - weight) * route.kg / spans[1] for route in whole}
                assert scores[corner] == pytest.approx(min(scores.values()), rel=1e-9)


@ENGINES
@given(seeds, st.sampled_from([0, 500, 1000, 30000]), st.none() | st.integers(0, 5))
def test_route_has_the_least_total_cost_within_the_cap(engine, seed, price, cap_at):
    tables = random_tables(seed)
    every = listing.every_route(tables)
    front = listing.front(every, 0.3)
    cap = front[cap_at % len(front)].kg if front and cap_at is not None else None
    keywords = {
        "confidence": 0.3,
        "carbon_price": price,
        "emission_cap": cap if cap is None else float(cap),
        "engine": engine,
    }
    if not front:
        with pytest.raises(ff.NoRouteError):
            ff.route(study(tables), **keywords)
        return
    allowed = [route for route in front if cap is None or route.kg <= cap]
    best = min(allowed, key=lambda route: (route.cost + price * route.kg / 1000, route.kg))
    answer = ff.route(study(tables), **keywords).to_dict()
    assert_same([answer["route"]], [best], every)
    assert answer["total_cost"] == pytest.approx(float(best.cost + price * best.kg / 1000))


@ENGINES
@given(seeds, measures)
def test_all_gives_the_exact_steps(engine, seed, measure):
    tables = random_tables(seed)
    every = listing.every_route(tables, measure)
    wanted = []
    for level in sorted({route.reliability for route in every if route.reliability} | {Fraction(1)}):
        front = listing.front(every, level)
        if wanted and wanted[-1][1] == front:
            wanted.pop()
        wanted.append((level, front))
    steps = ff.front(study(tables), confidence="all", engine=engine, measure=measure).to_dict()["fronts"]
    assert [step["confidence"] for step in steps] == pytest.approx([float(level) for level, _ in wanted])
    for step, (_, front) in zip(steps, wanted, strict=True):
        assert_same(step["routes"], front, every)


@given(seeds, measures)
def test_no_route_names_the_highest_confidence_and_the_largest_volume(seed, measure):
    tables = random_tables(seed)
    tables["orders"][0]["teu"] = 13
    every = listing.every_route(tables, measure)
    reason = ff.front(study(tables), confidence=0.9, measure=measure).to_dict()["no_route"]
    if listing.front(every, 0.9):
        assert reason is None
    elif not every:
        assert reason["cause"] == "not_connected"
    else:
        assert (reason["highest_confidence"] or 0) == pytest.approx(float(max(route.reliability for route in every)))
        for extra, fits in ((-1e-6, True), (1e-6, False)):
            smaller = tables["orders"][0] | {"teu": reason["largest_teu"] + extra}
            assert bool(listing.front(listing.every_route(tables, measure, smaller), 0.9)) == fits


@given(seeds)
def test_the_kernel_gives_the_same_bits_compiled_and_interpreted(seed):
    loaded, answers = study(random_tables(seed)), []
    for compiled in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(backend, "is_compiled", lambda links, compiled=compiled: compiled)
            answers.append(ff.front(loaded, confidence="all", engine="search").to_dict())
    assert answers[0] == answers[1]


@given(seeds, st.sampled_from(["all", [0.1, 0.3, 0.5, 0.7, 0.9, 1]]))
def test_levels_solved_ahead_on_threads_are_the_same(seed, levels):
    loaded = study(random_tables(seed))
    alone = ff.front(loaded, confidence=levels).to_dict()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("freightfront.optimize.search.ahead.WORTH_THREADS_S", 0)
        patch.setattr("os.cpu_count", lambda: 3)
        backend.compiled()
        assert ff.front(loaded, confidence=levels).to_dict() == alone
    assert not [thread for thread in threading.enumerate() if "ThreadPool" in thread.name]


@given(seeds, measures, st.booleans())
def test_chains_and_dead_ends_lose_no_route(seed, measure, boxes):
    tables = random_streets(seed)
    tables = with_boxes(tables, seed) if boxes else tables
    every = listing.every_route(tables, measure)
    for front in ff.front(study(tables), confidence=[0.1, 0.9], measure=measure).to_dict()["fronts"]:
        assert front["complete"]
        assert_same(front["routes"], listing.front(every, front["confidence"]), every)
