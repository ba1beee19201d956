"""A study's whole timetable, from its departures and its calls."""

from collections.abc import Sequence
from typing import NamedTuple

from ....model.network import Network
from ....model.study import Settings
from ...sheets.sheet import Sheet
from ..network.delays import with_delays
from ..network.links import LinkRows
from ..vocabulary import Vocabulary
from .calls import Call, rotations
from .departures import Row, read_timetable
from .port_pairs import with_calls


class Typed(NamedTuple):
    """The timetable before calls were added, or any row was cut: entry by entry as `rows` has it."""

    network: Network
    rows: list[Row]
    has_offsets: bool | None
    """See `Study.timetable_has_offsets`."""


def with_timetable(
    network: Network,
    link_rows: LinkRows,
    departures: Sheet,
    calls: Sequence[Call],
    modes: Sheet,
    nodes: Sheet,
    names: Vocabulary,
    settings: Settings,
) -> tuple[Network, Typed]:
    reading = departures.reading
    vessels = rotations(calls, network, names, reading)
    typed, rows = read_timetable(network, link_rows, departures, nodes, names, settings, bool(vessels))
    typed = with_delays(typed, link_rows, modes, names.modes, rows, bool(vessels))
    offsets = {row.when.has_offset: row.sheet.title for row in rows}
    for call in calls:
        for time in filter(None, (call.arrives, call.departs, call.closes)):
            offsets[time.tzinfo is not None] = call.where.table or ""
    if not network.zones and len(offsets) > 1:
        message = "some times have a UTC offset and some have none; set `timezone`, or give all of them one way"
        reading.fault(message, offsets[False])
    network = with_calls(typed, vessels, rows, names, reading) if vessels else typed
    return network, Typed(typed, rows, None if network.zones else next(iter(offsets), None))
