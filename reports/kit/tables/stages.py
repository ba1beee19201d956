"""A route's steps as a reader wants them: named, and with a long run of legs on one mode drawn together."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from ....model.fuzzy import Range
from ....model.route import AnyStep, Leg, Route, Transfer, Wait
from ..language.speaking import marked, say, say_counted
from ..wording.phrases import joined, link_name, step_name

_MOST_STEPS = 14


@dataclass(frozen=True)
class Stage:
    route: Route
    steps: tuple[AnyStep, ...]
    name: str
    kind: Literal["leg", "transfer", "waiting"]
    mode: str | None
    """None unless it is a leg."""
    nodes: tuple[str, ...]
    start_h: float
    hours: float
    distance_km: float
    emissions_kg: Range
    reliability: float

    @property
    def room_left_teu(self) -> float | None:
        """Before this order. It is the likely capacity of its departures, where bookings have been taken off that."""
        if not self.route.shipment.network.is_less_booked or self.closes is None:
            return None
        limited = (one.capacity_teu.likely for one in self.steps if isinstance(one, Leg) and one.capacity_teu)
        return min(limited, default=None)

    @property
    def starts(self) -> datetime:
        return self._local(self.nodes[0], self.start_h)

    @property
    def ends(self) -> datetime:
        return self._local(self.nodes[-1], self.start_h + self.hours)

    @property
    def closes(self) -> datetime | None:
        closes_h = self.steps[0].boarding.closes_h if isinstance(self.steps[0], Leg) else None
        return None if closes_h is None else self._local(self.nodes[0], closes_h)

    @property
    def is_at_door(self) -> bool:
        """It is the pick-up or the delivery."""
        return isinstance(self.steps[0], Leg) and bool(self.steps[0].door_role)

    @property
    def slack_h(self) -> float | None:
        return self.steps[0].slack_h if isinstance(self.steps[0], Leg) else None

    @property
    def calls(self) -> list[str]:
        """The ports at which its vessel calls on the way."""
        ports = (port for step in self.steps if isinstance(step, Leg) for port in step.calls)
        return [self.route.shipment.network.label(port) for port in ports]

    def _local(self, node: str, hours: float) -> datetime:
        return self.route.shipment.local_time(self.route.shipment.network.node_index[node], hours)


def stages_of(route: Route, merged: bool | None = None) -> list[Stage]:
    """Unless told, legs are merged only on a route that has too many to show. A departure always starts a stage."""
    steps = route.timeline
    merging = len(steps) > _MOST_STEPS if merged is None else merged
    groups: list[list[AnyStep]] = []
    for step in steps:
        if merging and groups and _continues(groups[-1], step):
            groups[-1].append(step)
        else:
            groups.append([step])
    return [_stage(route, group) for group in groups]


def transfer_word(step: Transfer) -> str:
    """Only a change of mode is called a transfer, so that the word agrees with a route's count of changes."""
    if step.end:
        return "loading" if step.end == "origin" else "unloading"
    return marked("handling") if step.from_mode == step.to_mode else marked("transfer")


def _continues(group: list[AnyStep], step: AnyStep) -> bool:
    first = group[0]
    if any(isinstance(one, Leg) and one.door_role for one in (first, step)):
        return False
    if isinstance(first, Leg) and first.boarding.closes_h is not None:
        return step.aboard if isinstance(step, Wait) else isinstance(step, Leg) and step.boarding.aboard
    on_demand = not isinstance(step, Leg) or step.boarding.closes_h is None
    return on_demand and _mode_kept(first) is not None and _mode_kept(first) == _mode_kept(step)


def _mode_kept(step: AnyStep) -> str | None:
    if isinstance(step, Transfer):
        return step.to_mode if step.to_mode == step.from_mode else None
    return step.mode if isinstance(step, Leg) else None


def _stage(route: Route, steps: list[AnyStep]) -> Stage:
    network, first = route.shipment.network, steps[0]
    legs = [step for step in steps if isinstance(step, Leg)]
    nodes = (first.from_node if isinstance(first, Leg) else first.node, *(leg.to_node for leg in legs))
    name = step_name(legs[0] if legs else first, network)
    if len(legs) > 1:
        count = say_counted("{count} leg", "{count} legs", len(legs))
        name = link_name(legs[0].mode, count, network.label(nodes[0]), network.label(nodes[-1]))
    return Stage(
        route=route,
        steps=tuple(steps),
        name=joined([say(transfer_word(first)), name])
        if not legs and isinstance(first, Transfer) and not first.end
        else name,
        kind="leg" if legs else "waiting" if isinstance(first, Wait) else "transfer",
        mode=legs[0].mode if legs else None,
        nodes=nodes,
        start_h=first.start_h,
        hours=sum(step.hours for step in steps),
        distance_km=sum(leg.distance_km for leg in legs),
        emissions_kg=Range(*map(sum, zip(*(step.emissions_kg for step in steps), strict=True))),
        reliability=min(step.reliability for step in steps),
    )
