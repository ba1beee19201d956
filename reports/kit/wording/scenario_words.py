"""What a scenario changes, and what is varied where the modes pay different carbon prices."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from ....model.network import Network
from ....model.scenarios.reaching import reaches_transfers
from ....model.scenarios.scenario import FIRST_DAY, LAST_DAY, Change, Reached
from ....model.study import Study
from ..language.speaking import in_english, number, say
from . import phrases
from .mode_words import mode_name

_MOST_ON_FIRST_SCREEN = 4
_MOST_PLACES = 3
_SUBJECTS = {
    "cost": ("The rate", "per TEU"),
    "handling_cost": ("The handling rate", "per TEU"),
    "time": ("The running time", "h"),
    "capacity": ("The capacity", "TEU"),
    "emission": ("The CO2 factor", "kg per TEU·km"),
    "volume": ("The volume", "TEU"),
    "on_time": ("The share that is on time", "percentage points"),
    "delay": ("The mean delay", "h"),
    "carbon_price": ("The carbon price", "per tonne"),
    "cancelled": ("", ""),
}


def scenario_sentences(study: Study) -> list[str]:
    """For the first screen of every report, the customer's too: an amount before the margin would give that away."""
    if study.applied is None:
        return []
    if not in_english():  # Its rows are told in sentences that are built of parts, which no catalogue can translate.
        return [say("These figures assume the scenario “{name}”.", name=study.applied.scenario.name)]
    return [f"Scenario “{study.applied.scenario.name}”: {in_short(study, hide_rates=bool(study.settings.margin))}"]


def in_short(study: Study, hide_rates: bool = False) -> str:
    """Rows that do the same in several places make one sentence, where their order does not matter."""
    rows, groups = _rows(study), defaultdict(list)
    in_order = {"carbon_price", *(one.subject for one, _ in rows if one.how != "percent" and not _removes(one))}
    for at, (change, reached) in enumerate(rows):
        key: object = at if change.subject in in_order else (change.subject, change.how, change.amount, change.charge)
        groups[key].append((change, reached))
    said = [_sentence(study, group, hide_rates) for group in groups.values()]
    more = len(said) - _MOST_ON_FIRST_SCREEN
    rest = [f"It makes {phrases.counted(more, 'more change')}."] if more > 1 else said[_MOST_ON_FIRST_SCREEN:]
    return " ".join([*said[:_MOST_ON_FIRST_SCREEN], *rest])


def changes(study: Study) -> list[str]:
    """A sentence for each row of the study's scenario."""
    return [_sentence(study, [row], hide_rates=False) for row in _rows(study)]


def standing_changes(study: Study) -> list[str]:
    """The same for the study's own `changes`. It is for the operator alone."""
    return [_sentence(study, [(change, None)], hide_rates=False) for change in study.changes]


def _rows(study: Study) -> list[tuple[Change, Reached]]:
    return list(zip(study.applied.scenario.changes, study.applied.reached, strict=True)) if study.applied else []


def _removes(change: Change) -> bool:
    to_nothing = (change.how, change.amount) in (("set", 0), ("percent", -1))
    return change.subject == "cancelled" or (change.subject in ("capacity", "volume") and to_nothing)


def _sentence(study: Study, rows: Sequence[tuple[Change, Reached | None]], hide_rates: bool) -> str:
    change, reached = rows[0]
    subject, unit = _SUBJECTS[change.subject]
    subject = f"The surcharge “{change.charge}”" if change.charge else subject
    unit = f"{study.settings.currency} {unit}".strip() if unit.startswith("per") else unit
    amount = f"{100 * abs(change.amount):,.10g}%" if change.how == "percent" else f"{abs(change.amount):,.10g} {unit}"
    if change.subject == "on_time":
        form = {"set": "{:.10g}%", "add": "{:.10g} percentage points", "percent": "{:.10g}% of itself"}[change.how]
        amount = form.format(100 * abs(change.amount))
    verb = f"is set to {amount}" if change.how == "set" else f"{'falls' if change.amount < 0 else 'rises'} by {amount}"
    if reached and reached.overruled:
        return "The general carbon price is the one given with this run, in place of the scenario's."
    if change.subject == "carbon_price" and (change.is_for_a_whole_mode or not change.is_narrowed):
        return f"The carbon price on {change.mode} {verb}." if change.mode else f"The general carbon price {verb}."
    if change.subject in ("cost", "handling_cost") and change.how != "percent" and study.settings.margin:
        verb = "is changed" if hide_rates else f"{verb} before the margin"
    named = rows if len(rows) <= _MOST_PLACES + 1 else rows[:_MOST_PLACES]
    places = [_matched(*row, study.network) for row in named]
    what = "; ".join(places) + (f"; and {len(rows) - len(named):,} more such groups" if len(named) < len(rows) else "")
    if change.subject == "cancelled":
        return f"Cancelled: {what}."
    if _removes(change):
        return f"{'Closed' if change.subject == 'capacity' else 'Dropped'}: {what}."
    boxes = ", to the nearest whole box" if any(one and one.rounded for _, one in rows) else ""
    return f"{subject} {verb} for {what}{boxes}."


def _matched(change: Change, reached: Reached | None, network: Network) -> str:
    """With the numbers of links and transfers, where those are known."""
    start, end, node = (name and network.label(name) for name in (change.start, change.end, change.node))
    if start and end and change.two_way:
        ends = f" between {start} and {end}"
    elif change.two_way:
        ends = f" to or from {start or end}"
    else:
        ends = (f" from {start}" if start else "") + (f" to {end}" if end else "")
    near = f" to or from {node}" if node else ""
    if change.subject == "volume":
        return f"each order{ends}{near}{_days(change, ' that is ready')}"
    service = f" of the service {change.service}" if change.service else ""
    if change.is_for_departures:
        trip = f" of {change.trip}" if change.trip else ""
        noun = " ".join(filter(None, (change.mode, "departure")))
        which = "each" if change.leaves_s is None else "the"
        return f"{which} {noun}{trip or service}{ends}{near}{_days(change)}"
    link = f"{change.mode} link".strip()
    if reached:
        links = phrases.counted(reached.links, link) if reached.links else ""
        transfers = phrases.counted(reached.transfers, "transfer") if reached.transfers else ""
    else:
        links = "" if change.subject == "handling_cost" else f"each {link}"
        transfers = "each transfer" if reaches_transfers(change) else ""
    place = (f" onto or off {change.mode}" if change.mode else "") + (f" at {node}" if node else "")
    parts = (links and links + service + ends + near, transfers and transfers + place)
    return " and ".join(filter(None, parts)) + _days(change)


def _days(change: Change, lead: str = "") -> str:
    if not change.is_dated:
        return ""
    first, last = (
        f"{one:%a} {phrases.day(one)}" for one in map(date.fromordinal, (max(change.first_day, 1), change.last_day))
    )
    if change.first_day == change.last_day:
        days = f"on {first}"
    elif change.first_day == FIRST_DAY:
        days = f"until {last}"
    else:
        days = f"from {first} on" if change.last_day == LAST_DAY else f"from {first} until {last}"
    clock = "" if change.leaves_s is None else f" at {datetime.min + timedelta(seconds=change.leaves_s):%H:%M}"
    return f"{lead} {days}{clock}"


def carbon_price(study: Study, price_per_tonne: float, of_co2: bool = False) -> str:
    """Such as "300 EUR per tonne on road and 150 on all else"."""
    currency, applied = study.settings.currency, study.applied

    def level(per_tonne: float) -> str:
        amount = phrases.with_currency(phrases.price_number(per_tonne), currency)
        if study.settings.carbon_scope == "in use":
            return say("{amount} per tonne of CO2 in use", amount=amount)
        return say("{amount} per tonne of CO2", amount=amount) if of_co2 else phrases.price(per_tonne, currency)

    if not applied or applied.has_one_price:
        return level(price_per_tonne)
    if applied.highest_price is not None:
        return say("up to {level}", level=level(applied.highest_price))
    parts = [
        say("{level} on {mode}", level=phrases.price_number(price) if at else level(price), mode=mode_name(mode))
        for at, (mode, price) in enumerate(applied.mode_prices.items())
    ]
    if not applied.general_price:
        return say("{levels} only", levels=phrases.listed(parts))
    return phrases.listed([*parts, say("{level} on all else", level=phrases.price_number(applied.general_price))])


def leading(study: Study) -> str:
    """Which price the steps and curves are in; it follows an amount."""
    applied = study.applied
    if not applied or applied.has_one_price:
        return ""
    if applied.general_price:
        return say("as the general price")
    if applied.highest_price is not None:
        return say("as the highest price")
    return say("on {mode}", mode=mode_name(max(applied.mode_prices, key=applied.mode_prices.__getitem__)))


def varied(study: Study) -> str:
    """Nothing where there is one price."""
    applied = study.applied
    if not applied or applied.has_one_price:
        return ""
    if applied.highest_price is not None:
        if applied.general_price:
            return say("the general price, while the other prices keep their proportion to it")
        return say("the highest price, while the other prices keep their proportion to it")
    if applied.general_price:
        times = [
            say(
                "{mode} pays {factor} times as much",
                mode=mode_name(mode),
                factor=number(f"{price / applied.general_price:.3g}"),
            )
            if price
            else say("{mode} pays nothing", mode=mode_name(mode))
            for mode, price in applied.mode_prices.items()
        ]
        return say("the general price, while {others}", others=phrases.listed(times))
    mode = mode_name(max(applied.mode_prices, key=applied.mode_prices.__getitem__))
    if len(applied.mode_prices) > 1:
        return say("the price on {mode}, while the other prices keep their proportion to it", mode=mode)
    return say("the price on {mode}, while all else pays nothing", mode=mode)


def what_varies(study: Study) -> list[str]:
    said = [say("Switch prices, targets and curves vary {what}.", what=text)] if (text := varied(study)) else []
    if study.settings.carbon_scope == "in use":
        said.append(say("Only the CO2 of fuel in use is charged. Emissions and cuts count the fuel's supply too."))
    return said
