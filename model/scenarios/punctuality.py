"""What a change does to how often legs are on time, and to how late they are otherwise."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Mask
from ..network import Network, Terms
from .scenario import Change

DELAY_SUBJECTS = ("on_time", "delay")


def with_column_for(network: Network, change: Change) -> Network:
    """A study that gave no delays has them from then on, on all days."""
    name = "on_time" if change.subject == "on_time" else "delay_h"
    if getattr(network.terms, name) is not None:
        return network

    def widened(terms: Terms) -> Terms:
        column: dict[str, Any] = {name: np.full(len(terms), np.nan)}
        return replace(terms, **column)

    return network.with_steps(widened, lambda transfers: transfers)


def changed_delays(terms: Terms, chosen: Mask, change: Change) -> dict[str, Any]:
    """A share stays within 0 and 100%, and a delay stops at 0."""
    if change.subject == "on_time":
        assert terms.on_time is not None
        return {"on_time": np.clip(change.of(np.nan_to_num(terms.on_time[chosen], nan=1.0)), 0.0, 1.0)}
    assert terms.delay_h is not None
    before = terms.delay_h[chosen]
    return {"delay_h": np.maximum(change.of(before if change.how == "percent" else np.nan_to_num(before)), 0.0)}


def lacks_delay(network: Network) -> bool:
    """Whether some leg may be late, and nothing says by how much."""

    def lacks(terms: Terms) -> bool:
        if terms.on_time is None:
            return False
        unknown = True if terms.delay_h is None else np.isnan(terms.delay_h)
        return bool(((terms.on_time < 1) & unknown & network.in_use[: len(terms)]).any())

    return any(map(lacks, (network.terms, *(period.links for period in network.periods))))
