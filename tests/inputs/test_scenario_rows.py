"""The scenarios table as people fill it in."""

import pandas as pd
import pytest

import freightfront as ff
from studies import link, order, settings, study, tables, workbook, write_csv

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
LINKS = [link("A", "Z", cost_per_teu=100, service="night"), link("Z", "B", "road", two_way="yes")]


def row(change="cost", value="-15%", **more):
    return {"scenario": "s", "change": change, "value": value, **more}


def cost(source):
    return ff.route(source, scenario="s").to_dict()["route"]["cost"]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("-15%", 850),
        ("−15 %", 850),
        ("+12,5%", 1125),
        ("+20", 1200),
        ("+ €20", 1200),
        (-20, 800),
        (40, 400),
        ("+40 EUR/FEU", 1200),
    ],
)
def test_values_as_they_are_typed(value, expected):
    assert cost(study(tables(LINKS, scenarios=[row("Rate", value, mode="RAIL")]))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("value", "form", "expected"), [(-0.15, "0%", 850), (0.1, "0%", 1100), (20, "+0;-0", 1200), (20, "0", 200)]
)
def test_values_as_a_spreadsheet_stores_them(tmp_path, value, form, expected):
    book = workbook(tables(LINKS, scenarios=[row(value=value)]))
    book["scenarios"]["C2"].number_format = form
    book.save(tmp_path / "study.xlsx")
    assert cost(tmp_path / "study.xlsx") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("bad", "column", "words"),
    [
        (row(mode="water"), None, "matches nothing: there is no link by 'water'"),
        (row(**{"from": "Z", "to": "A"}), None, "there is one the other way"),
        (row("handling_cost"), None, "there is no transfer"),
        (row("volume", to="B"), None, "there is no order to 'B'"),
        (row("carbon_price", 50, mode="water"), None, "matches nothing"),
        (row(mode="rial"), "mode", "did you mean 'rail'"),
        (row(service="day"), "service", "not in the links"),
        (row("cots"), "change", "did you mean 'cost'"),
        (row(value="cheaper"), "value", "is not a number"),
        (row(value=None), "value", "is empty"),
        (row(value="-120%"), "value", "more than all"),
        (row(value="-150"), "value", "below zero"),
        (row(value="+3 h"), "value", "unit"),
        (row("carbon_price", -50, node="A"), "value", "below zero"),
        (row("volume", mode="rail"), "mode", "cannot narrow"),
        (row(scenario="Base"), "scenario", "choose another name"),
    ],
)
def test_a_bad_row_is_a_fault_with_its_place(tmp_path, bad, column, words):
    [fault] = ff.check(write_csv(tables(LINKS, scenarios=[row(scenario="fine"), bad]), tmp_path / "study")).faults
    assert (fault.table, fault.row, fault.column) == ("scenarios.csv", 3, column)
    assert words in fault.message


@pytest.mark.parametrize(
    ("doubtful", "words"),
    [(row(value=-0.15), "write it like -15%"), (row(value="80%"), "rise of 80%"), (row("capacity"), "no limit")],
)
def test_a_row_that_is_probably_not_meant_gets_a_warning(doubtful, words):
    assert any(words in warning.message for warning in study(tables(LINKS, scenarios=[doubtful])).warnings)


@pytest.mark.parametrize("rows", [[{"idea": "cheap rail", "owner": "Ann"}], [row("new supplier", "high")]])
def test_an_older_sheet_of_that_name_is_passed_over(tmp_path, rows):
    result = ff.check(write_csv(tables(LINKS, scenarios=rows), tmp_path / "study"))
    assert (result.faults, result.study.scenario_names) == ((), ())
    assert any("is not read" in warning.message for warning in result.warnings)
    with pytest.raises(ff.InputError):
        study(tables(LINKS, scenarios=rows))


def test_rows_apply_in_order_and_the_margin_comes_on_top():
    rows = [row(value=50), row(scenario="other"), row(value="+10"), row(scenario="S", value="+50%")]
    ours = study(tables(LINKS, scenarios=rows, settings=settings(margin="10%")))
    assert ours.scenario_names == ("s", "other")
    assert cost(ours) == pytest.approx(10 * 90 * 1.1)


def test_two_way_reaches_the_way_back():
    rows = [
        row(value=1, **{"from": "Z", "to": "B"}),
        row(scenario="both", value=1, two_way="yes", **{"from": "Z", "to": "B"}),
    ]
    ours = study(tables(LINKS, [order(origin="B")], scenarios=rows))
    assert (cost(ours), ff.route(ours, scenario="both").to_dict()["route"]["cost"]) == (1000, 10)


def test_a_scenario_may_be_a_frame_and_leaves_the_study_as_it_was():
    ours = study(tables(LINKS))
    assert ff.route(ours, scenario=pd.DataFrame([row()])).to_dict()["route"]["cost"] == pytest.approx(850)
    assert ff.route(ours, scenario="base").to_dict()["route"]["cost"] == 1000
    assert study(tables(LINKS, scenarios=[row()])).fingerprint == ours.fingerprint
    with pytest.raises(ff.InputError, match="row 2: matches nothing"):
        ff.route(ours, scenario=pd.DataFrame([row(mode="water")]))
    with pytest.raises(ff.InputError, match="has no scenarios table"):
        ff.route(ours, scenario="s")


@pytest.mark.parametrize("name", ["study.xlsx", "study"])
def test_the_starter_keeps_the_signs_of_its_scenarios(tmp_path, name):
    [*_, low_water] = ff.compare(ff.init(tmp_path / name)).to_dict()["scenarios"]
    assert [(one["how"], one["amount"]) for one in low_water["changes"]] == [("percent", -0.4), ("add", 30)]
