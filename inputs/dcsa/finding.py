"""The JSON files that may be schedules: those in a study's folder, and those that the setting `schedules` names."""

import glob
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..cells.numerals import CellError
from ..cells.words import quoted, text_of
from ..files.sources import Source
from ..schema import KNOWN_SETTINGS
from ..sheets.headers import match_header
from ..sheets.sheet import Sheet


@dataclass
class Found:
    titles: dict[Path, str] = field(default_factory=dict)
    """Each file as the user knows it."""
    named: set[Path] = field(default_factory=set)
    """Those that the setting names one by one, and that must therefore be schedules."""
    folders: set[Path] = field(default_factory=set)
    """Where a new file would be found next time."""

    def in_order(self) -> list[Path]:
        """By name, with page 2 before page 10, and `feed` before `feed (1)`."""

        def key(path: Path) -> list[str]:
            parts = re.split(r"(\d+)", os.path.splitext(self.titles[path])[0].casefold())
            return [part.zfill(20) if part.isdecimal() else part for part in parts]

        return sorted(self.titles, key=key)


def find_files(source: Source, settings: Sheet) -> Found:
    found = Found()
    if source.is_folder:
        _add(found, _json_in(source.folder), source.folder)
    for row, (name, cell) in enumerate(zip(settings.texts("setting"), settings.cells("value"), strict=True)):
        value = text_of(cell)
        header = match_header(name, KNOWN_SETTINGS) if name and value else None
        if header is None or header.name != "schedules":
            continue
        try:
            if settings.reading.is_upload:  # Without their calls, the links would pass for ones on demand.
                raise CellError(
                    "names schedules, but an uploaded workbook reads no other file; start the desk with this study, "
                    "or put the calls into its calls table"
                )
            for entry in _entries(value, source.folder):
                _follow(found, entry, source.folder)
        except CellError as error:
            settings.bad_cell(row, "value", str(error))
    return found


def _entries(value: str, folder: Path) -> list[str]:
    """A comma parts two names, unless it is in a file's own."""
    entries = []
    for part in value.replace("\\", "/").split(";"):
        entries += [part] if "://" in part or os.path.exists(folder / part.strip()) else part.split(",")
    return [entry.strip() for entry in entries if entry.strip()]


def _follow(found: Found, entry: str, folder: Path) -> None:
    if "://" in entry:
        raise CellError("is an address, and nothing is fetched; save the schedule as a file, and name that")
    path = folder / entry
    if os.path.isfile(path):
        files = [path]
        found.named.add(path.resolve())
    elif os.path.isdir(path):
        files = _json_in(path)
        found.folders.add(path.resolve())
    else:
        matches = [folder / match for match in glob.glob(entry, root_dir=folder, recursive=True)]
        files = [file for file in matches if _is_json(file)]
        fixed = [parent for parent in Path(entry).parents if not re.search(r"[*?[]", str(parent))]
        found.folders.update((folder / parent).resolve() for parent in fixed[:1])
        found.folders.update(file.parent.resolve() for file in files)
    if not files:
        raise CellError(f"names no schedule: no JSON file was found for {quoted(entry)} in {folder.resolve()}")
    _add(found, files, folder)


def _json_in(folder: Path) -> list[Path]:
    return [file for file in folder.iterdir() if _is_json(file)]


def _is_json(file: Path) -> bool:
    return file.suffix.lower() == ".json" and file.name[0] not in ".~" and os.path.isfile(file)


def _add(found: Found, files: list[Path], folder: Path) -> None:
    for file in sorted(files):
        title = file.relative_to(folder) if file.is_relative_to(folder) else file
        found.titles.setdefault(file.resolve(), title.as_posix())
