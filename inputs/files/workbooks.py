"""Sheets of .xlsx, .xlsm, .xls and .ods workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from pathlib import Path
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...model.errors import InputError
from .excel_survey import survey_xls, survey_xlsx
from .grid import HEADER_ROWS, MOST_BYTES, MOST_CELLS, Grid, refusal, too_large
from .ods_survey import survey_ods
from .survey import Survey

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


class Workbook:
    """The kind of workbook is told from its content, so a wrong ending does no harm."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        if path.stat().st_size > MOST_BYTES:
            raise too_large(self._name, MOST_BYTES, "bytes")
        content = path.read_bytes()
        self._surveys: dict[str, Survey] = {}
        with self._explaining_damage():
            if content.startswith(b"\xd0\xcf\x11\xe0"):
                self._surveys = survey_xls(path)
            else:
                self._archive = ZipFile(io.BytesIO(content))
                if sum(member.file_size for member in self._archive.infolist()) > MOST_BYTES:
                    raise too_large(self._name, MOST_BYTES, "bytes when unpacked")
                if any("\\" in member.orig_filename for member in self._archive.infolist()):
                    content = _with_forward_slashes(self._archive)
                    self._archive = ZipFile(io.BytesIO(content))
                if "content.xml" in self._archive.namelist():
                    self._surveys = survey_ods(self._archive)
            for name, survey in self._surveys.items():  # These two formats are loaded whole.
                _refuse_vast(name, survey)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ != SheetTypeEnum.ChartSheet]
        self.sheet_names = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def grid(self, name: str, most_rows: int) -> Grid:
        with self._explaining_damage():
            survey = self._surveys[name] if self._surveys else survey_xlsx(self._archive, name)
            _refuse_vast(name, survey)
            if survey.filled_rows > most_rows + HEADER_ROWS:
                raise too_large(name, most_rows, "rows")
            sheet = self._book.get_sheet_by_name(name)
            rows: list[list[object]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
            rows += [[] for _ in range(survey.height - len(rows))]
            for row in rows:
                row += [""] * (survey.width - len(row))
            for (down, across), cell in survey.corrections.items():
                rows[down][across] = cell
            _as_shown(rows, survey)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or survey.merged:
                # A merged value holds for each row that it covers. Only words hold for each column too.
                for row in rows[top : bottom + 1] if left < survey.width else []:
                    end = right + 1 if isinstance(rows[top][left], str) else left + 1
                    row[left:end] = [rows[top][left]] * len(row[left:end])
        return Grid(name, rows)

    @contextmanager
    def _explaining_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # Each parser fails in its own way, and a Rust panic is no Exception.
            message = (
                "cannot be read as a workbook: it is damaged, protected by a password, or another kind of file. "
                "Open it in Excel or LibreOffice and save it as .xlsx"
            )
            raise refusal(self._name, message) from error


def _with_forward_slashes(archive: ZipFile) -> bytes:
    """Some Windows programs write their own kind of path into the archive, and Excel opens it all the same."""
    content = io.BytesIO()
    with ZipFile(content, "w") as mended:
        for member in archive.infolist():
            data = archive.read(member)
            data = data.replace(b"\\", b"/") if member.filename.endswith(".rels") else data
            mended.writestr(member.filename.replace("\\", "/").lstrip("/"), data)
    return content.getvalue()


def _refuse_vast(name: str, survey: Survey) -> None:
    if survey.height * survey.width > MOST_CELLS:
        raise too_large(name, MOST_CELLS, f"cells (it is filled as far as row {survey.height}, column {survey.width})")


def _as_shown(rows: list[list[object]], survey: Survey) -> None:
    """A spreadsheet stores a date and its midnight alike, and so 500 and $500. The format shows which is meant."""
    for down, row in enumerate(rows):
        for across, cell in enumerate(row) if not {date, datetime}.isdisjoint(map(type, row)) else ():
            if isinstance(cell, date) and (not isinstance(cell, datetime) or cell.time() == time()):
                day = (cell.year, cell.month, cell.day)
                form = survey.formats.get((down, across))
                row[across] = datetime(*day) if form and form.has_time else date(*day)
    for (down, across), form in survey.formats.items():
        cell = rows[down][across] if down < len(rows) and across < len(rows[down]) else None
        if isinstance(cell, str):
            rows[down][across] = form.text(cell)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            rows[down][across] = form.number(cell)
    for (top, left), (bottom, right) in survey.repeats:
        for row in rows[top : bottom + 1]:
            row[left : right + 1] = [rows[top][left]] * (right + 1 - left)
