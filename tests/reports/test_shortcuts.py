"""The quick ways of writing reports, each against the plain one."""

import io
import json
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import openpyxl
import pytest

import freightfront as ff
from freightfront.model.route import Leg
from freightfront.reports.kit.documents.parts import route_document
from freightfront.reports.kit.excel.cells import Formula
from freightfront.reports.kit.excel.writer import Report
from freightfront.reports.kit.tables.kinds import MOMENT, TEXT, WHOLE
from freightfront.reports.kit.tables.table import Column, Table
from freightfront.reports.plan.document import plan_json
from studies import capacity, hostile_tables, link, order, priced_tables, study, tables


@pytest.mark.parametrize(
    "content",
    [
        hostile_tables(),
        priced_tables(),
        tables([link("A", "B", service='", "legs": []'), link("B", "Z", service=', "legs": []')]),
    ],
    ids=["hostile", "timetable", "names like the gap"],
)
def test_a_plans_file_is_the_text_of_its_dictionary(content):
    result = ff.plan(study(content), confidence=0.1)
    assert plan_json(result._plan).decode() == json.dumps(result.to_dict()) + "\n"


@pytest.mark.parametrize("zone", [None, UTC, timezone(-timedelta(hours=3, minutes=30))])
def test_the_legs_times_run_over_the_years_end_and_a_leap_day(zone):
    start, seconds = datetime(2027, 12, 31, 23, 59, 30, tzinfo=zone), [45, 59 * 86400 + 1, 86400]
    links = [link(a, b, time_h=took / 3600) for a, b, took in zip("ABC", "BCZ", seconds, strict=True)]
    legs = ff.route(study(tables(links, [order() | {"departure": start.isoformat()}]))).to_dict()["route"]["legs"]
    expected = [(start + timedelta(seconds=sum(seconds[:count]))).isoformat() for count in range(4)]
    assert [leg["departs"] for leg in legs] == expected[:-1]
    assert [leg["arrives"] for leg in legs] == expected[1:]


@pytest.mark.parametrize("tight", [{0}, {1}, {2}, {3}, {4}, {1, 2}, {2, 3}, {3, 4}])
def test_the_limit_in_json_is_the_first_step_that_holds_the_reliability_down(tight):
    space = [capacity(2, 8, 12) if place in tight else capacity(2, 9, 19) for place in range(5)]
    changes = (("origin", "road"), ("road", "rail"), ("rail", "destination"))
    transfers = [
        {"from_mode": came, "to_mode": goes, "cost_per_teu": 1} | own
        for (came, goes), own in zip(changes, space[::2], strict=True)
    ]
    links = [link("A", "B", "road", **space[1]), link("B", "Z", **space[3])]
    route = ff.route(study(tables(links, transfers=transfers)), confidence=0.1)._found.route
    step, limit = route.limited_by, route_document(route)["limited_by"]
    assert step == route.timeline[min(tight)]
    if isinstance(step, Leg):
        assert limit == {"from": step.from_node, "to": step.to_node, "mode": step.mode, "service": step.service}
    else:
        assert limit == {"node": step.node, "from_mode": step.from_mode, "to_mode": step.to_mode}


def test_openpyxl_reads_every_kind_of_cell_as_it_was_given():
    moment = datetime(2027, 3, 1, 7, 30)
    rows = [
        ["=1+1", 0.1, moment.replace(tzinfo=UTC)],
        [" </t>&amp; ", np.int64(7), None],
        ["#N/A", float("nan"), moment.date()],
        ["a\nb\a" + "c" * 30, Formula("IF(B2<1,2,3)", 2), moment],
    ]
    report = Report("Cells", "", "#000000")
    columns = (Column("Text", TEXT), Column("Number", WHOLE), Column("Moment", MOMENT))
    report.sheet("Cells", [20, 20, 20]).table(Table(columns, rows))
    content = report.to_bytes()
    assert list(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).active.values)[1:] == [
        ("=1+1", 0.1, moment),
        (" </t>&amp; ", 7, "–"),
        ("#N/A", "unknown", datetime(2027, 3, 1)),
        ("a\nb\\x07" + "c" * 30, 2, moment),
    ]
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert (sheet["B5"].value, sheet["B5"].number_format) == ("=IF(B2<1,2,3)", "#,##0")
    assert [sheet.row_dimensions[row].height for row in (4, 5)] == [None, 30]
