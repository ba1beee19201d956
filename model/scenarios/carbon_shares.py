"""Stand-ins for a network whose modes pay different carbon prices.

The engines know cost and emissions alone. Each stand-in folds the prices into one of those two, and keeps the numbers
of all rides, so a route found there can be priced on the network itself.
"""

from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..network import Network, Terms, Transfers
from ..rates import with_surcharge

_by_charged_kg: WeakKeyDictionary[Network, Network] = WeakKeyDictionary()


def by_charged_kg(network: Network) -> Network:
    """Each kg counts by the share of the price that it pays. The corners of a front are then exact at every price."""
    shares = network.carbon_shares
    if shares is None:
        return network

    def weighted(links: Terms) -> Terms:
        share, whole = shares.by_mode[links.mode, None], links.emission_kg_per_teu
        return replace(
            links,
            emission_kg_per_teu_km=share * links.emission_kg_per_teu_km,
            emission_kg_per_teu=None if whole is None else share * whole,
        )

    if network not in _by_charged_kg:
        transfers = network.given_transfers
        _by_charged_kg[network] = replace(
            network,
            terms=weighted(network.terms),
            given_transfers=replace(transfers, emission_kg_per_teu=shares.general * transfers.emission_kg_per_teu),
            carbon_shares=None,
        )
    return _by_charged_kg[network]


def as_solved(network: Network, price_per_tonne: float) -> tuple[Network, float]:
    """A network and one price for every tonne, at which each route has the same total as here.

    With a price per mode the charge goes into the rates. Emissions stay what they are, so that a cap on them holds.
    """
    shares = network.carbon_shares
    if shares is None:
        return network, price_per_tonne

    def charged(steps: Any) -> Any:
        share = shares.general if isinstance(steps, Transfers) else shares.by_mode[steps.mode]
        return with_surcharge(steps, np.asarray(price_per_tonne / 1000 * share * steps.expected_kg_per_teu))

    terms, transfers = charged(network.terms), charged(network.given_transfers)
    return replace(network, terms=terms, given_transfers=transfers, carbon_shares=None), 0.0
