"""Turns vessels' calls into departures of the links that are sold over them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....model.arrays import Floats, Ints, Mask, matches
from ....model.errors import ANY_PRICE
from ....model.network import Network
from ....model.time.calls import Calls, Stretches
from ....model.time.timetable import DAY_S, NO_TRIP, day_of
from ...cells.words import quoted
from ...reading import Reading
from ..vocabulary import Vocabulary
from .calls import Stop, report
from .departures import Row
from .speeds import speed_limits

_NO_LINE = -1


def with_calls(
    network: Network, rotations: Sequence[Sequence[Stop]], typed: Sequence[Row], names: Vocabulary, reading: Reading
) -> Network:
    """The network has a timetable, if only one with no rows. `typed` are those rows."""
    timetable, links, stops = network.timetable, network.links, [stop for own in rotations for stop in own]
    assert timetable
    calls = _calls(rotations, network)
    line = np.array([_line(own[0], network, names) for own in rotations], np.int64)
    is_called = np.isin(_line_of(network, links.mode, links.service), line)
    link, first, last = _port_pairs(network, calls, line[calls.vessel], is_called)
    possible = _at_possible_speed(network, stops, link, first, last, reading)
    link, first, last = link[possible], first[possible], last[possible]
    _doubt_unsold(rotations, np.unique(calls.vessel[first]), reading)
    for row in (row for row, own in zip(typed, timetable.link.tolist(), strict=True) if is_called[own]):
        message = "its link leaves only with the calls of that mode and service; give it a service of its own"
        row.sheet.fault(row.place, None, message)

    departs_s, arrives_s = calls.departs_s[first], calls.arrives_s[last]
    midnight, closes_s = departs_s // DAY_S * DAY_S, np.array([stop.closes_s for stop in stops])[first]
    day = (midnight // DAY_S + day_of(0)).astype(np.int32)
    added = {
        "link": link,
        "first_day": day,
        "last_day": day,
        "weekdays": 1 << (day - 1) % 7,
        "in_utc": np.ones(len(link), np.bool_),
        "departs_s": departs_s - midnight,
        "closes_s": closes_s - midnight,
        "cutoff_h": np.zeros(len(link)),
        "arrives_s": arrives_s - midnight,
        "trip": np.full(len(link), NO_TRIP, np.int32),
    }
    columns: dict[str, Any] = {name: np.append(getattr(timetable, name), more) for name, more in added.items()}
    if not network.zones and (offsets := np.array(list(map(_offset_s, stops)))[first]).any():
        so_far = np.zeros(len(timetable)) if timetable.offset_s is None else timetable.offset_s
        columns["offset_s"] = np.append(so_far, offsets)
    elif timetable.offset_s is not None:
        columns["offset_s"] = np.append(timetable.offset_s, np.zeros(len(link)))
    terms = replace(network.terms.take(link), hours=(arrives_s - departs_s) / 3600)
    stretches = _stretches(stops, len(timetable), first, last, terms.capacity_teu)
    scheduled = timetable.scheduled | is_called
    timetable = replace(timetable, scheduled=scheduled, calls=calls, stretches=stretches, **columns)
    network = replace(network, timetable=timetable, terms=network.terms.followed_by(terms))
    return network.with_stretch_capacity(stretches.capacity_teu)


def _calls(rotations: Sequence[Sequence[Stop]], network: Network) -> Calls:
    stops = [stop for own in rotations for stop in own]
    return Calls(
        vessel=np.repeat(np.arange(len(rotations), dtype=np.int32), list(map(len, rotations))),
        vessels=tuple(own[0].call.vessel for own in rotations),
        voyage=tuple(stop.call.voyage for stop in stops),
        node=np.array([stop.node for stop in stops], np.int32),
        port=tuple(network.nodes[stop.node] if stop.node >= 0 else stop.call.node for stop in stops),
        arrives_s=np.array([stop.arrives_s for stop in stops]),
        departs_s=np.array([stop.departs_s for stop in stops]),
        omitted=np.array([stop.call.omitted for stop in stops], np.bool_),
    )


def _line(stop: Stop, network: Network, names: Vocabulary) -> int:
    """One number for a mode and a service."""
    mode, service = names.modes.index(stop.call.mode), names.services.index(stop.call.service) + 1
    return _NO_LINE if mode < 0 or bool(service) != bool(stop.call.service) else int(_line_of(network, mode, service))


def _line_of(network: Network, mode: Any, service: Any) -> Any:
    return np.int64(len(network.services)) * mode + service


def _port_pairs(network: Network, calls: Calls, line: np.ndarray, is_called: Mask) -> tuple[Ints, Ints, Ints]:
    """For each departure: its link, the call at which cargo is loaded, and the first later one that takes it off."""
    links, nodes, count = network.links, len(network.nodes), len(calls.node)
    sold = np.flatnonzero(is_called & (links.tail != links.head))
    is_served = ~calls.omitted & (calls.node >= 0) & (line != _NO_LINE)
    loading, unloading = (np.flatnonzero(is_served & ~np.isnan(times)) for times in (calls.departs_s, calls.arrives_s))
    starts = _line_of(network, links.mode[sold], links.service[sold]) * nodes + links.tail[sold]
    of_call, of_link = matches(line[loading] * nodes + calls.node[loading], starts)
    first, link = loading[of_call], sold[of_link]

    def visit(call: np.ndarray, node: np.ndarray) -> np.ndarray:
        return np.asarray((calls.vessel[call].astype(np.int64) * nodes + node) * count + call)

    visits, wanted = np.append(np.sort(visit(unloading, calls.node[unloading])), -1), visit(first, links.head[link])
    found = visits[np.searchsorted(visits[:-1], wanted, "right")]
    is_there = found // count == wanted // count
    return link[is_there].astype(np.int32), first[is_there].astype(np.int32), (found[is_there] % count).astype(np.int32)


def _at_possible_speed(
    network: Network, stops: Sequence[Stop], link: Ints, first: Ints, last: Ints, reading: Reading
) -> Mask:
    distinct, which = np.unique(link, return_inverse=True)
    limits, times = speed_limits(network, distinct), np.array([(stop.departs_s, stop.arrives_s) for stop in stops])
    hours = (times[last, 1] - times[first, 0]) / 3600
    possible = np.ones(len(link), np.bool_)
    for at in np.flatnonzero(hours < np.array([limit.km / limit.fastest_kmh for limit in limits])[which]).tolist():
        if speed := limits[which[at]].broken_by(hours.item(at)):
            possible[at] = False
            came = f"comes from {quoted(stops[first[at]].call.node)}, which gives {speed}"
            report(stops[last[at]].call, came, "that port pair is left out", reading)
    return possible


def _stretches(stops: Sequence[Stop], first_row: int, first: Ints, last: Ints, of_link: Floats) -> Stretches:
    counts = last - first
    row = np.repeat(np.arange(len(first), dtype=np.int32), counts)
    call = (np.arange(len(row)) + np.repeat(first - (np.cumsum(counts) - counts), counts)).astype(np.int32)
    capacity_teu = np.array([stop.call.capacity or (np.nan,) * 3 for stop in stops], np.float64)[call]
    lacking = np.isnan(capacity_teu[:, 0])
    capacity_teu[lacking] = of_link[row[lacking]]
    return Stretches(row + first_row, call, capacity_teu)


def _offset_s(stop: Stop) -> float:
    offset = stop.call.departs and stop.call.departs.utcoffset()
    return offset.total_seconds() if offset else 0.0


def _doubt_unsold(rotations: Sequence[Sequence[Stop]], sold: Ints, reading: Reading) -> None:
    """A line's file may hold any number of services that are of no interest, so each gets one warning."""
    unsold = defaultdict(list)
    for vessel in np.setdiff1d(np.arange(len(rotations)), sold).tolist():
        call = rotations[vessel][0].call
        unsold[call.where.row is None, call.mode, call.service].append(call)
    for (_, mode, service), calls in unsold.items():
        more = f" and {len(calls) - 5:,} more" if len(calls) > 5 else ""
        named = ", ".join(quoted(call.vessel) for call in calls[:5]) + more
        line = f"by {quoted(mode)} " + (f"of the service {quoted(service)}" if service else "with no service")
        message = f"no link sells {named}: none {line} leads from one of its calls to a later one"
        is_doubtful = calls[0].where.row is not None or not len(sold)
        reading.warnings.append(replace(calls[0].where, message=message, bearing=ANY_PRICE if is_doubtful else None))
