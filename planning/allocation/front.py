"""The book's front of cost and CO2 by ε-constraint: the cheapest plan under each of several caps."""

from collections.abc import Callable, Sequence

import numpy as np

from ...model.comparing import below, gap_between
from ...optimize.sharing.pool import Goal, Loading
from ...optimize.sharing.sharer import Outcome, Sharer
from .result import FrontPoint

_DEAR_CARBON = 300
"""Times the plan's own cost per kg."""


def greenest(sharer: Sharer, known: Loading, gap: float, patient: bool) -> Outcome:
    """It strands no more than the plan that is known. A very high price first gives a green plan of sensible cost."""
    for goal in (Goal(1.0, _DEAR_CARBON * (known.cost + 1) / (known.kg + 1)), Goal(0.0, 1.0)):
        outcome = sharer.start(goal._replace(most_stranded=known.stranded))
        sharer.solve(outcome, gap if not goal.per_cost else max(gap, 0.002), patient and not goal.per_cost)
    return outcome


def trace_front(
    sharer: Sharer, points: int, gap: float, cheapest: Outcome | None, begun: Callable[[int], None]
) -> tuple[tuple[FrontPoint, ...], float]:
    """The caps lie evenly between the two ends. Also gives a bound on the least emissions."""

    def least_cost(cap_kg: float = np.inf) -> Outcome:
        begun(len(found) + 1)
        outcome = sharer.start(Goal(cap_kg=cap_kg, most_stranded=0.0))
        sharer.solve(outcome, gap, patient=False)
        return outcome

    found: list[Outcome] = []
    found.append(cheapest or least_cost())
    begun(2)
    green = greenest(sharer, found[0].best, gap, patient=False)
    if below(green.best.kg, found[0].best.kg):
        # From the green end, since each plan is a start for the next.
        for cap_kg in np.linspace(green.best.kg, found[0].best.kg, points)[:-1].tolist():
            found.append(least_cost(cap_kg))
    return _points(found), min(green.bound, *(outcome.best.kg for outcome in found))


def _points(found: Sequence[Outcome]) -> tuple[FrontPoint, ...]:
    """Those that no other beats. A bound under one cap also holds under every tighter one."""
    plans: list[Loading] = []
    for plan in sorted((outcome.best for outcome in found), key=lambda plan: (plan.kg, plan.cost)):
        if not plans or below(plan.cost, plans[-1].cost):
            plans[len(plans) - bool(plans and not below(plans[-1].kg, plan.kg)) :] = [plan]
    plans.reverse()

    def per_tonne(start: Loading, plan: Loading) -> float | None:
        return None if start is plan else 1000 * (plan.cost - start.cost) / (start.kg - plan.kg)

    return tuple(
        FrontPoint(
            plan.cost,
            plan.kg,
            gap_between(plan.cost, max(one.bound for one in found if not below(one.goal.cap_kg, plan.kg))),
            per_tonne(plans[0], plan),
            per_tonne(before, plan),
        )
        for before, plan in zip([plans[0], *plans], plans, strict=False)
    )
