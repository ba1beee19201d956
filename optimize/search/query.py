"""What every label search is asked, and how closely it compares. All amounts are per TEU."""

from typing import NamedTuple

from .backend import Array

NOISE = 1e-14
"""Relative error of a sum. A label no more than this worse than another is no worse."""

CLEAR = 1e-9
"""A label better by this share ends in a strictly better point, so reliability need not break a tie."""


class Query(NamedTuple):
    """One order at one level. A rate of zero switches its end of the window off."""

    origin: int
    destination: int
    least_reliability: float
    link_reliability: Array
    transfer_reliability: Array
    transfer_cost: Array
    transfer_hours: Array
    transfer_kg: Array
    opens_h: float
    closes_h: float
    storage_rate: float
    penalty_rate: float
    safe_storage_rate: float
    """At most the storage rate, and no step costs less than this per hour."""
    resolution: float

    def on_transfers(self, rows: Array) -> "Query":
        """With these rows as its transfers. Not for use in a kernel."""
        return self._replace(
            transfer_reliability=self.transfer_reliability[rows],
            transfer_cost=self.transfer_cost[rows],
            transfer_hours=self.transfer_hours[rows],
            transfer_kg=self.transfer_kg[rows],
        )


def window_cost(query: Query, hours: float) -> float:
    early, late = max(0.0, query.opens_h - hours), max(0.0, hours - query.closes_h)
    return query.storage_rate * early + query.penalty_rate * late
