"""Why a job has no answer, or only part of one. `reports/kit/wording` puts these into words."""

from dataclasses import asdict, dataclass
from typing import Any, Literal, get_args

from ..model.route import Route


@dataclass(frozen=True)
class Stop:
    """Why an answer is not complete: a limit cut the work short, or the engine proves nothing."""

    labels: int | None = None
    """The label limit that was passed; None for the time limit."""
    before: Literal["any_route", "route_within_cap", "route_within_limits", "start"] | None = None
    """What there was no time for, where nothing was found at all."""
    kind: Literal["limit", "stalled", "heuristic", "heuristic_cut"] = "limit"
    """`stalled`: neither exact engine finished in its share of the time. `heuristic`: NSGA-II was asked for and ran to
    its end, so no limit was reached; `heuristic_cut`: the time limit stopped it."""
    default_s: float | None = None
    """The time that was shared out, where no limit was given."""


@dataclass(frozen=True)
class OnTheWay:
    """What the causes share that are about the whole way."""

    origin: str
    destination: str


@dataclass(frozen=True)
class NotConnected(OnTheWay):
    gap: Literal["transfer", "one_way", "links", "boxes"]
    kinds: tuple[str, ...] = ()
    """Of box: those that no way takes, even alone."""


@dataclass(frozen=True)
class NoRate(OnTheWay):
    """Links lead there, but on the quickest way one has no rate on the day that counts. Days are ISO."""

    link: tuple[str, str, str, str]
    kind: str
    day: str
    ran_out: str | None = None
    starts: str | None = None
    on_request: str = ""
    """The charge that is."""


@dataclass(frozen=True)
class OutOfReach:
    """A door has no link at all."""

    door: str
    reach_km: float
    nearest: list[tuple[str, float]]
    """Terminals, with the great circle to each."""


@dataclass(frozen=True)
class Avoided(OnTheWay):
    """There is a route, but only through what the order avoids."""

    used: list[str]
    """What the earliest such route uses of that."""


@dataclass(frozen=True)
class NoCapacity(OnTheWay):
    teu: float
    confidence: float
    highest_confidence: float
    largest_teu: float


@dataclass(frozen=True)
class TooLate(OnTheWay):
    """Times are ISO, and local to where they happen."""

    confidence: float
    arrive_by: str
    earliest_arrival: str


@dataclass(frozen=True)
class BeyondHorizon(OnTheWay):
    confidence: float
    horizon_days: float
    days_needed: int
    earliest_arrival: str


@dataclass(frozen=True)
class NoDeparture(OnTheWay):
    """Links lead there, but on the quickest way one of them has no departure left."""

    link: tuple[str, str, str, str]
    """Its mode, service, start and end."""
    ready: str
    last_closing: str | None
    """None where it never leaves in this direction."""


@dataclass(frozen=True)
class Cancelled(OnTheWay):
    """There would be a route, were this departure and perhaps others not cancelled."""

    link: tuple[str, str, str, str]
    departs: str


@dataclass(frozen=True)
class Unexplained(OnTheWay):
    """There is no route, and a limit cut short the search for why."""

    confidence: float


@dataclass(frozen=True)
class OverCap:
    cap_kg: float
    confidence: float
    greenest: Route
    proven: bool


@dataclass(frozen=True)
class OverLimits:
    """Of the customer's limits, this holds the one that alone rules out every route, or else both."""

    budget: float | None
    cap_kg: float | None
    confidence: float
    nearest: Route


@dataclass(frozen=True)
class NotPunctual:
    least_chance: float
    confidence: float
    best: Route
    proven: bool
    """No route has a better chance of being on time."""


NoRoute = (
    NotConnected
    | OutOfReach
    | Avoided
    | NoRate
    | NoCapacity
    | TooLate
    | BeyondHorizon
    | NoDeparture
    | Cancelled
    | Unexplained
    | OverCap
    | OverLimits
    | NotPunctual
)
Cause = Stop | NoRoute


class NoAnswerError(Exception):
    def __init__(self, cause: Cause) -> None:
        super().__init__(cause)
        self.cause = cause


def is_heuristic(cause: Cause | None) -> bool:
    """The answer is all that its engine can give, and lacks only a proof."""
    return isinstance(cause, Stop) and cause.kind == "heuristic"


def as_record(cause: Cause | None) -> list[Any] | None:
    """For the journal. A book meets only causes that hold no route."""
    return [type(cause).__name__, asdict(cause)] if cause else None


def from_record(record: list[Any] | None) -> Cause | None:
    kinds = {kind.__name__: kind for kind in get_args(Cause)}
    return kinds[record[0]](**record[1]) if record else None
