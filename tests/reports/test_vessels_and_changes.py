"""What the outputs say of vessels, their calls, and the changes that touch a route."""

import re
from datetime import date

import pytest
from openpyxl import load_workbook

import freightfront as ff
from freightfront.desk.screens.timetable import departures, timetable_part
from freightfront.model.scenarios.scenario import SUBJECTS
from studies import link, order, settings, study, tables, write_csv

LEG = "water (loop) from A to Z on Tue 2 Mar 12:00"


def river(*changes, **more):
    """Heron sails on 2 March and Stork on 4 March, each from A past B and the omitted C to Z."""
    calls = [
        {"vessel": vessel, "mode": "water", "service": "loop", "voyage": voyage, "node": node, "capacity": 30}
        | {"arrives": f"2027-03-{day + at:02} 08:00", "departs": f"2027-03-{day + at:02} 12:00", "omitted": node == "C"}
        for vessel, day in (("Heron", 2), ("Stork", 4))
        for at, (node, voyage) in enumerate(zip("ABCZ", ("7U", "8U", "8U", "8U"), strict=True))
    ]
    links = [link(start, "Z", "water", service="loop", cost_per_teu=100, on_time="90%", delay_h=2) for start in "AB"]
    nodes = [{"node": node, "lat": 51 - at, "lon": 5 + at % 2} for at, node in enumerate("ABCZ")]
    transfers = [{"from_mode": "origin", "to_mode": "water", "cost_per_teu": 5}]
    orders = [order(closes=100, penalty=1), order("B", origin="B", teu=4, closes=100, penalty=1)]
    return tables(links, orders, calls=calls, nodes=nodes, transfers=transfers, changes=list(changes), **more)


def text_of(path):
    if path.suffix == ".xlsx":
        return " ".join(str(cell) for sheet in load_workbook(path) for row in sheet.values for cell in row)
    return re.sub(r"<script.*?</script>|<style.*?</style>", "", path.read_text("utf-8"), flags=re.DOTALL)


def test_a_plan_names_the_vessel_its_calls_and_the_changes_but_no_changed_rate(run, tmp_path):
    changes = {"change": "cost", "value": "+37.25", "trip": "Heron"}, {"change": "time", "value": "+3", "trip": "7U"}
    folder = write_csv(river(*changes, settings=settings(margin="10%")), tmp_path / "study")
    terminal = run("plan", folder, "--order", "A", "--out", tmp_path).out
    offer, brief, workbook = (text_of(tmp_path / name) for name in ("offer.html", "brief.html", "report.xlsx"))
    for text in (terminal, offer, brief, workbook):
        assert "ater (loop, Heron voyage 7U) on Tue 2 Mar 12:00 to Z" in text
        assert f"A change makes the leg by {LEG} take 3 h longer." in text
        assert f"The freight price includes a changed rate for the leg by {LEG}." in text
    assert ["37.25" in text for text in (offer, brief, workbook)] == [False, False, True]
    assert set(re.findall(r'font-style="italic"[^>]*>(\w+)<', offer)) == {"B"}
    assert "Calls on the way" in brief


def test_the_json_names_them_too():
    leg = ff.route(study(river()), order="A").to_dict()["route"]["legs"][0]
    assert (leg["vessel"], leg["voyage"], leg["calls"]) == ("Heron", "7U", ["B"])
    loaded = study(river({"change": "cancelled", "on": "2027-03-02"}))
    first, second = (ff.route(loaded, order=name).to_dict()["route"] for name in "AB")
    assert (first["legs"][0]["vessel"], second["changes"]) == ("Stork", [])
    assert [(one["leg"], one["on"], one["cancelled_departure"], one["sentence"]) for one in first["changes"]] == [
        (0, "2027-03-02", "2027-03-02T12:00:00", f"The earlier departure by {LEG} is cancelled.")
    ]


@pytest.mark.parametrize("subject", sorted(set(SUBJECTS) - {"cancelled"}))
def test_every_kind_of_change_is_worded_in_the_book_and_on_the_desk(subject, tmp_path):
    loaded = study(river({"change": subject, "value": "-5%"}))
    ff.book(loaded).save(tmp_path)
    is_on_routes = subject not in ("volume", "carbon_price")
    assert ("Changes touch the routes of orders A, B." in text_of(tmp_path / "summary.html")) == is_on_routes
    assert "falls by 5" in text_of(tmp_path / "report.xlsx")
    marked = 'class="changed"' in timetable_part(loaded.network, date(2027, 3, 1), "")["html"]
    assert marked == (is_on_routes and subject != "handling_cost")


def test_the_loading_list_goes_stretch_by_stretch(tmp_path):
    result = ff.allocate(study(river()), points=1)
    loads = [(one["from"], one["to"], one["vessel"], one["voyage"], one["teu"]) for one in result.to_dict()["loads"]]
    assert loads == [("A", "B", "Heron", "7U", 10), ("B", "C", "Heron", "8U", 14), ("C", "Z", "Heron", "8U", 14)]
    result.save(tmp_path)
    rows = [row for row in load_workbook(tmp_path / "report.xlsx")["Loading lists"].values if row[1]]
    listed = [dict(zip(rows[0], row, strict=True)) for row in rows[1:4]]
    assert [(one["Where"], one["Trip"], one["Order"], one["Loaded at"], one["Taken off at"]) for one in listed] == [
        ("water (loop) from A to B", "Heron voyage 7U", "A", "A", "Z"),
        ("water (loop) from B to C", "Heron voyage 8U", "A", "A", "Z"),
        ("water (loop) from B to C", "Heron voyage 8U", "B", "B", "Z"),
    ]


@pytest.mark.parametrize(
    ("row", "sentence"),
    [
        ({"change": "cancelled", "on": "2027-03-03"}, "Cancelled: each departure on Wed 3 Mar 2027."),
        (
            {"change": "time", "value": "+2", "trip": "Stork", "from": "A", "on": "2027-03-04 12:00"},
            "The running time rises by 2 h for the departure of Stork from A on Thu 4 Mar 2027 at 12:00.",
        ),
        (
            {"change": "cost", "value": "+5%", "mode": "water", "on": "2027-03-01", "until": "2027-03-03"},
            "The rate rises by 5% for 2 water links from Mon 1 Mar 2027 until Wed 3 Mar 2027.",
        ),
        (
            {"change": "volume", "value": "+1", "until": "2027-03-03"},
            "The volume rises by 1 TEU for each order that is ready until Wed 3 Mar 2027.",
        ),
    ],
)
def test_a_scenario_s_days_and_trips_are_worded(row, sentence):
    found = ff.route(study(river(scenarios=[{"scenario": "s", **row}])), order="A", scenario="s").to_dict()
    assert found["scenario"]["changes"][0]["sentence"] == sentence


def test_the_desk_s_timetable_has_the_changes_applied_and_marked():
    changes = {"change": "cancelled", "on": "2027-03-02"}, {"change": "time", "value": "+3", "trip": "Stork"}
    network = study(river(*changes)).network
    week = departures(network, date(2027, 3, 1), "")
    rows = zip(week.values("Service"), week.values("Arrives"), week.values("Change"), strict=True)
    assert [(name, arrives.hour, mark) for name, arrives, mark in rows] == [
        ("loop, Heron voyage 7U", 8, "cancelled"),
        ("loop, Heron voyage 8U", 8, None),
        ("loop, Stork voyage 7U", 11, "time +3 h"),
        ("loop, Stork voyage 8U", 11, "time +3 h"),
    ]
    assert [len(departures(network, date(2027, 3, 1), text).rows) for text in ("changed", "heron")] == [3, 2]


@pytest.mark.parametrize("name", ["folder", "study.xlsx"])
def test_init_keeps_the_calls_and_the_holiday(name, corridor, tmp_path):
    ff.init(tmp_path / name, example="corridor")
    written = ff.load(tmp_path / name)
    assert written.changes == corridor.changes != ()
    assert written.fingerprint == corridor.fingerprint
