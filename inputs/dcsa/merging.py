"""Pages and later files repeat a vessel's calls. Each call must come out once, or its space would be sold twice."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..cells.words import name_key
from .listings import Listing, Mention

_NEAR = timedelta(days=4)
"""Less than the week after which a loop is back at the same port."""
_LONGEST_DELAY = timedelta(days=45)


@dataclass
class Vessel:
    service: str
    hull: str
    name: str = ""
    calls: list[Mention] = field(default_factory=list)
    overruled: list[tuple[str, Mention]] = field(default_factory=list)
    """A file, and a call for which a later file gives another time that is as sure."""


def merged(listings: list[Listing]) -> list[Vessel]:
    """The listings come in the files' order, and among equally sure times the later one counts."""
    vessels: dict[tuple[str, str], Vessel] = {}
    known: dict[tuple[str, str, str], list[Mention]] = defaultdict(list)
    for listing, hull in zip(listings, _hulls(listings), strict=True):
        service = name_key(listing.service)
        vessel = vessels.setdefault((service, hull), Vessel(listing.service, hull))
        if not listing.is_dummy or not vessel.name:
            vessel.name = listing.name or vessel.name
        listed: set[int] = set()
        for call in listing.calls:
            at_port = known[service, hull, call.node]
            # Within one list, only a word-for-word repeat is the same call.
            same = [old for old in at_port if (_repeats if id(old) in listed else _is_same)(old, call)]
            if same:
                old = min(same, key=lambda old: _apart(old, call))
                _update(vessel, old, call)
                listed.add(id(old))
            else:
                at_port.append(call)
                vessel.calls.append(call)
                listed.add(id(call))
    return list(vessels.values())


def _hulls(listings: list[Listing]) -> list[str]:
    """A dummy is a vessel of its own, unless another file has the same sailing: repeated, or with its ship named."""
    numbers = defaultdict(set)
    for listing in listings:
        if listing.number and listing.name:
            numbers[name_key(listing.name)].add(listing.number)
    hulls = [""] * len(listings)
    seen: dict[tuple[str, str], list[tuple[int, Mention]]] = defaultdict(list)
    taken: set[tuple[str, str]] = set()
    for at, listing in sorted(enumerate(listings), key=lambda pair: pair[1].is_dummy):
        service, name = name_key(listing.service), name_key(listing.name)
        if listing.is_dummy:
            twins = (
                hulls[other]
                for call in listing.calls
                for other, old in seen[service, call.node]
                if old.file != listing.file
                and (not listings[other].is_dummy or (listing.file, hulls[other]) not in taken)
                and (old.voyages & call.voyages or (listings[other].is_dummy and listings[other].name == listing.name))
                and _apart(old, call) < _NEAR
                and _is_same(old, call)
            )
            hulls[at] = next(twins, f"dummy {at + 1}")
            taken.add((listing.file, hulls[at]))
        else:
            hulls[at] = listing.number or (min(numbers[name]) if len(numbers[name]) == 1 else name)
        for call in listing.calls:
            seen[service, call.node].append((at, call))
    return hulls


def _repeats(old: Mention, new: Mention) -> bool:
    return (old.times, old.terminal, old.omitted) == (new.times, new.terminal, new.omitted)


def _is_same(old: Mention, new: Mention) -> bool:
    """Of two calls at one port."""
    renumbered = bool(old.voyages and new.voyages) and old.voyages.isdisjoint(new.voyages)
    if old.reference and old.reference == new.reference:
        return _apart(old, new) < (_NEAR if renumbered else _LONGEST_DELAY)
    if old.terminal and new.terminal and old.terminal != new.terminal:
        return False
    if any(new.times.get(kind) == moment for kind, moment in old.times.items()):
        return not (old.omitted and old.file == new.file) or new.omitted is True
    if (old.reference and new.reference) or old.file == new.file:
        return False
    return bool(old.voyages) and old.voyages == new.voyages and _apart(old, new) < _NEAR


def _apart(old: Mention, new: Mention) -> timedelta:
    gaps = (abs(after(one, other)) for one in old.times.values() for other in new.times.values())
    return min(gaps, default=timedelta(0))


def after(one: datetime, other: datetime) -> timedelta:
    """Of two times at one port. One without an offset is that port's local time."""
    return one - other if one.tzinfo and other.tzinfo else one.replace(tzinfo=None) - other.replace(tzinfo=None)


def _update(vessel: Vessel, old: Mention, new: Mention) -> None:
    was, had, cutoffs = (old.surest("ARRI"), old.surest("DEPA")), set(old.times), old.cutoffs
    old.times, old.cutoffs = old.times | new.times, old.cutoffs | new.cutoffs
    is_surer = not had.issuperset(new.times)
    moved = was != (old.surest("ARRI"), old.surest("DEPA")) or not cutoffs.items() <= old.cutoffs.items()
    if moved and not is_surer and old.file != new.file:
        vessel.overruled.append((old.file, new))
    if new.omitted is not None:
        old.omitted = new.omitted
    elif any(kind == "ACT" for _, kind in new.times.keys() - had):
        old.omitted = False
    old.file, old.number = new.file, new.number
    old.reference, old.terminal = new.reference or old.reference, new.terminal or old.terminal
    old.voyage, old.voyages = new.voyage or old.voyage, new.voyages or old.voyages
