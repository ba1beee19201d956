"""Nodes, links and transfers, held as columns so that a large network needs no object per link."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints, Mask, Rides, rows_of
from .doors.door import Door, DoorRules
from .fuzzy import expected
from .rate_sheet import RateSheet, Sources
from .scenarios.scenario import Change
from .time.calls import NO_CALL
from .time.timetable import NO_TRIP, Timetable

ENDS = ("origin", "destination")

EVERYWHERE = -1
"""In `Transfers.node`: the row holds at every node."""

NOT_OFFERED = -1
"""From `Network.transfer_at`: the cargo cannot change between these modes here."""

FREE_STAY = 0
"""From `Network.transfer_at`: the cargo stays on its mode, at no cost and with no limit."""

NO_TERMS = {"capacity_teu": 0.0} | dict.fromkeys(
    ("cost_per_teu", "charges", "hours", "emission_kg_per_teu_km", "emission_kg_per_teu"), np.nan
)
"""What stands for a link that leaves by its timetable, so that nothing can read a figure that no departure has."""


@dataclass(frozen=True, eq=False)
class Links:
    """Which directed links there are. Their figures stand in `Terms` alone, since they may differ by departure."""

    tail: Ints
    head: Ints
    mode: Ints
    service: Ints
    distance_km: Floats
    is_estimated: Mask | None

    def __len__(self) -> int:
        return len(self.tail)


@dataclass(frozen=True, eq=False)
class Terms:
    """On what terms cargo travels, with the mode's defaults filled in. Nodes, modes and services are indices into the
    network."""

    tail: Ints
    head: Ints
    mode: Ints
    service: Ints
    distance_km: Floats
    """NaN where it is not known, and nothing is computed from it."""
    cost_per_teu: Floats
    """NaN where there are rates per box only."""
    hours: Floats
    capacity_teu: Floats
    """Shape (n, 3); infinite where there is no limit."""
    emission_kg_per_teu_km: Floats
    """Shape (n, 3); 0 where the link has a figure for its whole length."""
    charges: Floats | None = None
    """See `rates`. Like the next two, it is None where no link has any."""
    emission_kg_per_teu: Floats | None = None
    """Shape (n, 3), for the whole link; NaN where the factor per km holds."""
    is_estimated: Mask | None = None
    """The distance comes from coordinates."""
    charged_share: Floats | None = None
    """Of its CO2, the share that pays the study's carbon price; more than 1 where it pays a higher one. None where all
    of it does, on every step."""
    accepts: Floats | None = None
    """A bit for each kind of box that may go, by `Kind.number`; NaN where none is barred."""
    rate_day: Floats | None = None
    """For a departure: a day on which the rate sheet gives what it does on the local days of leaving."""
    own_rates: Floats | None = None
    """For a departure, where there is a rate sheet: a bit for each of `RATE_COLUMNS` that it fills in itself."""
    rate_changes: Floats | None = None
    """What changes and scenarios do to the rate sheet's amounts here. See `rate_choice.changed_rates`."""
    typed_in: Ints | None = None
    """For a departure with rates of its own: see `price_lines.typed_at`. It is no figure."""
    fuel_supply: Floats | None = None
    """Of its CO2, the share that arises in making the fuel or power; NaN where that is not given."""
    other_capacity_teu: Floats | None = None
    """Further triangles, side by side, that the cargo must fit too. See `Stretches.tightest`."""
    on_time: Floats | None = None
    """The share that arrives on time; NaN stands for all."""
    delay_h: Floats | None = None
    """The mean delay of the others."""
    door_use: NDArray[np.int8] | None = None
    """Which orders a link to a door serves; see `doors.door`. None where the network has no doors."""

    def __len__(self) -> int:
        return len(self.tail)

    @cached_property
    def expected_kg_per_teu(self) -> Floats:
        by_km = expected(self.emission_kg_per_teu_km) * np.nan_to_num(self.distance_km)
        return by_km if self.emission_kg_per_teu is None else by_km + np.nan_to_num(expected(self.emission_kg_per_teu))

    @cached_property
    def charged_kg_per_teu(self) -> Floats:
        return _charged(self)

    @cached_property
    def in_use_share(self) -> Floats:
        return _in_use(self)

    def least_over_capacities(self, figure: Callable[[Floats], Floats], chosen: Ints | slice = slice(None)) -> Floats:
        least = figure(rows_of(self.capacity_teu, chosen))
        if self.other_capacity_teu is not None:
            others = rows_of(self.other_capacity_teu, chosen)
            for triangle in np.hsplit(np.where(np.isnan(others), np.inf, others), others.shape[1] // 3):
                least = np.minimum(least, figure(triangle))
        return least

    @cached_property
    def sure_teu(self) -> Floats:
        """A volume up to this surely fits."""
        return self.least_over_capacities(lambda triangle: triangle[:, 0].copy())

    def fuzzy_kg(self, chosen: Ints, teu: float) -> Floats:
        km = np.fmax(self.distance_km.take(chosen), 0.0)  # 0 where it is not known.
        by_km = teu * km[:, None] * self.emission_kg_per_teu_km.take(chosen, axis=0)
        whole = self.emission_kg_per_teu
        return np.asarray(by_km if whole is None else by_km + teu * np.nan_to_num(whole.take(chosen, axis=0)))

    def take(self, rows: Ints | Mask | slice) -> "Terms":
        return replace(self, **{name: column[rows] for name, column in self.columns().items()})

    def followed_by(self, more: "Terms") -> "Terms":
        first, second = self.columns(), more.columns()

        def filled(own: dict[str, Any], name: str, count: int) -> Any:
            like = (first | second)[name]
            return own[name] if name in own else np.full((count, *like.shape[1:]), like.dtype == float and np.nan)

        pairs = {name: (filled(first, name, len(self)), filled(second, name, len(more))) for name in first | second}
        return replace(self, **{name: np.concatenate(pair) for name, pair in pairs.items()})

    def with_rows(self, rows: Ints | Mask, values: Mapping[str, Any]) -> "Terms":
        """A copy with these values in these rows. Columns that it does not have are passed over."""
        changed = {name: column.copy() for name, column in self.columns().items() if name in values}
        for name, column in changed.items():
            column[rows] = values[name]
        return replace(self, **changed)

    def columns(self) -> dict[str, Any]:
        return _columns(self)

    def figures(self) -> dict[str, Any]:
        """The columns that tell two terms apart."""
        return {name: column for name, column in self.columns().items() if name != "typed_in"}


@dataclass(frozen=True, eq=False)
class Transfers:
    """One row per (node or EVERYWHERE, from_mode, to_mode). A node's row already holds the general row's values.

    Modes are indices into `Network.transfer_modes`.
    """

    node: Ints
    from_mode: Ints
    to_mode: Ints
    cost_per_teu: Floats
    fixed_hours: Floats
    minutes_per_teu: Floats
    capacity_teu: Floats
    """Shape (n, 3); infinite where there is no limit."""
    emission_kg_per_teu: Floats
    """Shape (n, 3)."""
    charges: Floats | None = None
    charged_share: Floats | None = None
    fuel_supply: Floats | None = None

    def __len__(self) -> int:
        return len(self.node)

    @cached_property
    def expected_kg_per_teu(self) -> Floats:
        return expected(self.emission_kg_per_teu)

    @cached_property
    def charged_kg_per_teu(self) -> Floats:
        return _charged(self)

    @cached_property
    def in_use_share(self) -> Floats:
        return _in_use(self)

    def least_over_capacities(self, figure: Callable[[Floats], Floats], chosen: Ints | slice = slice(None)) -> Floats:
        return figure(rows_of(self.capacity_teu, chosen))

    @property
    def sure_teu(self) -> Floats:
        return self.capacity_teu[:, 0]

    def hours(self, teu: float) -> Floats:
        return self.fixed_hours + teu * self.minutes_per_teu / 60

    def columns(self) -> dict[str, Any]:
        return _columns(self)

    def with_row(self, at: int, **values: float) -> "Transfers":
        """A copy with one more row, which is 0 but for these values."""
        return Transfers(**{name: np.insert(old, at, values.get(name, 0), 0) for name, old in self.columns().items()})


def _columns(steps: Terms | Transfers) -> dict[str, Any]:
    return {one.name: column for one in fields(steps) if (column := getattr(steps, one.name)) is not None}


def _in_use(steps: Terms | Transfers) -> Floats:
    """NaN where it is not known. A step that emits nothing needs no share."""
    share = np.full(len(steps), np.nan) if steps.fuel_supply is None else 1 - steps.fuel_supply
    return np.where(np.isnan(share) & (steps.expected_kg_per_teu == 0), 1.0, share)


class Period(NamedTuple):
    """The terms of the links on demand, and the transfers, for orders that are ready from this day on."""

    first_day: int
    links: Terms
    transfers: Transfers


def _charged(steps: Terms | Transfers) -> Floats:
    return steps.expected_kg_per_teu if steps.charged_share is None else steps.charged_share * steps.expected_kg_per_teu


@dataclass(frozen=True, eq=False)
class Network:
    nodes: tuple[str, ...]
    node_labels: tuple[str, ...]
    """What reports call each node: its `name`, or the node itself."""
    lat_lon: Floats
    """Shape (nodes, 2); NaN where not given."""
    modes: tuple[str, ...]
    services: tuple[str, ...]
    """An empty string stands for no service name."""
    terms: Terms
    """Each link's, and then each timetable row's. A link with a timetable has none of its own: see `NO_TERMS`."""
    given_transfers: Transfers
    zones: tuple[str, ...] = ()
    """Each node's time zone; none at all where the study has one clock."""
    timetable: Timetable | None = None
    sea_paths: Mapping[tuple[int, int, int], Floats] = field(default_factory=dict)
    """By a link's ends and mode, where its distance was found by sea: longitudes and latitudes, shape (n, 2)."""
    margin: float = 0.0
    """The share by which every rate here stands above the operator's own. See `rates.with_margin`."""
    rate_sheet: RateSheet | None = None
    """Rates that go by customer, day or kind of box, and surcharges. They are before the margin."""
    sources: Sources | None = None
    decimals: int = 2
    """Of the currency."""
    mode_factors: Floats | None = None
    """Shape (modes, 3): the CO2 per TEU and km of a link with no factor of its own; NaN where the mode has none."""
    periods: tuple[Period, ...] = ()
    """Where changes hold on some days only. The network's own terms are then those that no such change has touched."""
    changes: tuple[Change, ...] = ()
    """The study's `changes`. They have been applied, and are kept so that a route can say which touch it."""
    door_rules: DoorRules | None = None
    doors: tuple[Door, ...] = ()
    """They are the last of the nodes."""
    door_links: int = 0
    """The last so many links start or end at a door."""
    is_less_booked: bool = False
    """The capacity of departures is what bookings leave."""
    came_by: int | None = None
    """See `after`."""

    @property
    def own_nodes(self) -> int:
        return len(self.nodes) - len(self.doors)

    @property
    def own_links(self) -> int:
        return len(self.links) - self.door_links

    def after(self, mode: str) -> "Network":
        """For cargo that has reached its origin on this mode: it makes a transfer there, and not the loading. All keeps
        its number. A last row of transfers, with no capacity, stands for those that are not offered."""
        if (number := self.modes.index(mode)) == self.came_by:
            return self
        if number not in self._after:
            given, ends = self.given_transfers, len(self.modes)
            transfers = given.with_row(len(given), node=EVERYWHERE, from_mode=ends + 1, to_mode=ends)
            self._after.setdefault(number, replace(self, given_transfers=transfers, came_by=number))
        return self._after[number]

    @cached_property
    def _after(self) -> dict[int, "Network"]:
        return {}

    def on_day(self, day: int) -> "Network":
        """As an order finds it that is ready on this local day. All keeps its number."""
        if not self.periods:
            return self
        at = bisect_right(self.periods, day, key=lambda period: period.first_day) - 1
        if at not in self._by_period:
            _, links, transfers = self.periods[at]
            terms = links.followed_by(self.departure_terms) if self.timetable else links
            self._by_period.setdefault(at, replace(self, terms=terms, given_transfers=transfers, periods=()))
        return self._by_period[at]

    @cached_property
    def _by_period(self) -> dict[int, "Network"]:
        return {}

    def with_steps(self, terms: Callable[[Terms], Terms], transfers: Callable[[Transfers], Transfers]) -> "Network":
        """Changed alike on all days."""
        periods = tuple(Period(day, terms(links), transfers(given)) for day, links, given in self.periods)
        return replace(self, terms=terms(self.terms), given_transfers=transfers(self.given_transfers), periods=periods)

    def with_stretch_capacity(self, capacity_teu: Floats) -> "Network":
        """By entry of `Timetable.stretches`. The terms of their rows follow."""
        assert self.timetable
        assert self.timetable.stretches
        new = replace(self.timetable.stretches, capacity_teu=capacity_teu)
        timetable = replace(self.timetable, stretches=new)
        rows, least, others = new.tightest()
        if timetable.cancelled is not None:
            least[timetable.cancelled[rows]] = 0.0
        terms = replace(self.terms.with_rows(len(self.links) + rows, {"capacity_teu": least}), other_capacity_teu=None)
        if others is not None:
            terms = replace(terms, other_capacity_teu=np.full((len(terms), others.shape[1]), np.nan))
            terms = terms.with_rows(len(self.links) + rows, {"other_capacity_teu": others})
        return replace(self, timetable=timetable, terms=terms)

    @property
    def charges_every_kg_alike(self) -> bool:
        return self.terms.charged_share is None and self.given_transfers.charged_share is None

    @property
    def has_delays(self) -> bool:
        return self.terms.on_time is not None

    @cached_property
    def links(self) -> Links:
        terms, first = self.terms, slice(len(self.terms) - len(self.timetable or ()))
        estimated = None if terms.is_estimated is None else terms.is_estimated[first]
        ends = terms.tail[first], terms.head[first]
        return Links(*ends, terms.mode[first], terms.service[first], terms.distance_km[first], estimated)

    @property
    def departure_terms(self) -> Terms:
        """Of each row of the timetable."""
        return self.terms.take(slice(len(self.links), None))

    @property
    def in_use(self) -> Mask:
        """By the terms: all but those that stand for a link with a timetable."""
        if self.timetable is None:
            return np.ones(len(self.terms), np.bool_)
        return np.append(~self.timetable.scheduled, np.ones(len(self.timetable), np.bool_))

    @property
    def is_cancelled(self) -> Mask:
        """By the terms."""
        cancelled = np.zeros(len(self.terms), np.bool_)
        if self.timetable and self.timetable.cancelled is not None:
            cancelled[len(self.links) :] = self.timetable.cancelled
        return cancelled

    def ride(self, rows: Ints, days: Ints) -> Rides:
        """The numbers of these timetable rows' departures on these days."""
        return days.astype(np.int64) * len(self.terms) + len(self.links) + rows

    def terms_of(self, rides: Rides) -> Ints:
        return (rides % len(self.terms) if self.timetable else rides).astype(np.int32)

    def links_of(self, rides: Rides) -> Ints:
        return self.link_of_terms.take(self.terms_of(rides)) if self.timetable else rides.astype(np.int32)

    def trip_of(self, terms: int) -> str:
        """A trip or a vessel. Empty where there is none."""
        timetable, row = self.timetable, terms - len(self.links)
        if not timetable or row < 0:
            return ""
        if timetable.calls and (call := timetable.loading_call[row]) != NO_CALL:
            return timetable.calls.vessels[int(timetable.calls.vessel[call])]
        return "" if timetable.trip[row] == NO_TRIP else timetable.trips[int(timetable.trip[row])]

    def vessel_of(self, terms: int) -> tuple[str, str]:
        """Its name, and its voyage as it leaves. Both are empty for terms that were not made from calls."""
        calls, span = self.timetable and self.timetable.calls, self.calls_of(terms)
        return (calls.vessels[calls.vessel[span[0]]], calls.voyage[span[0]]) if calls and span else ("", "")

    def ports_between(self, terms: int) -> tuple[str, ...]:
        """Those at which the vessel calls between loading and taking off."""
        calls = self.timetable and self.timetable.calls
        return tuple(calls.port[at] for at in self.calls_of(terms)[1:-1] if not calls.omitted[at]) if calls else ()

    def calls_of(self, terms: int) -> range:
        """A vessel's calls from loading to taking off, both included. Empty for any other terms."""
        stretches = self.timetable and self.timetable.stretches
        if not stretches or not (entries := stretches.of_row(terms - len(self.links))):
            return range(0)
        return range(stretches.call[entries.start], stretches.call[entries.start] + len(entries) + 1)

    @cached_property
    def link_of_terms(self) -> Ints:
        own = np.arange(len(self.links), dtype=np.int32)
        return np.concatenate([own, self.timetable.link]) if self.timetable else own

    @cached_property
    def zone_numbers(self) -> tuple[list[str], Ints]:
        """The distinct zones, and which of them each node is in."""
        distinct = sorted(set(self.zones))
        return distinct, np.array([distinct.index(zone) for zone in self.zones], np.int32)

    @property
    def transfer_modes(self) -> tuple[str, ...]:
        """Handling at the ends is a transfer from the origin, or to the destination."""
        return (*self.modes, *ENDS)

    @cached_property
    def has_end_handling(self) -> bool:
        given = self.given_transfers
        return bool((np.maximum(given.from_mode, given.to_mode) >= len(self.modes)).any())

    def loading_at(self, node: Ints, leaving: Ints) -> Ints:
        """The row in `transfers` for cargo that starts here on this mode; FREE_STAY where there is none."""
        if self.came_by is not None:
            rows = self.transfer_at(node, np.full_like(node, self.came_by), leaving)
            return np.where(rows == NOT_OFFERED, len(self.given_transfers), rows).astype(np.int32)
        return np.maximum(self.transfer_at(node, np.full_like(node, len(self.modes)), leaving), FREE_STAY)

    def unloading_at(self, node: Ints, arriving: Ints) -> Ints:
        return np.maximum(self.transfer_at(node, arriving, np.full_like(node, len(self.modes) + 1)), FREE_STAY)

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node: index for index, node in enumerate(self.nodes)}

    def link_name(self, link: int) -> tuple[str, str, str, str]:
        """Its mode, service, start and end, as reports call them."""
        links, labels = self.links, self.node_labels
        ends = labels[links.tail[link]], labels[links.head[link]]
        return self.modes[links.mode[link]], self.services[links.service[link]], *ends

    def label(self, node: str) -> str:
        """What is no node here keeps its name: a door, a port of call, or a node that the study no longer has."""
        return self.node_labels[self.node_index[node]] if node in self.node_index else node

    @cached_property
    def transfers(self) -> Transfers:
        """The given transfers behind a first row, FREE_STAY. `transfer_at` points into these."""
        own = {"node": EVERYWHERE, "from_mode": -1, "to_mode": -1}
        return self.given_transfers.with_row(0, **own, capacity_teu=np.inf, charges=np.nan, charged_share=1)

    def transfer_at(self, node: Ints, arriving: Ints, leaving: Ints) -> Ints:
        """For each change of mode at a node: its row in `transfers`, or NOT_OFFERED."""
        keys, rows, covers_stays = self._transfer_keys
        changes = arriving != leaving
        found = np.where(changes, np.int32(NOT_OFFERED), np.int32(FREE_STAY))
        asked = slice(None) if covers_stays else np.flatnonzero(changes)
        if len(keys) and len(nodes := node[asked]):
            for place in (np.full_like(nodes, EVERYWHERE), nodes):
                wanted = self._transfer_key(place, arriving[asked], leaving[asked])
                at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
                found[asked] = np.where(keys[at] == wanted, rows[at], found[asked])
        if self.doors:  # No route passes through a door.
            found[(node >= self.own_nodes) & (np.maximum(arriving, leaving) < len(self.modes))] = NOT_OFFERED
        return found

    def _transfer_key(self, node: Ints, arriving: Ints, leaving: Ints) -> NDArray[np.int64]:
        modes = len(self.modes) + len(ENDS)
        return np.asarray(((node.astype(np.int64) + 1) * modes + arriving) * modes + leaving)

    @cached_property
    def _transfer_keys(self) -> tuple[NDArray[np.int64], Ints, bool]:
        given = self.given_transfers
        keys = self._transfer_key(given.node, given.from_mode, given.to_mode)
        order = np.argsort(keys)
        return keys[order], (order + 1).astype(np.int32), bool((given.from_mode == given.to_mode).any())
