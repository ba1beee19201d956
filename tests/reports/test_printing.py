"""How the workbooks and the summary pages of the corridor print."""

import shutil
import subprocess

import openpyxl
import pytest
from pypdf import PdfReader

import freightfront as ff

JOBS = {"plan": {"order": "C01"}, "book": {}, "allocate": {"points": 2}, "compare": {}}


@pytest.fixture(scope="module")
def saved(corridor, tmp_path_factory):
    folder = tmp_path_factory.mktemp("printing")
    for job, keywords in JOBS.items():
        getattr(ff, job)(corridor, out=folder / job, **keywords)
        shutil.copy(folder / job / "report.xlsx", folder / f"{job}.xlsx")
    return folder


def type_sizes(page):
    sizes = []

    def note(text, outer, inner, font, size):
        sizes.extend([size * abs(inner[0] or inner[1]) * abs(outer[0] or outer[1])] if text.strip() else [])

    page.extract_text(visitor_text=note)
    return sizes


def test_workbooks_open_on_one_page_and_print_in_8_pt_or_more_and_summaries_on_4_pages(saved, visit):
    """One test, so that the reports are made in one process."""
    for job in ("book", "allocate", "compare"):
        page = visit(saved / job / "summary.html")
        assert page.locator("#verdict .lead").bounding_box()["y"] < 400
        page.pdf(path=saved / "page.pdf", format="A4")
        assert len(PdfReader(saved / "page.pdf").pages) <= 4

    book = openpyxl.load_workbook(saved / "book.xlsx")
    said = " ".join(str(cell) for row in book["Summary"].values for cell in row)
    assert said.index("Revenue") < said.index("Late orders") < said.index("over their capacity") < said.index("Carbon,")
    assert [sheet.title for sheet in book if sheet.sheet_state == "hidden"] == ["Left out", "Chart data"]
    orders = book["Orders"]
    away = {cell.value for cell in orders[1] if orders.column_dimensions[cell.column_letter].hidden}
    assert "CO2 low (kg)" in away
    assert away.isdisjoint({"Order", "Customer", "Freight price (EUR)", "Window"})

    if not (office := shutil.which("soffice")):
        pytest.skip("needs LibreOffice on PATH")
    profile = f"-env:UserInstallation={(saved / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "pdf", *(f"{job}.xlsx" for job in JOBS)]
    subprocess.run(command, cwd=saved, check=True, capture_output=True)
    for job in JOBS:
        pages = PdfReader(saved / f"{job}.pdf").pages
        footers = [page.extract_text().splitlines() for page in pages[:2]]
        assert [any(line.startswith("Summary") for line in lines) for lines in footers] == [True, False]
        assert min(size for page in pages for size in type_sizes(page)) >= 8
