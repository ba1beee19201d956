"""Pairs a table's columns with what their headers mean, and accounts for each column that is left over."""

import re
from collections.abc import Sequence

from ...model.errors import Fault, InputError
from ..cells.units import Unit
from ..cells.words import keyword, quoted, suggestion, text_of
from ..reading import Reading
from ..schema import Table
from .headers import Found, Header, split_brackets
from .sheet import Field
from .split_moments import with_times_joined

NOTES = frozenset(["note", "notes", "remark", "remarks", "comment", "comments", "description", "help", "index"])


def fields_of(title: str, row: int, table: Table, found: Sequence[Found], reading: Reading) -> dict[str, Field]:
    """Raises InputError if a required column is missing, or two mean the same."""
    fields: dict[str, Field] = {}
    fatal, unread = [], []
    found = _with_feu_as_boxes(with_times_joined(found, table), table)
    # Our own name wins over a synonym: beside `from`, a column `source` holds notes.
    for at, (label, header, cells) in sorted(enumerate(found), key=lambda item: _distance(item[1][1])):
        taken = fields.get(header.name) if header else None
        optional_twin = header and header.loose and not table.column(header.name).required
        if header is None or (taken and (_distance(taken.header) < _distance(header) or optional_twin)):
            unread += [(at, label, cells)] * (any(cell != "" for cell in cells) or not cells)
        elif taken:
            fatal.append(Fault(f"means {header.name}, and so does {quoted(taken.label)}; keep one", title, row, label))
        else:
            fields[header.name] = Field(label, header, cells)
            problem = header.problem and f"the unit is refused: {header.problem}"
            if problem := problem or reading.currency_clash(header.unit.currency):
                reading.faults.append(Fault(problem, title, row, label))
    for column in table.columns:
        if column.required and fields.keys().isdisjoint((column.name, *column.instead)):
            hint = suggestion(column.name, (label for _, label, _ in unread)).replace("did you mean", "is it")
            hint += f" It must then hold {column.unit}." * bool(hint and column.unit)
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
            units = (table.column(name).unit for name in absent if f"{name!r}?" in hint)
            hint += "".join(f" It must then hold {unit}." for unit in units if unit)
            reading.warnings.append(Fault(f"is not read; {hint}", title, row, label))
        elif (
            not key and texts and (at or not all(map(str.isdigit, texts)))
        ):  # A first column of digits counts the rows.
            message = f"has no header, so its values, such as {quoted(next(iter(texts)))}, are not read"
            reading.warnings.append(Fault(message, title, row, f"{at + 1} from the left"))
    return fields


def _distance(header: Header | None) -> int:
    return 3 if header is None else 0 if header.exact else 1 + header.loose


def _with_feu_as_boxes(found: Sequence[Found], table: Table) -> Sequence[Found]:
    """A rate or volume in FEU is converted to TEU, unless it stands beside one for TEU or for 20 ft boxes."""
    by_feet = {column.feet: column.name for column in table.columns}
    if not by_feet.keys() >= {20, 40}:
        return found
    in_teu = "teu" if by_feet[40] == "boxes_40" else "cost_per_teu"
    sized = [(at, header) for at, (_, header, _) in enumerate(found) if header and header.name in (in_teu, by_feet[20])]
    feu = [
        (at, header)
        for at, header in sized
        if any(kind == "volume" and size == 2 for (kind, _), size in header.unit.sizes.items())
    ]
    if len(feu) != 1 or len(sized) == 1:
        return found
    [(at, header)] = feu
    money = Unit({part: size for part, size in header.unit.sizes.items() if part[0] == "money"}, header.unit.currency)
    return [*found[:at], (found[at][0], header._replace(name=by_feet[40], unit=money), found[at][2]), *found[at + 1 :]]


def _unit_column_problem(key: str, texts: Sequence[str], reading: Reading) -> str:
    """Rate sheets often give the currency or the unit in a column of its own."""
    if key in ("currency", "curr", "ccy"):
        return next(filter(None, map(reading.currency_clash, texts)), "")
    loads = [text for text in texts if re.search(r"(?i)feu|ffe|40|container|box|truck|wagon|ton|mile|kg", text)]
    if key in ("unit", "units", "uom", "per", "basis") and loads:
        return f"says {quoted(loads[0])}, but a column of units is not read; put the unit in the header or the cell"
    return ""
