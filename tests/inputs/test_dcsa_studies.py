"""Studies that take their calls from DCSA files, from loading to a route."""

import pytest
from feeds import at, call, commercial, cutoffs, feed, operational, stamp

import freightfront as ff
from freightfront.desk.shelf import Shelf
from studies import link, order, settings, tables, workbook, write_csv


def north_sea(**more):
    content = tables([link("BEANR", "DEHAM", "sea", 700, service="NS1")], [order(origin="BEANR", destination="DEHAM")])
    content["modes"].append({"mode": "sea", "speed_kmh": 30, "cost_per_teu_km": 0.2, "emission": 0.1})
    return content | {"settings": settings(timezone="Europe/Berlin", **more)}


def leg(study):
    return ff.route(study).to_dict()["route"]["legs"][0]


def test_a_voyage_as_lines_publish_it(tmp_path):
    calls = (
        call("BEANR", 2, cutOffTimes=cutoffs(DCO=at(1, 1), FCO=at(1))),
        call("GBFXT", 3, stamp("ARRI", "EST", at(4))),  # Its departure has not been moved yet.
        call("FRDKK", 5, statusCode="OMIT"),
        call("NLRTM", 5, voyage="8N"),
        call("", 6, location={"locationName": "Elbe pilot"}),
        call("DEBRV", None),
        call("DEHAM", 7, stamp("ARRI", "EST", "2027-03-07T09:00:00Z"), voyage="8N"),
    )
    (write_csv(north_sea(), tmp_path) / "line.json").write_text(feed(operational(*calls)))
    with pytest.warns(ff.FreightfrontWarning):
        study = ff.load(tmp_path)
    found = leg(study)
    assert (found["closes"], found["departs"], found["arrives"]) == (at(1), at(2, 18), at(7, 10))
    assert (found["vessel"], found["voyage"], found["calls"]) == ("HERON", "7N", ["NLRTM", "Elbe pilot"])
    assert sorted(one.table.rpartition(" at ")[2] for one in study.warnings) == ["DEBRV", "GBFXT"]
    assert tmp_path / "line.json" in study.files


def test_a_workbook_reads_only_what_it_names_and_the_desk_sees_a_new_page(tmp_path):
    def sailing(day):
        return feed(commercial(call("BEANR", day, voyage=f"{day}N"), call("DEHAM", day + 2, voyage=f"{day}N")))

    (tmp_path / "feeds").mkdir()
    (tmp_path / "beside.json").write_text(sailing(2))
    (tmp_path / "feeds" / "1.json").write_text(sailing(20))
    workbook(north_sea(schedules="feeds/*.json")).save(tmp_path / "study.xlsx")
    shelf = Shelf(tmp_path / "study.xlsx", {})
    assert leg(shelf.require().study)["departs"] == at(20, 18)
    (tmp_path / "feeds" / "2.json").write_text(sailing(10))
    assert leg(shelf.require().study)["departs"] == at(10, 18)
    upload = Shelf(None, {}).open_upload(tmp_path / "study.xlsx", "study.xlsx")
    assert upload.check.study is None


def test_a_service_with_no_sailing_is_named_beside_the_price(run, tmp_path):
    (write_csv(north_sea(), tmp_path) / "line.json").write_text(feed())
    assert "May change this price: line.json: has no call with a time" in run("route", tmp_path).out


def test_a_typed_schedule_may_have_dashes_and_omit_for_times(tmp_path):
    times = ("BEANR", "-", "2027-03-02 18:00"), ("NLRTM", "OMIT", "OMIT"), ("DEHAM", "2027-03-05 06:00", "–")
    rows = [{"vessel": "V", "mode": "sea", "service": "NS1", "port": a, "ETA": b, "ETD": c} for a, b, c in times]
    found = leg(ff.load(write_csv(north_sea() | {"calls": rows}, tmp_path)))
    assert (found["arrives"], found["calls"]) == (at(5, 6), [])
