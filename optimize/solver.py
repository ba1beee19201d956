"""Chooses the engine for a shipment, falls back on the MILP, and checks one engine against the other."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..model.comparing import same_arrival, same_point
from ..model.errors import EngineError
from ..model.fuzzy import TOLERANCE
from ..model.route import Route
from ..model.shipment import Shipment
from .limits import Limits
from .pareto import Found
from .search.engine import SearchEngine

if TYPE_CHECKING:
    from .milp.engine import MilpEngine

EngineChoice = Literal["auto", "search", "milp"]
Engine: TypeAlias = "SearchEngine | MilpEngine"


class Solver:
    def __init__(
        self, shipment: Shipment, choice: EngineChoice, limits: Limits, verify: bool = False, with_time: bool = False
    ) -> None:
        """`with_time` makes the hours a third objective of `front`."""
        self.shipment, self.limits, self.with_time = shipment, limits, with_time
        self._choice, self._verify = choice, verify

    def of(self, shipment: Shipment) -> "Solver":
        """For a related question in cost and emissions, against the same clock."""
        return Solver(shipment, self._choice, self.limits, self._verify)

    def front(self, confidence: float) -> Found:
        return self._ask(confidence, lambda engine: engine.front(confidence))

    def corners(self, confidence: float) -> Found:
        return self._ask(confidence, lambda engine: engine.corners(confidence))

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        """The route of least total cost within the cap, if there is one."""
        return self._ask(confidence, lambda engine: engine.best(confidence, price_per_tonne, cap_kg))

    def working_ahead(self, levels: Sequence[float] | None) -> AbstractContextManager[None]:
        """Lets the search use other cores during a sweep up these levels, or with none, up the exact steps."""
        return self._search.working_ahead(levels) if self._choice in ("auto", "search") else nullcontext()

    @cached_property
    def _search(self) -> SearchEngine:
        return SearchEngine(self.shipment, self.limits, self.with_time)

    @cached_property
    def _milp(self) -> "MilpEngine":
        from .milp.engine import MilpEngine

        return MilpEngine(self.shipment, self.limits, self.with_time)

    def _ask(self, confidence: float, question: Callable[[Engine], Found]) -> Found:
        if self._verify:
            return self._verified(confidence, question(self._search), question(self._milp))
        if self._choice == "milp":
            return question(self._milp)
        found = question(self._search)
        if found.complete or self._choice == "search" or self.limits.expired:
            return found
        self._choice = "milp"  # The label limit was passed, and the next level would most likely pass it again.
        fallback = question(self._milp)
        return fallback if fallback.complete or fallback.routes else found

    def _verified(self, confidence: float, by_search: Found, by_milp: Found) -> Found:
        chosen = by_milp if self._choice == "milp" else by_search
        if not (by_search.complete and by_milp.complete):
            return replace(chosen, complete=False)
        alone = [
            f"only {one.engine}: cost {route.cost!r}, {route.emissions_kg!r} kg, reliability {route.reliability!r}, "
            f"{route.hours!r} h"
            for one, other in ((by_search, by_milp), (by_milp, by_search))
            for route in one.routes
            if not any(self._alike(route, twin) for twin in other.routes)
        ]
        if alone:
            heading = f"the engines disagree on order {self.shipment.order.name!r} at confidence {confidence:g}"
            raise EngineError("\n".join([f"{heading}; quote neither answer, and please report this", *alone]))
        return chosen

    def _alike(self, first: Route, second: Route) -> bool:
        on_time = same_arrival(first, second) or not (self.with_time or self.shipment.is_timed)
        return on_time and same_point(first, second) and abs(first.reliability - second.reliability) <= 2 * TOLERANCE
