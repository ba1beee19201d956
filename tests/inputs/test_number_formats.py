"""A cell means what it shows, or is refused. LibreOffice says what it shows."""

import csv
import re
import shutil
import subprocess
from datetime import date, datetime, time, timedelta
from itertools import product
from math import isnan

import pytest
from openpyxl import Workbook as NewWorkbook
from openpyxl.comments import Comment

import freightfront as ff
from freightfront.inputs.cells.units import Unit
from freightfront.inputs.files.workbooks import Workbook
from freightfront.inputs.reading import Reading
from freightfront.inputs.schema import Column
from freightfront.inputs.sheets.number_columns import AmountReader
from studies import link, order, tables, workbook

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")

KINDS = ("xlsx", "xls", "ods")
VALUES = (0, 0.25, 7, 300, 1200, 200_000, 2_500_000, -900, -45_000)
READ = {
    "km": [
        "General",
        "#,##0.00",
        "000",
        '#,##0.##" km"',
        '#,##0.0,_)"km"',
        '[Blue]0.00" km";[Red]-0.00" km";0" km";@',
        "[$-409]#,##0.00",
        "0.00E+00",
        '0.00" km"',
        'General" km"',
        '0.00\\ "mi"',
        '0.000,"km"',
        '#,##0.0,"km"',
        '0.0,,"km"',
        '"km "0.00',
        '0.00" (miles)"',
        '[>=1000]0.0," km";0.00" m"',
        '[<1000]0.00" m";0.0," km"',
        "0.00;[Red]-0.00",
        "0.00;0.00-",
        "#\\ ##0.00",
    ],
    "currency/TEU": [
        "$#,##0.00",
        "[$$-409]#,##0.00;\\-[$$-409]#,##0.00",
        "#,##0.00\\ [$€-407]",
        "[$CHF]\\ #,##0.00",
        "$#,##0.00_);[Red]($#,##0.00)",
        '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
        '_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-;_-* "-"??\\ "€"_-;_-@_-',
        '0.00" €/FEU"',
        '"€"0.00" per TEU"',
        '0.00" ct"',
        '0".-"',
        "+0.00;-0.00;0",
        '$0.0,"k"',
        '0.0," TEUR"',
        '0.0,," Mio. €"',
        '[>=1000000]$0.0,,"m";[>=1000]$0,"k";$0',
    ],
    "h": ['0.00" days"', '0.00" min"', '[=7]0" days";0.00" h"', '[>100]0" min";[<0]-0" d";0.00" h"'],
    "": ["0%", "0.0%;(0.0%)", '0.00"%"', "0.00\\%", '0.00" percent"'],
}
MAY_BE_REFUSED = {
    "km": [
        '0" in"',
        '0" yd"',
        '0" kg"',
        "0.0,",
        "0.00;0.00",
        '"-"0',
        "(0)",
        ";;;",
        "0;-0;",
        "#,###",
        '0"."00',
        '0"000"',
        "#.##",
        '0" km",',
        '0,.0" km"',
        "0,,,",
        '[>5]0" km"',
        '[<0]0" km";0" mi"',
        '0" km";;',
    ],
    "currency/TEU": [
        '0\\ "€/40ft"',
        '0" €/container"',
        "[$฿-41E]0",
        '0" Ft"',
        '0"k"',
        "$0.0,",
        '$0.0"m"',
        '0" CR";0" DR"',
        '"on request"',
        '0;-0;"n/a"',
        '[>1000]"ask";0',
        '[>1000]0" €/40ft";0" €"',
    ],
    "h": ['0" Tage"', "00\\:00", '0" working days"'],
    "": ['0"‰"'],
}
CASES = [
    (unit, code, value, group is READ)
    for group in (READ, MAY_BE_REFUSED)
    for unit, codes in group.items()
    for code, value in product(codes, VALUES)
]
WORTH = {
    "km": {"": 1, "km": 1, "m": 0.001, "mi": 1.609344, "miles": 1.609344},
    "currency/TEU": dict.fromkeys(["", "$", "€", "CHF", "€perTEU"], 1)
    | {"€/FEU": 0.5, "ct": 0.01, "$k": 1e3, "k": 1e3, "TEUR": 1e3, "$m": 1e6, "Mio€": 1e6},
    "h": {"": 1, "h": 1, "d": 24, "days": 24, "min": 1 / 60},
    "": {"%": 0.01, "percent": 0.01},
}


def meaning(shown, unit):
    """What a person reads, and half of its last digit. None where they could not tell."""
    shown = shown.replace(".-", "").strip()
    if re.fullmatch(r"[$€ ]*-[$€ ]*", shown):
        return 0, 0
    number = re.search(r"(?:\d[\d, ]*|(?=\.\d))(?:\.(\d+))?(?:E([-+]\d+))?", shown)
    worth = number and WORTH[unit].get(re.sub(r"[-+().,; ]", "", shown.replace(number[0], "")))
    if not worth:
        return None
    negative = "-" in shown.replace(number[0], "") or re.search(r"\(\D*\d.*\)", shown)
    digit = 10.0 ** (int(number[2] or 0) - len(number[1] or ""))
    return float(re.sub("[, ]", "", number[0])) * worth * (-1 if negative else 1), 0.5001 * digit * worth


def reading(cell, unit):
    column = Column("x", "number", "", unit=unit, least=-1e15)
    return AmountReader(column, Unit(), Reading(), set, None, [cell]).read(lambda *_: None)[0]


def decorated_study():
    links = [
        link("Port", "Hub", km=200_000, time_h=timedelta(hours=38, minutes=30), cost_per_teu=300),
        link("Hub", "Depot", km=50, time_h=2, cost_per_teu=3000),
        link("Port", "Depot", "road", km="100", time_h=time(7, 15), cost_per_teu=9000),
    ]
    dates = {"departure": date(2027, 3, 1), "departure time": time(7, 30), "window_end": date(2027, 3, 2)}
    orders = [order(name, "Port", "Depot", **dates) for name in "AB"]
    orders[1]["window_end"] = datetime(2027, 3, 2)
    book = workbook(tables(links, orders))
    k_or_m = '[>=1000000]$0.0,,"m";[>=1000]$0,"k";$0'
    for place, code in {"D2": '0.0,"km"', "D4": '@" mi"', "E3": '0" days"', "F2": k_or_m, "F3": k_or_m}.items():
        book["links"][place].number_format = code
    book["orders"]["G2"].number_format = 'yyyy"年"m"月"d"日"'
    book["orders"]["G3"].number_format = "dd.mm.yyyy hh.mm"
    for sheet in book:
        for row in sheet.iter_rows():
            for cell in row:
                cell.comment = Comment("agreed at 10:30, 5% off\n2 miles", "clerk")
    return book


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    book = NewWorkbook()
    for row, (_, code, value, _) in enumerate(CASES, 1):
        book.active.cell(row, 1, "x")
        book.active.cell(row, 2, value).number_format = code
    book.save(folder / "cells.xlsx")
    decorated_study().save(folder / "study.xlsx")
    book = workbook({"old": [{"name": "A", "cost": 2}, {"name": "B", "cost": 1}], "new": [{"name": "C", "cost": 1}]})
    book["old"].sheet_state, book.active = "hidden", 1
    book.save(folder / "hidden.xlsx")
    book = workbook(tables([link("A", "Z", time_h=timedelta(hours=38.5))]))
    book["links"]["E2"].number_format = "hh:mm"
    book.save(folder / "wrapped.xlsx")
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to"]
    books = sorted(file.name for file in folder.glob("*.xlsx"))
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true"
    for arguments in (["xls", *books], ["ods", *books], [as_shown, "cells.xlsx"]):
        subprocess.run([*office, *arguments], cwd=folder, check=True, capture_output=True, timeout=180)
    return folder


def test_workbooks_of_every_kind_mean_what_libreoffice_shows(saved):
    """One test, so that LibreOffice is started by one process of the test run."""
    with (saved / "cells.csv").open(encoding="utf-8") as file:
        shown = [row[1] for row in csv.reader(file)]
    wrong = []
    for kind in KINDS:
        rows = Workbook(saved / f"cells.{kind}").grid("Sheet", 10_000).rows
        for (unit, code, value, must_read), text, row in zip(CASES, shown, rows, strict=True):
            got, meant = reading(row[1], unit), meaning(text, unit)
            lost_its_sign = value < 0 and meant and meant[0] > 0
            if (must_read and not lost_its_sign) if isnan(got) else meant is None or abs(got - meant[0]) > meant[1]:
                wrong.append((kind, code, value, text, got))
    assert not wrong, "\n".join(map(str, wrong))

    studies = [ff.load(saved / f"study.{kind}") for kind in KINDS]
    assert len({study.fingerprint for study in studies}) == 1
    links, orders = studies[0].network.terms, studies[0].orders
    assert links.distance_km.tolist() == pytest.approx([200, 50, 160.9344])
    assert (links.hours.tolist(), links.cost_per_teu.tolist()) == ([38.5, 48, 7.25], [300, 3000, 9000])
    assert [(one.departure, one.window_end.day) for one in orders.values()] == [
        (datetime(2027, 3, 1, 7, 30), day) for day in (3, 2)
    ]

    for kind in KINDS:
        assert [row["name"] for row in ff.rank(saved / f"hidden.{kind}").to_dict()["ranking"]] == ["C"]
        with pytest.raises(ff.InputError, match="row 2, column time_h"):
            ff.load(saved / f"wrapped.{kind}")
