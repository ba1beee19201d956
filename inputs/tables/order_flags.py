"""An order that flags describe or change. It is read as one row of the orders table, so it meets the same checks."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from itertools import count
from typing import Any

from ...model.errors import Fault, InputError
from ...model.network import Network
from ...model.order import Order
from ...model.study import Study
from ..cells.words import Names, did_you_mean, quoted, suggestion, text_of
from ..files.grid import Grid
from ..reading import Reading
from ..schema import ORDERS
from ..sheets.layout import lay_out
from .doors import looks_like_door, node_holding
from .ends import door_or_node, node_names
from .orders import find_order, read_orders, with_deadline

_PLACES = ("origin", "destination")
_VOLUMES = ("teu", "containers")
_RATES = ("storage_cost_per_teu_h", "penalty_cost_per_teu_h")


def flagged_order(study: Study, name: object, flags: Mapping[str, Any]) -> tuple[Order, list[Fault]]:
    """The order, and what is doubtful in it. `flags` go by the table's columns; None stands for one not given."""
    given = {column: value for column, value in flags.items() if value is not None}
    if given.keys() <= {"arrive_by"}:
        order = find_order(study, name)
        return with_deadline(order, study, given["arrive_by"]) if given else (order, [])
    if empty := [column for column, value in given.items() if not text_of(value) or value != value]:
        raise InputError(f"{_spoken(empty[0])}: is empty")
    given |= {column: _node(study.network, column, given[column]) for column in _PLACES if column in given}
    # A new journey must not inherit the customer and the window of a study's only order unasked.
    is_new = name is None and (len(study.order_names) != 1 or not given.keys().isdisjoint(_PLACES))
    base = None if is_new else find_order(study, name)
    if base is None:
        _require_whole(study, given)
    order, doubts = _read(study, (_cells_of(base, given, study) if base else {"order": _new_name(study)}) | given)
    if base and given.keys().isdisjoint(_VOLUMES):
        order = replace(order, teu=base.teu, boxes=base.boxes, weight_t=base.weight_t)
    if base:
        order = replace(order, language=base.language)
    if order.boxes_of(20):
        doubts += [doubt for doubt in study.warnings_for_20_ft if doubt not in study.warnings]
    return order, doubts + _free_edges(order, given)


def _spoken(column: str) -> str:
    return column.replace("_", " ")


def _node(network: Network, column: str, given: object) -> str:
    """A place may also go by the name that reports give it."""
    text, nodes = text_of(given), node_names(network)
    if nodes.index(text) >= 0:
        return nodes.spellings[nodes.index(text)]
    if network.door_rules or looks_like_door(text):
        return door_or_node(network, column, text)
    if len(named := nodes.labelled(text)) == 1:
        return named[0]
    hint = (
        did_you_mean(named) or node_holding(network, text) or nodes.hint(text) or suggestion(text, network.node_labels)
    )
    listing = ", ".join(map(quoted, network.nodes[:10])) + (", ..." if len(network.nodes) > 10 else "")
    why = "several places are called" if named else "there is no place"
    message = f"{column}: {why} {quoted(text)}; {hint or f'the study has {listing}'}"
    raise InputError([Fault(message, value=text, kind="unknown_node")])


def _require_whole(study: Study, given: Mapping[str, Any]) -> None:
    needed = (("origin",), ("destination",), _VOLUMES, ("departure",))
    if missing := [" or ".join(f"--{flag}" for flag in one) for one in needed if given.keys().isdisjoint(one)]:
        other = "; to change an order of the study, name it with --order" if study.order_names else ""
        raise InputError(f"an order that is not in the study also needs {', '.join(missing)}{other}")


def _new_name(study: Study) -> str:
    """No order's of the study, whose weights would then apply."""
    taken = Names(study.order_names)
    return next(name for at in count(1) if taken.index(name := f"Quote {at}" if at > 1 else "Quote") < 0)


def _cells_of(order: Order, given: Mapping[str, Any], study: Study) -> dict[str, Any]:
    def time_at(place: str, moment: datetime | None) -> str | None:
        """As in the table, a time stays what the clock shows when its place changes."""
        moved = study.network.zones and given.get(place, getattr(order, place)) != getattr(order, place)
        return (moment.replace(tzinfo=None) if moved else moment).isoformat() if moment else None

    boxes = " + ".join(f"{one.number}x{one.kind}" for one in order.boxes)
    volume = {"containers": boxes} if boxes else {"teu": order.teu}
    kept = ("origin", "destination", "customer", "unserved_cost_per_teu", *_RATES)
    return {
        "order": order.name,
        **{column: getattr(order, column) for column in kept},
        **(volume if given.keys().isdisjoint(_VOLUMES) else {}),
        "departure": time_at("origin", order.departure),
        **{edge: time_at("destination", getattr(order, edge)) for edge in ("window_start", "window_end", "arrive_by")},
    }


def _read(study: Study, cells: Mapping[str, Any]) -> tuple[Order, list[Fault]]:
    network, reading = study.network, Reading(study.decimal, study.date_order, currency=study.settings.currency)
    row = dict.fromkeys(_RATES, 0.0) | {column: cell for column, cell in cells.items() if cell is not None}
    sheet = lay_out(Grid("", [list(row), list(row.values())], is_frame=True), ORDERS, reading)
    book = read_orders(sheet, node_names(network), network, study.timetable_has_offsets, True)
    if faults := [*reading.faults, *sheet.faults]:
        raise InputError(map(_of_flag, faults))
    [order] = book.sound.values()
    return order, list(map(_of_flag, reading.warnings))


def _of_flag(fault: Fault) -> Fault:
    message = f"{_spoken(fault.column)}: {fault.message}" if fault.column else fault.message
    return replace(fault, message=message, table=None, row=None, column=None)


def _free_edges(order: Order, given: Mapping[str, Any]) -> list[Fault]:
    doubts = []
    if "window_start" in given and not order.storage_cost_per_teu_h:
        doubts.append(Fault("window start: the order has no storage rate, so arriving early costs nothing"))
    if "window_end" in given and not order.penalty_cost_per_teu_h and not order.arrive_by:
        why = "the order has no penalty rate, so arriving late costs nothing; --arrive-by rules late routes out"
        doubts.append(Fault(f"window end: {why}"))
    return doubts
