"""An ordinary file gives the same study as a clean one."""

import shutil
import subprocess
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import freightfront as ff
from studies import STARTER, link, order, services, settings, study, tables, workbook, write_csv

LINKS = """from,to,mode,distance_km,two_way,time_h,cost_per_teu,capacity_min,capacity_likely,capacity_max
007,NA,rail,1250.5,yes,12.5,1200,5,20,30
NA,Köln Süd,road,80,no,,,,,
Köln Süd,1,road,12,,,,,,
"""
ORDERS = """order,origin,destination,teu,departure,window_start,window_end,storage_cost_per_teu_h,penalty_cost_per_teu_h
A,007,1,10,2027-03-04 19:30,2027-03-13 06:00,2027-03-15 00:00,0.5,3
"""


@pytest.fixture
def load(tmp_path):
    def loader(links=LINKS, orders=ORDERS, **keywords):
        write_csv(tables([link("A", "Z")]), tmp_path)
        for name, text in (("links", links), ("orders", orders)):
            (tmp_path / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return ff.load(tmp_path, **keywords)

    return loader


def changed(text, *pairs):
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


GERMAN = changed(LINKS, (",", ";"), ("1250.5", "1.250,5"), ("12.5", "12,5"), ("1200", "1.200 €"))


def test_the_clean_file_keeps_its_names(load):
    loaded = load()
    assert loaded.network.nodes == ("007", "NA", "Köln Süd", "1")
    assert loaded.network.links.distance_km.tolist() == [1250.5, 1250.5, 80, 12]


@pytest.mark.parametrize(
    "links",
    [
        *(LINKS.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        *(LINKS.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",\n", "\n,,,\n")),
        *(LINKS.replace(",", separator) for separator in (";", "\t", ", ")),
        GERMAN,
        "sep=;\n" + GERMAN,
        changed(GERMAN, ("1.250,5", "1\u00a0250,5")),
        changed(LINKS, ("1250.5", '"1,250.5"'), ("1200", '"$1,200"')),
        changed(LINKS, ("1250.5", "1'250.5 km"), ("12.5", "12:30"), ("80", "８０")),
        "Rates 2027, from our carriers\n# exported today\n\n" + LINKS,
        LINKS.replace("\n", ",checked\n").replace("max,checked", "max,Notes"),
        changed(LINKS, ("from,to,mode,distance_km,two_way", "Source,DESTINATION ,Mode,Distance (km),Two-way?")),
        changed(
            LINKS,
            ("cost_per_teu", "Rate [EUR/TEU]"),
            ("capacity_min", "Min capacity (TEU)"),
            ("capacity_max", "CapacityMax"),
        ),
        changed(LINKS, ("time_h", "Time (min)"), ("12.5", "750"), ("cost_per_teu", "cost per FEU"), ("1200", "2400")),
        changed(LINKS, ("capacity_max\n", "capacity_max\n,,,km,,h,EUR,TEU,TEU,TEU\n")),
        changed(LINKS, ("NA,Köln Süd,road", " na ,Köln  Süd,ROAD"), ("Köln Süd,1", "Ko\u0308ln Süd,1")),
        *(LINKS.replace("yes", word) for word in ("TRUE", "1", "x", "Ja")),
        LINKS + "Total,,,1342.5\n",
        LINKS + LINKS,
        changed(LINKS, ("\nNA", "\nRoad services\nNA")) + "Grand Total,,,1342.5\nRates valid until 31 March\n",
        ",,,,,minutes,per FEU\n" + changed(LINKS, ("time_h,cost_per_teu", "time,cost"), ("12.5,1200", "750,2400")),
        ",,,,,,,Capacity,,\n" + LINKS.replace("capacity_", ""),
        changed(LINKS, ("capacity_min,capacity_likely,capacity_max", "Capacity,,\n,,,,,,,min,likely,max")),
        changed(LINKS, ("12.5,1200", "750 min,US$ 2400/FEU")),
        changed(LINKS, ("time_h", "time (hh:mm)"), ("12.5", "12:30")),
        f"```csv\n{LINKS}```\n",
        changed(LINKS, ("NA,Köln", "NA.,Köln")),
    ],
)
def test_links(load, links):
    assert load(links).fingerprint == load().fingerprint


@pytest.mark.parametrize(
    "times",
    [
        "04/03/2027 19:30,13/03/2027 06:00,14/03/2027",
        "3/4/2027 7:30 PM,3/13/2027 6 am,3/14/2027",
        "3/4/27 19:30,3/13/27 6:00,3/14/27 24:00",
        "04.03.2027 19:30,13.03.27 06:00,14.03.2027",
        '4 Mar 2027 19:30,"Sat, March 13th, 2027 06:00",14-Mär-2027',
        "4.3.2027 - 19:30,13/03/2027 @ 06:00,'2027-03-14",
        "4.3.2027 19.30,13.3.2027 6 Uhr,14.3.2027",
        "2027/03/04 19:30:00,2027-03-13T06:00:00.000,2027-03-14",
        "2027年3月4日 19:30,2027年3月13日6:00,2027年3月14日",
    ],
)
def test_dates(load, times):
    orders = changed(ORDERS, ("2027-03-04 19:30,2027-03-13 06:00,2027-03-15 00:00", times))
    assert load(orders=orders).orders == load().orders


@pytest.mark.parametrize(
    ("header", "text", "stated"),
    [
        ("departure", "03.04.2027", "mdy"),
        ("departure", "27.03.04", "ymd"),
        ("departure", "27/3/4", "ymd"),
        ("departure (mm.dd.yyyy)", "03.04.2027", None),
        ("departure (mm/dd/yyyy, local time)", "03/04/2027", "dmy"),
        ("departure (TT.MM.JJJJ)", "04/03/2027", None),
    ],
)
def test_a_stated_order_of_day_and_month_is_obeyed(load, header, text, stated):
    orders = changed(ORDERS, ("departure", f'"{header}"'), ("2027-03-04", text))
    assert load(orders=orders, date_order=stated).orders == load().orders


def test_offsets_give_the_hours_that_really_pass(load):
    orders = changed(ORDERS, ("19:30", "19:30+01:00"), ("06:00", "00:00-0500"), ("15 00:00", "14T23:00Z"))
    assert load(orders=orders).orders["A"].window == load().orders["A"].window
    spring = [datetime(2027, 3, day, 12, tzinfo=ZoneInfo("Europe/Berlin")) for day in (27, 28)]
    assert (
        study(services((1, 1), orders=[order(departure=spring[0], window_end=spring[1])])).orders["A"].window.closes_h
        == 23
    )


def test_units_are_converted(load):
    miles = load(
        changed(LINKS, ("distance_km", "distance (miles)")),
        changed(ORDERS, ("storage_cost_per_teu_h", "storage per TEU per day")),
    )
    assert miles.network.links.distance_km[2] == pytest.approx(128.74752)
    assert miles.orders["A"].storage_cost_per_teu_h == pytest.approx(0.5 / 24)
    content = tables(
        [link("A", "Z")],
        settings=[{"setting": "Carbon price (CNY/kg)", "value": 10}, {"setting": "Confidence", "value": "70 %"}],
    )
    content["modes"] = [{"mode": "rail", "Speed (mph)": 50, "cost_per_teu_mile": 1.609344, "CO2 (g CO2e/TEU-km)": 200}]
    loaded = study(content)
    assert (loaded.settings.carbon_price_per_tonne, loaded.settings.confidence) == (10000, 0.7)
    route = ff.route(loaded).to_dict()["route"]
    assert (route["cost"], route["emissions_kg"], route["transit_hours"]) == pytest.approx((1000, 200, 100 / 80.4672))


@pytest.mark.parametrize("text", ["0.3,0.5", "0,3; 0,5", "0,3 0,5", "0,3, 0,5", "30%, 50%", "0.3 to 0.5 by 0.2"])
def test_lists_of_levels(text):
    assert study(services((1, 1), settings=settings(confidence_levels=text))).settings.confidence_levels == (0.3, 0.5)


@pytest.mark.parametrize("name", ["北京", "上海港", "郑州东 2"])
def test_gbk(load, name):
    links = LINKS.replace("Köln Süd", name)
    assert load(links.encode("gbk")).fingerprint == load(links).fingerprint


def test_other_code_pages_are_named_by_the_user(load):
    links = LINKS.replace("Köln Süd", "Новосибирск")
    with pytest.raises(ff.InputError, match="--encoding"):
        load(links.encode("cp1251"))
    assert load(links.encode("cp1251"), encoding="cp1251").fingerprint == load(links).fingerprint


def test_what_is_ambiguous_is_asked_for(load):
    links = changed(LINKS, (",", ";"), ("1250.5", "1,250"), ("12.5", "12"))
    with pytest.raises(ff.InputError, match=r"row 2, column distance_km: '1,250' is ambiguous.*--decimal"):
        load(links)
    assert [load(links, decimal=mark).network.links.distance_km[0] for mark in ("point", "comma")] == [1250, 1.25]
    orders = changed(ORDERS, ("2027-03-04", "03/04/2027"), ("2027-03-13", "2027-04-13"), ("2027-03-15", "2027-04-15"))
    with pytest.raises(ff.InputError, match=r"4 March 2027 or 3 April 2027.*date_order"):
        load(orders=orders)
    assert [load(orders=orders, date_order=form).orders["A"].departure.month for form in ("dmy", "mdy")] == [4, 3]


def test_file_and_sheet_names(tmp_path):
    folder = shutil.copytree(STARTER, tmp_path / "study")
    (folder / "judgments.csv").write_text("first,second,times\ncost,emissions,2\ncost,reliability,3\n")
    before = ff.load(folder).fingerprint
    for old, new in (
        ("links", "LINKS.CSV"),
        ("modes", "Study - Modes.txt"),
        ("orders", "orders (2).csv"),
        ("judgments", "Judgements.csv"),
    ):
        (folder / f"{old}.csv").rename(folder / new)
    assert ff.load(folder).fingerprint == before


def test_a_total_under_the_weights_or_modes_is_left_out(tmp_path):
    folder = shutil.copytree(STARTER, tmp_path / "study")
    for name, total in (("weights", "Total,10"), ("modes", "Total,111,90,1.42,,,")):
        with (folder / f"{name}.csv").open("a") as file:
            file.write(total)
    assert ff.load(folder).fingerprint == ff.load(STARTER).fingerprint


def spreadsheet():
    """Merged cells, a formula, nodes stored as numbers, a unit in a format, and a date beside a midnight."""
    orders = [order("day", 1.0, window_end=date(2027, 3, 5)), order("midnight", "1", window_end=datetime(2027, 3, 5))]
    book = workbook(tables([link(1, "007", capacity=15), link("007", "Z", km="=D2*2")], orders))
    book["links"].merge_cells("E2:E3")
    book["links"]["B2"], book["links"]["B2"].number_format = 7, "000"
    book["links"]["E2"].number_format = '0 "FEU"'
    return book


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks_as_a_spreadsheet_program_saves_them(tmp_path, suffix):
    book = spreadsheet()
    book.save(tmp_path / "sound.xlsx")
    book["links"]["E2"] = "=1/0"
    book.save(tmp_path / "broken.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        suffix,
        "--outdir",
        "saved",
        "sound.xlsx",
        "broken.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    loaded = ff.load(tmp_path / "saved" / f"sound.{suffix}")
    assert loaded.network.nodes == ("1", "007", "Z")
    assert loaded.network.links.distance_km.tolist() == [100, 200]
    assert loaded.network.terms.capacity_teu[:, 1].tolist() == [30, 30]
    assert [order.window_end for order in loaded.orders.values()] == [datetime(2027, 3, 6), datetime(2027, 3, 5)]
    with pytest.raises(ff.InputError, match=r"links, row 2, column capacity: '#\S+' is a spreadsheet error"):
        ff.load(tmp_path / "saved" / f"broken.{suffix}")


@pytest.mark.parametrize("form", ["[$$-409]#,##0.00", "#,##0.00\\ [$CHF]", '_("£"* #,##0_);_("£"* \\(#,##0\\)', "0%"])
def test_a_cell_format_that_says_otherwise_is_refused(tmp_path, form):
    book = workbook(tables([link("A", "Z", cost=500)], settings=settings(currency="Euro (€)")))
    for name, code in (("euro", "#,##0.00\\ [$€-407]"), ("other", form)):
        book["links"]["E2"].number_format = code
        book.save(tmp_path / f"{name}.xlsx")
    assert ff.load(tmp_path / "euro.xlsx").network.terms.cost_per_teu.tolist() == [500]
    with pytest.raises(ff.InputError, match="column cost: '500' is formatted with"):
        ff.load(tmp_path / "other.xlsx")


def test_a_formula_with_no_cached_value(tmp_path):
    spreadsheet().save(tmp_path / "study.xlsm")
    with pytest.raises(
        ff.InputError, match=r"links, row 3, column distance_km: '=D2\*2' is a formula with no cached value"
    ):
        ff.load(tmp_path / "study.xlsm")


def test_frames_as_pandas_reads_them():
    frames = {path.stem: pd.read_csv(path) for path in STARTER.glob("*.csv")}
    frames["modes"] = frames["modes"].set_index("mode")
    frames["orders"]["departure"] = pd.to_datetime(frames["orders"]["departure"])
    frames["links"] = frames["links"].convert_dtypes()
    assert ff.Study.from_frames(**frames).fingerprint == ff.load(STARTER).fingerprint
