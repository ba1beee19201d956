"""Emissions as a linear function of a few uncertain numbers.

A draw gives each mode one quantile, and all transfers one. A factor then lies some part of the way from its least to
its most, and that part is the same for all of a *group*: the steps with one quantile and one shape of triangle.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from .arrays import Floats, Ints
from .network import Network
from .route import Route

TRANSFERS = ""
"""Stands where a mode's name would."""
CRISP = -1


class Group(NamedTuple):
    mode: str
    peak: float
    """How far along its range a factor's likeliest value lies."""


def part_of_range(peak: Floats | float, quantiles: Floats) -> Floats:
    """How far along their range these quantiles of a triangle lie."""
    return np.where(quantiles < peak, np.sqrt(quantiles * peak), 1 - np.sqrt((1 - quantiles) * (1 - peak)))


class Spans(NamedTuple):
    """By step, in kg per TEU."""

    least: Floats
    width: Floats
    group: Ints
    charged_share: Floats


class Factors(NamedTuple):
    groups: tuple[Group, ...]
    terms: Spans
    transfers: Spans


class Linear(NamedTuple):
    """By route. Of the kg, column 0 is with all factors at their least, and the others are each group's width."""

    groups: tuple[Group, ...]
    cost: Floats
    emitted_kg: Floats
    charged_kg: Floats


_known: WeakKeyDictionary[Network, Factors] = WeakKeyDictionary()


def factors_of(network: Network) -> Factors:
    if network not in _known:
        terms, transfers, names = network.terms, network.transfers, (*network.modes, TRANSFERS)
        least, likely, most = np.vstack(
            [terms.fuzzy_kg(np.arange(len(terms), dtype=np.int32), 1.0), transfers.emission_kg_per_teu]
        ).T
        width, mode = most - least, np.append(terms.mode, np.full(len(transfers), len(network.modes)))
        wide = np.flatnonzero((width > 0) & np.append(network.in_use, np.ones(len(transfers), np.bool_)))
        peak = np.round((likely - least)[wide] / width[wide], 10)
        keys, numbers = np.unique(mode[wide] + 1j * peak, return_inverse=True)
        group = np.full(len(width), CRISP, np.int32)
        group[wide] = numbers
        spans = (
            Spans(
                least[at], width[at], group[at], np.ones(len(one)) if one.charged_share is None else one.charged_share
            )
            for one, at in ((terms, slice(len(terms))), (transfers, slice(len(terms), None)))
        )
        _known[network] = Factors(tuple(Group(names[int(key.real)], key.imag) for key in keys.tolist()), *spans)
    return _known[network]


def linear(routes: Sequence[Route]) -> Linear:
    """For routes of one shipment. It holds only the groups that they use."""
    shipment = routes[0].shipment
    factors, owners, figures = factors_of(shipment.network), [], []
    for spans, steps in (
        (factors.terms, [route.terms for route in routes]),
        (factors.transfers, [route.every_transfer_row for route in routes]),
    ):
        at = np.concatenate(steps)
        owners.append(np.repeat(np.arange(len(routes)), list(map(len, steps))))
        figures.append([column[at] for column in spans])
    owner, (least, width, group, share) = np.concatenate(owners), map(np.concatenate, zip(*figures, strict=True))
    used = np.unique(np.append(CRISP, group))
    cells, shape = owner * len(used), (len(routes), len(used))
    cells = np.append(cells, cells + np.searchsorted(used, group))
    kg = shipment.order.teu * np.append(least, width)
    emitted, charged = (
        np.bincount(cells, amounts, shape[0] * shape[1]).astype(float).reshape(shape)
        for amounts in (kg, kg * np.tile(share, 2))
    )
    groups = tuple(factors.groups[at] for at in used[1:].tolist())
    return Linear(groups, np.array([route.cost for route in routes]), emitted, charged)
