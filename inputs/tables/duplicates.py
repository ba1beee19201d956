"""Rows that say the same thing twice."""

from typing import Any

import numpy as np

from ...model.arrays import Floats, Ints, Mask
from ..cells.words import Names
from ..sheets.sheet import Sheet


def with_reverses(first: Ints, second: Ints, two_way: Mask) -> tuple[Ints, Ints, Ints]:
    """Each row and then, if it is two-way, its reverse: the row it comes from, and its two ends."""
    row = np.repeat(np.arange(len(first), dtype=np.int32), 1 + (two_way & (first != second)))
    reverse = np.zeros(len(row), np.bool_)
    reverse[1:] = row[1:] == row[:-1]
    return row, np.where(reverse, second[row], first[row]), np.where(reverse, first[row], second[row])


def first_of_each(
    sheet: Sheet,
    row: Ints,
    keys: list[Ints],
    values: Floats,
    what: str,
    advice: str = "keep one",
    may_repeat: bool = False,
) -> Mask:
    """Marks the first entry of each key. A repeat whose `values` (by sheet row) differ is a fault.

    An entry with a negative key names something unknown, has been reported, and is left out.
    """
    known = np.flatnonzero(np.all([key >= 0 for key in keys], axis=0))
    order = known[np.lexsort([key[known] for key in keys])]
    repeats = np.zeros(len(order), np.bool_)
    repeats[1:] = np.all([key[order[1:]] == key[order[:-1]] for key in keys], axis=0)
    firsts = order[np.maximum.accumulate(np.where(repeats, 0, np.arange(len(order))))]
    later, earlier = row[order[repeats]], row[firsts[repeats]]
    same: Any = np.isclose(values[later], values[earlier], rtol=1e-12, atol=0, equal_nan=True).all(axis=1)
    for index, original, agrees in sorted(set(zip(later.tolist(), earlier.tolist(), same.tolist(), strict=True))):
        if agrees and not may_repeat:
            sheet.warn(index, None, f"repeats the {what} of row {sheet.rows[original]}, and is counted once")
        elif not agrees:
            sheet.fault(
                index, None, f"gives the {what} of row {sheet.rows[original]} again with other values; {advice}"
            )
    keep = np.zeros(len(row), np.bool_)
    keep[order[~repeats]] = True
    return keep


def by_name(sheet: Sheet, column: str, names: Names, values: Floats) -> tuple[Ints, Mask]:
    """Each row's name, and the rows that are the first of theirs."""
    index = sheet.indices(column, names, column, "known")
    return index, first_of_each(sheet, np.arange(len(sheet), dtype=np.int32), [index], values, column)
