"""A comparison's method and assumptions."""

from ...planning.comparison.result import Comparison
from ..kit.wording.method import Notes, order_book_notes
from ..kit.wording.order_words import INDEPENDENCE, sharing_rule


def comparison_notes(found: Comparison) -> Notes:
    study = found.study
    routes = (
        f"In each scenario all orders are planned together, as by `allocate`. {sharing_rule(study.network)}"
        if found.base.allocation
        else f"In each scenario an order takes its route of least cost plus carbon charge. {INDEPENDENCE}"
    )
    return {
        "Routes": f"{routes} Volumes, rates and timetables change only as the scenario says.",
        "Differences": "Each is a scenario less the base, on the orders that both carry whole. Unserved volume is "
        "compared on all orders.",
        "Causes": "The scenario's routes are priced again at the base's rates and CO2 factors. What they then cost "
        "more than the base's routes is rerouting and delay; the rest is due to the changed rates. Where an order's "
        "volume changes, the base's figures are first scaled to it, and less cargo does not count as CO2 avoided.",
        **order_book_notes(study, found.solving.measure, found.base.book.engine),
    }
