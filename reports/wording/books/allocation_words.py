"""An allocation: its verdict, how sure it is, and why an order did not get what it would have had alone."""

from math import ceil

from ....model.errors import fault_lines
from ....model.network import Network
from ....planning.allocation.result import Allocation, Blocked, Placement
from .. import phrases
from ..cause_words import error_for
from ..phrases import counted, money, some, teu

TITLE = "The order book on the space there is"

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


def sharing_rule(network: Network) -> str:
    if network.timetable:
        return "The orders share the capacity of each departure. Every other capacity holds for each order by itself."
    return (
        "The study has no timetable, so the whole book is one period: whatever their dates, the orders share the "
        "capacity of every link, in each direction, and of every transfer."
    )


def verdict(found: Allocation) -> str:
    carried, currency = teu(found.carried_teu), found.currency
    if not found.routes:
        cargo = "No cargo is carried"
    elif found.unserved_teu:
        cargo = f"The plan carries {carried} of {teu(found.carried_teu + found.unserved_teu)}"
    else:
        orders = sum(bool(placement.parts) for placement in found.placements)
        cargo = f"There is room for {'all ' * (orders > 1)}{counted(orders, 'order')} ({carried})"
    parts = [f"{money(found.carbon_charge, currency)} of carbon charge"] * bool(found.carbon_charge)
    parts += [f"{money(found.unserved_cost, currency)} for cargo left behind"] * bool(found.unserved_cost)
    within = f", which includes {phrases.listed(parts)}" if parts else ""
    return (
        f"{cargo}, at a total cost of {money(found.total_cost, currency)}{within}. "
        f"It emits {phrases.mass(found.emissions_kg)} of CO2."
    )


def gap_text(gap: float | None) -> str:
    """Rounded up, since it is a promise."""
    return "not known" if gap is None else f"{ceil(round(gap * 1e5, 6)) / 1000:g}%"


def proof(found: Allocation) -> str:
    rivals = "no plan that strands as little" if found.stranded_teu else "no plan"
    rivals += " within the emission cap" * (found.cap_kg is not None)
    if found.gap is None:
        return "How much cheaper a plan might be is not known."
    if not found.gap:
        return f"It is proven that {rivals} costs less."
    return (
        f"It is proven that {rivals} costs less than {money(int(found.lower_bound), found.currency)}, "
        f"so this one is at most {gap_text(found.gap)} above the best."
    )


def sharing(found: Allocation) -> str:
    lost = sum(bool(placement.displaced_teu) for placement in found.placements)
    alone = "each TEU or box took its best route" if found.request.split else "each order had the network to itself"
    if not lost:
        return "No order loses its first choice, so sharing the space costs nothing."
    what = "Sharing the space and keeping to the cap cost" if found.cap_kg is not None else "Sharing the space costs"
    return (
        f"{what} {money(found.sharing_cost, found.currency)} more than if {alone}"
        f"{', stranded cargo aside' * bool(found.stranded_teu)}. "
        f"{lost:,} of {counted(len(found.placements), 'order')} {'loses its' if lost == 1 else 'lose their'} first "
        f"choice{', wholly or in part' * found.request.split}."
    )


def cap_sentences(found: Allocation) -> list[str]:
    cut = found.cut
    if cut is None:
        return [] if found.cap_kg is None else [f"The book keeps to its emission cap of {found.cap_kg:,.10g} kg."]
    saved, extra = cut.start_kg - found.emissions_kg, found.cost + found.unserved_cost - cut.start_cost
    reached = phrases.percent(max(0.0, saved) / cut.start_kg if cut.start_kg else 0.0)
    against = f"the {phrases.mass(cut.start_kg)} of the cheapest plan with no carbon price"
    said = [
        f"The target of {phrases.percent(cut.share)} is met: this plan cuts {reached} from {against}."
        if cut.is_reached
        else f"The target of {phrases.percent(cut.share)} is out of reach. This plan makes the deepest cut that was "
        f"found, {reached} from {against}."
    ]
    if saved > 1e-6 and extra > 0:
        each = phrases.price(1000 * extra / saved, found.currency)
        said.append(f"That costs {money(extra, found.currency)} more, or {each} avoided.")
    if (more := found.unserved_teu - cut.start_unserved_teu) > 1e-6:
        said.append(f"Part of the cut comes from leaving {teu(more)} more behind.")
    return [" ".join(said)]


def incomplete(found: Allocation) -> list[str]:
    if found.halted is None:
        return []
    stage, halt = found.halted
    if stage == "check":
        return [f"INCOMPLETE: {_HALTS[halt]} before the compact model had checked the plan."]
    if stage == "front":
        advice = " Allow more with --time-limit, or ask for fewer --points." * (halt == "time")
        return [
            f"INCOMPLETE: {_HALTS[halt]} before the front of cost and CO2 was fully traced. The plan is "
            f"finished.{advice}"
        ]
    doubts = [" Another plan may strand less."] * bool(found.stranded_teu and not found.fewest_stranded)
    doubts += [" The target was not applied."] * (found.request.target_share is not None and found.cut is None)
    return [
        f"INCOMPLETE: {_HALTS[halt]}. This is the best plan so far, and it keeps every capacity. "
        f"Its gap is {gap_text(found.gap)}.{''.join(doubts)}{_ADVICE.get(halt, '')}"
    ]


def cautions(found: Allocation) -> tuple[str, ...]:
    said = incomplete(found)
    if stranded := [placement.name for placement in found.placements if placement.stranded_teu]:
        said.append(
            f"Stranded: {teu(found.stranded_teu)} of {counted(len(stranded), 'order')} ({some(stranded)}) must go and "
            f"{'cannot' if found.fewest_stranded else 'have no place yet'}. No cost is counted for them."
        )
    if faulty := [placement.name for placement in found.placements if placement.order is None]:
        said.append(f"Left out for faults, with no space kept: {counted(len(faulty), 'order')} ({some(faulty)}).")
    if found.cut and not found.cut.is_reached:
        said.append(f"The target of {phrases.percent(found.cut.share)} is not met.")
    return tuple(said)


def warnings(found: Allocation) -> tuple[str, ...]:
    left = [one.name for one in found.placements if one.unserved_teu and not one.stranded_teu]
    late = [one.name for one in found.placements if any(route.hours_late for route in one.parts)]
    volume = teu(found.unserved_teu - found.stranded_teu)
    return (
        *cautions(found),
        *[f"Left behind at their unserved cost: {volume} of {counted(len(left), 'order')} ({some(left)})."]
        * bool(left),
        *[f"Late: {counted(len(late), 'order')} ({some(late)})."] * bool(late),
    )


def lost_to(placement: Placement, found: Allocation) -> str:
    if not placement.blocked:
        return "The emission cap rules it out."
    places = [_full(blocked, found.study.network) for blocked in placement.blocked[:3]]
    more = len(placement.blocked) - 3
    return " ".join(places) + f" Nor is there room in {counted(more, 'more place')}." * (more > 0)


def _full(blocked: Blocked, network: Network) -> str:
    place = phrases.space_name(blocked.space, network)
    if not blocked.taken_by:
        return f"Full with this order alone: {place}."
    return f"Full: {place}; the room went to {some(blocked.taken_by)}."


def reason(placement: Placement, found: Allocation) -> str:
    """Why some of an order is not carried; nothing if all is."""
    if placement.order is None:
        return "; ".join(fault_lines(placement.faults))
    if placement.cause:
        said = str(error_for(placement.cause, found.currency))
        return f"{said[0].upper()}{said[1:]}."
    within = " within the emission cap" * (found.cap_kg is not None)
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
