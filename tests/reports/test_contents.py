"""A report that is described once gets its page, workbook and terminal text from the kit."""

import io
import json
import pickle
import re
import subprocess
import sys
from html import unescape

import openpyxl
import pytest

import freightfront as ff
from freightfront.reports.kit.contents import Bars, Contents, Fold, Lines, Note, Numbered, Plot, Section
from freightfront.reports.kit.excel.workbook import report_workbook
from freightfront.reports.kit.page import report_page
from freightfront.reports.kit.palette import BLUE, GREEN
from freightfront.reports.kit.tables.kinds import TEXT, WHOLE, money_in
from freightfront.reports.kit.tables.table import table_of
from freightfront.reports.kit.terminal import as_text, report_blocks
from studies import ARTICLE, services, study

SAID = [
    "Three were won.",
    "One is open.",
    "Prices are net.",
    "By lane",
    "<b>Rail</b> leads.",
    "Small print.",
    "A step.",
]


@pytest.fixture
def contents():
    lanes = table_of([("A to B", 1250.0), ("=1+1", float("nan"))], ("Lane", TEXT), ("Revenue", money_in("EUR")))
    weeks = table_of([(1, 7), (2, 9)], ("Week", WHOLE), ("Offers", WHOLE))
    offers = table_of([(f"offer {n}",) for n in range(230)], ("Offer", TEXT))
    charts = [
        Bars("Revenue by lane", lanes, "Lane", [("Revenue", BLUE)], "EUR"),
        Lines("Offers by week", [Plot(weeks, "Week", "Offers", "made", GREEN)]),
    ]
    return Contents(
        study=study(services((1, 1))),
        name="sales",
        title="Sales",
        verdict="Three were won.",
        sentences=["One is open."],
        assumptions=["Prices are net."],
        headline=[("Won", "3 of 4")],
        sections=[
            Section("lanes", "By lane", ["<b>Rail</b> leads.", *charts, lanes, None, Note("Small print.")]),
            None,
            Section("offers", "Each offer", [Fold("All of them", [Numbered(["A step."]), offers])]),
        ],
        method={"Source": "The ledger."},
        sheets={"Offers": offers},
    )


def test_the_page(contents, tmp_path):
    page = report_page(contents, {}, tmp_path).decode()
    body, figures = re.search(r'<main>(.*?)</main>.*?id="figures">(.*?)</script>', page, re.DOTALL).groups()
    assert "<b>Rail" not in body
    for text in [*SAID, "3 of 4", "1,250", "offer 199", "30 more rows in the workbook", "The ledger."]:
        assert text in unescape(body)
    drawn = {name: figure["data"][0]["x"] for name, figure in json.loads(figures).items()}
    assert drawn == {"Revenue by lane": [1250, None], "Offers by week": [1, 2]}
    assert re.findall('data-figure="(.*?)"', body) == list(drawn)


def test_the_workbook(contents):
    book = openpyxl.load_workbook(io.BytesIO(report_workbook(contents)))
    assert book.sheetnames == ["Summary", "Offers", "Assumptions", "Chart data"]
    cells = {cell for row in book["Summary"].values for cell in row}
    assert cells >= {*SAID, "Won: 3 of 4", 1250, "See the sheet 'Offers'."}
    assert (book["Offers"].max_row, len(book["Summary"]._charts)) == (231, 2)
    assert (2, 9) in [row[:2] for row in book["Chart data"].values]


def test_the_terminal(contents):
    text = as_text(report_blocks(contents))
    assert [one for one in [*SAID, "Won: 3 of 4", "1,250", "offer 19", "and 210 more"] if one not in text] == []


@pytest.mark.parametrize(
    ("job", "name"), [(ff.book, "summary.html"), (ff.allocate, "allocation.html"), (ff.compare, "comparison.html")]
)
def test_a_users_template_replaces_its_own_page_alone(tmp_path, job, name):
    loaded = study(services((1, 1), scenarios=[{"scenario": "dear", "change": "cost", "value": "+5%"}]))
    for own in ("summary.html", "allocation.html", "comparison.html"):
        (tmp_path / own).write_text(own + ": {{ verdict | safe }}")
    result = job(loaded, out=tmp_path / "out", templates=tmp_path)
    assert (tmp_path / "out" / "summary.html").read_text("utf-8") == f"{name}: {result.to_dict()['verdict']}"


def test_a_result_can_be_pickled_after_it_was_shown():
    result = ff.book(study(services((1, 1))))
    shown = repr(result)
    assert repr(pickle.loads(pickle.dumps(result))) == shown


def test_json_and_terminal_text_load_no_renderer():
    code = (
        f"import sys, freightfront as ff; result = ff.book({str(ARTICLE)!r}); result.to_dict(), repr(result); "
        "print({'jinja2', 'openpyxl', 'plotly', 'highspy'} & sys.modules.keys())"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
