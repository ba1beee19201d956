"""Times in a timetable that no vehicle could keep."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Ints
from ....model.globe import great_circle_km
from ....model.network import Network
from ...cells.words import words_of

_FASTEST_KMH = {
    "road truck lorry lkw camion haulage strasse weg gomma": 150,
    "rail train bahn zug schiene spoor trein fer treno ferrovia": 350,
    "barge river canal inland binnenschiff binnenvaart fluvial iww": 80,
    "sea ocean ship vessel feeder ferry roro water schiff maritime shortsea deepsea": 120,
    "air plane flight": 1200,
}
"""Well above what any vehicle of the kind keeps up. A mode with none of these words may be anything."""
_ROUNDING_KM = 10
"""A shunt between two terminals may be timed as no time at all."""


class SpeedLimit(NamedTuple):
    """Of one link."""

    km: float
    """The straight line, where its distance is not known; NaN without that too."""
    mode: str
    fastest_kmh: float

    def broken_by(self, hours: float) -> str:
        """What speed these hours come to, if that cannot be."""
        if not (hours >= 0 and self.km > self.fastest_kmh * hours + _ROUNDING_KM):
            return ""
        speed = f"which is {self.km / hours:,.0f} km/h" if hours else "which no speed in km/h would do"
        limit = f"nothing by {self.mode} is faster than {self.fastest_kmh:,.0f} km/h"
        return f"{self.km:,.0f} km in {hours:.3g} h, {speed}; {limit}"


def speed_limits(network: Network, link: Ints) -> list[SpeedLimit]:
    links = network.links
    straight = great_circle_km(network.lat_lon[links.tail[link]], network.lat_lon[links.head[link]])
    km = np.where(np.isnan(links.distance_km[link]), straight, links.distance_km[link])
    of_modes = [(mode, _fastest_kmh(mode)) for mode in network.modes]
    return [SpeedLimit(far, *of_modes[mode]) for far, mode in zip(km.tolist(), links.mode[link].tolist(), strict=True)]


def _fastest_kmh(mode: str) -> int:
    words = words_of(mode)
    fitting = [
        limit
        for kinds, limit in _FASTEST_KMH.items()
        for kind in kinds.split()
        if any(word == kind or (len(kind) > 3 and word.startswith(kind)) for word in words)
    ]
    return max(fitting or _FASTEST_KMH.values())
