"""Which rows of the rate sheet count for a customer, a day and a kind of box, and what they come to on each link.

Terms that are priced alike share a *slot*. Whatever is worked out for a network is kept, and never changes.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from .arrays import Floats, Ints, Mask
from .boxes import KINDS, Kind
from .doors.frames import frame_of
from .network import Network, Terms
from .order import Order
from .rate_sheet import ANY, BASE_RATE, INCLUDED, PER_BOX, PER_TEU, PER_WHOLE_ORDER, SHARE, RateSheet

_ORDINARY = sum(1 << kind.number for kind in KINDS if kind.is_ordinary)
_MOST_KEPT_FIGURES = 10_000_000
_CHANGE_WIDTH = 4


def plain_rate(terms: Terms, kind: Kind | None, chosen: Ints | slice) -> Floats:
    """Of one box by the terms' own columns, or of one TEU where there is no `kind`. NaN where they give none."""
    per_teu = terms.cost_per_teu[chosen]
    if kind is None:
        return per_teu
    if not kind.is_ordinary:
        return np.where(is_named(terms, kind, chosen), kind.teu * per_teu, np.nan)
    own = np.nan if terms.charges is None else terms.charges[chosen, int(kind.feet == 40)]
    return np.where(np.isnan(own), kind.teu * per_teu, own)


def is_named(terms: Terms, kind: Kind, chosen: Ints | slice) -> Mask | bool:
    """By `accepts`."""
    return terms.accepts is not None and np.nan_to_num(terms.accepts[chosen]).astype(np.int64) >> kind.number & 1 > 0


def is_accepted(terms: Terms, kind: Kind | None, chosen: Ints | slice) -> Mask | bool:
    """An order in TEU alone is taken to be in some ordinary boxes."""
    if terms.accepts is None:
        return True
    listed, wanted = terms.accepts[chosen], _ORDINARY if kind is None else 1 << kind.number
    return np.asarray(np.isnan(listed) | (np.nan_to_num(listed).astype(np.int64) & wanted > 0))


class Counting(NamedTuple):
    """The surcharges that count for one kind of box, by slot. Amounts include the margin."""

    slot: Ints
    entry: Ints
    per_box: Floats
    per_order: Floats
    """NaN where it is not per order."""


class KindPrices(NamedTuple):
    """By slot, for one box, or for one TEU of an order in TEU alone. Amounts include the margin."""

    base: Floats
    """NaN where such a box is not taken."""
    base_entry: Ints
    """`ANY` where the terms' own columns give it."""
    base_per_order: Floats
    surcharges: Floats
    per_order: Floats
    """Shape (the charges that are ever per order, slots); NaN where none counts."""
    counting: Counting


class RateChoice:
    """For one network. It holds no reference to that, so that both can be let go together."""

    def __init__(self, network: Network, sheet: RateSheet) -> None:
        terms, links = network.terms, len(network.links)
        self.sheet, self._with_margin = sheet, 1 + network.margin
        self._has_timetable = bool(network.timetable)
        first, self.slot_of = _kept_slots(frame_of(network))
        self._terms = slots = terms.take(first)
        slot, entry = sheet.fitting(slots.tail, slots.head, slots.mode, slots.service)
        day = np.full(len(slots), np.nan) if slots.rate_day is None else slots.rate_day
        is_out = (day[slot] < sheet.first_day[entry]) | (day[slot] > sheet.last_day[entry])
        kept = network.in_use[first][slot] & ~is_out
        self._slot, self._entry = slot[kept], entry[kept]
        self._rows = sheet.take(self._entry)
        self._on_demand = self._slot < links
        days = self._rows.first_day[self._on_demand], self._rows.last_day[self._on_demand] + 1
        self._turning_days = np.unique(np.concatenate(days))
        self._customers = {name.casefold(): at for at, name in enumerate(sheet.customers)}
        self._by_order = np.unique(sheet.charge[(sheet.per == PER_WHOLE_ORDER) & (sheet.charge != BASE_RATE)])
        self._kept: dict[tuple[int, int, Kind | None], KindPrices] = {}

    def slots(self, chosen: Ints | slice) -> Ints | slice:
        """Of these terms."""
        return self.slot_of[chosen] if self._has_timetable else chosen

    def key(self, order: Order) -> tuple[int, int]:
        """Equal for orders whose boxes pay the same."""
        period = self._turning_days.searchsorted(order.departure.toordinal(), "right")
        return self._customers.get(order.customer.casefold(), ANY), int(period)

    def prices(self, order: Order, kind: Kind | None) -> KindPrices:
        key = (*self.key(order), kind)
        if (found := self._kept.get(key)) is None:
            size = len(self._terms) * (4 + len(self._by_order)) + len(self._slot)
            if len(self._kept) > max(8, _MOST_KEPT_FIGURES // size):
                self._kept.clear()
            found = self._kept[key] = self._prices(self._in_force(order), kind)
        return found

    def needs_boxes(self, order: Order) -> Mask:
        """By the network's terms: an order in TEU alone cannot be priced there, though one in boxes may be."""
        rows, needs = self._rows, np.zeros(len(self._terms), np.bool_)
        by_box = self._in_force(order) & (rows.last_day >= order.departure.toordinal()) & (rows.per != INCLUDED)
        by_box &= (rows.kind != ANY) | (rows.per == PER_BOX)
        unpriced = np.isnan(self.prices(order, None).base)
        needs[self._slot[by_box & (~rows.is_links_own | unpriced[self._slot])]] = True
        if self._terms.charges is not None:
            needs |= unpriced & np.isnan(self._terms.cost_per_teu) & ~np.isnan(self._terms.charges[:, :2]).all(axis=1)
        return np.asarray(needs[self.slot_of])

    def least_per_teu(self, chosen: Mask, charge: int) -> float:
        """Of this charge's amounts per box or TEU on these terms, after the changes; 0 if there are none."""
        wanted = np.isin(self._slot, self.slot_of[chosen]) & (self._rows.charge == charge)
        slot, entry = self._slot[wanted], self._entry[wanted]
        rows = self.sheet.take(entry)
        teu = np.where(rows.per == PER_BOX, np.array([*(kind.teu for kind in KINDS), 1])[rows.kind], 1)
        factor, added, _ = self._changes(slot, rows.charge)
        is_amount = (rows.per <= PER_TEU) & (rows.amount >= 0)
        return float((factor * rows.amount * self._with_margin / teu + added)[is_amount].min(initial=0))

    def _in_force(self, order: Order) -> Mask:
        rows, day = self._rows, order.departure.toordinal()
        is_theirs = (rows.customer == ANY) | (rows.customer == self.key(order)[0])
        return np.asarray(is_theirs & (~self._on_demand | ((rows.first_day <= day) & (day <= rows.last_day))))

    def _prices(self, in_force: Mask, kind: Kind | None) -> KindPrices:
        rows, terms, every = self._rows, self._terms, slice(None)
        at = self._winners(in_force, kind)
        slot, charge, per, teu = self._slot[at], rows.charge[at], rows.per[at], kind.teu if kind else 1.0
        factor, added, fixed_factor = self._changes(slot, charge)
        amount = rows.amount[at] * self._with_margin
        per_box = factor * np.nan_to_num(amount) * np.where(per == PER_TEU, teu, per == PER_BOX) + added * teu
        per_order = np.where(per == PER_WHOLE_ORDER, fixed_factor * amount, np.nan)

        base, own = np.array(plain_rate(terms, kind, every)), self._departures_own(kind)
        base_entry, base_per_order = np.full(len(terms), ANY, np.int32), np.zeros(len(terms))
        is_base = charge == BASE_RATE
        base[slot[is_base]] = own[slot[is_base]]
        counts = is_base & np.isnan(own[slot])
        base[slot[counts]], base_entry[slot[counts]] = np.maximum(per_box[counts], 0), self._entry[at[counts]]
        base_per_order[slot[counts]] = np.nan_to_num(per_order[counts])
        base[slot[np.isnan(amount) & (counts | ~is_base)]] = np.nan  # With a part on request, there is no price.
        base = np.where(is_accepted(terms, kind, every), base, np.nan)

        per_box += np.where(per == SHARE, factor * rows.amount[at] * np.nan_to_num(base)[slot], 0)
        counting = Counting(*(column[~is_base] for column in (slot, self._entry[at], per_box, per_order)))
        by_order, is_fixed = np.full((len(self._by_order), len(terms)), np.nan), ~is_base & ~np.isnan(per_order)
        by_order[self._by_order.searchsorted(charge[is_fixed]), slot[is_fixed]] = per_order[is_fixed]
        surcharges = np.bincount(counting.slot, counting.per_box, len(terms)).astype(np.float64)
        return KindPrices(base, base_entry, base_per_order, surcharges, by_order, counting)

    def _winners(self, in_force: Mask, kind: Kind | None) -> np.ndarray:
        """The first that fits, of each slot and charge."""
        rows = self._rows
        fits = rows.kind == ANY
        if kind is None:
            fits &= rows.per != PER_BOX
        else:
            if not kind.is_ordinary:
                named = np.broadcast_to(is_named(self._terms, kind, slice(None)), len(self._terms))
                fits &= (rows.charge != BASE_RATE) | named[self._slot]
            fits |= (rows.kind == kind.number) | (rows.kind == kind.stand_in.number)
        at = np.flatnonzero(fits & in_force)
        slot, charge = self._slot[at], rows.charge[at]
        is_first = np.ones(len(at), np.bool_)
        is_first[1:] = (slot[1:] != slot[:-1]) | (charge[1:] != charge[:-1])
        return at[is_first]

    def _departures_own(self, kind: Kind | None) -> Floats:
        terms = self._terms
        if terms.own_rates is None:
            return np.full(len(terms), np.nan)
        bits = np.nan_to_num(terms.own_rates).astype(np.int64)
        per_teu = np.where(bits >> 4 & 1, terms.cost_per_teu, np.nan)
        if kind is None:
            return per_teu
        if not kind.is_ordinary:
            return np.where(is_named(terms, kind, slice(None)), kind.teu * per_teu, np.nan)
        column = int(kind.feet == 40)
        per_box = np.nan if terms.charges is None else np.where(bits >> column & 1, terms.charges[:, column], np.nan)
        return np.where(np.isnan(per_box), kind.teu * per_teu, per_box)

    def _changes(self, slot: Ints, charge: Ints) -> Floats:
        """For each entry: the factor on its amount, what is added per TEU, and the factor on an amount per order."""
        found, changes = np.tile([1.0, 0.0, 1.0], (len(slot), 1)), self._terms.rate_changes
        for at in range(0, 0 if changes is None else changes.shape[1], _CHANGE_WIDTH):
            assert changes is not None
            reached = charge == changes[slot, at]
            found[reached] = changes[slot[reached], at + 1 : at + _CHANGE_WIDTH]
        return found.T


def changed_rates(terms: Terms, chosen: Mask, charge: int, factor: float, added: float, fixed_factor: float) -> Floats:
    """`Terms.rate_changes` after one more change. It has four columns for each charge that was ever changed: its
    number, and then what `RateChoice._changes` gives."""
    changes = np.empty((len(terms), 0)) if terms.rate_changes is None else terms.rate_changes
    if charge not in changes[0, ::_CHANGE_WIDTH]:
        changes = np.hstack([changes, np.tile([charge, 1.0, 0.0, 1.0], (len(terms), 1))])
    changes, at = changes.copy(), _CHANGE_WIDTH * changes[0, ::_CHANGE_WIDTH].tolist().index(charge)
    changes[chosen, at + 1 : at + _CHANGE_WIDTH] *= [factor, factor, fixed_factor]
    changes[chosen, at + 2] += added
    return changes


def unchanged_rates(like: Floats, count: int) -> Floats:
    """`Terms.rate_changes` for further terms that no change has reached."""
    charges = like[0, ::_CHANGE_WIDTH].tolist()
    return np.tile([figure for charge in charges for figure in (charge, 1.0, 0.0, 1.0)], (count, 1))


_choices: WeakKeyDictionary[Terms, RateChoice] = WeakKeyDictionary()


def rate_choice(network: Network) -> RateChoice:
    assert network.rate_sheet is not None
    found = _choices.get(network.terms)
    if found is None or found.sheet is not network.rate_sheet:
        found = _choices[network.terms] = RateChoice(network, network.rate_sheet)
    return found


_slots_by_frame: WeakKeyDictionary[Network, tuple[Ints, Ints]] = WeakKeyDictionary()


def _kept_slots(frame: Network) -> tuple[Ints, Ints]:
    if frame not in _slots_by_frame:
        _slots_by_frame[frame] = _slots(frame)
    return _slots_by_frame[frame]


def _slots(network: Network) -> tuple[Ints, Ints]:
    """The first of each slot's terms, and each one's slot. A link's slot has the link's number."""
    own, terms = np.arange(len(network.links), dtype=np.int32), network.departure_terms
    if not network.timetable:
        return own, own
    priced_by = (terms.cost_per_teu, terms.charges, terms.accepts, terms.rate_day, terms.own_rates, terms.rate_changes)
    values = np.column_stack([network.timetable.link, *(column for column in priced_by if column is not None)])
    values = np.ascontiguousarray(np.nan_to_num(values.astype(np.float64), nan=-1))
    _, first, slot = np.unique(values.view(f"V{values[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    return np.append(own, len(own) + first).astype(np.int32), np.append(own, len(own) + slot).astype(np.int32)
