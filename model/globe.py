"""Distances on the globe."""

from math import pi

import numpy as np

from .arrays import Floats

_EARTH_KM = 6371.0088
KM_PER_DEGREE = _EARTH_KM * pi / 180
"""Of latitude."""


def great_circle_km(start: Floats, end: Floats) -> Floats:
    """Between rows of latitude and longitude."""
    (lat1, lon1), (lat2, lon2) = np.radians(start).T, np.radians(end).T
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    return np.asarray(2 * _EARTH_KM * np.arcsin(np.sqrt(haversine.clip(0, 1))))
