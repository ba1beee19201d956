"""Times in a timetable that no vehicle could keep."""

import numpy as np

from ....model.arrays import Floats
from ....model.network import Network, Terms
from ...cells.words import words_of
from ..network.distances import great_circle_km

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


def too_fast(network: Network, terms: Terms, hours: Floats) -> dict[int, str]:
    """By the place in `terms`: what speed its hours come to, where that cannot be."""
    straight = great_circle_km(network.lat_lon[terms.tail], network.lat_lon[terms.head])
    km = np.where(np.isnan(terms.distance_km), straight, terms.distance_km)
    fastest = np.array([*map(_fastest_kmh, network.modes)], np.float64)[terms.mode]
    found = {}
    for at in np.flatnonzero((hours >= 0) & (km > fastest * hours + _ROUNDING_KM)).tolist():
        speed = f"which is {km[at] / hours[at]:,.0f} km/h" if hours[at] else "which no speed in km/h would do"
        found[at] = (
            f"gives {km[at]:,.0f} km in {hours[at]:.3g} h, {speed}; nothing by {network.modes[terms.mode[at]]} is "
            f"faster than {fastest[at]:,.0f} km/h"
        )
    return found


def _fastest_kmh(mode: str) -> int:
    words = words_of(mode)
    fitting = [
        limit
        for kinds, limit in _FASTEST_KMH.items()
        for kind in kinds.split()
        if any(word == kind or (len(kind) > 3 and word.startswith(kind)) for word in words)
    ]
    return max(fitting or _FASTEST_KMH.values())
