"""Rates per box, per order and at least, which links, departures and transfers can all have."""

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.rates import PER_40, PER_ORDER
from ...sheets.sheet import Sheet

_COLUMNS = ("cost_per_20", "cost_per_40", "cost_per_order", "minimum_cost")


def read_charges(sheet: Sheet) -> Floats | None:
    """As `model.rates` has them; None where the table has none."""
    if sheet.fields.keys().isdisjoint(_COLUMNS):
        return None
    charges = np.column_stack([sheet.numbers(column) for column in _COLUMNS])
    return None if np.isnan(charges).all() else charges


def has_box_rate(charges: Floats | None, rows: int) -> Mask:
    return np.zeros(rows, np.bool_) if charges is None else np.asarray(~np.isnan(charges[:, : PER_40 + 1]).all(axis=1))


def with_flat_prices(cost_per_teu: Floats, charges: Floats | None) -> Floats:
    """A charge per order with no rate beside it is the whole price."""
    if charges is None:
        return cost_per_teu
    flat = np.isnan(cost_per_teu) & ~has_box_rate(charges, len(charges)) & ~np.isnan(charges[:, PER_ORDER])
    return np.where(flat, 0.0, cost_per_teu)


def overlaid(own: Floats | None, usual: Floats | None) -> Floats | None:
    """Value by value."""
    return usual if own is None else own if usual is None else np.where(np.isnan(own), usual, own)


def doubt_inherited_box_rates(sheet: Sheet, rows: Mask, whose: str) -> None:
    """`rows` have a rate per TEU of their own, and take a rate per box from elsewhere."""
    for index in np.flatnonzero(rows).tolist():
        message = (
            f"does not hold for boxes, which pay {whose} rates per box; give this row its own if that is not meant"
        )
        sheet.warn(index, "cost_per_teu", message, bears=True)


def doubt_blank_box_rates(sheet: Sheet, own: Floats, in_force: Floats | None, on_tariff: Mask, group: Ints) -> None:
    """A box rate may have been forgotten where the row has the other size's, or its `group` has rows with this one."""
    assert in_force is not None
    for at, feet in enumerate((20, 40)):
        given = ~np.isnan(own[:, at])
        expected = np.isin(group, group[given]) | (has_box_rate(own, len(own)) & given.any())
        column = f"cost_per_{feet}"
        for index in np.flatnonzero(sheet.blank(column, expected & on_tariff & np.isnan(in_force[:, at]))).tolist():
            message = f"is empty, though other rows have this rate, so a {feet} ft box pays the mode's tariff here"
            sheet.warn(index, column, message, bears=True, feet=feet)
