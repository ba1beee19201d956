"""Finds a table in a grid: its header under any titles, its columns among any notes, its rows among any gaps."""

from collections.abc import Sequence
from typing import Any

from ..model.errors import Fault, InputError
from .grid import HEADER_ROWS, Grid, refusal, too_large
from .headers import Header, match_header, split_brackets
from .reading import Reading
from .schema import Table
from .sheet import Field, Sheet
from .units import parse_unit
from .words import keyword, quoted, suggestion, text_of

NOTES = frozenset(["", "note", "notes", "remark", "remarks", "comment", "comments", "description", "help", "index"])
_WIDEST = 1000


def lay_out(grid: Grid, table: Table, reading: Reading) -> Sheet:
    """Raises InputError if the table cannot be read at all; lesser faults go to `reading`."""
    header_at, labels, headers = _find_header(grid, table, reading)
    numbers, rows = body_rows(grid, header_at)
    if rows and _is_units_row(rows[0], headers, table):
        labels = [
            f"{label} ({unit})" if (unit := text_of(cell).strip("-()[]")) else label
            for label, cell in zip(labels, [*rows[0], *[""] * len(labels)], strict=False)
        ]
        headers = [match_header(label, table.columns, reading.currency) for label in labels]
        del numbers[0], rows[0]
    if rows and _is_total_row(rows[-1], headers, table):
        reading.warnings.append(Fault("is a total, and is left out", grid.title, numbers.pop()))
        rows.pop()
    if len(rows) > table.most_rows:
        raise too_large(grid.title, table.most_rows, "rows")
    columns = columns_of(grid, numbers, rows, len(labels), reading)
    fields, fatal = _fields(grid.title, header_at + 1, table, labels, headers, columns, reading)
    if fatal:
        raise InputError(fatal)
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
    short = []
    for index, row in enumerate(rows):
        if len(row) == width:
            continue
        if any(text_of(cell) for cell in row[width:]):
            message = f"has more cells than the header; put a value that holds a {grid.separator!r} in quotation marks"
            reading.faults.append(Fault(message, grid.title, numbers[index]))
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
        headers = [_matched(label, table, reading) for label in labels]
        for index, group in enumerate(above[: len(labels)]):  # "Capacity" above "min", "likely" and "max".
            if headers[index] is None and group and keyword(labels[index]) in ("min", "likely", "max"):
                labels[index] = f"{group} {labels[index]}"
                headers[index] = _matched(labels[index], table, reading)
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


def _matched(label: str, table: Table, reading: Reading) -> Header | None:
    return match_header(label, table.columns, reading.currency) if any(map(str.isalpha, label)) else None


def _is_units_row(row: list[Any], headers: list[Header | None], table: Table) -> bool:
    cells = [
        (table.column(header.name).kind, text_of(cell)) for header, cell in zip(headers, row, strict=False) if header
    ]
    amounts = [text for kind, text in cells if kind in ("number", "fuzzy")]
    unnamed = not any(text.strip("-") for kind, text in cells if kind in ("name", "text"))
    return unnamed and any(amounts) and all(parse_unit(text) is not None for text in amounts)


def _is_total_row(row: list[Any], headers: list[Header | None], table: Table) -> bool:
    """A row called Total, with no other name in it."""
    required = {column.name for column in table.columns if column.required and column.kind in ("name", "text")}
    names = [
        keyword(text_of(cell)) for header, cell in zip(headers, row, strict=False) if header and header.name in required
    ]
    return "".join(names) in ("total", "totals", "sum")


def _fields(
    title: str,
    row: int,
    table: Table,
    labels: list[str],
    headers: list[Header | None],
    columns: list[Sequence[Any]],
    reading: Reading,
) -> tuple[dict[str, Field], list[Fault]]:
    fields: dict[str, Field] = {}
    fatal, unread = [], []
    exact_first = sorted(zip(labels, headers, columns, strict=True), key=lambda item: not (item[1] and item[1].exact))
    for label, header, cells in exact_first:
        taken = fields.get(header.name) if header else None
        if header is None or (taken and taken.header.exact and not header.exact):
            if any(cell != "" for cell in cells) or not cells:
                unread.append(label)
        elif taken:
            fatal.append(Fault(f"means {header.name}, and so does {quoted(taken.label)}; keep one", title, row, label))
        else:
            fields[header.name] = Field(label, header, cells)
            problem = header.problem and f"the unit is refused: {header.problem}"
            if problem := problem or reading.currency_clash(header.unit.currency):
                reading.faults.append(Fault(problem, title, row, label))
    absent = [name for column in table.columns for name in column.names if name not in fields]
    for column in table.columns:
        if column.required and column.name not in fields:
            hint = suggestion(column.name, unread).replace("did you mean", "is it")
            fatal.append(Fault(f"the column {column.name!r} is missing" + f"; {hint}" * bool(hint), title, row))
    for label in unread if not fatal else []:
        bare = split_brackets(label)[0]
        if keyword(bare).removeprefix("unnamed").rstrip("0123456789") not in NOTES:
            hint = suggestion(bare.replace(" ", "_"), absent) or "call it notes if that is meant"
            reading.warnings.append(Fault(f"is not read; {hint}", title, row, label))
    return fields, fatal
