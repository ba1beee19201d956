"""The sentence that opens each section of an allocation's summary."""

from math import inf

from ...planning.allocation.result import Allocation, BookFront
from ..kit.wording import phrases
from ..kit.wording.phrases import counted, mass, money
from .words import no_plan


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
    network, said = found.study.network, []
    if any(load.worth is None for load in found.loads):
        return "The work stopped before it was found what more space would save."
    if (worst := max(found.loads, key=lambda load: load.strands_teu, default=None)) and worst.strands_teu:
        others = sum(bool(load.strands_teu) for load in found.loads) - 1
        also = f" Stranded cargo lacks room in {counted(others, 'more place')}." if others else ""
        place = phrases.space_name(worst.space, network)
        said.append(f"Lack of room on {place} strands {phrases.teu(worst.strands_teu)}.{also}")
    best = max(found.loads, key=lambda load: load.worth_per_teu or 0, default=None)
    if best and best.worth and best.worth_per_teu:
        more, saved = phrases.teu(best.worth.more_teu), money(best.worth.saves, found.currency)
        said.append(
            f"More space saves most on {phrases.space_name(best.space, network)}: with {more} more, the plan would "
            f"cost {saved} less. Each figure is for more room in that one place."
        )
    return " ".join(said) or "No saving was found from more room in any one place."


def deepest_cut(found: Allocation, traced: BookFront) -> str:
    cheapest, greenest = traced.points[0], traced.points[-1]
    if greenest.cost_per_tonne is None:
        return f"No greener way was found to carry this cargo than the cheapest, with {mass(cheapest.emissions_kg)}."
    unpriced = " with no carbon price" if found.request.price_per_tonne else ""
    share = phrases.percent(traced.cut_kg / cheapest.emissions_kg)
    return (
        f"On the space there is, rerouting can cut {mass(traced.cut_kg)} ({share}) from the "
        f"{mass(cheapest.emissions_kg)} of the cheapest plan{unpriced}, for "
        f"{money(greenest.cost - cheapest.cost, found.currency)} more: "
        f"{phrases.price(greenest.cost_per_tonne, found.currency)} avoided."
    )


def front(found: Allocation, traced: BookFront) -> str:
    own, greenest = deepest_cut(found, traced), traced.points[-1]
    if traced.share_allowed is None:
        return own
    start, end = traced.alone[0].emissions_kg, traced.alone[-1].emissions_kg
    alone = "With no capacity shared" if found.request.split else "With each order planned alone, as `book` does"
    reached, share = mass(greenest.emissions_kg), phrases.percent(traced.share_allowed)
    if traced.ends_on_greenest:
        best = f"The greenest plan that fits emits {reached}, so the capacity allows {share} of that cut."
    else:
        best = (
            f"The greenest plan found emits {reached}, and so makes {share} of that cut. "
            f"It is proven that {no_plan(found)} emits less than {int(traced.least_kg):,} kg."
        )
    return f"{own} {alone}, the same cargo could go from {mass(start)} to {mass(end)}. {best}"


def orders(found: Allocation) -> str:
    divided = sum(len(placement.parts) > 1 for placement in found.placements)
    if not found.request.split:
        return "Each order travels whole."
    return f"Orders may travel in parts, and {counted(divided, 'order')} {'does' if divided == 1 else 'do'}."
