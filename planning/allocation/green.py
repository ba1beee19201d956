"""The greenest plan: the end of the front, the reach of a target, and the start under a cap."""

from ...model.comparing import below
from ...optimize.sharing.haste import HASTY_GAP
from ...optimize.sharing.pool import Goal, Loading
from ...optimize.sharing.sharer import Outcome, Sharer

_DEAR_CARBON = 30
"""Times the plan's own cost per kg."""
END_GAP = 0.001
"""For the two ends of the front. A plan that is only near the best can lie far from its end."""


def greenest(sharer: Sharer, known: Loading, gap: float, at_any_cost: bool = True) -> Outcome:
    """It strands no more than the plan that is known. A very high price first gives a green plan of sensible cost.
    Where even that ends on a wide gap, the same effort on the kg alone gains little and adds much to the cost, so it is
    made only `at_any_cost`, or if the kg are twice as far from their bound."""
    sharer.solve(dear := sharer.start(_dear(known)), max(gap, END_GAP), END_GAP)
    left = dear.gap or 0.0
    return _least_kg(sharer, known, gap, 2 * (END_GAP if at_any_cost or left <= HASTY_GAP else left))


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
                close_enough = (1 - green.bound / cap_kg) / 2
                if below(cap_kg, _least_kg(sharer, known, 0.0, close_enough).best.kg):
                    greenest(sharer, known, 0.0)


def _dear(known: Loading) -> Goal:
    return Goal((known.kg + 1) / (known.cost + 1) / _DEAR_CARBON, 1.0, most_stranded=known.stranded)


def _least_kg(sharer: Sharer, known: Loading, gap: float, hasty_gap: float = HASTY_GAP) -> Outcome:
    outcome = sharer.start(Goal(per_cost=0.0, per_kg=1.0, most_stranded=known.stranded))
    sharer.solve(outcome, gap, hasty_gap)
    return outcome
