"""The best of two plans: where they differ in parts of the book that do not compete, the better of each part."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from .pool import Goal, Loading, Pool


def blended(pool: Pool, goal: Goal, one: Loading, other: Loading) -> Loading:
    """Over the cap, it goes back on the parts that save least for their kg, as far as needed or possible."""
    lot_of, _, kg, _, loads = pool.arrays()
    first, (value, behind) = pool.counts(one.units), pool.values(goal)
    change = pool.counts(other.units) - first
    more_teu = loads @ csr_array((change, (np.arange(len(change)), lot_of)), shape=(len(change), len(pool.lots)))
    contested = more_teu.maximum(0).sum(axis=1) > pool.room_left(one.units)
    meeting = diags_array(contested.astype(np.float64)) @ abs(more_teu)
    meeting.eliminate_zeros()
    parts, part_of = connected_components(meeting.T @ meeting, directed=False)
    dearer = np.bincount(part_of[lot_of], change * (value - behind[lot_of]), parts)
    dirtier = np.bincount(part_of[lot_of], change * kg, parts)
    taken = dearer < 0
    over_kg = one.kg + dirtier[taken].sum() - goal.cap_kg
    sign = np.where(taken, -1, 1)
    cost, cut_kg = sign * dearer, -sign * dirtier
    greener = np.flatnonzero(cut_kg > 0)
    turned = []
    for part in greener[np.argsort(cost[greener] / cut_kg[greener], kind="stable")].tolist():
        if over_kg > 0:
            turned.append(part)
            over_kg -= cut_kg[part]
    for part in reversed(turned):
        if over_kg + cut_kg[part] <= 0:
            over_kg += cut_kg[part]
        else:
            taken[part] = not taken[part]
    units = np.rint(first + change * taken[part_of[lot_of]]).astype(np.int64)
    return pool.loading(dict(zip(np.flatnonzero(units).tolist(), units[units > 0].tolist(), strict=True)))
