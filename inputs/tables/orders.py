"""The orders table. A fault in one order belongs to that order, and leaves the others usable."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime, time, timedelta
from math import isnan
from typing import NamedTuple

import numpy as np

from ...model.errors import ANY_PRICE, Fault, InputError
from ...model.network import Network
from ...model.order import Order
from ...model.rates import BoxRatesOnly
from ...model.study import Study
from ...model.time.timetable import on_clock_of
from ..cells import languages
from ..cells.dates import Moment
from ..cells.words import Names, quoted, text_of
from ..sheets.date_columns import DateColumns
from ..sheets.sheet import Sheet
from .clocks import doubt_season, refuse_zones_in_headers, zone_in_header
from .ends import read_ends
from .volumes import needs_boxes, read_volumes

_MOMENTS = ("departure", "window_start", "window_end", "arrive_by")
_RATES = {"window_start": "storage_cost_per_teu_h", "window_end": "penalty_cost_per_teu_h"}


class OrderBook(NamedTuple):
    names: tuple[str, ...]
    sound: dict[str, Order]
    faulty: dict[str, tuple[Fault, ...]]
    place: dict[str, int]
    """Each order's place in the sheet."""


def read_orders(
    sheet: Sheet, nodes: Names, network: Network, offsets: bool | None, network_is_sound: bool
) -> OrderBook:
    """`offsets` says whether a timetable without zones has UTC offsets; None where there is no such timetable."""
    known, customers = Names(sheet.texts("order")), Names(sheet.texts("customer"))
    names = [
        known.spellings[known.index(text)] if text else f"(row {row})"
        for text, row in zip(sheet.texts("order"), sheet.rows, strict=True)
    ]
    origins, destinations = read_ends(sheet, nodes, network)
    volumes, zones, box_rates_only = read_volumes(sheet), network.zones, BoxRatesOnly(network)
    storage, penalty = (np.nan_to_num(sheet.numbers(column)).tolist() for column in _RATES.values())
    departure, start, end, latest = (sheet.moments(column) for column in _MOMENTS)
    refuse_zones_in_headers(sheet, _MOMENTS) if zones else _check_time_zones(sheet)
    _doubt_windows(sheet, end)
    unserved = [None if isnan(cost) else cost for cost in sheet.numbers("unserved_cost_per_teu").tolist()]
    weights = [None if isnan(tonnes) else tonnes for tonnes in sheet.numbers("weight_t").tolist()]
    spoken = _read_languages(sheet)

    first: dict[str, int] = {}
    orders: dict[str, Order] = {}
    customer_names = [*customers.spellings, ""]
    for index, (name, leaves, opens, closes) in enumerate(zip(names, departure, start, end, strict=True)):
        original = first.setdefault(name, index)
        if leaves is None:
            continue
        origin, destination = origins[index], destinations[index]
        here, there = origin.zone, destination.zone
        order = Order(
            name=name,
            origin=origin.name,
            destination=destination.name,
            teu=volumes[index].teu,
            unserved_cost_per_teu=unserved[index],
            weight_t=weights[index],
            language=spoken[index],
            boxes=volumes[index].boxes,
            departure=local(leaves, here),
            window_start=opens and local(opens, there),
            window_end=closes and local(closes, there, day_ends=True),
            storage_cost_per_teu_h=storage[index],
            penalty_cost_per_teu_h=penalty[index],
            customer=customer_names[customers.index(sheet.texts("customer")[index])],
            arrive_by=(deadline := latest[index]) and local(deadline, there, day_ends=True),
            doors=tuple(end.door for end in (origin, destination) if end.door),
        )
        _check_times(sheet, index, order)
        for column, moment in zip(_MOMENTS, (leaves, opens, closes, deadline), strict=True) if zones else ():
            if moment and (doubt := doubt_season(moment, here if column == "departure" else there)):
                sheet.warn(index, column, doubt, bears=True)
        placed = origin.name and destination.name and origin != destination and order.teu > 0
        if network_is_sound and placed and (why := needs_boxes(order, network, box_rates_only)):
            sheet.fault(index, "teu", why)
        if offsets is not None and offsets != (order.departure.tzinfo is not None):
            why = "and the timetable differ: one has a UTC offset and the other none; set `timezone` in the settings"
            sheet.bad_cell(index, "departure", why)
        if original == index:
            orders[name] = order
        elif orders.get(name) == order:
            sheet.warn(index, "order", f"repeats the order of row {sheet.rows[original]}, and is counted once")
        else:
            sheet.bad_cell(index, "order", f"is also the order of row {sheet.rows[original]}; give each its own name")

    name_of_row = dict(zip(sheet.rows, names, strict=True))
    faults = defaultdict(list)
    for fault in sheet.faults:
        faults[name_of_row[fault.row or 0]].append(fault)
    sound = {name: order for name, order in orders.items() if name not in faults}
    return OrderBook(tuple(first), sound, {name: tuple(faults[name]) for name in first if name in faults}, first)


def local(moment: Moment, zone: str, day_ends: bool = False) -> datetime:
    """With `day_ends`, a date alone means the end of that day."""
    at = moment.at + timedelta(days=day_ends and not moment.has_time)
    return on_clock_of(at, zone) if zone else at


def _check_times(sheet: Sheet, index: int, order: Order) -> None:
    start, end = order.window_start, order.window_end
    for column, moment in (("window_start", start), ("window_end", end), ("arrive_by", order.arrive_by)):
        if moment and (moment.tzinfo is None) != (order.departure.tzinfo is None):
            sheet.bad_cell(index, column, "and the departure differ: give a UTC offset with all times or with none")
            return
    if start and end and end < start:
        sheet.bad_cell(index, "window_end", f"is before the window starts, at {start:%Y-%m-%d %H:%M}")
    elif end and end <= order.departure:
        sheet.warn(index, "window_end", "the window ends before the order leaves, so every route is late")
    if order.arrive_by and order.arrive_by <= order.departure:
        sheet.warn(index, "arrive_by", "is before the order leaves, so no route can meet it")


def _check_time_zones(sheet: Sheet) -> None:
    """Only the hours between the times are priced, so a zone named in the headers must be the same in all."""
    fields = [sheet.fields[column] for column in _MOMENTS if column in sheet.fields]
    if len({zone_in_header(field.header.note) for field in fields}) > 1:
        labels = ", ".join(quoted(field.label) for field in fields)
        message = f"the headers {labels} name different time zones; use one, or give each time its UTC offset"
        sheet.reading.fault(message, sheet.title)


def _read_languages(sheet: Sheet) -> list[str]:
    """An unknown one changes no figure, and studies had such a column before it was read. So it only gets a warning."""
    texts = sheet.texts("language")
    codes = {text: languages.language_named(text) or "" for text in dict.fromkeys(texts)}
    for text, code in codes.items():
        if text and not code:
            sheet.warn(texts.index(text), "language", f"{quoted(text)} {languages.UNKNOWN}. The study's is used")
    return [codes[text] for text in texts]


def _doubt_windows(sheet: Sheet, ends: list[Moment | None]) -> None:
    everywhere = np.ones(len(sheet), np.bool_)
    for edge, rate in _RATES.items():
        no_edge, no_rate = sheet.blank(edge, everywhere), sheet.blank(rate, everywhere)
        missed = "early" if edge == "window_start" else "late"
        for index in np.flatnonzero(no_rate & ~no_edge).tolist():
            message = f"is empty, so arriving {missed} costs nothing; type 0 if that is meant"
            sheet.warn(index, rate, message, bears=True)
    for index, (end, cell) in enumerate(zip(ends, sheet.cells("window_end"), strict=True)):
        if end and isinstance(cell, datetime) and cell.time() == time():
            message = "is at 00:00, the start of its day; for the end, give the date with no time"
            sheet.warn(index, "window_end", message, bears=True)
    if suspect := sheet.dates.half_converted():
        message = "is a real date among dates that are text; if it was pasted, Excel may have swapped day and month"
        sheet.warn(suspect[1], suspect[0], message, bears=True)


def find_order(study: Study, name: object) -> Order:
    """The order of this name, in any letter case; the only one if no name is given."""
    names = study.order_names
    if not names:
        raise InputError(
            "the study has no orders; add one to its orders table, or leave --order out and describe it with --origin, "
            "--destination, --teu or --containers, and --departure"
        )
    listing = ", ".join(map(quoted, names[:10])) + (", ..." if len(names) > 10 else "")
    if name is None and len(names) > 1:
        raise InputError(f"the study has {len(names)} orders; choose one with --order: {listing}")
    text = names[0] if name is None else text_of(name)
    if text not in study.orders:
        known = Names(names)
        if known.index(text) < 0:
            raise InputError(f"there is no order {quoted(text)}; {known.hint(text) or f'the study has {listing}'}")
        text = known.spellings[known.index(text)]
    if text in study.faulty_orders:
        raise InputError(study.faulty_orders[text])
    return study.orders[text]


def with_deadline(order: Order, study: Study, given: object) -> tuple[Order, list[Fault]]:
    """`arrive_by` as a flag, and what is doubtful in it."""
    zones = study.network.zones
    moment = flag_moment("arrive by", given, study.date_order)
    zone = zones[study.network.node_index[order.destination]] if zones else ""
    deadline, doubt = local(moment, zone, day_ends=True), doubt_season(moment, zone)
    if (deadline.tzinfo is None) != (order.departure.tzinfo is None):
        raise InputError(f"arrive by: {quoted(given)} and the departure differ: give a UTC offset with both or neither")
    return replace(order, arrive_by=deadline), [Fault(f"arrive by: {doubt}", bearing=ANY_PRICE)] if doubt else []


def flag_moment(flag: str, given: object, date_order: str | None) -> Moment:
    def refuse(_: int, why: str) -> None:
        raise InputError(f"{flag}: {quoted(given)} {why}")

    [moment] = DateColumns({flag: ("", [given])}, date_order).moments(flag, refuse)
    if moment is None:
        raise InputError(f"{flag}: is empty")
    return moment
