"""Finds room for the names on a map. Every name gets a place, if need be some way off with a line to its dot."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np

from ....model.arrays import Floats
from .frame import Frame

FONT_PX = 11
_HEIGHT = 13
_GAPS = (7, 18, 32, 50, 72)
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))


class Place(NamedTuple):
    name: str
    x: float
    y: float
    is_end: bool = False
    is_call: bool = False
    """The vessel calls there, and the cargo stays aboard."""


class Label(NamedTuple):
    place: Place
    x: float
    y: float
    """Of its middle."""
    width: float
    leader: tuple[float, float] | None
    """Where a line from the dot meets it, if it does not stand beside that."""


def _width(place: Place) -> float:
    """On the wide side, since the reader's font is not known."""
    ems = sum(
        1.0
        if east_asian_width(one) in "WF" or one in "MWmw…"
        else 0.34
        if one in " iljtf.,'-"
        else 0.6 + 0.12 * one.isupper()
        for one in place.name
    )
    return ems * FONT_PX * (1.1 if place.is_end else 1)


def labelled(places: Sequence[Place], lines: Sequence[Floats], frame: Frame) -> list[Label]:
    """Each name in turn takes the spot where it hides least: other names above all, then dots, then the lines."""
    dots, along = np.array([[place.x, place.y] for place in places]), _along(lines)
    sides, gaps = np.tile(_SIDES, (len(_GAPS), 1)), np.repeat(_GAPS, len(_SIDES))
    reach = sides * (gaps / np.hypot(*sides.T))[:, None]
    labels: list[Label] = []
    for place in sorted(places, key=lambda place: (not place.is_end, place.is_call)):
        dot, half = np.array([place.x, place.y]), np.array([_width(place), _HEIGHT]) / 2
        spots = (dot + reach + sides * half).clip(half + 3, np.array([frame.width, frame.height - 10]) - half - 3)
        hidden = gaps / 4 + 60 * _covered(spots, dots, half + 4) + _covered(spots, along, half + 2)
        for other in labels:
            room = half + np.array([other.width + 4, _HEIGHT]) / 2
            hidden += 1000 * _covered(spots, np.array([[other.x, other.y]]), room)
        spot = spots[hidden.argmin()]
        x, y = dot.clip(spot - half, spot + half).round(1).tolist()
        leader = (x, y) if np.hypot(x - place.x, y - place.y) > 11 else None
        labels.append(Label(place, round(spot.item(0), 1), round(spot.item(1), 1), 2 * half.item(0), leader))
    return labels


def _covered(spots: Floats, points: Floats, half: Floats) -> Floats:
    return np.asarray((np.abs(spots[:, None] - points) < half).all(axis=2).sum(axis=1), np.float64)


def _along(lines: Sequence[Floats]) -> Floats:
    """A point every few pixels."""
    points = [np.empty((0, 2))]
    for line in lines:
        run = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
        points.append(np.column_stack([np.interp(np.arange(0, run[-1], 4), run, side) for side in line.T]))
    return np.concatenate(points)
