"""Triangular fuzzy numbers, and how sure one can be that a fuzzy capacity holds a volume.

The functions take arrays of shape (n, 3) holding (min, likely, max). An unlimited capacity is infinite in all three.
"""

from typing import Literal, NamedTuple, get_args

import numpy as np

from .arrays import Floats, Mask

Measure = Literal["possibility", "necessity", "credibility"]
MEASURES: tuple[Measure, ...] = get_args(Measure)

TOLERANCE = 1e-9
"""Equality counts: a confidence or a capacity this close below what is asked for still passes."""


class Triangle(NamedTuple):
    min: float
    likely: float
    max: float


class Range(NamedTuple):
    """A fuzzy amount as it is reported: its two ends and its expected value."""

    min: float
    expected: float
    max: float


def expected(triangles: Floats) -> Floats:
    return (triangles[:, 0] + 2 * triangles[:, 1] + triangles[:, 2]) / 4


def _falling(teu: float, start: Floats, end: Floats) -> Floats:
    """1 up to `start`, 0 from `end`, and a straight line between."""
    share = (teu <= start + TOLERANCE).astype(np.float64)
    sloping = np.flatnonzero((share == 0) & (teu < end))
    share[sloping] = (end[sloping] - teu) / (end[sloping] - start[sloping])
    return share


def confidence_that_fits(capacity: Floats, teu: float, measure: Measure) -> Floats:
    """The measure of the event "capacity >= teu"."""
    low, likely, high = capacity.T
    if measure == "possibility":
        confidence = _falling(teu, likely, high)
    elif measure == "necessity":
        confidence = _falling(teu, low, likely)
    else:
        confidence = (_falling(teu, likely, high) + _falling(teu, low, likely)) / 2
    # Without this, 0.8 comes out as 0.7999999999999993 on one link and ranks below 0.8 on another.
    return confidence.round(12)


def least_reliability(confidence: float) -> float:
    """The lowest reliability that passes at this confidence. Zero never does."""
    return max(confidence - TOLERANCE, 1e-12)


def usable(reliability: Floats, confidence: float) -> Mask:
    return reliability >= least_reliability(confidence)


def just_above(reliability: float) -> float:
    """The lowest confidence that is sure to rule this reliability out."""
    return reliability + 2 * TOLERANCE


def largest_volume(capacity: Floats, confidence: float, measure: Measure) -> Floats:
    """The most TEU that each capacity holds at this confidence."""
    low, likely, high = capacity.T
    if measure == "credibility":
        measure, confidence = (
            ("possibility", 2 * confidence) if confidence <= 0.5 else ("necessity", 2 * confidence - 1)
        )
    sure, hoped = (likely, high) if measure == "possibility" else (low, likely)
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(hoped), np.inf, (1 - confidence) * hoped + confidence * sure)


def chance_that_fits(capacity: Floats, teu: float) -> Floats:
    """P(capacity >= teu), if the triangle is read as a probability density."""
    low, likely, high = capacity.T
    with np.errstate(invalid="ignore", divide="ignore"):
        rising = 1 - (teu - low) ** 2 / ((high - low) * (likely - low))
        falling = (high - teu) ** 2 / ((high - low) * (high - likely))
    return np.where(teu <= low + TOLERANCE, 1.0, np.where(teu >= high, 0.0, np.where(teu <= likely, rising, falling)))
