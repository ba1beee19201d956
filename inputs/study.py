"""A checked study: network, orders, settings and the customer's preferences."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from ..model.errors import Fault
from ..model.fuzzy import Measure
from ..model.network import Network
from ..model.order import Order

CRITERIA = ("cost", "emissions", "reliability", "transit_time", "hours_late", "transfers")
"""What routes can be ranked on. The first three are the default."""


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


@dataclass(frozen=True, eq=False)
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
    fingerprint: str
    """SHA-256 of the study's content as it was understood, however it was saved."""
    files: tuple[Path, ...]
    """Every file that was read, so that no report overwrites one. Empty for frames."""

    def preferences(self, order: str) -> Preferences:
        return self.order_preferences.get(order, self.general_preferences)
