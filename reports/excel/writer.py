"""A workbook written from the top of each sheet down: headings, sentences and tables, styled and ready to print."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import ceil
from typing import Any, NamedTuple
from unicodedata import east_asian_width

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from ...model.errors import OutputError
from ..palette import INK, MUTED, RULE, readable
from ..tables.table import MOMENT, TEXT, UNKNOWN, Kind, Table
from ..text import printable, shortened_in_utf16
from .packaging import saved

MOST_ROWS = 1_048_000
_LONGEST_TEXT = 20_000
"""Well within the 32,767 UTF-16 units of a cell."""
_WIDEST, _LINE_POINTS = 58, 13.5


class Formula(NamedTuple):
    """The only way to a formula: any plain string is stored as text."""

    text: str
    value: float | str
    """Shown by previewers, which do not calculate."""


@dataclass(frozen=True)
class Block:
    """Where a table stands."""

    sheet: str
    header_row: int
    table: Table

    def cells(self, place: int) -> str:
        letter = get_column_letter(place + 1)
        return f"'{self.sheet}'!${letter}${self.header_row + 1}:${letter}${self.header_row + len(self.table.rows)}"


class Report:
    def __init__(self, title: str, author: str, accent: str) -> None:
        self.book = Workbook()
        self.book.remove(self.book.worksheets[0])
        self.book.properties.title, self.book.properties.creator = (
            _stored(title, 250),
            _stored(author or "freightfront", 250),
        )
        self.accent = readable(accent)[1:]
        self.sheets: list[Sheet] = []
        self._styles: dict[tuple[str, Kind], str] = {}

    def sheet(self, name: str, widths: Sequence[float] = ()) -> "Sheet":
        """With `widths` the columns are fixed; otherwise they fit the sheet's tables."""
        self.sheets.append(Sheet(self, name, widths))
        return self.sheets[-1]

    def style(self, role: str, kind: Kind = TEXT) -> str:
        if (role, kind) not in self._styles:
            name = self._styles[role, kind] = f"{role} {len(self._styles)}"
            self.book.add_named_style(_style(name, role, kind, self.accent))
        return self._styles[role, kind]

    def to_bytes(self) -> bytes:
        for sheet in self.sheets:
            sheet.finish()
        try:
            return saved(self.book, [sheet.cached for sheet in self.sheets])
        except OSError as error:  # openpyxl drafts each sheet on disk.
            raise OutputError(f"the workbook cannot be written to the temporary folder: {error.strerror}") from error


class Sheet:
    def __init__(self, report: Report, name: str, widths: Sequence[float]) -> None:
        self.report, self.name, self.row = report, name, 1
        self.grid: Any = report.book.create_sheet(name)
        self.cached: dict[str, float | str] = {}
        self.one_page = False
        self._widths, self._fixed = list(widths), bool(widths)
        self._sentences: list[tuple[int, int, str, str]] = []
        self._wrapping: list[tuple[int, Sequence[Any], float]] = []

    def put(self, row: int, column: int, value: Any, role: str = "cell", kind: Kind = TEXT) -> None:
        cell = self.grid.cell(row, column)
        cell.style, value = self.report.style(role, kind), UNKNOWN if value != value else value
        if isinstance(value, Formula):
            cached = shortened_in_utf16(value.value, _LONGEST_TEXT) if isinstance(value.value, str) else value.value
            cell.value, self.cached[cell.coordinate] = f"={value.text}", cached
        elif isinstance(value, str) or value is None:
            cell.value, cell.data_type = _stored("–" if value is None else value), "s"
        else:
            cell.value = value.replace(tzinfo=None) if isinstance(value, datetime) else value

    def say(self, text: str | Formula, role: str = "text", column: int = 1) -> None:
        """A title, heading, lead, text, note or warning, across the sheet."""
        self.row += role == "heading" and self.row > 1
        self.put(self.row, column, text, role)
        self._sentences.append((self.row, column, text if isinstance(text, str) else str(text.value), role))
        self.row += 1

    def facts(self, pairs: Iterable[tuple[str, str]], column: int = 2) -> None:
        for label, text in pairs:
            self.put(self.row, 1, label, "label")
            self.say(text, column=column)

    def table(self, table: Table, main: bool = False, frozen_columns: int = 1) -> Block:
        """A sheet's main table gets the filter, the frozen header and the header on each printed page."""
        table, top = table.first(MOST_ROWS - self.row), self.row
        for at, column in enumerate(table.columns, 1):
            self.put(top, at, column.header, "header", column.kind)
            for row, values in enumerate(table.rows, top + 1):
                self.put(row, at, values[at - 1], "cell", column.kind)
        self._fit(table)
        self._wrapping.append((top, [column.header for column in table.columns], 3.0))
        self._wrapping += [(row, values, 0.0) for row, values in enumerate(table.rows, top + 1)]
        self.row += len(table.rows) + 1
        if main:
            self.grid.auto_filter.ref = f"A{top}:{get_column_letter(len(table.columns))}{self.row - 1}"
            self.grid.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{top + 1}"
            self.grid.print_title_rows = f"{top}:{top}"
        if table.left_out:
            self.row += 1
            self.say(f"{table.left_out:,} more rows are not shown here; result.json has them all.", "note")
        return Block(self.name, top, table)

    def charts(self, *charts: Any, second_at: int = 0, rows: int = 18) -> None:
        """One chart, or two side by side, below what has been written."""
        for chart, column in zip(charts, (1, second_at), strict=False):
            self.grid.add_chart(chart, f"{get_column_letter(column)}{self.row + 1}")
        self.row += rows + 1

    def chart_by_table(self, chart: Any) -> None:
        """Below a short table; beside a long one, under its frozen header."""
        top = int(self.grid.freeze_panes.lstrip("AB"))
        beside = f"{get_column_letter(len(self._widths) + 2)}{top + 1}"
        self.grid.add_chart(chart, f"A{self.row + 1}" if self.row <= 18 else beside)

    def finish(self) -> None:
        grid, widths = self.grid, self._widths
        while sum(widths) < 90:
            widths.append(13)
        for at, width in enumerate(widths, 1):
            grid.column_dimensions[get_column_letter(at)].width = width
        # A sentence must fit a screen, however wide the table under it is.
        last = next((at for at in range(2, len(widths)) if sum(widths[: at + 1]) > 170), len(widths))
        for row, column, text, role in self._sentences:
            if last > column:
                grid.merge_cells(start_row=row, end_row=row, start_column=column, end_column=last)
            scale = _FONT_SIZES.get(role, 10) / 10
            lines = ceil(scale * _length(text) / sum(widths[column - 1 : last])) or 1
            grid.row_dimensions[row].height = min(lines * _LINE_POINTS * scale + (12 if role == "lead" else 2), 400)
        for row, values, reserved in self._wrapping:
            lengths = (
                _length(v) / (width - reserved) for v, width in zip(values, widths, strict=False) if isinstance(v, str)
            )
            if (lines := ceil(max(lengths, default=1))) > 1 or reserved:
                grid.row_dimensions[row].height = min(lines, 8) * _LINE_POINTS + 3
        grid.sheet_view.showGridLines = False
        grid.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        grid.page_setup.paperSize, grid.page_setup.orientation = grid.PAPERSIZE_A4, "landscape"
        grid.page_setup.fitToWidth, grid.page_setup.fitToHeight = ceil(sum(widths) / 235), int(self.one_page)
        grid.print_title_cols = "A:A" if sum(widths) > 235 else None
        grid.page_margins.left = grid.page_margins.right = grid.page_margins.top = 0.5
        grid.page_margins.bottom, grid.page_margins.footer = 0.7, 0.3
        grid.oddFooter.left.text, grid.oddFooter.right.text = "&A", "Page &P of &N"

    def _fit(self, table: Table) -> None:
        for at, column in enumerate(table.columns if not self._fixed else ()):
            values = [row[at].value if isinstance(row[at], Formula) else row[at] for row in table.rows]
            if column.is_text:
                needed = 1.1 * max((_length(value) for value in values if value), default=0) + 3
            else:
                numbers = (abs(value) for value in values if isinstance(value, int | float) and value == value)
                needed = 24 if column.kind is MOMENT else len(f"{max(numbers, default=0):,.2f}") + 5
            longest_word = max(map(_length, column.header.split()), default=0)
            self._widths += [0] * (at + 1 - len(self._widths))
            self._widths[at] = min(
                max(self._widths[at], needed, longest_word + 6, _length(column.header) / 2 + 6), _WIDEST
            )


_FONT_SIZES = {"title": 16, "lead": 12, "heading": 12, "note": 9}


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
    indent = (role in ("cell", "header", "input", "lead", "warning")) * (1 if kind is TEXT else 2)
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


def _stored(text: str, most: int = _LONGEST_TEXT) -> str:
    """Excel would read _x0041_ as the letter A."""
    return re.sub(r"_(?=x[0-9a-fA-F]{4}_)", "_x005F_", shortened_in_utf16(printable(text), most))
