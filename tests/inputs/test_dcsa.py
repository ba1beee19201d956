"""DCSA files to calls: which files are read, what is taken from them, and what is refused."""

import json

import pytest
from feeds import at, call, commercial, cutoffs, feed, operational, service, stamp

from freightfront.inputs import schema
from freightfront.inputs.dcsa import documents
from freightfront.inputs.dcsa.schedules import read_schedules
from freightfront.inputs.files.sources import open_path
from freightfront.inputs.opening import open_sheet
from freightfront.inputs.reading import Reading

VOYAGE = call("BEANR", 2), call("NLRTM", 4), call("DEHAM", 6)
PLAIN = feed(commercial(*VOYAGE))


@pytest.fixture
def read(tmp_path):
    """Gives the calls, the faults and the warnings."""

    def reading_of(files, setting="", **flags):
        files = {"feed.json": files} if isinstance(files, str | bytes) else files
        row = f'schedules,"{setting}"'
        for name, content in (files | {"settings.csv": f"setting,value\n{row}\n"}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        reading = Reading(**flags)
        source = open_path(tmp_path, reading)
        settings = open_sheet(source, schema.SETTINGS, reading)
        calls = read_schedules(source, settings).calls
        return calls, "\n".join(map(str, reading.faults + settings.faults)), "\n".join(map(str, reading.warnings))

    return reading_of


def sailings(calls):
    return [(one.node, one.departs and one.departs.isoformat()) for one in calls]


PLANNED = [("BEANR", at(2, 18)), ("NLRTM", at(4, 18)), ("DEHAM", at(6, 18))]
FORMS = {
    "commercial": PLAIN,
    "operational": feed(operational(*VOYAGE)),
    "one object": json.dumps(service(commercial(*VOYAGE))),
    "wrapped": json.dumps({"page": 1, "data": {"items": json.loads(PLAIN)}}),
    "wrapped under the request's name": json.dumps({"vesselSchedules": json.loads(PLAIN)}),
    "pages in one file": feed(commercial(*VOYAGE[:2])) + "\n" + feed(commercial(*VOYAGE[1:])),
    "a call listed twice": feed(commercial(*VOYAGE, VOYAGE[1])),
    "unknown fields and codes": feed(
        commercial(
            call("BEANR", 2, stamp("DEPA", "REQ", at(9)), stamp("STRT", "ACT", "soon"), berth={"side": [1]}),
            call("NLRTM", 4, stamp("DEPA", "ACT", None), statusCode="NEW", cutOffTimes=cutoffs(XYZ="never")),
            call("deham", 6, stamp("DEPA", "ACT", "0001-01-01T00:00:00Z"), cutOffTimes=None),
        )
    ),
    **{encoding: PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_calls(read, form):
    calls, faults, warnings = read(FORMS[form])
    assert (sailings(calls), faults, warnings) == (PLANNED, "", "")
    assert {(one.vessel, one.hull, one.mode, one.service, one.voyage, one.omitted) for one in calls} == {
        ("HERON", "IMO 9000013", "sea", "NS1", "7N", False)
    }


@pytest.mark.parametrize(
    ("stamps", "day"),
    [([("EST", 3)], 3), ([("ACT", 1), ("EST", 3)], 1), ([("EST", 5), ("EST", 3)], 3)],
)
def test_the_surest_time_counts_and_the_last_among_equals(read, stamps, day):
    (one,), _, _ = read(feed(commercial(call("BEANR", 2, *(stamp("DEPA", kind, at(on)) for kind, on in stamps)))))
    assert (one.arrives.isoformat(), one.departs.isoformat()) == (at(2, 6), at(day))


@pytest.mark.parametrize(
    ("given", "closes", "warning"),
    [
        ({"DCO": at(15), "PCO": at(19), "FCO": at(18)}, at(18), ""),
        ({"VCO": at(15), "PCO": at(19)}, at(19), ""),
        ({"DCO": at(15), "EFC": at(10)}, None, ""),
        ({"FCO": at(21)}, None, "close as it departs"),
        ({"FCO": at(21), "PCO": at(19)}, at(19), "close at the port's cut-off"),
        ({"FCO": at(2)}, at(2), "closes 18 days before it departs"),
    ],
)
def test_cut_offs(read, given, closes, warning):
    (one,), _, warnings = read(feed(commercial(call("BEANR", 20, cutOffTimes=cutoffs(**given)))))
    assert (one.closes and one.closes.isoformat()) == closes
    assert warning in warnings
    assert bool(warnings) == bool(warning)


@pytest.mark.parametrize(
    ("status", "omitted"),
    [
        *(({"statusCode": code}, True) for code in ("OMIT", "BLNK")),
        *(({"statusCode": code}, False) for code in ("ADHO", "PHOT", "PHIN", "SLID", "ROTC", "CUTR")),
        *(({"statusCodes": ["ROTC", code]}, True) for code in ("OMIT", "DRYD", "BUNK", "OOSV")),
        ({"statusCode": "OMIT", "statusCodes": ["ADHO"]}, False),
    ],
)
def test_status_codes(read, status, omitted):
    assert read(feed(operational(call("BEANR", 2, **status))))[0][0].omitted is omitted


def test_voyages_and_ports_take_the_best_name_there_is(read):
    calls, _, _ = read(
        feed(
            operational(
                call("", 2, carrierExportVoyageNumber="8S", location={"locationName": "Kiel Canal"}),
                call("", 3, carrierExportVoyageNumber="9999R", location={"address": {"city": "Cuxhaven"}}),
                call("", 4, voyage="9999R", location=None),
            )
        )
    )
    assert [(one.node, one.voyage) for one in calls] == [
        ("Kiel Canal", "8S"),
        ("Cuxhaven", "7N"),
        ("an unnamed port", ""),
    ]
    assert str(calls[1].where).startswith("feed.json, service NS1, vessel HERON, call 2 at Cuxhaven")


@pytest.mark.parametrize("ship", [{"name": "TBN", "imo": None}, {"name": "XX1", "imo": "9999998", "dummy": True}])
def test_dummies_are_kept_apart_and_a_repeated_one_counts_once(read, ship):
    two = feed(commercial(*VOYAGE, **ship), commercial(*VOYAGE, **ship))
    calls, _, _ = read({"a.json": two, "b.json": two, "c.json": feed(commercial(call("BEANR", 9), **ship))})
    assert (len(calls), len({one.hull for one in calls})) == (7, 3)


@pytest.mark.parametrize("files", [("a.json", "b.json"), ("b.json", "a.json")])
def test_a_named_ship_takes_its_dummy_s_place(read, files):
    dummy = feed(commercial(*VOYAGE, name="TBN", imo=None, dummy=True))
    calls, _, _ = read(dict(zip(files, (dummy, PLAIN), strict=True)))
    assert (sailings(calls), {one.vessel for one in calls}) == (PLANNED, {"HERON"})


def test_a_later_file_updates_a_call(read):
    def late(day):
        return feed(operational(call("DEHAM", 6, stamp("DEPA", "EST", at(day))), call("NLRTM", 4, statusCode="OMIT")))

    calls, _, warnings = read({"page 1.json": PLAIN, "page 2.json": late(9), "page 10.json": late(8), "z.json": PLAIN})
    assert sailings(calls) == [*PLANNED[:2], ("DEHAM", at(8))]
    assert [one.omitted for one in calls] == [False, True, False]
    assert warnings.startswith("page 10.json: gives other times for HERON than 'page 2.json'")
    assert "\n" not in warnings


@pytest.mark.parametrize("apart", [False, True])
def test_a_second_call_at_a_port_is_no_repeat(read, apart):
    first, second = (call("NLRTM", day, transportCallReference="NLRTM") for day in (2, 9))
    pages = {"a.json": feed(commercial(first)), "b.json": feed(commercial(second))}
    assert len(read(pages if apart else feed(commercial(first, second)))[0]) == 2


def test_other_json_is_left_alone_unparsed(read, monkeypatch):
    monkeypatch.setattr(documents, "MOST_BYTES", 10)
    others = {"result.json": '{"format_version": 1, "note": "vesselSchedules"}', "cut.json": '{"a": [', "0.json": ""}
    assert read(others | {"deep.json": "[" * 100_000}) == ([], "", "")


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (PLAIN[:25], "feed.json: is damaged: it breaks off"),
        (PLAIN[:-30], "feed.json: is damaged: it breaks off"),
        (PLAIN.replace('"NS1",', '"NS1"'), "is no valid JSON at line 1, character 66"),
        ('{"vesselSchedules": ' + "[" * 200_000, "nested too deeply"),
        (feed(commercial("BEANR")), "vessel HERON: is damaged: transportCalls"),
        (PLAIN.replace(at(4, 6), "4 March"), "vessel HERON, call 2: eventDateTime '4 March' is no date and time"),
        (json.dumps([commercial(*VOYAGE)]), "no carrierServiceCode"),
    ],
    ids=range(7),
)
def test_a_damaged_schedule_is_a_fault(read, content, fault):
    assert fault in read(content)[1]


def test_an_oversized_schedule_is_a_fault(read, monkeypatch):
    monkeypatch.setattr(documents, "MOST_BYTES", 2_000_000)
    assert "has more than 2 MB" in read(PLAIN + " " * 2_000_000)[1]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ([{"placeOfReceipt": {}, "legs": [{"transport": {"carrierServiceCode": "NS1"}}]}], "point-to-point"),
        ([{"location": {}, "vesselSchedules": [{"servicePartners": [], "timestamps": []}]}], "port schedule"),
        ({"requestUri": "/v1/vessel-schedules", "statusCode": 429}, "error message"),
    ],
)
def test_other_dcsa_files_are_said_not_to_be_read(read, content, why):
    calls, faults, warnings = read(json.dumps(content))
    assert (calls, faults, why in warnings) == ([], "", True)
    assert why in read(json.dumps(content), "feed.json")[1]


@pytest.mark.parametrize("setting", ["in/a.json; in/b.json", "in\\a.json, in\\b.json", "in", "in/*", "**/*.json"])
def test_the_setting_names_files_folders_and_patterns(read, setting):
    files = {"in/a.json": feed(commercial(*VOYAGE[:1])), "in/b.json": feed(commercial(*VOYAGE[1:])), "in/c.json": "{}"}
    assert read(files)[0] == []
    calls, faults, _ = read(files, setting)
    assert (sailings(calls), faults) == (PLANNED, "")


@pytest.mark.parametrize(
    ("setting", "fault"),
    [
        ("gone.json", "no JSON file was found for 'gone.json'"),
        ("in/*.json", "no JSON file was found"),
        ("https://carrier.invalid/schedules", "nothing is fetched"),
        ("result.json", "is no DCSA vessel schedule"),
    ],
)
def test_a_setting_that_leads_to_no_schedule_is_a_fault(read, setting, fault):
    assert fault in read({"result.json": '{"format_version": 1}'}, setting)[1]


def test_an_upload_reads_no_other_file(read):
    calls, faults, _ = read({"in/a.json": PLAIN}, "in/a.json", is_upload=True)
    assert (calls, "an uploaded workbook reads no other file" in faults) == ([], True)
