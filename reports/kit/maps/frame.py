"""The part of the world that a map shows, and where a place falls on it."""

from dataclasses import dataclass

import numpy as np

from ....model.arrays import Floats, Mask

_LEAST_SPAN = 1.5
"""In degrees. The coast is not drawn finely enough for a closer view."""
_LAST_LATITUDE = 84


def _mercator(lon_lat: Floats) -> Floats:
    lat = np.radians(lon_lat[:, 1].clip(-_LAST_LATITUDE, _LAST_LATITUDE))
    return np.column_stack([lon_lat[:, 0], np.degrees(np.arcsinh(np.tan(lat)))])


@dataclass(frozen=True)
class Frame:
    """In Mercator's projection. Longitudes may run past 180, so that the Pacific is in one piece."""

    west: float
    top: float
    """In projected degrees."""
    pixels_per_degree: float
    width: int
    height: int

    @classmethod
    def around(cls, lon_lat: Floats, width: int, height: int, border: int = 34) -> "Frame":
        """The closest view that leaves `border` pixels around the points."""
        points = _mercator(lon_lat)
        low, high = points.min(axis=0), points.max(axis=0)
        scale = float(((np.array([width, height]) - 2 * border) / np.maximum(high - low, _LEAST_SPAN)).min())
        x, y = ((low + high) / 2).tolist()
        return cls(x - width / 2 / scale, y + height / 2 / scale, scale, width, height)

    @property
    def east(self) -> float:
        return self.west + self.width / self.pixels_per_degree

    def pixels(self, lon_lat: Floats) -> Floats:
        """From the top left corner."""
        return np.asarray((_mercator(lon_lat) - [self.west, self.top]) * [1, -1] * self.pixels_per_degree)


def shape_of(lon_lat: Floats) -> float:
    """The points' width over their height, on a map."""
    width, height = np.maximum(np.ptp(_mercator(lon_lat), axis=0), _LEAST_SPAN)
    return float(width / height)


def in_one_piece(lat_lon: Floats, used: Mask | list[int]) -> Floats:
    """Longitudes and latitudes. The former run on from the widest gap, so that the date line cuts nothing."""
    lon_lat, lons = lat_lon[:, ::-1].copy(), np.unique(lat_lon[used, 1])
    lon_lat[lon_lat[:, 0] < lons[np.diff(lons, prepend=lons[-1] - 360).argmax()], 0] += 360
    return lon_lat
