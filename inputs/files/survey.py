"""What calamine does not tell about a sheet: its size before it is loaded, its error cells and uncalculated formulas
(which it reads as empty), and the cells' number formats."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from ..cells.formats import NumberFormat
from ..cells.values import Unreadable

Place = tuple[int, int]
"""Row and column, from 0."""


@dataclass
class Survey:
    height: int = 0
    width: int = 0
    filled_rows: int = 0
    corrections: dict[Place, object] = field(default_factory=dict)
    """What a cell holds, where calamine reads something else."""
    formats: dict[Place, NumberFormat] = field(default_factory=dict)
    repeats: list[tuple[Place, Place]] = field(default_factory=list)
    """First and last cell of each block that is stored once. Only the first is listed above."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    """Only for formats where calamine does not give them."""

    def fill(self, row: int, column: int, rows: int = 1) -> None:
        self.filled_rows += rows if row >= self.height else 0
        self.height, self.width = max(self.height, row + rows), max(self.width, column + 1)


def error_cell(text: str) -> Unreadable:
    return Unreadable(text, "is a spreadsheet error; mend the formula or type the value")


def uncalculated(formula: str) -> Unreadable:
    why = "is a formula with no cached value; open the workbook in Excel or LibreOffice and save it"
    return Unreadable("=" + formula, why)


def parse_xml(
    xml: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.ParseFile(xml)
