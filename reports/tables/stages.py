"""A route's steps as a reader wants them: named, and with a long run of legs on one mode drawn together."""

from dataclasses import dataclass
from itertools import groupby

from ...model.fuzzy import Range
from ...model.route import Leg, Route, Transfer
from ..wording.phrases import link_name, step_name

_MOST_STEPS = 14


@dataclass(frozen=True)
class Stage:
    name: str
    mode: str | None
    """None for a transfer."""
    nodes: tuple[str, ...]
    start_h: float
    hours: float
    distance_km: float
    emissions_kg: Range
    reliability: float


def stages_of(route: Route, merged: bool | None = None) -> list[Stage]:
    """Unless told, legs are merged only on a route that has too many to show."""
    steps = route.timeline
    if not (len(steps) > _MOST_STEPS if merged is None else merged):
        return [_stage(route, [step]) for step in steps]
    stages = []
    for _, group in groupby(steps, key=_mode_kept):
        stages.append(_stage(route, list(group)))
    return stages


def _mode_kept(step: Leg | Transfer) -> str | None:
    return step.mode if isinstance(step, Leg) else step.to_mode if step.to_mode == step.from_mode else None


def _stage(route: Route, steps: list[Leg | Transfer]) -> Stage:
    network, first = route.shipment.network, steps[0]
    legs = [step for step in steps if isinstance(step, Leg)]
    nodes = (first.from_node if isinstance(first, Leg) else first.node, *(leg.to_node for leg in legs))
    name = step_name(first, network)
    if len(legs) > 1:
        name = link_name(legs[0].mode, f"{len(legs)} legs", network.label(nodes[0]), network.label(nodes[-1]))
    return Stage(
        name=name if legs else f"transfer, {name}",
        mode=legs[0].mode if legs else None,
        nodes=nodes,
        start_h=first.start_h,
        hours=sum(step.hours for step in steps),
        distance_km=sum(leg.distance_km for leg in legs),
        emissions_kg=Range(*map(sum, zip(*(step.emissions_kg for step in steps), strict=True))),
        reliability=min(step.reliability for step in steps),
    )
