"""Why there is no answer, or only part of one."""

from datetime import datetime

from ....model.bill import bill_of
from ....model.errors import FreightfrontError, NoRouteError, StoppedError
from ....model.route import Route
from ....planning import causes
from ....planning.causes import Cause, NoRoute, Stop
from ..language.speaking import number, say
from .door_words import no_terminal
from .phrases import either, itinerary, link_name, listed, long_moment, money, rounded_down, with_currency

NOT_PROVEN = "the routes come from NSGA-II, an engine that cannot prove that they are the best"

_UNDONE = {
    None: "",
    "any_route": " before any route was found; there may well be one",
    "route_within_cap": " before a route within the cap was found; there may be one",
    "route_within_limits": " before a route within the limits was found; there may be one",
    "start": " before this order was planned",
}
_GAPS = {
    "transfer": "links lead there, but every way needs a change of mode that the transfers table does not offer",
    "one_way": "the only way runs against one-way links; is two_way missing?",
    "boxes": "links lead there, but every way has a link or transfer that does not take all of this order's boxes",
    "links": "no chain of links joins them",
}


def error_for(cause: Cause, currency: str) -> FreightfrontError:
    return StoppedError(stop_reason(cause)) if isinstance(cause, Stop) else no_route_error(cause, currency)


def stop_reason(stop: Stop) -> str:
    if stop.kind == "heuristic" and stop.before:
        return f"NSGA-II ended{_UNDONE[stop.before]}, since this engine cannot prove that there is none"
    if stop.kind == "heuristic":
        return NOT_PROVEN
    if stop.kind == "heuristic_cut":
        return f"the time limit was reached{_UNDONE[stop.before]}" + ("" if stop.before else f", and {NOT_PROVEN}")
    if stop.kind == "stalled":
        return _stalled(stop)
    if stop.labels is None:
        return f"the time limit was reached{_UNDONE[stop.before]}"
    return f"the search passed its limit of {stop.labels:,} labels{_UNDONE[stop.before]}"


def _stalled(stop: Stop) -> str:
    time = "the time limit" if stop.default_s is None else f"the default time of {stop.default_s:g} seconds"
    why = f"the exact engines ran out of their share of {time}"
    if stop.labels is not None:
        why = (
            f"the search passed its limit of {stop.labels:,} labels, and the MILP did not finish in its share of {time}"
        )
    return why + (f". The work ended{_UNDONE[stop.before]}" if stop.before else ", so nothing is proven")


def incomplete(stop: Stop | None) -> tuple[str, ...]:
    if stop is None:
        return ()
    return (f"INCOMPLETE: {stop_reason(stop)}. Routes may be missing, and better ones than those shown may exist.",)


def no_route_error(cause: NoRoute, currency: str) -> NoRouteError:
    match cause:
        case causes.NotConnected(kinds=[_, *_]):
            kinds = " or a ".join(cause.kinds)
            return NoRouteError(
                f"no way from {_journey(cause)} takes a {kinds} box: each has a link or transfer that has no rate for "
                "it, or does not accept it",
                {"cause": "not_connected", "boxes": list(cause.kinds)},
            )
        case causes.NoRate():
            return _no_rate(cause)
        case causes.NotConnected():
            return NoRouteError(f"nothing connects {_journey(cause)}: {_GAPS[cause.gap]}", {"cause": "not_connected"})
        case causes.OutOfReach():
            nearest = [{"node": label, "distance_km": km} for label, km in cause.nearest]
            said = no_terminal(cause.door, cause.reach_km, cause.nearest)
            return NoRouteError(said, {"cause": "out_of_reach", "door": cause.door, "nearest": nearest})
        case causes.Avoided():
            return NoRouteError(
                f"every route from {_journey(cause)} uses something that is to be avoided; there is a way with "
                f"{listed(map(repr, cause.used))}",
                {"cause": "avoid"},
            )
        case causes.Unexplained():
            return NoRouteError(
                f"no route leads from {_journey(cause)} {_level(cause.confidence)}; "
                "a limit cut short the search for why",
                {"cause": "unknown"},
            )
        case causes.NoCapacity():
            return _no_capacity(cause)
        case causes.TooLate():
            return NoRouteError(
                f"no route from {_journey(cause)} {_level(cause.confidence)} arrives by {_when(cause.arrive_by)}, "
                f"as `arrive_by` demands. The earliest arrival is {_when(cause.earliest_arrival)}",
                {"cause": "arrive_by", "earliest_arrival": cause.earliest_arrival},
            )
        case causes.BeyondHorizon():
            needed = {"horizon_days_needed": cause.days_needed, "earliest_arrival": cause.earliest_arrival}
            return NoRouteError(
                f"the timetable has no route from {_journey(cause)} {_level(cause.confidence)} within its horizon of "
                f"{cause.horizon_days:g} days. With `horizon_days` set to {cause.days_needed}, the earliest arrival is "
                f"{_when(cause.earliest_arrival)}",
                {"cause": "horizon", **needed},
            )
        case causes.NoDeparture():
            return _no_departure(cause)
        case causes.Cancelled():
            return NoRouteError(
                f"cancellations leave no route from {_journey(cause)}: the earliest would have taken the "
                f"{link_name(*cause.link)} on {_when(cause.departs)}, which is cancelled",
                {"cause": "cancelled"},
            )
        case causes.NotPunctual():
            return _not_punctual(cause)
        case causes.OverCap():
            return _over_cap(cause)
        case causes.OverLimits():
            return _over_limits(cause, currency)


def limits(budget: float | None, cap_kg: float | None, currency: str) -> str:
    named = []
    if budget is not None:
        named.append(say("the budget of {amount}", amount=with_currency(number(f"{budget:,.10g}"), currency)))
    if cap_kg is not None:
        named.append(say("the emission cap of {kg} kg", kg=number(f"{cap_kg:,.10g}")))
    return either(named)


def _journey(cause: causes.OnTheWay) -> str:
    return f"{cause.origin!r} to {cause.destination!r}"


def _level(confidence: float) -> str:
    return f"at confidence {confidence:g}" if confidence > 1e-6 else "at any confidence"


def _when(iso: str) -> str:
    return long_moment(datetime.fromisoformat(iso))


def _no_departure(cause: causes.NoDeparture) -> NoRouteError:
    link = link_name(*cause.link)
    why = f"the {link} has no departures in that direction"
    if cause.last_closing:
        why = (
            f"the last departure of the {link} has gone. It closes on {_when(cause.last_closing)}, and the cargo is "
            f"ready there on {_when(cause.ready)} at the earliest"
        )
    details = {"cause": "timetable", "last_closing": cause.last_closing}
    return NoRouteError(f"the timetable leaves no route from {_journey(cause)}: {why}", details)


def _no_rate(cause: causes.NoRate) -> NoRouteError:
    link, box = link_name(*cause.link), f" for a {cause.kind} box" if cause.kind else ""
    said = f"the {link} has no rate{box} on {_day(cause.day)}"
    if cause.on_request:
        said = f"on the {link}, the charge {cause.on_request!r}{box} is on request. Put its amount into the rates"
    if cause.ran_out:
        said += f". Its rate ran out on {_day(cause.ran_out)}"
    if cause.starts:
        said += f". {'The next' if cause.ran_out else 'Its first'} starts on {_day(cause.starts)}"
    details = {"cause": "rate", "ran_out": cause.ran_out, "starts": cause.starts}
    return NoRouteError(f"the rates leave no route from {_journey(cause)}: {said}", details)


def _day(iso: str) -> str:
    day = datetime.fromisoformat(iso)
    return f"{day.day} {day:%b %Y}"


def _no_capacity(cause: causes.NoCapacity) -> NoRouteError:
    highest, volume, level = cause.highest_confidence, cause.largest_teu, _level(cause.confidence)
    sentences = [f"capacity rules out every route for {cause.teu:g} TEU from {_journey(cause)} {level}"]
    if highest:
        sentences.append(f"The highest confidence with a route is {rounded_down(highest, 4 if highest > 1e-3 else 9)}")
    elif cause.confidence > 1e-6:
        sentences.append("No lower confidence helps")
    if volume:
        fits = f"{level} is" if cause.confidence > 1e-6 else "is about"
        sentences.append(f"The largest volume with a route {fits} {rounded_down(volume, 2)} TEU")
    else:
        sentences.append("Every way has a link or transfer with no capacity at all")
    details = {"cause": "capacity", "highest_confidence": highest or None, "largest_teu": volume or None}
    return NoRouteError(". ".join(sentences), details)


def _not_punctual(cause: causes.NotPunctual) -> NoRouteError:
    chance = cause.best.on_time_chance or 0.0
    none = f"no route {_level(cause.confidence)} is on time with a chance of {100 * cause.least_chance:g}%"
    best = f"{rounded_down(100 * chance, 2)}%, by {itinerary(cause.best)}"
    if not cause.proven:
        rest = f"The best chance that was found before a limit is {best}"
    elif chance < 1e-4:
        rest = f"None has any chance to speak of; the earliest arrives on {long_moment(cause.best.arrival)}"
    else:
        rest = f"The best chance is {best}"
    return NoRouteError(f"{none}. {rest}", {"cause": "on_time", "best_on_time_chance": chance})


def _over_cap(cause: causes.OverCap) -> NoRouteError:
    greenest = cause.greenest
    return NoRouteError(
        f"no route keeps to the emission cap of {cause.cap_kg:,.10g} kg at confidence {cause.confidence:g}; "
        f"the greenest{'' if cause.proven else ' found'} emits {greenest.emissions_kg:,.10g} kg",
        {"cause": "emission_cap", "nearest_cost": greenest.cost, "nearest_emissions_kg": greenest.emissions_kg},
    )


def _beside_the_freight(route: Route, currency: str) -> str:
    if not (route.storage_cost or route.penalty_cost):
        return ""
    what = "storage" if route.storage_cost else "the penalty for lateness"
    bill = bill_of(route)
    amount, freight = money(bill.storage + bill.penalty, currency), money(bill.freight, currency)
    return f". That cost includes {amount} for {what}, beside a freight price of {freight}"


def _over_limits(cause: causes.OverLimits, currency: str) -> NoRouteError:
    nearest = cause.nearest
    return NoRouteError(
        f"every route at confidence {cause.confidence:g} exceeds {limits(cause.budget, cause.cap_kg, currency)}. "
        f"The nearest is {itinerary(nearest)}, at {money(nearest.cost, currency)} "
        f"and {nearest.emissions_kg:,.2f} kg{_beside_the_freight(nearest, currency)}",
        {
            "cause": "emission_cap" if cause.budget is None else "budget" if cause.cap_kg is None else "limits",
            "nearest_cost": nearest.cost,
            "nearest_emissions_kg": nearest.emissions_kg,
        },
    )
