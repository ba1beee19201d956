"""A cell is read whole or refused: a token that is added to it is never passed over, nor taken for something else."""

from copy import deepcopy
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freightfront as ff
from freightfront.inputs import schema
from freightfront.inputs.cells.boxes import listed_boxes, single_box
from freightfront.inputs.cells.clock_times import clock_time
from freightfront.inputs.cells.dates import readings
from freightfront.inputs.cells.numerals import CellError
from freightfront.inputs.cells.weekdays import weekdays
from freightfront.inputs.tables.clocks import zone_named
from freightfront.inputs.tables.settings import flag_value
from studies import link, order, study, tables, write_csv

WORDS = ["approx", "ca.", "tbc", "until", "except", "not", "or", "per", "optional", "required", "decimal", "metric"]
WORDS += ["summer", "odd", "week 12", "2nd", "holidays", "monthly", "frei", "max", "(old)", "on request"]
SIGNS = ["?", "*", "~", "<", ">", "#", "(", ")", "!", "†", "(?)", "**"]
DATES = ["31.3.", "25.12.", "1.5.", "until 31.3.", "except 25.12.", "from 1.4.2027", "2027-03-31", "12.4", "ab 13/4"]
TOKENS = WORDS + SIGNS + DATES
JOINING = {"days": ("except", "not", "until"), "time": ("except", "not"), "boxes": ("*",), "factor": ("per", "*")}
"""No token means anything in any cell below, but for these before a day, a kind of box or a unit."""


def amount(table, column):
    return lambda text: flag_value(replace(table.column(column), kind="number"), text)


def boxes(text):
    return listed_boxes(text) or single_box(text)


READERS = {
    "days": (
        weekdays,
        ["Fri", "Mo-Fr", "Mon Wed Fri", "1 3 5", "135", "12345--", "daily", "daily except Sun", "Lu Gi"],
    ),
    "time": (clock_time, ["18:00", "6 pm", "1800", "06:00 +1", "Tue 06:00", "B 06:00", "25:30", "18:00 LT", "Thu"]),
    "date": (
        lambda text: readings(text, None),
        ["2027-03-01", "2027-03-01 07:00", "Mon 1 Mar 2027 7am", "1.3.2027 7:00 CET", "2027-03-01 07:00 GMT+8"],
    ),
    "zone": (zone_named, ["Europe/Berlin", "UTC", "GMT+8", "UTC-05:00"]),
    "boxes": (boxes, ["3x20DV + 2 x 40HC", "40HC", "5 FEU", "40HC x 3"]),
    "rate": (amount(schema.LINKS, "cost_per_teu"), ["200", "€ 1,200.50", "400 USD per FEU", "90 EUR/TEU"]),
    "box rate": (amount(schema.LINKS, "cost_per_40"), ["470", "470 € per 40ft"]),
    "hours": (amount(schema.LINKS, "time_h"), ["12", "12:30", "2 days", "90 min"]),
    "factor": (amount(schema.LINKS, "emission"), ["0.2", "34.7 g CO2e/tkm"]),
    "share": (lambda text: flag_value("margin", text), ["12%", "0.12"]),
    "levels": (lambda text: flag_value("confidence_levels", text), ["0.5; 0.8", "0.1 to 0.5 by 0.2"]),
    "choice": (lambda text: flag_value("measure", text), ["necessity"]),
    "colour": (lambda text: flag_value("accent_colour", text), ["#14507a", "navy"]),
}


def reading_of(read, text):
    try:
        return read(text)
    except (CellError, ff.InputError):
        return None


@pytest.mark.parametrize("kind", READERS)
@settings(max_examples=400)
@given(data=st.data())
def test_an_added_token_is_refused(kind, data):
    read, cells = READERS[kind]
    cell, token = data.draw(st.sampled_from(cells)), data.draw(st.sampled_from(TOKENS))
    words = cell.split(" ")
    at = data.draw(st.integers(0, len(words)))
    text = " ".join([*words[:at], token, *words[at:]])
    assert reading_of(read, cell) is not None
    if at == len(words) or token not in JOINING.get(kind, ()):
        assert reading_of(read, text) is None, text


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *(("days", text) for text in ["Fri 2", "31", "every 2", "from Fri", "Mon-", "Mon and", "1.3.", "Mon " * 60]),
        *(("days", text) for text in ["daily except 1.5.", "daily except 1/5", "1-5 1", "Sa frei", "1..4"]),
        *(("time", text) for text in ["18:00Z", "18:00 UTC", "06:00+02", "16:00-18", "18:00-20:00", "12.03.", "25.12"]),
        *(("date", text) for text in ["Tue 2027-03-01", "month 1.3.2027", "2027-03-01 06:00 +1", "-2027-03-01"]),
        *(("rate", text) for text in ["€200 USD", "200 CO2", "200 /", "min 200", "200 x"]),
        ("hours", "min. 12"),
        ("zone", "UTC+25"),
    ],
)
def test_what_once_shifted_a_cells_meaning(kind, text):
    assert reading_of(READERS[kind][0], text) is None


@pytest.mark.parametrize(
    ("text", "hours"),
    [("GMT+8", 8), ("(GMT +8)", 8), ("UTC-5", -5), ("UTC−05:00", -5), ("UTC+5:30", 5.5), ("GMT+5.75", 5.75)],
)
def test_an_offset_after_utc_or_gmt_counts_eastwards(text, hours):
    assert readings(f"2027-03-01 07:00 {text}", None)["ymd"].at.utcoffset() == timedelta(hours=hours)
    nodes = [{"node": "A", "timezone": text}, {"node": "Z", "timezone": "UTC"}]
    loaded = study(tables([link("A", "Z")], nodes=nodes))
    assert loaded.orders["A"].departure.utcoffset() == timedelta(hours=hours)


def test_a_weekday_tells_day_from_month():
    assert {str(moment.at.date()) for moment in readings("Mon 03/01/2027", None).values()} == {"2027-03-01"}


WHOLE = tables(
    [link("A", "Z", time_h=5, two_way="no", capacity=50, cost_per_20=9, cost_per_40=15, minimum_cost=20)],
    [order(teu=4, containers="2x40HC", box_type="40HC", opens=1, closes=99, arrive_by="2027-04-01")],
    departures=[
        {"from": "A", "to": "Z", "departs": "18:00", "days": "Mon", "closes": "16:00", "closes_day": "Mon"}
        | {"arrives": "06:00", "arrives_day": "Tue", "valid_from": "2027-01-01", "valid_to": "9999-12-31"}
        | {"monday": "x", "tuesday": "-"}
    ],
    transfers=[{"from_mode": "origin", "to_mode": "rail", "cost_per_teu": 4, "fixed_hours": 1}],
    nodes=[{"node": node, "lat": 50, "lon": 8, "timezone": "Europe/Paris", "free_hours": 4} for node in "AZ"],
    scenarios=[{"scenario": "dear", "change": "cost", "value": "+10%"}],
    weights=[{"criterion": "cost", "weight": 1}],
)
WHOLE["modes"][0]["detour"] = "sea"


@pytest.mark.parametrize("table", WHOLE)
def test_no_column_lets_a_token_pass(table, tmp_path):
    assert ff.check(write_csv(WHOLE, tmp_path)).faults == ()
    kinds = {column.name: column.kind for one in schema.TABLES if one.name == table for column in one.columns}
    for column in (name for name in WHOLE[table][0] if kinds[name] != "name"):
        for token in ("*", "until 31.3."):
            content = deepcopy(WHOLE)
            content[table][0][column] = f"{content[table][0][column]} {token}"
            checked = ff.check(write_csv(content, tmp_path))
            assert checked.faults, (column, token)
