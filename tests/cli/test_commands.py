"""The command line and the API around the jobs."""

import io
import subprocess
import sys

import openpyxl
import pytest
from rich.console import Console

import freightfront as ff
from freightfront.reports.kit.terminal import show
from studies import ARTICLE, CASES, CORRIDOR, STARTER, link, tables, write_csv


@pytest.mark.parametrize("command", ["front", "route", "plan", "carbon", "book"])
def test_json_is_to_dict_and_the_text_is_readable(run, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    result = getattr(ff, command)(ff.load(STARTER), confidence=0.5)
    printed = run(command, STARTER, "--confidence", "50%", "--json")
    assert (printed.status, printed.json, printed.json["format_version"]) == (0, result.to_dict(), 1)
    cost = result.to_frame()["cost"][0]
    assert f"{cost:,.0f}" in run(command, STARTER, "--confidence", 0.5).out
    assert f"{cost:,.0f}" in repr(result)


def test_flags_follow_the_stated_decimal_mark(run):
    result = run(
        "carbon", STARTER, "--carbon-price", "€1.500", "--prices", "12,5; 1 000", "--decimal", "comma", "--json"
    ).json
    assert (result["carbon_price_per_tonne"], [row["price_per_tonne"] for row in result["prices"]]) == (
        1500,
        [12.5, 1000],
    )


@pytest.mark.parametrize("width", [40, 80])
def test_a_narrow_terminal_never_splits_a_figure(corridor, width):
    result, text = ff.route(corridor, "C01"), io.StringIO()
    show(result.blocks(), Console(file=text, width=width, force_terminal=True, color_system=None))
    words = text.getvalue().replace(";", " ").split()
    assert max(map(len, text.getvalue().splitlines())) <= width
    assert all(
        f"{step[field]:,.{decimals}f}" in words
        for step in result.to_dict()["route"]["timeline"]
        for field, decimals in (("cost", 2), ("emissions_kg", 0))
    )


def test_no_route_says_why(run, tmp_path):
    result = run("front", CASES / "no-route", "--confidence", "0.6,1", "--json")
    assert (result.status, [front["routes"] for front in result.json["fronts"]]) == (3, [[], []])
    assert (
        "The highest confidence with a route is 0.5. The largest volume with a route at confidence 0.6 is 38 TEU"
        in result.err
    )
    assert run("front", CASES / "no-route", "--confidence", "0.5,1").status == 0
    for links, reason in (
        ([link("A", "B"), link("C", "Z")], "no chain of links"),
        ([link("A", "B"), link("Z", "B")], "against one-way links"),
        ([link("A", "B"), link("B", "Z", "road")], "change of mode"),
    ):
        for engine in ("search", "milp"):
            result = run("route", write_csv(tables(links), tmp_path), "--engine", engine)
            assert result.status == 3
            assert "nothing connects 'A' to 'Z'" in result.err
            assert reason in result.err.partition("no route: ")[2]
    assert "the greenest emits 400 kg" in run("route", CASES / "ties", "--emission-cap", 399).err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["route", CORRIDOR], "choose one with --order"),
        (["route", CORRIDOR, "--order", "C1"], "did you mean"),
        (["route", ARTICLE, "--confidence", "0"], "must be above 0"),
        (["route", ARTICLE, "--confidence", "nan"], "not a number"),
        (["route", ARTICLE, "--carbon-price", "-1"], "is negative"),
        (["route", ARTICLE, "--engine", "mlip"], "did you mean 'milp'"),
        (["route", ARTICLE, "--write-model", "model.txt"], ".lp or .mps"),
        (["front", ARTICLE, "--confidence", "0.5,2"], "at most 1"),
        (["front", ARTICLE, "--lambda", "0.5", "--method", "epsilon"], "weighted"),
        (["carbon", ARTICLE, "--target", "30"], "did you mean 30%?"),
        (["carbon", ARTICLE, "--carbon-price", "$50"], "the study is in CNY"),
        (["carbon", ARTICLE, "--prices", "1,250, 2,500"], "is ambiguous"),
        (["carbon", ARTICLE, "--prices", "0,1,000"], "write thousands without"),
        (["plan", "nowhere.xlsx"], "no such file"),
    ],
)
def test_bad_flags(run, flags, message):
    result = run(*flags)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("name", ["study.xlsx", "folder"])
@pytest.mark.parametrize(("example", "original"), [("starter", STARTER), ("article", ARTICLE), ("corridor", CORRIDOR)])
def test_init_writes_the_example_and_never_overwrites(run, tmp_path, name, example, original):
    assert run("init", tmp_path / name, "--example", example).status == 0
    again = run("init", tmp_path / name)
    assert (again.status, "never overwritten" in again.err) == (2, True)
    checked = ff.check(tmp_path / name)
    assert (checked.faults, checked.warnings, checked.study.fingerprint) == ((), (), ff.load(original).fingerprint)


def test_a_new_workbook_explains_itself(tmp_path):
    book = openpyxl.load_workbook(ff.init(tmp_path / "study.xlsx"))
    assert all(cell.comment for sheet in book.worksheets[1:] for cell in sheet[1])
    empty = {sheet.title for sheet in book if sheet.max_row == 1}
    assert empty == {"calls", "changes", "rates", "currencies", "judgments"}  # The weights are filled instead.
    assert ff.load(tmp_path / "study.xlsx").settings.carbon_price_per_tonne == 0
    assert book["orders"]["H1"].value == "window_end"
    assert book["orders"]["H2"].number_format == "General"  # So a date typed alone stays a date alone.
    assert {rule.formula1 for rule in book["links"].data_validations.dataValidation} == {
        '"yes,no"',
        "modes!$A$2:$A$200",
    }


@pytest.mark.parametrize(
    ("flags", "unneeded"),
    [(["--help"], ["numpy"]), (["plan", CORRIDOR, "--order", "C01"], ["numba", "pulp", "pandas", "scipy", "ahpy"])],
)
def test_heavy_libraries_are_loaded_only_where_needed(tmp_path, flags, unneeded):
    command = [sys.executable, "-X", "importtime", "-m", "freightfront", *flags]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & set(unneeded)
