"""Keywords and flags, checked and filled in from the study's settings."""

import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypedDict

from .inputs.schema import Column
from .inputs.tables.avoiding import avoid_from
from .inputs.tables.order_flags import flagged_order
from .inputs.tables.orders import flag_moment
from .inputs.tables.settings import flag_value
from .model.doors.adding import with_doors, with_doors_of
from .model.errors import Fault, FreightfrontWarning, InputError
from .model.order import Order
from .model.scenarios.changing import changed_order
from .model.study import Study
from .optimize.limits import LABEL_LIMIT
from .planning.parallel.workers import Spread
from .planning.solving import Progress, Solving, no_progress
from .scenarios import changed, one_scenario
from .selling import with_bookings
from .studies import PathLike, load

Amount = float | str | None
"""A number, or text as a user would type it, such as "80%"."""
When = datetime | date | str | None


class SolvingKeywords(TypedDict, total=False):
    measure: str | None
    engine: str
    time_limit: Amount
    label_limit: int | None
    verify: bool
    progress: Progress | None
    scenario: Any
    """A name, or a DataFrame with the rows of one scenario."""
    avoid: str | Iterable[str] | None
    """Nodes, modes and services that no route may use."""
    ledger: PathLike | None
    """A file or a PostgreSQL URL, in place of the study's own ledger."""
    no_ledger: bool


class OrderKeywords(SolvingKeywords, total=False):
    """Of the jobs for one order. They describe an order that is not in the study, or change the one that is named."""

    origin: str | int | None
    destination: str | int | None
    teu: Amount
    containers: str | None
    departure: When
    window_start: When
    window_end: When
    customer: str | None


ORDER_FLAGS = tuple(name for name in OrderKeywords.__annotations__ if name not in SolvingKeywords.__annotations__)


def as_study(study: Study | PathLike) -> Study:
    return study if isinstance(study, Study) else load(study)


def _in_scenario(study: Study, keywords: Mapping[str, Any], carbon_price: Amount = None) -> tuple[Study, float]:
    """The study in the scenario that is asked for, and the carbon price; with a price per mode, the leading one."""
    price = setting(study, "carbon_price_per_tonne", carbon_price)
    if (scenario := one_scenario(study, keywords.get("scenario"))) is None:
        return study, price
    study = changed(study, scenario, None if carbon_price is None else price)
    return study, study.settings.carbon_price_per_tonne


def for_all_orders(
    study: Study | PathLike, keywords: SolvingKeywords, carbon_price: Amount, job: str
) -> tuple[Study, float, Solving, Progress]:
    base = avoiding(as_study(study), keywords)
    study, price = _in_scenario(base, keywords, carbon_price)
    study = with_bookings(study, base, keywords)
    require_orders(study, job)
    return study, price, *solving_from(study, keywords)


def for_one_order(
    study: Study | PathLike, name: object, arrive_by: When, keywords: OrderKeywords, carbon_price: Amount = None
) -> tuple[Study, Order, float, Solving, Progress]:
    """The order is the base's, or one that flags describe, with the volume that the scenario gives it."""
    base = as_study(study)
    solving, progress = solving_from(base, keywords, ORDER_FLAGS)
    order, doubts = order_from(base, name, arrive_by, keywords, stacklevel=4)
    if keywords.get("scenario") is None:  # What is prepared for the network less its bookings then serves every door.
        reached = reaching(with_bookings(base, base, keywords, order), order, is_changed=False)
        study, price = _in_scenario(reached, keywords, carbon_price)
    else:
        study, price = _in_scenario(reaching(base, order, is_changed=True), keywords, carbon_price)
        study = with_bookings(study, base, keywords, order)
    if doubts:
        study = replace(study, warnings=(*doubts, *study.warnings))
    if study.applied is None:
        return study, order, price, solving, progress
    if (after := changed_order(order, study.applied.scenario)) is None:
        raise InputError(f"scenario: {study.applied.scenario.name!r} leaves order {order.name!r} no volume to plan")
    return study, after, price, solving, progress


def order_from(
    study: Study, name: object, arrive_by: When, keywords: Mapping[str, Any], stacklevel: int = 3
) -> tuple[Order, list[Fault]]:
    """With what is doubtful in its flags."""
    order, doubts = flagged_order(study, name, order_flags({**keywords, "arrive_by": arrive_by}))
    for doubt in doubts:
        warnings.warn(str(doubt), FreightfrontWarning, stacklevel=stacklevel)
    if (given := keywords.get("avoid")) is not None:
        order = replace(order, avoid=avoid_from(study.network, given))
    return order, doubts


def reaching(study: Study, order: Order, is_changed: bool) -> Study:
    """The study with the order's doors. A network that `is_changed` next must be prepared anew anyway."""
    own = study.orders.get(order.name)
    if not order.doors or (own and (own.origin, own.destination) == (order.origin, order.destination)):
        return study
    network = with_doors(study.network, [order]) if is_changed else with_doors_of(study.network, order)
    return replace(study, network=network)


def avoiding(study: Study, keywords: Mapping[str, Any]) -> Study:
    if (given := keywords.get("avoid")) is None:
        return study
    avoid = avoid_from(study.network, given)
    return replace(study, orders={name: replace(order, avoid=avoid) for name, order in study.orders.items()})


def order_flags(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {flag: keywords.get(flag) for flag in (*ORDER_FLAGS, "arrive_by")}


def require_orders(study: Study, job: str) -> None:
    if not study.order_names and study.applied:
        raise InputError(f"there are no orders to plan in the scenario {study.applied.scenario.name!r}")
    if not study.order_names:
        raise InputError(
            f"the study has no orders, and `{job}` plans those of its orders table; fill that in, or use `plan` with "
            "--origin, --destination, --teu or --containers, and --departure for a single one"
        )


def day(name: str, given: When, study: Study) -> date:
    """Today, unless given."""
    return date.today() if given is None else flag_moment(name, given, study.date_order).at.date()


def solving_from(study: Study, keywords: SolvingKeywords, also: Iterable[str] = ()) -> tuple[Solving, Progress]:
    """`also` names the other keywords that the job takes."""
    if unknown := keywords.keys() - SolvingKeywords.__annotations__.keys() - set(also):
        raise TypeError(f"unexpected keyword argument {unknown.pop()!r}")
    solving = Solving(
        measure=setting(study, "measure", keywords.get("measure")),
        engine=choice("engine", keywords.get("engine", "auto"), "auto", "search", "milp", "nsga2"),
        time_limit_s=amount("time limit", keywords.get("time_limit"), "s"),
        label_limit=min(count("label limit", keywords.get("label_limit")) or LABEL_LIMIT, 500_000_000),
        verify=keywords.get("verify", False),
    )
    if solving.verify and solving.engine == "nsga2":
        raise InputError(
            "engine: --verify checks the two exact engines against each other, and nsga2 proves nothing that could "
            "be checked; leave out one of the two"
        )
    return solving, keywords.get("progress") or no_progress


def asking_on_time(solving: Solving, study: Study, order: Order, given: Amount, writes_model: bool = False) -> Solving:
    """With the least chance of being on time, if one is given and can be honoured."""
    if (least := share("on time", given)) is None:
        return solving
    if not study.network.has_delays:
        raise InputError(
            "on time: the study gives no delays, so no chance can be worked out; fill in on_time and delay_h for its "
            "modes, links or departures"
        )
    if order.due is None:
        raise InputError(
            f"on time: order {order.name!r} has no deadline to be on time for; give it a window_end or an arrive_by"
        )
    if solving.engine in ("milp", "nsga2") or solving.verify or writes_model:
        raise InputError(
            "on time: only the search engine follows delays from one connection to the next, so --on-time does not go "
            "with --engine milp, --engine nsga2, --verify or --write-model"
        )
    return replace(solving, least_on_time=least)


def setting(study: Study, name: str, given: Any) -> Any:
    """A flag wins over the setting."""
    return getattr(study.settings, name) if given is None else flag_value(name, given, name.replace("_", " "), study)


def language_given(given: str | None) -> str | None:
    """Its code. It wins over an order's own language, and that over the setting."""
    return None if given is None else str(flag_value("language", given))


def choice(name: str, given: str, *choices: str) -> Any:
    return flag_value(Column(name, "text", "", choices=choices), given)


def amount(name: str, given: Amount, unit: str = "", study: Study | None = None, most: float = 1e15) -> float | None:
    column = Column(name, "number", "", unit=unit, most=most)
    return None if given is None else float(flag_value(column, given, study=study))


def count(name: str, given: Amount) -> int | None:
    value = amount(name, given)
    if value is not None and (value < 1 or not value.is_integer()):
        raise InputError(f"{name}: {given!r} must be a whole number, 1 or more")
    return None if value is None else int(value)


def share(name: str, given: Amount) -> float | None:
    return None if given is None else float(flag_value("confidence", given, name))


def gap_from(given: Amount) -> float:
    return 0.001 if given is None else float(flag_value(Column("gap", "number", "", most=1), given))


def price_list(study: Study, given: str | Iterable[float] | float | None) -> tuple[float, ...]:
    """A bare comma separates prices only where no semicolon or comma with a space does."""
    parts: Iterable[Any] = () if given is None else given if isinstance(given, Iterable) else [given]
    if isinstance(given, str):
        parts = re.split(";" if ";" in given else ", " if ", " in given else "[, ]", given.strip())
        if any(re.match(r" *0\d", part) for part in parts):
            raise InputError(f"prices: {given!r} is split at each comma or space; write thousands without them")
    return tuple(flag_value("carbon_price_per_tonne", part, "prices", study) for part in parts)


def as_path(given: PathLike | None) -> Path | None:
    return None if given is None else Path(given)


def spread_from(workers: int | None, scheduler: str | None) -> Spread:
    if workers is not None and scheduler is not None:
        raise InputError("give workers for this machine or a scheduler for a cluster, not both")
    return Spread(count("workers", workers), scheduler)
