"""The rates table, and the rates that a links table carries by kind or by date, as one rate sheet."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.boxes import KINDS, Kind, kind_named
from ....model.network import Network, Terms
from ....model.rate_sheet import ANY, BASE_RATE, PER_BOX, PER_TEU, RateSheet, fitting
from ....model.rates import PER_20, PER_40
from ...cells.words import Names, keyword, quoted, text_of
from ...schema import KIND_COLUMN
from ...sheets.sheet import Sheet
from ..duplicates import with_reverses
from ..vocabulary import MODE_PLACE, Vocabulary
from .doors import number_doors
from .doubts import doubt_unfitted
from .entries import FIRST_DAY, LAST_DAY, Entries, read_entries, read_validity

UNKNOWN = -2
_BASE_NAMES = ("", "freight", "base", "bas", "baserate")
_LIKE_A_BASE = re.compile(r"(basic|base|ocean|sea|rail|road|barge)+freight|ofr|ocf|bof|frt|fracht|vracht")


class LinksOwn(NamedTuple):
    """What the links table's rows have typed, by row."""

    sheet: Sheet
    terms: Terms
    per_teu: Floats
    """NaN where it was not typed. 0 for a charge per order that is the whole price."""
    tariff: Floats
    is_timed: Mask


class _Rows(NamedTuple):
    """As `RateSheet` has them."""

    tail: Ints
    head: Ints
    mode: Ints
    service: Ints
    customer: Ints
    first_day: Ints
    last_day: Ints
    charge: Ints
    row: Ints


def dated_rows(links: Sheet, is_timed: Mask) -> Mask:
    """On a row with a time of departure, the dates are the timetable's."""
    undated = ~is_timed
    for name in links.fields.keys() & {"valid_from", "valid_to"}:
        undated = links.blank(name, undated)
    return ~is_timed & ~undated


def carries_rates(links: Sheet, is_timed: Mask) -> bool:
    """Whether the links table has rates that its released columns cannot hold."""
    by_kind = any(name == "amount" or name.startswith(KIND_COLUMN) for name in links.fields)
    return by_kind or bool(dated_rows(links, is_timed).any())


def read_rate_sheet(sheet: Sheet, links: LinksOwn, names: Vocabulary, places: Network) -> RateSheet | None:
    """Of `places`, only the nodes and the rules for doors are read."""
    is_carried = carries_rates(links.sheet, links.is_timed)
    if not len(sheet) and not is_carried:
        return None
    terms = links.terms
    row, tail, head = with_reverses(terms.tail, terms.head, links.sheet.flags("two_way") & ~links.is_timed)
    known = (tail >= 0) & (head >= 0) & (terms.mode[row] >= 0)
    row, ways = row[known], (tail[known], head[known], terms.mode[row[known]], terms.service[row[known]])
    customers, charges = Names(sheet.texts("customer")), _charges(sheet)
    of_rates, doors = _of_rates(sheet, ways, names, places, customers, charges)
    parts = [of_rates, _of_links(links, row, ways)] if is_carried else [of_rates]
    columns = {name: np.concatenate([part[name] for part in parts]).astype(parts[0][name].dtype) for name in parts[0]}
    codes = ["", *sorted(set(columns["currency"].tolist()) - {""})]
    columns["currency"] = np.array(list(map(codes.index, columns["currency"].tolist())), np.int32)
    return _in_order_of_precedence(
        RateSheet(
            **columns,
            customers=tuple(customers.spellings),
            charges=("", *charges.spellings),
            currencies=tuple(codes),
            titles=(sheet.title, links.sheet.title),
            doors=doors,
            door_numbers=tuple(range(len(places.nodes), len(places.nodes) + len(doors))),
        )
    )


def _charges(sheet: Sheet) -> Names:
    """The surcharges."""
    texts = sheet.texts("charge")
    base = {text for text in set(texts) if keyword(text) in _BASE_NAMES}
    charges = Names(text for text in texts if text not in base)
    for name in (name for name in charges.spellings if _LIKE_A_BASE.fullmatch(keyword(name))):
        message = f"{quoted(name)} is added as a surcharge; if it is the base rate, call it freight"
        sheet.warn(texts.index(name), "charge", message, bears=True)
    return charges


def charges_named(sheet: Sheet, network: Network) -> list[str]:
    """In a table of changes: each row's surcharge as the rates spell it; nothing for the base rates."""
    known, found = Names(network.rate_sheet.charges if network.rate_sheet is not None else ()), []
    for index, text in enumerate(sheet.texts("charge")):
        at = known.index(text)
        if at < 0 and keyword(text) not in _BASE_NAMES:
            sheet.bad_cell(
                index, "charge", f"is no surcharge of the rates table; {known.hint(text) or 'give it a row there'}"
            )
        found.append(known.spellings[at] if at >= 0 else "")
    return found


def _numbered(sheet: Sheet, name: str, known: Names) -> Ints:
    """A label will do, unless several share it."""
    texts, numbers = sheet.texts(name), {"": ANY}
    for text in set(texts) - {""}:
        meant = [text] if known.index(text) >= 0 else known.labelled(text)
        numbers[text] = known.index(meant[0]) if len(meant) == 1 else UNKNOWN
    return np.fromiter(map(numbers.__getitem__, texts), np.int32, len(texts))


def _of_rates(
    sheet: Sheet, ways: Sequence[Ints], names: Vocabulary, places: Network, customers: Names, charges: Names
) -> tuple[dict[str, np.ndarray], tuple[str, ...]]:
    """Also gives the doors that it names. A carrier's sheet holds many lanes that no link names. Their
    cells are not looked at."""
    tail, head = (_numbered(sheet, name, names.nodes) for name in ("from", "to"))
    mode, service = sheet.indices("mode", names.modes, "mode", MODE_PLACE), _numbered(sheet, "service", names.services)
    service += service >= 0
    named = np.stack([tail, head, mode, service])
    at_doors = number_doors(sheet, named, places, names.nodes)
    (tail, head), is_known, fits = named[:2], (named != UNKNOWN).all(axis=0), np.zeros(len(sheet), np.bool_)
    narrow = np.flatnonzero(is_known & (named[[0, 1, 3]] != ANY).any(axis=0))
    lanes, lane = np.unique(named[:, narrow], axis=1, return_inverse=True)
    fits[narrow] = np.isin(lane.ravel(), fitting(list(lanes), ways)[1])
    fits |= (named[[0, 1, 3]] == ANY).all(axis=0) | at_doors.fits
    doubt_unfitted(sheet, ~fits, named, ways, names)
    wanted = fits | (is_known & ((tail == ANY) | (head == ANY)))
    charge = np.maximum(_numbered(sheet, "charge", charges) + 1, BASE_RATE)
    entries = read_entries(sheet, np.flatnonzero(wanted).astype(np.int32), charge == BASE_RATE, PER_BOX)
    if not any(name.startswith(KIND_COLUMN) for name in sheet.fields) and "amount" in sheet.fields:
        sheet.report_empty("amount", sheet.blank("amount", wanted))
    days, customer = read_validity(sheet, wanted), _numbered(sheet, "customer", customers)
    rows = _Rows(tail, head, mode, service, customer, *days, charge, np.array(sheet.rows, np.int32))
    return _columns(rows, entries, False), at_doors.names


def _of_links(links: LinksOwn, row: Ints, ways: Sequence[Ints]) -> dict[str, np.ndarray]:
    """`ways` are the directed links, each from its `row`. A row with a time of departure keeps the released columns."""
    sheet, charges, every = links.sheet, links.terms.charges, np.ones(len(links.sheet), np.bool_)
    first, last = read_validity(sheet, ~links.is_timed)
    first, last = np.where(links.is_timed, FIRST_DAY, first), np.where(links.is_timed, LAST_DAY, last)
    parts = [read_entries(sheet, np.arange(len(sheet), dtype=np.int32), every, PER_TEU)]
    by_kind = np.isin(np.arange(len(sheet)), parts[0].place)
    per_teu = np.where(by_kind & sheet.blank("cost_per_teu", every), np.nan, links.per_teu)
    released = [("cost_per_teu", ANY, PER_TEU, per_teu)]
    if charges is not None:
        released += [("cost_per_20", Kind(20, "dry").number, PER_BOX, charges[:, PER_20])]
        released += [("cost_per_40", Kind(40, "dry").number, PER_BOX, charges[:, PER_40])]
    has_none = ~by_kind & np.all([np.isnan(amount) for *_, amount in released], axis=0)
    is_dated = (first > FIRST_DAY) | (last < LAST_DAY)
    released += [("", ANY, PER_TEU, np.where(has_none & is_dated, links.tariff, np.nan))]  # The dates limit the link.
    for name, kind, per, amount in released:
        at = np.flatnonzero(~np.isnan(amount) & ~links.is_timed).astype(np.int32)
        codes = [sheet.reading.converted.get((sheet.title, sheet.rows[index], name), "") for index in at.tolist()]
        parts.append(Entries(at, np.full_like(at, kind), np.full_like(at, per), amount[at], np.array(codes, object)))
    _doubt_blank_kinds(sheet, ~is_dated & np.isnan(per_teu) & ~np.isnan(links.tariff), links.terms.mode)
    entries = Entries.joined(parts)
    way, entry = fitting([entries.place], [row])
    none, rows = np.full(len(row), ANY, np.int32), np.array(sheet.rows, np.int32)[row]
    of_ways = _Rows(*ways, none, first[row], last[row], np.zeros_like(row), rows)  # type: ignore[call-arg]
    return _columns(of_ways, Entries._make(column[entry] for column in entries)._replace(place=way), True)


def _doubt_blank_kinds(sheet: Sheet, on_tariff: Mask, mode: Ints) -> None:
    for name, field in sheet.fields.items():
        if name.startswith(KIND_COLUMN) and (kind := kind_named(field.header.note)).is_ordinary and kind.type == "dry":
            blank = np.array([not text_of(cell) for cell in field.cells], np.bool_)
            for index in np.flatnonzero(blank & on_tariff & np.isin(mode, mode[~blank])).tolist():
                message = (
                    f"is empty, though other rows have this rate, so a {kind.feet} ft box pays the mode's tariff here"
                )
                sheet.warn(index, name, message, bears=True, feet=kind.feet)


def _columns(rows: _Rows, entries: Entries, is_links_own: bool) -> dict[str, np.ndarray]:
    columns = {name: column[entries.place] for name, column in rows._asdict().items()} | entries._asdict()
    return {"is_links_own": np.full(len(columns.pop("place")), is_links_own)} | columns


def _in_order_of_precedence(sheet: RateSheet) -> RateSheet:
    """Entries that can tie stand side by side."""
    nearness = np.array([*(1 if kind.type == "dry" else 2 for kind in KINDS), 0])[sheet.kind]
    keys = (
        sheet.charge,
        sheet.is_links_own,
        -sheet.customer,
        -sheet.narrowness,
        -nearness,
        sheet.kind,
        -sheet.first_day,
    )
    return sheet.take(np.lexsort((sheet.row, *keys[::-1])))
