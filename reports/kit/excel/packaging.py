"""Saves a workbook with our own cells in its sheets, and with the same bytes whenever it is made."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

_EPOCH = (2000, 1, 1, 0, 0, 0)
_ZIP_LEVEL = 1
"""The usual level takes three times as long for a file that is a fifth smaller."""
_EMPTY_SHEET = re.compile(r'(.*)<dimension ref="A1:A1" ?/>(.*)<sheetData(?: ?/>|></sheetData>)(.*)', re.DOTALL)


class SheetData(NamedTuple):
    last_cell: str
    rows_xml: str


def saved(book: Workbook, sheets: Sequence[SheetData]) -> bytes:
    """`book` has everything but cells; `sheets` holds those, for each sheet in order."""
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(draft, "w")).save()
    data = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    with ZipFile(draft) as source, ZipFile(final, "w") as target:
        for name in source.namelist():
            content = _filled(source.read(name), data[name]) if name in data else source.read(name)
            target.writestr(ZipInfo(name, _EPOCH), content, ZIP_DEFLATED, _ZIP_LEVEL)
    return final.getvalue()


def _filled(sheet_xml: bytes, data: SheetData) -> bytes:
    empty = _EMPTY_SHEET.fullmatch(sheet_xml.decode())
    if not empty:
        raise RuntimeError("a sheet has cells that did not come from Sheet.put, or a form that is not known here")
    head, views, tail = empty.groups()
    return f'{head}<dimension ref="A1:{data.last_cell}"/>{views}<sheetData>{data.rows_xml}</sheetData>{tail}'.encode()
