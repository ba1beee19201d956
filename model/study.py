"""A checked study: network, orders, settings and the customer's preferences."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from .doors.joining import without_doors
from .errors import Fault
from .fuzzy import Measure
from .languages import ENGLISH
from .network import Network, Terms
from .order import Order
from .sales.place import Place
from .sales.sold import Sold
from .scenarios.scenario import Applied, Change, Scenario

CRITERIA = ("cost", "emissions", "reliability", "transit_time", "hours_late", "transfers", "on_time")
"""What routes can be ranked on."""
DEFAULT_CRITERIA = CRITERIA[:3]
_NO_FIGURES = ("charged_share", "typed_in", "row", "currency", "offset_s")
"""The first follows from the scenario, and the others say where and how a rate was typed."""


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
    timezone: str = field(default="", repr=False)
    horizon_days: float = field(default=90.0, repr=False)
    waiting_cost_per_teu_h: float = field(default=0.0, repr=False)
    free_hours: float = field(default=0.0, repr=False)
    tonnes_per_teu: float = field(default=10.0, repr=False)
    margin: float = field(default=0.0, repr=False)
    offer_valid_days: float = field(default=14.0, repr=False)
    offer_terms: str = field(default="", repr=False)
    language: str = field(default=ENGLISH, repr=False)
    carbon_scope: Literal["all", "in use"] = field(default="all", repr=False)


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
    date_order: str | None
    """Likewise."""
    has_factors_per_tonne: bool
    """Some emission factor was converted with the setting `tonnes_per_teu`."""
    timetable_has_offsets: bool | None = None
    """For a timetable without zones: whether its times carry UTC offsets, as an order's then must."""
    warnings_for_20_ft: tuple[Fault, ...] = ()
    """They hold only for an order with such boxes, which flags may yet describe."""
    scenarios: tuple[Scenario, ...] = ()
    applied: Applied | None = None
    """The scenario that has made this study out of the one that was read."""
    folders: tuple[Path, ...] = ()
    """Beyond its own: where a file that is added would be read with the study."""
    ledger: Place | None = None
    sold: Sold | None = None
    """Once a job has taken the ledger's bookings off the network."""
    links_as_given: Terms | None = None
    """With a timetable: the links as they were read, of which the departures took over their figures. They count
    towards the fingerprint, and towards nothing else."""

    def __repr__(self) -> str:
        network = self.network
        return f"<Study: {network.own_nodes} nodes, {network.own_links} links, {len(self.order_names)} orders>"

    @property
    def scenario_names(self) -> tuple[str, ...]:
        """As the table lists them, without the base."""
        return tuple(scenario.name for scenario in self.scenarios)

    @property
    def order_faults(self) -> tuple[Fault, ...]:
        return tuple(fault for faults in self.faulty_orders.values() for fault in faults)

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.network.changes

    @cached_property
    def fingerprint(self) -> str:
        """SHA-256 of the study as it was understood, however it was saved."""
        network, digest = without_doors(self.network), hashlib.sha256()
        links, departures = self._terms_as_given(network)
        for table in (links, network.given_transfers, departures, network.timetable):
            for column in _bytes_of(table):
                digest.update(column)
        if (sheet := network.rate_sheet) is not None:
            digest.update(b"".join(one.tobytes() for name, one in sheet.columns().items() if name not in _NO_FIGURES))
            digest.update(ascii((sheet.customers, sheet.charges)).encode())
            digest.update("".join(sheet.doors).encode())
        digest.update(network.lat_lon.tobytes())
        names = (network.nodes, network.node_labels, network.modes, network.services, self.order_names)
        for part in (*names, *self.orders.values(), self.settings, self.general_preferences, self.order_preferences):
            digest.update(_described(part).encode())
        digest.update("".join(network.zones).encode())
        for value in vars(rules).values() if (rules := network.door_rules) else ():
            for column in value.values() if isinstance(value, Mapping) else [value]:
                digest.update(column.tobytes())
        if self.applied:  # The scenarios that were not applied change no figure.
            digest.update(ascii(self.applied).encode())
        for change in (*self.changes, *(self.applied.scenario.changes if self.applied else ())):
            digest.update(_described(change).encode() if change in self.changes or _hidden(change) else b"")
        return digest.hexdigest()

    def _terms_as_given(self, network: Network) -> tuple[Terms, Terms | None]:
        given = self.links_as_given
        if not (network.timetable and given):
            return network.terms, None
        on_demand = np.flatnonzero(~network.timetable.scheduled).astype(np.int32)
        return given.with_rows(on_demand, network.terms.take(on_demand).columns()), network.departure_terms

    def language_of(self, order: Order) -> str:
        return order.language or self.settings.language

    def preferences(self, order: str) -> Preferences:
        return self.order_preferences.get(order, self.general_preferences)


def _bytes_of(table: Any) -> Iterator[bytes]:
    for column in fields(table) if table is not None else ():
        value = getattr(table, column.name)
        if is_dataclass(value):
            yield from _bytes_of(value)
        elif value is not None and column.name not in _NO_FIGURES:
            yield value.tobytes() if hasattr(value, "tobytes") else ascii(value).encode()


def _described(part: Any) -> str:
    return ascii(part) + _hidden(part)


def _hidden(part: Any) -> str:
    """Fields that are kept out of the repr count only where they are set, so that a new column does not change the
    fingerprint of a study without it."""
    hidden = [one for one in fields(part) if not one.repr] if is_dataclass(part) else []
    given = [(one.name, getattr(part, one.name)) for one in hidden if getattr(part, one.name) != one.default]
    return "".join(map(ascii, given))
