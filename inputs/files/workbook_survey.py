"""What calamine does not tell about a sheet: its size before it is loaded, its error cells and uncalculated formulas
(which it reads as empty), and what the cells' formats show."""

import io
import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from ..cells.formats import BUILT_IN, PLAIN, Look, look_of_format, look_of_text
from ..cells.values import Unreadable

Place = tuple[int, int]
"""Row and column, from 0."""


@dataclass
class Survey:
    height: int = 0
    width: int = 0
    filled_rows: int = 0
    unreadable: dict[Place, Unreadable] = field(default_factory=dict)
    looks: dict[Place, Look] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    """Only for formats where calamine does not give them."""

    def fill(self, row: int, column: int, rows: int = 1) -> None:
        self.filled_rows += rows * (row >= self.height)
        self.height, self.width = max(self.height, row + rows), max(self.width, column + 1)


def _error(text: str) -> Unreadable:
    return Unreadable(text, "is a spreadsheet error; mend the formula or type the value")


def _uncalculated(formula: str) -> Unreadable:
    why = "is a formula with no cached value; open the workbook in Excel or LibreOffice and save it"
    return Unreadable("=" + formula, why)


def _parse(
    xml: IO[bytes], start: Callable[[str, dict[str, str]], None], end: Callable[[str], None], text: list[str]
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text.append
    parser.ParseFile(xml)


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    entry = next(item for item in book.iterfind(".//{*}sheet") if item.get("name") == sheet)
    relation = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(item.attrib["Target"] for item in relations if item.get("Id") == relation)
    scan = _XlsxScan(_looks(archive))
    with archive.open(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")) as xml:
        _parse(xml, scan.start, scan.end, scan.text)
    # Some libraries store 0 for every formula and ask Excel to calculate on opening.
    deferred = any(item.get("fullCalcOnLoad") in ("1", "true") for item in book.iterfind("{*}calcPr"))
    if deferred and not scan.any_calculated:
        scan.survey.unreadable.update(scan.zeros)
    return scan.survey


def _looks(archive: ZipFile) -> dict[str, Look]:
    """By style, where it is not plain."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {item.get("numFmtId"): look_of_format(item.get("formatCode", "")) for item in styles.iterfind("{*}numFmts/*")}
    formats = (item.get("numFmtId", "") for item in styles.iterfind("{*}cellXfs/*"))
    looks = (own.get(number) or BUILT_IN.get(number, PLAIN) for number in formats)
    return {str(style): look for style, look in enumerate(looks) if look != PLAIN}


class _XlsxScan:
    def __init__(self, looks: dict[str, Look]) -> None:
        self.survey, self.any_calculated = Survey(), False
        self.text: list[str] = []
        self.zeros: dict[Place, Unreadable] = {}
        self._looks = looks
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._parts: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.text.clear()
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            self._cell, self._parts = attributes, {}
            self._column += 1
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]) - 1, -1
                for letter in letters.upper():
                    self._column = 26 * (self._column + 1) + ord(letter) - 65

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("v", "f", "t"):
            self._parts[tag] = "".join(self.text)
        elif tag == "c" and self._parts:
            survey, place, kind = self.survey, (self._row, self._column), self._cell.get("t")
            survey.fill(*place)
            value, formula = self._parts.get("v", self._parts.get("t")), self._parts.get("f")
            if kind == "e":
                survey.unreadable[place] = _error(value or "#error")
            elif formula is not None:
                if value is None or (not value and kind != "str"):
                    survey.unreadable[place] = _uncalculated(formula)
                elif value == "0":
                    self.zeros[place] = _uncalculated(formula)
                else:
                    self.any_calculated = True
            if look := self._looks.get(self._cell.get("s", "")):
                survey.looks[place] = look


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    scan = _OdsScan()
    with archive.open("content.xml") as xml:
        _parse(xml, scan.start, scan.end, scan.text)
    return scan.surveys


class _OdsScan:
    _MOST_REPEATS = 1000
    """Marks on a repeated cell are copied this far; the first already stops the reading."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.text: list[str] = []
        self._survey = Survey()
        self._row = self._column = self._rows = 0
        self._cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._survey, self._row = self.surveys.setdefault(attributes["table:name"], Survey()), 0
        elif tag == "table:table-row":
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell = attributes
            self.text.clear()

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self._row += self._rows
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._mark(columns)
            self._column += columns

    def _mark(self, columns: int) -> None:
        survey, cell, row, column, shown = self._survey, self._cell, self._row, self._column, "".join(self.text)
        survey.fill(row, column + columns - 1, self._rows)
        down, across = (int(cell.get(f"table:number-{side}-spanned", 1)) - 1 for side in ("rows", "columns"))
        if down or across:
            survey.merged.append(((row, column), (row + down, column + across)))
        places = (
            (row + below, column + beside)
            for below in range(min(self._rows, self._MOST_REPEATS))
            for beside in range(min(columns, self._MOST_REPEATS))
        )
        if cell.get("calcext:value-type") == "error":
            survey.unreadable.update(dict.fromkeys(places, _error(shown)))
        elif (
            "office:value-type" not in cell and not shown.strip() and "calcext:value-type" not in cell and not self.text
        ):
            survey.unreadable.update(dict.fromkeys(places, _uncalculated(cell["table:formula"].partition("=")[2])))
        elif (kind := cell.get("office:value-type")) != "string" and (
            look := look_of_text(shown.strip(), kind == "date")
        ) != PLAIN:
            survey.looks.update(dict.fromkeys(places, look))


def survey_xls(path: Path) -> dict[str, Survey]:
    import xlrd

    book = xlrd.open_workbook(str(path), formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    surveys = {}
    looks = [look_of_format(book.format_map[style.format_key].format_str or "") for style in book.xf_list]
    for sheet in book.sheets():
        survey = surveys[sheet.name] = Survey(sheet.nrows, sheet.ncols, sheet.nrows)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    survey.unreadable[row, column] = _error(xlrd.error_text_from_code[sheet.cell_value(row, column)])
                elif (look := looks[sheet.cell_xf_index(row, column)]) != PLAIN:
                    survey.looks[row, column] = look
    return surveys
