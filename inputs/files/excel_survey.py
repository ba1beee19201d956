"""Surveys the sheets of Excel's workbooks, .xlsx and .xls."""

import io
import posixpath
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from ..cells.formats import NumberFormat, number_format
from ..cells.values import Unreadable
from .survey import Place, Survey, error_cell, parse_xml, uncalculated

_BUILT_IN = {"9": "0%", "10": "0%", "46": "[h]:mm"} | dict.fromkeys(
    ("18", "19", "20", "21", "22", "32", "33", "45", "47"), "h:mm"
)
"""The formats that a file gives by number alone, as far as they bear on a cell's meaning."""


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    entry = next(item for item in book.iterfind(".//{*}sheet") if item.get("name") == sheet)
    relation = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(item.attrib["Target"] for item in relations if item.get("Id") == relation)
    scan = _XlsxScan(_formats(archive))
    with archive.open(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")) as xml:
        parse_xml(xml, scan.start, scan.end, scan.text.append)
    # Some libraries store 0 for every formula and ask Excel to calculate on opening.
    deferred = any(item.get("fullCalcOnLoad") in ("1", "true") for item in book.iterfind("{*}calcPr"))
    if deferred and not scan.any_calculated:
        scan.survey.corrections.update(scan.zeros)
    return scan.survey


def _formats(archive: ZipFile) -> dict[str, NumberFormat]:
    """By style, where it is not plain."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {item.get("numFmtId"): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/*")}
    formats = (number_format(codes.get(item.get("numFmtId"), "")) for item in styles.iterfind("{*}cellXfs/*"))
    return {str(style): form for style, form in enumerate(formats) if not form.is_plain}


class _XlsxScan:
    def __init__(self, formats: dict[str, NumberFormat]) -> None:
        self.survey, self.any_calculated = Survey(), False
        self.text: list[str] = []
        self.zeros: dict[Place, Unreadable] = {}
        self._formats = formats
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
                survey.corrections[place] = error_cell(value or "#error")
            elif formula is not None:
                if value is None or (not value and kind != "str"):
                    survey.corrections[place] = uncalculated(formula)
                elif value == "0":
                    self.zeros[place] = uncalculated(formula)
                else:
                    self.any_calculated = True
            if form := self._formats.get(self._cell.get("s", "0")):
                survey.formats[place] = form


def survey_xls(path: Path) -> dict[str, Survey]:
    import xlrd

    book = xlrd.open_workbook(str(path), formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    surveys = {}
    formats = [number_format(book.format_map[style.format_key].format_str or "") for style in book.xf_list]
    for sheet in book.sheets():
        survey = surveys[sheet.name] = Survey(sheet.nrows, sheet.ncols, sheet.nrows)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    survey.corrections[row, column] = error_cell(
                        xlrd.error_text_from_code[sheet.cell_value(row, column)]
                    )
                elif not (form := formats[sheet.cell_xf_index(row, column)]).is_plain:
                    survey.formats[row, column] = form
    return surveys
