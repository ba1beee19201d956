"""Every chart of a plan, by the name that the brief and the Python API know it by."""

from ...planning.quoting.plan import Plan
from ..kit.figures.firmness import firmness_figure
from ..kit.figures.prices import carbon_figure
from ..kit.figures.style import Figure
from ..kit.maps.routes import Map, has_coordinates, map_by_mode, small_frame
from . import map_charts, option_charts, punctuality, tradeoff_charts


def map_figures(plan: Plan) -> dict[str, Figure]:
    """The pages draw these maps as SVG, which needs no script."""
    return {f"map_{name}": map_charts.map_figure(content) for name, content in option_maps(plan).items()}


def option_maps(plan: Plan) -> dict[str, Map]:
    """All in one frame. There are none if a node on the way has no coordinates."""
    routes = [option.route for option in plan.options]
    if not has_coordinates(routes):
        return {}
    frame = small_frame(routes)
    return {option.name: map_by_mode(option.route, frame) for option in plan.options}


def plan_figures(plan: Plan) -> dict[str, Figure]:
    on_map = has_coordinates(option.route for option in plan.options)
    return {
        "fronts": tradeoff_charts.fronts(plan),
        **({} if on_map else {"schematic": map_charts.schematic(plan)}),
        "timeline": option_charts.timeline(plan),
        **({} if plan.recommended.route.on_time_chance is None else {"on_time": punctuality.chart(plan)}),
        "costs": option_charts.costs(plan),
        "emissions": option_charts.emissions(plan),
        "reliability": tradeoff_charts.reliability(plan),
        "carbon": carbon_figure(plan.price_steps, plan.wishes.price_per_tonne, plan.currency),
        "firmness": firmness_figure(plan.decision),
    }
