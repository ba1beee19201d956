"""The job `allocate`: all orders together, on the space there is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import fsum, inf, log

from ...model.comparing import below
from ...model.spaces import Space
from ...model.study import Study
from ...optimize.limits import Limits, OutOfTimeError
from ...optimize.sharing.finder import Finder
from ...optimize.sharing.generation import LabelLimitError
from ...optimize.sharing.lots import Lot, lots_of
from ...optimize.sharing.pool import Goal, Pool
from ...optimize.sharing.sharer import Outcome, Sharer, best_of
from ...optimize.sharing.worth import Worth, worth_of_room
from ..parallel.workers import Spread, crew
from ..solving import Progress, Solving
from .alone import Alone, curve_alone, plan_alone
from .checks import refuse_capacities_by_day, refuse_leaving_booked, refuse_split_charges, verify
from .fallbacks import knowing_what_is_full
from .front import Tracer
from .green import greenest, look_under
from .loads import loads_of, service_weeks
from .placements import first_choices, placements_of
from .result import Allocation, BookFront, Cut, Halt, Halted, Request, Stage

TIME_LIMIT_S = 600.0
"""Where none is given. Closing the last of a gap can take any time."""
_SHARE_FOR_PLAN = 0.7
"""Of the time limit, where a front is to follow."""
_SHARE_FOR_WORTH = 0.05


def lots_in(study: Study, split: bool) -> list[Lot]:
    if split:
        refuse_split_charges(study.network)
    return [lot for order in study.orders.values() for lot in lots_of(order, split)]


def allocate_book(study: Study, solving: Solving, request: Request, spread: Spread, progress: Progress) -> Allocation:
    return _Job(study, solving, request, progress).run(spread)


class _Job:
    def __init__(self, study: Study, solving: Solving, request: Request, progress: Progress) -> None:
        self._study, self._solving, self._request, self._progress = study, solving, request, progress
        self._lots = lots_in(study, request.split)
        refuse_capacities_by_day(study.network, self._lots, solving.measure)
        self._network, self._price = study.network, request.price_per_tonne
        self._seconds = TIME_LIMIT_S if solving.time_limit_s is None else solving.time_limit_s
        self._limits = Limits.from_now(self._seconds, solving.label_limit)
        self._alone: dict[int, Alone] = {}
        self._halted: Halted | None = None
        self._interrupted = False
        self._cut: Cut | None = None

    def run(self, spread: Spread) -> Allocation:
        network, solving, request = self._network, self._solving, self._request
        with self._until_halted("plan"):
            plan_alone(
                network, self._lots, solving, request.confidence, spread, self._limits, self._progress, self._alone
            )
        finder = Finder(network, self._lots, request.confidence, solving.measure, solving.label_limit)
        pool, front = Pool(finder, {lot: one.corners for lot, one in self._alone.items()}), None
        with crew(finder, Spread(1) if self._halted else spread) as run:
            reserve_s = (1 - _SHARE_FOR_PLAN) * self._seconds if request.points > 1 else 0.0
            limits = replace(self._limits, deadline=self._limits.deadline - reserve_s)
            sharer = Sharer(pool, run, limits, self._show_gap)
            goal = Goal(per_charged_kg=self._price / 1000, cap_kg=inf if request.cap_kg is None else request.cap_kg)
            self._outcome = sharer.start(goal)
            if not self._halted:
                with self._until_halted("plan"):
                    self._solve(sharer)
                self._firsts_restored(pool)
                if self._wants_front:
                    front = self._front(sharer)
            allocation = self._result(sharer, front)
        refuse_leaving_booked(allocation)
        if solving.verify and not self._halted:
            self._progress("Checking against the compact model", 0, 1)
            with self._until_halted("check"):
                verify(allocation, self._lots, self._limits)
        return replace(allocation, halted=self._halted)

    @property
    def _wants_front(self) -> bool:
        return self._request.points > 1 and bool(self._outcome.best.units) and not self._interrupted

    @contextmanager
    def _until_halted(self, stage: Stage) -> Iterator[None]:
        halts: dict[type[BaseException], Halt] = {
            OutOfTimeError: "time",
            LabelLimitError: "labels",
            KeyboardInterrupt: "interrupt",
        }
        try:
            yield
        except tuple(halts) as error:
            self._interrupted |= isinstance(error, KeyboardInterrupt)
            halt = next(halt for kind, halt in halts.items() if isinstance(error, kind))
            self._halted = self._halted or Halted(stage, halt)

    def _solve(self, sharer: Sharer) -> None:
        if not self._lots:
            self._outcome.fewest_stranded = True
            return
        if self._request.target_share is not None:
            self._aim_at(sharer, self._request.target_share)
        elif self._outcome.goal.cap_kg < inf and self._outcome.best.stranded and sharer.pool.is_large:
            self._start_green(sharer)
        sharer.solve(self._outcome, self._request.gap)
        if not self._outcome.is_proven:
            self._halted = Halted("plan", "size")

    def _start_green(self, sharer: Sharer) -> None:
        """A green plan that is over the cap is a good start too, less what does not fit under it."""
        goal = self._outcome.goal
        try:
            look_under(sharer, goal.cap_kg, self._request.gap)
        finally:
            sharer.plans += [sharer.pool.filled(goal, plan.units.items()) for plan in sharer.plans]
            self._outcome = sharer.start(goal)

    def _aim_at(self, sharer: Sharer, share: float) -> None:
        """A target becomes a cap. It strands nothing more: where it is out of reach, the cap is the least there is."""
        goal, gap = self._outcome.goal, self._request.gap
        self._outcome = start = sharer.start(Goal())
        try:
            sharer.solve(start, gap)
            start.best = sharer.pool.settled(Goal(), start.best, first_choices(sharer.pool, self._alone, 0.0))
            wanted_kg = (1 - share) * start.best.kg
            green = greenest(sharer, start.best, gap) if share else Outcome(Goal(), start.best)
        except BaseException:
            self._outcome = replace(start, goal=goal, is_proven=False)  # Its bound holds at any higher price.
            raise
        left_teu = fsum(sharer.pool.left_behind(start.best.units) * sharer.pool.teu)
        least_kg = green.best.kg
        self._cut = Cut(share, start.best.kg, start.best.cost, left_teu, not below(wanted_kg, least_kg), green.bound)
        sharer.plans.append(start.best)
        self._outcome = sharer.start(goal._replace(cap_kg=max(wanted_kg, least_kg), most_stranded=start.best.stranded))
        if not start.is_proven:
            self._halted = Halted("plan", "size")

    def _firsts_restored(self, pool: Pool) -> dict[int, int]:
        firsts = first_choices(pool, self._alone, self._price)
        self._outcome.best = pool.settled(self._outcome.goal, self._outcome.best, firsts)
        return firsts

    def _front(self, sharer: Sharer) -> BookFront | None:
        """For the cargo that the plan carries, so that no point looks green by leaving cargo behind."""
        outcome, points, show = self._outcome, self._request.points, self._front_progress()
        same = sharer.carrying(outcome.best, self._limits, lambda _: show(None))
        cheapest = None
        if not outcome.goal.per_charged_kg and outcome.goal.cap_kg == inf:
            unserved_cost = outcome.best.cost - same.plans[0].cost
            cheapest = Outcome(Goal(), same.plans[0], outcome.bound - unserved_cost)
        tracer = Tracer(same, cheapest)
        with self._until_halted("front"):
            tracer.trace(points, self._request.gap, show)
        # Within the gap, the front may have come upon a better plan.
        others = (sharer.pool.loading(plan.units) for plan in same.plans if not plan.stranded)
        outcome.best = best_of([outcome.best, *(plan for plan in others if plan.keeps(outcome.goal))], outcome.goal)
        return tracer.front(curve_alone(self._study.network, self._lots, self._alone, same.pool.units))

    def _front_progress(self) -> Callable[[int | None], None]:
        points, at = self._request.points, 0

        def show(point: int | None) -> None:
            nonlocal at
            at = point or at
            self._progress(f"Tracing the front of cost and CO2, point {at} of {points}", at - 1, points)

        return show

    def _show_gap(self, outcome: Outcome) -> None:
        """The bar fills as the gap falls from 100% to the one asked for, on a logarithmic scale."""
        gap, wanted = outcome.gap, min(max(self._request.gap, 1e-6), 0.5)
        if not outcome.fewest_stranded or gap is None:
            self._progress(f"Finding room; {outcome.best.stranded:,g} TEU have none yet", 1e-9, 1)
        else:
            done = log(min(max(gap, wanted), 0.99)) / log(wanted)
            self._progress(f"Closing the gap: {gap:.2%}, to reach {self._request.gap:.2%}", done, 1)

    def _worth(self, sharer: Sharer) -> dict[Space, Worth] | None:
        """None after Ctrl-C, or if even a little time beyond the limit will not do."""
        if self._interrupted or len(self._alone) < len(self._lots) or not self._request.with_worth:
            return None
        seconds = max(self._limits.seconds_left, _SHARE_FOR_WORTH * self._seconds)
        limits, outcome = Limits.from_now(seconds, self._limits.labels), self._outcome
        self._progress("Finding what more space is worth", 0, 1)
        with suppress(OutOfTimeError, LabelLimitError, KeyboardInterrupt):
            return worth_of_room(sharer.quiet(limits), outcome.goal, outcome.best, self._request.gap)
        return None

    def _result(self, sharer: Sharer, front: BookFront | None) -> Allocation:
        pool = sharer.pool
        firsts, outcome, network = self._firsts_restored(pool), self._outcome, self._study.network
        placements = placements_of(self._study, pool, self._alone, outcome.goal, outcome.best, firsts)
        placements = knowing_what_is_full(self._study.network, placements, pool.finder.room)
        routes = (route for placement in placements for route in placement.parts)
        loads = loads_of(network, routes, pool.finder.room, self._solving.measure, self._worth(sharer))
        return Allocation(
            study=self._study,
            solving=self._solving,
            request=self._request,
            placements=placements,
            loads=loads,
            weeks=service_weeks(network, loads, pool.finder.room),
            bound=outcome.bound,
            fewest_stranded=outcome.fewest_stranded,
            cap_kg=None if outcome.goal.cap_kg == inf else outcome.goal.cap_kg,
            cut=self._cut,
            front=front,
            halted=self._halted,
        )
