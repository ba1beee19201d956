"""Pairs a table's columns with what their headers mean, and accounts for each column that is left over."""

import re
from collections.abc import Sequence

from ...model.errors import Fault, InputError
from ..cells.words import keyword, quoted, suggestion, text_of
from ..reading import Reading
from ..schema import Table
from .headers import Found, split_brackets
from .sheet import Field
from .split_moments import with_times_joined

NOTES = frozenset(["note", "notes", "remark", "remarks", "comment", "comments", "description", "help", "index"])


def fields_of(title: str, row: int, table: Table, found: Sequence[Found], reading: Reading) -> dict[str, Field]:
    """Raises InputError if a required column is missing, or two mean the same."""
    fields: dict[str, Field] = {}
    fatal, unread = [], []
    found = with_times_joined(found, table)
    # Our own name wins over a synonym: beside `from`, a column `source` holds notes.
    for at, (label, header, cells) in sorted(enumerate(found), key=lambda item: not (item[1][1] and item[1][1].exact)):
        taken = fields.get(header.name) if header else None
        if header is None or (taken and taken.header.exact and not header.exact):
            unread += [(at, label, cells)] * (any(cell != "" for cell in cells) or not cells)
        elif taken:
            fatal.append(Fault(f"means {header.name}, and so does {quoted(taken.label)}; keep one", title, row, label))
        else:
            fields[header.name] = Field(label, header, cells)
            problem = header.problem and f"the unit is refused: {header.problem}"
            if problem := problem or reading.currency_clash(header.unit.currency):
                reading.faults.append(Fault(problem, title, row, label))
    for column in table.columns:
        if column.required and column.name not in fields:
            hint = suggestion(column.name, (label for _, label, _ in unread)).replace("did you mean", "is it")
            fatal.append(Fault(f"the column {column.name!r} is missing" + f"; {hint}" * bool(hint), title, row))
    if fatal:
        raise InputError(fatal)
    absent = [name for column in table.columns for name in column.names if name not in fields]
    for at, label, cells in unread:
        bare = split_brackets(label)[0]
        key, texts = re.sub(r"^unnamed|\d+$", "", keyword(bare)), dict.fromkeys(filter(None, map(text_of, cells)))
        if problem := _unit_column_problem(key, list(texts), reading):
            reading.faults.append(Fault(problem, title, row, label))
        elif key and key not in NOTES:
            hint = suggestion(bare.replace(" ", "_"), absent, 0.8) or "call it notes if that is meant"
            reading.warnings.append(Fault(f"is not read; {hint}", title, row, label))
        elif (
            not key and texts and (at or not all(map(str.isdigit, texts)))
        ):  # A first column of digits counts the rows.
            message = f"has no header, so its values, such as {quoted(next(iter(texts)))}, are not read"
            reading.warnings.append(Fault(message, title, row, f"{at + 1} from the left"))
    return fields


def _unit_column_problem(key: str, texts: Sequence[str], reading: Reading) -> str:
    """Rate sheets often give the currency or the unit in a column of its own."""
    if key in ("currency", "curr", "ccy"):
        return next(filter(None, map(reading.currency_clash, texts)), "")
    loads = [text for text in texts if re.search(r"(?i)feu|40|container|box|truck|wagon|ton|mile|kg", text)]
    if key in ("unit", "units", "uom", "per", "basis") and loads:
        return f"says {quoted(loads[0])}, but a column of units is not read; put the unit in the header or the cell"
    return ""
