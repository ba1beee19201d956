"""In a table of alternatives: which column names them, which only number them, and what a cell's amount is."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ..cells.numerals import CellError, Numeral, parse_numeral
from ..cells.units import Unit, parse_unit
from ..cells.values import Shown, Unreadable
from ..cells.words import is_date_or_time, keyword, text_of, words_of
from ..sheets.headers import split_brackets


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


NAME_WORDS = _words(
    "name option alternative route carrier supplier offer vendor provider forwarder haulier bidder company lane "
    "candidate scenario variant anbieter lieferant spediteur"
)
_ID_WORDS = _words(
    "id ids no nr num number code ref reference key index idx row rowid rownum rownames pos position serial seq "
    "sequence identifier sku uid nummer"
)
_COUNTERS = _words("sn sno sr srno slno item line lfd lfdnr level0 序号 编号")
_MEASURES = _words(
    "cost costs price rate time hours days transit distance co2 emissions transfers stops changes transshipments "
    "score rating quality service reliability risk delay margin profit capacity priority"
)


def says_name(label: str) -> bool:
    """As "Supplier name" does, but not "Cost per route"."""
    words = words_of(label)
    return not NAME_WORDS.isdisjoint(words[-1:]) and (words[-1] == "name" or not {"per", *_MEASURES} & {*words})


def says_id(label: str) -> bool:
    """As "Supplier ID", "Offer no." and "#" do, but neither "No. of stops" nor "Transfers no."."""
    bare = split_brackets(label)[0] or label
    words, key = words_of(bare), keyword(bare)
    if not words or key in _COUNTERS or bare.lower() == "n°" or re.fullmatch(r"unnamed\d*|\w+nummer", key):
        return True
    if words[-1] in ("id", "code") or words[0] == "id":
        return True
    ending = words[-1] in _ID_WORDS or bare.endswith("#")
    if words[-1] in ("index", "position") and len(words) > 1:  # A safety index is a measure.
        ending = words[-2] in NAME_WORDS | {"row"}
    joined = any(key.removeprefix(owner) in _ID_WORDS for owner in NAME_WORDS)
    return joined or (ending and (_MEASURES - {"service"}).isdisjoint(words))


def says_measure(label: str) -> bool:
    unit = parse_unit(split_brackets(label)[1])
    return not _MEASURES.isdisjoint(words_of(label)) or bool(unit and unit.sizes)


def whole_numbers(cells: Sequence[Any]) -> list[int]:
    """Nothing unless every cell is one, with no sign or unit."""
    numbers = []
    for cell in cells:
        if not (digits := re.fullmatch(r"(\d{1,18})(?:\.0?)?", text_of(cell) + getattr(cell, "unit", ""))):
            return []
        numbers.append(int(digits[1]))
    return numbers


def counts_rows(numbers: list[int]) -> bool:
    """1, 2, 3 in any order, since the table may have been sorted; or 101, 102, 103 as they stand."""
    ordered = sorted(numbers) if min(numbers, default=0) <= 1 else numbers
    return len(numbers) > 1 and all(later == earlier + 1 for earlier, later in pairwise(ordered))


def is_code(cell: Any) -> bool:
    """S1, M 2 and FR3 are names, though s, m and fr are units."""
    return isinstance(cell, str) and bool(re.fullmatch(r"[^\W\d]+[-.]?\d+\w*|[^\W\d元] \d+", cell.strip()))


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        numeral = parse_numeral(cell)
        return bool(numeral and (not numeral.unit or (parse_unit(numeral.unit) and not is_code(cell))))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def amount(cell: Any) -> tuple[Numeral, Unit]:
    if isinstance(cell, Unreadable):
        raise CellError(cell.why)
    if isinstance(cell, Shown) and cell.problem:
        raise CellError(cell.refusal())
    numeral = None if is_date_or_time(cell) or ":" in str(cell) else parse_numeral(str(cell))
    if numeral and not isinstance(cell, str):
        numeral = Numeral(float(cell), float(cell), cell.unit if isinstance(cell, Shown) else "")
    unit = numeral and parse_unit(numeral.unit)
    if unit is None and isinstance(cell, Shown) and cell.unit:
        raise CellError(cell.refusal(f"is formatted with {cell.unit!r}, which is not a known unit"))
    # EUR900 is an amount all the same.
    if is_code(cell) and not (unit and unit.currency and (len(unit.currency) > 2 or not cell[:2].isupper())):
        raise CellError("is not a number; if the column holds codes, call it notes")
    if numeral is None or unit is None:
        raise CellError("is not a number" if text_of(cell) else "is empty; every alternative needs every value")
    return numeral, unit
