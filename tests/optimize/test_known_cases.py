"""Studies with answers worked out elsewhere, and by hand."""

import json

import highspy
import pytest

import freightfront as ff
from freightfront.optimize.milp import route_solver
from freightfront.optimize.pareto import Found
from freightfront.optimize.search import backend
from freightfront.optimize.search.engine import SearchEngine
from studies import ARTICLE, CASES, capacity, grid, link, order, points, services, study, tables, write_csv

ENGINES = pytest.mark.parametrize("engine", ["search", "milp"])


@ENGINES
@pytest.mark.parametrize("case", sorted(folder.name for folder in CASES.iterdir()))
def test_case(case, engine):
    for entry in json.loads((CASES / case / "expected.json").read_text()):
        result = ff.front(CASES / case, entry["order"], entry["confidence"], measure=entry["measure"], engine=engine)
        [front] = result.to_dict()["fronts"]
        assert points(front["routes"]) == [pytest.approx(tuple(point), abs=1e-3) for point in entry["front"]]


def test_a_route_priced_by_hand():
    content = tables(
        [
            link("A", "B", "rail", 200, **capacity(4, 8, 18)),
            link("B", "Z", "road", 50, emission_min=0.8, emission_likely=1, emission_max=1.6),
        ],
        [order(opens=10, closes=12, storage=2, penalty=9)],
        transfers=[
            {
                "from_mode": "rail",
                "to_mode": "road",
                "cost_per_teu": 7,
                "fixed_hours": 1,
                "minutes_per_teu": 6,
                "emission": 3,
            },
            {"from_mode": "rail", "to_mode": "road", "node": "B", "cost_per_teu": 5, **capacity(5, 7, 12)},
        ],
    )
    answer = ff.route(study(content), confidence=0.4, carbon_price=100).to_dict()
    route = answer["route"]
    # 4 h by rail, 1 h + 10 × 6 min at B, 1 h by road: 3 h before the window.
    assert route["cost_breakdown"] == pytest.approx(
        {"travel": 1500, "transfer": 50, "waiting": 0, "storage": 60, "penalty": 0}
    )
    assert route["emissions_range_kg"] == pytest.approx({"min": 830, "expected": 980, "max": 1230})
    assert (route["arrival"], [step["start_h"] for step in route["timeline"]]) == ("2027-03-01T14:00:00", [0, 4, 6])
    assert (route["reliability"], route["limited_by"]) == (0.4, {"node": "B", "from_mode": "rail", "to_mode": "road"})
    assert route["chance"] == pytest.approx(8**2 / (14 * 10) * 2**2 / (7 * 5))
    assert answer["total_cost"] == pytest.approx(1610 + 98)


def test_the_chance_agrees_with_scipy():
    from scipy.stats import triang

    for low, likely, high in ((4, 12, 20), (4, 8, 11), (10, 10, 12), (2, 10, 10), (3, 3, 14)):
        route = ff.route(study(services((1, 1, capacity(low, likely, high)))), confidence=0.01).to_dict()["route"]
        assert route["chance"] == pytest.approx(
            triang.sf(10, (likely - low) / (high - low), low, high - low), abs=1e-12
        )


@ENGINES
def test_one_lambda_and_the_payoff_table(engine):
    loaded = study(services((100, 900), (200, 300), (500, 100)))
    for weight, cost in ((1, 100), (0.5, 200), (0, 500)):
        [front] = ff.front(loaded, confidence=1, lambda_=weight, engine=engine).to_dict()["fronts"]
        assert [route["cost"] for route in front["routes"]] == [cost]
    assert front["payoff"] == {
        "least_cost": {"cost": 100, "emissions_kg": 900},
        "least_emissions": {"cost": 500, "emissions_kg": 100},
    }
    [alone] = ff.front(study(services((1, 1))), confidence=1, lambda_=0.3, engine=engine).to_dict()["fronts"]
    assert alone["routes"][0]["lambda_range"] == [0, 1]


def test_a_level_is_not_solved_while_the_front_stands(monkeypatch):
    solved, built = [], []
    front, build = SearchEngine.front, route_solver.formulate
    monkeypatch.setattr(SearchEngine, "front", lambda self, level: solved.append(level) or front(self, level))
    monkeypatch.setattr(route_solver, "formulate", lambda *arguments: built.append(1) or build(*arguments))
    ff.front(CASES / "no-route", verify=True)
    assert (solved, len(built)) == ([0.1, 0.6], 1)


@pytest.mark.parametrize("compiled", [False, True])
def test_more_tracked_nodes_than_fit_in_a_word(compiled, monkeypatch):
    """At each of 70 nodes, going out and back would get round a dear change of mode."""
    monkeypatch.setattr(backend, "is_compiled", lambda links: compiled)
    modes, links = ["road", "rail"], []
    for at in range(71):
        links.append(link(f"n{at}", f"n{at + 1}", modes[at % 2], 10, cost_per_teu=1))
        links += [link(f"n{at + 1}", f"s{at}", modes[at % 2], 0), link(f"s{at}", f"n{at + 1}", modes[1 - at % 2], 0)]
    change = {"from_mode": "road", "to_mode": "rail", "two_way": "yes"}
    transfers = [change | {"cost_per_teu": 100}, *(change | {"node": f"s{at}", "cost_per_teu": 0} for at in range(71))]
    content = tables(links, [order(origin="n0", destination="n71")], transfers=transfers)
    assert ff.route(study(content), engine="search").to_dict()["route"]["cost"] == 10 * (71 + 70 * 100)


def test_the_engines_agree_on_larger_studies(corridor):
    for loaded, name in ((ff.load(ARTICLE), "A"), (corridor, "C01"), (study(grid(7, opens=30, storage=6)), "A")):
        assert ff.plan(loaded, name, 0.3, verify=True).complete


def test_the_milp_mends_what_a_loose_tolerance_lets_through(monkeypatch):
    monkeypatch.setattr(route_solver, "_common_divisor", lambda amounts: 0.0)
    monkeypatch.setattr(
        "freightfront.optimize.milp.highs._OPTIONS",
        {"output_flag": False, "mip_rel_gap": 0.0, "mip_feasibility_tolerance": 1e-3},
    )
    assert ff.front(study(grid(5)), confidence=1, verify=True).complete


def test_crowds_of_equal_routes_and_free_loops_do_not_stall_an_engine():
    equal = grid(5)
    equal["links"] = [
        row | own
        for row in equal["links"]
        for own in (
            {"cost_per_teu": 0.1, "emission": 1 / 3},
            {"cost_per_teu": 0.3, "emission": 1 / 7, "service": "green"},
        )
    ]
    loops = [link("B", "C", km=0, time_h=0.001, two_way="yes"), link("C", "D", km=0, time_h=0.0013, two_way="yes")]
    circling = tables([link("A", "B"), link("B", "Z"), *loops], [order(opens=5000, storage=1)])
    for content, size in ((equal, 9), (circling, 1)):
        [front] = ff.front(study(content), confidence=1, verify=True, label_limit=100_000).to_dict()["fronts"]
        assert (front["complete"], len(front["routes"])) == (True, size)


def test_verify_fails_loudly(run, monkeypatch):
    front = SearchEngine.front
    monkeypatch.setattr(SearchEngine, "front", lambda self, level: Found(front(self, level).routes[1:], True, "search"))
    result = run("front", CASES / "ties", "--verify")
    assert (result.status, result.out) == (1, "")
    assert "the engines disagree" in result.err
    assert "only milp: cost 1000.0" in result.err


def test_at_the_label_limit_auto_falls_back_and_search_says_so(run, tmp_path, monkeypatch):
    monkeypatch.setattr("freightfront.optimize.search.labels._COMPILED_EFFORT", 50)
    monkeypatch.setattr("freightfront.optimize.search.labels._INTERPRETED_EFFORT", 50)
    flags = ["front", write_csv(grid(5), tmp_path), "--confidence", 1, "--json"]
    whole, fallen_back = run(*flags).json, run(*flags, "--label-limit", 10).json
    assert (whole["engine"], fallen_back["engine"], fallen_back["complete"]) == ("search", "milp", True)
    assert points(fallen_back["fronts"][0]["routes"]) == points(whole["fronts"][0]["routes"])
    stopped = run(*flags, "--label-limit", 10, "--engine", "search")
    assert (stopped.status, stopped.json["fronts"][0]["complete"]) == (4, False)
    assert "limit of 10 labels" in stopped.err


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("folder", [CASES / "phantom-loop", CASES / "no-revisit", ARTICLE])
def test_a_saved_model_has_the_same_optimum_on_its_own(run, tmp_path, folder, suffix):
    path = tmp_path / f"model.{suffix}"
    answer = run("route", folder, "--carbon-price", 300, "--emission-cap", 20000, "--write-model", path, "--json").json
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    solver.run()
    assert solver.getInfo().objective_function_value == pytest.approx(answer["total_cost"], rel=1e-7)
