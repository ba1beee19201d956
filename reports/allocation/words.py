"""An allocation: its verdict, how sure it is, and what to beware of."""

from ...planning.allocation.result import Allocation
from ..kit.wording import phrases
from ..kit.wording.order_words import gap_text, unfinished_allocation
from ..kit.wording.phrases import counted, money, some, teu


def verdict(found: Allocation) -> str:
    carried, currency = teu(found.carried_teu), found.currency
    if not found.routes:
        cargo = "No cargo is carried"
    elif found.unserved_teu:
        cargo = f"The plan carries {carried} of {teu(found.carried_teu + found.unserved_teu)}"
    else:
        orders = sum(bool(placement.parts) for placement in found.placements)
        cargo = f"There is room for {'all ' if orders > 1 else ''}{counted(orders, 'order')} ({carried})"
    parts = [f"{money(found.bill.charge, currency)} of carbon charge"] if found.bill.charge else []
    if found.billed_unserved:
        parts.append(f"{money(found.billed_unserved, currency)} for cargo left behind")
    within = f", which includes {phrases.listed(parts)}" if parts else ""
    return (
        f"{cargo}, at a total cost of {money(found.billed_total, currency)}{within}. "
        f"It emits {phrases.mass(found.emissions_kg)} of CO2."
    )


def no_plan(found: Allocation) -> str:
    """What is proven of whole orders need not hold once they may be split."""
    return "no plan" if found.request.split else "no plan of whole orders"


def proof(found: Allocation) -> str:
    rivals = no_plan(found) + (" that strands as little" if found.stranded_teu else "")
    if found.cap_kg is not None:
        rivals += " within the emission cap"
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
        f"{', stranded cargo aside' if found.stranded_teu else ''}. "
        f"{lost:,} of {counted(len(found.placements), 'order')} {'loses its' if lost == 1 else 'lose their'} first "
        f"choice{', wholly or in part' if found.request.split else ''}."
    )


def cap_sentences(found: Allocation) -> list[str]:
    cut = found.cut
    if cut is None:
        return [] if found.cap_kg is None else [f"The book keeps to its emission cap of {found.cap_kg:,.10g} kg."]
    saved, extra = cut.start_kg - found.emissions_kg, found.cost + found.unserved_cost - cut.start_cost
    reached = phrases.percent(max(0.0, saved) / cut.start_kg if cut.start_kg else 0.0)
    against = f"the {phrases.mass(cut.start_kg)} of the cheapest plan with no carbon price"
    target, deepest = f"The target of {phrases.percent(cut.share)}", f"the deepest cut found, {reached} from {against}"
    if cut.is_reached:
        said = [f"{target} is met: this plan cuts {reached} from {against}."]
    elif cut.is_out_of_reach:
        least = f"{int(cut.least_kg):,} kg"
        said = [f"{target} is out of reach: {no_plan(found)} emits less than {least}. This one makes {deepest}."]
    else:
        said = [f"{target} is not met, though it is not proven to be beyond reach. This plan makes {deepest}."]
    if saved > 1e-6 and extra > 0:
        each = phrases.price(1000 * extra / saved, found.currency)
        said.append(f"That costs {money(extra, found.currency)} more, or {each} avoided.")
    if (more := found.unserved_teu - cut.start_unserved_teu) > 1e-6:
        said.append(f"Part of the cut comes from leaving {teu(more)} more behind.")
    return [" ".join(said)]


def cautions(found: Allocation) -> tuple[str, ...]:
    said = unfinished_allocation(found)
    if stranded := [placement.name for placement in found.placements if placement.stranded_teu]:
        said.append(
            f"Stranded: {teu(found.stranded_teu)} of {counted(len(stranded), 'order')} ({some(stranded)}) must go and "
            f"{'cannot' if found.fewest_stranded else 'have no place yet'}. No cost is counted for them."
        )
    if found.cap_kg is not None and found.stranded_teu and not found.routes:
        cap = f"{found.cap_kg:,.10g}"
        said.append(f"Nothing is carried under an emission cap of {cap} kg. If you meant tonnes, write t after it.")
    if faulty := [placement.name for placement in found.placements if placement.order is None]:
        said.append(f"Left out for faults, with no space kept: {counted(len(faulty), 'order')} ({some(faulty)}).")
    if found.cut and not found.cut.is_reached:
        said.append(f"The target of {phrases.percent(found.cut.share)} is not met.")
    return tuple(said)


def warnings(found: Allocation) -> tuple[str, ...]:
    left = [one.name for one in found.placements if one.unserved_teu and not one.stranded_teu]
    late = [one.name for one in found.placements if any(route.hours_late for route in one.parts)]
    volume = teu(found.unserved_teu - found.stranded_teu)
    said = list(cautions(found))
    if left:
        said.append(f"Left behind at their unserved cost: {volume} of {counted(len(left), 'order')} ({some(left)}).")
    if late:
        said.append(f"Late: {counted(len(late), 'order')} ({some(late)}).")
    return tuple(said)
