"""Every figure of a result, by the name that pages and the Python API know it by."""

from ...planning.book import Book
from ...planning.quoting.plan import Plan
from ..maps.routes import Map, has_coordinates, map_by_mode, small_frame
from . import maps, options, order_book, tradeoffs
from .style import Figure


def map_figures(plan: Plan) -> dict[str, Figure]:
    """The pages draw these maps as SVG, which needs no script."""
    return {f"map_{name}": maps.map_figure(content) for name, content in option_maps(plan).items()}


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
        "fronts": tradeoffs.fronts(plan),
        **({} if on_map else {"schematic": maps.schematic(plan)}),
        "timeline": options.timeline(plan),
        "costs": options.costs(plan),
        "emissions": options.emissions(plan),
        "reliability": tradeoffs.reliability(plan),
        "carbon": tradeoffs.carbon(plan.price_steps, plan.wishes.price_per_tonne, plan.currency),
        "firmness": tradeoffs.firmness(plan.decision),
    }


def book_figures(book: Book) -> dict[str, Figure]:
    return {
        "abatement": order_book.abatement(book),
        "modal_split": order_book.modal_split(book),
        "money": order_book.money(book),
        "customers": order_book.customers(book),
    }
