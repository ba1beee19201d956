"""NSGA-II against the listings: its routes are real and rightly priced, mostly the best, and never called proven."""

import json
import subprocess
import sys

import openpyxl
import pytest

import freightfront as ff
import listing
import timed_listing
from freightfront.optimize.limits import Limits
from networks import random_tables, random_timed_tables, with_boxes
from studies import ARTICLE, TIMED_CASES, capacity, grid, link, order, points, services, study, tables, write_csv
from timed_listing import Listing

LEVELS = services((100, 90, capacity(2, 4, 14)), (200, 50, capacity(2, 6, 16)), (300, 70), (400, 20))


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr("freightfront.optimize.genetic.evolution.PATIENCE", 8)


def share_found(pairs):
    wanted = [(found, one) for found, front in pairs for one in front]
    assert len(wanted) >= 20
    return sum(one in found for found, one in wanted) / len(wanted)


def assert_priced(said, listed, level):
    figures = said["cost"], said["emissions_kg"], said["reliability"]
    assert figures == pytest.approx(tuple(map(float, listed[:3])), rel=1e-11, abs=1e-7)
    assert said["reliability"] >= level - 1e-9


def test_routes_on_demand(brief):
    pairs = []
    for seed in range(20):
        content = random_tables(seed) if seed % 3 else with_boxes(random_tables(seed), seed)
        every = listing.every_route(content)
        by_legs = {route.legs: route for route in every}
        for front in ff.front(study(content), confidence=[0.1, 0.9], engine="nsga2").to_dict()["fronts"]:
            assert (front["complete"], front["engine"]) == (False, "nsga2")
            twins = [by_legs[tuple(tuple(leg.values())[:4] for leg in route["legs"])] for route in front["routes"]]
            for said, twin in zip(front["routes"], twins, strict=True):
                assert_priced(said, twin, front["confidence"])
            pairs.append(([one[:2] for one in twins], [one[:2] for one in listing.front(every, front["confidence"])]))
    assert share_found(pairs) >= 0.95


def test_routes_on_timetables(brief):
    pairs = []
    for seed in range(30):
        content = random_timed_tables(seed) if seed % 3 else with_boxes(random_timed_tables(seed), seed)
        oracle, with_time = Listing(content), bool(seed % 2)
        every = oracle.routes()
        [front] = ff.front(study(content), confidence=0.2, engine="nsga2", with_time=with_time).to_dict()["fronts"]
        twins = [timed_listing.listed(oracle, every, route) for route in front["routes"]]
        for said, twin in zip(front["routes"], twins, strict=True):
            assert_priced(said, twin, 0.2)
        pairs.append(([one[:2] for one in twins], [one[:2] for one in timed_listing.front(every, 0.2, with_time)]))
    assert share_found(pairs) >= 0.95


@pytest.mark.parametrize("case", ["stay-aboard", "later-is-better", "dear-waiting", "cut-off"])
def test_it_chooses_departures(case, brief):
    for entry in json.loads((TIMED_CASES / case / "expected.json").read_text()):
        [front] = ff.front(TIMED_CASES / case, entry["order"], entry["confidence"], engine="nsga2").to_dict()["fronts"]
        assert points(front["routes"]) == [pytest.approx(tuple(point), abs=1e-3) for point in entry["front"]]


def test_all_levels_have_their_steps():
    def steps(engine):
        fronts = ff.front(study(LEVELS), confidence="all", engine=engine).to_dict()["fronts"]
        return [(front["confidence_from"], front["confidence"], points(front["routes"])) for front in fronts]

    assert steps("nsga2") == steps("search")
    assert len(steps("search")) == 3


def test_another_process_gives_the_same_bytes_and_only_this_engine_loads_pymoo(run, tmp_path, monkeypatch):
    monkeypatch.setattr("freightfront.optimize.genetic.evolution.MOST_GENERATIONS", 6)
    flags = ["front", str(write_csv(grid(8, 5000, 90), tmp_path)), "--confidence", "1", "--engine", "nsga2", "--json"]
    script = f"""
import sys, freightfront as ff
from freightfront.cli.main import main
ff.front({str(ARTICLE)!r}, confidence=1)
assert "pymoo" not in sys.modules
from freightfront.optimize.genetic import evolution
evolution.MOST_GENERATIONS = 6
main()
"""
    other = subprocess.run([sys.executable, "-c", script, *flags], capture_output=True, text=True)
    assert (other.returncode, other.stdout) == (4, run(*flags, "--time-limit", 1000).out)


@pytest.mark.parametrize("command", ["front", "route", "carbon", "plan", "book"])
def test_every_job_says_that_nothing_is_proven_and_blames_no_limit(run, tmp_path, command):
    folder, out = write_csv(LEVELS, tmp_path / "study"), tmp_path / "out"
    more = {"plan": ["--out", out], "book": ["--out", out, "--briefs", "--workers", 1]}.get(command, [])
    result = run(command, folder, "--engine", "nsga2", "--json", *more)
    assert (result.status, result.json["complete"], result.json["engine"]) == (4, False, "nsga2")
    texts = [result.err, " ".join(result.json["warnings"])]
    for path in out.glob("*.xlsx"):
        texts.append(
            " ".join(str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
        )
    texts += [path.read_text("utf-8") for path in out.rglob("*.html") if path.name != "offer.html"]
    for text in (" ".join(text.split()) for text in texts):
        assert "INCOMPLETE: the routes come from NSGA-II" in text
        assert not any(blame in text for blame in ("time limit", "a limit stopped", "cut short", "its limit"))
    if command == "book":
        assert result.json["total"] == ff.book(folder).to_dict()["total"]
        assert (len(list(out.glob("briefs/*"))), list(out.glob(".unfinished*"))) == (1, [])


def test_finding_no_route_is_no_proof(run, tmp_path):
    folder = write_csv(tables([link("A", "B"), link("Z", "B")], [order()]), tmp_path)
    assert run("route", folder).status == 3
    result = run("route", folder, "--engine", "nsga2")
    assert (result.status, "there may well be one" in result.err, "limit" in result.err) == (4, True, False)
    result = run("front", folder, "--engine", "nsga2", "--json")
    assert (result.status, result.json["no_route"]) == (4, None)


@pytest.mark.parametrize("flags", [["allocate"], ["compare"], ["front", "--verify"]])
def test_jobs_that_rest_on_proof_refuse_it(run, tmp_path, monkeypatch, flags):
    monkeypatch.chdir(tmp_path)
    result = run(*flags, ARTICLE, "--engine", "nsga2")
    assert (result.status, "nsga2" in result.err) == (2, True)


@pytest.fixture
def stalling(tmp_path, monkeypatch):
    """The search soon gives up and the MILP has no time, however fast the machine is."""
    monkeypatch.setattr("freightfront.optimize.solver._MILP_SHARE", 0)
    monkeypatch.setattr("freightfront.optimize.genetic.evolution.MOST_GENERATIONS", 10)
    return write_csv(grid(12, opens=5000, storage=90), tmp_path / "study")


@pytest.mark.parametrize(
    ("flags", "time"), [([], "the default time of 120 seconds"), (["--time-limit", 600], "the time limit")]
)
def test_where_both_stall_auto_gives_the_best_of_all(run, stalling, flags, time):
    common = ["front", stalling, "--confidence", 1, "--label-limit", 1000, "--json"]
    result, searched = run(*common, *flags), run(*common, "--engine", "search")
    assert (result.status, result.json["engine"]) == (4, "search+milp+nsga2")
    assert f"limit of 1,000 labels, and the MILP did not finish in its share of {time}" in result.json["warnings"][0]
    found = points(result.json["fronts"][0]["routes"])
    for cost, kg in points(searched.json["fronts"][0]["routes"]):
        assert any(other_cost <= cost and other_kg <= kg for other_cost, other_kg in found)
    assert max(len(route["legs"]) for route in result.json["fronts"][0]["routes"]) > 22  # Detours pay here.


def test_the_default_time_ends_a_milp_that_would_run_for_hours(tmp_path, monkeypatch):
    monkeypatch.setattr("freightfront.optimize.solver.DEFAULT_TIME_S", 1.0)
    result = ff.front(study(grid(16, opens=5000, storage=90)), confidence="all", label_limit=1000)
    assert (result.complete, "default time of 1 seconds" in result.warnings[0]) == (False, True)


def test_the_default_time_binds_only_auto_and_only_once_the_search_gives_up(monkeypatch):
    monkeypatch.setattr("freightfront.optimize.solver.DEFAULT_TIME_S", 0.0)
    assert ff.front(ARTICLE, confidence="all").complete
    assert ff.book(ARTICLE).complete
    assert ff.front(study(LEVELS), engine="milp").complete


def test_a_share_of_no_limit_is_no_limit():
    assert Limits().share(0.5) == Limits()
