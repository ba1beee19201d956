"""Saves a workbook with a value beside each formula, and with the same bytes whenever it is made."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

_EPOCH = (2000, 1, 1, 0, 0, 0)
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')


def saved(book: Workbook, cached: Sequence[Mapping[str, float | str]]) -> bytes:
    """`cached` holds, for each sheet in order, the values of its formulas. openpyxl cannot write those itself."""
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(draft, "w")).save()
    values = {f"xl/worksheets/sheet{number}.xml": cells for number, cells in enumerate(cached, 1) if cells}
    with ZipFile(draft) as source, ZipFile(final, "w") as target:
        for name in source.namelist():
            content = _with_values(source.read(name), values[name]) if name in values else source.read(name)
            target.writestr(ZipInfo(name, _EPOCH), content, ZIP_DEFLATED)
    return final.getvalue()


def _with_values(sheet_xml: bytes, values: Mapping[str, float | str]) -> bytes:
    def filled(cell: re.Match[str]) -> str:
        value = values[cell[1]]
        kind, text = (' t="str"', escape(value)) if isinstance(value, str) else ("", repr(float(value)))
        return f'<c r="{cell[1]}"{cell[2]}{kind}>{cell[3]}<v>{text}</v></c>'

    content, count = _FORMULA_CELL.subn(filled, sheet_xml.decode())
    if count != len(values):
        raise RuntimeError("openpyxl wrote its formula cells in a form that is not known here")
    return content.encode()
