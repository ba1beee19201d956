"""A scenario against the same study edited by hand, and a carbon price per mode against a listing of every route."""

from fractions import Fraction
from random import Random

import pytest
from assignments import Assignments, random_book
from edits import charged, edited, random_rows, spelled_out
from hypothesis import assume, given, settings

import freightfront as ff
import studies
from listing import exact
from networks import random_tables, random_timed_tables, seeds, with_boxes
from studies import link, order, study, tables
from timed_listing import Listing, usable

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
LEVEL = 0.5


def examples(share):
    return settings(max_examples=max(10, int(share * settings().max_examples)))


def near(value):
    return pytest.approx(value, rel=1e-8, abs=1e-5)


def any_tables(seed):
    content = (random_timed_tables if seed % 2 else random_tables)(seed)
    return with_boxes(content, seed) if seed % 3 == 0 else content


def with_settings(content, **values):
    return content | {"settings": [*content.get("settings", []), *studies.settings(**values)]}


@given(seeds)
@examples(0.5)
def test_a_scenario_gives_the_figures_of_a_study_edited_by_hand(seed):
    content = with_settings(any_tables(seed), carbon_price_per_tonne=80, margin=0.12 * (seed % 5 < 2))
    plain = spelled_out(content)
    rows = random_rows(plain, seed)
    ours, by_hand = study(content | {"scenarios": rows}), study(edited(plain, rows))

    def fronts(result):
        routes = (route for front in result.to_dict()["fronts"] for route in front["routes"])
        return [route[name] for route in routes for name in ("cost", "emissions_kg", "reliability")]

    assert fronts(ff.front(ours, None, [0.3, 1], scenario="s")) == near(fronts(ff.front(by_hand, None, [0.3, 1])))
    total = ff.book(by_hand, LEVEL).to_dict()["total"]
    base, scenario = ff.compare(ours, None, LEVEL).to_dict()["scenarios"]
    assert [scenario[name] for name in ("cost", "emissions_kg", "carbon_charge")] == near(
        [total[name] for name in ("cost", "emissions_kg", "charge")]
    )
    assert base["cost"] == near(ff.book(study(content), LEVEL).to_dict()["total"]["cost"])
    if scenario["common_orders"]:
        assert scenario["causes"]["total_cost"] == near(scenario["total_cost"] - base["total_cost"])
        assert scenario["causes"]["emissions_kg"] == near(scenario["emissions_kg"] - base["emissions_kg"])


def priced_by_mode(content, seed):
    """The study, the price that the steps are in, and tables whose kg are the charge."""
    random, used = Random(seed), sorted({row["mode"] for row in content["links"]})
    general = random.choice([0, 0, 500, 4000])
    by_mode = {mode: random.choice([0, 1000, 9000, 60_000]) for mode in random.sample(used, min(2, len(used)))}
    assume(set(by_mode.values()) != {general})
    rows = [
        {"scenario": "s", "change": "carbon_price", "value": price, "mode": mode} for mode, price in by_mode.items()
    ]
    ours = study(with_settings(content, carbon_price_per_tonne=general) | {"scenarios": rows})
    return ours, general or max(by_mode.values()), charged(spelled_out(content), general, by_mode)


def listed_with_charge(content, in_money, order=None, unit=None, level=LEVEL):
    """Each usable route with its charge."""
    real, money = (usable(Listing(one, order).routes(unit), level) for one in (spelled_out(content), in_money))
    assert [route.cost for route in real] == [route.cost for route in money]
    return [(route, twin.kg) for route, twin in zip(real, money, strict=True)]


@given(seeds)
@examples(0.3)
def test_a_price_per_mode_is_exact_for_one_order(seed):
    content = any_tables(seed)
    ours, leading, in_money = priced_by_mode(content, seed)
    routes = listed_with_charge(content, in_money)
    assume(routes)
    least, keywords = (
        float(min(route.cost + charge for route, charge in routes)),
        {"scenario": "s", "confidence": LEVEL},
    )
    engine = "milp" if seed % 4 < 1 else "search"
    assert ff.route(ours, engine=engine, **keywords).to_dict()["total_cost"] == near(least)
    cap = float(sorted(route.kg for route, _ in routes)[len(routes) // 3]) + 1e-4
    within = min(route.cost + charge for route, charge in routes if route.kg <= cap)
    assert ff.route(ours, emission_cap=cap, engine=engine, **keywords).to_dict()["total_cost"] == near(float(within))

    total = ff.book(ours, **keywords).to_dict()["total"]
    assert total["cost"] + total["charge"] == near(least)

    prices = [0, leading / 7, leading, 5 * leading]
    best = [float(min(r.cost + charge * exact(price) / leading for r, charge in routes)) for price in prices]
    carbon = ff.carbon(ours, prices=prices, **keywords).to_dict()
    assert [row["total_cost"] for row in carbon["prices"]] == near(best)

    plan = ff.plan(ours, **keywords).to_dict()
    assert [step["from_price_per_tonne"] for step in plan["carbon"]["steps"]] == near(
        [step["from_price_per_tonne"] for step in carbon["steps"]]
    )
    everywhere = listed_with_charge(content, in_money, level=1e-9)
    for step in plan["sensitivity"]:
        for level in (step["confidence_from"] + 1e-6, step["confidence"]):
            totals = [float(r.cost + charge) for r, charge in everywhere if r.reliability >= level - 1e-9]
            assert step["total_cost"] == (near(min(totals)) if totals else None)


class ChargedAssignments(Assignments):
    """Cost includes the charge."""

    def __init__(self, content, in_money, split):
        super().__init__(spelled_out(content), LEVEL, "possibility", split)
        self.in_money = in_money

    def choices(self, order, unit):
        routes = listed_with_charge(self.tables, self.in_money, order, unit)
        every = {(0, route.cost + charge, route.kg, frozenset(self.places(order, route))) for route, charge in routes}
        teu, price = exact(unit["teu"]), order.get("unserved_cost_per_teu")
        return [*every, (teu, 0, 0, frozenset()) if price is None else (0, teu * exact(price), 0, frozenset())]


@given(seeds)
@examples(0.25)
def test_a_price_per_mode_is_exact_where_orders_share_capacity(seed):
    split = seed % 3 == 0
    content = random_book(seed, split)
    ours, _, in_money = priced_by_mode(content, seed)
    outcomes = ChargedAssignments(content, in_money, split).outcomes(most=1500)
    assume(outcomes)
    cap = sorted(kg for *_, kg in outcomes)[len(outcomes) // 2] + Fraction(1, 1000)
    for most_kg in (None, float(cap)):
        stranded, total, _ = min(one for one in outcomes if most_kg is None or one[2] <= cap)
        found = ff.allocate(ours, LEVEL, scenario="s", split=split, gap=0, points=1, emission_cap=most_kg).to_dict()
        assert (found["stranded_teu"], found["total_cost"]) == (
            near(float(stranded)),
            pytest.approx(float(total), 1e-7, 1e-3),
        )


def three_modes(**more):
    """Water is dearer and dirtier than road, so it is on no front. It wins once road alone is charged."""
    links = [
        link("A", "Z", "road", cost_per_teu=100, emission=1),
        link("A", "Z", "water", cost_per_teu=110, emission=1.2),
        link("A", "Z", "rail", cost_per_teu=200, emission=0.2),
    ]
    rows = [{"scenario": "road", "change": "carbon_price", "value": 300, "mode": "road"}]
    return study(tables(links, scenarios=rows, **more))


def test_a_price_on_road_can_select_a_route_off_the_front_and_add_co2():
    ours = three_modes()
    assert [route["cost"] for route in ff.front(ours, None, 1, scenario="road").to_dict()["fronts"][0]["routes"]] == [
        1000,
        2000,
    ]
    route = ff.route(ours, scenario="road", verify=True).to_dict()
    assert (route["total_cost"], route["carbon_charge"], route["carbon_price_per_tonne"]) == (1100, 0, 0)
    assert route["scenario"]["carbon_price_by_mode"] == {"road": 300}
    carbon = ff.carbon(ours, scenario="road", target="10%")
    assert [step["from_price_per_tonne"] for step in carbon.to_dict()["steps"]] == near([0, 100])
    assert carbon.to_dict()["target"]["price_per_tonne"] is None
    assert "on road only, this charge adds 200 kg of CO2" in carbon.to_dict()["verdict"]
    assert "vary the price on road" in repr(carbon)
    assert [policy["policy"] for policy in carbon.to_dict()["policies"]] == [
        "none",
        "tax",
        "cap",
        "cap_and_trade",
        "offset",
    ]
    # Water pays nothing and sells its allowance. Road would pay for 200 kg, which is less than water costs more.
    *_, traded, offset = ff.carbon(ours, scenario="road", allowance=800).to_dict()["policies"]
    assert [(one["route"]["cost"], one["carbon_payment"]) for one in (traded, offset)] == [(1100, -240), (1000, 60)]
    assert ff.book(ours, scenario="road").to_dict()["curve"][1]["revenue"] == 0


def test_a_flag_gives_the_general_price_and_the_mode_keeps_its_own():
    route = ff.route(three_modes(), scenario="road", carbon_price=400).to_dict()
    assert (route["total_cost"], route["carbon_price_per_tonne"]) == (1300, 400)


def test_the_front_and_the_target_of_an_allocation_are_without_the_charge():
    ours = three_modes(orders=[order("A"), order("B")])
    found = ff.allocate(ours, scenario="road", points=3, gap=0, verify=True).to_dict()
    assert (found["total_cost"], found["emissions_kg"]) == (2200, near(2400))
    assert [(point["cost"], point["emissions_kg"]) for point in found["front"]] == [
        (2000, 2000),
        (3000, 1200),
        (4000, 400),
    ]
    cut = ff.allocate(ours, scenario="road", points=1, gap=0, target="25%").to_dict()
    assert (cut["target"]["start_kg"], cut["total_cost"], cut["emissions_kg"]) == (2000, 3100, near(1400))


def test_a_saved_model_has_the_charge_of_each_mode(tmp_path):
    import highspy

    ff.route(three_modes(), scenario="road", write_model=tmp_path / "model.lp")
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / "model.lp"))
    solver.run()
    assert solver.getObjectiveValue() == near(1100)


def test_volume_reaches_an_order_given_by_flags_and_keeps_boxes_whole():
    ours = study(tables([link("A", "Z")], scenarios=[{"scenario": "more", "change": "volume", "value": "+20%"}]))
    flags = {"origin": "A", "destination": "Z", "departure": "2027-03-01 07:00", "scenario": "more"}
    assert ff.route(ours, teu=5, **flags).to_dict()["order"]["teu"] == 6
    assert ff.route(ours, "A", customer="X", scenario="more").to_dict()["order"]["teu"] == 12
    boxed = ff.route(ours, containers="3x20DV + 2x40HC", **flags).to_dict()["order"]
    assert (boxed["boxes_20"], boxed["boxes_40"], boxed["teu"]) == (4, 2, 8)


def test_a_book_resumes_only_its_own_scenario(tmp_path):
    ours = three_modes(orders=[order(name) for name in "ABC"])

    def stop(task, done, total):
        if done == 2:
            raise KeyboardInterrupt

    for then, resumes, cost in ((None, False, 3000), ("road", True, 3300)):
        with pytest.raises(KeyboardInterrupt):
            ff.book(ours, scenario="road", out=tmp_path, progress=stop)
        result = ff.book(ours, scenario=then, out=tmp_path)
        assert (any("Resumed" in text for text in result.warnings), result.to_dict()["total"]["cost"]) == (
            resumes,
            cost,
        )
