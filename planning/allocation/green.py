"""The greenest plan: the end of the front, the reach of a target, and the start under a cap."""

from ...model.comparing import below
from ...optimize.sharing.haste import HASTY_GAP
from ...optimize.sharing.pool import Goal, Loading
from ...optimize.sharing.sharer import Outcome, Sharer

_DEAR_CARBON = 30
"""Times the plan's own cost per kg."""
_GREEN_GAP = 0.001


def greenest(sharer: Sharer, known: Loading, gap: float) -> Outcome:
    """It strands no more than the plan that is known. A very high price first gives a green plan of sensible cost."""
    sharer.solve(sharer.start(_dear(known)), max(gap, _GREEN_GAP), _GREEN_GAP)
    return _least_kg(sharer, known, gap)


def look_under(sharer: Sharer, cap_kg: float, gap: float) -> None:
    """Adds ever greener plans to the sharer's, until one keeps the cap or it is proven that none does. Placing orders
    one by one uses the cap up early, and strands the last."""
    start = sharer.start(Goal(per_cost=0.0, per_kg=1.0))
    if below(cap_kg, start.bound):
        return
    if start.best.stranded:
        sharer.solve(start := sharer.start(Goal()), gap, HASTY_GAP)
    sharer.plans.append(known := start.best)
    if below(cap_kg, known.kg):
        sharer.solve(dear := sharer.start(_dear(known)), gap, HASTY_GAP)
        if below(cap_kg, dear.best.kg):
            green = _least_kg(sharer, known, gap)
            if green.bound <= cap_kg < green.best.kg:
                greenest(sharer, known, gap)


def _dear(known: Loading) -> Goal:
    return Goal((known.kg + 1) / (known.cost + 1) / _DEAR_CARBON, 1.0, most_stranded=known.stranded)


def _least_kg(sharer: Sharer, known: Loading, gap: float) -> Outcome:
    outcome = sharer.start(Goal(per_cost=0.0, per_kg=1.0, most_stranded=known.stranded))
    sharer.solve(outcome, gap, HASTY_GAP)
    return outcome
