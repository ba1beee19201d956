"""What `allocate` is asked, and what it finds."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import fsum
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...model.bill import Bill, bill_of, summed_bills
from ...model.comparing import below, gap_between
from ...model.errors import Fault
from ...model.money import rounded
from ...model.order import Order
from ...model.route import Route
from ...model.spaces import Space
from ...model.study import Study
from ..book_totals import CurvePoint
from ..causes import Cause
from ..solving import Solving

if TYPE_CHECKING:
    from ...optimize.sharing.worth import Worth

Halt = Literal["time", "labels", "interrupt", "size"]
"""What ended the work early. "size": a proof would need more routes than are kept."""
Stage = Literal["plan", "front", "check"]
WhyLeft = Literal["no_route", "not_searched", "cheaper", "space", "cap"]


class Halted(NamedTuple):
    during: Stage
    by: Halt


@dataclass(frozen=True)
class Request:
    confidence: float
    price_per_tonne: float
    split: bool
    gap: float
    points: int
    cap_kg: float | None = None
    target_share: float | None = None
    with_worth: bool = True
    """Whether to find what more room would save."""


@dataclass(frozen=True)
class Load:
    """A space that the orders share, and who is on it."""

    space: Space
    room_teu: float
    """What can be counted on at the confidence; infinite where no capacity is given."""
    reliability: float
    """Of the whole load."""
    cargo: tuple[Route, ...]
    worth: "Worth | None"
    """Of more room; None where a stop left no time to find out."""

    @property
    def worth_per_teu(self) -> float | None:
        return self.worth.per_teu if self.worth else None

    @property
    def strands_teu(self) -> float:
        return self.worth.strands_teu if self.worth else 0.0

    @property
    def teu(self) -> float:
        return fsum(route.shipment.order.teu for route in self.cargo)

    @property
    def teu_by_order(self) -> dict[str, float]:
        sums: dict[str, float] = {}
        for order in (route.shipment.order for route in self.cargo):
            sums[order.name] = sums.get(order.name, 0.0) + order.teu
        return sums


class Blocked(NamedTuple):
    """A space on an order's first choice that has no room for more of it."""

    space: Space
    taken_by: tuple[str, ...]
    """The other orders on it, the largest first. None where the order fills it alone."""


@dataclass(frozen=True)
class Placement:
    """What became of one order."""

    name: str
    order: Order | None
    """None for one with `faults`."""
    parts: tuple[Route, ...] = ()
    """Each is priced for its own TEU."""
    unserved_teu: float = 0.0
    why_left: WhyLeft | None = None
    cause: Cause | None = None
    faults: tuple[Fault, ...] = ()
    first_choice: Route | None = None
    """For the order, or with `split` for one of its units. None where it would rather stay behind, or has no route."""
    displaced_teu: float = 0.0
    """What would be better off on the first choice."""
    blocked: tuple[Blocked, ...] = ()
    extra_cost: float = 0.0
    """Over the first choice, with the carbon charge and unserved cost. Stranded TEU count on neither side."""

    @property
    def stranded_teu(self) -> float:
        return self.unserved_teu if self.order and self.order.unserved_cost_per_teu is None else 0.0

    @property
    def unserved_cost(self) -> float:
        return self.unserved_teu * ((self.order and self.order.unserved_cost_per_teu) or 0.0)

    @property
    def status(self) -> str:
        if self.order is None:
            return "faulty"
        if not self.unserved_teu:
            return "carried"
        status = "stranded" if self.stranded_teu else "left_behind"
        return f"partly_{status}" if self.parts else status


class ServiceWeek(NamedTuple):
    """The departures of one link in one week that have a capacity."""

    link: int
    monday: date
    departures: int
    teu: float
    room_teu: float


@dataclass(frozen=True)
class FrontPoint:
    """A way to carry the plan's cargo."""

    cost: float
    """With no carbon charge and no unserved cost."""
    emissions_kg: float
    gap: float | None
    """How much less the same emissions might be had for."""
    cost_per_tonne: float | None
    """Avoided, against the cheapest point."""
    step_per_tonne: float | None
    """Avoided, against the point before."""


@dataclass(frozen=True)
class BookFront:
    points: tuple[FrontPoint, ...]
    """From the cheapest to the greenest."""
    least_kg: float
    """Proven: no plan carries this cargo with less."""
    alone: tuple[CurvePoint, ...]
    """The same cargo with no capacity shared: the curve of `book`."""

    @property
    def ends_on_greenest(self) -> bool:
        return gap_between(self.points[-1].emissions_kg, self.least_kg) == 0

    @property
    def cut_kg(self) -> float:
        return self.points[0].emissions_kg - self.points[-1].emissions_kg

    @property
    def cut_alone_kg(self) -> float:
        return self.alone[0].emissions_kg - self.alone[-1].emissions_kg

    @property
    def share_allowed(self) -> float | None:
        """Of the cut that the curve promises, from its own start, the part that the greenest plan reaches."""
        promised = self.cut_alone_kg
        reached = self.alone[0].emissions_kg - self.points[-1].emissions_kg
        return min(1.0, max(0.0, reached / promised)) if promised > 1e-6 else None


@dataclass(frozen=True)
class Cut:
    """A target, measured against the cheapest plan with no carbon price."""

    share: float
    start_kg: float
    start_cost: float
    """With the unserved cost."""
    start_unserved_teu: float
    is_reached: bool
    least_kg: float
    """Proven: no plan that strands no more emits less."""

    @property
    def is_out_of_reach(self) -> bool:
        return below((1 - self.share) * self.start_kg, self.least_kg)


@dataclass(frozen=True)
class Allocation:
    study: Study
    solving: Solving
    request: Request
    placements: tuple[Placement, ...]
    """One per order of the study."""
    loads: tuple[Load, ...]
    weeks: tuple[ServiceWeek, ...]
    bound: float
    fewest_stranded: bool
    """Proven."""
    cap_kg: float | None
    """As given, or as the target makes it."""
    cut: Cut | None
    front: BookFront | None
    halted: Halted | None

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def complete(self) -> bool:
        return self.halted is None

    @property
    def routes(self) -> list[Route]:
        return [route for placement in self.placements for route in placement.parts]

    def _sum(self, field: str) -> float:
        return fsum(getattr(placement, field) for placement in self.placements)

    @property
    def carried_teu(self) -> float:
        return fsum(route.shipment.order.teu for route in self.routes)

    @property
    def stranded_teu(self) -> float:
        return self._sum("stranded_teu")

    @property
    def unserved_teu(self) -> float:
        """The stranded ones included."""
        return self._sum("unserved_teu")

    @property
    def cost(self) -> float:
        return fsum(route.cost for route in self.routes)

    @property
    def emissions_kg(self) -> float:
        return fsum(route.emissions_kg for route in self.routes)

    @property
    def carbon_charge(self) -> float:
        return self.request.price_per_tonne * fsum(route.charged_kg for route in self.routes) / 1000

    @property
    def unserved_cost(self) -> float:
        return self._sum("unserved_cost")

    @property
    def total_cost(self) -> float:
        return self.cost + self.carbon_charge + self.unserved_cost

    @cached_property
    def bill(self) -> Bill:
        return summed_bills(bill_of(route, self.request.price_per_tonne) for route in self.routes)

    @property
    def billed_unserved(self) -> float:
        return fsum(rounded(one.unserved_cost, self.study.network.decimals) for one in self.placements)

    @property
    def billed_total(self) -> float:
        """`total_cost` as it is shown."""
        return self.bill.with_charge + self.billed_unserved

    @property
    def lower_bound(self) -> float:
        return min(self.bound, self.total_cost)

    @property
    def gap(self) -> float | None:
        return gap_between(self.total_cost, self.lower_bound)

    @property
    def sharing_cost(self) -> float:
        return self._sum("extra_cost")
