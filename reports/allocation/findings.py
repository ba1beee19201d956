"""The sentence that opens each section of an allocation's summary."""

from math import inf

from ...planning.allocation.result import Allocation, BookFront
from ..kit.wording import phrases
from ..kit.wording.phrases import counted, mass, money


def fullness(found: Allocation) -> str:
    limited = [load for load in found.loads if load.room_teu < inf]
    one = "departure" if found.study.network.timetable else "link or transfer"
    if not limited:
        return f"The plan uses no {one} that has a capacity."
    full = sum(load.teu >= 0.9 * load.room_teu for load in limited)
    many = one if len(limited) == 1 else "departures" if found.study.network.timetable else "links and transfers"
    return (
        f"The plan uses {len(limited):,} {many} with a capacity. Of those, {f'{full:,}' if full else 'none'} "
        f"{'are' if full > 1 else 'is'} at least 90% full, measured against the room that can be counted on at "
        f"confidence {found.request.confidence:g}."
    )


def worth(found: Allocation) -> str:
    best = max(found.loads, key=lambda load: load.worth_per_teu, default=None)
    if best is None or not best.worth_per_teu:
        return "No single TEU of extra space is estimated to save anything."
    return (
        f"One more TEU of space is worth most on {phrases.space_name(best.space, found.study.network)}: about "
        f"{money(best.worth_per_teu, found.currency)}. These figures are estimates. They hold for cargo that can be "
        "divided freely, and for a small change; a whole order moves only when there is room for all of it."
    )


def front(found: Allocation, traced: BookFront) -> str:
    cheapest, greenest = traced.points[0], traced.points[-1]
    if greenest.cost_per_tonne is None:
        own = f"No greener way was found to carry this cargo than the cheapest, with {mass(cheapest.emissions_kg)}."
    else:
        own = (
            f"On the space there is, rerouting can cut {mass(traced.cut_kg)} from the cheapest plan's "
            f"{mass(cheapest.emissions_kg)} ({phrases.percent(traced.cut_kg / cheapest.emissions_kg)}), for "
            f"{money(greenest.cost - cheapest.cost, found.currency)} more: "
            f"{phrases.price(greenest.cost_per_tonne, found.currency)} avoided."
        )
    if traced.share_allowed is None:
        return own
    start, end = traced.alone[0].emissions_kg, traced.alone[-1].emissions_kg
    alone = "With no capacity shared" if found.request.split else "With each order planned alone, as `book` does"
    most = (start - traced.least_kg) / traced.cut_alone_kg
    doubt = ""
    if most > traced.share_allowed + 0.01:
        doubt = f" It is proven that no plan reaches more than {phrases.percent(min(most, 1.0))}."
    return (
        f"{own} {alone}, the same cargo could go from {mass(start)} to {mass(end)}. The greenest plan that fits emits "
        f"{mass(greenest.emissions_kg)}, so the capacity allows {phrases.percent(traced.share_allowed)} of that "
        f"cut.{doubt}"
    )


def orders(found: Allocation) -> str:
    divided = sum(len(placement.parts) > 1 for placement in found.placements)
    if not found.request.split:
        return "Each order travels whole."
    return f"Orders may travel in parts, and {counted(divided, 'order')} {'does' if divided == 1 else 'do'}."
