"""Each step's charged kg at a few quantiles, the *knots*, so that a label needs few numbers for all draws.

Between two knots, a mode's steps move nearly in proportion to its typical triangle. Where all its triangles have one
shape they do so exactly, and the last quantile is the only knot. The first, 0, is never kept: it adds nothing.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...model.arrays import Floats
from ...model.factor_groups import CRISP, Spans, factors_of, part_of_range
from ...model.network import Network
from ..search.backend import Array

_KNOTS = 1, 3, 6
_LITTLE_STRAYING = 0.005
"""Of a triangle's width. More knots make each comparison dearer, and less straying drops more labels."""
_PROBES = 96
"""Quantiles at which to find what the knots miss."""
_SAFETY = 1.25
"""For what the probes miss in turn."""

EXTRAS = 2
MISSED, MARK = range(EXTRAS)
"""The most by which a step strays between the knots; and its width times a number that its group alone has. Ways with
the same sum of marks stray alike, as those do that differ only in their departures."""


class Knotted(NamedTuple):
    mode: Array
    """By step: its place among the uncertain modes, or CRISP."""
    kg: Array
    """By step, per TEU and above its least: at each knot, and then its `EXTRAS`."""


class Knots(NamedTuple):
    modes: int
    knots: int
    terms: Knotted
    transfers: Knotted


_known: WeakKeyDictionary[Network, Knots] = WeakKeyDictionary()


def knots_of(network: Network) -> Knots:
    if network not in _known:
        groups, terms, transfers = factors_of(network)
        names, mode = np.unique([group.mode for group in groups], return_inverse=True)
        peak = np.array([group.peak for group in groups])
        for knots in _KNOTS:
            table = np.zeros((len(groups) + 1, knots + EXTRAS))  # The last row is for CRISP.
            table[:-1, knots + MARK] = 1 + np.random.RandomState(0).random_sample(len(groups))
            for own in (np.flatnonzero(mode == at) for at in range(len(names))):
                table[own, : knots + MARK] = _by_shape(peak[own], knots)
            if table[:-1, knots + MISSED].mean() <= _LITTLE_STRAYING:
                break

        def knotted(spans: Spans) -> Knotted:
            kg = table[spans.group] * (spans.width * spans.charged_share)[:, None]
            return Knotted(np.append(mode, CRISP).astype(np.int32)[spans.group], kg.ravel())

        _known[network] = Knots(len(names), knots, knotted(terms), knotted(transfers))
    return _known[network]


def _by_shape(peaks: Floats, knots: int) -> Floats:
    """For the shapes of one mode."""
    quantiles = (1 - np.cos(np.linspace(0, np.pi, _PROBES + 1))) / 2  # Closer where a triangle is steep.
    parts, typical = part_of_range(peaks[:, None], quantiles), part_of_range(float(np.median(peaks)), quantiles)
    every = slice(None, None, _PROBES // knots)
    at_knots = parts[:, every]
    shares = np.array([np.interp(typical, typical[every], unit) for unit in np.eye(knots + 1)])
    strays = _SAFETY * abs(parts - at_knots @ shares).max(axis=1) if len(peaks) > 1 else np.zeros(1)
    return np.column_stack([at_knots[:, 1:], strays])
