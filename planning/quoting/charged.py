"""The routes that a carbon price selects, where those may lie off the front of cost and CO2."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ...model.comparing import with_twins
from ...model.errors import InputError
from ...model.route import Route
from ...optimize import sweep
from ...optimize.solver import Solver
from ..abatement import price_steps
from ..fronts import Front
from ..solving import stop_of
from .pool import Pool


def with_charged_routes(
    pool: Pool,
    solver: Solver,
    confidence: float,
    price_per_tonne: float,
    cap_kg: float | None,
    allowed: Callable[[Route], bool],
) -> Pool:
    """Adds the route of least total cost at each confidence, and those that other prices select at the customer's."""
    if solver.by_charged_kg is solver:
        return pool
    levels = list(sweep.steps(lambda level: solver.best(level, price_per_tonne, None)))
    front = solver.by_charged_kg.front(confidence)
    answers = [found for _, found in levels]
    if cap_kg is not None:
        answers.append(solver.best(confidence, price_per_tonne, cap_kg))
        if not all(map(allowed, answers[-1].routes)) and any(map(allowed, pool.routes)):
            raise InputError(
                "with more than one carbon price, the route of least cost plus charge cannot be found exactly where "
                "both a budget and an emission cap rule routes out; give one of the two"
            )
    selected = [step.route for step in price_steps(filter(allowed, front.routes))]
    added = with_twins([*selected, *(route for found in answers for route in found.routes)], pool.routes)
    return replace(
        pool,
        steps=tuple(part for step in pool.steps for part in _split(step, [upper for upper, _ in levels])),
        routes=tuple(dict.fromkeys([*pool.routes, *added])),
        charged=tuple(added),
        stop=pool.stop or (None if all(found.complete for found in (front, *answers)) else stop_of(solver)),
    )


def _split(step: Front, levels: Iterable[float]) -> list[Front]:
    """The route of least total cost may change at a confidence where the front does not."""
    start = step.confidence_from or 0.0
    ends = [*(level for level in levels if start < level < step.confidence), step.confidence]
    return [Front(upper, lower, step.found) for lower, upper in zip([start, *ends], ends, strict=False)]
