"""report.xlsx for a comparison of scenarios."""

from typing import Any

from ...planning.comparison.result import Comparison
from ..kit.excel.assumptions import point_to_study_warnings, write_assumptions
from ..kit.excel.charts import Plot, scatter, stacked_bars
from ..kit.excel.writer import Block, Report, Sheet
from ..kit.palette import BLUE, GREEN, MUTED, ORANGE, PURPLE
from ..kit.tables.table import CENTS, in_money, tabulate
from ..kit.wording.scenario_words import in_short
from . import tables, words
from .charts import looks, price_axis_end, stairs
from .method import comparison_notes

_CAUSES = (("Rerouting", ORANGE), ("Changed rates", BLUE), ("Carbon charge", PURPLE), ("Volume", MUTED))


def comparison_workbook(found: Comparison) -> bytes:
    settings, every = found.study.settings, found.differences
    report = Report(words.TITLE, settings.operator_name, settings.accent_colour)
    summary, blocks = report.sheet("Summary", [24] + [16] * 10), {}
    for name, table in (
        ("Changes", tables.changes_table(found)),
        ("Causes", tables.causes_table(found)),
        ("Modes", tables.modes_table(found)),
        ("Customers", tables.customers_table(found, every)),
        ("Switches", tables.switches_table(found, every)),
        ("Flows", tables.flows_table(found, every)),
        ("Orders", tables.orders_table(found)),
        ("Not compared", tables.apart_table(found)),
        ("Abatement curves", tables.curves_table(found)),
        *([("Fronts", tables.fronts_table(found, found.outcomes))] if found.hypervolumes else []),
    ):
        sheet = report.sheet(name)
        blocks[name] = sheet.table(table, main=True)
        if not table.rows:
            sheet.say("None.")
    write_assumptions(report, found.study, comparison_notes(found))
    _write_summary(summary, found, blocks["Causes"], _overlays(report.sheet("Chart data"), found))
    return report.to_bytes()


def _overlays(sheet: Sheet, found: Comparison) -> list[Any]:
    end, curves = price_axis_end(found), []
    fronts: list[Plot] = []
    for outcome, colour, _ in looks(found):
        if outcome.book.total.orders:
            sheet.say(outcome.name, "heading")
            price = in_money("Carbon price", found.currency, "t")
            points = tabulate(
                stairs(outcome, end), (price, CENTS, lambda at: at[0]), ("CO2 (t)", CENTS, lambda at: at[1])
            )
            curves.append(Plot(sheet.table(points), "Carbon price", "CO2", outcome.name, colour))
        if outcome.front and outcome.front.routes:
            block = sheet.table(tables.fronts_table(found, [outcome]).only("Cost", "CO2"))
            fronts.append(Plot(block, "Cost", "CO2", outcome.name, colour, 7 if fronts else 11))
    if not curves:
        sheet.say("None.")
    titled = (("What a carbon price does in each scenario", curves), ("The order's front in each scenario", fronts))
    return [scatter(title, plots, from_zero=False) for title, plots in titled if plots]


def _write_summary(sheet: Sheet, found: Comparison, causes: Block, overlays: list[Any]) -> None:
    operator = found.study.settings.operator_name
    sheet.say(words.TITLE, "title")
    sheet.say(
        "  |  ".join([f"Confidence: {found.confidence:g}", *([f"Prepared by {operator}"] if operator else [])]), "note"
    )
    sheet.say(words.verdict(found), "lead")
    for warning in words.warnings(found):
        sheet.say(warning, "warning")
    point_to_study_warnings(sheet, found.study)
    for text in words.assumed(found):
        sheet.say(text)
    sheet.say("Against the base, on the orders that both carry", "heading")
    sheet.table(tables.differences_table(found))
    headers = [column.header for column in causes.table.columns]
    parts = [(name, colour) for name, colour in _CAUSES if any(header.startswith(name) for header in headers)]
    sheet.charts(
        stacked_bars("The change in the bill", causes, "Scenario", parts, in_money("Change", found.currency)),
        stacked_bars("The change in CO2", causes, "Scenario", [("CO2 (t)", GREEN)], "Change (t)"),
        second_at=5,
        rows=17,
    )
    sheet.say("Totals, each on all that it carries", "heading")
    sheet.table(tables.totals_table(found))
    sheet.say("What a tonne avoided costs", "heading")
    sheet.say(words.PER_TONNE)
    sheet.table(tables.per_tonne_table(found))
    for difference in found.differences:
        sheet.say(difference.outcome.name, "heading")
        sheet.say(in_short(difference.outcome.study), "note")
        sheet.say(f"{words.finding(found, difference)} {words.who_pays(found, difference)}")
    if found.hypervolumes:
        sheet.say("The order's choice in each scenario", "heading")
        sheet.say(words.fronts_finding(found))
        sheet.table(tables.hypervolume_table(found))
    if overlays:
        sheet.say("What a carbon price does in each scenario", "heading")
        sheet.say(words.curves_finding(found, price_axis_end(found), dots=False))
        sheet.charts(*overlays, second_at=5, rows=17)
