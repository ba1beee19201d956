"""Writes tables as a study: a workbook with help and drop-downs, or a folder of CSV files."""

import csv
import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...model.errors import OutputError
from ...model.off_terminal import off_terminal
from ..schema import KNOWN_SETTINGS, TABLES, Column, Table
from .reference import column_help

Tables = Mapping[str, Sequence[Mapping[str, Any]]]

_LAST_ROW = 20_000
"""Drop-downs reach this far. The reader checks every row anyway."""
_MODE_LIST = "modes!$A$2:$A$200"


def write_study(path: Path, tables: Tables, about: str) -> None:
    """Never overwrites, and leaves nothing half written."""
    if path.suffix.lower() in (".xls", ".xlsm", ".ods", ".csv"):
        raise OutputError(f"{path}: a new study is an .xlsx workbook, or a folder with no ending")
    written: list[Path] = []
    new_folders: list[Path] = []
    try:
        if path.suffix.lower() == ".xlsx":
            files = {path: _workbook(tables, about)}  # This can fail too: openpyxl drafts each sheet on disk.
        else:
            files = {path / f"{table.name}.csv": _csv(table, tables.get(table.name, ())) for table in TABLES}
            files[path / "README.md"] = f"{about}\n\n{_guide_text()}".encode()
        if path.exists() and (len(files) == 1 or not path.is_dir() or any(path.iterdir())):
            raise OutputError(f"{path} already exists, and is never overwritten; choose another name")
        new_folders = [folder for folder in next(iter(files)).parents if not folder.exists()]
        for file, content in files.items():
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("xb") as stream:
                written.append(file)
                stream.write(content)
    except BaseException as error:
        for remove in [file.unlink for file in written] + [folder.rmdir for folder in new_folders]:
            with suppress(OSError):
                remove()
        if not isinstance(error, OSError):
            raise
        raise OutputError(f"{path} cannot be written: {error.strerror}") from error


def _headers(table: Table, rows: Sequence[Mapping[str, Any]]) -> list[tuple[str, Column]]:
    """A fuzzy column is written as its three parts."""
    filled = {name for row in rows for name, value in row.items() if value is not None}
    written = (column for column in table.columns if not column.rare or not filled.isdisjoint(column.names))
    return [(name, column) for column in written for name in column.names[column.kind == "fuzzy" :]]


def _as_text(value: Any) -> Any:
    return f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else value


def _csv(table: Table, rows: Sequence[Mapping[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(
        text, [name for name, _ in _headers(table, rows)], lineterminator="\n", extrasaction="ignore"
    )
    writer.writeheader()
    for row in rows:
        writer.writerow({name: _as_text(value) for name, value in row.items()})
    return text.getvalue().encode("utf-8-sig")  # With the mark, Excel opens it as UTF-8.


def _guide_text() -> str:
    lines = []
    for table in TABLES:
        explained = [f"- `{column.name}`: {column_help(column)}" for column in table.columns if column.help]
        lines += [f"## {table.name}.csv", "", table.help, "", *explained, ""]
    return "\n".join([*lines, "## The settings", "", *(f"- `{s.name}`: {column_help(s)}" for s in KNOWN_SETTINGS), ""])


def _workbook(tables: Tables, about: str) -> bytes:
    book = Workbook()
    _write_guide(book.worksheets[0], about)
    for table in TABLES:
        _write_table(book.create_sheet(table.name), table, tables.get(table.name, ()))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _write_guide(sheet: Any, about: str) -> None:
    sheet.title, sheet.sheet_view.showGridLines = "read me", False
    how = "Dark headers are required. Point at a header for its meaning and unit. Rows may be added and deleted freely."
    rows = [
        ("This study", about),
        ("Filling it in", how),
        ("Then", "Save it, and drop it on the desk, which checks it and quotes from it."),
    ]
    for label, text in [*rows, *((table.name, off_terminal(table.help)) for table in TABLES)]:
        sheet.append([label, text])
        first, second = sheet[sheet.max_row]
        first.font = Font(bold=True)
        first.alignment = Alignment(vertical="top")
        second.alignment = Alignment(vertical="top", wrap_text=True)
        sheet.row_dimensions[sheet.max_row].height = 15 * (1 + len(text) // 105) + 6
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 16, 110


def _write_table(sheet: Any, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
    headers = _headers(table, rows)
    if table.name == "settings":
        given = {row["setting"]: row.get("value") for row in rows}
        rows = [{"setting": s.name, "value": given.get(s.name), "help": _help(s)} for s in KNOWN_SETTINGS]
        headers.append(("help", Column("help", "text", "Not read.")))
        for row, setting in enumerate(KNOWN_SETTINGS, 2):
            _drop_down(sheet, f"B{row}", setting.choices)
    for at, (name, column) in enumerate(headers, 1):
        letter = get_column_letter(at)
        header = sheet.cell(1, at, f"{name} ({column.unit})" if column.kind == "fuzzy" else name)
        header.font = Font(bold=True, color="FFFFFF" if column.required else "14507A")
        header.fill = PatternFill("solid", "14507A" if column.required else "DCE8F1")
        header.alignment = Alignment(wrap_text=True, vertical="center")
        header.comment = Comment(_help(column), "freightfront", height=110, width=320)
        # Text format keeps Excel from turning 007 into 7, and 1/3 into a date.
        is_change = table.name in ("scenarios", "changes") and name == "value"  # And from turning +20 into 20.
        form = "@" if column.kind == "name" or name in ("times", "days") or is_change else "General"
        values = [row.get(name) for row in rows]
        # With a format of its own, a date typed alone would show and mean 00:00.
        if name in ("window_end", "arrive_by", "on", "until") or table.name == "calls":
            values = list(map(_as_text, values))
        elif name == "departure" or name == "window_start":
            form = "yyyy-mm-dd hh:mm"
        for row, value in enumerate(values, 2):
            cell = sheet.cell(row, at, value)
            cell.number_format = form
            if column.kind in ("cell", "moment"):
                cell.alignment = Alignment(horizontal="left")
        sheet.column_dimensions[letter].number_format = form
        longest = max(len(str(value or "")) for value in (name, "-" * 8, *values))
        sheet.column_dimensions[letter].width = min(longest + 3, 100)
        _drop_down(sheet, f"{letter}2:{letter}{_LAST_ROW}", column.choices)
        if name == "mode" and table.name != "modes":  # Transfers may also name origin and destination.
            _drop_down(sheet, f"{letter}2:{letter}{_LAST_ROW}", _MODE_LIST)
    sheet.row_dimensions[1].height, sheet.freeze_panes = 32, "A2"


def _help(column: Column) -> str:
    return off_terminal(column_help(column))


def _drop_down(sheet: Any, cells: str, choices: str | Sequence[str]) -> None:
    if choices:
        source = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
        sheet.add_data_validation(DataValidation("list", source, allow_blank=True, sqref=cells))
