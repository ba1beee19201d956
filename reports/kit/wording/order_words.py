"""What becomes of a book's orders, planned alone or on shared space, and why."""

from math import ceil

from ....model.errors import fault_lines
from ....model.network import Network
from ....planning.allocation.result import Allocation, Blocked, Placement
from ....planning.book_totals import Booking
from . import phrases
from .cause_words import error_for
from .phrases import counted, some

INDEPENDENCE = "Each order is planned as if it had the network to itself."
_HALTS = {
    "time": "the time limit was reached",
    "labels": "a search passed its label limit",
    "interrupt": "Ctrl-C stopped the work",
    "size": "the proof would need more routes than can be held",
}
_ADVICE = {
    "time": " Allow more with --time-limit, or accept a wider --gap.",
    "labels": " Raise --label-limit.",
    "size": " Accept a wider --gap.",
}


def booking_reason(booking: Booking) -> str:
    """Why an order is in no total; nothing for one that is."""
    if booking.cause is None:
        return "; ".join(fault_lines(booking.faults))
    said = str(error_for(booking.cause, ""))
    if booking.cost_so_far is None:
        return said
    return f"{said}; the cheapest route found so far costs {phrases.money(booking.cost_so_far, '')}"


def sharing_rule(network: Network) -> str:
    if network.timetable:
        return "The orders share the capacity of each departure. Every other capacity holds for each order by itself."
    return (
        "The study has no timetable, so the whole book is one period: whatever their dates, the orders share the "
        "capacity of every link, in each direction, and of every transfer."
    )


def gap_text(gap: float | None) -> str:
    """Rounded up, since it is a promise."""
    return "not known" if gap is None else f"{ceil(round(gap * 1e5, 6)) / 1000:g}%"


def unfinished_allocation(found: Allocation) -> list[str]:
    if found.halted is None:
        return []
    stage, halt = found.halted
    if stage == "check":
        return [f"INCOMPLETE: {_HALTS[halt]} before the compact model had checked the plan."]
    if stage == "front":
        advice = " Allow more with --time-limit, or ask for fewer --points." if halt == "time" else ""
        return [
            f"INCOMPLETE: {_HALTS[halt]} before the front of cost and CO2 was fully traced. The plan is "
            f"finished.{advice}"
        ]
    doubts = [" Another plan may strand less."] if found.stranded_teu and not found.fewest_stranded else []
    if found.request.target_share is not None and found.cut is None:
        doubts.append(" The target was not applied.")
    return [
        f"INCOMPLETE: {_HALTS[halt]}. This is the best plan so far, and it keeps every capacity. "
        f"Its gap is {gap_text(found.gap)}.{''.join(doubts)}{_ADVICE.get(halt, '')}"
    ]


def lost_to(placement: Placement, found: Allocation) -> str:
    if not placement.blocked:
        return "The emission cap rules it out."
    places = [_full(blocked, found.study.network) for blocked in placement.blocked[:3]]
    more = len(placement.blocked) - 3
    return " ".join(places) + (f" Nor is there room in {counted(more, 'more place')}." if more > 0 else "")


def _full(blocked: Blocked, network: Network) -> str:
    place = phrases.space_name(blocked.space, network)
    if not blocked.taken_by:
        return f"Full with this order alone: {place}."
    return f"Full: {place}; the room went to {some(blocked.taken_by)}."


def placement_reason(placement: Placement, found: Allocation) -> str:
    """Why some of an order is not carried; nothing if all is."""
    if placement.order is None:
        return "; ".join(fault_lines(placement.faults))
    if placement.cause:
        said = str(error_for(placement.cause, found.currency))
        return f"{said[0].upper()}{said[1:]}."
    within = " within the emission cap" if found.cap_kg is not None else ""
    if not placement.stranded_teu:
        rest = f"The plan does better to pay its unserved cost than to carry it another way{within}."
    elif found.fewest_stranded:
        rest = f"No other route has room{within}, unless at least as much other cargo is stranded."
    else:
        rest = "No other route with room was found before the work stopped."
    return {
        None: "",
        "not_searched": "The work stopped before a route was looked for.",
        "cheaper": "Its unserved cost is no more than its cheapest route.",
        "space": f"{lost_to(placement, found)} {rest}",
        "cap": "Carrying it as well would break the emission cap.",
    }[placement.why_left]
