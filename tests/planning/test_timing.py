"""What the jobs say about time, on studies worked out by hand. Orders are ready on Monday 1 March at 07:00."""

import re

import openpyxl
import pytest

import freightfront as ff
from studies import link, order, settings, study, tables, write_csv


def train(start, end, departs, days="", **more):
    return {"from": start, "to": end, "mode": "rail", "departs": departs, "days": days, **more}


def two_trains(**more):
    """Rail takes 2 h a leg, and a change 1 h."""
    content = tables(
        [link("A", "B"), link("B", "Z")],
        departures=[train("A", "B", "12:00", "daily", cutoff_h=1), train("B", "Z", "18:00", "Mon Thu", cutoff_h=2)],
        transfers=[{"from_mode": "rail", "to_mode": "rail", "fixed_hours": 1, "cost_per_teu": 5}],
        settings=settings(currency="EUR", waiting_cost_per_teu_h=2, free_hours=4),
    )
    return content | more


def every_output(run, tmp_path, command, content):
    result = run(command, write_csv(content, tmp_path / "study"), "--out", tmp_path, "--verbose")
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]
    page = (tmp_path / ("brief.html" if command == "plan" else "summary.html")).read_text("utf-8")
    return result.out + result.err, " ".join(str(cell) for row in sheet.values for cell in row), page


def test_slack_waiting_and_a_missed_connection(run, tmp_path):
    answer = ff.route(study(two_trains())).to_dict()
    route, missed = answer["route"], answer["if_missed"]
    assert [leg["slack_hours"] for leg in route["legs"]] == [4, 1]
    assert [(step["kind"], step["hours"], step["cost"]) for step in route["timeline"]] == [
        ("waiting", 5, 20),
        ("leg", 2, 500),
        ("transfer", 1, 50),
        ("waiting", 3, 0),
        ("leg", 2, 500),
    ]
    assert (route["cost_breakdown"]["waiting"], route["waiting_hours"], route["transfers"]) == (20, 8, 1)
    assert (missed["leg"]["from"], missed["arrival"], missed["route"]["cost"]) == (
        "B",
        "2027-03-04T20:00:00",
        1070 + 1420,
    )
    for output in every_output(run, tmp_path, "plan", two_trains()):
        assert "closes on Mon 1 Mar 16:00 with 1 h to spare" in output
        assert "it arrives on Thu 4 Mar 20:00, 3 days later. That costs 1,420.00 EUR more" in output
        assert "departure on demand" not in output


@pytest.mark.parametrize("command", ["plan", "book"])
def test_without_a_timetable_every_report_says_what_it_assumes(run, tmp_path, command):
    terminal, sheet, page = every_output(run, tmp_path, command, tables([link("A", "Z")]))
    for output in (terminal, sheet, page.partition("</section>")[0]):
        assert "times assume departure on demand" in output


@pytest.mark.parametrize(
    ("more", "cause", "words"),
    [
        (
            {"orders": [order(arrive_by="2027-03-01 19:00")]},
            "arrive_by",
            "The earliest arrival is Mon 1 Mar 2027, 20:00",
        ),
        (
            {"departures": [train("A", "B", "12:00", "daily"), train("B", "Z", "2027-07-01 18:00")]},
            "horizon",
            "With `horizon_days` set to 123, the earliest arrival is Thu 1 Jul 2027, 20:00",
        ),
        (
            {"departures": [train("A", "B", "12:00", "daily"), train("B", "Z", "2027-03-01 16:00", cutoff_h=2)]},
            "timetable",
            "rail from B to Z has gone. It closes on Mon 1 Mar 2027, 14:00, and the cargo is ready there on Mon 1 "
            "Mar 2027, 15:00",
        ),
        (
            {"links": [link("Z", "A", two_way="yes")], "departures": [train("Z", "A", "12:00", "daily")]},
            "timetable",
            "rail from A to Z has no departures in that direction",
        ),
    ],
)
def test_no_route_names_the_timetables_part(more, cause, words):
    loaded = study(two_trains(**more))
    with pytest.raises(ff.NoRouteError) as caught:
        ff.route(loaded)
    assert (caught.value.details["cause"], words in str(caught.value)) == (cause, True)
    assert words in ff.book(loaded).to_dict()["orders"][0]["reason"]


def test_a_later_start_saves_storage_and_waiting():
    on_demand = ff.plan(study(tables([link("A", "Z")], [order(opens=50, storage=1)]))).to_dict()["later_start"]
    assert (on_demand["hours"], on_demand["saving"], on_demand["departure"]) == (48, 480, "2027-03-03T07:00:00")
    # Monday's trains arrive 72 h early. Thursday's are on time for cargo that is ready at 11:00, with nothing to pay.
    timed = ff.route(study(two_trains(orders=[order(opens=85, closes=90, storage=1, penalty=9)]))).to_dict()
    assert (timed["route"]["hours_early"], timed["later_start"]["hours"], timed["later_start"]["saving"]) == (
        72,
        76,
        740,
    )
    assert ff.route(study(tables([link("A", "Z")], [order(opens=26, storage=1)]))).to_dict()["later_start"] is None


SHIP_OR_TRAIN = [
    link("A", "Z", "water", 1000, emission=0.1),
    link("A", "Z", "rail", 1000),
    link("A", "Z", "road", 1000, time_h=9),
]


def test_weight_on_lateness_brings_in_the_routes_that_are_only_faster():
    weights = [{"criterion": "cost", "weight": 1}, {"criterion": "hours_late", "weight": 100}]
    result = ff.plan(study(tables(SHIP_OR_TRAIN, [order(closes=30, penalty=1)], weights=weights))).to_dict()
    roles = {label: option["route"]["legs"][0]["mode"] for option in result["options"] for label in option["labels"]}
    assert (roles["recommended"], roles["cheapest"], roles["fastest"]) == ("rail", "water", "road")
    assert [text for text in result["warnings"] if not text.startswith("modes, row")] == []


def test_where_every_candidate_is_late_the_cheapest_on_time_joins(run, tmp_path):
    content = tables(SHIP_OR_TRAIN, [order(closes=30, penalty=1)])
    options = ff.plan(study(content), options=2).to_dict()["options"]
    assert [(option["route"]["cost"], option["labels"][0]) for option in options] == [
        (1700, "recommended"),
        (5000, "cheapest on time"),
    ]
    for output in every_output(run, tmp_path, "plan", content):
        late, punctual = ("A", "B") if "<html" in output else ("R1", "R2")
        assert (
            f"{late} arrives 2.9 days after the delivery window closes. {punctual} is on time, for a total to pay of "
            "5,000.00"
        ) in re.sub(r"[AB] \((R\d)\)", r"\1", output)
    assert (
        "No route with enough space and within the limits is on time"
        in ff.plan(study(content), budget=2000).warnings[0]
    )


def test_a_detour_that_dodges_storage_is_marked_and_not_offered():
    content = tables(
        [link("A", "Z"), link("A", "B", time_h=20), link("B", "Z", time_h=20)], [order(opens=50, storage=3)]
    )
    result = ff.plan(study(content | {"weights": [{"criterion": "cost", "weight": 1}]})).to_dict()
    assert [(route["cost"], route["dodges_storage"]) for route in result["routes"]] == [(1300, True), (1940, False)]
    assert [option["name"] for option in result["options"]] == ["R2"]
    assert "R1 ranks first, and R2 is the best of the others" in result["notes"][-1]
    assert "detour that only dodges storage" in repr(ff.front(study(content), confidence=1))


def test_a_book_counts_overloads_per_departure():
    orders = [order("one"), order("two"), order("next day", departure="2027-03-02 07:00")]
    content = tables([link("A", "Z", capacity=15)], orders, departures=[train("A", "Z", "12:00", "daily")])
    [overload] = ff.book(study(content)).to_dict()["overloads"]
    assert overload == {
        "kind": "departure",
        "place": "rail from A to Z on Mon 1 Mar 12:00",
        "departs": "2027-03-01T12:00:00",
        "booked_teu": 20,
        "capacity_teu": 15,
        "orders": ["one", "two"],
    }


def test_time_does_not_go_with_the_weighted_method():
    with pytest.raises(ff.InputError, match="does not go with time"):
        ff.front(study(two_trains()), method="weighted", with_time=True)
