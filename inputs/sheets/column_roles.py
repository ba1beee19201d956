"""Pairs a table's columns with what their headers mean, and accounts for each column that is left over."""

import re
from collections.abc import Sequence
from typing import Any

from ...model.errors import Bearing, Fault, InputError
from ..cells.numerals import parse_numeral
from ..cells.units import Unit, parse_unit
from ..cells.words import keyword, name_key, quoted, suggestion, text_of, words_of
from ..reading import Reading
from ..schema import KIND_COLUMN, Table
from .bearings import bearing_of
from .headers import Found, Header, split_brackets
from .price_headers import with_kinds_named
from .sheet import NO, Field
from .split_moments import with_times_joined

NOTES = frozenset(["note", "notes", "remark", "remarks", "comment", "comments", "description", "help", "index"])
_TERMS = re.compile(
    r"cost|price|tarif|charge|levy|zuschlag|toeslag|supplement|discount|rebate|rabatt|preis|prijs|prix|prezzo|kosten|"
    r"fuel|diesel|bunker|demurrage|detention|storage|penalt|waiting|handling|valid|expir|depart|arriv|clos|cut ?off|"
    r"time ?zone|capacit|\b(rates?|fees?|tolls?|maut|tax(es)?|vat|dut(y|ies)|baf|caf|thc|ets|isps|lss|pss|eur|"
    r"usd|margin|markup|days?|etd|eta|frequency|free|one way|cancell?ed|suspended|reefer|hazardous|imo|dg)\b"
)
_IDENTIFIERS = re.compile(
    r"\b(id|no|nr|num|number|code|ref|reference|zip|postcode|phone|tel|year|week|version|line|row|train|voyage)\b"
)


def fields_of(title: str, row: int, table: Table, found: Sequence[Found], reading: Reading) -> dict[str, Field]:
    """Raises InputError if a required column is missing, or two mean the same."""
    fields: dict[str, Field] = {}
    fatal, unread = [], []
    found = _with_feu_as_boxes(with_kinds_named(with_times_joined(found, table), table, reading.currency), table)
    # Our own name wins over a synonym: beside `from`, a column `source` holds notes.
    for at, (label, header, cells) in sorted(enumerate(found), key=lambda item: _distance(item[1][1])):
        taken = fields.get(header.name) if header else None
        optional_twin = header and header.loose and not table.column(header.name).required
        if header is None or (taken and (_distance(taken.header) < _distance(header) or optional_twin)):
            if any(cell != "" for cell in cells) or not cells:
                unread.append((at, label, cells))
        elif taken:
            fatal.append(Fault(f"means {header.name}, and so does {quoted(taken.label)}; keep one", title, row, label))
        else:
            fields[header.name] = Field(label, header, cells)
            problem = header.problem and f"the unit is refused: {header.problem}"
            if problem := problem or reading.currency_clash(header.unit.currency):
                reading.fault(problem, title, row, label)
    if "currency" in fields and table.column("currency").newer:
        clashes = map(reading.currency_clash, dict.fromkeys(map(text_of, fields["currency"].cells)))
        reading.faults += [Fault(clash, title, row, fields["currency"].label) for clash in clashes if clash]
    for column in table.columns:
        if column.required and fields.keys().isdisjoint((column.name, *column.instead)):
            hint = suggestion(column.name, (label for _, label, _ in unread)).replace("did you mean", "is it")
            if hint and column.unit:
                hint += f" It must then hold {column.unit}."
            fatal.append(Fault(f"the column {column.name!r} is missing" + (f"; {hint}" if hint else ""), title, row))
    if fatal:
        raise InputError(fatal)
    absent = [name for column in table.columns for name in column.names if name not in fields]
    for at, label, cells in unread:
        bare = split_brackets(label)[0]
        key, texts = re.sub(r"^unnamed|\d+$", "", keyword(bare)), dict.fromkeys(filter(None, map(text_of, cells)))
        if problem := _unit_column_problem(key, list(texts), reading):
            reading.fault(problem, title, row, label)
        elif key and key not in NOTES:
            close = suggestion(bare.replace(" ", "_"), absent, 0.8)
            hint = close or "call it notes if that is meant"
            bearing = _bearing(table, fields, label, cells, bool(close))
            units = (table.column(name).unit for name in absent if f"{name!r}?" in hint)
            hint += "".join(f" It must then hold {unit}." for unit in units if unit)
            reading.warn(f"is not read; {hint}", title, row, label, bearing=bearing)
        elif not key and texts and (at or not all(map(str.isdigit, texts))):  # Digits in front number the rows.
            message = f"has no header, so its values, such as {quoted(next(iter(texts)))}, are not read"
            bearing = _bearing(table, fields, "", cells, False)
            reading.warn(message, title, row, f"{at + 1} from the left", bearing=bearing)
    return fields


def speaks_of_terms(text: str) -> bool:
    """Whether it mentions a charge, or a condition on which a price depends."""
    return bool(_TERMS.search(" ".join(words_of(text))) or re.search("[$€£%]", text))


def _bearing(table: Table, fields: dict[str, Field], label: str, cells: Sequence[Any], is_ours: bool) -> Bearing | None:
    """An unread column may change a price if it is called like a charge or a condition, or nearly like one of ours, or
    holds amounts that its header does not call identifiers."""
    is_identifier = _IDENTIFIERS.search(" ".join(words_of(label)))
    texts = {text for text in map(text_of, set(cells)) if name_key(text) not in NO and text.strip("0.,%")}
    if table.name == "rates" and re.search("(?i)time|transit|days", label):
        return None
    if not is_ours and not speaks_of_terms(label):
        if table.name not in ("links", "departures", "modes", "transfers", "rates") or is_identifier:
            return None
        if not any(one and parse_unit(one.unit) is not None for one in map(parse_numeral, texts)):
            return None
    rows = [index for index, cell in enumerate(cells) if cell != "" and text_of(cell) in texts]
    blank = ("",) * len(cells)
    return bearing_of(table, lambda name: fields[name].cells if name in fields else blank, rows) if rows else None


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
    by_kind = any(header and header.name.startswith(KIND_COLUMN) for _, header, _ in found)
    if len(feu) != 1 or (len(sized) == 1 and not by_kind):
        return found
    [(at, header)] = feu
    money = Unit({part: size for part, size in header.unit.sizes.items() if part[0] == "money"}, header.unit.currency)
    return [*found[:at], (found[at][0], header._replace(name=by_feet[40], unit=money), found[at][2]), *found[at + 1 :]]


def _unit_column_problem(key: str, texts: Sequence[str], reading: Reading) -> str:
    """Rate sheets often give the currency or the unit in a column of its own."""
    if key in ("currency", "curr", "ccy"):
        clashes = list(filter(None, map(reading.currency_clash, texts)))
        foreign = [] if clashes else [text for text in texts if reading.exchange(text)[0]]
        unread = [
            f"says {quoted(text)}, but is not read in this table; put the currency in the header or the cell"
            for text in foreign
        ]
        return next(iter(clashes + unread), "")
    loads = [text for text in texts if re.search(r"(?i)feu|ffe|40|container|box|truck|wagon|ton|mile|kg", text)]
    if key in ("unit", "units", "uom", "per", "basis") and loads:
        return f"says {quoted(loads[0])}, but a column of units is not read; put the unit in the header or the cell"
    return ""
