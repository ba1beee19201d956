"""The table of towns. Each column is unpacked when it is first needed, and no object is made per town."""

from bisect import bisect_left
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Ints
from ...model.globe import KM_PER_DEGREE, great_circle_km

FILE = Path(__file__).with_name("towns.npz")
DEGREE = 10_000
"""Coordinates are kept as whole numbers, to about 10 m."""


class Country(NamedTuple):
    code: str
    long_code: str
    name: str


class Town(NamedTuple):
    name: str
    country: Country
    state: str
    """In the United States alone."""
    lat: float
    lon: float
    inhabitants: int
    zone: str


class _Lines:
    def __init__(self, text: Any) -> None:
        self._text, self._starts = text.tobytes(), np.append(0, np.flatnonzero(text == ord("\n")) + 1).data

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, at: int) -> bytes:
        return bytes(self._text[self._starts[at] : self._starts[at + 1] - 1])


@cache
def _column(name: str) -> Any:
    with np.load(FILE) as table:
        return _Lines(table[name]) if name in ("name", "key") else table[name]


@cache
def countries() -> tuple[Country, ...]:
    return tuple(Country(*row) for row in _column("countries").tolist())


def town_at(number: int) -> Town:
    return Town(
        name=_column("name")[number].decode(),
        country=countries()[_column("country")[number]],
        state=_column("state")[number].decode(),
        lat=_column("lat").item(number) / DEGREE,
        lon=_column("lon").item(number) / DEGREE,
        inhabitants=_column("inhabitants").item(number),
        zone=_column("zones").item(_column("zone").item(number)),
    )


def called(key: str) -> Ints:
    """The numbers of the towns that have a name with this key, largest first."""
    return _between(key.encode(), key.encode() + b"\0")


def beginning_with(start: str) -> Ints:
    return _between(start.encode(), start.encode() + b"\xff")


def _between(first: bytes, end: bytes) -> Ints:
    keys = _column("key")
    numbers: Ints = np.unique(_column("key_town")[bisect_left(keys, first) : bisect_left(keys, end)])
    return numbers[np.argsort(-_column("inhabitants")[numbers], kind="stable")]


def in_country(numbers: Ints, country: Country) -> Ints:
    return np.asarray(numbers[_column("country")[numbers] == countries().index(country)])


def nearest_town(lat: float, lon: float) -> tuple[Town, float]:
    """With its distance in km. Towns are sorted by latitude, so a band around the place is searched, and widened."""
    lats, lons, degrees = _column("lat"), _column("lon"), 0.1
    while True:
        edges = np.array([lat - degrees, lat + degrees]) * DEGREE
        band = slice(*np.searchsorted(lats, edges.astype(np.int32)).tolist())
        km = great_circle_km(np.array([lat, lon]), np.column_stack([lats[band], lons[band]]) / DEGREE)
        if km.min(initial=np.inf) <= degrees * KM_PER_DEGREE:
            return town_at(band.start + int(km.argmin())), float(km.min())
        degrees *= 3
