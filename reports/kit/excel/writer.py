"""A workbook written from the top of each sheet down: headings, sentences and tables, styled and ready to print."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import ceil, isfinite
from textwrap import wrap
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from ....model.errors import OutputError
from ..palette import INK, MUTED, RULE, readable
from ..tables.kinds import TEXT, Kind
from ..tables.table import Column, Table
from .cells import Formula, column_xml, rows_xml, stored
from .fitting import PAGE_WIDTH, Width, grouped_away, narrowed
from .packaging import SheetData, saved

MOST_ROWS = 1_048_000
_WIDEST, _NARROWEST_TEXT, _INDENT, _LINE_POINTS = 58, 17, 3, 13.5
_ROW_POINTS, _PAGE_POINTS, _LEAST_SCALE, _GAP = 15, 520, 0.81, 60_000
_NUMBERS = (float, int, np.number)


@dataclass(frozen=True)
class Block:
    """Where a table stands."""

    sheet: str
    header_row: int
    table: Table

    def cells(self, header: str) -> str:
        letter = get_column_letter(self.table.place(header) + 1)
        return f"'{self.sheet}'!${letter}${self.header_row + 1}:${letter}${self.header_row + len(self.table.rows)}"


class Report:
    def __init__(self, title: str, author: str, accent: str) -> None:
        self.book = Workbook()
        self.book.remove(self.book.worksheets[0])
        self.book.properties.title = stored(title, 250)
        self.book.properties.creator = stored(author or "freightfront", 250)
        self.accent = readable(accent)[1:]
        self.sheets: list[Sheet] = []
        self.blocks: dict[Table, Block] = {}
        self._styles: dict[tuple[str, Kind], int] = {}

    def sheet(self, name: str, widths: Sequence[float] = ()) -> "Sheet":
        """With `widths` a column grows only for a figure that would not fit; otherwise they fit the sheet's tables."""
        self.sheets.append(Sheet(self, name, widths))
        return self.sheets[-1]

    def style(self, role: str, kind: Kind = TEXT) -> int:
        """Its number among the workbook's cell formats."""
        if (role, kind) not in self._styles:
            name, sample = f"{role} {len(self._styles)}", WriteOnlyCell(self.sheets[0].grid)
            self.book.add_named_style(_style(name, role, kind, self.accent))
            sample.style = name
            self._styles[role, kind] = sample.style_id
        return self._styles[role, kind]

    def to_bytes(self) -> bytes:
        data = [sheet.finish() for sheet in self.sheets]
        try:
            return saved(self.book, data)
        except OSError as error:  # openpyxl drafts each sheet on disk.
            raise OutputError(f"the workbook cannot be written to the temporary folder: {error.strerror}") from error


class Sheet:
    def __init__(self, report: Report, name: str, widths: Sequence[float]) -> None:
        self.report, self.name, self.row = report, name, 1
        self.grid: Any = report.book.create_sheet(name)
        """All of the sheet but its cells and the heights of its rows."""
        self._widths, self._fixed = [Width(0, width) for width in widths], bool(widths)
        self._main: Table | None = None
        self._folded_from = MOST_ROWS + 100
        self._charts: list[tuple[Sequence[Any], int, int]] = []
        """Those that stand side by side, with their first row and their number of rows."""
        self._sentences: list[tuple[int, int, str, str]] = []
        self._tables: list[tuple[int, Table]] = []
        self._cells: dict[int, list[str]] = {}
        """By row, the XML of each column's cell."""

    def put(self, row: int, column: int, value: Any, role: str = "cell", kind: Kind = TEXT) -> None:
        cells = self._cells.setdefault(row, [])
        cells += [""] * (column - len(cells))
        (cells[column - 1],) = column_xml(get_column_letter(column), row, self.report.style(role, kind), [value])
        if kind is not TEXT and role != "header":
            self._fit(column - 1, Column("", kind), [value])

    def say(self, text: str | Formula, role: str = "text", column: int = 1) -> None:
        """A title, heading, lead, text, note or warning, across the sheet."""
        self.row += role == "heading" and self.row > 1
        self.put(self.row, column, text, role)
        self._sentences.append((self.row, column, text if isinstance(text, str) else str(text.value), role))
        self.row += 1

    def facts(self, pairs: Iterable[tuple[str, str]]) -> None:
        for label, text in pairs:
            self.put(self.row, 1, label, "label")
            self.say(text, column=2)

    def table(self, whole: Table, main: bool = False, frozen_columns: int = 1) -> None:
        """A sheet's main table gets the filter, the frozen header and the header on each printed page."""
        table, top = whole.first(MOST_ROWS - self.row), self.row
        by_column, body = list(zip(*table.rows, strict=True)) or [()] * len(table.columns), []
        for at, (column, values) in enumerate(zip(table.columns, by_column, strict=True), 1):
            self.put(top, at, column.header, "header", column.kind)
            if kept := column.kind.for_cell:
                values = tuple(kept(value) if isinstance(value, float) else value for value in values)
            if values:
                body.append(column_xml(get_column_letter(at), top + 1, self.report.style("cell", column.kind), values))
            self._fit(at - 1, column, values)
        self._cells.update(enumerate(map(list, zip(*body, strict=True)), top + 1))
        self._tables.append((top, table))
        self.row += len(table.rows) + 1
        if main:
            self._main = table
            self.grid.auto_filter.ref = f"A{top}:{get_column_letter(len(table.columns))}{self.row - 1}"
            self.grid.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{top + 1}"
            self.grid.print_title_rows = f"{top}:{top}"
        if table.left_out:
            self.row += 1
            self.say(f"{table.left_out:,} more rows are not shown here; result.json has them all.", "note")
        self.report.blocks[whole] = Block(self.name, top, table)

    def charts(self, *charts: Any, rows: int = 16) -> None:
        """One chart, or two side by side, below what has been written."""
        self._charts.append((charts, self.row, rows))
        self.row += rows + 1

    def chart_by_table(self, chart: Any) -> None:
        """Below a short table. Beside a long one it stands under the frozen header, and does not print."""
        if self.row <= 24:
            self.charts(chart)
            return
        top = int(self.grid.freeze_panes.lstrip("AB"))
        self.grid.add_chart(chart, f"{get_column_letter(len(self._widths) + 2)}{top + 1}")

    def fold(self) -> None:
        """What follows opens on demand, and prints only then."""
        self.say("More on this: open the rows below with the + in the margin.", "note")
        self._folded_from = self.row

    def hide(self) -> None:
        """Only a hidden sheet stays out of a printed workbook."""
        self.grid.sheet_state = "hidden"

    def _fitted(self) -> tuple[list[float], set[int]]:
        """Each column's width, and those that are grouped away."""
        while sum(one.wanted for one in self._widths) < 90:
            self._widths.append(Width(0, 13))
        away = grouped_away([column.header for column in self._main.columns], self._widths) if self._main else set()
        widths = narrowed(self._widths, away)
        for at, width in enumerate(widths):
            column = self.grid.column_dimensions[get_column_letter(at + 1)]
            column.width, column.hidden, column.outlineLevel = width, at in away, int(at in away)
        return widths, away

    def _place_charts(self, widths: Sequence[float]) -> None:
        """They are tied to the columns, whose widths differ with the font."""
        edges = [0.0, *accumulate(widths)]
        middle = min(range(len(edges)), key=lambda at: abs(edges[at] - edges[-1] / 2))
        for charts, row, rows in self._charts:
            columns = pairwise([0, *[middle][: len(charts) - 1], len(widths)])
            for chart, (first, last) in zip(charts, columns, strict=True):
                corners = AnchorMarker(col=first, row=row - 1, rowOff=_GAP), AnchorMarker(col=last, row=row + rows - 1)
                self.grid.add_chart(chart, TwoCellAnchor("twoCell", *corners))

    def finish(self) -> SheetData:
        grid, (every, away) = self.grid, self._fitted()
        widths = [0.0 if at in away else width for at, width in enumerate(every)]
        self._place_charts(widths)
        last = len(widths)
        heights: dict[int, float] = {}
        for row, column, text, role in self._sentences:
            if last > column:
                grid.merged_cells.add(f"{get_column_letter(column)}{row}:{get_column_letter(last)}{row}")
            scale = _FONT_SIZES.get(role, 10) / 10
            lines = ceil(scale * _length(text) / sum(widths[column - 1 : last])) or 1
            heights[row] = min(lines * _LINE_POINTS * scale + (12 if role == "lead" else 2), 400)
        for top, table in self._tables:
            headers = zip(table.columns, widths, strict=False)
            lines = max((len(wrap(one.header, max(int(width) - 3, 4))) for one, width in headers if width), default=1)
            heights[top] = min(lines, 8) * _LINE_POINTS + 3
            for row, lines in _wrapped(table, widths).items():
                heights[top + 1 + row] = min(lines, 8) * _LINE_POINTS + 3
        grid.sheet_view.showGridLines = False
        grid.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        grid.page_setup.paperSize, grid.page_setup.orientation = grid.PAPERSIZE_A4, "landscape"
        grid.page_setup.fitToWidth, grid.page_setup.fitToHeight = ceil(sum(widths) / (PAGE_WIDTH + 1)), 0
        shown = range(1, min(self.row, self._folded_from))
        if _PAGE_POINTS < sum(heights.get(row, _ROW_POINTS) for row in shown) <= _PAGE_POINTS / _LEAST_SCALE:
            grid.page_setup.fitToHeight = 1
        grid.print_area = f"A1:{get_column_letter(last)}{max([self.row - 1, *self._cells])}"
        grid.print_title_cols = "A:A" if grid.page_setup.fitToWidth > 1 else None
        folded = range(self._folded_from, self.row)
        grid.sheet_format.outlineLevelRow, grid.sheet_properties.outlinePr.summaryBelow = int(bool(folded)), False
        grid.page_margins.left = grid.page_margins.right = grid.page_margins.top = 0.4
        grid.page_margins.bottom, grid.page_margins.footer = 0.6, 0.3
        grid.oddFooter.left.text, grid.oddFooter.right.text = "&A", "Page &P of &N"
        columns = max([last if self._sentences else 1, *map(len, self._cells.values())])
        last_cell = f"{get_column_letter(columns)}{max(self._cells, default=1)}"
        return SheetData(last_cell, rows_xml(self._cells, heights, folded))

    def _fit(self, at: int, column: Column, cells: Sequence[Any]) -> None:
        """Text wraps, but a number or a date that is too wide shows as ###."""
        self._widths += [Width()] * (at + 1 - len(self._widths))
        values: set[Any] = {cell.value if isinstance(cell, Formula) else cell for cell in cells}
        if column.is_text:
            least, wanted = 0.0, 1.1 * max((_length(value) for value in values if value), default=0) + 3
        else:
            largest = max((abs(float(one)) for one in values if isinstance(one, _NUMBERS) and isfinite(one)), default=0)
            least, wanted = _figure_length(largest, column.kind) + _INDENT, len(f"{largest:,.2f}") + 5
        longest_word = max(map(_length, column.header.split()), default=0)
        wanted = min(max(wanted, longest_word + 6, _length(column.header) / 2 + 6), _WIDEST)
        least = max(least, min(longest_word + _INDENT, wanted), min(wanted, _NARROWEST_TEXT) if column.is_text else 0)
        before = self._widths[at]
        least = max(least, before.least)
        self._widths[at] = Width(least, max(before.wanted, least, 0 if self._fixed else wanted))


def _figure_length(largest: float, kind: Kind) -> int:
    """At most, as Excel shows it. A number may have a sign, and a day two digits."""
    form = kind.excel_format.partition(";")[0]
    if "y" in form or "E" in form:
        return len(form) + 1
    decimals, is_share = len(form.partition(".")[2].rstrip("%")), form.endswith("%")
    return len(f"{largest:+,.{decimals}{'%' if is_share else 'f'}}")


def _wrapped(table: Table, widths: Sequence[float]) -> dict[int, int]:
    """The rows that need more than one line, and how many."""
    lines: dict[int, int] = {}
    for values, width in zip(zip(*table.rows, strict=True), widths, strict=False):
        for row, value in enumerate(values):
            if isinstance(value, str) and (length := _length(value)) > width > 0:
                lines[row] = max(lines.get(row, 1), ceil(length / width))
    return lines


_FONT_SIZES = {"title": 16, "lead": 12, "heading": 12}


def _style(name: str, role: str, kind: Kind, accent: str) -> NamedStyle:
    colours = {
        "title": accent,
        "heading": accent,
        "lead": "ffffff",
        "header": "ffffff",
        "note": MUTED[1:],
        "input": "0000cc",
    }
    fills = {"lead": accent, "header": accent, "warning": "fdf0cf", "input": "fff9d6"}
    bold = role in ("title", "lead", "heading", "header", "label")
    style = NamedStyle(name, Font("Calibri", _FONT_SIZES.get(role, 10), bold, color=colours.get(role, INK[1:])))
    style.number_format = "General" if role == "header" else kind.excel_format
    vertical = "center" if role in ("lead", "header", "warning") else "top"
    # On the right, the indent keeps a header clear of its filter button.
    indent = (1 if kind is TEXT else 2) if role in ("cell", "header", "input", "lead", "warning") else 0
    style.alignment = Alignment(
        "left" if kind is TEXT else "right",
        vertical,
        wrap_text=role != "label" and (kind is TEXT or role == "header"),
        indent=indent,
    )
    if role in fills:
        style.fill = PatternFill("solid", fills[role])
    if role in ("cell", "input"):
        style.border = Border(bottom=Side("thin", RULE[1:]))
    return style


def _length(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (east_asian_width(letter) in "WF") for letter in text[:1000])
