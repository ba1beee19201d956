"""The chance that a spread's cargo is later than some time. Whatever is left out here makes it earlier."""

from math import exp

from ..search.backend import Array
from .question import (
    AT_H,
    CAP_H,
    CHANCE,
    DELAY,
    DELAY_COUNT,
    DELAY_LATE,
    DELAY_MEAN_H,
    HEAD,
    LATE,
    MEAN_H,
    PART,
    PART_COUNT,
    PARTS,
    SINCE_H,
)

PHASE = 3
SHARE, RATE, MASS = range(PHASE)
_MOST_TICKS = 600.0
"""Beyond this, exp(-ticks) would be lost to underflow."""
_NEGLIGIBLE = 1e-11


def there_by(pool: Array, phases: Array, spread: int, hours: float) -> float:
    total, first = 0.0, int(pool[spread + PARTS])
    hours -= pool[spread + SINCE_H]
    for part in range(first, first + PART * int(pool[spread + PART_COUNT]), PART):
        if pool[part + AT_H] > hours:
            break
        count, span = 0, hours - pool[part + AT_H]
        if hours < pool[part + CAP_H]:
            count = _with_phase(phases, count, pool[part + LATE], pool[part + MEAN_H], span)
        for delay in range(spread + HEAD, spread + HEAD + DELAY * int(pool[spread + DELAY_COUNT]), DELAY):
            count = _with_phase(phases, count, pool[delay + DELAY_LATE], pool[delay + DELAY_MEAN_H], span)
        total += pool[part + CHANCE] * (1 - _tail(phases, count, span))
    return total


def _with_phase(phases: Array, count: int, late: float, mean_h: float, span: float) -> int:
    if late == 0 or mean_h * _MOST_TICKS < span:
        return count
    phases[PHASE * count + SHARE], phases[PHASE * count + RATE] = late, 1 / mean_h
    return count + 1


def _tail(phases: Array, count: int, span: float) -> float:
    """The cargo passes the delays in turn, and may end one at each tick of a Poisson clock."""
    if count < 2:
        return float(phases[SHARE] * exp(-span * phases[RATE])) if count else 0.0
    fastest, passing = 0.0, 1.0
    for at in range(0, PHASE * count, PHASE):
        fastest = max(fastest, phases[at + RATE])
        phases[at + MASS] = passing * phases[at + SHARE]
        passing -= phases[at + MASS]
    for at in range(0, PHASE * count, PHASE):
        phases[at + RATE] /= fastest
    ticks, tick = span * fastest, 0
    weight, weight_left, delayed, total = exp(-ticks), 1.0, 1 - passing, 0.0
    while delayed * weight_left > _NEGLIGIBLE:
        total += weight * delayed
        weight_left -= weight
        tick += 1
        weight *= ticks / tick
        passing = 0.0
        for at in range(0, PHASE * count, PHASE):
            leaving, staying = phases[at + MASS] * phases[at + RATE], passing * phases[at + SHARE]
            phases[at + MASS] += staying - leaving
            passing += leaving - staying
        delayed -= passing
    return total
