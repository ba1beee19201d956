"""Finds a study's tables in a workbook, a folder or a set of frames."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from ..cells.words import keyword
from ..reading import Reading
from ..schema import TABLES, Table
from . import text_files, workbooks
from .grid import Grid, refusal

Opener = Callable[[int], Grid]
"""Reads a table, given the most rows that it may have."""


@dataclass
class Source:
    title: str
    folder: Path
    """What a path in the settings starts from."""
    tables: dict[str, Opener] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    others: dict[str, Opener] = field(default_factory=dict)
    """The sheets or files that have no table's name."""
    is_folder: bool = False

    @property
    def other_stems(self) -> dict[str, str]:
        return {name: Path(name).stem if self.is_folder else name for name in self.others}

    def note_read(self, name: str) -> None:
        del self.others[name]
        if self.is_folder:
            self.files.append((self.folder / name).resolve())


def open_path(path: Path, reading: Reading) -> Source:
    if path.is_dir():
        suffixes = text_files.SUFFIXES + workbooks.SUFFIXES
        files = {f.name: f for f in sorted(path.iterdir()) if f.suffix.lower() in suffixes and f.name[0] not in ".~"}
        chosen = _assign({name: file.stem for name, file in files.items()}, reading)
        openers = {table: partial(first_grid, files[name], reading=reading) for table, name in chosen.items()}
        unchosen = [name for name in files if name not in chosen.values()]
        others = {name: partial(first_grid, files[name], reading=reading) for name in unchosen}
        read = [files[name].resolve() for name in chosen.values()]
        return Source(str(path), path, dict(openers), read, dict(others), True)
    if not path.exists():
        raise refusal(str(path), "there is no such file or folder; `freightfront init` writes a study to start from")
    if path.suffix.lower() not in workbooks.SUFFIXES:
        raise refusal(str(path), "a study is a workbook (.xlsx, .xlsm, .xls, .ods) or a whole folder of CSV files")
    book = workbooks.Workbook(path)
    chosen = _assign({name: name for name in book.sheet_names}, reading)
    sheets: dict[str, Opener] = {name: partial(book.grid, name) for name in book.sheet_names}
    tables = {table: sheets.pop(name) for table, name in chosen.items()}
    return Source(str(path), path.parent, tables, [path.resolve()], sheets)


def open_frames(frames: Mapping[str, Any]) -> Source:
    from .frames import frame_grid

    given = {name: partial(frame_grid, name, frame) for name, frame in frames.items() if frame is not None}
    return Source("the frames", Path(), dict(given))


def first_grid(path: Path, most_rows: int, reading: Reading) -> Grid:
    """The one table of a file. Of a workbook's sheets it is the first that holds more than notes, hidden ones last."""
    if not path.is_file():
        raise refusal(str(path), "there is no such file")
    if path.suffix.lower() not in workbooks.SUFFIXES:
        return text_files.read_text_file(path, most_rows, reading)
    book = workbooks.Workbook(path)
    for name in sorted(book.sheet_names, key=book.hidden.__contains__):
        grid = book.grid(name, most_rows)
        if sum(sum(cell != "" for cell in row) > 1 for row in grid.rows[:100]) > 1:
            if name in book.hidden:
                reading.warn(f"shows no table, so its hidden sheet {name!r} was read", path.name)
            elif len(book.sheet_names) > 1:
                reading.warn(f"has several sheets; {name!r} was read", path.name)
            return Grid(path.name, grid.rows)
    raise refusal(path.name, "holds no table")


def _assign(stems: Mapping[str, str], reading: Reading) -> dict[str, str]:
    """For each table that is present, its sheet or file."""
    chosen = {}
    for table in TABLES:
        fits = {name: found for name, stem in stems.items() if (found := fit(stem, table))}
        best = [name for name, found in fits.items() if found == max(fits.values())]
        if len(best) > 1 and table.newer:  # Reading one of the two would lose the other's rows. See `strays`.
            continue
        if len(best) > 1:
            reading.fault(f"is a second {table.name} table beside {best[0]!r}; keep one", best[1])
        if best:
            chosen[table.name] = best[0]
    return chosen


def fit(stem: str, table: Table) -> int:
    """Higher for a closer match. "Study - links" is how a sheet is exported, "links (2)" how it is copied."""
    bare = keyword(re.sub(r"[(\[].*?[)\]]|^\d+[\W_]+", "", stem.rpartition(" - ")[2]))
    return 3 if keyword(stem) == table.name else 2 if bare == table.name else int(bare in map(keyword, table.synonyms))
