"""The MILP as a file that another solver can read."""

import tempfile
from pathlib import Path

from ...model.shipment import Shipment
from .formulation import define_visiting_order, formulate


def model_text(shipment: Shipment, confidence: float, price_per_tonne: float, cap_kg: float | None, mps: bool) -> str:
    """Least total cost within the cap, whole in itself: it needs no cuts to keep loops out."""
    model = formulate(shipment, confidence)
    define_visiting_order(model, shipment)
    model.problem.setObjective(model.cost + price_per_tonne / 1000 * model.emissions)
    if cap_kg is not None:
        model.problem.addConstraint(model.emissions <= cap_kg, "emission_cap")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (model.problem.writeMPS if mps else model.problem.writeLP)(str(path))
        return _legend(shipment, model.links.tolist(), "*" if mps else "\\") + path.read_text()


def _legend(shipment: Shipment, links: list[int], comment: str) -> str:
    network = shipment.network
    lines = ["x: a link is used. y: a node is passed from one mode to another, or on one mode."]
    for link in links:
        names = (
            network.nodes[network.links.tail[link]],
            network.nodes[network.links.head[link]],
            network.modes[network.links.mode[link]],
            network.services[network.links.service[link]],
        )
        # Solvers differ in the characters and line lengths they take, even in comments.
        lines.append("x_{}: {!a} to {!a} by {!a} {!a}".format(link, *names).removesuffix(" ''")[:200])
    return "".join(f"{comment} {line}\n" for line in lines)
