"""Each path of the search on the contracted network, as plain Python and compiled, against a listing of every route."""

from collections import Counter
from functools import cache
from random import Random
from types import SimpleNamespace

import pytest
from hypothesis import settings

import freightfront as ff
import listing
import timed_listing
from freightfront.optimize.pareto import front_with_time
from freightfront.optimize.search import backend
from freightfront.optimize.search.contracted import driver, kernel
from freightfront.optimize.search.workspace import FINISHED
from networks import random_mesh, random_streets, random_tables
from studies import study


@pytest.fixture(params=[False, True], ids=["interpreted", "compiled"])
def taken(request, monkeypatch):
    """Counts the ways in which searches end. Planes come after the first labels, as if the network were large."""
    counts, run = Counter(), backend.run

    def counting(function, links, *arguments):
        result = run(function, links, *arguments)
        if function is kernel.search:
            _, ask, ceiling, *_ = arguments
            counts[ask.compared, result] += 1
            counts[ask.compared, "planes"] += bool(len(ask.planes))
            counts[ask.compared, "gaps"] += bool(ceiling.next_open[0])
        return result

    monkeypatch.setattr(backend, "is_compiled", lambda links: request.param)
    monkeypatch.setattr(backend, "run", counting)
    monkeypatch.setattr(driver, "_MORE_PLANES", ((0.0, (0,)), (0.2, (-1, 1))))
    return counts


def cases():
    for seed in range(settings().max_examples):
        yield random_mesh(seed)
        if seed % 2:
            streets, [timed] = random_streets(seed), random_tables(seed)["orders"]
            ends = {end: streets["orders"][0][end] for end in ("origin", "destination")}
            yield streets | {"orders": [timed | ends | {"storage_cost_per_teu_h": seed % 3 / 100}]}


def assert_same(routes, wanted, names):
    found = [route[name] for route in routes for name in names]
    assert found == pytest.approx([float(one) for route in wanted for one in route[: len(names)]], rel=1e-11, abs=1e-8)


def test_windows_and_levels_lose_no_route(taken):
    for tables in cases():
        every = listing.every_route(tables)
        for front in ff.front(study(tables), confidence="all", engine="search").to_dict()["fronts"]:
            assert front["complete"]
            wanted = listing.front(every, front["confidence"])
            assert_same(front["routes"], wanted, ("cost", "emissions_kg", "reliability"))
    for compared in (kernel.LINEAR, kernel.WINDOW):
        assert min(taken[compared, way] for way in (FINISHED, "planes", "gaps")) >= 5, taken
    assert taken[kernel.LINEAR, kernel.ASTRAY] >= 5, taken


@cache
def fronts_with_time(seed):
    every = timed_listing.Listing(random_mesh(seed) | {"departures": [], "transfers": []}).routes()
    return {level: sorted(route[:4] for route in timed_listing.front(every, level, True)) for level in (0.1, 0.4, 1)}


def test_time_as_a_figure_loses_no_route(taken):
    for seed in range(settings().max_examples // 2):
        listed = fronts_with_time(seed)
        for front in ff.front(study(random_mesh(seed)), confidence=list(listed), with_time=True).to_dict()["fronts"]:
            wanted = listed[front["confidence"]]
            routes = sorted(
                front["routes"], key=lambda route: (round(route["cost"], 6), round(route["emissions_kg"], 6))
            )
            assert_same(routes, wanted, ("cost", "emissions_kg", "reliability", "transit_hours"))
    assert taken[kernel.WITH_TIME, FINISHED] >= 50, taken


@pytest.mark.parametrize("seed", range(20))
def test_the_front_with_time_is_what_comparing_all_pairs_gives(seed):
    random = Random(seed)
    points = [(*(random.randint(0, 5) for _ in range(2)), random.choice([0.5, 1])) for _ in range(60)]
    points = [(cost, kg, 10 - cost - kg + random.randint(0, 1), level) for cost, kg, level in points]
    routes = [
        SimpleNamespace(
            cost=cost + random.random() * 1e-9,
            emissions_kg=kg + random.random() * 1e-9,
            hours=hours + random.random() * 1e-9,
            reliability=level,
            point=(cost, kg, hours, level),
        )
        for cost, kg, hours, level in points
    ]

    def beats(one, other):
        no_worse = all(a <= b for a, b in zip(one[:3], other[:3], strict=True))
        return no_worse and (one[:3] != other[:3] or one[3] > other[3])

    wanted = {point for point in points if not any(beats(other, point) for other in points)}
    assert sorted(route.point for route in front_with_time(routes)) == sorted(wanted)
