"""The MILP as a file that another solver can read."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model.arrays import Rides
from ...model.shipment import Aim, Shipment
from ...model.time.timing import ON_DEMAND, Clock
from .formulation import define_visiting_order, formulate
from .timed_formulation import formulate_timed


def model_text(shipment: Shipment, confidence: float, price_per_tonne: float, cap_kg: float | None, mps: bool) -> str:
    """Least total cost within the cap, whole in itself: it needs no cuts to keep loops out."""
    shipment = replace(shipment, aim=Aim(price_per_tonne))
    model = (formulate_timed if shipment.is_timed else formulate)(shipment, confidence)
    if not shipment.is_timed:
        define_visiting_order(model, shipment)
    model.problem.setObjective(model.cost)
    if cap_kg is not None:
        model.problem.addConstraint(model.emissions <= cap_kg, "emission_cap")
    return file_text(model.problem, _legend(shipment, model.rides), mps)


def file_text(problem: Any, legend: list[str], mps: bool) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (problem.writeMPS if mps else problem.writeLP)(str(path))
        # Solvers differ in the characters and line lengths they take, even in comments.
        return "".join(("* " if mps else "\\ ") + f"{line[:200]}\n" for line in legend) + path.read_text()


def _legend(shipment: Shipment, rides: Rides) -> list[str]:
    lines = ["x: a link is used. y: a node is passed from one mode to another, or on one mode."]
    if shipment.is_timed:
        lines.append("leaves: the hour at which a link on demand is taken. aboard: cargo stays on its trip.")
    return lines + ride_lines(shipment, rides)


def ride_lines(shipment: Shipment, rides: Rides, prefix: str = "") -> list[str]:
    network, clock, lines = shipment.network, Clock(shipment), []
    links, leaves_h = network.links, clock.leaves_h()
    for ride, link, place in zip(rides.tolist(), network.links_of(rides), clock.places_of(rides), strict=True):
        names = (
            network.nodes[links.tail[link]],
            network.nodes[links.head[link]],
            network.modes[links.mode[link]],
            network.services[links.service[link]],
        )
        when = "" if place == ON_DEMAND else f"{shipment.local_time(links.tail[link], leaves_h[place]):%Y-%m-%d %H:%M} "
        lines.append(f"{prefix}x_{ride}: {when}" + "{!a} to {!a} by {!a} {!a}".format(*names).removesuffix(" ''"))
    return lines
