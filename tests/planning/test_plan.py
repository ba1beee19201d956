"""The main job: candidates, preferences, the short list and the customer's limits."""

import json

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, example, given
from pymoo.decomposition.weighted_sum import WeightedSum

import freightfront as ff
import listing
import timed_listing
from networks import random_tables, seeds
from studies import ARTICLE, capacity, order, points, services, settings, study, write_csv

SHAKY = capacity(2, 9, 19)  # Reliability 0.9 for 10 TEU.
SPREAD = [(1000, 4000, SHAKY), (1040, 2760, SHAKY), (1500, 2000, SHAKY), (2500, 1000, SHAKY), (3000, 4500)]


def judged(*rows, **more):
    return [{"first": first, "second": second, "times": times, **more} for first, second, times in rows]


@given(seeds)
@example(22457)
def test_candidates_are_the_three_way_front_at_the_confidence(seed):
    tables = random_tables(seed)
    every = {route[:3] for route in listing.every_route(tables) if route.reliability >= 0.25}
    assume(every)
    unbeaten = [a for a in every if not any(b != a and b[0] <= a[0] and b[1] <= a[1] and b[2] >= a[2] for b in every)]
    result = ff.plan(study(tables), confidence=0.25, carbon_price=700).to_dict()
    candidates = [route for route in result["routes"] if route["candidate"]]
    found = [(route["cost"], route["emissions_kg"], route["reliability"]) for route in candidates]
    if any("cheapest on time" in option["labels"] for option in result["options"]):
        unbeaten = {
            *unbeaten,
            *(route[:3] for route in timed_listing.joining_on_time(timed_listing.Listing(tables), 0.25)),
        }
    assert found == [pytest.approx(tuple(map(float, route))) for route in sorted(unbeaten)]
    for step in result["sensitivity"]:
        if step["route"] and step["confidence"] >= 0.25:
            least = min(cost + 0.7 * kg for cost, kg, level in every if level >= step["confidence"] - 1e-9)
            assert step["total_cost"] == pytest.approx(float(least))
    names = [option["name"] for option in result["options"]]
    assert len(set(names)) == len(names) <= 5


def test_the_short_list_has_each_role_once_with_its_sentence():
    options = ff.plan(study(services(*SPREAD, settings=settings(currency="EUR")))).to_dict()["options"]
    roles = {
        label: option["route"]["cost"] for option in options for label in option["labels"] if label != "alternative"
    }
    assert roles == {"recommended": 1500, "cheapest": 1000, "greenest": 2500, "most reliable": 3000, "best value": 1040}
    sentences = {option["route"]["cost"]: option["sentence"] for option in options}
    assert sentences[1040] == "4% dearer than the cheapest and 31% less CO2, which is 32.26 EUR per tonne avoided."
    assert sentences[3000] == "200% dearer than the cheapest and 12% more CO2, but reliability 1.00 against 0.90."
    assert len(ff.plan(study(services(*SPREAD)), options=2).to_dict()["options"]) == 2


def test_the_knee_is_pymoos_even_compromise():
    result = ff.plan(ARTICLE, confidence=0.1).to_dict()
    front = np.array(points(ff.front(ARTICLE, confidence=0.1).to_dict()["fronts"][0]["routes"]))
    knee = front[WeightedSum().do((front - front.min(axis=0)) / np.ptp(front, axis=0), np.array([0.5, 0.5])).argmin()]
    assert points(option["route"] for option in result["options"] if "best value" in option["labels"]) == [tuple(knee)]


def test_a_top_up_must_really_differ():
    options = ff.plan(study(services((1000, 4000), (1001, 3999), (1900, 3500), (2000, 1000)))).to_dict()["options"]
    assert sorted(option["route"]["cost"] for option in options) == [1000, 1900, 2000]


def test_limits_filter_before_ranking():
    result = ff.plan(study(services(*SPREAD)), budget=1500, emission_cap=2760).to_dict()
    assert sorted(row["values"]["cost"] for row in result["ranking"]) == [1040, 1500]
    assert "3 routes left out" in result["notes"][-1]


@pytest.mark.parametrize(
    ("flags", "named", "unnamed", "nearest"),
    [
        (["--budget", 900, "--emission-cap", 9000], "budget of 900", "cap", 1000),
        (["--emission-cap", 500, "--budget", 9000], "emission cap of 500 kg", "budget", 2500),
        (["--budget", 1010, "--emission-cap", 2700], "budget of 1,010 or the emission cap", "capacity", 1040),
    ],
)
def test_with_nothing_left_the_limit_and_the_nearest_route_are_named(run, tmp_path, flags, named, unnamed, nearest):
    result = run("plan", write_csv(services(*SPREAD), tmp_path / "s"), "--out", tmp_path / "out", "--json", *flags)
    assert (result.status, result.json["no_route"]["nearest_cost"]) == (3, nearest)
    assert named in result.err
    assert unnamed not in result.err
    assert not (tmp_path / "out").exists()


def test_the_carbon_verdict_keeps_to_the_limits_and_names_its_route():
    content = services(*SPREAD[:4], settings=settings(carbon_price_per_tonne=2000))
    assert ff.plan(study(content), budget=1000).to_dict()["carbon"]["verdict"].startswith("No price cuts anything")
    verdict = ff.plan(study(content)).to_dict()["carbon"]["verdict"]
    assert verdict.endswith(
        "2,000.00 is paid on what is still emitted. That is for R4, which has the least total cost; on R3 the "
        "charge is 4,000.00."
    )


def test_preferences():
    content = services(
        *SPREAD,
        orders=[order("A"), order("B"), order("C")],
        weights=[{"criterion": "Cost", "weight": 3}, {"criterion": "Transit time", "weight": 1}],
        judgments=judged(("cost", "CO2", 2), ("reliability", "emissions", "1/3"), order="b"),
    )
    general, own = (ff.plan(study(content), name).to_dict() for name in "AB")
    assert general["weights"] == {"cost": 0.75, "emissions": 0, "reliability": 0, "transit_time": 0.25}
    assert "No weight is given for emissions and reliability" in general["notes"][0]
    assert (general["with_time"], own["with_time"]) == (True, False)
    by_transfers = content | {"weights": [{"criterion": "transfers", "weight": 1}]}
    assert "better only on transfers is not among them" in ff.plan(study(by_transfers), "A").to_dict()["notes"][-1]
    assert own["weights"] == pytest.approx({"cost": 0.6, "emissions": 0.3, "reliability": 0.1})
    assert "equal weights" in ff.plan(study(services(*SPREAD))).to_dict()["notes"][0]


def test_inconsistency_low_chance_and_firmness_reach_those_they_concern(run, tmp_path):
    circle = judged(("cost", "emissions", 3), ("emissions", "reliability", 3), ("reliability", "cost", 3))
    content = services(*SPREAD[:4], judgments=circle, settings=settings(ranking="AHP"))
    result = run("plan", write_csv(content, tmp_path / "s"), "--out", tmp_path, "--verbose")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    cells = " ".join(str(cell) for row in book["Summary"].values for cell in row)
    brief = (tmp_path / "brief.html").read_text("utf-8")
    assert all(words in brief for words in ("48% chance of space: confirm", "random weightings"))
    for output in (result.out + result.err, cells):
        for words in (
            "judgments are inconsistent",
            "1/9 would fit",
            "48% chance of space: confirm",
            "if capacities are independent",
            "random weightings",
        ):
            assert words in output
    saved = json.loads((tmp_path / "result.json").read_text())
    assert (saved["method"], saved["worst_judgment"]["fitting"], len(saved["warnings"])) == (
        "ahp",
        pytest.approx(1 / 9),
        2,
    )
    assert "judgments are inconsistent" in run("check", tmp_path / "s").out
