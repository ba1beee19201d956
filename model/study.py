"""A checked study: network, orders, settings and the customer's preferences."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from .errors import Fault
from .fuzzy import Measure
from .network import Network
from .order import Order

CRITERIA = ("cost", "emissions", "reliability", "transit_time", "hours_late", "transfers")
"""What routes can be ranked on."""
DEFAULT_CRITERIA = CRITERIA[:3]


class Logo(NamedTuple):
    media_type: str
    content: bytes


@dataclass(frozen=True)
class Settings:
    currency: str = ""
    carbon_price_per_tonne: float = 0.0
    confidence: float = 0.8
    confidence_levels: tuple[float, ...] = tuple(tenth / 10 for tenth in range(1, 11))
    measure: Measure = "possibility"
    ranking: Literal["topsis", "ahp"] = "topsis"
    normalisation: Literal["vector", "minmax"] = "vector"
    operator_name: str = ""
    logo: Logo | None = None
    accent_colour: str = "#14507a"
    """Always `#rrggbb`."""


class Judgment(NamedTuple):
    """`first` matters `times` as much as `second`."""

    first: str
    second: str
    times: float
    judge: str = ""


@dataclass(frozen=True)
class Preferences:
    """Weights, judgments, both or neither. Judgments are free of contradictions and connect their criteria."""

    weights: Mapping[str, float] = field(default_factory=dict)
    judgments: tuple[Judgment, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    network: Network
    orders: Mapping[str, Order]
    faulty_orders: Mapping[str, tuple[Fault, ...]]
    """Orders that cannot be planned. They do not stop the others."""
    order_names: tuple[str, ...]
    """Sound and faulty orders, as the table lists them."""
    settings: Settings
    general_preferences: Preferences
    order_preferences: Mapping[str, Preferences]
    warnings: tuple[Fault, ...]
    files: tuple[Path, ...]
    """Every file that was read, so that no report overwrites one. Empty for frames."""
    decimal: str | None
    """The mark that the user stated, which also holds for amounts in flags."""

    def __repr__(self) -> str:
        network = self.network
        return f"<Study: {len(network.nodes)} nodes, {len(network.links)} links, {len(self.order_names)} orders>"

    @property
    def order_faults(self) -> tuple[Fault, ...]:
        return tuple(fault for faults in self.faulty_orders.values() for fault in faults)

    @cached_property
    def fingerprint(self) -> str:
        """SHA-256 of the study as it was understood, however it was saved."""
        network, digest = self.network, hashlib.sha256()
        for table in (network.links, network.given_transfers):
            for column in fields(table):
                digest.update(getattr(table, column.name).tobytes())
        digest.update(network.lat_lon.tobytes())
        names = (network.nodes, network.node_labels, network.modes, network.services, self.order_names)
        for part in (*names, *self.orders.values(), self.settings, self.general_preferences, self.order_preferences):
            digest.update(ascii(part).encode())
        return digest.hexdigest()

    def preferences(self, order: str) -> Preferences:
        return self.order_preferences.get(order, self.general_preferences)
