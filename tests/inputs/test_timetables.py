"""Timetables as operators write them, and what is wrong with one."""

from datetime import datetime, time

import pytest

import freightfront as ff
from freightfront.inputs.cells.weekdays import languages_of, weekdays
from studies import link, order, settings, study, tables, workbook, write_csv

WAY = {"from": "A", "to": "Z", "mode": "rail"}


def timetable(*rows, **more):
    """The order is ready on Monday 1 March at 07:00, and the link takes 2 h."""
    return tables([link("A", "Z")], departures=[WAY | row for row in rows], **more)


def first_leg(content):
    [leg] = ff.route(content if not isinstance(content, dict) else study(content)).to_dict()["route"]["legs"]
    return tuple(leg[name][5:16] for name in ("closes", "departs", "arrives"))


def found(content, tmp_path):
    result = ff.check(write_csv(content, tmp_path / "study"))
    return "\n".join(map(str, result.faults)), "\n".join(map(str, result.warnings))


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        (
            "12345",
            [
                "Mo-Fr",
                "Mon - Fri",
                "1-5",
                "12345--",
                "12345..",
                "MTWTF--",
                "1111100",
                "weekdays",
                "Mo bis Fr",
                "Mo.-Fr.",
            ],
        ),
        (
            "12345",
            ["ma t/m vr", "du lundi au vendredi", "lun-ven", "Monday to Friday", "daily except Sat, Sun", "xxxxx--"],
        ),
        (
            "135",
            ["Mon/Wed/Fri", "1 3 5", "135", "1,3,5", "1.3.5..", "1-3-5--", "Mo, Mi, Fr", "ma wo vr", "MoWeFr", "1.3.5"],
        ),
        ("135", ["Mon, Wed & Fri", "Mondays, Wednesdays and Fridays", "lundi, mercredi et vendredi", "Mon-Wed-Fri"]),
        ("1234567", ["daily", "Täglich", "dagelijks", "tous les jours", "1234567", "Mo-So", "1-7"]),
        ("24", ["Di Do", "Tue+Thurs", "ma je", "-2-4---", "dinsdag en donderdag", ".2.4..."]),
        ("1567", ["Fri-Mon", "Mon, Fri-Sun", "1---567"]),
        ("2", ["Di", "2", "Dienstag", "mardi"]),
        ("67", ["weekend", "samedi, dimanche", "za zo", "Sa+So"]),
    ],
)
def test_days_of_the_week(days, texts):
    assert {text: "".join(sorted(str(day + 1) for day in weekdays(text))) for text in texts} == dict.fromkeys(
        texts, days
    )


def test_a_columns_language_settles_what_one_cell_cannot():
    assert weekdays("ma", languages_of(["ma", "wo vr"])) == (0,)
    assert weekdays("ma", languages_of(["ma", "lu je"])) == (1,)
    assert weekdays("di", languages_of(["di", "lu je"])) == (6,)


@pytest.mark.parametrize(
    "row",
    [
        {"departs": "18:00", "days": "Tue", "cutoff_h": 2, "time_h": 12},
        {"ETD": "6 pm", "Day": "Di", "Cut-off (min)": 120, "Transit time (days)": 0.5},
        {"ETD": "2027-03-02 18:00", "closing": "2027-03-02 16:00", "ETA": "2027-03-03 06:00"},
        {"departs": "2027-03-02 18:00", "closes": "16:00", "arrives": "06:00 +1"},
        {"departs": "Tue 18:00", "closes": "Tue 16:00", "arrives": "Wed 06:00"},
        {"departs": "A 18:00", "days": "2", "Cut-off": "A 16:00", "arrives": "B 06:00"},
        {"departs": "B 18:00", "days": "Mon", "closes": "16:00 B", "pick-up": "Day C 6:00"},
        {"departs": "1800", "days": "Tue/Thu", "closes": "16.00", "arrives": "Wed/Fri 06:00"},
        {"departs": "18h00", "days": "mardi", "closes": "16h", "Arrival time": "06:00", "Arrival day": "+1"},
        {"departs": time(18), "days": 2, "closes": time(16), "arrives": "06:00 (+1d)"},
        {"Departure date": "2027-03-02", "Departure time": "18:00", "cutoff_h": 2, "arrives": "06:00 next day"},
        {"departs": "18:00", "Mo": "", "Di": "x", "Mi": "", "Do": 1, "Fr": 0, "cutoff_h": 2, "time_h": 12},
        {"departs": "18:00", "Lu": "", "Ma": "x", "Me": "", "Di": "x", "cutoff_h": 2, "time_h": 12},
        {
            "departs": "18:00",
            "1": "",
            "2": "x",
            "3": "",
            "4": "",
            "5": "",
            "6": "",
            "7": "",
            "cutoff_h": 2,
            "time_h": 12,
        },
        {"Mon": "05:00", "Tue": "18:00", "Wed": "-", "cutoff_h": 2, "time_h": 12},
        {
            "departs": "18:00",
            "days": "daily",
            "valid from": "2027-03-02",
            "valid until": "2027-03-02",
            "cutoff_h": 2,
            "time_h": 12,
        },
    ],
)
def test_one_departure_however_it_is_written(row, tmp_path):
    content = timetable(row)
    workbook(content).save(tmp_path / "study.xlsx")
    inside_links = tables([link("A", "Z") | row])
    for source in (content, tmp_path / "study.xlsx", write_csv(content, tmp_path / "csv"), inside_links):
        assert first_leg(source) == ("03-02T16:00", "03-02T18:00", "03-03T06:00")
    assert ff.check(tmp_path / "study.xlsx").warnings == ()


def test_with_closing_and_pick_up_alone_it_leaves_at_closing():
    assert first_leg(timetable({"closing time": "20:00", "days": "Mon", "pick-up time": "C 05:00"})) == (
        "03-01T20:00",
        "03-01T20:00",
        "03-03T05:00",
    )
    assert first_leg(timetable({"departs": "02:00", "days": "Tue", "closes": "22:00"})) == (
        "03-01T22:00",
        "03-02T02:00",
        "03-02T04:00",
    )


def test_three_trains_in_the_links_table_are_three_departures():
    rows = [
        link("A", "Z", departure="18:00", days=day, cost_per_teu=rate)
        for day, rate in (("Mon", 90), ("Wed", 70), ("Fri", 80))
    ]
    loaded = study(tables(rows) | {"modes": [{"mode": "rail", "speed_kmh": 50, "emission": 0.2}]})
    assert (first_leg(tables(rows))[1], ff.route(loaded).to_dict()["route"]["cost"], loaded.warnings) == (
        "03-03T18:00",
        700,
        (),
    )


def test_a_link_needs_no_time_or_rate_beside_its_departures(tmp_path):
    bare = {"modes": [{"mode": "rail", "emission": 0.2}]}
    content = timetable({"departs": "18:00", "days": "Mon", "arrives": "23:00", "cost_per_teu": 7}) | bare
    assert ff.route(study(content)).to_dict()["route"]["cost"] == 70
    faults, _ = found(timetable({"departs": "18:00", "days": "Mon"}) | bare, tmp_path)
    assert "the departure has no time" in faults
    assert "the departure has no rate" in faults


GOOD = {"departs": "18:00", "days": "Mon"}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (GOOD | {"mode": "road"}, "row 3: the links table has no link from 'A' to 'Z' by 'road'"),
        (GOOD | {"from": "Z", "to": "A"}, "is two_way missing?"),
        (GOOD | {"service": "IC 7"}, "no link has the service 'IC 7'"),
        (GOOD | {"arrives": "06:00 +0"}, "row 3, column arrives: '06:00 +0' is before the departure"),
        ({"departs": "2027-03-02 18:00", "arrives": "2027-03-02 17:00"}, "is before the departure"),
        (GOOD | {"closes": "19:00 +0"}, "is after the departure"),
        (GOOD | {"closes": "2"}, "call the column cutoff_h"),
        (GOOD | {"days": "Mon Wed", "arrives": "Tue 06:00"}, "one weekday for each day"),
        (GOOD | {"days": "twice a week"}, "does not say on which days"),
        (GOOD | {"days": "ma"}, "other days in French or Italian than in Dutch"),
        ({"departs": "18:00"}, "is a time of day alone"),
        (GOOD | {"departs": "48:00"}, "is no time of day"),
        (GOOD | {"departs": "18:00 CET"}, "names a time zone"),
        ({"departs": "03/04/2027 18:00"}, "ambiguous date"),
        ({"departs": "2027-03-02 18:00", "days": "Mon Tue"}, "is one date"),
        (GOOD | {"arrives": "2027-03-02 18:00"}, "the row runs every week"),
        (GOOD | {"valid_from": "2027-04-01", "valid_to": "2027-03-01"}, "is before valid_from"),
        ({"departs": "2027-03-02T18:00+01:00"}, "some times have a UTC offset"),
    ],
)
def test_a_bad_row_is_named(row, words, tmp_path):
    assert words in found(timetable(GOOD | {"departs": "09:00"}, row), tmp_path)[0]


def test_zones(tmp_path):
    def nodes(*zones):
        return [{"node": node, "timezone": zone} for node, zone in zip("AZ", zones, strict=True)]

    assert (
        "did you mean 'Europe/Amsterdam'" in found(timetable(GOOD, nodes=nodes("Europe/Amsterdm", "UTC")), tmp_path)[0]
    )
    assert "did you mean 'Asia/Shanghai'" in found(timetable(GOOD, settings=settings(timezone="Shanghai")), tmp_path)[0]
    assert (
        "have a time zone, but not 'Z'"
        in found(timetable(GOOD, nodes=nodes("Europe/Paris", ""), settings=settings(currency="EUR")), tmp_path)[0]
    )
    content = timetable(
        GOOD | {"arrives": "06:00 +1"}, nodes=nodes("europe/london", ""), settings=settings(timezone="Asia/Tokyo")
    )
    route = ff.route(study(content)).to_dict()["route"]
    assert (route["legs"][0]["departs"], route["arrival"], route["transit_hours"]) == (
        "2027-03-01T18:00:00+00:00",
        "2027-03-02T06:00:00+09:00",
        14,
    )
    with pytest.raises(ff.InputError, match="set `timezone`"):
        study(timetable(GOOD, orders=[order(departure="2027-03-01T07:00+01:00")]))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (timetable(GOOD | {"valid_to": "2027-02-20"}), "the timetable has run out by then: its last day is 2027-02-20"),
        (tables([link("A", "Z", two_way="yes")], departures=[WAY | GOOD]), "so that direction is not offered"),
        (timetable(GOOD, GOOD | {"days": "daily"}), "repeats a departure of row 2, which is counted once"),
        (timetable(GOOD, {"departs": "2027-03-08 18:00", "capacity": 5}), "on other terms, and both are offered"),
        (timetable({"departs": "2027-03-08"}), "taken to leave as that day starts"),
        (tables([link("A", "Z", days="Mon Wed")]), "column days: is not read: a timetable also needs each row's time"),
    ],
)
def test_what_is_doubtful_is_named(content, words, tmp_path):
    faults, warnings = found(content, tmp_path)
    assert (faults, words in warnings) == ("", True)


@pytest.mark.parametrize(
    "more",
    [
        {"departures": [{"vessel": "Ada", "week": 9}]},
        {"departures": [WAY | {"departs": "on request"}]},
        {"nodes": [{"node": "A", "timezone": "GMT+1 (winter)", "free_hours": "ask", "waiting cost": 5}]},
        {"orders": [order(arrive_by="truck")]},
        {"links": [link("A", "Z", departure="North quay", arrival="South quay", days=3, trip="weekly")]},
    ],
)
def test_older_studies_with_other_things_under_the_new_names_still_open(more, tmp_path):
    plain = tables([link("A", "Z")])
    result = ff.check(write_csv(plain | more, tmp_path / "study"))
    assert (result.faults, "is not read" in str(result.warnings)) == ((), True)
    assert ff.route(result.study).to_dict() | {"warnings": []} == ff.route(study(plain)).to_dict()


def test_handling_at_the_ends_and_a_mode_of_that_name():
    loading = {"from_mode": "Origin", "to_mode": "rail", "cost_per_teu": 4, "two_way": "yes"}
    content = tables([link("A", "Z")], transfers=[loading])
    assert ff.route(study(content)).to_dict()["route"]["cost_breakdown"]["transfer"] == 80
    content["modes"].append({"mode": "origin", "speed_kmh": 1})
    assert ff.route(study(content)).to_dict()["route"]["cost_breakdown"]["transfer"] == 0
    with pytest.raises(ff.InputError, match="from a mode to destination"):
        study(tables([link("A", "Z")], transfers=[{"from_mode": "rail", "to_mode": "origin"}]))


def test_arrive_by_as_a_flag_is_local_and_a_date_alone_is_its_end(run, tmp_path):
    folder = write_csv(timetable(GOOD, settings=settings(timezone="Asia/Tokyo")), tmp_path / "study")
    assert (
        run("route", folder, "--arrive-by", "2027-03-01", "--json").json["order"]["arrive_by"]
        == "2027-03-02T00:00:00+09:00"
    )
    assert ff.route(folder, arrive_by=datetime(2027, 3, 1, 20)).complete
    assert run("route", folder, "--arrive-by", "1 Mar 2027 19:59").status == 3
    assert "arrive by: 'soon' is not a date" in run("route", folder, "--arrive-by", "soon").err
