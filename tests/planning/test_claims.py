"""What the sentences claim, on studies small enough to work by hand."""

import pytest

import freightfront as ff
from freightfront.optimize.sharing import sharer
from studies import capacity, link, order, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def test_the_cheapest_route_on_time_is_offered_beside_a_late_recommendation(corridor):
    found = ff.plan(corridor, "C08").to_dict()
    first, second, *_ = found["options"]
    in_time = ff.route(corridor, "C08", carbon_price=0, arrive_by=corridor.orders["C08"].window_end).to_dict()
    assert first["route"]["hours_late"] > 0
    assert ("cheapest on time" in second["labels"], second["route"]["cost"]) == (True, in_time["route"]["cost"])


def test_with_no_penalty_the_best_route_on_time_is_recommended_and_not_just_the_cheapest():
    links = [
        link("A", "Z", "water", cost_per_teu=10, emission=0.1, time_h=99),
        link("A", "Z", "road", cost_per_teu=100, emission=1),
        link("A", "Z", "rail", cost_per_teu=101, emission=0.2),
    ]
    found = ff.plan(study(tables(links, [order(closes=24)]))).to_dict()
    assert [option["route"]["cost"] for option in found["options"]] == [1010, 1000, 100]
    assert "R1 ranks first, but it is late." in " ".join(found["notes"])


def test_cargo_is_said_to_be_ready_when_the_quickest_way_brings_it():
    links = [link("A", "B", "road", time_h=9), link("A", "B", "water", time_h=48, emission=0), link("B", "Z")]
    gone = [{"from": "B", "to": "Z", "mode": "rail", "departs": "2027-03-01 12:00"}]
    transfers = [{"from_mode": mode, "to_mode": "rail", "fixed_hours": 1} for mode in ("road", "water")]
    with pytest.raises(ff.NoRouteError, match=r"ready there on Mon 1 Mar 2027,? 17:00 at the earliest"):
        ff.route(study(tables(links, departures=gone, transfers=transfers)))


def late_and_sure():
    links = [link("A", "Z", cost_per_teu=10, **capacity(5, 9, 19)), link("A", "Z", "water", cost_per_teu=20, time_h=30)]
    return study(tables(links, [order(closes=24, penalty=1)]))


def test_the_price_of_reliability_says_when_it_rests_on_a_late_route(tmp_path):
    options = ff.plan(late_and_sure(), out=tmp_path).to_dict()["options"]
    [letter] = [option["letter"] for option in options if option["name"] == "R2"]
    assert f"{letter} arrives 6 h late." in (tmp_path / "brief.html").read_text("utf-8")


def test_a_budget_is_said_to_count_the_penalty():
    with pytest.raises(
        ff.NoRouteError, match=r"includes 60\.00 for the penalty for lateness, beside a freight price of 200"
    ):
        ff.plan(late_and_sure(), confidence=1, budget=200)


def loads(room, *sizes, road=True, **keywords):
    links = [
        link("A", "Z", cost_per_teu=100, capacity=room),
        *([link("A", "Z", "road", cost_per_teu=300)] if road else []),
    ]
    orders = [order(f"O{at}", teu=teu) for at, teu in enumerate(sizes)]
    [load] = ff.allocate(study(tables(links, orders)), gap=0, points=1, **keywords).to_dict()["loads"]
    return load["estimated_worth_per_teu"], load["more_room_teu"], load["strands_teu"]


def test_more_room_is_worth_what_it_would_save():
    assert loads(10, 5, 5) == loads(12, 5, 5) == (0, 0, 0)
    assert loads(5, 5, 5) == (200, 5, 0)
    assert loads(8, 5, 5) == (500, 2, 0)
    assert loads(8, 5, 5, split=True) == (200, 1, 0)
    assert loads(5, 5, 30) == (200, 30, 0)  # The large order never had that link among its routes.
    assert loads(40, *[4] * 25) == (200, 4, 0)


def test_room_that_strands_cargo_has_no_price():
    assert loads(5, 5, 4, road=False) == (None, 0, 4)
    assert loads(5, 5, 30, road=False) == (None, 0, 30)


def test_only_the_bound_makes_a_plan_the_greenest_or_a_target_out_of_reach(monkeypatch, tmp_path):
    links = [link("A", "Z", "road", cost_per_teu=10), link("A", "Z", cost_per_teu=20, capacity=10)]
    ours = study(tables(links, [order("A"), order("B")]))

    def said():
        found = ff.allocate(ours, target="60%", points=3, out=tmp_path).to_dict()
        return found, " ".join(found["notes"]) + (tmp_path / "summary.html").read_text("utf-8")

    found, words = said()
    assert [found["least_emissions_kg"], found["target"]["least_kg"]] == pytest.approx([1200, 1200], rel=2e-3)
    assert "is out of reach" in words

    solve = sharer.Sharer.solve

    def with_a_weak_bound(self, outcome, *arguments, **keywords):
        solve(self, outcome, *arguments, **keywords)
        outcome.bound = outcome.bound if outcome.goal.per_cost else 400

    monkeypatch.setattr(sharer.Sharer, "solve", with_a_weak_bound)
    found, words = said()
    assert (found["target"]["is_reached"], found["target"]["is_out_of_reach"]) == (False, False)
    assert "The greenest plan found emits" in words
    assert "out of reach" not in words
    assert "greenest plan that fits" not in words
