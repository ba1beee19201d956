"""Delays in the tables, the scenarios, the jobs and their reports. Figures are worked by hand."""

from math import exp

import pandas as pd
import pytest

import freightfront as ff
from studies import link, order, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def late(content, **by_mode):
    for row in content["modes"]:
        row |= dict(zip(("on_time", "delay_h"), by_mode.get(row["mode"], ()), strict=False))
    return content


def leaving(start, end, mode, departs, days, **more):
    return {"from": start, "to": end, "mode": mode, "departs": departs, "days": days, **more}


def connection(*orders, train=None, **more):
    """The barge is at B on Tuesday at 12:00, two hours before the daily train, which takes ten. A truck is dear."""
    links = [
        link("A", "B", "water", time_h=24, cost_per_teu=10),
        link("B", "Z", "rail", time_h=10, cost_per_teu=20, **(train or {})),
        link("A", "Z", "road", time_h=5, cost_per_teu=100),
    ]
    departures = [leaving("A", "B", "water", "12:00", "Mon"), leaving("B", "Z", "rail", "14:00", "daily")]
    transfers = [{"from_mode": "water", "to_mode": "rail"}]
    content = tables(links, list(orders) or [order(closes=45)], departures=departures, transfers=transfers, **more)
    return late(content, water=(0.5, 4))


CAUGHT = 1 - 0.5 * exp(-2 / 4)


def chance(content, **keywords):
    return ff.route(study(content), **keywords).to_dict()["route"]["on_time_chance"]


def test_the_nearest_row_wins_figure_by_figure():
    content = connection()
    assert chance(content) == pytest.approx(CAUGHT)
    content["links"][0]["on_time"] = "80%"
    assert chance(content) == pytest.approx(1 - 0.2 * exp(-2 / 4))
    content["departures"][0]["delay_h"] = "1 day"
    assert chance(content) == pytest.approx(1 - 0.2 * exp(-2 / 24))


def test_a_links_row_with_times_has_its_own_figures():
    rows = [link("A", "Z", departs="12:00", days="Mon", on_time=0.2), link("A", "Z", departs="12:00", days="Tue")]
    rows[1]["cost_per_teu"] = 1
    assert chance(late(tables(rows, [order(closes=31)]), rail=(0.7, 3))) == pytest.approx(0.7)


@pytest.mark.parametrize("table", ["modes", "links", "departures"])
def test_a_share_under_100_percent_needs_a_delay(table):
    content = connection()
    content[table][1]["on_time"] = 0.9
    with pytest.raises(ff.InputError, match=f"{table}, row .*delay_h: is needed"):
        study(content)


def test_a_door_takes_its_modes_delays():
    content = tables([link("A", "Z")], [order(destination="50.0, 8.0", closes=2)], transfers=[])
    content["nodes"] = [{"node": "A", "lat": 50.0, "lon": 8.0}, {"node": "Z", "lat": 55, "lon": 8}]
    content["modes"][0] |= {"door_km": 50, "detour": 1.2}
    assert chance(late(content, road=(0.5, 2)), on_time=0.8) == pytest.approx(1 - 0.5 * exp(-1))


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        ([("on_time", "80%")], 1 - 0.2 * exp(-2 / 4)),
        ([("on_time", "-20%")], 1 - 0.6 * exp(-2 / 4)),
        ([("on_time", "+0.9")], 1),
        ([("delay", "+100%")], 1 - 0.5 * exp(-2 / 8)),
        ([("on_time", 0.1), ("delay_h", 2)], 1 - 0.9 * exp(-1)),
    ],
)
def test_a_scenario_changes_both_figures(rows, right):
    scenarios = [{"scenario": "s", "change": change, "value": value, "mode": "water"} for change, value in rows]
    assert chance(connection(scenarios=scenarios), scenario="s") == pytest.approx(right)
    compared = ff.compare(study(connection(scenarios=scenarios)), workers=1).to_dict()["scenarios"]
    assert [one["on_time_share"] for one in compared] == pytest.approx([CAUGHT, right])


def test_a_change_brings_delays_to_a_study_that_had_none_on_its_days_alone():
    day = {"on": "2027-03-01"}
    changes = [{"change": "on_time", "value": "60%", **day}, {"change": "delay", "value": 3, **day}]
    content = tables([link("A", "Z")], [order(closes=5)], changes=changes)
    assert chance(content) == pytest.approx(1 - 0.4 * exp(-1))
    assert chance(content, departure="2027-02-28 23:00", window_end="2027-03-01 01:00") == 1
    with pytest.raises(ff.InputError, match="have no delay_h"):
        study(content | {"changes": changes[:1]})


def test_a_dominated_route_that_alone_is_punctual_is_found_and_named_as_the_next_safer():
    found = ff.route(study(connection())).to_dict()
    assert found["most_at_risk"]["leg"]["from"] == "B"
    assert found["most_at_risk"]["miss_chance"] == pytest.approx(1 - CAUGHT)
    assert found["next_safer"]["route"]["cost"] == 1000
    assert ff.route(study(connection()), on_time="90%").to_dict()["route"]["cost"] == 1000


def test_with_no_such_route_the_best_chance_is_given():
    content = late(connection(), road=(0.2, 40))
    with pytest.raises(ff.NoRouteError, match=r"The best chance is 70\.56%, by road") as refusal:
        ff.plan(study(content), on_time=0.9)
    assert refusal.value.details["best_on_time_chance"] == pytest.approx(1 - 0.8 * exp(-1))


@pytest.mark.parametrize(
    ("content", "keywords", "why"),
    [
        (tables([link("A", "Z")], [order(closes=5)]), {}, "gives no delays"),
        (connection(order()), {}, "no deadline"),
        (connection(), {"engine": "milp"}, "only the search"),
        (connection(), {"engine": "nsga2"}, "only the search"),
        (connection(), {"verify": True}, "only the search"),
    ],
)
def test_the_flag_is_refused_where_it_cannot_be_honoured(content, keywords, why):
    for job in (ff.front, ff.route, ff.plan):
        with pytest.raises(ff.InputError, match=why):
            job(study(content), on_time=0.9, **keywords)


@pytest.mark.parametrize("ranking", ["topsis", "ahp"])
def test_as_a_criterion_it_brings_in_the_routes_that_are_only_more_punctual(ranking, tmp_path):
    weights = [{"criterion": "on_time", "weight": 50}, {"criterion": "cost", "weight": 1}]
    found = ff.plan(study(connection(weights=weights)), ranking=ranking, out=tmp_path).to_dict()
    assert found["options"][0]["route"]["cost"] == 1000
    assert "Weight on on time" not in (brief := (tmp_path / "brief.html").read_text("utf-8"))
    assert "Weight on being on time" in brief
    with pytest.raises(ff.InputError, match="no deadline"):
        ff.plan(study(connection(order(), weights=weights)))


def test_the_offer_says_it_in_plain_words_and_a_study_without_delays_says_nothing(tmp_path):
    ff.plan(study(connection()), out=tmp_path)
    sentence = "Planned Wed 3 Mar 00:00; 9 in 10 arrive by Thu 4 Mar 00:00; on time 69%."
    assert sentence in (tmp_path / "offer.html").read_text("utf-8")
    plain = ff.plan(study(tables([link("A", "Z")], [order(closes=5)])), out=tmp_path)
    for text in (repr(plain), *((tmp_path / name).read_text("utf-8") for name in ("offer.html", "brief.html"))):
        assert "9 in 10" not in text
        assert "exponential time" not in text


def test_in_an_allocation_cargo_cannot_fall_back_on_a_train_that_others_fill():
    first, second = order("first", closes=70), order("second", origin="B")
    second["departure"] = second["departure"].replace(day=3)
    loaded = study(connection(first, second | {"arrive_by": "2027-03-04 01:00"}, train={"capacity": 10}))
    alone, shared = ff.book(loaded, workers=1).to_dict(), ff.allocate(loaded, points=1, workers=1).to_dict()
    assert alone["orders"][0]["route"]["on_time_chance"] == pytest.approx(1 - 0.5 * exp(-26 / 4))
    assert (alone["orders_at_risk"], shared["orders_at_risk"]) == ([], ["first"])


def trips(*hours, **more):
    planned = pd.Timestamp("2027-03-01 10:00")
    return [{"planned": planned, "actual": planned + pd.Timedelta(hours=late), **more} for late in hours]


def test_the_figures_of_a_record_of_trips_can_be_pasted_into_a_study(tmp_path):
    record = pd.DataFrame([*trips(-1, 0, 2, 6, mode="water", service="x"), *trips(0, mode="Water", service="y")])
    found = ff.delays(record, out=tmp_path).to_dict()["delays"]
    assert [(row["service"], row["trips"], row["on_time"], row["delay_h"]) for row in found] == [
        (None, 5, 0.6, 4),
        ("x", 4, 0.5, 4),
        ("y", 1, 1, None),
    ]
    assert ff.delays(record, grace="3 h").to_dict()["delays"][0]["delay_h"] == 6
    rows = [link("A", "Z", "water", time_h=1, service="x"), link("Z", "A", "water", service="y")]
    changes = pd.read_excel(tmp_path / "delays.xlsx", "As changes", engine="openpyxl").to_dict("records")
    assert chance(tables(rows, [order(closes=3)], changes=changes)) == pytest.approx(CAUGHT)


def test_a_record_is_read_whole_or_refused(run, tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text("ETA,ATA\n2027-03-01 10:00,2027-03-01 12:00\n2027-03-02 10:00,\n")
    assert "--mode" in run("delays", path, "--out", tmp_path / "out").err
    done = run("delays", path, "--mode", "sea", "--out", tmp_path / "out", "--json")
    assert (done.json["delays"][0]["trips"], done.json["delays"][0]["delay_h"]) == (1, 2)
    assert "row 3, column ATA: is empty, so the trip is left out" in done.err
    path.write_text("mode,planned,actual\nsea,2027-03-01 10:00,soon\n")
    assert "row 2, column actual" in run("delays", path, "--out", tmp_path / "out").err


def test_a_slow_train_is_not_credited_with_the_fast_one_behind_it_unless_the_cargo_misses_it():
    content = connection(order(closes=40))
    content["links"][1]["time_h"] = 30
    content["links"].append(link("B", "Z", "rail", time_h=2, cost_per_teu=50, service="express"))
    content["links"][1]["service"] = content["departures"][1]["service"] = "slow"
    content["departures"].append(leaving("B", "Z", "rail", "20:00", "daily", service="express"))
    on_the_express = 1 - 0.5 * exp(-8 / 4)
    for least, cost, right in ((0.2, 300, on_the_express - CAUGHT), (0.9, 600, on_the_express), (0.95, 1000, 1)):
        route = ff.route(study(content), on_time=least).to_dict()["route"]
        assert (route["cost"], route["on_time_chance"]) == (cost, pytest.approx(right))
