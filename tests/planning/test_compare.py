"""`compare`, on books small enough to work out by hand, and the scenario's name in every report."""

import json

import openpyxl
import pandas as pd
import pytest

import freightfront as ff
from studies import HOSTILE, STARTER, hostile_tables, link, order, settings, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
ROWS = [
    {"scenario": "subsidy", "change": "cost", "value": "-40%", "mode": "rail"},
    {"scenario": "tax", "change": "carbon_price", "value": 1000, "mode": "road"},
    {"scenario": "closed", "change": "capacity", "value": 0, "to": "B"},
    {"scenario": "growth", "change": "volume", "value": "+50%"},
    {"scenario": "growth", "change": "emission", "value": "-10%"},
    {"scenario": "lost", "change": "volume", "value": 0, "to": "B"},
]


@pytest.fixture(scope="module")
def small():
    """Per TEU to Z: road 100 and 100 kg, rail 150 and 20 kg. To B there is only road, at 50 and 50 kg."""
    links = [link("A", "Z", "road"), link("A", "Z", cost_per_teu=150, capacity=12), link("A", "B", "road", 50)]
    orders = [order("1", customer="X"), order("2", teu=6, customer="Y"), order("3", "A", "B", 4, customer="Y")]
    nodes = [{"node": node, "lat": 50 + at, "lon": 5 + at * at} for at, node in enumerate("ABZ")]
    return study(tables(links, orders, nodes=nodes, scenarios=ROWS))


def by_name(result):
    return {one["name"]: one for one in result.to_dict()["scenarios"]}


def test_totals_and_causes(small):
    found = by_name(ff.compare(small))
    assert list(found) == ["base", "subsidy", "tax", "closed", "growth", "lost"]
    assert [(one["cost"], one["emissions_kg"], one["carbon_charge"]) for one in found.values()][:3] == [
        (1800, 1800, 0),
        (1640, 520, 0),
        (2600, 520, 200),
    ]
    subsidy, tax = found["subsidy"], found["tax"]
    assert subsidy["cost_per_tonne_avoided"] == {
        "rerouting": 625,
        "rate_changes": -750,
        "carbon_charge": 0,
        "total": -125,
    }
    assert tax["cost_per_tonne_avoided"] == {
        "rerouting": 625,
        "rate_changes": 0,
        "carbon_charge": 156.25,
        "total": 781.25,
    }
    assert [one["order"] for one in tax["switches"]] == ["1", "2"]
    assert [(one["customer"], one["total_cost"]) for one in subsidy["customers"]] == [("Y", -60), ("X", -100)]
    assert {(one["mode"], one["teu"] - one["base_teu"]) for one in tax["flows"]} == {("road", -16), ("rail", 16)}
    assert tax["difference"]["modal_split"]["rail"] == pytest.approx(1600 / 1800)


def test_more_cargo_and_new_factors_are_told_apart(small):
    growth = by_name(ff.compare(small))["growth"]
    causes = [growth["causes"][name] for name in ("rerouting", "volume", "rerouting_kg", "factors_kg", "volume_kg")]
    assert causes == pytest.approx([0, 900, 0, -270, 900])
    assert (growth["switches"], growth["avoided_kg"]) == ([], pytest.approx(270))


def test_differences_are_on_the_orders_in_common(small):
    with pytest.warns(ff.FreightfrontWarning, match="do not carry the same cargo"):
        found = by_name(ff.compare(small, scenarios=["closed", "lost"]))
    for name, unserved, why in (("closed", 4, "capacity"), ("lost", 0, "Dropped")):
        one = found[name]
        assert (one["cost"], one["difference"]["cost"], one["common_orders"]) == (1600, 0, 2)
        assert one["unserved_teu"] == one["difference"]["unserved_teu"] == unserved
        assert [(apart["order"], why in apart["scenario"]) for apart in one["not_compared"]] == [("3", True)]
        assert one["cost_per_tonne_avoided"]["total"] is None


def test_with_allocate_the_train_takes_what_fits(small):
    for split, cost in ((False, 1700), (True, 1680)):
        found = by_name(ff.compare(small, allocate=True, split=split, gap=0, scenario="subsidy,closed"))
        assert found["subsidy"]["cost"] == pytest.approx(cost)
        assert (found["closed"]["stranded_teu"], found["closed"]["difference"]["cost"]) == (4, 0)


def test_one_order_has_fronts_and_hypervolumes(small):
    result = ff.compare(small, order="1")
    found, reference = by_name(result), result.to_dict()["hypervolume_reference"]
    # The fronts span 900 to 1,500 and 200 to 1,350 kg.
    assert found["growth"]["front"][0]["emissions_kg"] == pytest.approx(1350)
    assert (reference["cost"], reference["emissions_kg"]) == pytest.approx((1560, 1465))
    assert found["subsidy"]["hypervolume"] == pytest.approx(660 * 1265)
    assert found["base"]["hypervolume"] == found["tax"]["hypervolume"] == pytest.approx(500 * 465 + 60 * 1265)
    assert "fronts" in result.figures()
    assert by_name(ff.compare(small, order="3"))["lost"]["front"] is None


def test_the_files_are_the_same_with_helpers_and_after_a_stop(small, tmp_path):
    def stop(task, done, total):
        if done > 5:
            raise KeyboardInterrupt

    ff.compare(small, out=tmp_path / "one", workers=1)
    with pytest.raises(KeyboardInterrupt):
        ff.compare(small, out=tmp_path / "two", progress=stop)
    assert "Resumed" in ff.compare(small, out=tmp_path / "two", workers=2).warnings[0]
    files = [{file.name: file.read_bytes() for file in (tmp_path / name).iterdir()} for name in ("one", "two")]
    assert files[0] == files[1]
    assert files[0].keys() == {"summary.html", "report.xlsx", "result.json"}
    assert all(mark in files[0]["summary.html"] for mark in (b'class="gained"', b'class="lost"'))
    rows = list(openpyxl.load_workbook(tmp_path / "one" / "report.xlsx")["Causes"].values)
    assert rows[1][:3] == ("subsidy", 800, -960)


@pytest.mark.parametrize("allocate", [False, True])
def test_a_stop_at_the_time_limit_is_said_and_counts_nothing_as_unserved(small, tmp_path, allocate):
    result = ff.compare(small, time_limit=0, allocate=allocate, out=tmp_path)
    assert not result.complete
    assert result.warnings[0].startswith("INCOMPLETE")
    assert {one["unserved_teu"] for one in by_name(result).values()} == {0}


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"order": "1", "allocate": True}, "single order"),
        ({"split": True}, "goes with allocate"),
        ({"allocate": True, "engine": "milp"}, "finds its routes with the search"),
        ({"scenario": "subsidie"}, "did you mean 'subsidy'"),
    ],
)
def test_what_cannot_be_compared_is_refused(small, keywords, words):
    with pytest.raises(ff.InputError, match=words):
        ff.compare(small, **keywords)


def test_scenarios_from_a_frame_start_from_the_flags_price():
    plain = study(tables([link("A", "Z")]))
    with pytest.raises(ff.InputError, match="no scenarios"):
        ff.compare(plain)
    rows = pd.DataFrame([{"scenario": "double", "change": "carbon_price", "value": "+100%"}])
    assert ff.compare(plain, scenarios=rows, carbon_price=50).to_frame()["carbon_charge"].tolist() == [10, 20]


def test_the_command(run, tmp_path):
    result = run("compare", str(STARTER), "--out", str(tmp_path), "--json")
    assert result.status == 0
    assert json.loads(result.out) == json.loads((tmp_path / "result.json").read_text())
    assert run("route", str(STARTER), "--scenario", "high water").status == 2


@pytest.mark.parametrize("job", ["front", "route", "carbon", "plan", "book", "allocate"])
def test_every_report_names_its_scenario(small, tmp_path, job):
    one = ("1",) if job not in ("book", "allocate") else ()
    result = getattr(ff, job)(small, *one, scenario="tax")
    said = "Scenario “tax”: The carbon price on road is set to 1,000 per tonne."
    assert said in repr(result)
    assert result.to_dict()["scenario"]["name"] == "tax"
    for file in result.save(tmp_path) if hasattr(result, "save") else ():
        if file.name == "offer.html":
            page = file.read_text("utf-8")
            assert ("assumes the scenario “tax”" in page, "is set to" in page) == (True, False)
        elif file.suffix == ".html":
            assert said in file.read_text("utf-8")
        elif file.suffix == ".xlsx":
            assert any(said in str(cell) for row in openpyxl.load_workbook(file).worksheets[0].values for cell in row)


def test_the_customer_is_not_told_a_rate_from_which_the_margin_follows(tmp_path):
    rows = [{"scenario": "new", "change": "cost", "value": 4321}]
    ff.plan(
        study(tables([link("A", "Z")], scenarios=rows, settings=settings(margin="12%"))), scenario="new", out=tmp_path
    )
    for name in ("offer.html", "brief.html"):
        page = (tmp_path / name).read_text("utf-8")
        assert ("The rate is changed" in page) == (name == "brief.html")
        assert "4,321 per" not in page


def test_names_stay_text(tmp_path):
    rows = [{"scenario": name, "change": "cost", "value": "+300%", "mode": "<b>bold</b>"} for name in HOSTILE]
    ff.compare(study(hostile_tables() | {"scenarios": rows}), order=HOSTILE[0], out=tmp_path)
    page = (tmp_path / "summary.html").read_text("utf-8")
    assert "<img src=x" not in page
    assert "<b>bold" not in page
    sheets = openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets
    assert not any(cell.data_type == "f" for sheet in sheets for row in sheet.iter_rows() for cell in row)


def test_scenarios_that_share_a_network_resume_with_their_own_volumes(tmp_path):
    links = [link("A", "Z", "road"), link("A", "Z", capacity=12)]
    ours = study(tables(links, scenarios=[{"scenario": "more", "change": "volume", "value": "+50%"}]))

    def stop(task, done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ff.compare(ours, out=tmp_path, progress=stop)
    assert ff.compare(ours, out=tmp_path).to_frame()["cost"].tolist() == [500, 1500]
