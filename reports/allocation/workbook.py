"""report.xlsx for an allocation."""

from math import inf
from typing import Any

from ...planning.allocation.result import Allocation
from ..kit.excel.assumptions import point_to_study_warnings, write_assumptions
from ..kit.excel.charts import Plot, scatter, stacked_bars
from ..kit.excel.writer import Report, Sheet
from ..kit.palette import BLUE, GREEN, MUTED, RULE, VERMILION
from ..kit.tables.table import TENTHS, TEXT, tabulate
from ..kit.wording import phrases
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import sharing_rule
from ..kit.wording.scenario_words import carbon_price
from . import findings, tables, words
from .charts import fullest_services, short_name
from .method import allocation_notes

_MOST_BARS = 8


def allocation_workbook(found: Allocation) -> bytes:
    settings, timed = found.study.settings, bool(found.study.network.timetable)
    report = Report(words.TITLE, settings.operator_name, settings.accent_colour)
    summary = report.sheet("Summary", [19] * 8)
    for name, table in (
        ("Orders", tables.orders_table(found)),
        *([("Departures", tables.booked_departures(found))] if timed else []),
        ("Not carried", tables.not_carried_table(found)),
        ("Lost first choice", tables.displaced_table(found)),
        ("Loads", tables.loads_table(found)),
        ("Loading lists", tables.loading_lists(found)),
        *([("Weeks", tables.weeks_table(found))] if timed else []),
        ("Worth of space", tables.worth_table(found)),
    ):
        sheet = report.sheet(name)
        sheet.table(table, main=True)
        if not table.rows:
            sheet.say("None.")
    write_assumptions(report, found.study, allocation_notes(found))
    _write_summary(summary, found, _charts(report.sheet("Chart data"), found))
    return report.to_bytes()


def _charts(sheet: Sheet, found: Allocation) -> list[Any]:
    network, charts = found.study.network, []
    if found.weeks:
        peaks = [max(weeks, key=lambda week: week.teu / week.room_teu) for weeks in fullest_services(found).values()]
        rows = [(short_name(found, week.link), week.teu, week.room_teu) for week in peaks]
    else:
        limited = (load for load in found.loads if load.room_teu < inf)
        rows = [(phrases.space_name(load.space, network), load.teu, load.room_teu) for load in limited]
    if rows:
        block = sheet.table(
            tabulate(
                rows[:_MOST_BARS],
                ("Where", TEXT, lambda row: row[0]),
                ("Load", TENTHS, lambda row: row[1]),
                ("Free", TENTHS, lambda row: max(0.0, row[2] - row[1])),
            )
        )
        title = "The fullest services, each in its fullest week" if found.weeks else "The fullest links and transfers"
        charts.append(stacked_bars(title, block, "Where", [("Load", BLUE), ("Free", RULE)], "TEU", lying=True))
    if found.front:
        plots = []
        own = tabulate(
            [found],
            ("CO2 (t)", TENTHS, lambda one: one.emissions_kg / 1000),
            ("Activity cost", TENTHS, lambda one: one.cost),
        )
        for name, table, colour, size in (
            ("on the space there is", tables.front_table(found.front, found.currency), GREEN, 6),
            ("this plan", own, VERMILION, 9),
            ("each order alone", tables.alone_table(found.front, found.currency), MUTED, 0),
        ):
            sheet.say(name.capitalize(), "heading")
            plots.append(Plot(sheet.table(table), "CO2", "Activity cost", name, colour, size))
        charts.append(scatter("What less CO2 costs", plots, from_zero=False))
    if not charts:
        sheet.say("None.")
    return charts


def _write_summary(sheet: Sheet, found: Allocation, charts: list[Any]) -> None:
    request, operator = found.request, found.study.settings.operator_name
    sheet.one_page = True
    sheet.say(words.TITLE, "title")
    facts = [
        f"Carbon price: {carbon_price(found.study, request.price_per_tonne)}",
        f"Confidence: {request.confidence:g}",
        *([f"Prepared by {operator}"] if operator else []),
    ]
    sheet.say("  |  ".join(facts), "note")
    sheet.say(words.verdict(found), "lead")
    for warning in words.warnings(found):
        sheet.say(warning, "warning")
    point_to_study_warnings(sheet, found.study)
    for text in (
        " ".join([words.proof(found), *words.cap_sentences(found)]),
        f"{words.sharing(found)} {findings.fullness(found)}",
        " ".join([sharing_rule(found.study.network), *assumptions(found.study, found.routes)]),
    ):
        sheet.say(text)
    sheet.say("The plan", "heading")
    sheet.table(tables.totals_table(found))
    if charts:
        sheet.charts(*charts, second_at=5, rows=17)
    if found.front:
        sheet.say("What less CO2 costs", "heading")
        sheet.say(findings.front(found, found.front))
        sheet.table(tables.front_table(found.front, found.currency))
