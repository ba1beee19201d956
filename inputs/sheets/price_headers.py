"""Columns that each hold the rate, or the number, of one kind of box, such as `40HC (USD)`."""

import re
from collections.abc import Sequence

from ...model.boxes import kind_named
from ..cells.boxes import split_box
from ..cells.units import Unit, parse_unit
from ..cells.words import words_of
from ..schema import KIND_COLUMN, RATES, Table
from .headers import Found, Header

_PRICE_WORDS = re.compile(r"(?<![a-z])(amounts?|rates?|prices?|costs?|tariffs?|freight|value|all[ _-]in)(?![a-z])")
_COUNT_WORDS = re.compile(r"((box(es)?|containers?|quantity|qty|number|no|of)( |$))*")
_PARTS = {("money", 1), ("volume", -1), ("boxes", -1), ("orders", -1)}


def with_kinds_named(found: Sequence[Found], table: Table, currency: str) -> Sequence[Found]:
    """A links table keeps its released columns, unless it has a `box`, or kinds that those cannot tell apart."""
    if table.name == "orders":
        return _with_counts_by_kind(found)
    if table.name not in (RATES.name, "links"):
        return found
    priced = {
        at: header
        for at, (label, _, cells) in enumerate(found)
        if (header := price_header(label, currency)) and (table is RATES or any(cell != "" for cell in cells))
    }
    kinds = [kind_named(header.note) for header in priced.values() if header.note]
    has_box = any(header and header.name == "box" and any(cells) for _, header, cells in found)
    if table.name == "links" and not has_box:
        if len({kind.feet for kind in kinds if kind.is_ordinary}) == len(kinds):
            return found
        priced = {at: header for at, header in priced.items() if header.note}
    columns, count = list(found), 0
    for at, header in priced.items():
        label, released, cells = found[at]
        if header.note:
            columns[at], count = (label, header._replace(name=f"{KIND_COLUMN}{count}"), cells), count + 1
        elif table.name != "links" or not released or released.name != "cost_per_order":
            columns[at] = label, header, cells
    return columns


def _with_counts_by_kind(found: Sequence[Found]) -> list[Found]:
    """An order's number of 40HC or 40RF boxes. One under a bare length keeps its released column."""
    columns, count = list(found), 0
    for at, (label, header, cells) in enumerate(found):
        box, rest = split_box(label)
        is_bare = box and box.kind == f"{box.feet} ft" and box.box.is_ordinary
        is_count = header is None or header.name.startswith("boxes_")
        if box and not is_bare and is_count and _COUNT_WORDS.fullmatch(" ".join(words_of(rest))):
            columns[at], count = (label, Header(f"{KIND_COLUMN}{count}", True, Unit(), box.kind, ""), cells), count + 1
    return columns


def price_header(label: str, currency: str) -> Header | None:
    """Its note is the kind of box, if it names one."""
    box, rest = split_box(label)
    rest, words = _PRICE_WORDS.subn(" ", rest)
    unit = parse_unit(rest, currency) if box or words else None
    if unit is None or not unit.sizes.keys() <= _PARTS:
        return None
    return Header("amount", label.lower() == "amount", Unit(unit.sizes, unit.currency), box.kind if box else "", "")
