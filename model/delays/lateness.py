"""A leg's delay, and the chance that several in a row add up to more than so many hours."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import ceil, exp, log, sqrt
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..network import Terms

_MOST_CANCELLING = 1e5
"""Coefficients beyond this would cost the closed form too many digits."""
_MOST_TICKS_PER_MEAN = 10_000


class Delay(NamedTuple):
    """With the chance `late`, an exponential time with this mean."""

    late: float
    mean_h: float


ON_TIME = Delay(0.0, 0.0)

Tail = Callable[[float], float]
"""The chance of being later than so many hours, which are not negative."""

_Sum = dict[float, list[float]]
"""By rate r, the coefficient of each (rt)^k / k! · exp(−rt) in a tail."""


def delays_of(terms: Terms) -> tuple[Floats, Floats]:
    """The fields of `Delay` for each. Both are 0 for a leg that is never late."""
    if terms.on_time is None or terms.delay_h is None:
        return np.zeros(len(terms)), np.zeros(len(terms))
    is_late = (terms.on_time < 1) & (terms.delay_h > 0)
    return np.where(is_late, 1 - terms.on_time, 0.0), np.where(is_late, terms.delay_h, 0.0)


@lru_cache(4096)
def tail_of(delays: tuple[Delay, ...]) -> Tail:
    """Of the sum of independent delays."""
    delays = tuple(delay for delay in delays if delay.late)
    closed: _Sum = {}
    for delay in delays:
        closed = _plus(closed, delay)
        if sum(abs(one) for coefficients in closed.values() for one in coefficients) > _MOST_CANCELLING:
            return _by_ticks(delays)
    return partial(_closed_tail, tuple(closed.items()))


def _plus(tail: _Sum, delay: Delay) -> _Sum:
    """With an exponential time of rate r added, a tail S becomes the y with y′ + r·y = r·S and y(0) = 1."""
    rate = 1 / delay.mean_h
    later = {rate: [1.0, *tail.get(rate, ())]}
    for other, coefficients in tail.items():
        if other != rate:
            solved = [0.0]
            for coefficient in reversed(coefficients):
                solved.append((rate * coefficient - other * solved[-1]) / (rate - other))
            later[other] = solved[:0:-1]
            later[rate][0] -= solved[-1]
    return {
        one: [
            (1 - delay.late) * old + delay.late * new for old, new in zip([*tail.get(one, ()), 0], news, strict=False)
        ]
        for one, news in later.items()
    }


def _closed_tail(tail: tuple[tuple[float, list[float]], ...], hours: float) -> float:
    total = 0.0
    for rate, coefficients in tail:
        ticks = rate * hours
        term = exp(-ticks)
        for power, coefficient in enumerate(coefficients, 1):
            total += coefficient * term
            term *= ticks / power
    return total


def _by_ticks(delays: tuple[Delay, ...]) -> Tail:
    """For means that are close but not equal. Each delay lasts a geometric number of ticks of one Poisson clock, so
    the tail is a sum of positive terms."""
    late, mean_h = np.array(delays).T
    tick_h = max(mean_h.min(), mean_h.max() / _MOST_TICKS_PER_MEAN)
    size = 2 ** ceil(log((2 * late @ mean_h + 60 * mean_h.max()) / tick_h, 2))
    circle = np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)
    generating = np.ones_like(circle)
    for share, ends in zip(late, np.minimum(tick_h / mean_h, 1), strict=True):
        generating *= 1 - share + share * ends * circle / (1 - (1 - ends) * circle)
    needs_more = np.maximum(1 - np.cumsum(np.fft.irfft(generating)), 0)
    log_factorial = np.cumsum(np.log(np.maximum(np.arange(size), 1)))

    def tail(hours: float) -> float:
        ticks = max(hours / tick_h, 1e-300)
        spread = 8 * sqrt(ticks) + 20
        counts = np.arange(min(max(int(ticks - spread), 0), size), min(int(ticks + spread), size))
        return float(np.exp(counts * log(ticks) - ticks - log_factorial[counts]) @ needs_more[counts])

    return tail
