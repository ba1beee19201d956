"""Every figure of a result, by the name that pages and the Python API know it by."""

from ...planning.book import Book
from ...planning.plan import Plan
from . import maps, options, order_book, tradeoffs
from .style import Figure


def plan_figures(plan: Plan) -> dict[str, Figure]:
    if maps.has_coordinates(plan):
        routes = {f"map_{option.name}": maps.route_map(plan, option) for option in plan.options}
    else:
        routes = {"schematic": maps.schematic(plan)}
    return {
        "fronts": tradeoffs.fronts(plan),
        **routes,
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
