"""Finds a table in a grid: its header under any titles, its columns among any notes, its rows among any gaps."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from ...model.errors import ANY_PRICE, Fault
from ..cells.boxes import box_kind
from ..cells.numerals import parse_numeral
from ..cells.units import currencies_meant, parse_unit
from ..cells.words import keyword, quoted, text_of
from ..files.grid import HEADER_ROWS, MOST_CELLS, Grid, refusal, too_large
from ..reading import Reading
from ..schema import PARTS, RATES, Table
from .column_roles import fields_of, speaks_of_terms
from .headers import Header, match_header
from .price_headers import price_header
from .sheet import Sheet

TOTALS = frozenset(["total", "totals", "sum", "grandtotal", "summe", "gesamt", "totaal", "totale"])
_WIDEST = 1000


def lay_out(grid: Grid, table: Table, reading: Reading) -> Sheet:
    """Raises InputError if the table cannot be read at all; lesser faults go to `reading`."""
    header_at, labels, headers = _find_header(grid, table, reading)
    numbers, rows = body_rows(grid, header_at)
    below = _units_in(rows[0], labels, headers, table, reading.currency) if rows else []
    above = _units_in(grid.rows[header_at - 1], labels, headers, table, reading.currency) if header_at else []
    for units in filter(None, (below, above)):
        labels = [f"{label} ({unit})" if unit else label for label, unit in zip(labels, units, strict=True)]
        headers = [_matched(label, table, reading) for label in labels]
    del numbers[: bool(below)], rows[: bool(below)]
    _doubt_titles(grid, header_at - bool(above), reading)
    if table.has_remarks and not (headers[0] and headers[0].name == "amount"):
        _without_remarks(grid, numbers, rows, reading)
    if rows and _is_total_row(rows[-1], headers, table):
        reading.warn("is a total, and is left out", grid.title, numbers.pop())
        rows.pop()
    if len(rows) > table.most_rows:
        raise too_large(grid.title, table.most_rows, "rows")
    columns = columns_of(grid, numbers, rows, len(labels), reading)
    fields = fields_of(grid.title, header_at + 1, table, list(zip(labels, headers, columns, strict=True)), reading)
    return Sheet(grid, table, numbers, fields, reading)


def body_rows(grid: Grid, header_at: int) -> tuple[list[int], list[list[Any]]]:
    """The rows under the header that hold something, and their numbers as the user sees them."""
    numbers, rows = [], []
    header = grid.rows[header_at]
    for number, row in enumerate(grid.rows[header_at + 1 :], header_at + 2):
        plainly_filled = grid.separator and row and row[0][:1].isalnum()
        if (plainly_filled or _holds_something(row)) and row != header:
            numbers.append(number)
            rows.append(row)
    return numbers, rows


def _holds_something(row: list[Any]) -> bool:
    text = "".join(map(str, row))
    return bool(text.strip()) and not (text.startswith(("# ", "```")) and text == row[0])


def columns_of(
    grid: Grid, numbers: list[int], rows: list[list[Any]], width: int, reading: Reading
) -> list[Sequence[Any]]:
    if len(rows) * width > MOST_CELLS:  # Short rows are filled up, so a small file can hold a vast table.
        raise too_large(grid.title, MOST_CELLS, "cells")
    short = []
    for index, row in enumerate(rows):
        if len(row) == width:
            continue
        if any(text_of(cell) for cell in row[width:]):
            message = f"has more cells than the header; put a value that holds a {grid.separator!r} in quotation marks"
            reading.fault(message, grid.title, numbers[index])
        elif len(row) < width:
            short.append(numbers[index])
        rows[index] = [*row, *[""] * width][:width]
    if 0 < len(short) < len(rows):
        reading.warnings += [
            Fault("has fewer cells than the header; the rest are read as empty", grid.title, n) for n in short
        ]
    return list(zip(*rows, strict=True)) if rows else [()] * width


def _find_header(grid: Grid, table: Table, reading: Reading) -> tuple[int, list[str], list[Header | None]]:
    """The row that names most of the table's columns; of equals, the first."""
    best: tuple[int, list[str], list[Header | None]] | None = None
    most = 0
    above: list[str] = []
    for at, row in enumerate(grid.rows[: 1 if grid.is_frame else HEADER_ROWS]):
        if len(row) > _WIDEST:
            raise too_large(grid.title, _WIDEST, "columns")
        labels = [text_of(cell) for cell in row]
        labels = _under_groups(labels, above) if set(PARTS) <= set(map(keyword, labels)) else labels
        headers = [_matched(label, table, reading) for label in labels]
        score = len({header.name for header in headers if header})
        if score > most:
            best, most = (at, labels, headers), score
        elif best and most >= sum(column.required for column in table.columns) and at > best[0] + 1 and most > 1:
            break
        above = labels
    if best is None:
        wanted = ", ".join(column.name for column in table.columns if column.required)
        raise refusal(grid.title, f"has no header row; the {table.name} table needs the columns {wanted}")
    return best


def _under_groups(labels: list[str], above: list[str]) -> list[str]:
    """A header on two rows, with "Capacity" above "min", "likely" and "max"."""
    joined, group = [], ""
    for label, upper in zip_longest(labels, above, fillvalue=""):
        group = upper or group
        joined.append(f"{group} {label}" if keyword(label) in PARTS else label or upper)
    return joined


def _matched(label: str, table: Table, reading: Reading) -> Header | None:
    is_word = any(map(str.isalpha, label)) or box_kind(label)
    header = match_header(label, table.columns, reading.currency, table.loosely) if is_word else None
    return price_header(label, reading.currency) if header is None and is_word and table is RATES else header


def _units_in(
    row: Sequence[Any], labels: list[str], headers: list[Header | None], table: Table, currency: str
) -> list[str]:
    """Each column's unit, if this is a row of units and nothing else. A header merged down into it is none."""
    texts = [text_of(cell).strip("-()[]") for cell in [*row, *[""] * len(labels)]]
    units = ["" if text == label else text for text, label in zip(texts, labels, strict=False)]
    kinds = [(table.column(header.name).kind, unit) for header, unit in zip(headers, units, strict=True) if header]
    amounts = [unit for kind, unit in kinds if kind in ("number", "fuzzy")]
    unnamed = not any(unit for kind, unit in kinds if kind in ("name", "text"))
    return units if unnamed and any(amounts) and all(parse_unit(unit, currency) for unit in amounts) else []


def _doubt_titles(grid: Grid, rows: int, reading: Reading) -> None:
    """A title such as "All rates in USD per FEU" changes nothing, and the user must know."""
    for number, row in enumerate(grid.rows[:rows], 1):
        for word in dict.fromkeys(re.findall(r"[A-Za-z]+|[$€£¥]", " ".join(map(text_of, row)))):
            unit = parse_unit(word) if word.isupper() or not word.isalpha() else None
            own = reading.currency
            foreign = unit and unit.currency and own and not currencies_meant(word) & currencies_meant(own)
            if foreign or word.lower() in ("feu", "ffe", "miles", "mph"):
                message = f"mentions {word}, but a title is not read; a unit counts only in a header or a cell"
                reading.warn(message, grid.title, number, bearing=ANY_PRICE)


def _without_remarks(grid: Grid, numbers: list[int], rows: list[list[Any]], reading: Reading) -> None:
    """Drops section headings and footnotes: rows of several words in one cell, merged or not."""
    for index in reversed([at for at, row in enumerate(rows) if row[:1] == row[1:2] or not any(row[1:3])]):
        texts = {text for cell in rows[index] if (text := text_of(cell))}
        if len(texts) == 1 and " " in (text := texts.pop()) and not _is_money(text):
            bearing = ANY_PRICE if speaks_of_terms(text) else None  # "Rates exclude 12% fuel surcharge"
            message = f"holds only {quoted(text)}, and is left out"
            reading.warn(message, grid.title, numbers[index], bearing=bearing)
            del numbers[index], rows[index]


def _is_money(text: str) -> bool:
    """A rate for all links may stand alone in its row."""
    numeral = parse_numeral(text)
    return bool(numeral and (unit := parse_unit(numeral.unit)) and unit.currency)


def _is_total_row(row: list[Any], headers: list[Header | None], table: Table) -> bool:
    """A row called Total, with no other name in it."""
    required = {column.name for column in table.columns if column.required and column.kind in ("name", "text")}
    names = [
        keyword(text_of(cell)) for header, cell in zip(headers, row, strict=False) if header and header.name in required
    ]
    return "".join(names) in TOTALS
