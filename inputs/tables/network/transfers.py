"""The transfers table: changes of mode, and handling at the ends."""

from dataclasses import replace

import numpy as np

from ....model.arrays import Ints
from ....model.network import ENDS, EVERYWHERE, Transfers
from ....model.rate_sheet import Source
from ...cells.words import Names
from ...sheets.sheet import Sheet
from ..doubts import doubt_gaps
from ..duplicates import first_of_each, with_reverses
from ..rates.on_network import filled_rates
from ..vocabulary import MODE_PLACE, NODE_PLACE
from .charges import doubt_inherited_box_rates, has_box_rate, read_charges


def read_transfers(
    sheet: Sheet, nodes: Names, modes: Names
) -> tuple[Transfers, dict[tuple[int, int, int], tuple[Source, int]]]:
    """With where each was typed, as `Sources.transfers`."""
    first, second = _transfer_modes(sheet, modes)
    at = sheet.indices("node", nodes, "node", NODE_PLACE)
    place = np.where(sheet.blank("node", at < 0), 0, np.where(at < 0, -1, at + 1))
    amounts = map(sheet.numbers, ("cost_per_teu", "fixed_hours", "minutes_per_teu"))
    charges = read_charges(sheet)
    given = np.column_stack(
        [*amounts, sheet.fuzzy("capacity"), sheet.fuzzy("emission"), *([] if charges is None else [charges])]
    )
    row, arriving, leaving = with_reverses(first, second, sheet.flags("two_way"))
    origin, destination = len(modes.spellings), len(modes.spellings) + 1  # The opposite of loading is unloading.
    arriving, leaving = np.minimum(arriving, origin), np.where(leaving == origin, destination, leaving)
    advice = "keep one (a two-way row also gives the opposite change)"
    supply = sheet.numbers("fuel_supply")
    keep = first_of_each(
        sheet, row, [place[row], arriving, leaving], np.column_stack([given, supply]), "transfer", advice
    )
    node, arriving, leaving, values = at[row[keep]], arriving[keep], leaving[keep], given[row[keep]]

    pairs, pair = np.unique(arriving.astype(np.int64) * (destination + 1) + leaving, return_inverse=True)
    general = np.full((len(pairs), values.shape[1]), np.nan)
    general[pair[node == EVERYWHERE]] = values[node == EVERYWHERE]
    inherits = ~np.isnan(values[:, 0]) & (np.isnan(values[:, 9:11]) & ~np.isnan(general[pair, 9:11])).any(axis=1)
    doubt_inherited_box_rates(sheet, np.isin(np.arange(len(sheet)), row[keep][inherits]), "the general row's")
    values = np.where(np.isnan(values), general[pair], values)
    charges = None if charges is None else values[:, 9:]
    by_box, charged = has_box_rate(charges, len(values)), ~np.isnan(values[:, 9:]).all(axis=1)
    own_rate_only = (node == EVERYWHERE) | ~np.isin(pair, pair[node == EVERYWHERE])
    open_changes = row[keep][own_rate_only & (arriving != leaving) & (values[:, 5] != 0) & ~charged]
    doubt_gaps(sheet, "cost_per_teu", given[:, 0], np.isin(np.arange(len(sheet)), open_changes))
    capacity = np.where(np.isnan(values[:, 3:6]), np.inf, values[:, 3:6])
    cost = np.where(by_box, values[:, 0], np.nan_to_num(values[:, 0]))
    values = np.nan_to_num(values)
    found = Transfers(node, arriving, leaving, cost, values[:, 1], values[:, 2], capacity, values[:, 6:9], charges)
    supply, usual = supply[row[keep]], np.full(len(pairs), np.nan)
    usual[pair[node == EVERYWHERE]] = supply[node == EVERYWHERE]
    if not np.isnan(supply).all():
        found = replace(found, fuel_supply=np.where(np.isnan(supply), usual[pair], supply))
    keys = zip(node.tolist(), arriving.tolist(), leaving.tolist(), strict=True)
    typed = zip(row[keep].tolist(), filled_rates(sheet)[row[keep]].tolist(), strict=True)
    return found, {
        key: (Source(sheet.title, sheet.rows[at]), filled) for key, (at, filled) in zip(keys, typed, strict=True)
    }


def _transfer_modes(sheet: Sheet, modes: Names) -> tuple[Ints, Ints]:
    """The ends count after the modes, as in `Network.transfer_modes`. A mode of the same name wins."""
    known = Names(modes.spellings, (end for end in ENDS if modes.index(end) < 0))
    end_at = [len(modes.spellings) + ENDS.index(name) for name in known.spellings[len(modes.spellings) :]]
    number = np.array([*range(len(modes.spellings)), *end_at, -1], np.int32)
    first, second = (number[sheet.indices(column, known, "mode", MODE_PLACE)] for column in ("from_mode", "to_mode"))
    origin, destination = len(modes.spellings), len(modes.spellings) + 1
    for index in np.flatnonzero((first == destination) | (second == origin) | (first + second > 2 * origin)).tolist():
        sheet.fault(index, None, "handling at the ends goes from origin to a mode, or from a mode to destination")
        first[index] = -1
    return first, second
