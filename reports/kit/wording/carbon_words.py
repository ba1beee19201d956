"""What a carbon price does, to one order or to many."""

from collections.abc import Sequence

from ....model.bill import bill_of
from ....model.study import Study
from ....planning.abatement import PriceStep, Target, step_at
from . import phrases
from .scenario_words import carbon_price, leading


def target_sentence(target: Target, currency: str, beside_ranges: bool = False) -> str:
    if beside_ranges:
        said = target_sentence(target, currency)
        return f"With every factor at its expected value, {said[0].lower()}{said[1:]}"
    wanted, reached = f"{100 * target.share:.10g}%", phrases.percent(target.reached_share)
    if target.price_per_tonne is None:
        return f"No price cuts emissions by {wanted}; the deepest possible cut is {reached}."
    return f"A cut of {wanted} needs {phrases.price(target.price_per_tonne, currency)}, which cuts {reached}."


def verdict(
    price_per_tonne: float,
    charge: float,
    saved_kg: float,
    start_kg: float,
    extra_cost: float,
    first_cut: float | None,
    currency: str,
) -> str:
    """`first_cut` is the lowest price that changes any route."""
    level, paid = phrases.price(price_per_tonne, currency), phrases.money(charge, currency)
    if first_cut is None:
        cost = f" At {level}, this charge costs {paid}." if price_per_tonne else ""
        return f"No price cuts anything: the cheapest choice is already the greenest.{cost}"
    first = f"the first cut comes at {phrases.price(first_cut, currency)}"
    if not price_per_tonne:
        return f"No carbon price is set; {first}."
    if not saved_kg:
        return f"At {level}, this charge costs {paid} and cuts nothing; {first}."
    return (
        f"At {level}, this charge cuts {phrases.mass(saved_kg)} of CO2 ({phrases.percent(saved_kg / start_kg)}). "
        f"Rerouting adds {phrases.money(extra_cost, currency)}, and {paid} is paid on what is still emitted."
    )


def verdict_by_mode(
    study: Study, charge: float, saved_kg: float, start_kg: float, extra_cost: float, first_change: float | None
) -> str:
    """A price on one mode can move cargo to another that emits more."""
    currency = study.settings.currency
    level, paid = carbon_price(study, study.settings.carbon_price_per_tonne), phrases.money(charge, currency)
    if not saved_kg and not extra_cost:
        first = (
            f"the first route changes at {phrases.price(first_change, currency)} {leading(study)}".rstrip()
            if first_change
            else ""
        )
        return f"At {level}, this charge costs {paid} and cuts nothing; {first or 'no higher price changes a route'}."
    share = f" ({phrases.percent(abs(saved_kg) / start_kg)})" if start_kg else ""
    return (
        f"At {level}, this charge {'cuts' if saved_kg >= 0 else 'adds'} {phrases.mass(abs(saved_kg))} of CO2{share}, "
        f"against no carbon price. Rerouting adds {phrases.money(extra_cost, currency)}, and the charge is {paid}."
    )


def order_verdict(steps: Sequence[PriceStep], price_per_tonne: float, study: Study, complete: bool) -> str:
    step, first, currency = step_at(steps, price_per_tonne), steps[0], study.settings.currency
    extra = bill_of(step.route).cost - bill_of(first.route).cost
    charge, start_kg = step.route.carbon_charge(price_per_tonne), first.route.emissions_kg
    if not study.network.charges_every_kg_alike:
        text = verdict_by_mode(study, charge, step.saved_kg, start_kg, extra, first.to_price_per_tonne)
        return hedged(text, complete)
    text = verdict(price_per_tonne, charge, step.saved_kg, start_kg, extra, first.to_price_per_tonne, currency)
    return hedged(text, complete)


def hedged(sentence: str, complete: bool) -> str:
    return sentence if complete else f"Among the routes found so far, {sentence[0].lower()}{sentence[1:]}"
