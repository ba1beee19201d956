"""A door, and the rules by which a network reaches one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..arrays import Floats, Ints

ORDINARY, DIRECT, SHUT = range(3)
"""In `Terms.door_use`. A direct link serves only an order between its very ends; a shut one is an empty slot."""


class Door(NamedTuple):
    name: str
    """Read again, it gives this door. It is also the door's name as a node."""
    lat: float
    lon: float
    zone: str
    town: str
    """The town that was taken or, for coordinates, the nearest one."""
    country: str
    km_from_town: float | None = None
    """None where the door is that town."""
    country_code: str = ""


@dataclass(frozen=True, eq=False)
class DoorRules:
    """The modes that go to doors, and their figures before the margin."""

    mode: Ints
    door_km: Floats
    direct_km: Floats
    """Like `door_km`, NaN where the mode has none."""
    detour: Floats
    speed_kmh: Floats
    base_cost: Floats
    """NaN where the mode has no tariff."""
    cost_per_km: Floats
    figures: Mapping[str, Any]
    """The columns of `Terms` that do not depend on the distance."""
    terminals: Ints
    """The nodes that have coordinates and serve doors."""

    def with_figure(self, name: str, by_mode: Floats) -> "DoorRules":
        """`by_mode` goes by the network's modes."""
        return replace(self, figures={**self.figures, name: by_mode[self.mode]})
