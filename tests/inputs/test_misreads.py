"""Input that is easily taken for something else gives the right value, or is refused."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from zipfile import ZipFile

import pandas as pd
import pytest

import freightfront as ff
from freightfront.inputs.files import frames, text_files
from freightfront.inputs.files.grid import Grid
from freightfront.inputs.reading import Reading
from freightfront.inputs.schema import ORDERS, Column
from freightfront.inputs.sheets import layout
from freightfront.inputs.tables import alternatives
from freightfront.inputs.tables.rank_columns import amount
from studies import DEPARTURE, link, order, study, tables, workbook, write_csv

NEGATIVE = [
    *("$(900.00)", "($900.00)", "$ (900)", "(900) €", "(900 €)", "EUR (900)", "US$(900)", "( 900 )", "（900）"),
    *("-$900", "$-900", "$ - 900", "−900", "—900", "‑900", "900-", "900 -", "900.00-", "900- €", "900 €-", "900 EUR -"),
    *("$900-", "(900) €/TEU", "(900 (EUR))", "\u200e-900"),
]


@pytest.mark.parametrize("text", NEGATIVE)
def test_a_negative_is_never_a_rate(text):
    assert amount(text)[0].value("point") == -900
    with pytest.raises(ff.InputError, match="is negative"):
        study(tables([link("A", "Z", cost_per_teu=text)]))


@pytest.mark.parametrize("text", ["900,-", "900.-", "€ 900,--", "900,- €", "900 (EUR)", "(EUR) 900", "+900", "900 €,-"])
def test_a_dash_or_bracket_that_is_no_sign(text):
    assert study(tables([link("A", "Z", cost_per_teu=text)])).network.terms.cost_per_teu.tolist() == [900]


@pytest.mark.parametrize("text", ["(900", "900)", "$(900", "--900", "-900-", "(+900)", "900 (-)", "900 CR", "900 in"])
def test_an_unclear_sign_is_refused(text):
    with pytest.raises(ff.InputError, match="is not a number"):
        study(tables([link("A", "Z", cost_per_teu=text)]))


@pytest.fixture
def rank(tmp_path):
    def ranked(table, judgments=None, **keywords):
        (tmp_path / "t.csv").write_text(table, "utf-8")
        (tmp_path / "j.csv").write_text(judgments or "", "utf-8")
        return ff.rank(tmp_path / "t.csv", judgments=judgments and tmp_path / "j.csv", **keywords)

    return ranked


def names(result):
    return [row["name"] for row in result.to_dict()["ranking"]]


@pytest.mark.parametrize("cells", [("$(900.00)", "$50", "$20"), ("(5)%", "4%", "3 percent"), ("(5%)", "4%", "1%-")])
def test_a_loss_ranks_last(rank, cells):
    table = "lane,margin\nNorth,{}\nEast,{}\nWest,{}\n".format(*cells)
    assert names(rank(table, maximize="margin")) == ["East", "West", "North"]


@pytest.mark.parametrize("codes", ["S1 S2 S3", "M1 M2 M3", "T-1 T-2 T-3", "FR1 FR2 FR3", "1M 2M 3M", "101 205 309"])
def test_codes_are_names(rank, codes):
    table = "Vendor,cost,hours,Country\n{},1200,31,Spain\n{},1150,30,Italy\n{},1100,29,France\n".format(*codes.split())
    result = rank(table).to_dict()
    assert (list(result["weights"]), result["ranking"][0]["name"]) == (["cost", "hours"], codes.split()[2])


@pytest.mark.parametrize(
    ("header", "ids"),
    [
        *((header, (17, 250, 4003)) for header in ("Supplier ID", "offer_no", "Ref.", "#", "VendorId", "Kundennummer")),
        *((header, (1, 2, 3)) for header in ("S/N", "Unnamed: 0", "Rank", "Lp.", "Sr. No.")),
        ("Lp.", (2, 1, 3)),
        ("Terminal code", ("T1", "T2", "T3")),
    ],
)
def test_ids_are_no_criterion(rank, header, ids):
    table = "{},Supplier Name,cost,hours\n{},North,1200,31\n{},River,1150,30\n{},Alpine,1100,29\n".format(header, *ids)
    result = rank(table).to_dict()
    assert (list(result["weights"]), result["ranking"][0]["score"]) == (["cost", "hours"], 1)
    assert result["ranking"][0]["name"] in ("Alpine", "T3")


def test_small_whole_numbers_can_be_a_criterion(rank):
    table = "{},name,cost,Offer ID\n1,A,5,7\n2,B,4,8\n3,C,3,9\n"
    for header in ("transfers", "No. of stops"):
        assert list(rank(table.format(header)).to_dict()["weights"]) == [header, "cost"]
    for header, values in (("offer", (900, 800)), ("Cost per route", (9, 8)), ("Load number", (0.9, 0.8))):
        assert names(rank("carrier,{}\nA,{}\nB,{}\n".format(header, *values))) == ["B", "A"]
    assert "taken for row numbers" in rank(table.format("tier")).warnings[0]
    assert rank(table.format("tier"), weights="tier=1,cost=1").to_dict()["weights"] == {"tier": 0.5, "cost": 0.5}
    assert rank(table.format("tier"), ",tier,cost\ntier,1,3\n").to_dict()["weights"]["tier"] == pytest.approx(0.75)


def test_a_table_whose_header_is_one_cell_short_is_refused(tmp_path):
    book = workbook({"t": [{"cost": "North", "hours": 1200}, {"cost": "River", "hours": 900}]})
    book["t"]["C2"], book["t"]["C3"] = 31, 52
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(ff.InputError, match="one more cell than the header"):
        ff.rank(tmp_path / "t.xlsx")


def test_hours_and_minutes_in_rank(rank):
    table = "carrier,hours\nNorth,{}\nRiver,{}\n"
    plain = rank(table.format(31.5, 7.25)).to_dict()
    for cells in (("31:30", "7:15:00"), ("31:30", 7.25), ("31:30 h", "7.25 h")):
        assert rank(table.format(*cells)).to_dict() == plain
    frame = pd.DataFrame({"carrier": ["North", "River"], "hours": [timedelta(hours=31.5), time(7, 15)]})
    assert ff.rank(frame).to_dict() == plain
    for text in (table.format("31:30", "2 days"), table.format("31:30", 2).replace("hours", "transit days")):
        with pytest.raises(ff.InputError, match="another unit"):
            rank(text)


OFFERS = "carrier,cost,hours,service\nNorth,1200,31,7\nRiver,900,52,4\n"


@pytest.mark.parametrize("criteria", [("20ft rate", "40ft rate", "hours"), ("2026", "2027", "24h")])
@pytest.mark.parametrize("corner", [",", ""])
@pytest.mark.parametrize(
    "rows", [("1,2,4", "1/2,1,2", "1/4,1/2,1"), ("1,2,4", ",1,2", ",,1"), ("NA,2,4", "NA,NA,2", "")]
)
def test_matrices(rank, criteria, corner, rows):
    header = ",".join(criteria)
    matrix = "\n".join([corner + header, *(f"{name},{row}" for name, row in zip(criteria, rows, strict=True))])
    weights = rank(OFFERS.replace("cost,hours,service", header), matrix).to_dict()["weights"]
    assert weights == pytest.approx(dict(zip(criteria, (4 / 7, 2 / 7, 1 / 7), strict=True)))


@pytest.mark.parametrize(
    "matrix", ["cost,hours,service,notes\ncost,1,2,4,\nhours,,1,2,\n", ",cost,service\ncost,1,2,4\nhours,,1,2\n"]
)
def test_a_matrix_whose_columns_are_unclear_is_refused(rank, matrix):
    with pytest.raises(ff.InputError, match=r"j\.csv, row 1"):
        rank(OFFERS, matrix)


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "-", "NaN"])
def test_an_unanswered_judgment_is_a_gap(rank, gap):
    result = rank(OFFERS, f"first,second,times\ncost,hours,3\ncost,service,{gap}\nhours,service,2\n")
    assert result.to_dict()["weights"] == pytest.approx({"cost": 6 / 9, "hours": 2 / 9, "service": 1 / 9})
    assert "row 3, column times: has no answer" in result.warnings[0]
    with pytest.raises(ff.InputError, match="unconnected"):
        rank(OFFERS, f"first,second,times\ncost,hours,3\ncost,service,{gap}\n")


def test_archives_with_backslashes_and_escaped_names(tmp_path):
    content = tables([link("A", "Hub_x000D_"), link("Hub", "Z")])
    workbook(content).save(tmp_path / "sound.xlsx")
    with ZipFile(tmp_path / "sound.xlsx") as sound, ZipFile(tmp_path / "odd.xlsx", "w") as odd:
        for name in sound.namelist():
            odd.writestr(name.replace("/", "\\"), sound.read(name))
    assert ff.load(tmp_path / "odd.xlsx").network.nodes == ("A", "Hub", "Z")


def test_a_chinese_date_format(tmp_path):
    book = workbook(tables([link("A", "Z")], [order(departure=date(2027, 3, 1))]))
    book["orders"]["E2"].number_format = "dummy"
    book.save(tmp_path / "draft.xlsx")
    with ZipFile(tmp_path / "draft.xlsx") as draft, ZipFile(tmp_path / "study.xlsx", "w") as final:
        for name in draft.namelist():  # Format 31 is yyyy年m月d日, which Excel gives by its number alone.
            final.writestr(name, draft.read(name).replace(b'<xf numFmtId="165"', b'<xf numFmtId="31"'))
        assert b'<xf numFmtId="31"' in final.read("xl/styles.xml")
    assert ff.load(tmp_path / "study.xlsx").orders["A"].departure == datetime(2027, 3, 1)


def one_order(**cells):
    row = {"order": "A", "origin": "A", "destination": "Z", "teu": 1, **cells}
    return study(tables([link("A", "Z")], [row])).orders["A"]


@pytest.mark.parametrize(
    "headers",
    [
        ("departure date", "departure time"),
        ("departure", "departure_time"),
        ("Date of departure", "Time of departure"),
        ("departure (date)", "departure (time)"),
        ("ETD", "Time"),
    ],
)
@pytest.mark.parametrize(
    "cells",
    [
        ("2027-03-01", "07:00"),
        ("1.3.2027", "7.00"),
        ("1 Mar 2027", "7 am"),
        ("2027-03-01 00:00:00", 700),
        (date(2027, 3, 1), time(7)),
        (datetime(2027, 3, 1), timedelta(hours=7)),
    ],
)
def test_date_and_time_in_separate_columns(headers, cells):
    assert one_order(**dict(zip(headers, cells, strict=True))).departure == DEPARTURE


def test_separate_columns_of_a_window():
    for clock, end in (
        ("18:00", datetime(2027, 3, 2, 18)),
        (None, datetime(2027, 3, 3)),
        ("24:00", datetime(2027, 3, 3)),
    ):
        assert one_order(departure=DEPARTURE, window_end_time=clock, window_end_date="2027-03-02").window_end == end


@pytest.mark.parametrize(
    ("day", "clock", "message"),
    [
        (None, "07:00", "its date is empty"),
        ("2027-03-01 09:00", "07:00", "two different times"),
        ("2027-03-01", "morning", "'morning' for its time of day"),
        ("2027-03-01", 7.5, "for its time of day"),
        ("2027-03-01", "25:00", "for its time of day"),
    ],
)
def test_separate_columns_that_make_no_moment(day, clock, message):
    with pytest.raises(ff.InputError, match=message):
        one_order(departure_date=day, departure_time=clock)


def test_any_column_of_moments_can_be_split():
    table = replace(ORDERS, columns=(ORDERS.column("order"), Column("cut_off", "moment", "")))
    grid = Grid("t", [["order", "Cut-off date", "Cut-off time"], ["A", "2027-03-01", "08:00 CET"]])
    assert layout.lay_out(grid, table, Reading()).moments("cut_off")[0].at == DEPARTURE.replace(tzinfo=UTC)


@pytest.mark.parametrize(
    "text",
    [
        *(f"2027-03-01 {clock}" for clock in ("08:00 CET", "08:00CET", "09:00 (CEST)", "8 Uhr MEZ", "2am EST")),
        *(f"2027-03-01 {clock}" for clock in ("07:00 UTC", "08:00 UTC+1", "08:00+01:00 CET", "15:00 Asia/Shanghai")),
        "Mon Mar 01 08:00:00 CET 2027",
    ],
)
def test_named_time_zones(text):
    assert one_order(departure=text).departure == DEPARTURE.replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2027-03-01 07:00 CST", "China or in central North America"),
        ("2027-03-01 07:00+05:00 CET", "not that of its time zone"),
        ("2027-10-31 02:30 Europe/Berlin", "the clocks change"),
        ("2027-03-01 07:00 XYZ", "is not a date"),
    ],
)
def test_unclear_time_zones(text, message):
    with pytest.raises(ff.InputError, match=message):
        one_order(departure=text)


def test_the_limit_on_alternatives_is_exact(rank, monkeypatch):
    monkeypatch.setattr(alternatives, "MOST_ALTERNATIVES", 3)
    table = "name,cost\nA,1\nB,2\nC,4\n"
    assert names(rank(table + "Total,7\n")) == ["A", "B", "C"]
    with pytest.raises(ff.InputError, match="more than 3 rows"):
        rank(table + "D,9\n")


def test_the_limit_on_cells_is_exact(tmp_path, monkeypatch):
    content = tables([link("A", "Z", service=str(number), **dict.fromkeys("abcdefg", 1)) for number in range(39)])
    folder = write_csv(content, tmp_path / "study")
    for module, load in ((text_files, lambda: ff.load(folder)), (frames, lambda: study(content))):
        monkeypatch.setattr(module, "MOST_CELLS", 480)
        assert len(load().network.links) == 39
        monkeypatch.setattr(module, "MOST_CELLS", 479)
        with pytest.raises(ff.InputError, match="more than 479 cells"):
            load()
