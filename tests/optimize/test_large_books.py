"""The ways for large books: against a MILP of the tests' own, and on small books against every assignment."""

from functools import cache
from random import Random

import numpy as np
import pytest
from assignments import Assignments, random_book
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, milp

import freightfront as ff
from freightfront.optimize.search import backend
from freightfront.optimize.sharing import haste, pool
from networks import seeds
from studies import capacity, link, order, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
LANES, ORDERS_EACH, ROOM = 6, 11, 50


@cache
def lanes():
    """Each has a road, and two services that are greener, mostly dearer, and too small for all."""
    random, links, orders, choices = Random(4), [], [], []
    for lane in range(LANES):
        ways = [
            ("road", 100, 1.0),
            *((mode, random.randint(90, 160), random.randint(1, 5) / 10) for mode in ("rail", "water")),
        ]
        for mode, cost, emission in ways:
            room = {} if mode == "road" else capacity(ROOM, ROOM, ROOM)
            links.append(link("A", f"Z{lane}", mode, cost_per_teu=cost, emission=emission, **room))
        for _ in range(ORDERS_EACH):
            teu = random.randint(7, 29)
            choices += [
                (len(orders), 3 * lane + at, teu, teu * way[1], teu * 100 * way[2]) for at, way in enumerate(ways)
            ]
            orders.append(order(f"O{len(orders)}", teu=teu) | {"destination": f"Z{lane}"})
    return study(tables(links, orders)), np.array(choices).T


def least(aim, most_kg=np.inf):
    """A plan's cost or kg, and a bound on it."""
    whose, way, teu, cost, kg = lanes()[1]
    rows = [
        LinearConstraint(whose == np.unique(whose)[:, None], 1, 1),
        LinearConstraint(teu * (way == np.unique(way[way % 3 > 0])[:, None]), ub=ROOM),
        LinearConstraint(kg, ub=most_kg + 1e-6),
    ]
    aims = {"cost": cost, "kg": kg}
    return milp(aims[aim], constraints=rows, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 1e-3}).fun


def test_each_point_is_within_one_percent_and_the_last_is_the_greenest():
    answer, least_kg = ff.allocate(lanes()[0], points=4, workers=1).to_dict(), least("kg")
    assert len(answer["front"]) == 4
    assert answer["least_emissions_kg"] <= least_kg + 1e-6
    assert answer["front"][-1]["emissions_kg"] <= 1.001 * least_kg
    for point in answer["front"]:
        assert point["gap"] <= 0.01
        assert point["cost"] / (1 + point["gap"]) <= least("cost", point["emissions_kg"]) + 1e-3


def test_a_cap_that_only_the_greenest_plans_meet_strands_nothing():
    cap = 1.001 * least("kg")
    answer = ff.allocate(lanes()[0], points=1, emission_cap=cap, gap="1%", workers=1).to_dict()
    assert (answer["stranded_teu"], answer["complete"]) == (0, True)
    assert answer["emissions_kg"] <= cap
    assert answer["lower_bound"] <= least("cost", cap) + 1e-3


@pytest.mark.parametrize(("most_moves", "third"), [(100, 102), (10**6, 500)], ids=["searching", "not searching"])
def test_annealing_finds_routes_in_the_room_that_the_others_leave(monkeypatch, most_moves, third):
    """Each train takes one order. All start with the first and the road, and one round of tolls adds the next."""
    trains = [link("A", "Z", service=f"train {at}", cost_per_teu=100 + at, capacity=10) for at in range(3)]
    road, orders = link("A", "Z", "road", cost_per_teu=500, emission=0.1), [order(f"O{at}") for at in range(4)]
    monkeypatch.setattr(pool, "_FEW_LOTS", 0)
    for name, value in {"_MOST_MOVES": most_moves, "_MOST_SEARCHES": 0, "_MOST_PROOFS": 1}.items():
        monkeypatch.setattr(haste, name, value)
    anneal, costs = haste._anneal, []
    monkeypatch.setattr(haste, "_anneal", lambda *both: (anneal(*both), costs.append(both[1].best.cost)))
    ff.allocate(study(tables([road, *trains], orders)), points=1, workers=1)
    assert costs[0] == 10 * (100 + 101 + third + 500)


@pytest.mark.parametrize("on_the_road", [0, 20], ids=["placed anew", "by chains of moves"])
def test_the_room_that_a_move_frees_adds_to_the_worth(on_the_road):
    """With 4 TEU more on the train, an order leaves the barge for it, and there 12 TEU then take the place of 10."""
    links = [
        link("A", "Z", "rail", cost_per_teu=100, capacity=4),
        link("A", "Z", "water", cost_per_teu=150, capacity=14),
        link("A", "Z", "road", cost_per_teu=200),
    ]
    orders = [order(f"O{at}", teu=teu) for at, teu in enumerate([4, 4, 10, 12, *[40] * on_the_road])]
    loads = ff.allocate(study(tables(links, orders)), gap=0, points=1).to_dict()["loads"]
    [train] = [load for load in loads if load["teu"] == 4]
    assert (train["more_room_teu"], train["estimated_worth_per_teu"]) == pytest.approx((4, (4 * 50 + 2 * 50) / 4))


def test_annealing_gives_the_same_plans_compiled_as_in_python(monkeypatch):
    monkeypatch.setattr(pool, "_FEW_LOTS", 0)
    links = [
        link("A", "Z", "road"),
        *(link("A", "Z", mode, cost_per_teu=150, **capacity(40, 40, 40)) for mode in ("rail", "water")),
    ]
    ours, run, ends = study(tables(links, [order(f"O{teu}", teu=teu) for teu in range(11, 30, 3)])), backend.run, {}

    def noted(function, links, *arguments):
        if function.__name__ != "make_moves":
            return run(function, links, *arguments)
        with monkeypatch.context() as patch:
            patch.setattr(backend, "is_compiled", lambda links: compiled)
            run(function, links, *arguments)
        return ends.setdefault(compiled, []).append(arguments[1].units.tolist())

    monkeypatch.setattr(backend, "run", noted)
    for compiled in (False, True):
        ff.allocate(ours, points=3, workers=1)
        assert ends[compiled]
    assert len(set(map(tuple, ends[True]))) > 1
    assert ends[False] == ends[True]


@settings(max_examples=settings().max_examples // 4)
@given(seeds, st.booleans(), st.sampled_from([0, 900]), st.sampled_from([100, 10**6]))
def test_every_bound_holds_for_every_assignment(seed, split, price, most_moves):
    content = random_book(seed, split, False)
    ours = study(content)
    assume(not ours.faulty_orders)
    plans = [
        (cost, kg) for left, cost, kg in Assignments(content, 0.7, "possibility", split).outcomes() or () if not left
    ]
    assume(plans)
    least_kg = float(min(kg for _, kg in plans))
    keywords = {"measure": "possibility", "split": split, "carbon_price": price, "gap": 0}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pool, "_FEW_LOTS", 0)
        patch.setattr(haste, "_MOST_MOVES", most_moves)
        answer = ff.allocate(ours, 0.7, points=4, **keywords).to_dict()
        capped = ff.allocate(ours, 0.7, points=1, emission_cap=least_kg + 0.003, **keywords).to_dict()
    assert answer["least_emissions_kg"] <= least_kg + 1e-3
    for point in answer["front"]:
        cheapest = float(min(cost for cost, kg in plans if kg <= point["emissions_kg"] + 1e-6))
        assert point["cost"] / (1 + point["gap"]) - 1e-3 <= cheapest <= point["cost"] + 1e-3
    total = min(float(cost) + price * float(kg) / 1000 for cost, kg in plans if kg <= least_kg + 0.003)
    assert (capped["stranded_teu"], capped["total_cost"]) == (0, pytest.approx(total, abs=1e-3))
