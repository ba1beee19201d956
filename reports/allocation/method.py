"""An allocation's method and assumptions."""

from ...planning.allocation.result import Allocation
from ..kit.wording.method import Notes, order_book_notes
from ..kit.wording.order_words import sharing_rule
from ..kit.wording.scenario_words import carbon_price


def allocation_notes(found: Allocation) -> Notes:
    request, study = found.request, found.study
    parts = (
        "An order may travel in parts of whole TEU or boxes. Each part pays for its own volume, and handling takes the "
        "time of the whole order."
        if request.split
        else "Each order travels whole."
    )
    front = (
        "Each point is the cheapest plan found under a cap on the book's CO2, with no carbon price. The caps lie "
        "evenly between the cheapest plan and the greenest found. All carry the same cargo as the plan, and each has "
        "its own gap. On a large book the effort for each is bounded, so the gap can be wide at the green end."
    )
    return {
        "Aim": "First, as few TEU as possible are stranded. Then the total cost is least: cost, the carbon "
        f"charge at {carbon_price(study, request.price_per_tonne)}, and the unserved cost of cargo that "
        f"may be left behind. {parts}",
        "Room": f"{sharing_rule(study.network)} The room on each is the largest load with a reliability of "
        f"{request.confidence:g}.",
        "Proof": "Routes are found by column generation. Its prices for scarce space give a cost that no plan can go "
        "below, and the gap is how far the plan lies above that. What more space saves is found by giving "
        "one place room for one more order, and placing the orders that could gain anew.",
        **({"Front": front} if found.front else {}),
        **order_book_notes(study, found.solving.measure, ""),
    }
