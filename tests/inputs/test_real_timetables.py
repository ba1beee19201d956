"""Which day a timetable means, which speeds it may imply, and that no table which changes a figure is passed over."""

import csv
import random
from datetime import date, timedelta

import pytest

import freightfront as ff
from studies import link, order, settings, study, tables, workbook, write_csv

WAY = {"from": "A", "to": "Z", "mode": "rail"}
WEDNESDAY = {"departs": "18:00", "days": "Wed"}


def timed(row, zones=(), **own):
    """The order is ready on Monday 1 March at 07:00."""
    nodes = {"nodes": [{"node": node, "timezone": zone} for node, zone in zip("AZ", zones, strict=False)]}
    return tables([link("A", "Z") | own], departures=[{"from": "A", "to": "Z"} | row], **(nodes if zones else {}))


def leg(content, **flags):
    loaded = study(content) if isinstance(content, dict) else content
    [only] = ff.route(loaded, **flags).to_dict()["route"]["legs"]
    return " ".join(only[name][5:16] for name in ("closes", "departs", "arrives"))


def found(content, folder):
    checked = ff.check(write_csv(content, folder))
    return "\n".join(map(str, checked.faults)), "\n".join(map(str, checked.warnings))


APIA, TOKYO = ("Pacific/Apia", "Pacific/Pago_Pago"), ("America/Vancouver", "Asia/Tokyo")


@pytest.mark.parametrize(
    ("content", "times"),
    [
        (timed({"departs": "Mon 25:30"}), "03-02T01:30 03-02T01:30 03-02T03:30"),
        (timed({"departs": timedelta(hours=25.5), "days": "Mon"}), "03-02T01:30 03-02T01:30 03-02T03:30"),
        (
            timed({"departs": "25:30", "days": "Mon", "closes": "23:00", "arrives": "30:00"}),
            "03-01T23:00 03-02T01:30 03-02T06:00",
        ),
        (timed({"departs": "Mon 24:00", "arrives": "06:00 +1"}), "03-02T00:00 03-02T00:00 03-02T06:00"),
        (timed({"departs": "Wed 18:00 (LT)", "arrives": "06:00 LT +1"}), "03-03T18:00 03-03T18:00 03-04T06:00"),
        (timed(WEDNESDAY | {"arrives": "06:00"}), "03-03T18:00 03-03T18:00 03-04T06:00"),
        (timed(WEDNESDAY | {"arrives": "18:00"}), "03-03T18:00 03-03T18:00 03-04T18:00"),
        (timed(WEDNESDAY | {"arrives": "06:00"}, time_h=58), "03-03T18:00 03-03T18:00 03-06T06:00"),
        (timed(WEDNESDAY | {"arrives": "Wed 18:00"}), "03-03T18:00 03-03T18:00 03-10T18:00"),
        (timed(WEDNESDAY | {"arrives": "Thu 18:00", "time_h": 360}), "03-03T18:00 03-03T18:00 03-18T18:00"),
        (timed({"departs": "Tue", "arrives": "Thu"}, time_h=30 * 24), "03-02T00:00 03-02T00:00 04-02T00:00"),
        (
            timed({"departs": "2027-03-02 18:00", "arrives": "Fri 06:00"}, time_h=230),
            "03-02T18:00 03-02T18:00 03-12T06:00",
        ),
        (timed({"departs": "Thu 06:00", "arrives": "14:00"}, APIA), "03-04T06:00 03-04T06:00 03-03T14:00"),
        (timed({"departs": "Thu 06:00", "arrives": "Thu 14:00"}, TOKYO), "03-04T06:00 03-04T06:00 03-11T14:00"),
        (
            timed({"departs": "18:00", "days": "Thu Fri Sat", "arrives": "Sat/Mon/Mon 06:00"}),
            "03-04T18:00 03-04T18:00 03-06T06:00",
        ),
        (
            timed({"Fri": "x", "Sat": "", "Mon": "x", "departs": "18:00", "arrives": "Sat/Wed 06:00"}),
            "03-01T18:00 03-01T18:00 03-03T06:00",
        ),
        (timed({"departs": "2027-03-03 10:00", "closes": "2027-03-01"}), "03-02T00:00 03-03T10:00 03-03T12:00"),
        (timed({"departs": "2027-03-03 10:00", "closes": "2027-03-03"}), "03-03T10:00 03-03T10:00 03-03T12:00"),
        (timed(WEDNESDAY | {"closes": "Mon"}), "03-02T00:00 03-03T18:00 03-03T20:00"),
        (timed({"closes": "Mon 08:00", "cutoff_h": 3}), "03-01T08:00 03-01T11:00 03-01T13:00"),
        (timed(WEDNESDAY | {"valid_from": "2027-03-03 19:00"}), "03-10T18:00 03-10T18:00 03-10T20:00"),
        *(
            (timed(WEDNESDAY | {"valid_from": "1900-01-01", "valid_to": end}), "03-03T18:00 03-03T18:00 03-03T20:00")
            for end in ("31.12.9999", "12/31/9999 23:59:59", "99991231", date(9999, 12, 31))
        ),
    ],
)
def test_which_day_is_meant(content, times, tmp_path):
    workbook(content).save(tmp_path / "study.xlsx")
    assert (leg(content), leg(tmp_path / "study.xlsx")) == (times, times)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            timed(WEDNESDAY | {"arrives": "Sat 18:00"}, time_h=59),
            "is 72 h after the departure, though the link takes 59",
        ),
        (
            timed({"departs": "2027-07-01 18:00 CET"}, ["Europe/Berlin"] * 2),
            "is on CEST that day, so it is read as 19:00",
        ),
        (
            timed({"departs": "2027-03-02 18:00 BST"}, ["Europe/London"] * 2),
            "is on GMT that day, so it is read as 17:00",
        ),
        (timed(WEDNESDAY | {"arrives": "Wed 19:00"}, distance_km=1180), "next week's, or it would be 1,180 km in 1 h"),
        (timed(WEDNESDAY, ["Etc/GMT+8", "UTC"]), "Etc/GMT+8 is 8 h behind UTC; if the opposite is meant, write UTC+8"),
        (timed({"departs": "18:00", "days": "Ma Do"}), "read as Dutch"),
        (
            tables(
                [link("A", "Z")], [order(departure="2027-07-01 07:00 EST")], settings=settings(timezone="US/Eastern")
            ),
            "says EST, but US/Eastern is on EDT",
        ),
    ],
)
def test_doubts(content, words, tmp_path):
    faults, warnings = found(content, tmp_path)
    assert (faults, words in warnings) == ("", True)


@pytest.mark.parametrize(
    "content",
    [
        timed(WEDNESDAY | {"arrives": "Sat 18:00"}, time_h=60),
        timed(WEDNESDAY | {"arrives": "Sat 18:00"}),
        timed({"departs": "2027-03-02 18:00 CET"}, ["Europe/Berlin"] * 2),
        timed({"departs": "2027-07-01 18:00 UTC"}, ["Europe/London"] * 2),
        timed({"departs": "2027-07-01 18:00 CET"}, ["Africa/Algiers"] * 2),
        timed(WEDNESDAY | {"arrives": "19:00"}, distance_km=300),
        timed(WEDNESDAY, distance_km=1180, time_h=1),
    ],
)
def test_no_doubts(content, tmp_path):
    assert found(content, tmp_path) == ("", "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (timed(WEDNESDAY | {"arrives": "19:00"}, distance_km=1180), "1,180 km in 1 h, which is 1,180 km/h"),
        (timed(WEDNESDAY | {"time_h": 2}, mode="road", distance_km=400), "column time_h: '2' gives 400 km in 2 h"),
        (timed({"etd": "Mon 18:00", "eta": "Thu 18:00"}, mode="water", distance_km=19000), "264 km/h"),
        (timed(WEDNESDAY | {"departs": "18:00 or later"}), "column departs: '18:00 or later'"),
        (timed(WEDNESDAY | {"departs": "evening"}), "column departs: 'evening'"),
        (timed({"departs": "31.02.2027 18:00"}), "column departs: '31.02.2027 18:00'"),
        (timed({"closes": "18:00", "closes_day": "Lu*"}), "column closes_day: 'Lu*' is no day"),
        (timed({"days": "Mon Wed"}), "the column 'departs' is missing"),
        (timed(WEDNESDAY | {"dep": "18:00", "etd": "19:00", "departs": "18:61"}), "'18:61'"),
        (tables([link("A", "Z")], departures=[{"da": "A", "a": "Z", "ora": "18:00"}]), "has no header row"),
        (tables([link("A", "Z", departs="18:00 approx", days="Wed")]), "column departs: '18:00 approx'"),
        (tables([link("A", "Z", departs="Wed 18:00", Tage="Wed", Jours="Mer")]), "means days, and so does"),
        (tables([link("A", "Z"), link("A", "Z", "road")], departures=timed(WEDNESDAY)["departures"]), "say which mode"),
        (tables([link("A", "Z", **{"minimum charge": 470, "min charge": 490})]), "means minimum_cost, and so does"),
        (tables([link("A", "Z")], timetable=[WAY | WEDNESDAY], sailings=[WAY | WEDNESDAY]), "make them one"),
        (tables([link("A", "Z")], Fahrplan=[WAY | WEDNESDAY]), "did you mean 'departures'?"),
        (timed(WEDNESDAY) | {"timetable road": [WAY | WEDNESDAY | {"mode": "road"}]}, "move its rows there"),
        (tables([link("A", "Z")], tranfers=[{"from": "origin", "to": "rail", "cost": 9}]), "did you mean 'transfers'"),
        (tables([link("A", "Z")], scenarios=[{"change": "cost", "value": "+5%"}]), "'scenario' is missing"),
        (tables([link("A", "Z")]) | {"road km": [{"": "A", "Y": 5, "Z": 9}]}, "needs the same nodes"),
        (
            tables([link("A", "Z")]) | {"rail cost per 40ft": [{"": "A", "A": "", "Z": 9}, {"": "Z", "A": 9}]},
            "give them a column cost_per_40",
        ),
    ],
)
def test_faults(content, words, tmp_path):
    assert words in found(content, tmp_path)[0]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("timetable old", [WAY | WEDNESDAY]),
        ("Operator X", [WAY | WEDNESDAY]),
        ("schedule", [{"who": "Ann", "shift": "08:00"}]),
    ],
)
def test_a_sheet_that_is_set_aside_or_something_else_gets_a_warning(name, rows, tmp_path):
    faults, warnings = found(tables([link("A", "Z")]) | {name: rows}, tmp_path)
    assert (faults, warnings.count("is not read")) == ("", 1)


def test_names_on_one_side_of_a_matrix(tmp_path):
    folder = write_csv(tables([link("A", "Z")], transfers=[{"from": "rail", "to": "road", "two_way": 1}]), tmp_path)
    (folder / "road km.csv").write_text(
        ",A,Z,Mailand,Genf,Total\nA,,1,2,3,6\nZ,1,,2,3,6\nMilan,2,2,,3,7\nGeneva,3,3,3,,9\nTotal,6,6,7,9,28\n"
        "Source: our own\n".replace("Genf,Total", "Geneva,Total")
    )
    checked = ff.check(folder)
    said = [warning.message.partition(",")[0] for warning in checked.warnings if warning.table == "road km.csv"]
    assert said == ["'Mailand' stands only on top", "'Total' is taken for a total", "'Milan' stands only at the side"]
    assert "Total" not in checked.study.network.nodes


def test_a_blank_box_rate_is_named_only_where_the_tariff_stands_in():
    rates = {"cost_per_20": 170, "cost_per_40": 280}
    links = [
        link("A", "B", **rates),
        link("B", "C", cost_per_40=470),
        link("C", "D"),
        link("D", "E", cost_per_teu=90),
        link("E", "Z", "road"),
    ]
    warned = [(one.row, one.column) for one in study(tables(links)).warnings if "mode's tariff" in one.message]
    assert warned == [(3, "cost_per_20"), (4, "cost_per_20"), (4, "cost_per_40")]


@pytest.mark.parametrize(
    ("days", "table", "headers"),
    [
        ("Lu Ma Me Gi Ve Sa Do", "departures", ["closing day", "closing time", "pick-up day", "pick-up time"]),
        ("Lu Ma Me Je Ve Sa Di", "links", ["days", "closes", "arrives_day", "arrives"]),
    ],
)
def test_a_national_timetable_in_four_columns(days, table, headers, tmp_path):
    """Each row is made from its hours, which the reader must find again."""
    chance, names, rows, hours = random.Random(5), days.split(), [], []
    for number in range(2500):
        closes = 1440 * (number % 7) + chance.randrange(0, 1440, 15)
        minutes = chance.choice([chance.randrange(600, 7 * 1440, 15), 7 * 1440, 7 * 1440 - 60])
        times = [
            text
            for at in (closes, closes + minutes)
            for text in (names[at // 1440 % 7], f"{at % 1440 // 60:02}:{at % 60:02}")
        ]
        rows.append([f"T{number // 7 // 19}", f"U{number // 7 % 19}", *times])
        hours.append(minutes / 60)
    lanes = [link(*ends, km=700) for ends in dict.fromkeys((row[0], row[1]) for row in rows)]
    write_csv(tables(lanes, [order(origin="T0", destination="U0")]), tmp_path)
    more = {"mode": "rail", "km": 700} if table == "links" else {}
    with (tmp_path / f"{table}.csv").open("w", newline="") as file:
        lines = [["from", "to", *headers, *more], *([*row, *more.values()] for row in rows)]
        csv.writer(file, delimiter=";").writerows(lines)
    checked = ff.check(tmp_path)
    assert (checked.faults, checked.warnings) == ((), ())
    network = checked.study.network
    assert network.departure_terms.hours.tolist() == hours
    assert network.timetable.weekdays.tolist() == [1 << number % 7 for number in range(2500)]
    closes, departs, _ = leg(checked.study).split()
    assert closes == departs
