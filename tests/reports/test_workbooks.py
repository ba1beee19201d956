"""Management's workbooks, and how all reports are written."""

import os
import shutil
import subprocess
from datetime import datetime

import openpyxl
import pytest
from pypdf import PdfReader

import freightfront as ff
from freightfront.reports.allocation.tables import DAY, GAP
from freightfront.reports.comparison.tables import SHARE_CHANGE
from freightfront.reports.kit.excel.writer import Report
from freightfront.reports.kit.tables import kinds
from freightfront.reports.kit.tables.table import table_of
from studies import ARTICLE, CORRIDOR, HOSTILE, hostile_tables, link, priced_tables, study, tables, write_csv


def rows_of(sheet, header_row=1):
    header, *rows = sheet.iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_plans_workbook_holds_the_results_figures(corridor, tmp_path):
    result = ff.plan(corridor, "C01", out=tmp_path).to_dict()
    book = openpyxl.load_workbook(tmp_path / "report.xlsx", data_only=True)
    assert book.sheetnames[:9] == [
        "Summary",
        "Options",
        "Legs",
        "Pareto routes",
        "Confidence",
        "Carbon price",
        "Ranking",
        "What if",
        "Assumptions",
    ]
    for row, route in zip(rows_of(book["Pareto routes"]), result["routes"], strict=True):
        assert (row["Cost (EUR)"], row["CO2 (kg)"]) == pytest.approx((route["cost"], route["emissions_kg"]))
        assert row["Arrival"] == datetime.fromisoformat(route["arrival"]).replace(tzinfo=None)
    for option in result["options"]:
        parts = option["route"]["cost_breakdown"]
        name = f"{option['letter']} ({option['name']})"
        legs = sum(row["Cost (EUR)"] for row in rows_of(book["Legs"]) if row["Route"] == name)
        assert legs == pytest.approx(parts["travel"] + parts["transfer"])
    assert [len(book[name]._charts) for name in ("Summary", "Confidence", "Carbon price")] == [2, 1, 1]
    assert all(book[name].freeze_panes and book[name].auto_filter.ref for name in book.sheetnames[2:6])
    assert dict(row[:2] for row in book["Assumptions"].values)["Input fingerprint"] == corridor.fingerprint


def test_the_books_workbook_holds_the_results_figures(corridor, tmp_path):
    result = ff.book(corridor, out=tmp_path).to_dict()
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    curve = rows_of(book["Abatement curve"])
    [today] = (row for row in curve if row["Note"] == "today's price")
    assert [row["CO2 (t)"] * 1000 for row in curve if row is not today] == pytest.approx(
        [p["emissions_kg"] for p in result["curve"]]
    )
    assert today["Carbon charge at that price (EUR)"] == pytest.approx(result["total"]["charge"])
    assert rows_of(book["Orders"])[0]["Cargo ready"] == datetime(2027, 3, 1, 7)
    assert any("recommend by the customer's weights" in str(row[0]) for row in book["Summary"].values)
    summary = (tmp_path / "summary.html").read_text("utf-8")
    charge = sum(row["Carbon charge (EUR)"] for row in rows_of(book["Orders"]))
    assert f'<td>{charge:,.2f}</td><td class="text">today&#39;s price' in summary
    assert sum(row["Cost (EUR)"] for row in rows_of(book["Orders"])) == pytest.approx(result["total"]["cost"])
    assert len(book["Summary"]._charts) == 2


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize(("method", "normalisation"), [("ahp", "vector"), ("topsis", "minmax")])
def test_libreoffice_recalculates_the_what_if_sheet_to_pythons_ranks(tmp_path, method, normalisation):
    ff.plan(ARTICLE, confidence=0.3, ranking=method, normalisation=normalisation, out=tmp_path)
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    book.save(tmp_path / "same.xlsx")  # Saving drops the cached values.
    for cell, value in {"B3": 250, "B4": 7, "C4": 0.5, "D4": 2}.items():
        book["What if"][cell] = value
    book.save(tmp_path / "typed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "same.xlsx", "typed.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    cached, same, typed = (
        openpyxl.load_workbook(tmp_path / name, data_only=True)["What if"]
        for name in ("report.xlsx", "saved/same.xlsx", "saved/typed.xlsx")
    )
    assert list(cached.values) == [pytest.approx(row) for row in same.values]

    folder = shutil.copytree(ARTICLE, tmp_path / "study")
    (folder / "weights.csv").write_text("criterion,weight\ncost,7\nemissions,0.5\nreliability,2\n")
    wanted = ff.plan(folder, confidence=0.3, normalisation=normalisation).to_frame().set_index("name")
    rows = rows_of(typed, 7)[: len(wanted)]
    assert [row["TOPSIS rank"] for row in rows] != sorted(row["TOPSIS rank"] for row in rows)
    for row in rows:
        route = wanted.loc[row["Route"].split()[-1].strip("()")]
        figures = route["rank"], route["score"], route["cost"] + route["emissions_kg"] / 4
        assert (row["TOPSIS rank"], row["TOPSIS score"], row["Total cost (CNY)"]) == pytest.approx(figures)


def test_names_stay_text_in_cells_and_the_terminal(run, tmp_path):
    folder = write_csv(hostile_tables(), tmp_path / "study")
    for command in ("plan", "book"):
        assert run(command, folder, "--out", tmp_path).status == 0
        cells = [
            cell
            for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx")
            if sheet.title != "What if"
            for row in sheet
            for cell in row
        ]
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
        assert not [cell for cell in cells if cell.data_type == "f"]
    result = run("route", folder)
    assert "\x1b" not in result.out
    assert "bell\\x07\\x1b[31m[red]" in result.out
    assert ff.route(study(hostile_tables())).to_dict()["route"]["legs"][3]["from"] == HOSTILE[3]


def test_a_failed_run_leaves_the_old_report_whole(run, tmp_path, monkeypatch):
    run("plan", ARTICLE, "--out", tmp_path)
    before, replace = {path: path.read_bytes() for path in tmp_path.iterdir()}, os.replace

    def locked(source, target):
        if target.name == "report.xlsx":
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    result = run("plan", ARTICLE, "--out", tmp_path, "--confidence", 0.2)
    assert result.status == 2
    assert "close it in Excel" in result.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_workbook_that_is_open_is_not_replaced(run, tmp_path):
    for name in ("report.xlsx", "~$report.xlsx"):
        (tmp_path / name).write_text("mine")
    assert "report.xlsx is open" in run("plan", ARTICLE, "--out", tmp_path).err
    assert (tmp_path / "report.xlsx").read_text() == "mine"


def test_out_never_overwrites_the_study(run, tmp_path):
    path = shutil.copy(CORRIDOR, tmp_path / "report.xlsx")
    for out in (tmp_path, tmp_path / "new" / "..", path):
        assert run("plan", path, "--order", "C01", "--out", out).status == 2
        assert run("book", path, "--out", out).status == 2
    assert path.read_bytes() == CORRIDOR.read_bytes()


def test_management_sees_cost_price_and_margin(tmp_path):
    loaded = study(priced_tables(margin="25%"))
    for job, sheet, header_row in ((ff.book, "Orders", 1), (ff.plan, "Options", 2)):
        job(loaded, out=tmp_path)
        page = openpyxl.load_workbook(tmp_path / "report.xlsx")[sheet]
        row = rows_of(page, header_row)[0]
        figures = [row[f"{name} (EUR)"] for name in ("Own cost", "Freight price", "Margin")]
        assert figures == pytest.approx([3687, 4608.75, 921.75])
    assert page.page_setup.fitToWidth == 1


def test_a_stop_on_one_mode_is_not_called_a_transfer(tmp_path):
    stop = {"from_mode": "rail", "to_mode": "rail", "fixed_hours": 4}
    ff.plan(study(tables([link("A", "B"), link("B", "Z")], transfers=[stop])), out=tmp_path)
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert rows_of(book["Pareto routes"])[0]["Changes of mode or departure"] == 0
    assert [(row["Service"], row["Time (h)"]) for row in rows_of(book["Legs"])][1] == ("handling", 4)


def printed(workbook):
    profile = f"-env:UserInstallation={(workbook.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", workbook.name]
    subprocess.run(command, cwd=workbook.parent, check=True, capture_output=True, timeout=180)
    return "\n".join(page.extract_text() for page in PdfReader(workbook.with_suffix(".pdf")).pages)


def test_the_weeks_dates_fit_their_column(corridor, tmp_path):
    ff.allocate(corridor, points=1, workers=1, out=tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Weeks"]
    assert (sheet["B1"].value, sheet["B2"].is_date) == ("Week from", True)
    assert sheet.column_dimensions["B"].width >= len("29 Mar 2027") + sheet["B2"].alignment.indent


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_no_date_or_number_is_too_wide_for_its_column(tmp_path):
    numeric = (
        kinds.WHOLE,
        kinds.money_in("KWD"),
        kinds.PRICE,
        kinds.SCORE,
        kinds.SHARE,
        GAP,
        SHARE_CHANGE,
        kinds.money_in("EUR", signed=True),
    )
    cases = [(kind, value) for kind in numeric for value in (-888.8888, -88_888_888_888.8888)]
    cases += [(kind, datetime(2027, 5, 26, 20, 48)) for kind in (DAY, kinds.MOMENT)]
    table = table_of([[value for _, value in cases]], *(("A", kind) for kind, _ in cases))
    report = Report("Widths", "", "#000000")
    report.sheet("Fitted").table(table)
    report.sheet("Fixed", [5] * len(cases)).table(table)
    single = report.sheet("Single cells", [5] * len(cases))
    for column, (kind, value) in enumerate(cases, 1):
        single.put(1, column, value, kind=kind)
    (tmp_path / "widths.xlsx").write_bytes(report.to_bytes())
    text = printed(tmp_path / "widths.xlsx")
    assert "#" not in text
    assert text.count("Wed 26 May 2027 20:48") == text.count("-8,888,888,888,888.9%") == 3
