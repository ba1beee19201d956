"""What a carbon price does, to one order or to many."""

from collections.abc import Sequence

from ....model.bill import bill_of
from ....model.study import Study
from ....planning.abatement import PriceStep, Target, step_at
from ..language.speaking import in_english, marked, say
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
    study: Study,
    price_per_tonne: float,
    charge: float,
    saved_kg: float,
    start_kg: float,
    extra_cost: float,
    first_cut: float | None,
) -> str:
    """`first_cut` is the lowest price that changes any route."""
    if not study.network.charges_every_kg_alike:
        return _verdict_by_mode(study, charge, saved_kg, start_kg, extra_cost, first_cut)
    currency = study.settings.currency
    level, paid = phrases.price(price_per_tonne, currency), phrases.money(charge, currency)
    if first_cut is None:
        said = say("No price cuts anything: the cheapest choice is already the greenest.")
        cost = say("At {level}, this charge costs {paid}.", level=level, paid=paid)
        return f"{said} {cost}" if price_per_tonne else said
    first = phrases.price(first_cut, currency)
    if not price_per_tonne:
        return say("No carbon price is set; the first cut comes at {first}.", first=first)
    if not saved_kg:
        text = marked("At {level}, this charge costs {paid} and cuts nothing; the first cut comes at {first}.")
        return say(text, level=level, paid=paid, first=first)
    return say(
        "At {level}, this charge cuts {mass} of CO2 ({share}). "
        "Rerouting adds {extra}, and {paid} is paid on what is still emitted.",
        level=level,
        mass=phrases.mass(saved_kg),
        share=phrases.percent(saved_kg / start_kg),
        extra=phrases.money(extra_cost, currency),
        paid=paid,
    )


def _verdict_by_mode(
    study: Study, charge: float, saved_kg: float, start_kg: float, extra_cost: float, first_change: float | None
) -> str:
    """A price on one mode can move cargo to another that emits more."""
    currency = study.settings.currency
    level, paid = carbon_price(study, study.settings.carbon_price_per_tonne), phrases.money(charge, currency)
    if not saved_kg and not extra_cost:
        if not first_change:
            text = marked("At {level}, this charge costs {paid} and cuts nothing; no higher price changes a route.")
            return say(text, level=level, paid=paid)
        text = marked("At {level}, this charge costs {paid} and cuts nothing; the first route changes at {first}.")
        first = f"{phrases.price(first_change, currency)} {leading(study)}".rstrip()
        return say(text, level=level, paid=paid, first=first)
    text = (
        marked("At {level}, this charge cuts {mass} of CO2{share}, against no carbon price.")
        if saved_kg >= 0
        else marked("At {level}, this charge adds {mass} of CO2{share}, against no carbon price.")
    )
    share = f" ({phrases.percent(abs(saved_kg) / start_kg)})" if start_kg else ""
    cost = say(
        "Rerouting adds {extra}, and the charge is {paid}.", extra=phrases.money(extra_cost, currency), paid=paid
    )
    return f"{say(text, level=level, mass=phrases.mass(abs(saved_kg)), share=share)} {cost}"


def order_verdict(steps: Sequence[PriceStep], price_per_tonne: float, study: Study, complete: bool) -> str:
    step, first = step_at(steps, price_per_tonne), steps[0]
    extra = bill_of(step.route).cost - bill_of(first.route).cost
    charge, start_kg = step.route.carbon_charge(price_per_tonne), first.route.emissions_kg
    text = verdict(study, price_per_tonne, charge, step.saved_kg, start_kg, extra, first.to_price_per_tonne)
    return hedged(text, complete)


def hedged(sentence: str, complete: bool) -> str:
    if complete:
        return sentence
    goes_on = sentence[0].lower() + sentence[1:] if in_english() else sentence
    return say("Among the routes found so far, {sentence}", sentence=goes_on)
