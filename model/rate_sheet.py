"""The rates table as data, and where every rate of a study was typed. `rate_choice` says which row counts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints, Mask, matches

ANY = -1
BASE_RATE = 0
"""In `RateSheet.charge`."""
PER_BOX, PER_TEU, PER_WHOLE_ORDER, SHARE, INCLUDED = range(5)
RATE_COLUMNS = ("cost_per_20", "cost_per_40", "cost_per_order", "minimum_cost", "cost_per_teu")
"""Those of `charges`, and then the rate per TEU. A number with a bit for each says which of them a row fills in."""


@dataclass(frozen=True, eq=False)
class RateSheet:
    """One entry for each amount that fits some link, by charge, and within a charge the one that wins first.

    Nodes, modes, services and kinds go by their numbers, and `ANY` does not narrow an entry.
    """

    tail: Ints
    head: Ints
    mode: Ints
    service: Ints
    customer: Ints
    kind: Ints
    first_day: Ints
    last_day: Ints
    charge: Ints
    per: Ints
    amount: Floats
    """In the study's currency and before the margin, or a share. NaN where it is on request."""
    is_links_own: Mask
    """It stands in the links table, and so gives way to any row of `rates`."""
    row: Ints
    currency: Ints
    customers: tuple[str, ...]
    charges: tuple[str, ...]
    """The first is the base rate's."""
    currencies: tuple[str, ...]
    """The first is empty, for the study's own."""
    titles: tuple[str, str]
    """Of the rates table and of the links table."""
    doors: tuple[str, ...] = ()
    """Those that entries name."""
    door_numbers: tuple[int, ...] = ()
    """As nodes. One that the network lacks has a number past its last node."""

    def __len__(self) -> int:
        return len(self.charge)

    def columns(self) -> dict[str, np.ndarray]:
        return {one.name: value for one in fields(self) if isinstance(value := getattr(self, one.name), np.ndarray)}

    def take(self, entries: np.ndarray) -> "RateSheet":
        return replace(self, **{name: column[entries] for name, column in self.columns().items()})

    def among_doors(self, first: int, doors: Sequence[str]) -> "RateSheet":
        """For a network that has these doors, from this node on."""
        if not self.doors:
            return self
        there = {name: first + at for at, name in enumerate(doors)}
        numbers = tuple(there.get(name, first + len(doors) + at) for at, name in enumerate(self.doors))
        new = np.append(np.arange(max(self.door_numbers) + 1, dtype=np.int32), np.int32(ANY))
        new[list(self.door_numbers)] = numbers
        return replace(self, tail=new[self.tail], head=new[self.head], door_numbers=numbers)

    def names_lanes(self, tail: Ints, head: Ints, mode: Ints, service: Ints) -> Mask:
        """Of these links, those that a base row for all customers names by from and to."""
        naming = (self.charge == BASE_RATE) & (self.customer == ANY) & (self.tail != ANY) & (self.head != ANY)
        return np.bincount(self.take(naming).fitting(tail, head, mode, service)[0], minlength=len(tail)) > 0

    @property
    def narrowness(self) -> Ints:
        return np.asarray(sum(column != ANY for column in (self.tail, self.head, self.mode, self.service)), np.int32)

    def fitting(self, tail: Ints, head: Ints, mode: Ints, service: Ints) -> tuple[Ints, Ints]:
        """Each place among these links with each entry that fits it, by place and then by entry."""
        return fitting((self.tail, self.head, self.mode, self.service), (tail, head, mode, service))

    def source(self, entry: int) -> "Source":
        title = self.titles[self.is_links_own.item(entry)]
        return Source(title, self.row.item(entry), self.currencies[self.currency.item(entry)])


def fitting(patterns: Sequence[Ints], things: Sequence[Ints]) -> tuple[Ints, Ints]:
    """Each thing with each pattern that fits it, by thing and then by pattern. Both are given as columns of numbers,
    and in a pattern `ANY` fits all."""
    count, found = len(patterns[0]), [np.empty(0, np.int64)]
    named = sum((column != ANY) << at for at, column in enumerate(patterns))
    for shape in np.unique(named).tolist():
        alike = np.flatnonzero(named == shape)
        keys, wanted = np.zeros(len(alike), np.int64), np.zeros(len(things[0]), np.int64)
        for own, theirs in (pair for at, pair in enumerate(zip(patterns, things, strict=True)) if shape >> at & 1):
            size = 2 + max(own.max(), theirs.max(initial=0))
            keys, wanted = keys * size + own[alike], wanted * size + theirs
        place, fit = matches(wanted, keys)
        found.append(place * count + alike[fit])
    places, fitted = np.divmod(np.sort(np.concatenate(found)), max(count, 1))
    return places.astype(np.int32), fitted.astype(np.int32)


class Source(NamedTuple):
    """Where a rate was typed."""

    sheet: str
    row: int
    currency: str = ""
    """Empty for the study's own."""


@dataclass(frozen=True, eq=False)
class Sources:
    """Where the rates that are not in the `RateSheet` were typed. No figure depends on it."""

    titles: tuple[str, ...]
    link_title: Ints
    link_row: Ints
    on_tariff: Mask
    """By link."""
    modes: Mapping[int, Source]
    transfers: Mapping[tuple[int, int, int], tuple[Source, int]]
    """By node, from_mode and to_mode, with the `RATE_COLUMNS` that the row fills in."""
    waiting: Mapping[int, Source]
    """By node, and under `ANY` for the setting."""
    converted: Mapping[tuple[str, int, str], str] = field(default_factory=dict)
    """The currency of each amount that was typed in another, by sheet, row and column."""
    exchange_rates: Mapping[str, float] = field(default_factory=dict)
    """The worth of one unit in the study's currency."""
