"""Faults are all reported at once, each with its place, and never as a traceback."""

import io
import shutil
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

import freightfront as ff
from studies import STARTER, capacity, link, order, services, settings, study, tables, workbook, write_csv

CHANGE = {"from_mode": "rail", "to_mode": "road"}


def test_all_faults_at_once(run, tmp_path):
    links = [
        link("A", "B", "rial"),
        link("B", "C", km=-5),
        link("C", "D", **capacity(9, 5, 12)),
        link("D", "Z", cost_per_teu="inf"),
        link("A", "Z", two_way="yes"),
        link("Z", "A", km=101),
    ]
    orders = [order(opens=9, closes=5), order("B", "Q")]
    folder = write_csv(tables(links, orders, settings=settings(curency="EUR", confidence=80)), tmp_path)
    wanted = [
        "settings.csv, row 2, column setting: setting 'curency': did you mean 'currency'?",
        "settings.csv, row 3, column value: '80' must be above 0 and at most 1; did you mean 80%?",
        "links.csv, row 2, column mode: mode 'rial': did you mean 'rail'?",
        "links.csv, row 3, column distance_km: '-5' is negative",
        "links.csv, row 4, column capacity_min: min 9 is above likely 5",
        "links.csv, row 5, column cost_per_teu: 'inf' is not a number",
        "links.csv, row 7: gives the link of row 6 again with other values",
        "orders.csv, row 2, column window_end: '2027-03-01 12:00:00' is before the window starts",
        "orders.csv, row 3, column origin: node 'Q'",
    ]
    for command in ("check", "plan", "book"):
        result = run(command, folder)
        errors = [line for line in (result.out + result.err).splitlines() if line.startswith("error: ")]
        assert (result.status, len(errors)) == (2, len(wanted))
        assert all(text in line for text, line in zip(wanted, errors, strict=True))
    fault = run("front", folder, "--json").json["faults"][2]
    assert (fault["table"], fault["row"], fault["column"], fault["value"]) == ("links.csv", 2, "mode", "rial")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (tables([link("A", "Z", **{"cost (EUR/kg)": 1})]), "cannot be converted to currency/TEU"),
        (tables([link("A", "Z", cost_per_container=1)]), "unit is refused"),
        (tables([link("A", "Z", **{"cost per pallet": 1})]), "unit is refused"),
        (tables([link("A", "Z", **{"emission (g/wagon-km)": 1})]), "cannot be converted"),
        (tables([link("A", "Z", **{"emission (kg)": 1})]), "does not say that it is in kg/TEU·km"),
        (tables([link("A", "Z", **{"time_h (days)": 1})]), "two different units"),
        (tables([link("A", "Z", **{"capacity (furlongs)": 1})]), "'furlongs' is not a unit"),
        (tables([link("A", "Z", km="12 kg")]), "not in the column's unit"),
        (tables([link("A", "Z", cost_per_teu="$5")], settings=settings(currency="EUR")), "the study is in EUR"),
        (tables([link("A", "Z", cost_per_teu="1½")]), "is not a number"),
        (tables([link("A", "Z", cost_per_teu="10-20")]), "is not a number"),
        (tables([link("A", "Z", cost_per_teu=float("inf"))]), "not a finite number"),
        (tables([link("A", "Z", capacity_min=1, capacity_max=4)]), "capacity_likely: is empty"),
        (tables([link("A", "Z", currency="USD")], settings=settings(currency="EUR")), "the study is in EUR"),
        (tables([link("A", "Z", unit="per FEU")]), "a column of units is not read"),
        (tables([link("A", "Z", cost="€1.250")]), "is ambiguous"),
        (
            tables([link("A", "Z", cost="1.250", emission="0.85")], settings=settings(decimal="comma")),
            "`decimal` says comma",
        ),
        (tables([link("A", "Z", **{"time (min)": "45:00"})]), "type a plain number"),
        (services((1, 1), orders=[order(departure="2027-03-01 07:00-09:00")]), "time slot"),
        (
            services(
                (1, 1),
                orders=[order(departure="03/04/2027", window_end="04/13/2027")],
                settings=settings(date_order="dmy"),
            ),
            "`date_order` says dmy",
        ),
        (
            services((1, 1), weights=[{"criterion": "cost", "weight": "50%"}, {"criterion": "co2", "weight": 30}]),
            "percentages",
        ),
        (tables([link("A", "Z", two_way="maybe")]), "neither yes nor no"),
        (tables([link("A", "Z")], modes=[{"mode": "rail", "speed_kmh": 5, "emission": 0}]), "has no rate"),
        (tables([link("A", "Z")], modes=[{"mode": "rail", "cost_per_teu_km": 0, "emission": 0}]), "has no time"),
        (
            tables([link("A", "Z")], modes=[{"mode": "rail", "cost_per_teu_km": 0, "speed_kmh": 5}]),
            "no emission factor",
        ),
        (
            tables([{"from": "A", "to": "Z", "mode": "rail", "distanse": 1}]),
            "the link has no distance",
        ),
        (services((1, 1), orders=[order(destination="A")]), "is also the origin"),
        (services((1, 1), orders=[order(teu=0)]), "must be above zero"),
        (services((1, 1), orders=[order(), order(teu=5)]), "is also the order of row 2"),
        (services((1, 1), orders=[order(departure=46447.3)]), "is a number, not a date"),
        (services((1, 1), orders=[order(departure="2027-02-30")]), "is not a date"),
        (services((1, 1), orders=[order(window_end="2027-03-05 10:00Z")]), "UTC offset"),
        (services((1, 1), transfers=[{"from_mode": "rail", "to_mode": "road", "node": "Q"}]), "node 'Q'"),
        (services((1, 1), nodes=[{"node": "A", "lat": 95, "lon": 0}]), "between -90 and 90"),
        (services((1, 1), weights=[{"criterion": "cost", "weight": 0}]), "all the weights are zero"),
        (services((1, 1), weights=[{"criterion": "cost", "weight": 1, "order": "Q"}]), "order 'Q'"),
        (services((1, 1), judgments=[{"first": "cost", "second": "emissions", "times": 2}]), "reliability unconnected"),
        (services((1, 1), settings=settings(accent_colour="red;}")), "is no colour"),
        (services((1, 1), settings=settings(logo="missing.png")), "cannot be read"),
    ],
)
def test_refused(content, message):
    with pytest.raises(ff.InputError) as caught:
        study(content)
    assert [message in str(fault) for fault in caught.value.faults] == [True]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (tables([link("A", "Z", capasity=5)]), "column capasity: is not read; did you mean 'capacity'?"),
        (tables([link("A", "Z", source="rate sheet")]), "column source: is not read"),
        (
            services((1, 1), transfers=[CHANGE | {"cost_per_teu": 5}, CHANGE | {"to_mode": "water"}]),
            "row 3, column cost_per_teu: is empty",
        ),
        (tables([link("A", "Z", Min=350)]), "column Min: is not read"),
        (tables([link("A", "Z", one_way="no")]), "is not read; call it notes"),
        (tables([link("A", "Z", **{"": 500})]), "has no header, so its values, such as '500', are not read"),
        (
            services((1, 1), transfers=[CHANGE | {"node": "A", "cost_per_teu": 5}, CHANGE | {"node": "Z"}]),
            "counts as 0",
        ),
        (tables([link("Z", "A")]), "only against one-way links"),
        (tables([link("A", "B"), link("B", "Z", "road")]), "no transfer is offered from 'rail' to 'road'"),
        (tables([link("A", "Basel"), link("Basel", "Z"), link("Basle", "Z")]), "'Basle' is one letter from 'Basel'"),
        (tables([link("A", "Mainz"), link("Mainz", "Z"), link("Maintz", "Z")]), "'Maintz' is one letter from 'Mainz'"),
        (services((1, 1), orders=[order(closes=5, penalty=None)]), "arriving late costs nothing"),
        (
            services((1, 1), tranfers=[{"a": 1}]),
            "tranfers.csv: is not read, because no table has that name; did you mean",
        ),
    ],
)
def test_warned_of(run, tmp_path, content, message):
    result = run("check", write_csv(content, tmp_path))
    assert (result.status, result.out.count("warning: ")) == (0, 1)
    assert message in result.out


def test_doubtful_dates_and_titles_in_a_workbook(tmp_path):
    orders = [order(departure=datetime(2027, 1, 3, 7), window_start="13/03/2027", window_end=datetime(2027, 3, 15))]
    book = workbook(services((1, 1), orders=orders, settings=settings(currency="EUR")))
    book["links"].insert_rows(1)
    book["links"]["A1"] = "All rates in USD"
    book.save(tmp_path / "s.xlsx")
    wanted = ["mentions USD, but a title is not read", "is at 00:00, the start of its day", "swapped day and month"]
    assert [text in str(found) for text, found in zip(wanted, ff.check(tmp_path / "s.xlsx").warnings, strict=True)] == [
        True
    ] * 3


def test_a_faulty_order_stops_only_itself(run, tmp_path):
    folder = write_csv(services((1, 1), orders=[order("A"), order("B", teu=-1)]), tmp_path)
    assert [
        run(*flags, folder).status for flags in (["route", "--order", "a"], ["route", "--order", "B"], ["check"])
    ] == [0, 2, 2]
    with pytest.warns(ff.FreightfrontWarning, match="row 3, column teu"):
        ff.load(folder)


def test_rows_are_counted_as_the_user_sees_them(tmp_path):
    book = workbook(tables([link("A", "Z", "rial")]))
    book["links"].insert_rows(1, 3)
    book["links"].insert_cols(1, 2)
    book["links"].title = " Links "
    book.save(tmp_path / "study.xlsx")
    [fault] = ff.check(tmp_path / "study.xlsx").faults
    assert (fault.table, fault.row) == (" Links ", 5)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("s.xlsx", b"from,to\n", "cannot be read as a workbook"),
        ("s.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        ("s.csv", b"from,to\n", "whole folder"),
        ("s/links.csv", b"PK\x03\x04", "looks like a workbook"),
        ("s/links.csv", b"", "has no header row"),
        ("s/links.csv", b'from,to,mode,km\nA,"B,rail,1\nB,Z,rail,1\n', "row 2: a quotation mark"),
        ("s/links.csv", b"from,to,mode,km\nA,Z,rail,1,5\n", "row 2: has more cells than the header"),
    ],
)
def test_wrong_and_damaged_files(run, tmp_path, name, content, message):
    write_csv(tables([link("A", "Z")]), tmp_path / "s")
    (tmp_path / name).write_bytes(content)
    result = run("route", tmp_path / name.partition("/")[0])
    assert (result.status, result.err.count("error: ")) == (2, 1)
    assert message in result.err


@pytest.mark.skipif(sys.platform != "linux", reason="sets a memory cap")
@pytest.mark.parametrize("kind", ["links", "orders", "unpacked", "far corner"])
def test_past_a_limit_the_refusal_needs_little_memory(tmp_path, kind):
    path = write_csv(services((1, 1)), tmp_path / "s")
    if kind in ("links", "orders"):
        with (path / f"{kind}.csv").open("a") as file:
            file.write("A,Z,rail,100,s,1,1\n" * (2_000_100 if kind == "links" else 1_000_100))
    else:
        book, path = workbook(services((1, 1))), tmp_path / "s.xlsx"
        book["links"]["XFD1000000" if kind == "far corner" else "H1"] = "notes"
        book.save(path)
        with (
            zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open("pad", "w") as pad,
        ):
            for _ in range(501 if kind == "unpacked" else 0):
                pad.write(bytes(1_000_000))
    script = "import resource as r; from freightfront.cli.main import main; import freightfront.studies; "
    script += "size = int(open('/proc/self/statm').read().split()[0]) * r.getpagesize() + 10**8; "
    script += "r.setrlimit(r.RLIMIT_AS, (size, size)); main()"
    result = subprocess.run([sys.executable, "-c", script, "check", path], capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (2, "")
    assert "which is the limit" in result.stdout


JUNK = st.sampled_from(
    [
        *'",;\t\n\r\0()/%-.=#é',
        "",
        "1e999",
        "nan",
        "-0",
        "1e-320",
        "9" * 400,
        "1/0",
        "0",
        "1e15",
        "0001-01-01",
        "9999-12-31",
        "25:61",
        "٣",
        "²",
        "first",
        "(km)",
    ]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), JUNK.map(str.encode) | st.binary(max_size=3)), min_size=1, max_size=4
)


def mangled(data, edits):
    for share, length, junk in edits:
        at = int(share * len(data))
        data = data[:at] + junk + data[at + length :]
    return data


@hypothesis_settings(max_examples=4 * hypothesis_settings().max_examples)
@given(st.sampled_from(sorted(path.name for path in STARTER.glob("*.csv"))), EDITS, st.randoms(use_true_random=False))
def test_a_mangled_table_gives_a_result_or_a_clear_error(name, edits, random):
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(shutil.copytree(STARTER, f"{temporary}/s"), name)
        cells = path.read_bytes().split(b",")
        cells[random.randrange(len(cells))] = edits[0][2]
        path.write_bytes(mangled(b",".join(cells), edits[1:]))
        checked = ff.check(path.parent)
        assert checked.study or all(fault.table for fault in checked.faults)
        with suppress(ff.FreightfrontError):
            assert checked.study is None or ff.plan(checked.study).to_dict()["options"]
        with suppress(ff.InputError):
            assert ff.rank(path).to_dict()["ranking"]


@given(
    st.sampled_from(["", "xl/workbook.xml", "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml"]), EDITS
)
def test_a_mangled_workbook_gives_a_result_or_a_clear_error(part, edits):
    clean = io.BytesIO()
    workbook(services((1, 1))).save(clean)
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary, "s.xlsx")
        with zipfile.ZipFile(clean) as source, zipfile.ZipFile(path, "w") as target:
            for name in source.namelist():
                target.writestr(name, mangled(source.read(name), edits * (name == part)))
        path.write_bytes(mangled(path.read_bytes(), edits * (not part)))
        checked = ff.check(path)
        assert bool(checked.study) != bool(checked.faults)
