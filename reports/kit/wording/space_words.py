"""The one figure for space, and what to confirm."""

import numpy as np

from ....model.fuzzy import chance_that_fits
from ....model.route import AnyStep, Leg, Route
from ..language.speaking import marked, say
from ..text import shortened
from . import phrases
from .assumptions import LOW_CHANCE
from .mode_words import mode_name, usual_mode

_LONGEST_NAME = 30
_CONFIRM = {
    "rail": marked("{chance} chance of space: confirm the {start} to {end} train."),
    "barge": marked("{chance} chance of space: confirm the {start} to {end} barge."),
    "road": marked("{chance} chance of space: confirm the {start} to {end} trucks."),
    "sea": marked("{chance} chance of space: confirm the {start} to {end} sailing."),
}
_OTHER_MODE = marked("{chance} chance of space: confirm the leg by {mode} from {start} to {end}.")


def needs_confirming(route: Route) -> bool:
    return route.chance < LOW_CHANCE or route.reliability < 1


def space(route: Route) -> str:
    """Such as "53% chance of space: confirm the Duisburg to Milan train." Empty where space is certain."""
    chance, network = phrases.percent(route.chance), route.shipment.network
    if not needs_confirming(route) or (step := _tightest(route)) is None:
        return say("{chance} chance of space.", chance=chance) if route.chance < 1 - 1e-12 else ""
    if not isinstance(step, Leg):
        place = shortened(network.label(step.node), _LONGEST_NAME)
        return say("{chance} chance of space: confirm the handling at {place}.", chance=chance, place=place)
    start, end = (shortened(network.label(node), _LONGEST_NAME) for node in (step.from_node, step.to_node))
    sentence = _CONFIRM.get(usual_mode(step.mode) or "", _OTHER_MODE)
    return say(sentence, chance=chance, start=start, end=end, mode=shortened(mode_name(step.mode), _LONGEST_NAME))


def _tightest(route: Route) -> AnyStep | None:
    teu = route.shipment.order.teu
    limited = [step for step in route.timeline if step.capacity_teu]
    chances = [(chance_that_fits(np.array([step.capacity_teu]), teu).item(), step) for step in limited]
    return min(chances, key=lambda pair: pair[0])[1] if chances else None
