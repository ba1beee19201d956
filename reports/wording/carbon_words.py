"""What a carbon price does, to one order or to many."""

from collections.abc import Sequence

from ...planning.abatement import PriceStep, Target, step_at
from ...planning.carbon import Carbon
from . import phrases


def target_sentence(target: Target, currency: str) -> str:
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
        cost = f" At {level}, this charge costs {paid}." * bool(price_per_tonne)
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


def order_verdict(steps: Sequence[PriceStep], price_per_tonne: float, currency: str, complete: bool) -> str:
    step, first = step_at(steps, price_per_tonne), steps[0]
    charge, start_kg = step.route.carbon_charge(price_per_tonne), first.route.emissions_kg
    text = verdict(
        price_per_tonne, charge, step.saved_kg, start_kg, step.extra_cost, first.to_price_per_tonne, currency
    )
    return hedged(text, complete)


def hedged(sentence: str, complete: bool) -> str:
    return sentence if complete else f"Among the routes found so far, {sentence[0].lower()}{sentence[1:]}"


def carbon_verdict(carbon: Carbon) -> str:
    currency = carbon.study.settings.currency
    return order_verdict(carbon.steps, carbon.question.price_per_tonne, currency, carbon.found.complete)


def notes(carbon: Carbon) -> list[str]:
    if carbon.question.cap_kg is not None or carbon.question.allowance_kg is not None:
        return []
    origin = "at the target" if carbon.target else "halfway between the cheapest and the greenest route"
    return [f"The policies' cap and allowance are set {origin}; change them with --emission-cap and --allowance."]
