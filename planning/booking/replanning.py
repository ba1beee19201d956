"""The job `offers replan`: new ways for broken bookings, all together, on the room that the sound ones leave."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from math import fsum

from ...model.footprint import Element
from ...model.order import Avoid, Order
from ...model.route import Route
from ...model.sales.departures import Departures, Loads, local, on_todays_clocks
from ...model.sales.records import Hold, KeptLeg, Sale, Way
from ...model.study import Study
from ...model.time.timetable import instant_s
from ..allocation.result import Placement, Request
from ..causes import Cause
from ..parallel.workers import Spread
from ..solving import Progress, Solving
from .keeping import departures_of, way_of
from .standing import Present, Standing, departures_for, holds_of, lack_of_room, standings, with_doors_for

_GAP = 0.001


@dataclass(frozen=True)
class Move:
    """What becomes of one booking."""

    standing: Standing
    route: Route | None = None
    """The way on, from where the cargo is, at today's rates."""
    way: Way | None = None
    """The legs that are settled, and then that."""
    cause: Cause | None = None
    """Why there is no way on, even with the network to itself."""
    lacks_room: bool = False

    @property
    def sale(self) -> Sale:
        return self.standing.sale

    @property
    def extra_cost(self) -> float | None:
        """To the operator, at its own rates. What was booked and is no longer used counts as not paid."""
        return None if self.way is None else self.way.own_cost - self.sale.way.own_cost


@dataclass(frozen=True)
class Replanning:
    study: Study
    moves: tuple[Move, ...]
    """One for each booking, in its turn."""
    placed: tuple[Move, ...]
    """Those with a new way, in an order in which each finds room after the ones before."""
    complete: bool


def replan(
    study: Study, sales: Sequence[Sale], present: Present, time_limit_s: float | None, progress: Progress
) -> Replanning:
    study = replace(study, network=with_doors_for(study.network, (sale.offer.order for sale in sales)))
    departures = departures_for(study.network, sales)
    found = standings(departures, sales, present)
    moves = {one.sale.turn: Move(one) for one in found}
    waiting = [one for one in found if _can_go_on(study, one)]
    orders = {one.sale.turn: _order_from_here(study, one) for one in waiting}
    # Where lateness has no price, the cheapest way could be any time late. So a way on time is looked for first.
    punctual = {turn: _on_time(order) for turn, order in orders.items() if order.is_late_for_free}
    # One that gets no new way keeps its room, which the others were placed on. They are then placed again.
    while True:
        placed, complete = _place(study, departures, found, waiting, orders | punctual, time_limit_s, progress)
        if late := [move.sale.turn for move in placed if not move.way and move.sale.turn in punctual]:
            punctual = {turn: order for turn, order in punctual.items() if turn not in late}
            continue
        moves |= {move.sale.turn: move for move in placed}
        placed = fitting(study, [move for move in placed if move.way], _held(found))
        if len(placed) == len(waiting):
            return Replanning(study, tuple(moves.values()), tuple(placed), complete)
        fit = {move.sale.turn for move in placed}
        without_way = [one for one in waiting if not moves[one.sale.turn].way]
        stuck = without_way or [one for one in waiting if one.sale.turn not in fit]
        moves |= {one.sale.turn: Move(one, lacks_room=True) for one in stuck if moves[one.sale.turn].way}
        if fit.isdisjoint(one.sale.turn for one in stuck) and len(fit) + len(stuck) == len(waiting):
            return Replanning(study, tuple(moves.values()), tuple(placed), complete)
        waiting = [one for one in waiting if moves[one.sale.turn].way]


def fitting(study: Study, moves: Sequence[Move], held: Mapping[Hold, float]) -> list[Move]:
    """Those of the moves that find room if all of them are made, in their order. `held` is what is held before."""
    new = [hold for move in moves if move.way for hold in holds_of(move.way)]
    departures = Departures(study.network, (hold.departs for hold in (*held, *new)))
    loads, fit = Loads(departures, held), []
    for move in moves:
        for place in _places(departures, move.sale.way.legs[move.standing.settled :]):
            loads.add(place, -move.sale.offer.order.teu)
    for move in moves:
        assert move.way
        legs = move.way.legs[move.standing.settled :]
        places = _places(departures, legs)
        is_listed = all(place is not None for leg, place in zip(legs, places, strict=True) if leg.hold)
        if is_listed and not lack_of_room(loads, move.sale.offer, places):
            fit.append(move)
            for place in places:
                loads.add(place, move.sale.offer.order.teu)
    return fit


def _places(departures: Departures, legs: Iterable[KeptLeg]) -> list[int | None]:
    return [departures.place_of(leg.hold) if leg.hold else None for leg in legs]


def _held(found: Iterable[Standing], moving: Iterable[Standing] = ()) -> dict[Hold, float]:
    held: dict[Hold, float] = defaultdict(float)
    turns = {one.sale.turn for one in moving}
    for one in found:
        for hold in one.kept_holds if one.sale.turn in turns else holds_of(one.sale.way):
            held[hold] += one.sale.offer.order.teu
    return held


def _can_go_on(study: Study, one: Standing) -> bool:
    if not one.broken or one.trace.is_astray or one.settled == len(one.sale.way.legs):
        return False
    order = _order_from_here(study, one)
    is_known = not order.came_by or order.came_by in study.network.modes
    return is_known and {order.origin, order.destination} <= study.network.node_index.keys()


def _order_from_here(study: Study, one: Standing) -> Order:
    order, legs, settled = on_todays_clocks(study.network, one.sale.offer.order), one.sale.way.legs, one.settled
    there: datetime = one.trace.taken[settled - 1].arrives if settled else order.departure
    ready = max(there, one.now.astimezone(there.tzinfo) if there.tzinfo else one.now, key=instant_s)
    known = study.network.node_index, study.network.modes, study.network.services
    return replace(
        order,
        name=one.sale.offer.reference,
        origin=legs[settled].start,
        departure=local(study.network, legs[settled].start, ready),
        came_by=legs[settled - 1].mode if settled else "",
        unserved_cost_per_teu=None,
        doors=tuple(door for door in order.doors if door.name in (legs[settled].start, order.destination)),
        avoid=Avoid(
            *(
                tuple(name for name in names if name in there_are)
                for names, there_are in zip(order.avoid, known, strict=True)
            )
        ),
    )


def _on_time(order: Order) -> Order:
    return replace(order, arrive_by=min(filter(None, (order.window_end, order.arrive_by))))


def _place(
    study: Study,
    departures: Departures,
    found: Sequence[Standing],
    waiting: Sequence[Standing],
    by_turn: Mapping[int, Order],
    time_limit_s: float | None,
    progress: Progress,
) -> tuple[list[Move], bool]:
    """Those of one confidence and measure are one allocation. The surest go first, since they have the least room."""
    groups = defaultdict(list)
    for one in waiting:
        groups[-one.sale.offer.confidence, one.sale.offer.measure].append(one)
    held, moves, complete = _held(found, waiting), list[Move](), True
    for (level, measure), group in sorted(groups.items()):
        from ..allocation.job import allocate_book  # It loads HiGHS and SciPy.

        orders = {order.name: order for order in (by_turn[one.sale.turn] for one in group)}
        network = with_doors_for(departures.less(held), orders.values())
        own = replace(study, network=network, orders=orders, faulty_orders={}, order_names=tuple(orders))
        request = Request(-level, study.settings.carbon_price_per_tonne, False, _GAP, 1, with_worth=False)
        solving = Solving(measure, time_limit_s=time_limit_s and time_limit_s / len(groups))
        # With no timetable, bookings take no room from each other.
        books = [own]
        if not network.timetable:
            books = [replace(own, orders={name: one}, order_names=(name,)) for name, one in orders.items()]
        allocations = [allocate_book(book, solving, request, Spread(1), progress) for book in books]
        if any(one.halted and one.halted.by == "interrupt" for one in allocations):
            raise KeyboardInterrupt
        complete &= all(one.complete for one in allocations)
        placed = _moves(study, group, [placement for one in allocations for placement in one.placements])
        for move in placed:
            for leg in move.way.legs[move.standing.settled :] if move.way else ():
                if leg.hold:
                    held[leg.hold] += move.sale.offer.order.teu
        moves += placed
        departures = departures_for(study.network, (), held) if len(groups) > 1 else departures
    return moves, complete


def _moves(study: Study, group: Sequence[Standing], placements: Sequence[Placement]) -> list[Move]:
    """Where departures of one vehicle have different capacities, those on the lower ones must come first."""
    routes = [route for placement in placements for route in placement.parts]
    departures, moves = departures_of(routes) if routes else None, []
    for one, placement in zip(group, placements, strict=True):
        if placement.parts and departures:
            [route] = placement.parts
            onward = way_of(route, departures, study.settings.tonnes_per_teu)
            moves.append(Move(one, route, _joined(one, onward, route.shipment.order.departure)))
        else:
            moves.append(Move(one, cause=placement.cause, lacks_room=placement.why_left == "space"))

    def least_capacity(move: Move) -> float:
        route = move.route
        return float(route.shipment.network.terms.capacity_teu[route.terms, 1].min()) if route else 0.0

    return sorted(moves, key=least_capacity) if len(routes) > 1 and _shares_vehicles(study) else moves


def _shares_vehicles(study: Study) -> bool:
    timetable = study.network.timetable
    return bool(timetable and (timetable.calls or timetable.trips))


def _joined(one: Standing, onward: Way, ready: datetime) -> Way:
    """The settled legs keep their figures, and get the times on which they went."""
    before, taken = one.sale.way, one.trace.taken[: one.settled]
    settled = [
        replace(leg, departs=went.departs, arrives=went.arrives) for leg, went in zip(before.legs, taken, strict=False)
    ]
    elements = before.footprint.elements
    last = [at for at, element in enumerate(elements) if element.kind == "leg"][one.settled - 1] if settled else -1
    footprint = replace(before.footprint, elements=(*elements[: last + 1], *_steps_on(onward, settled)))
    first, *rest = onward.legs
    return Way(legs=(*settled, replace(first, not_before=ready), *rest), footprint=footprint, arrival=onward.arrival)


def _steps_on(onward: Way, settled: Sequence[KeptLeg]) -> list[Element]:
    """What the way on calls loading is the change from the mode on which the cargo came."""
    first, *rest = onward.footprint.elements
    return [replace(first, mode=settled[-1].mode) if settled and first.kind == "transfer" else first, *rest]


def total_extra_cost(found: Replanning) -> float:
    return fsum(move.extra_cost or 0.0 for move in found.placed)
