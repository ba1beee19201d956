"""Two other ways to a front from the article's MILP, as printed: with no cuts, bounds or warm starts."""

import tempfile
from math import inf
from typing import Any

import pulp

from freightfront.model.arrays import Ints
from freightfront.model.pricing import price_routes
from freightfront.model.route import Route
from freightfront.model.shipment import Shipment
from freightfront.optimize.milp.formulation import formulate

STEP_KG = 0.1
"""Large enough for HiGHS's default tolerances not to return the same route again."""
GRID_POINTS = 50


def _route(shipment: Shipment, chosen: Ints) -> Route:
    """The chain from the origin. Any detached loop is dropped, and the route priced without it."""
    links = shipment.network.links
    onward, node, path = {links.tail[link]: at for at, link in enumerate(chosen)}, shipment.origin, []
    while node != shipment.destination:
        path.append(onward[node])
        node = links.head[chosen[path[-1]]]
    return price_routes(shipment, [chosen[path]])[0]


def plain_epsilon_loop(shipment: Shipment, confidence: float) -> list[Route]:
    model, routes, epsilon = formulate(shipment, confidence), [], inf
    model.problem.setObjective(model.cost)
    while True:
        model.problem.solve(pulp.HiGHS(msg=False, gapRel=0))
        if model.problem.solverModel.getModelStatus().name != "kOptimal":
            return routes
        routes.append(_route(shipment, model.rides[[x.varValue > 0.5 for x in model.x]]))
        epsilon = min(epsilon, model.emissions.value()) - STEP_KG
        model.problem.addConstraint(model.emissions <= epsilon)


def augmecon(shipment: Shipment, confidence: float) -> list[Route]:
    """In its sampled mode; the exact mode needs whole-number objectives."""
    import pyomo.environ as pyomo
    from pyaugmecon import PyAugmecon

    source = formulate(shipment, confidence)
    model = pyomo.ConcreteModel()
    model.binary = pyomo.Var([variable.name for variable in source.x + source.y], within=pyomo.Binary)
    model.hours = pyomo.Var([source.early.name, source.late.name], within=pyomo.NonNegativeReals)
    variables = dict(model.binary.items()) | dict(model.hours.items())

    def converted(expression: Any) -> Any:
        return sum(factor * variables[variable.name] for variable, factor in expression.items())

    model.rows, model.obj_list = pyomo.ConstraintList(), pyomo.ObjectiveList()
    for row in source.problem.constraints():
        model.rows.add((row.getLb(), converted(row), row.getUb()))
    for objective in (source.cost, source.emissions):
        model.obj_list.add(converted(objective), sense=pyomo.minimize)
    with tempfile.TemporaryDirectory() as folder:
        config = {"mode": "sampled", "sample_points": GRID_POINTS, "nadir_strategy": "payoff", "nadir_undercut": 1.0}
        config |= {
            "objective_order": "given",
            "workers": 1,
            "store_decision_variables": True,
            "artifact_folder": folder,
        }
        config |= {
            "write_csv": False,
            "progress_bar": False,
            "log_to_console": False,
            "solver_options": {"mip_rel_gap": 0},
        }
        solutions = PyAugmecon(model, config).solve().solutions
    picks = ([(solution.variables["binary"][x.name] or 0) > 0.5 for x in source.x] for solution in solutions)
    return [_route(shipment, source.rides[chosen]) for chosen in picks]
