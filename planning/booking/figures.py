"""The figures of `offers report`, and who is on each departure."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from math import fsum, inf
from typing import NamedTuple, TypeVar

import numpy as np

from ...model.comparing import below
from ...model.money import rounded
from ...model.sales.departures import Departures, Loads, local
from ...model.sales.records import Aboard, Hold, Listed, Sale
from ...model.study import Study

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Tally:
    offers: int
    won: int
    lost: int
    """Declined or expired."""
    cancelled: int
    open: int
    teu: float
    revenue: float
    margin: float
    """Like the two before, of the bookings that stand. It bears what rebooking has cost."""

    @property
    def win_share(self) -> float | None:
        """Among the offers that are decided."""
        return self.won / (self.offers - self.open) if self.offers > self.open else None


class ServiceUse(NamedTuple):
    link: int
    departures: int
    teu: float
    room_teu: float | None
    """None where a departure has no limit."""
    fullest_share: float | None

    @property
    def share(self) -> float | None:
        return self.teu / self.room_teu if self.room_teu else None


class Greener(NamedTuple):
    """Against each offer's option of the lowest freight price."""

    had_choice: int
    """Bookings whose offer held a dearer option with less CO2."""
    chose: int
    extra_price: float
    avoided_kg: float
    """By the ways that are booked now. Rebooking can take it below zero."""
    extra_charge: float
    """For carbon, which is mostly below zero."""

    @property
    def price_per_tonne(self) -> float | None:
        return 1000 * self.extra_price / self.avoided_kg if below(0, self.avoided_kg) else None


@dataclass(frozen=True)
class Figures:
    study: Study
    total: Tally
    customers: dict[str, Tally]
    lanes: dict[tuple[str, str], Tally]
    weeks: dict[date, Tally]
    """By the Monday before the offer's date."""
    services: tuple[ServiceUse, ...]
    greener: Greener
    in_other_currencies: int
    """Offers that are left out."""
    broken: tuple[str, ...]
    """The references of the bookings that count here on a way that no longer works."""


class LoadingList(NamedTuple):
    hold: Hold
    leaves: datetime
    vehicle: str
    cargo: list[Aboard]
    teu: float
    """On its fullest stretch or its whole vehicle, whatever link that is booked on."""
    room_teu: float | None
    """None where it is no longer in the timetable."""


def figures_of(
    study: Study, every: Sequence[Listed], sales: Sequence[Sale], held: Mapping[Hold, float], broken: Iterable[str]
) -> Figures:
    listed = [one for one in every if one.currency == study.settings.currency]
    references, decimals = {one.reference for one in listed}, study.network.decimals
    won = {sale.offer.reference: sale for sale in sales if sale.offer.reference in references}

    def by(key: Callable[[Listed], Key]) -> dict[Key, Tally]:
        groups = defaultdict(list)
        for one in listed:
            groups[key(one)].append(one)
        tallies = ((name, _tally(group, won, decimals)) for name, group in groups.items())
        return dict(sorted(tallies, key=lambda item: (-item[1].revenue, -item[1].offers)))

    spellings = {one.customer.casefold(): one.customer for one in listed}
    own = [leg.hold for sale in won.values() for leg in sale.way.legs if leg.hold]
    return Figures(
        study=study,
        total=_tally(listed, won, decimals),
        customers=by(lambda one: spellings[one.customer.casefold()]),
        lanes=by(lambda one: (one.origin, one.destination)),
        weeks=dict(sorted(by(lambda one: one.dated - timedelta(one.dated.weekday())).items())),
        services=_services(study, own, held),
        greener=_greener(won.values()),
        in_other_currencies=len(every) - len(listed),
        broken=tuple(reference for reference in broken if reference in won),
    )


def _tally(listed: Sequence[Listed], won: Mapping[str, Sale], decimals: int) -> Tally:
    statuses, sales = [one.status for one in listed], [won[one.reference] for one in listed if one.reference in won]
    revenue = round(fsum(sale.option.freight_price for sale in sales), decimals)
    return Tally(
        offers=len(listed),
        won=len(sales),
        lost=statuses.count("declined") + statuses.count("expired"),
        cancelled=statuses.count("cancelled"),
        open=statuses.count("open"),
        teu=fsum(sale.offer.order.teu for sale in sales),
        revenue=revenue,
        margin=round(revenue - fsum(rounded(sale.way.own_cost, decimals) for sale in sales), decimals) + 0.0,
    )


def _services(study: Study, used: Sequence[Hold], held: Mapping[Hold, float]) -> tuple[ServiceUse, ...]:
    """For each link that is used: its departures in the weeks that these bookings span, with all that is on them."""
    network, settings = study.network, study.settings
    departures = Departures(network, (hold.departs for hold in (*used, *held)))
    places = {place: hold for hold in used if (place := departures.place_of(hold)) is not None}
    if not places:
        return ()
    schedule, loads, like = departures.schedule, Loads(departures, held), used[0].departs
    days = [departures.leaves(place, like).date() for place in places]
    first, last = min(days) - timedelta(min(days).weekday()), max(days) + timedelta(6 - max(days).weekday())
    by_link = defaultdict(list)
    for place in np.flatnonzero(np.isin(schedule.link, schedule.link[list(places)])).tolist():
        if first <= departures.leaves(place, like).date() <= last and not departures.is_cancelled(place):
            by_link[schedule.link.item(place)].append(loads.fullest(place, settings.confidence, settings.measure))
    uses = []
    for link, each in by_link.items():
        teu, room = map(fsum, zip(*each, strict=True))
        fullest = max((load / size for load, size in each if 0 < size < inf), default=None)
        uses.append(ServiceUse(link, len(each), teu, None if room == inf else room, fullest))
    return tuple(sorted(uses, key=lambda use: (-(use.share or 0), -use.teu, use.link)))


def _greener(sales: Iterable[Sale]) -> Greener:
    had_choice, prices, avoided_kg, charges = 0, [], [], []
    for sale in sales:
        cheapest = min(sale.offer.options, key=lambda one: (round(one.freight_price, 6), one.way.emissions_kg))
        greener = [one for one in sale.offer.options if below(one.way.emissions_kg, cheapest.way.emissions_kg)]
        had_choice += bool(greener)
        if (own := sale.option) in greener:
            prices.append(own.freight_price - cheapest.freight_price)
            avoided_kg.append(cheapest.way.emissions_kg - sale.way.emissions_kg)
            charges.append(own.carbon_charge - cheapest.carbon_charge)
    return Greener(had_choice, len(prices), fsum(prices), fsum(avoided_kg), fsum(charges))


def loading_lists(study: Study, aboard: Sequence[Aboard], day: date) -> list[LoadingList]:
    """Of the departures that leave on this local day, in order of time."""
    network, settings = study.network, study.settings
    departures = Departures(network, (one.hold.departs for one in aboard))
    loads, groups = Loads(departures), defaultdict(list)
    for one in aboard:
        loads.add(place := departures.place_of(one.hold), one.teu)
        groups[one.hold if place is None else place].append(one)
    lists = []
    for at, cargo in groups.items():
        hold = cargo[0].hold
        leaves = (
            departures.leaves(at, hold.departs) if isinstance(at, int) else local(network, hold.start, hold.departs)
        )
        if leaves.date() != day:
            continue
        if isinstance(at, int):
            load = loads.fullest(at, settings.confidence, settings.measure)
            lists.append(LoadingList(hold, leaves, departures.vehicle(at), cargo, *load))
        else:
            lists.append(LoadingList(hold, leaves, hold.vehicle, cargo, fsum(one.teu for one in cargo), None))
    return sorted(lists, key=lambda one: (one.leaves.time(), one.hold.start, one.hold.end))
