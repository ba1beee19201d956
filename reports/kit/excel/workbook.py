"""Writes every workbook from the layouts of its sheets, and lays out a report's contents."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from ....model.errors import Fault, fault_lines
from ....model.study import Settings, Study
from ..contents import Bars, Contents, Heading, Labelled, Layout, Leaf, Lines, Note, Part, leaves
from ..tables.table import Table
from ..wording.phrases import capitalised, counted
from .charts import native
from .writer import Report, Sheet

_WARNINGS_SHEET, _MOST_WARNINGS = "Study warnings", 500


def report_workbook(contents: Contents) -> bytes:
    study, digest = contents.study, contents.digest
    title, facts = digest.title or contents.title, digest.facts or contents.facts
    homes = {sheet.main if isinstance(sheet, Layout) else sheet: name for name, sheet in contents.sheets.items()}

    def in_short(parts: Iterable[Part]) -> list[Part]:
        return [
            Note(f"See the sheet '{homes[part]}'.") if isinstance(part, Table) and part in homes else part
            for part in leaves(parts)
        ]

    warnings = [*contents.warnings, *contents.price_warnings]
    head = opening(study, title, facts, digest.verdict or contents.verdict, warnings)
    parts = in_short(contents.everything() if digest.parts is None else digest.parts)
    summary = Layout([*head, *parts], digest.widths, folded=in_short(digest.folded))
    sheets = {"Summary": summary, **contents.sheets, **assumption_sheets(contents.method.items(), study.warnings)}
    return workbook(title, study.settings, sheets, contents.chart_data)


def workbook(
    title: str, settings: Settings, sheets: Mapping[str, Table | Layout], chart_data: Sequence[Part] = ()
) -> bytes:
    """Only the first sheet may have charts among its parts. It is written last, when their tables have places."""
    report = Report(title, settings.operator_name, settings.accent_colour)
    layouts = {name: one if isinstance(one, Layout) else Layout(main=one) for name, one in sheets.items()}
    (first, opener), *others = every = [(report.sheet(name, one.widths), one) for name, one in layouts.items()]
    for sheet, layout in others:
        _lay_out(sheet, layout)
    charts = [part for part in leaves([*opener.parts, *opener.folded]) if isinstance(part, Lines | Bars)]
    charts += [layout.chart for layout in layouts.values() if layout.chart]
    if charts or chart_data:
        _write_chart_data(report.sheet("Chart data"), list(leaves(chart_data)), charts)
    _lay_out(first, opener)
    for sheet, layout in every:
        if layout.chart:
            sheet.chart_by_table(native(layout.chart, report))
    return report.to_bytes()


def _lay_out(sheet: Sheet, layout: Layout) -> None:
    _write(sheet, leaves(layout.parts))
    sheet.facts(layout.facts)
    if layout.main:
        sheet.table(layout.main, main=True, frozen_columns=layout.frozen_columns)
        if not layout.main.rows and not layout.parts:
            sheet.say("None.")
            sheet.hide()
    if layout.folded:
        sheet.fold()
        _write(sheet, leaves(layout.folded))
    if layout.by_hand:
        layout.by_hand(sheet)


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
                sheet.say(part.text, "heading" if isinstance(part, Heading) else part.role)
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
                _write(sheet, [Heading(capitalised(plot.name)), plot.table])
    if sheet.row == 1:
        sheet.say("None.")


def opening(study: Study, title: str, facts: Labelled, lead: str, warnings: Iterable[str]) -> list[Note]:
    said = [f"{label}: {value}" for label, value in facts]
    if study.settings.operator_name:
        said.append(f"Prepared by {study.settings.operator_name}")
    notes = [
        Note(title, "title"),
        Note("  |  ".join(said)),
        Note(lead, "lead"),
        *(Note(text, "warning") for text in warnings),
    ]
    if lines := fault_lines(study.warnings, _MOST_WARNINGS):
        notes.append(
            Note(f"The study was read with {counted(len(lines), 'warning')}; see the sheet '{_WARNINGS_SHEET}'.")
        )
    return notes


def assumption_sheets(notes: Iterable[tuple[str, str]], doubts: Sequence[Fault] = ()) -> dict[str, Layout]:
    """The method, and the doubts about the study itself, which a manager would otherwise never see."""
    sheets = {"Assumptions": Layout([Note("Method and assumptions", "title")], [20, 120], list(notes))}
    if lines := fault_lines(doubts, _MOST_WARNINGS):
        sheets[_WARNINGS_SHEET] = Layout([Note("What was doubtful in the study", "title"), *lines], [140])
    return sheets
