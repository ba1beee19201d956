"""Switch prices and policies, against the MILP and a listing of every route."""

from itertools import pairwise

import pytest
from hypothesis import assume, given

import freightfront as ff
import listing
from networks import random_tables, seeds
from studies import ARTICLE, CASES, points, services, settings, study


def by_milp(loaded, order, price, cap=None):
    return ff.route(loaded, order, carbon_price=price, emission_cap=cap, engine="milp").to_dict()["route"]


@pytest.fixture(params=["article", "corridor"])
def case(request, corridor):
    return (ff.load(ARTICLE), "A") if request.param == "article" else (corridor, "C01")


def test_the_milp_switches_at_each_price(case):
    steps = ff.carbon(*case).to_dict()["steps"]
    assert len(steps) > 2
    for before, after in pairwise(steps):
        for factor, step in ((1 - 1e-6, before), (1 + 1e-6, after)):
            assert points([by_milp(*case, after["from_price_per_tonne"] * factor)]) == points([step["route"]])


def test_each_policy_against_the_milp_around_each_switch(case):
    steps = ff.carbon(*case).to_dict()["steps"]
    limit = steps[1]["route"]["emissions_kg"]
    for price in (step["from_price_per_tonne"] * factor for step in steps[1:] for factor in (1 - 1e-6, 1 + 1e-6)):
        for kg in (limit - 0.01, limit + 0.01):
            policies = ff.carbon(*case, carbon_price=price, emission_cap=kg).to_dict()["policies"]
            free, taxed, capped = by_milp(*case, 0), by_milp(*case, price), by_milp(*case, 0, kg)
            assert points(policy["route"] for policy in policies[:4]) == points([free, taxed, capped, taxed])
            # An offset's optimum is the capped one, or else pays for its excess as a trader would.
            offset, traded = (
                policy["route"]["cost"] + policy["carbon_payment"] for policy in (policies[4], policies[3])
            )
            assert traded - 1e-6 <= offset <= capped["cost"] + 1e-6
            assert taxed["emissions_kg"] < kg or offset == pytest.approx(traded)


@given(seeds)
def test_each_policy_is_the_best_of_all_routes(seed):
    tables = random_tables(seed)
    every = [route for route in listing.every_route(tables) if route.reliability >= 0.25]
    assume(every)
    price, kg = 900, float(every[seed % len(every)].kg)
    payments = {
        "none": lambda emitted: 0,
        "tax": lambda emitted: 0.9 * emitted,
        "cap": lambda emitted: 0 if emitted <= kg + 1e-7 else float("inf"),
        "cap_and_trade": lambda emitted: 0.9 * (emitted - kg),
        "offset": lambda emitted: 0.9 * max(0, emitted - kg),
    }
    for policy in ff.carbon(study(tables), confidence=0.25, carbon_price=price, allowance=kg).to_dict()["policies"]:
        pays, route = payments[policy["policy"]], policy["route"]
        assert policy["carbon_payment"] == pytest.approx(pays(route["emissions_kg"]), abs=1e-9)
        assert route["cost"] + policy["carbon_payment"] == pytest.approx(
            min(r.cost + pays(float(r.kg)) for r in every), abs=1e-6
        )


TWO = study(services((10000, 25500), (15108.8, 13100), settings=settings(currency="EUR")))


@pytest.mark.parametrize(
    ("price", "verdict"),
    [
        (100, "this charge costs 2,550.00 EUR and cuts nothing; the first cut comes at 412 EUR per tonne"),
        (412, "this charge cuts 12.4 t"),
        (0, "No carbon price is set; the first cut comes at 412"),
    ],
)
def test_verdicts(price, verdict):
    assert verdict in ff.carbon(TWO, carbon_price=price).to_dict()["verdict"]


def test_one_route_and_a_hidden_one():
    assert ff.carbon(study(services((1, 1)))).to_dict()["verdict"].startswith("No price cuts anything")
    result = ff.carbon(CASES / "hidden-compromise").to_dict()
    assert (len(result["steps"]), len(result["unreachable"])) == (2, 1)


def test_targets_prices_and_a_cap_that_nothing_meets():
    result = ff.carbon(TWO, target="30%", prices="0,100,500", emission_cap=5).to_dict()
    assert result["target"] == pytest.approx({"share": 0.3, "price_per_tonne": 412, "reached_share": 12400 / 25500})
    assert [(row["total_cost"], row["carbon_charge"]) for row in result["prices"]] == [
        (10000, 0),
        (12550, 2550),
        pytest.approx((21658.8, 6550)),
    ]
    assert (result["policies"][2]["route"], result["policies"][2]["carbon_payment"]) == (None, None)
    assert ff.carbon(TWO, target=0.6).to_dict()["target"]["price_per_tonne"] is None


def test_switch_prices_by_confidence():
    for level in ff.carbon(ARTICLE).to_dict()["by_confidence"][::3]:
        steps = ff.carbon(ARTICLE, confidence=level["confidence"]).to_dict()["steps"]
        assert level["switch_prices_per_tonne"] == [step["from_price_per_tonne"] for step in steps[1:]]
