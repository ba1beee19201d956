"""The *corners* of the factors' ranges: the modes that matter most, each at its least or at its most.

The kg still to come are concave in the factors. So a solution that emits no more than a label's bound at each corner
emits no more anywhere between them.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.factor_groups import factors_of
from ...model.network import Network
from ..search.backend import Array
from .knots import knots_of

_MOST_MODES, _MOST_MODES_ON_DEMAND = 3, 2
"""Each doubles the corners, and each corner costs a pass. With no timetable, there are fewer labels to be spared."""


class Corners(NamedTuple):
    bit: Array
    """By mode: the bit that is set in the number of each corner at which it is at its most; 0 if it is at none."""
    lead: Array
    """By mode: the most by which one of its factors can be further along its range than another."""
    number: int


_known: WeakKeyDictionary[Network, tuple[Corners, list[list[Floats]]]] = WeakKeyDictionary()


def corners_of(network: Network) -> tuple[Corners, list[list[Floats]]]:
    """Also gives each corner's charged kg per TEU, of the terms and of the transfers."""
    if network not in _known:
        (groups, *spans), knots = factors_of(network), knots_of(network)
        modes: tuple[Ints, Ints] = knots.terms.mode, knots.transfers.mode
        widths = [one.width * one.charged_share for one in spans]
        by_mode = np.bincount(1 + np.concatenate(modes), np.concatenate(widths), 1 + knots.modes)[1:]
        most = _MOST_MODES if network.timetable else _MOST_MODES_ON_DEMAND
        chosen = np.argsort(-by_mode, kind="stable")[: min(most, np.count_nonzero(by_mode))]
        bit = np.zeros(knots.modes + 1, np.int64)  # The last is for CRISP.
        bit[chosen] = 1 << np.arange(len(chosen))
        peaks = [
            [group.peak for group in groups if group.mode == name] for name in sorted({one.mode for one in groups})
        ]
        lead = np.sqrt(1 + np.array([max(own) - min(own) for own in peaks])) - 1
        kg = [
            [
                one.least * one.charged_share + np.where(bit[mode] & corner, width, 0.0)
                for one, mode, width in zip(spans, modes, widths, strict=True)
            ]
            for corner in range(1 << len(chosen))
        ]
        _known[network] = Corners(bit[:-1], lead, len(kg)), kg
    return _known[network]
