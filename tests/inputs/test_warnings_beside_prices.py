"""Warnings from loading go where the price goes, and never to the customer."""

import json

import openpyxl
import pytest

import freightfront as ff
from studies import link, order, settings, study, tables, write_csv

LEVY = "column fuel levy: is not read"
COMMANDS = ["route", "front", "carbon", "plan", "book", "allocate", "compare"]


def levied(on="rail", **more):
    """Rail is the only way to Z; the road goes elsewhere."""
    links = [link("A", "Z", colour="red"), link("A", "Y", "road")]
    links[on == "road"]["fuel levy"] = 35
    return tables(links, scenarios=[{"scenario": "dear", "change": "cost", "value": "+10%"}], **more)


def beside_the_price(content, **flags):
    return [line for line in ff.route(study(content), **flags).blocks() if str(line).startswith("May change")]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_them_and_puts_the_levy_beside_the_price(command, run, tmp_path):
    folder = write_csv(levied(), tmp_path)
    said = run(command, folder, "--json")
    result = getattr(ff, command)(folder)
    for warnings in (said.json["warnings"], result.warnings):
        assert [sum(words in text for text in warnings) for words in (LEVY, "column colour")] == [1, 1]
    assert said.err.count(LEVY) == 1
    shown = " ".join(run(command, folder).out.split())
    assert (shown.count("May change"), LEVY in shown, "colour" in shown) == (1, True, False)
    assert "May change" not in run(command, write_csv(levied(on="road"), tmp_path)).out


@pytest.mark.parametrize("command", ["plan", "book", "allocate", "compare"])
def test_the_workbook_has_them_and_no_page_does(command, run, tmp_path):
    run(
        command,
        write_csv(levied(), tmp_path / "study"),
        "--out",
        tmp_path,
        *(["--briefs"] if command == "book" else []),
    )
    first = [str(cell.value) for cell in openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]["A"]]
    assert [LEVY in text for text in first if text.startswith("May change")] == [True]
    assert LEVY in str(json.loads((tmp_path / "result.json").read_text())["warnings"])
    assert {"fuel levy" in page.read_text("utf-8") for page in tmp_path.rglob("*.html")} == {False}


def test_a_plan_says_which_options_a_warning_is_about():
    links = [link("A", "Z", **{"fuel levy": 35}), link("A", "Z", "water")]
    result = ff.plan(study(tables(links)))
    [by_rail] = (one["name"] for one in result.to_dict()["options"] if one["route"]["legs"][0]["mode"] == "rail")
    [said] = (line for line in result.blocks() if str(line).startswith("May change"))
    assert said.startswith(f"May change the price of B ({by_rail}): ")


def test_they_come_with_no_route_and_with_a_ranking(run, tmp_path):
    said = run("route", write_csv(levied(), tmp_path), "--arrive-by", "2027-03-01 08:00", "--json")
    assert (said.status, LEVY in str(said.json["warnings"])) == (3, True)
    (tmp_path / "bids.csv").write_text("bid,cost,days\nX,1,5\nY,2,3\nTotal,3,8\n")
    assert "sums up the other rows" in str(run("rank", tmp_path / "bids.csv", "--json").json["warnings"])


BOXES = tables([link("A", "Z", cost_per_40=470), link("Z", "Y", cost_per_20=170, cost_per_40=280)])
LOADING = [{"from_mode": "origin", "to_mode": mode, "cost_per_teu": 5} for mode in ("rail", "road")]
BERLIN = tables([link("A", "Z")], settings=settings(timezone="Europe/Berlin"))
SHARE = tables([link("A", "Z")], scenarios=[{"scenario": "Dear", "change": "cost", "value": 0.15}])
TWO_ORDERS = tables([link("A", "Z")], [order("A"), order("B", discount=5)])


@pytest.mark.parametrize(
    ("content", "flags", "count"),
    [
        (BOXES, {"containers": "1x20DV"}, 1),
        (BOXES, {"containers": "40HC"}, 0),
        (
            tables([link("z", "a", "RAIL", two_way="yes", toll=3), link("A", "Z", "road"), link("Z", "A", "road")]),
            {},
            1,
        ),
        (tables([link("A", "Z", service="x"), link("A", "Z", km=900, service="y", toll=3)]), {}, 0),
        (tables([link("A", "Z", toll=0), link("Z", "Y", toll=3)]), {}, 0),
        (tables([link("A", "Z", **{"train number": 4711})]), {}, 0),
        (tables([link("A", "Z", extra=12)]), {}, 1),
        (tables([link("A", "Z")], transfers=[LOADING[0] | {"THC": 80}, LOADING[1]]), {}, 1),
        (tables([link("A", "Z")], transfers=[LOADING[0], LOADING[1] | {"THC": 80}]), {}, 0),
        (tables([link("A", "Z", **{"rate per FEU": 90})]), {"containers": "20DV"}, 1),
        (BERLIN, {"departure": "2027-07-01 07:00 CET"}, 1),
        (BERLIN, {"arrive_by": "2027-07-01 07:00 CET"}, 1),
        (SHARE, {"scenario": "dear"}, 1),
        (SHARE, {}, 0),
        (TWO_ORDERS, {"order": "B"}, 1),
        (TWO_ORDERS, {"order": "A"}, 0),
    ],
)
def test_only_where_it_can_bear(content, flags, count):
    assert len(beside_the_price(content, **flags)) == count
