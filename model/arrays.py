"""Names for the array types that the layers pass around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Rides = NDArray[np.int64]
"""Terms on demand and departures, numbered as `Network.ride` says. On demand, a link's number is its own."""
Mask = NDArray[np.bool_]
