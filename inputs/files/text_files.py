"""CSV files, whatever their encoding, separator and line ends."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from ..reading import Reading
from .decoding import decode
from .grid import HEADER_ROWS, MOST_BYTES, MOST_CELLS, Grid, refusal, too_large

SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
_SEPARATORS = ",;\t|"


def read_text_file(path: Path, most_rows: int, reading: Reading) -> Grid:
    title = path.name
    if path.stat().st_size > MOST_BYTES:
        raise too_large(title, MOST_BYTES, "bytes")
    _refuse_too_many_rows(path, most_rows)
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")):
        raise refusal(title, "is not a text file: it looks like a workbook, an archive or a PDF under the wrong name")
    text = decode(data, title, reading).replace("\0", "")
    del data
    # Excel hides this line, so it is not counted as a row.
    hint = re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE)
    text = text[hint.end() :] if hint else text
    separator = hint[1] if hint and hint[1] in _SEPARATORS else _separator(text[:100_000])
    lines = max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))
    if lines > MOST_CELLS // 10:
        raise too_large(title, MOST_CELLS // 10, "lines")
    if text.count(separator) + lines > MOST_CELLS:  # A line's last cell has no separator after it.
        raise too_large(title, MOST_CELLS, "cells")
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        message = 'a quotation mark (") is not closed at the end of its cell, or the cell is absurdly long'
        raise refusal(title, message, len(rows) + 1) from None
    return Grid(title, rows, separator)


def _refuse_too_many_rows(path: Path, most_rows: int) -> None:
    """Counts in little memory. Rows of bare separators, which spreadsheets leave behind, do not count."""
    if path.stat().st_size < 2 * most_rows:
        return
    with path.open(encoding="latin-1") as file:
        filled = (line for line in file if line.strip(',;\t \n\0"'))
        if next(islice(filled, most_rows + HEADER_ROWS, None), None):
            raise too_large(path.name, most_rows, "rows")


def _separator(start: str) -> str:
    """The one that gives most rows the same number of cells, and more than one."""

    def regularity(separator: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(start, newline=""), delimiter=separator, skipinitialspace=True)
        widths = Counter(len(row) for row in islice(rows, 200) if len(row) > 1)
        # Decimal commas can be regular too, but they do not split the header.
        return widths.total(), max(((count, width) for width, count in widths.items()), default=(0, 0))[1]

    return max(_SEPARATORS, key=regularity)
