"""Chooses the engine for a shipment, shares out the time where it stalls, and checks one against another."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from ..model.arrays import Ints, Rides
from ..model.comparing import same_arrival, same_point
from ..model.doors.slots import Narrowed, narrowed
from ..model.errors import EngineError
from ..model.fuzzy import TOLERANCE
from ..model.pricing import price_routes
from ..model.route import Route
from ..model.shipment import PLAIN, Aim, Shipment
from .contenders.asking import contenders
from .limits import Limits
from .pareto import Found
from .punctual.engine import PunctualEngine
from .search.engine import SearchEngine
from .search.labels import Paths

if TYPE_CHECKING:
    from .genetic.engine import GeneticEngine
    from .milp.engine import MilpEngine

EngineChoice = Literal["auto", "search", "milp", "nsga2"]
Engine: TypeAlias = "SearchEngine | PunctualEngine | MilpEngine | GeneticEngine"

DEFAULT_TIME_S = 120.0
"""With no time limit, `auto` has this long for the rest of an order's job once the search has given up."""

_SEARCH_SHARE, _SEARCH_SHARE_WITH_DEAR_STORAGE = 0.9, 0.5
"""Of a time limit. Unless detours pay, the search is by far the likeliest to finish, and keeps nearly all of it."""
_MILP_SHARE = 2 / 3
"""Of what the search leaves."""
_GENETIC_SHARE = 0.5
"""Of what is left at each question, since more levels may follow."""


@dataclass
class Fallback:
    """How `auto` stands with one job. All the solvers of that job share it."""

    of_search: Limits
    of_rest: Limits | None = None
    """Set when the search gives up. The next level would most likely defeat it too, so it is not asked again."""
    of_milp: Limits | None = None
    passed_labels: bool = False
    """The search gave up at its label limit, and not at the end of its time."""
    milp_stalled: bool = False


class Solver:
    def __init__(
        self,
        shipment: Shipment,
        choice: EngineChoice,
        limits: Limits,
        verify: bool = False,
        with_time: bool = False,
        fallback: Fallback | None = None,
    ) -> None:
        """`with_time` makes the hours a third objective of `front`."""
        self.shipment, self.limits, self.with_time = shipment, limits, with_time
        self.choice, self._verify = choice, verify
        is_shared = choice == "auto" and limits.deadline < inf and not fallback
        self.fallback = fallback or Fallback(limits.share(_search_share(shipment)) if is_shared else limits)
        self._answers: dict[tuple[str, float], Found] = {}
        self._by_aim: dict[Aim, Solver] = {}

    def of(self, shipment: Shipment, with_time: bool = False) -> "Solver":
        """For a related question, against the same clock."""
        return Solver(shipment, self.choice, self.limits, self._verify, with_time, self.fallback)

    @property
    def by_charged_kg(self) -> "Solver":
        """For fronts of cost and charged kg, whose corners are the routes that some carbon price selects. Where every
        kg is charged, it is this very solver."""
        return self._aimed(Aim(charged_kg=True))

    def _aimed(self, aim: Aim) -> "Solver":
        if self.shipment.network.charges_every_kg_alike or aim == self.shipment.aim:
            return self
        if aim not in self._by_aim:
            self._by_aim[aim] = self.of(replace(self.shipment, aim=aim))
        return self._by_aim[aim]

    def front(self, confidence: float) -> Found:
        return self._once("front", confidence, lambda engine: engine.front(confidence))

    def corners(self, confidence: float) -> Found:
        return self._once("corners", confidence, lambda engine: engine.corners(confidence))

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        """The route of least total cost within the cap, if there is one."""
        solver = self._aimed(Aim(price_per_tonne))
        price_left = price_per_tonne - solver.shipment.aim.price_per_tonne
        return solver._ask(confidence, lambda engine: engine.best(confidence, price_left, cap_kg))

    def contenders(self, confidence: float) -> Paths:
        """The routes that can win for other CO2 factors. It is quickest right after a search at this level."""
        found = contenders(self._asked, confidence, self.limits, self.by_charged_kg._search.last_bounds.get(confidence))
        return found._replace(rides=self._in_whole(found.rides))

    def working_ahead(self, levels: Sequence[float] | None) -> AbstractContextManager[None]:
        """Lets the search use other cores during a sweep up these levels, or with none, up the exact steps."""
        searches = self.choice in ("auto", "search") and self.fallback.of_rest is None
        return self._search.working_ahead(levels) if searches and not self.shipment.least_on_time else nullcontext()

    @cached_property
    def _narrowed(self) -> Narrowed | None:
        return narrowed(self.shipment.network, self.shipment.order)

    @cached_property
    def _asked(self) -> Shipment:
        """What the engines are given."""
        return replace(self.shipment, network=self._narrowed.network) if self._narrowed else self.shipment

    @cached_property
    def _search(self) -> SearchEngine:
        return SearchEngine(self._asked, self.fallback.of_search, self.with_time)

    @cached_property
    def _punctual(self) -> PunctualEngine:
        return PunctualEngine(self._asked, self.limits, self.with_time)

    @cached_property
    def _milp(self) -> "MilpEngine":
        from .milp.engine import MilpEngine

        return MilpEngine(self._asked, self.limits, self.with_time)

    @cached_property
    def _milp_in_its_share(self) -> "MilpEngine":
        from .milp.engine import MilpEngine

        assert self.fallback.of_milp
        return MilpEngine(self._asked, self.fallback.of_milp, self.with_time)

    @cached_property
    def _genetic(self) -> "GeneticEngine":
        from .genetic.engine import GeneticEngine

        return GeneticEngine(self._asked, self.limits, self.with_time)

    def _once(self, name: str, confidence: float, question: Callable[[Engine], Found]) -> Found:
        if (name, confidence) not in self._answers:
            self._answers[name, confidence] = self._ask(confidence, question)
        return self._answers[name, confidence]

    def _ask(self, confidence: float, question: Callable[[Engine], Found]) -> Found:
        if booked := self.shipment.order.booked:
            path = np.array(booked.rides, np.int64)
            return Found(tuple(price_routes(replace(self.shipment, aim=PLAIN), [path])), True, "search")
        found = self._by_choice(confidence, question)
        if self.shipment.aim == PLAIN and not self._narrowed:
            return found
        paths = self._in_whole([route.rides for route in found.routes])
        return replace(found, routes=tuple(price_routes(replace(self.shipment, aim=PLAIN), paths)))

    def _in_whole(self, paths: list[Ints | Rides]) -> list[Ints | Rides]:
        return [self._narrowed.in_whole(rides.astype(np.int64)) for rides in paths] if self._narrowed else paths

    def _by_choice(self, confidence: float, question: Callable[[Engine], Found]) -> Found:
        if self.shipment.least_on_time:  # No other engine can honour that.
            return question(self._punctual)
        if self.choice == "auto":
            return self._by_any(confidence, question)
        if self.choice == "nsga2":
            return question(self._genetic)
        if self._verify:
            return self._verified(confidence, question(self._search), question(self._milp))
        return question(self._milp if self.choice == "milp" else self._search)

    def _by_any(self, confidence: float, question: Callable[[Engine], Found]) -> Found:
        """The search, then the MILP, then NSGA-II from the routes of both."""
        fallback = self.fallback
        routes: tuple[Route, ...] = ()
        if fallback.of_rest is None:
            found = question(self._search)
            if found.complete and self._verify:
                return self._verified(confidence, found, question(self._milp))
            if found.complete or self.limits.expired:
                return found
            is_given, routes = self.limits.deadline < inf, found.routes
            fallback.passed_labels = not fallback.of_search.expired
            fallback.of_rest = self.limits if is_given else Limits.from_now(DEFAULT_TIME_S, self.limits.labels)
            fallback.of_milp = fallback.of_rest.share(_MILP_SHARE)
        found = question(self._milp_in_its_share)
        if found.complete:
            return replace(found, complete=not self._verify)
        fallback.milp_stalled = True
        self._genetic.learn([*routes, *found.routes])
        self._genetic.limits = fallback.of_rest.share(_GENETIC_SHARE)
        return replace(question(self._genetic), engine="search+milp+nsga2")

    def _verified(self, confidence: float, by_search: Found, by_milp: Found) -> Found:
        chosen = by_milp if self.choice == "milp" else by_search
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


def _search_share(shipment: Shipment) -> float:
    terms, order = shipment.network.terms, shipment.order
    storage = order.window.storage_per_teu_h
    is_dear = storage > 0 and (shipment.cost_per_teu(terms) < storage * terms.hours).any()
    return _SEARCH_SHARE_WITH_DEAR_STORAGE if is_dear else _SEARCH_SHARE
