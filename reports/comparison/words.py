"""A comparison of scenarios: what each does, to whom, and what to beware of."""

from math import isnan

from ...model.scenarios.scenario import BASE
from ...planning.comparison.result import Comparison, Difference, Outcome, Parts
from ..kit.wording import phrases, scenario_words
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import (
    INDEPENDENCE,
    booking_reason,
    placement_reason,
    sharing_rule,
    unfinished_allocation,
)
from ..kit.wording.phrases import counted, listed, mass, money, percent, some, teu

NO_CUSTOMER = "orders with no customer"
PER_TONNE = (
    "Rerouting is how much more the new routes cost at the base's rates. Changed rates and the carbon charge stand "
    "apart, since what shippers pay or save there is someone else's income or outlay. A dash means that no CO2 is "
    "avoided."
)
_NO_MONEY, _NO_KG = 0.005, 1e-4
"""Less than this is no change."""


def verdict(found: Comparison) -> str:
    compared = [one for one in found.differences if one.orders]
    if not compared:
        return "No order is carried both in the base and in a scenario, so there is nothing to compare."
    greenest = min(compared, key=_kg_change)
    dearest, cheapest = (pick(compared, key=lambda one: one.shift.total_cost) for pick in (max, min))
    several = len(found.differences) > 1
    most, the_most = ("most ", "the most ") if several else ("", "")
    if _kg_change(greenest) < -_NO_KG:
        said = [f"{_named(greenest)} cuts {the_most}CO2: {_of_base(greenest, 'emissions_kg', found)}."]
    else:
        said = ["No scenario cuts CO2." if several else f"{_named(greenest)} does not cut CO2."]
    if dearest.shift.total_cost > _NO_MONEY:
        said.append(f"{_named(dearest)} adds {most}to the total cost: {_of_base(dearest, 'total_cost', found)}.")
    if cheapest.shift.total_cost < -_NO_MONEY:
        said.append(f"{_named(cheapest)} takes {most}off the total cost: {_of_base(cheapest, 'total_cost', found)}.")
    if lost := [_named(one) for one in found.differences if one.outcome.unserved_teu > found.base.unserved_teu + 1e-6]:
        said.append(f"More cargo goes unserved in {listed(lost)}, and that is not in these figures.")
    return " ".join(said)


def _kg_change(difference: Difference) -> float:
    return difference.after.emissions_kg - difference.before.emissions_kg


def _named(one: Difference) -> str:
    return f"“{one.outcome.name}”"


def _of_base(difference: Difference, figure: str, found: Comparison) -> str:
    """The size of a change, with its share of the base."""
    before, after = getattr(difference.before, figure), getattr(difference.after, figure)
    size = mass(abs(after - before)) if figure == "emissions_kg" else money(abs(after - before), found.currency)
    return size + (f" ({percent(abs(after - before) / before)})" if before else "")


def assumed(found: Comparison) -> list[str]:
    network, order = found.study.network, found.order
    if order:
        ends = f"from {network.label(order.origin)} to {network.label(order.destination)}"
        basis = f"Order {order.name}, {phrases.volume(order)} {ends}, takes its route of least cost plus carbon charge."
    elif found.base.allocation:
        basis = sharing_rule(network)
    else:
        basis = INDEPENDENCE
    price = found.base.book.price_per_tonne
    level = f"a carbon price of {phrases.price(price, found.currency)}" if price else "no carbon price"
    bill = f"The total cost is cost plus carbon charge. The base is the study as it stands, with {level}."
    return [f"{basis} {bill}", *assumptions(found.study, found.routes)]


def heading(difference: Difference) -> str:
    return f"{_named(difference)}: {scenario_words.in_short(difference.outcome.study)}"


def finding(found: Comparison, difference: Difference) -> str:
    if not difference.orders:
        return "It carries no order that the base carries, so there is no difference to give."
    parts = (effect(found, difference), _causes(found, difference), _per_tonne(found, difference))
    return " ".join(filter(None, (*parts, _service(found, difference))))


def effect(found: Comparison, difference: Difference) -> str:
    def moves(figure: str, change: float, least: float) -> str:
        size = _of_base(difference, figure, found)
        return "stays the same" if abs(change) < least else f"{'rises' if change > 0 else 'falls'} by {size}"

    start = f"On the {counted(len(difference.orders), 'order')} in common, " if difference.apart else ""
    kg = moves("emissions_kg", _kg_change(difference), _NO_KG)
    bill = moves("total_cost", difference.shift.total_cost, _NO_MONEY)
    return f"{start}CO2 {kg} and the total cost {bill}. {_switching(found, difference)}"


def _switching(found: Comparison, difference: Difference) -> str:
    ways, times = (sum(one.switch == kind for one in difference.orders) for kind in ("way", "departure"))
    if found.order:
        what = "goes another way" if ways else "takes other departures" if times else "keeps its route"
        return f"The order {what}."
    if not (ways or times):
        return "No order changes its route."
    parts = [f"{ways:,} {'goes' if ways == 1 else 'go'} another way"] if ways else []
    if times:
        parts.append(f"{times:,} {'takes' if times == 1 else 'take'} other departures")
    return f"Of {counted(len(difference.orders), 'order')}, {listed(parts)}."


def _causes(found: Comparison, difference: Difference) -> str:
    shift = difference.shift
    causes = {
        "rerouting and delay": shift.rerouting,
        "changed rates": shift.rate_changes,
        "carbon charge": shift.carbon_charge,
        "changed volume": shift.volume,
    }
    parts = [
        f"{phrases.signed_money(amount, found.currency)} {name}"
        for name, amount in causes.items()
        if abs(amount) >= _NO_MONEY
    ]
    return f"The change in the total cost is made of {listed(parts)}." if len(parts) > 1 else ""


def _per_tonne(found: Comparison, difference: Difference) -> str:
    shift = difference.shift
    if (rerouting := shift.per_tonne(shift.rerouting)) is None:
        return ""
    net = ", the change in volume aside," if abs(shift.volume_kg) > _NO_KG else ""
    said = (
        f"For each tonne avoided{net or ','} rerouting {'saves' if rerouting < -_NO_MONEY else 'costs'} "
        f"{money(abs(rerouting), found.currency)}"
    )
    others = [
        f"{money(abs(each), found.currency)} {'more' if each > 0 else 'less'} in {name}"
        for name, amount in (("rates", shift.rate_changes), ("carbon charge", shift.carbon_charge))
        if abs(amount) >= _NO_MONEY and (each := shift.per_tonne(amount))
    ]
    return f"{said}, and shippers pay {listed(others)}." if others else f"{said}."


def _service(found: Comparison, difference: Difference) -> str:
    late, was_late = difference.after.late_orders, difference.before.late_orders
    unserved, was_unserved = difference.outcome.unserved_teu, found.base.unserved_teu
    said = [f"Late orders go from {was_late:,} to {late:,}."] if late != was_late else []
    if abs(unserved - was_unserved) > 1e-6:
        said.append(f"Unserved volume goes from {teu(was_unserved)} to {teu(unserved)}.")
    return " ".join(said)


def who_pays(found: Comparison, difference: Difference) -> str:
    said = []
    for verb, sign in (("pay", 1), ("gain", -1)):
        group = [one for one in difference.customers[::sign] if sign * one.shift.total_cost >= _NO_MONEY]
        if group:
            name, amount = group[0].customer or NO_CUSTOMER, money(abs(group[0].shift.total_cost), found.currency)
            every = counted(len(difference.customers), "customer")
            count = f"All {every}" if len(group) == len(difference.customers) > 1 else f"{len(group):,} of {every}"
            does = verb + ("s" if len(group) == 1 else "") + (" more" if sign > 0 else "")
            said.append(f"{count} {does}{', most of all' if len(group) > 1 else ':'} {name}, {amount}.")
    return " ".join(said) or "No customer's total cost changes."


def modal_finding(found: Comparison) -> str:
    modes = found.study.network.modes
    if any(isnan(sum(outcome.total.teu_km)) for outcome in found.outcomes):
        return "Some links have no distance, so the shares of the transport work are not all known."
    shifts = [
        (mode, one, before, after)
        for one in found.differences
        for mode, before, after in zip(modes, one.before.modal_split, one.after.modal_split, strict=True)
    ]
    gains = [after - before for _, _, before, after in shifts]
    mode, one, before, after = shifts[gains.index(max(gains))]
    if after - before < 0.0005:
        return "No scenario moves work from one mode to another."
    return f"The largest shift is in {_named(one)}, where the share of {mode} goes from {before:.1%} to {after:.1%}."


def curves_finding(found: Comparison, axis_end: float, dots: bool = True) -> str:
    """`axis_end` is the price at which the chart stops."""
    alone = ", with each order planned as if it were the only one" if found.base.allocation else ""
    said = [f"Each line gives the CO2 that is left at each carbon price{alone}."]
    if dots:
        said.append("The dot is the scenario's own price.")
    said += [
        f"For “{one.name}” it varies {text}." for one in found.outcomes if (text := scenario_words.varied(one.study))
    ]
    if any(one.book.curve[-1].from_price_per_tonne >= axis_end for one in found.outcomes):
        said.append("The last small steps lie beyond the chart; the workbook has them all.")
    if any(one.apart for one in found.differences):
        said.append("Each line is for the orders that its scenario carries, which are not the same in all.")
    return " ".join(said)


def fronts_finding(found: Comparison) -> str:
    volumes = found.hypervolumes
    assert volumes
    most = max(volumes.areas.values())
    best = [f"“{name}”" for name, area in volumes.areas.items() if area >= most * (1 - 1e-9)]
    cost, kg = volumes.reference
    fronts = {one.name: [(r.cost, r.emissions_kg) for r in one.front.routes] for one in found.outcomes if one.front}
    same = [f"“{name}”" for name, front in fronts.items() if name != BASE and front and front == fronts[BASE]]
    all_alike = len(best) == len(volumes.areas)
    lead = "No front is better than another" if all_alike else f"The best choice of cost and CO2 is in {listed(best)}"
    return (
        f"{lead}, by hypervolume: the area that a front beats, up to {money(cost, found.currency)} and {mass(kg)}. "
        "Cost is without the carbon charge, so a carbon price alone leaves a front where it is."
    ) + (f" The base's front is also that of {listed(same)}." if same else "")


def way(parts: Parts) -> str:
    return phrases.itinerary(parts[0]) if len(parts) == 1 else "; ".join(map(phrases.part, parts))


def fate(outcome: Outcome, order: str) -> str:
    """What becomes of an order, and why."""
    if order not in outcome.study.orders and order not in outcome.study.faulty_orders:
        return "Dropped by the scenario."
    if outcome.carries(order):
        return "Carried."
    if outcome.allocation:
        left = f"{teu(outcome.unserved[order])} not carried. " if order in outcome.unserved else ""
        return left + placement_reason(outcome.placements[order], outcome.allocation)
    said = booking_reason(outcome.bookings[order])
    return f"{said[:1].upper()}{said[1:].rstrip('.')}."


def incomplete(found: Comparison) -> list[str]:
    said = []
    stopped = [one.name for one in found.outcomes if not one.book.complete or (one.front and not one.front.complete)]
    if stopped:
        said.append(
            f"INCOMPLETE: a limit stopped the work on {some(stopped)}. Orders or routes are missing there. Run it "
            "again to go on, with a higher limit if need be."
        )
    for one in found.outcomes:
        if one.allocation:
            said += [f"{text} This is in “{one.name}”." for text in unfinished_allocation(one.allocation)]
    return said


def cautions(found: Comparison) -> tuple[str, ...]:
    said = incomplete(found)
    for one in found.differences:
        if one.apart:
            said.append(
                f"{_named(one)} and the base do not carry the same cargo. Its differences leave out "
                f"{counted(len(one.apart), 'order')} ({some(one.apart)}), so its totals cannot be set against the "
                "base's."
            )
    if nowhere := carried_nowhere(found):
        said.append(
            f"Carried in no scenario, and left out of every cost: {counted(len(nowhere), 'order')} ({some(nowhere)})."
        )
    return tuple(said)


def carried_nowhere(found: Comparison) -> list[str]:
    carried = set().union(*(outcome.carried for outcome in found.outcomes))
    return [name for name in found.study.order_names if name not in carried]


def warnings(found: Comparison) -> tuple[str, ...]:
    said = list(cautions(found))
    if found.base.allocation:
        plans = [one.allocation for one in found.outcomes if one.allocation]
        slack = [plan.total_cost - plan.lower_bound for plan in plans if plan.gap]
        if slack:
            said.append(
                f"A plan here may cost up to {money(max(slack), found.currency)} more than its scenario's best, so "
                "smaller differences, and some switches, may be chance. --gap 0 rules that out."
            )
    elif not found.order and (
        over := [f"{one.name}: {len(one.book.overloads):,}" for one in found.outcomes if one.book.overloads]
    ):
        places = "departures" if found.study.network.timetable else "links or transfers"
        said.append(
            f"Added up, the orders exceed the capacity of some {places} ({some(over)}). Use --allocate for a "
            "comparison on the space there is."
        )
    return tuple(said)


def resumption(found: Comparison) -> tuple[str, ...]:
    """Not for the files, which are the same however often the run was stopped."""
    done = f"{counted(found.resumed_orders, 'order')}, counted once for each scenario"
    said = f"Resumed an earlier run of the same comparison, which had finished {done}."
    return (said,) if found.resumed_orders else ()


def over_the_draws(difference: Difference) -> list[str]:
    """How sure the change in CO2 is."""
    change, ranges = difference.change_kg, difference.outcome.ranges
    if not (change and ranges) or max(map(abs, change)) < 0.5:
        return []
    low, high = phrases.mass(abs(change.low)), phrases.mass(abs(change.high))
    if change.low >= 0:
        effect = f"adds between {low} and {high} of CO2"
    elif change.high <= 0:
        effect = f"saves between {high} and {low} of CO2"
    else:
        effect = f"lies between saving {low} of CO2 and adding {high}"
    rough = ", roughly" if ranges.inexact_orders else ""
    return [f"In 8 of 10 cases, from {ranges.draws:,} draws of the CO2 factors, it {effect}{rough}."]
