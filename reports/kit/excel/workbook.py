"""A report's contents as a workbook, and the opening and the assumptions that every workbook has."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from ....model.errors import fault_lines
from ....model.study import Study
from ..contents import Bars, Contents, Heading, Labelled, Leaf, Lines, Note, leaves
from ..tables.table import Table
from ..wording.phrases import counted
from .charts import native
from .writer import Report, Sheet

_WARNINGS_SHEET, _MOST_WARNINGS = "Study warnings", 500


def report_workbook(contents: Contents) -> bytes:
    study, digest = contents.study, contents.digest
    title, facts = digest.title or contents.title, digest.facts or contents.facts
    report = Report(title, study.settings.operator_name, study.settings.accent_colour)
    summary = report.sheet("Summary", digest.widths)
    sheets = {name: report.sheet(name) for name in contents.sheets}
    for name, table in contents.sheets.items():
        sheets[name].table(table, main=True)
        if not table.rows:
            sheets[name].say("None.")
            sheets[name].hide()
    write_assumptions(report, study, contents.method.items())
    parts, folded = (
        [
            Note(f"See the sheet '{report.blocks[part].sheet}'.")
            if isinstance(part, Table) and part in report.blocks
            else part
            for part in some
        ]
        for some in (contents.everything() if digest.parts is None else leaves(digest.parts), leaves(digest.folded))
    )
    charts = [*(part for part in (*parts, *folded) if isinstance(part, Lines | Bars)), *contents.sheet_charts.values()]
    if charts or contents.chart_data:
        _write_chart_data(report.sheet("Chart data"), list(leaves(contents.chart_data)), charts)
    warnings = [*contents.warnings, *contents.price_warnings]
    write_opening(summary, study, title, facts, digest.verdict or contents.verdict, warnings)
    _write(summary, parts)
    if folded:
        summary.fold()
        _write(summary, folded)
    for name, chart in contents.sheet_charts.items():
        sheets[name].chart_by_table(native(chart, report))
    return report.to_bytes()


def _write(sheet: Sheet, parts: Iterable[Leaf], main: bool = False) -> None:
    """Charts that follow one another stand in pairs."""
    for _, run in groupby(parts, lambda part: isinstance(part, Lines | Bars)):
        charts = []
        for part in run:
            if isinstance(part, Lines | Bars):
                charts.append(native(part, sheet.report))
            elif isinstance(part, Table):
                sheet.table(part, main)
            elif isinstance(part, Heading | Note):
                sheet.say(part.text, "heading" if isinstance(part, Heading) else "note")
            elif isinstance(part, str):
                sheet.say(part)
        for at in range(0, len(charts), 2):
            sheet.charts(*charts[at : at + 2])


def _write_chart_data(sheet: Sheet, given: Sequence[Leaf], charts: Iterable[Leaf]) -> None:
    sheet.hide()
    _write(sheet, given, main=len(given) == 1)
    for chart in charts:
        if isinstance(chart, Bars) and chart.table not in sheet.report.blocks:
            sheet.table(chart.table)
        for plot in chart.plots if isinstance(chart, Lines) else ():
            if plot.table not in sheet.report.blocks:
                _write(sheet, [Heading(plot.name[:1].upper() + plot.name[1:]), plot.table])
    if sheet.row == 1:
        sheet.say("None.")


def write_opening(sheet: Sheet, study: Study, title: str, facts: Labelled, lead: str, warnings: Iterable[str]) -> None:
    said = [f"{label}: {value}" for label, value in facts]
    if study.settings.operator_name:
        said.append(f"Prepared by {study.settings.operator_name}")
    sheet.say(title, "title")
    sheet.say("  |  ".join(said), "note")
    sheet.say(lead, "lead")
    for warning in warnings:
        sheet.say(warning, "warning")
    if lines := fault_lines(study.warnings, _MOST_WARNINGS):
        count = counted(len(lines), "warning")
        sheet.say(f"The study was read with {count}; see the sheet '{_WARNINGS_SHEET}'.", "note")


def write_assumptions(report: Report, study: Study, notes: Iterable[tuple[str, str]]) -> None:
    """The method, and the doubts about the study itself, which a manager would otherwise never see."""
    method = report.sheet("Assumptions", [20, 120])
    method.say("Method and assumptions", "title")
    method.facts(notes)
    if lines := fault_lines(study.warnings, _MOST_WARNINGS):
        sheet = report.sheet(_WARNINGS_SHEET, [140])
        sheet.say("What was doubtful in the study", "title")
        for line in lines:
            sheet.say(line)
