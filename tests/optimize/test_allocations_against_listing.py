"""`allocate` on random small books, against every possible assignment."""

import json
from collections import Counter
from datetime import UTC, datetime

import highspy
import pytest
from assignments import Assignments, random_book
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import freightfront as ff
from listing import exact
from networks import measures, seeds
from studies import TIMED_CASES, study
from timed_listing import Listing

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
FEWER = settings(max_examples=settings().max_examples // 6)
LEVEL = 0.7


def near(amount):
    return pytest.approx(float(amount), rel=1e-8, abs=1e-3)


def book(seed, split, measure="possibility", optional=True):
    tables = random_book(seed, split, optional)
    loaded, oracle = study(tables), Assignments(tables, LEVEL, measure, split)
    assume(not loaded.faulty_orders)
    outcomes = oracle.outcomes()
    assume(outcomes)
    return loaded, oracle, outcomes


def best(outcomes, price=0, cap=None):
    return min((left, cost + exact(price) * kg / 1000) for left, cost, kg in outcomes if cap is None or kg <= cap)


def audit(oracle, answer):
    """Each part is a route of the listing at its price, the parts add up, and together they fit."""
    loads, total = Counter(), 0
    for order, row in zip(oracle.tables["orders"], answer["orders"], strict=True):
        assert row["unserved_teu"] + sum(part["teu"] for part in row["parts"]) == order["teu"]
        assert oracle.split or len(row["parts"]) + bool(row["unserved_teu"]) == 1
        assert bool(row["reason"]) == bool(row["unserved_teu"])
        total += row["unserved_teu"] * order.get("unserved_cost_per_teu", 0)
        listing = Listing(oracle.tables, order, oracle.measure)
        for part in row["parts"]:
            cargo = order | {name: part[name] for name in ("teu", "boxes_20", "boxes_40") if name in order}
            route = _listed(listing, cargo, part["route"]["legs"])
            assert (part["route"]["cost"], part["route"]["emissions_kg"]) == (near(route.cost), near(route.kg))
            total += route.cost + exact(answer["carbon_price_per_tonne"]) * route.kg / 1000
            loads.update(dict.fromkeys(oracle.places(order, route), exact(part["teu"])))
    assert oracle.fits(loads)
    assert answer["total_cost"] == near(total)
    shared = sorted(teu for (_, owner), teu in loads.items() if owner is True)
    assert sorted(load["teu"] for load in answer["loads"] if load["capacity_teu"] is not None) == shared


def _listed(listing, cargo, legs):
    def hour(text):
        moment = datetime.fromisoformat(text)
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - listing.start).total_seconds() / 3600

    ways = [(leg["from"], leg["to"], leg["mode"], leg["service"]) for leg in legs]
    times = pytest.approx([hour(leg["departs"]) for leg in legs], abs=1e-3)
    return next(
        route
        for route in listing.routes(cargo)
        if [leg[:4] for leg in route.legs] == ways and [float(leg[4]) for leg in route.legs] == times
    )


@settings(max_examples=settings().max_examples * 2 // 3)
@given(seeds, st.booleans(), measures, st.sampled_from([0, 900]), st.sampled_from([None, None, 0.3, 0.8]))
def test_the_optimum_is_that_of_every_assignment(seed, split, measure, price, cap_share):
    loaded, oracle, outcomes = book(seed, split, measure)
    cap = cap_share and round(cap_share * float(min(outcomes)[2]), 2) + 0.003
    keywords = {"measure": measure, "split": split, "carbon_price": price, "emission_cap": cap}
    answer = ff.allocate(loaded, LEVEL, gap=0, points=1, **keywords).to_dict()
    stranded, total = best(outcomes, price, cap)
    assert (answer["complete"], answer["gap"], answer["fewest_stranded"]) == (True, 0, True)
    assert (answer["stranded_teu"], answer["total_cost"], answer["lower_bound"]) == (stranded, near(total), near(total))
    assert cap is None or answer["emissions_kg"] <= cap
    audit(oracle, answer)


@FEWER
@given(seeds, st.booleans())
def test_with_a_gap_the_optimum_lies_between_bound_and_plan(seed, split):
    loaded, oracle, outcomes = book(seed, split)
    answer = ff.allocate(loaded, LEVEL, gap="20%", points=1, split=split).to_dict()
    stranded, total = best(outcomes)
    assert (answer["complete"], answer["stranded_teu"]) == (True, stranded)
    assert answer["gap"] <= 0.2
    assert answer["lower_bound"] - 1e-3 <= total <= answer["total_cost"] + 1e-3
    audit(oracle, answer)


@FEWER
@given(seeds, st.booleans(), st.sampled_from([0, 900]))
def test_the_front_and_a_target_are_those_of_every_assignment(seed, split, price):
    loaded, _, outcomes = book(seed, split, optional=False)
    plans = [plan for plan in outcomes if not plan[0]]
    assume(plans)
    front = ff.allocate(loaded, LEVEL, gap=0, points=4, split=split, carbon_price=price).to_dict()["front"]
    least_kg = min(kg for *_, kg in plans)
    assert (front[0]["cost"], front[-1]["emissions_kg"]) == (near(best(plans)[1]), near(least_kg))
    for point in front:
        assert point["cost"] == near(best(plans, cap=point["emissions_kg"] + 1e-6)[1])
        assert point["gap"] == 0

    answer = ff.allocate(loaded, LEVEL, gap=0, points=1, split=split, carbon_price=price, target="10%").to_dict()
    wanted = 0.9 * answer["target"]["start_kg"]
    assert answer["target"]["is_reached"] == (least_kg <= wanted + 1e-6)
    assert answer["total_cost"] == near(best(plans, price, max(wanted, least_kg) + 1e-6)[1])


@FEWER
@given(seeds, st.booleans())
def test_the_compact_model_has_the_same_optimum_in_its_file(tmp_path_factory, seed, split):
    loaded, _, outcomes = book(seed, split)
    path = tmp_path_factory.mktemp("model") / f"book.{'lp' if seed % 3 else 'mps'}"
    assert ff.allocate(loaded, LEVEL, gap=0, points=1, split=split, verify=True, write_model=path).complete
    highs = highspy.Highs()
    for name, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_feasibility_tolerance", 1e-9)):
        highs.setOptionValue(name, value)
    highs.readModel(str(path))
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(float(best(outcomes)[1]), rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("path", sorted(TIMED_CASES.glob("*/allocations.json")), ids=lambda path: path.parent.name)
def test_known_allocations(path):
    for entry in json.loads(path.read_text()):
        keywords = {name: entry[name] for name in ("confidence", "carbon_price", "emission_cap", "split")}
        answer = ff.allocate(path.parent, gap=0, points=1, verify=True, **keywords).to_dict()
        assert (answer["stranded_teu"], answer["total_cost"]) == (entry["stranded_teu"], near(entry["total_cost"]))
