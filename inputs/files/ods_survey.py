"""Surveys the sheets of an OpenDocument workbook."""

import re
from bisect import bisect_right
from datetime import timedelta
from xml.etree.ElementTree import TreeBuilder
from zipfile import ZipFile

from ..cells.formats import number_format
from ..cells.numerals import parse_numeral
from ..cells.values import Unreadable
from .ods_styles import OdsStyles, quoted_in_format
from .survey import Survey, error_cell, parse_xml, uncalculated

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?")


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    scan = _OdsScan()
    for name in ("styles.xml", "content.xml"):
        if name in archive.namelist():
            with archive.open(name) as xml:
                parse_xml(xml, scan.start, scan.end, scan.text)
    return scan.surveys


class _OdsScan:
    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey, self._styles = Survey(), OdsStyles()
        self._style: TreeBuilder | None = None
        self._depth = 0
        """Inside a style, or inside a comment or drawing, whose text is not its cell's."""
        self._row = self._column = self._rows = 0
        self._row_style = ""
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = self._has_attachment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._depth and (tag == "style:style" or (tag.startswith("number:") and tag.endswith("-style"))):
            self._style = TreeBuilder()
        if self._style:
            self._style.start(tag, attributes)
            self._depth += 1
        elif self._depth or tag == "office:annotation" or tag.startswith("draw:"):
            self._depth, self._has_attachment = self._depth + 1, True
        elif tag in _CELLS:
            self._cell, self._paragraphs, self._has_attachment = attributes, [], False
        elif tag == "text:p":
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" ")
        elif tag == "table:table-row":
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
            self._row_style = attributes.get("table:default-cell-style-name", "")
        elif tag == "table:table-column":
            count = int(attributes.get("table:number-columns-repeated", 1))
            self._column_ends.append(sum(self._column_ends[-1:]) + count)
            self._column_styles.append(attributes.get("table:default-cell-style-name", ""))
        elif tag == "table:table":
            self._survey, self._row = self.surveys.setdefault(attributes["table:name"], Survey()), 0
            self._column_ends, self._column_styles = [], []

    def text(self, text: str) -> None:
        if self._style:
            self._style.data(text)
        elif self._in_paragraph and not self._depth:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self._depth:
            self._depth -= 1
            if self._style:
                element = self._style.end(tag)
                if not self._depth:
                    self._styles.add(element)
                    self._style = None
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "table:table-row":
            self._row += self._rows
        elif tag in _CELLS:
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._mark(columns)
            self._column += columns

    def _mark(self, columns: int) -> None:
        survey, cell, place = self._survey, self._cell, (self._row, self._column)
        survey.fill(self._row, self._column + columns - 1, self._rows)
        down, across = (int(cell.get(f"table:number-{side}-spanned", 1)) - 1 for side in ("rows", "columns"))
        if down or across:
            survey.merged.append((place, (self._row + down, self._column + across)))
        if self._rows * columns > 1:
            survey.repeats.append((place, (self._row + self._rows - 1, self._column + columns - 1)))
        kind, shown, code = cell.get("office:value-type"), "\n".join(self._paragraphs), self._format_code()
        if cell.get("calcext:value-type") == "error":
            survey.corrections[place] = error_cell(shown)
        elif kind is None and "calcext:value-type" not in cell and not self._paragraphs:
            survey.corrections[place] = uncalculated(cell["table:formula"].partition("=")[2])
        elif kind == "time":
            survey.corrections[place] = _duration(cell.get("office:time-value", ""), shown, code)
        elif kind == "string" and self._has_attachment:
            survey.corrections[place] = cell.get("office:string-value", shown)
        if code is None and kind != "string":
            code = _code_showing(shown.strip(), kind)
        if code and not number_format(code).is_plain:
            survey.formats[place] = number_format(code)

    def _format_code(self) -> str | None:
        at = bisect_right(self._column_ends, self._column)
        of_column = self._column_styles[at] if at < len(self._column_styles) else ""
        return self._styles.code(self._cell.get("table:style-name") or self._row_style or of_column)


def _duration(value: str, shown: str, code: str | None) -> timedelta | Unreadable:
    """calamine reads only those of under a day."""
    parts = _DURATION.fullmatch(value)
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:]) if parts else (0, 0, 0, 0)
    if not parts or max(days, hours, minutes, seconds) > 1e8:
        return Unreadable(shown or value, "is not a duration that can be read; type the hours as a number")
    span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if span.days and code and not number_format(code).is_elapsed:
        return Unreadable(shown, f"holds {span / timedelta(hours=1):g} hours, but hides the days; format it as [h]:mm")
    return -span if parts[1] else span


def _code_showing(shown: str, kind: str | None) -> str:
    """For a cell with no format of its own, as libraries write them: the text that is stored with it tells."""
    if kind == "date":
        return "hh:mm" if ":" in shown else ""
    if kind == "percentage":
        return "0%"
    if re.fullmatch(r"0\d+", shown):
        return "0" * len(shown)
    numeral = parse_numeral(shown)
    return "General" + quoted_in_format(numeral.unit if numeral else "").replace("\\%", "%")
