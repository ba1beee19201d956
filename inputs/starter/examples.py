"""The studies that `init` can write."""

from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from ...model.errors import InputError
from ..cells.words import quoted, text_of
from ..files.sources import open_path
from ..opening import open_sheet
from ..reading import Reading
from ..schema import CHANGES, SCENARIOS, TABLES
from ..sheets.sheet import Sheet
from ..tables.timetable.time_cells import TIMES
from .writing import write_study

EXAMPLES = {
    "starter": (
        "starter",
        "A small study to overwrite with your own. Its timetable, rates, capacities and factors are illustrative.",
    ),
    "corridor": (
        "corridor/study.xlsx",
        "The Rhine-Alpine corridor. The places are real; the timetable, barge rotation, holiday, rates, capacities, "
        "factors, services, customers and orders are illustrative, and distances are estimates. "
        "Do not quote from them.",
    ),
    "article": (
        "article",
        "The parameters of Li, Sun, Qi and Wang, Axioms 2024, 13(3), 200. Distances and capacities are generated, "
        "so the article's Table 4 is not reproduced.",
    ),
}


def write_example(path: Path, example: str | None) -> None:
    name = (example or "starter").lower().removesuffix("-35")
    if name not in EXAMPLES:
        raise InputError(f"example: there is no {quoted(example)}; use one of {', '.join(EXAMPLES)}")
    place, about = EXAMPLES[name]
    reading = Reading()
    with as_file(files("freightfront.examples") / place) as origin:
        source = open_path(origin, reading)
        sheets = [open_sheet(source, table, reading) for table in TABLES]
    write_study(path, {sheet.table.name: _rows(sheet) for sheet in sheets if sheet}, about)


def _rows(sheet: Sheet) -> list[dict[str, Any]]:
    """Typed, so that a workbook gets real numbers and dates."""
    columns: dict[str, list[Any]] = {}
    for name in sheet.fields:
        kind = sheet.table.column(name).kind
        if name in TIMES or (sheet.table in (SCENARIOS, CHANGES) and name == "value"):
            columns[name] = [text or None for text in map(text_of, sheet.cells(name))]
        elif kind == "moment":
            as_days = name in ("on", "until", "valid_from", "valid_to")  # 00:00 would mean a departure at midnight.
            columns[name] = [
                one and (one.at.date().isoformat() if as_days and not one.has_time else one.at)
                for one in sheet.moments(name)
            ]
        else:
            typed = kind in ("number", "fuzzy", "cell")
            columns[name] = [_number_or_text(text) if typed else text or None for text in sheet.texts(name)]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _number_or_text(text: str) -> Any:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text or None
