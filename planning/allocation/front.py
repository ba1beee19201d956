"""The book's front of cost and CO2 by ε-constraint: the cheapest plan under each of several caps."""

from collections.abc import Callable, Sequence

import numpy as np

from ...model.comparing import below, gap_between
from ...optimize.sharing.haste import HASTY_GAP
from ...optimize.sharing.pool import Goal, Loading
from ...optimize.sharing.sharer import Outcome, Sharer
from ..book_totals import CurvePoint
from .green import END_GAP, greenest
from .result import BookFront, FrontPoint


class Tracer:
    """It keeps the points that it has if the work is cut short."""

    def __init__(self, sharer: Sharer, cheapest: Outcome | None) -> None:
        self._sharer, self._found = sharer, [cheapest] if cheapest else []
        self._green: Outcome | None = None

    def trace(self, points: int, gap: float, begun: Callable[[int], None]) -> None:
        """The caps lie evenly between the two ends. They are taken from the green end, where each plan is a start for
        the next."""
        sharer, found = self._sharer, self._found

        def least_cost(cap_kg: float, hasty_gap: float = HASTY_GAP) -> None:
            begun(len(found) + 1)
            found.append(sharer.start(Goal(cap_kg=cap_kg, most_stranded=0.0)))
            sharer.solve(found[-1], gap, hasty_gap)

        if not found:
            least_cost(np.inf, END_GAP)
        begun(2)
        cheapest = found[0].best
        self._green = greenest(sharer, cheapest, gap, at_any_cost=False)
        if below(self._green.best.kg, cheapest.kg):
            # At the green end each kg is so dear that the cost is far more in doubt than the kg are.
            least_cost(self._green.best.kg, max(HASTY_GAP, 2 * (self._green.gap or 0.0)))
            for cap_kg in np.linspace(self._green.best.kg, cheapest.kg, points)[1:-1].tolist():
                least_cost(cap_kg)

    def front(self, alone: tuple[CurvePoint, ...]) -> BookFront | None:
        """None before both ends are known."""
        if self._green is None:
            return None
        least_kg = min(self._green.bound, *(outcome.best.kg for outcome in self._found))
        return BookFront(_points(self._found), least_kg, alone)


def _points(found: Sequence[Outcome]) -> tuple[FrontPoint, ...]:
    """Those that no other beats."""

    def gap_of(plan: Loading) -> float | None:
        return gap_between(plan.cost, max(one.bound_within(plan.kg) for one in found))

    plans: list[Loading] = []
    for plan in sorted((one.best for one in found), key=lambda plan: (plan.kg, plan.cost)):
        if not plans or below(plan.cost, plans[-1].cost):
            if plans and not below(plans[-1].kg, plan.kg):
                plans.pop()
            plans.append(plan)
    plans.reverse()

    def per_tonne(start: Loading, plan: Loading) -> float | None:
        return None if start is plan else 1000 * (plan.cost - start.cost) / (start.kg - plan.kg)

    return tuple(
        FrontPoint(plan.cost, plan.kg, gap_of(plan), per_tonne(plans[0], plan), per_tonne(before, plan))
        for before, plan in zip([plans[0], *plans], plans, strict=False)
    )
