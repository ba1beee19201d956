"""Carbon prices that hold for some steps only. All that they set is each step's `charged_share`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..network import Network, Period
from ..rates import Steps
from .reaching import cut_to_days, reached_on_demand, reached_rows, reaches_transfers
from .scenario import Change, ChangeError

_ROUNDING = 1e-9


class NarrowedPrice(NamedTuple):
    place: int
    """Among the scenario's changes."""
    change: Change
    general: float
    """As it stood when the row came. A step with no price of its own yet starts from that."""


class Priced(NamedTuple):
    network: Network
    leading: float
    """The general price, or where there is none, the highest."""
    highest: float


def with_prices(network: Network, rows: Sequence[NarrowedPrice], general: float, is_in_use: bool) -> Priced:
    """With `is_in_use`, only the CO2 of fuel in use is charged."""
    for row in rows:
        network = cut_to_days(network, row.change)
    reach = [(reached_on_demand(network, row.change), reached_rows(network, row.change)) for row in rows]

    def prices(count: int, chosen: Sequence[Mask | bool]) -> Floats:
        own = np.full(count, np.nan)
        for row, mask in zip(rows, chosen, strict=True):
            own = np.where(mask, row.change.of(np.where(np.isnan(own), row.general, own)), own)
            if (own < -_ROUNDING).any():
                raise ChangeError(row.place, f"would take the price below zero, to {np.nanmin(own):.6g}")
        return np.where(np.isnan(own), general, np.maximum(own, 0.0))

    def on(day: int | None, transfers: int) -> tuple[Floats, Floats]:
        """Of the links on demand and the transfers, for an order that is ready on this day; None for any other."""
        holds = [not row.change.is_dated if day is None else row.change.holds_on(day) for row in rows]
        return (
            prices(len(network.links), [links & held for (links, _), held in zip(reach, holds, strict=True)]),
            prices(transfers, [held and reaches_transfers(row.change) for row, held in zip(rows, holds, strict=True)]),
        )

    of_links, of_transfers = on(None, len(network.given_transfers))
    of_terms = np.append(of_links, prices(len(network.timetable or ()), [departures for _, departures in reach]))
    by_period = [on(period.first_day, len(period.transfers)) for period in network.periods]
    every = np.concatenate([[general], of_terms, of_transfers, *(one for pair in by_period for one in pair)])
    leading = float(general or every.max())
    if not is_in_use and (every == general).all():
        return Priced(network, leading, leading)

    def charged(steps: Steps, own: Floats) -> Steps:
        share = own / leading if leading else np.ones(len(own))
        return replace(steps, charged_share=share * np.nan_to_num(steps.in_use_share) if is_in_use else share)

    periods = tuple(
        Period(period.first_day, charged(period.links, links), charged(period.transfers, transfers))
        for period, (links, transfers) in zip(network.periods, by_period, strict=True)
    )
    terms, given = charged(network.terms, of_terms), charged(network.given_transfers, of_transfers)
    return Priced(replace(network, terms=terms, given_transfers=given, periods=periods), leading, float(every.max()))


def lacks_share(network: Network) -> bool:
    """Whether, on any day, a step emits whose share of fuel supply is not known."""
    days = [network.on_day(period.first_day) for period in network.periods]
    return any(
        np.isnan(one.terms.in_use_share[one.in_use]).any() or np.isnan(one.given_transfers.in_use_share).any()
        for one in (network, *days)
    )
